//! Follows the reader's events, and writes each file that is wanted.

use std::fs;
use std::path::{Path, PathBuf};

use super::copy::{FileCopy, Form};
use super::jsonl::JsonLines;
use super::lines::Lines;
use super::names::Names;
use super::output::Output;
use super::sniff::{Contents, Sniffer};
use super::table::Table;
use super::{Error, Extracted, Extraction, Mode};
use crate::Code;
use crate::interpret::Codec;
use crate::tape::Format;
use crate::tape::read::{Event, File, Listing, Problem, ProblemKind, Reader};

/// Where the mode is given, this much of a file settles its code and its line ends.
const SAMPLE: u64 = 1 << 20;

pub(super) fn run(job: &Extraction, mut reader: Reader) -> Result<Listing<Extracted>, Error> {
    let mode = match (job.mode, &job.layout) {
        (Mode::Csv, None) => return Err(Error::NoLayout),
        (Mode::Auto, Some(_)) => Mode::Csv,
        (mode @ (Mode::Text | Mode::Data | Mode::Blocks), Some(_)) => {
            return Err(Error::UnusedLayout { mode });
        }
        (mode, _) => mode,
    };
    if let Some(size) = job.layout.as_ref().and_then(|layout| u32::try_from(layout.size()).ok()) {
        // Where the labels do not say how long a record is, the layout does.
        reader = reader.amended(move |header| {
            if header.format.is_none_or(|format| format == Format::F) {
                header.record_length = header.record_length.filter(|&n| n > 0).or(Some(size));
            }
        })?;
    }
    let destinations = || Destinations { job, mode, names: Names::default() };
    // In an empty folder nothing can be in the way, and the set need not be read twice.
    if job.wanted.len() > 1 || fs::read_dir(&job.folder).is_ok_and(|mut dir| dir.next().is_some()) {
        destinations().rehearse(&reader)?;
    }

    let mut run = Run { destinations: destinations(), sniffer: None, listing: Listing::default() };
    let mut copy = None;
    while let Some(event) = reader.next_event()? {
        match event {
            Event::FileStart(file) => copy = run.start(&file, &reader)?,
            Event::Block(block) => {
                if let Some(copy) = &mut copy {
                    copy.write(block, &reader, &mut run.listing)?;
                }
            }
            Event::FileEnd(file) => {
                let extracted = match copy.take() {
                    Some(copy) => copy.finish(*file, job.overwrite, &mut run.listing)?,
                    None => Extracted { file: *file, path: None, mode: None, code: None },
                };
                run.listing.files.push(extracted);
            }
            Event::Problem(problem) => run.listing.add_problem(&problem),
            Event::VolumeEnd(volume) => run.listing.volumes.push(*volume),
            _ => {}
        }
    }
    all_found(job, &run.listing.files.iter().map(|extracted| &extracted.file))?;
    make_folder(&job.folder)?;
    Ok(run.listing)
}

fn is_called(file: &File, wanted: &str) -> bool {
    let wanted = wanted.to_lowercase();
    wanted.parse() == Ok(file.number)
        || [file.full_name(), &file.header.name].iter().any(|name| name.to_lowercase() == wanted)
}

fn all_found<'a>(
    job: &Extraction,
    files: &(impl Iterator<Item = &'a File> + Clone),
) -> Result<(), Error> {
    match job.wanted.iter().find(|wanted| !files.clone().any(|file| is_called(file, wanted))) {
        Some(wanted) => Err(Error::NoSuchFile { wanted: wanted.clone() }),
        None => Ok(()),
    }
}

fn make_folder(folder: &Path) -> Result<(), Error> {
    fs::create_dir_all(folder).map_err(|source| Error::Write { path: folder.to_owned(), source })
}

/// Gives each wanted file its path, in tape order.
struct Destinations<'a> {
    job: &'a Extraction,
    mode: Mode,
    names: Names,
}

