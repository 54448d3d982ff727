//! Runs a plan. Every file is examined before the first one is written.

use std::collections::HashMap;
use std::path::PathBuf;

use super::choose::Chooser;
use super::input::Input;
use super::names::{Names, identifier};
use super::notes::{Note, notes};
use super::report::{Report, Source};
use super::scan_input::{InputKind, is_unmarked_utf_8, scan};
use super::{Namesake, Plan, feed};
use crate::host::Printable;
use crate::tape::host_names::HostNames;
use crate::tape::image::Image;
use crate::tape::read::{Listing, ProblemKind, Reader, Severity};
use crate::tape::vendor_markers::METKA;
use crate::tape::write::destination::{Destination, numbered, whole_set};
use crate::tape::write::setting::InvalidSetting;
use crate::tape::write::{Error, Generation, NewFile, TextEncoding, Writer, Written};

/// A file whose settings are all resolved.
struct Ready {
    input: Input,
    contents: InputKind,
    file: NewFile,
}

impl Plan<'_> {
    /// Writes a new set. With no files, it initialises a volume.
    ///
    /// # Errors
    ///
    /// A file cannot be read or recorded as planned, or [`Writer::create`] fails.
    pub fn create(self, destination: Destination) -> Result<Report, Error> {
        let writer = Writer::create_with_inputs(&self.set, destination, self.inputs())?;
        let mut report = self.run(writer, Vec::new())?;
        let volumes = &report.listing.volumes;
        let further =
            (volumes.len() + 1..).map_while(|at| Some(numbered(&volumes.first()?.path, at)));
        report.left_over = further.take_while(|path| path.is_file()).collect();
        Ok(report)
    }

    /// Adds the files to the set that `image` is a volume of. Its other volumes are looked for
    /// among the numbered files beside it.
    ///
    /// # Errors
    ///
    /// A file cannot be read or recorded as planned, or [`Writer::append`] fails.
    pub fn append(self, image: Image) -> Result<Report, Error> {
        if self.entries.is_empty() {
            return Err(InvalidSetting::NoFiles.into());
        }
        let mut volumes = whole_set(image);
        let writer = Writer::append_with_inputs(&self.set, volumes.clone(), self.inputs())?;
        volumes.pop();
        self.run(writer, volumes)
    }

    fn inputs(&self) -> Vec<PathBuf> {
        let files = self.entries.iter().filter(|entry| entry.stream.is_none());
        files.map(|entry| &entry.path).chain(&self.origin).cloned().collect()
    }

    /// Writes the files. `earlier` lists the volumes of the set that the writer does not change.
    fn run(mut self, mut writer: Writer, earlier: Vec<Image>) -> Result<Report, Error> {
        let ready = self.prepare(&writer)?;
        writer.preflight(ready.iter().map(|ready| &ready.file))?;
        let code = writer.labelling().text_code;
        let mut sources = Vec::new();
        for Ready { input, contents, file } in ready {
            let shape = writer.shape(&file)?;
            let records = writer.file(&file)?;
            match &contents {
                InputKind::Text(text) => {
                    feed::lines(&input, text, code, &shape, records, &mut self.progress)?;
                }
                InputKind::Binary(_) => feed::bytes(&input, &shape, records, &mut self.progress)?,
            }
            let is_renamed = self.entries[sources.len()].file.name.is_empty()
                && input.path.file_name().is_none_or(|name| name != file.name.as_str());
            let renaming = is_renamed.then(|| Note::Renamed(file.name.clone()));
            let binary = matches!(contents, InputKind::Binary(_));
            let source = sources.push_mut(Source::new(input.path, file.name.clone(), binary));
            for note in renaming.into_iter().chain(notes(&contents, &file, writer.labelling())) {
                source.add_note(&note);
            }
        }
        let Written { images, standard, levels } = writer.finish()?;
        let mut listing = Listing::read(Reader::new(earlier.into_iter().chain(images))?)?;
        // Missing volumes are no problem here, because appending needs only the last volume.
        listing.problems.retain(|problem| problem.kind != ProblemKind::MissingVolume);
        // A gap in the file numbers existed before this write, so it is only a note.
        for gap in listing.problems.iter_mut().filter(|it| it.kind == ProblemKind::Numbering) {
            gap.severity = Severity::Note;
        }
        note_host_names(&listing, &mut sources);
        Ok(Report { listing, standard, levels, sources, left_over: Vec::new() })
    }

    fn prepare(&mut self, writer: &Writer) -> Result<Vec<Ready>, Error> {
        let inputs = self
            .entries
            .iter_mut()
            .map(|entry| entry.stream.take().map_or_else(|| Input::new(&entry.path), Ok));
        let inputs = inputs.collect::<Result<Vec<_>, _>>()?;
        let files = self.named_files(writer);
        let passes = |file: &NewFile| if file.binary == Some(true) { 1 } else { 2 };
        let total = inputs.iter().zip(&files).map(|(input, file)| input.size * passes(file)).sum();
        self.progress.expect(Some(total));

        let (labelling, mut scanned) = (writer.labelling(), 0);
        let mut ready = Vec::new();
        for ((input, mut file), entry) in inputs.into_iter().zip(files).zip(&self.entries) {
            let mut contents = InputKind::Binary(None);
            if file.binary != Some(true) {
                let encoding = entry.encoding.or(self.encoding);
                if let Some(named) = encoding.filter(|&named| named != TextEncoding::UTF_8)
                    && is_unmarked_utf_8(&input)?
                {
                    self.warnings.give(&format!(
                        "{} is valid UTF-8, but is read as {}; leave out the encoding if it is UTF-8",
                        Printable(input.path.display()),
                        named.name()
                    ));
                }
                let must_be_text = file.binary == Some(false);
                contents = scan(&input, encoding, must_be_text, labelling, &mut self.progress)?;
                scanned += input.size;
                self.progress.reach(scanned);
            }
            let file = if let InputKind::Text(text) = &contents {
                // Metka's system code tells a reader that the non-ASCII bytes are letters.
                if text.is_beyond_ascii && labelling.system_code_for_text().is_none() {
                    file.system_code.get_or_insert_with(|| METKA.into());
                }
                Chooser::new(writer, &input, file).for_text(text)?
            } else {
                Chooser::new(writer, &input, file).for_bytes()?
            };
            ready.push(Ready { input, contents, file });
        }
        Ok(ready)
    }

    fn named_files(&self, writer: &Writer) -> Vec<NewFile> {
        let mut files: Vec<_> =
            self.entries.iter().map(|entry| entry.file.clone().or(&self.defaults)).collect();
        let mut names = Names::default();
        let given = files.iter().map(|file| &file.name);
        for name in writer.earlier().iter().map(|header| &header.name).chain(given) {
            names.take(name);
        }
        // Names that are valid as they are get reserved first, so that an altered name cannot take
        // one of them.
        let mut contested = Vec::new();
        for (file, entry) in files.iter_mut().zip(&self.entries).filter(|it| it.0.name.is_empty()) {
            file.name = identifier(&entry.path, writer.labelling());
            let is_own = entry.path.file_name().is_some_and(|name| name == file.name.as_str());
            if !(is_own && names.take(&file.name)) {
                contested.push(file);
            }
        }
        let successor = match self.namesake {
            Namesake::NextGeneration => Generation::next,
            Namesake::NextVersion => Generation::next_version,
            Namesake::Rename => {
                for file in contested {
                    file.name = names.take_like(&file.name);
                }
                return files;
            }
        };
        let mut latest: HashMap<String, Generation> =
            writer.earlier().iter().map(|old| (old.name.clone(), Generation::of(old))).collect();
        for file in &mut files {
            file.generation = file.generation.or(latest.get(&file.name).copied().map(successor));
            latest.insert(file.name.clone(), file.generation.unwrap_or(Generation::FIRST));
        }
        files
    }
}

/// Notes each new file that an extraction will not write under its name on the tape.
fn note_host_names(listing: &Listing, sources: &mut [Source]) {
    let mut names = HostNames::default();
    let mut sources = sources.iter_mut().rev().peekable();
    let given: Vec<_> =
        listing.files.iter().map(|file| names.next(file.full_name(), file.number, None)).collect();
    for (file, on_host) in listing.files.iter().zip(given).rev() {
        // Another writer may have added files since.
        let source = sources.next_if(|source| source.name.trim_end() == file.header.name);
        if let Some(source) = source.filter(|_| on_host != file.header.name) {
            source.add_note(&Note::HostName(on_host));
        }
    }
}
