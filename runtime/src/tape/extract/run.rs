//! Follows the reader's events, and writes each file that is wanted.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::cards::CARD;
use super::contents::Contents;
use super::copy::{FileCopy, Form};
use super::jsonl::JsonLines;
use super::lines::Lines;
use super::output::Output;
use super::sniff::Sniffer;
use super::table::Table;
use super::{Error, Extracted, Extraction, Mode, notes};
use crate::Code;
use crate::interpret::Codec;
use crate::tape::Format;
use crate::tape::host_names::HostNames;
use crate::tape::read::{Event, File, Listing, Problem, Reader, Volume};
use crate::tape::text::is_utf_16;

/// If the caller chose the mode, this many bytes of a file are read to detect its code and its line
/// ends.
const SAMPLE: u64 = 1 << 20;

/// After this many files, all files of the set are counted. A set over the limit is then refused
/// before it fills the folder.
const COUNT_AFTER: usize = 1000;

pub(super) fn run(job: &Extraction, mut reader: Reader) -> Result<Listing<Extracted>, Error> {
    let mode = match (job.mode, &job.layout) {
        (Mode::Csv, None) => return Err(Error::NoLayout),
        (Mode::Auto, Some(_)) => Mode::Csv,
        (mode @ (Mode::Text | Mode::Data | Mode::Blocks), Some(_)) => {
            return Err(Error::UnusedLayout { mode });
        }
        (Mode::Auto | Mode::Text | Mode::Jsonl, None)
            if let Some(code) = reader.named_code().filter(|&code| is_utf_16(code)) =>
        {
            return Err(Error::UnsupportedCode { code });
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
    let destinations = || Destinations { job, mode, names: HostNames::default() };
    // An empty folder has no files to overwrite, so the preflight pass over the set can be skipped.
    let is_read_first =
        job.wanted.len() > 1 || fs::read_dir(&job.folder).is_ok_and(|mut dir| dir.next().is_some());
    if is_read_first {
        destinations().preflight(&reader)?;
    }

    let mut run = Run {
        destinations: destinations(),
        sniffer: None,
        listing: Listing::default(),
        files: 0,
        volume: reader.volume().clone(),
    };
    let (mut reader, mut copy) = (reader.join_marks().limit_files(), None);
    while let Some(event) = reader.next_event()? {
        match event {
            Event::FileStart(file) => copy = run.start(&file, &mut reader)?,
            Event::Block(block) => {
                if let Some(copy) = &mut copy {
                    copy.write(block, &reader, &mut run.listing)?;
                }
            }
            Event::FileEnd(file) => {
                run.finish(copy.take(), *file)?;
                if run.files == COUNT_AFTER && !is_read_first {
                    let mut rest = reader.reopen()?.limit_files();
                    while rest.next_event()?.is_some() {}
                }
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
    names: HostNames,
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

    /// Whether to skip the placeholder file of an initialised volume. It is extracted only if the
    /// caller selects files, or asks for data or blocks.
    fn skips(&self, file: &File) -> bool {
        file.placeholder
            && self.job.wanted.is_empty()
            && !matches!(self.mode, Mode::Data | Mode::Blocks)
    }

    /// Checks for missing and conflicting files before anything is written.
    fn preflight(mut self, reader: &Reader) -> Result<(), Error> {
        let files = Listing::read(reader.reopen()?)?.files;
        all_found(self.job, &files.iter())?;
        let images: HashSet<PathBuf> =
            reader.images().iter().filter_map(|image| image.name().canonicalize().ok()).collect();
        for file in &files {
            let Some(path) = self.next(file).filter(|_| !self.skips(file)) else { continue };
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
    /// The files that have ended.
    files: usize,
    /// The volume on which the latest file starts.
    volume: Volume,
}

impl Run<'_> {
    fn start(&mut self, file: &File, reader: &mut Reader) -> Result<Option<FileCopy>, Error> {
        let Some(path) = self.destinations.next(file) else { return Ok(None) };
        let Destinations { job, mode, .. } = self.destinations;
        if self.volume.index != reader.volume().index {
            self.volume = reader.volume().clone();
        }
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
            _ => self.guess_form(file, reader)?,
        };
        Ok(Some(FileCopy::new(file.number, output, form, mode, code)))
    }

    /// Guesses the form and the code from the file's records, unless the caller set them, and notes
    /// each guess.
    fn guess_form(
        &mut self,
        file: &File,
        reader: &mut Reader,
    ) -> Result<(Mode, Form, Option<Code>), Error> {
        let Destinations { job, mode, .. } = self.destinations;
        let is_declared_data = mode == Mode::Auto && file.header.holds_line_ends;
        // Metka marks a file as binary only on request, or after finding that it is not text. So
        // trust the mark.
        if is_declared_data && file.header.text_code(self.volume.code).is_some() {
            return Ok((Mode::Data, Form::Data, None));
        }
        let sample = (mode != Mode::Auto || is_declared_data).then_some(SAMPLE);
        let contents = self.sniff(file, reader, sample)?;
        if is_declared_data || (mode == Mode::Auto && contents.not_text.is_some()) {
            self.note(notes::kept_as_data(file, &contents));
            return Ok((Mode::Data, Form::Data, None));
        }
        self.note(notes::code(file, &contents, self.volume.code));
        if contents.are_cards {
            reader.set_record_length(CARD);
            self.note(Some(notes::cards(file)));
        }
        let (mode, form) = match mode {
            Mode::Jsonl => (mode, Form::JsonLines(JsonLines::new(contents.coding))),
            _ => (Mode::Text, Form::Lines(Lines::new(contents, job.trim))),
        };
        Ok((mode, form, Some(contents.code)))
    }

    fn finish(&mut self, copy: Option<FileCopy>, file: File) -> Result<(), Error> {
        self.files += 1;
        let Destinations { job, mode, .. } = self.destinations;
        let extracted = match copy {
            _ if self.destinations.skips(&file) => return Ok(()),
            Some(copy) => {
                if copy.goes_beyond_ascii_in(Code::Ebcdic037) {
                    self.review_code(&file)?;
                }
                let has_unequal_blocks = copy.has_unequal_blocks();
                let extracted = copy.finish(file, job.overwrite, &mut self.listing)?;
                if mode == Mode::Auto && extracted.mode == Some(Mode::Data) {
                    self.note(notes::record_boundaries(&extracted.file, has_unequal_blocks));
                }
                extracted
            }
            None => Extracted { file, path: None, mode: None, code: None },
        };
        self.listing.files.push(extracted);
        Ok(())
    }

    /// Adds a note if the rest of a file suggests another code than the EBCDIC 037 guessed from its
    /// start.
    fn review_code(&mut self, file: &File) -> Result<(), Error> {
        if let Some(sniffer) = &mut self.sniffer
            && let Some(whole) = sniffer.whole_contents(file)?
        {
            let code = Code::Ebcdic037;
            let alternative = Some(whole.code).filter(|&it| it != code).or(whole.alternative);
            self.note(notes::code(file, &Contents { code, alternative, ..whole }, code));
        }
        Ok(())
    }

    fn note(&mut self, note: Option<Problem>) {
        if let Some(note) = note {
            self.listing.add_problem(&note.on(&self.volume));
        }
    }

    fn sniff(
        &mut self,
        file: &File,
        reader: &Reader,
        sample: Option<u64>,
    ) -> Result<Contents, Error> {
        let sniffer = match self.sniffer.take() {
            Some(sniffer) => sniffer,
            None => Sniffer::new(reader.reopen()?),
        };
        Ok(self.sniffer.insert(sniffer).contents(self.files, file, sample)?)
    }

    /// The code for a table: the caller's, or else the spec's, or else the one guessed from the
    /// file.
    fn table_code(&mut self, layout: &Codec, file: &File, reader: &Reader) -> Result<Code, Error> {
        if let Some(code) = reader.named_code().or(layout.code()) {
            return Ok(code);
        }
        // Binary fields would mislead a guess, so the guess is used only if the file is all text.
        let contents = self.sniff(file, reader, Some(SAMPLE))?;
        let labels = reader.volume().code;
        let declared = file.header.text_code(labels).unwrap_or(labels);
        if contents.not_text.is_some() || !(contents.is_guess || declared == Code::Ascii) {
            return Ok(declared);
        }
        self.note(notes::code(file, &contents, labels));
        Ok(contents.code)
    }
}