impl Destinations<'_> {
    fn next(&mut self, file: &File) -> Option<PathBuf> {
        let wanted = &self.job.wanted;
        (wanted.is_empty() || wanted.iter().any(|wanted| is_called(file, wanted))).then(|| {
            self.job.folder.join(self.names.next(
                file.full_name(),
                file.number,
                self.mode.extension(),
            ))
        })
    }

    /// Finds whatever would stop the extraction halfway, before anything is written.
    fn rehearse(mut self, reader: &Reader) -> Result<(), Error> {
        let files = Listing::read(reader.afresh()?)?.files;
        all_found(self.job, &files.iter())?;
        let images: Vec<PathBuf> =
            reader.images().iter().filter_map(|image| image.name().canonicalize().ok()).collect();
        for file in &files {
            let Some(path) = self.next(file) else { continue };
            let Ok(found) = path.symlink_metadata() else { continue };
            if path.canonicalize().is_ok_and(|path| images.contains(&path)) {
                return Err(Error::Protected { path, what: "an image that is being read" });
            } else if found.is_dir() {
                return Err(Error::Protected { path, what: "a folder" });
            } else if !self.job.overwrite {
                return Err(Error::Exists { path });
            }
        }
        Ok(())
    }
}

struct Run<'a> {
    destinations: Destinations<'a>,
    sniffer: Option<Sniffer>,
    listing: Listing<Extracted>,
}

impl Run<'_> {
    fn start(&mut self, file: &File, reader: &Reader) -> Result<Option<FileCopy>, Error> {
        let Some(path) = self.destinations.next(file) else { return Ok(None) };
        let Destinations { job, mode, .. } = self.destinations;
        make_folder(&job.folder)?;
        let mut output = Output::create(path)?;
        let (mode, form, code) = match (mode, &job.layout) {
            (Mode::Blocks, _) => (mode, Form::Blocks, None),
            (Mode::Data, _) => (mode, Form::Data, None),
            (_, Some(layout)) => {
                let code = self.table_code(layout, file, reader)?;
                let table = Table::new(layout.in_code(code)?, code, mode, &mut output.buffer);
                (mode, Form::Table(Box::new(table)), Some(code))
            }
            (Mode::Auto, _) if file.header.holds_line_ends => (Mode::Data, Form::Data, None),
            _ => {
                let contents = self.sniff(file, reader, (mode != Mode::Auto).then_some(SAMPLE))?;
                match mode {
                    Mode::Auto if !contents.is_text => (Mode::Data, Form::Data, None),
                    Mode::Jsonl => {
                        let form = Form::JsonLines(JsonLines::new(contents.coding));
                        (mode, form, Some(self.code(contents, file, reader)))
                    }
                    _ => {
                        let form = Form::Lines(Lines::new(contents, job.trim));
                        (Mode::Text, form, Some(self.code(contents, file, reader)))
                    }
                }
            }
        };
        Ok(Some(FileCopy::new(file.number, output, form, mode, code)))
    }

    fn sniff(
        &mut self,
        file: &File,
        reader: &Reader,
        sample: Option<u64>,
    ) -> Result<Contents, Error> {
        let sniffer = match self.sniffer.take() {
            Some(sniffer) => sniffer,
            None => Sniffer::new(reader.afresh()?),
        };
        Ok(self.sniffer.insert(sniffer).contents(self.listing.files.len(), file, sample)?)
    }

    /// The caller's code, or else the spec's, or else the one that the file seems to be in.
    fn table_code(&mut self, layout: &Codec, file: &File, reader: &Reader) -> Result<Code, Error> {
        if let Some(code) = reader.named_code().or(layout.code()) {
            return Ok(code);
        }
        // Binary fields would mislead a guess.
        let contents = self.sniff(file, reader, Some(SAMPLE))?;
        let labels = reader.volume().code;
        let declared = file.header.text_code(labels).unwrap_or(labels);
        let is_guessed = contents.is_text && contents.is_guess;
        let code = if is_guessed { contents.code } else { declared };
        Ok(self.code(Contents { code, is_guess: is_guessed, ..contents }, file, reader))
    }

    /// The code to report for a file's text. If the labels did not suggest it, or it is in doubt,
    /// that is noted.
    fn code(&mut self, contents: Contents, file: &File, reader: &Reader) -> Code {
        let code = contents.code;
        let message = if contents.may_be_dkoi && code == Code::Ebcdic037 {
            format!("the text is read in {code}; if it is Russian, give --code dkoi")
        } else if contents.is_guess && ![Code::Ascii, reader.volume().code].contains(&code) {
            format!("the text seems to be in {code}; --code names another")
        } else {
            return code;
        };
        let offset = file.sections.first().map_or(0, |section| section.offset);
        let problem = Problem::new(ProblemKind::GuessedCode, offset, message).on(reader.volume());
        self.listing.add_problem(&Problem { file: Some(file.number), ..problem });
        code
    }
}
