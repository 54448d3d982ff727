//! Gives a writer text files, and checks the tapes that it makes of them.

use std::fs;
use std::path::Path;

use metka::Level;
use metka::tape::Format;
use metka::tape::image::Image;
use metka::tape::read::{self, Event, Reader};

use super::program::{each, one};
use super::{Case, Certificate, Failure, Program, Role, files_in};
use crate::kit::{every_character, extension, joined, ragged_record, record, write_file};
use crate::{Checker, Error, Severity};

/// What a writer is asked to do.
struct Task {
    name: &'static str,
    description: &'static str,
    /// The lowest level that can do it. It is asked for at that level and at each above.
    from: Level,
    format: Format,
    /// The number of records in each file. With none, there is one file of every character.
    files: &'static [usize],
    /// The bytes of a volume, if the files are to overflow it.
    capacity: Option<u32>,
}

#[rustfmt::skip]
const TASKS: &[Task] = &[
    Task { name: "fixed", from: Level::One, format: Format::F, files: &[23], capacity: None,
        description: "One file of format F, with a short last block" },
    Task { name: "every-character", from: Level::One, format: Format::F, files: &[], capacity: None,
        description: "Every graphic character of the 7-bit code, and blanks at either end of a record" },
    Task { name: "empty-file", from: Level::One, format: Format::F, files: &[0], capacity: None,
        description: "One empty file" },
    Task { name: "fixed-on-volumes", from: Level::One, format: Format::F, files: &[200], capacity: Some(6000),
        description: "One file of format F on several volumes" },
    Task { name: "several-files", from: Level::Two, format: Format::F, files: &[12, 0, 5], capacity: None,
        description: "Three files of format F, the second of them empty" },
    Task { name: "files-on-volumes", from: Level::Two, format: Format::F, files: &[1; 20], capacity: Some(2000),
        description: "Twenty small files, so that volumes end among the labels" },
    Task { name: "variable", from: Level::Three, format: Format::D, files: &[40, 7], capacity: None,
        description: "Two files of format D, with empty records" },
    Task { name: "variable-on-volumes", from: Level::Three, format: Format::D, files: &[150, 150], capacity: Some(6000),
        description: "Two files of format D on several volumes" },
    Task { name: "spanned", from: Level::Four, format: Format::S, files: &[7, 2], capacity: None,
        description: "Two files of format S, with records too long for format D" },
    Task { name: "spanned-on-volumes", from: Level::Four, format: Format::S, files: &[7], capacity: Some(6000),
        description: "Records of format S that are larger than a volume" },
];

const BLOCK_LENGTH: usize = 800;

/// A capacity that no task fills.
const AMPLE: u32 = 10_000_000;

impl Task {
    /// The lengths that records take in turn, and the record length for HDR2.
    fn lengths(&self) -> (&'static [usize], usize) {
        match self.format {
            _ if self.files.is_empty() => (&[40], 40),
            Format::D => (&[31, 76, 20, 1, 58, 0], 80),
            Format::S => (&[300, 12_000, 795, 0, 40, 2500], 12_000),
            _ => (&[80], 80),
        }
    }

    fn contents(&self) -> Vec<(String, Vec<Vec<u8>>)> {
        if self.files.is_empty() {
            return vec![("FILE01".into(), every_character())];
        }
        let record = if self.format == Format::F { record } else { ragged_record };
        let file = |(number, &count)| {
            let name = format!("FILE{number:02}");
            let lengths = self.lengths().0.iter().cycle().take(count).enumerate();
            let records = lengths.map(|(index, &length)| record(&name, index, length)).collect();
            (name, records)
        };
        (1..).zip(self.files).map(file).collect()
    }
}

impl Checker {
    /// Asks a writer for tapes of each level, and shows `progress` each case as it ends.
    ///
    /// | Placeholder | Stands for |
    /// |---|---|
    /// | `{output}` | The path of the first image. Further volumes go beside it, under any names |
    /// | `{files}` | The files to record in order, an argument each. Each line is a record |
    /// | `{standard}`, `{level}` | What the tapes are to meet, such as `gost` and `3` |
    /// | `{format}`, `{record-length}`, `{block-length}` | What HDR2 may say |
    /// | `{capacity}` | The bytes that a volume holds. Without it, cases of several volumes are skipped |
    ///
    /// `{output}` and `{files}` are added at the end if the command lacks them. A case passes if the
    /// tapes meet its level and hold the records.
    ///
    /// # Errors
    ///
    /// The command cannot be started, or the host fails.
    pub fn certify_writer(
        &self,
        program: &Program,
        mut progress: impl FnMut(&Case),
    ) -> Result<Certificate, Error> {
        crate::with_levels(self.standard)?;
        let program = program.clone().ending_with("output").ending_with("files");
        let mut cases = Vec::new();
        for &level in Level::ALL {
            for task in TASKS.iter().filter(|task| task.from <= level) {
                let name = format!("level-{level}/{}", task.name);
                let case = if task.capacity.is_none() || program.uses("capacity") {
                    let run = |scratch: &Path| self.write(&program, task, level, scratch);
                    program.run_case(name, task.description, &[level], run)?
                } else {
                    Case::new(name, task.description, &[level], Err(Failure::NoCapacity))
                };
                progress(cases.push_mut(case));
            }
        }
        Ok(Certificate::new(Role::Writer, *self, &program, cases))
    }

