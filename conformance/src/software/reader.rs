//! Gives a reader each conforming set of the kit, and compares what it extracts.

use std::fs;
use std::path::Path;

use super::program::{each, one};
use super::{Case, Certificate, Failure, Program, Role, files_in, start_of};
use crate::kit::{Kit, Sample, SampleFile, joined, write_images};
use crate::{Checker, Error};

/// A file may come out as its records end to end, or with a record to a line.
const ENDINGS: [&str; 3] = ["", "\n", "\r\n"];

impl Checker {
    /// Runs a reader on each conforming set of the kit, and shows `progress` each case as it ends.
    ///
    /// | Placeholder | Stands for |
    /// |---|---|
    /// | `{volumes}` | The images in order, an argument each |
    /// | `{dir}` | An empty folder for the files, under any names |
    /// | `{output}` | In place of `{dir}`: the path for one file. The reader is run for each |
    /// | `{number}`, `{name}` | With `{output}`: that file's sequence number and identifier |
    ///
    /// `{dir}` and `{volumes}` are added at the end if the command lacks them. A level is supported
    /// if every set that meets it is read.
    ///
    /// # Errors
    ///
    /// The command cannot be started, or the host fails.
    pub fn certify_reader(
        &self,
        program: &Program,
        mut progress: impl FnMut(&Case),
    ) -> Result<Certificate, Error> {
        let target = if program.uses("output") { "output" } else { "dir" };
        let program = program.clone().ending_with(target).ending_with("volumes");
        let mut cases = Vec::new();
        for sample in Kit::new(self.standard, program.container)?.samples {
            let name = format!("level-{}/{}", sample.levels[0], sample.name);
            let run = |scratch: &Path| read(&program, &sample, scratch);
            progress(cases.push_mut(program.run_case(
                name,
                sample.description,
                &sample.levels,
                run,
            )?));
        }
        Ok(Certificate::new(Role::Reader, *self, &program, cases))
    }
}

fn read(program: &Program, sample: &Sample, scratch: &Path) -> Result<Result<(), Failure>, Error> {
    let volumes = ("volumes", each(&write_images(scratch, &sample.volumes)?));
    let folder = scratch.join("out");
    fs::create_dir(&folder).map_err(Error::io(&folder))?;
    if !program.uses("output") {
        let run = program.run(&[volumes, ("dir", one(&folder))])?;
        return Ok(run.and_then(|()| compare(&sample.files, &folder)));
    }
    for file in &sample.files {
        let folder = folder.join(file.number.to_string());
        fs::create_dir(&folder).map_err(Error::io(&folder))?;
        let run = program.run(&[
            volumes.clone(),
            ("output", one(folder.join(file.name))),
            ("number", one(file.number.to_string())),
            ("name", one(file.name)),
        ])?;
        if let Err(failure) = run.and_then(|()| compare(std::slice::from_ref(file), &folder)) {
            return Ok(Err(failure));
        }
    }
    Ok(Ok(()))
}

/// Compares the extracted files with the expected ones. The standards do not say how a reader names
/// its files, so they are matched by content. But a file that is named after a file identifier must
/// have that file's content.
fn compare(expected: &[SampleFile], folder: &Path) -> Result<(), Failure> {
    let paths = files_in(folder);
    if paths.len() != expected.len() {
        let names = paths.iter().take(8).filter_map(|path| path.file_name());
        let names = names.map(|name| format!("\"{}\"", name.display())).collect();
        return Err(Failure::ExtractedCount {
            found: paths.len(),
            expected: expected.len(),
            names,
        });
    }
    let mut found = Vec::new();
    for path in paths {
        let read =
            start_of(&path).map_err(|cause| Failure::Unreadable { path: path.clone(), cause });
        let bytes = &*found.push_mut(read?);
        let is_named = |file: &&SampleFile| path.file_stem().is_some_and(|stem| stem == file.name);
        let is_held = |file: &&SampleFile| forms(file).contains(bytes);
        if let Some(named) = expected.iter().find(is_named).filter(|file| !is_held(file))
            && let Some(other) = expected.iter().find(is_held)
        {
            return Err(Failure::WrongName { file: other.name, name: named.name });
        }
    }
    let mut unmatched = None;
    for file in expected {
        let forms = forms(file);
        match found.iter().position(|bytes| forms.contains(bytes)) {
            Some(at) => drop(found.remove(at)),
            None => unmatched = unmatched.or(Some((file, forms))),
        }
    }
    let Some((file, forms)) = unmatched else { return Ok(()) };
    let pairs = forms.iter().rev().flat_map(|form| found.iter().map(move |bytes| (form, bytes)));
    let nearest = pairs.map(|(form, bytes)| {
        (form.iter().zip(bytes).take_while(|(a, b)| a == b).count(), form.len(), bytes.len())
    });
    let (from, expected, found) = nearest.max_by_key(|&(agreed, ..)| agreed).unwrap_or_default();
    Err(Failure::WrongBytes { number: file.number, name: file.name, from, found, expected })
}

fn forms(file: &SampleFile) -> [Vec<u8>; 3] {
    ENDINGS.map(|ending| joined(&file.records, ending))
}