    fn write(
        self,
        program: &Program,
        task: &Task,
        level: Level,
        scratch: &Path,
    ) -> Result<Result<(), Failure>, Error> {
        let mut paths = Vec::new();
        for (name, records) in task.contents() {
            write_file(paths.push_mut(scratch.join(name)), &joined(&records, "\n"))?;
        }
        let folder = scratch.join("out");
        fs::create_dir(&folder).map_err(Error::io(&folder))?;
        let run = program.run(&[
            ("output", one(folder.join("tape").with_extension(extension(program.container)))),
            ("files", each(&paths)),
            ("standard", one(self.standard.name())),
            ("level", one(level.to_string())),
            ("format", one(task.format.name())),
            ("record-length", one(task.lengths().1.to_string())),
            ("block-length", one(BLOCK_LENGTH.to_string())),
            ("capacity", one(task.capacity.unwrap_or(AMPLE).to_string())),
        ])?;
        Ok(run.and_then(|()| self.level(level).inspect(task, program.uses("format"), &folder)))
    }

    fn inspect(self, task: &Task, was_told_format: bool, folder: &Path) -> Result<(), Failure> {
        let images: Vec<_> = files_in(folder).into_iter().map(Image::file).collect();
        if images.is_empty() {
            return Err(Failure::NoImage);
        }
        let report = self.check(images.clone())?;
        if let Some(finding) = report.findings.iter().find(|f| f.severity == Severity::Error) {
            return Err(Failure::Finding(Box::new(finding.clone())));
        }
        let contents = task.contents();
        if report.files.len() != contents.len() {
            return Err(Failure::RecordedCount {
                found: report.files.len(),
                expected: contents.len(),
            });
        }
        let mut formats = report.files.iter().map(|file| file.blocking.format);
        if was_told_format && let Some(other) = formats.find(|&format| format != task.format) {
            return Err(Failure::WrongFormat { found: other, expected: task.format });
        }
        let Recorded { files, furthest } = recorded(images, task).map_err(Error::Read)?;
        if let Some(capacity) = task.capacity
            && furthest > capacity as usize + BLOCK_LENGTH
        {
            return Err(Failure::OverCapacity { used: furthest, capacity });
        }
        for ((name, due), found) in contents.iter().zip(files) {
            let agreed = due.iter().zip(&found).take_while(|(a, b)| a == b).count();
            if *due != found {
                return Err(Failure::WrongRecords { name: name.clone(), from: agreed + 1 });
            }
        }
        Ok(())
    }
}

struct Recorded {
    /// The records of each file.
    files: Vec<Vec<Vec<u8>>>,
    /// The most bytes of labels and data that come before a data block on its volume.
    furthest: usize,
}

fn recorded(images: Vec<Image>, task: &Task) -> Result<Recorded, read::Error> {
    // Without HDR2 the record length is a matter of agreement, so use the length that the writer
    // was given.
    let agreed = u32::try_from(task.lengths().1).ok();
    let options = read::Options::new()
        .amend(move |header| header.record_length = header.record_length.or(agreed));
    let mut reader: Reader = options.open(images)?;
    let (mut files, mut records, mut open) = (Vec::new(), Vec::new(), Vec::new());
    let (mut used, mut furthest) = (0, 0);
    while let Some(event) = reader.next_event()? {
        match event {
            Event::VolumeStart(_) => used = 0,
            Event::Label(label) => used += label.length,
            Event::Block(block) => {
                (furthest, used) = (furthest.max(used), used + block.length);
                for piece in reader.pieces() {
                    open.extend(piece.data);
                    records.extend(piece.ends_record.then(|| std::mem::take(&mut open)));
                }
            }
            Event::FileEnd(_) => files.push(std::mem::take(&mut records)),
            _ => {}
        }
    }
    Ok(Recorded { files, furthest })
}
