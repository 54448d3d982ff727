//! Finds the files of an archive.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use metka::host::Printable;
use rayon::prelude::*;
use walkdir::WalkDir;

use super::Omission;
use crate::page::REPORTS;

/// Images, and folders to search for more.
#[derive(Debug, Clone)]
#[must_use]
pub struct Archive {
    paths: Vec<PathBuf>,
    report_folder: Option<PathBuf>,
}

/// A file that may be an image.
pub(super) struct Candidate {
    pub(super) path: PathBuf,
    /// Whether the caller named this file directly, and not a folder that contains it.
    pub(super) is_named: bool,
}

impl Archive {
    /// The files at and below these paths. Links are followed, and no file is taken twice.
    pub fn new(paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Self { paths: paths.into_iter().map(Into::into).collect(), report_folder: None }
    }

    /// Says where the reports go, so that earlier ones there are not taken for part of the archive.
    pub fn report_folder(self, folder: impl Into<PathBuf>) -> Self {
        Self { report_folder: Some(folder.into()), ..self }
    }

    /// The files in the order of their paths, and what could not be searched.
    pub(super) fn search(&self) -> (Vec<Candidate>, Vec<Omission>) {
        let (mut files, mut failures) = (Vec::new(), Vec::new());
        let mut fail = |path: &Path, cause: &dyn std::fmt::Display| {
            failures.push(Omission::new(
                path,
                &format_args!("{}: {cause}", Printable(path.display())),
                None,
            ));
        };
        for entry in self.paths.iter().flat_map(|path| WalkDir::new(path).follow_links(true)) {
            match entry {
                Ok(entry) if entry.file_type().is_file() => {
                    files.push(Candidate { is_named: entry.depth() == 0, path: entry.into_path() });
                }
                // A pipe or a device could keep the run waiting for ever.
                Ok(entry) if entry.depth() == 0 && !entry.file_type().is_dir() => {
                    fail(entry.path(), &"neither a file nor a folder");
                }
                Ok(_) => {}
                // The only other error is a link back to a folder that is already being searched.
                Err(error) => {
                    if let (Some(path), Some(cause)) = (error.path(), error.io_error()) {
                        fail(path, cause);
                    }
                }
            }
        }
        files.sort_by(|a, b| (&a.path, !a.is_named).cmp(&(&b.path, !b.is_named)));

        let identity = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let reports =
            self.report_folder.iter().flat_map(|folder| REPORTS.map(|name| folder.join(name)));
        let mut seen: HashSet<_> = reports.map(|path| identity(&path)).collect();
        let identities: Vec<_> = files.par_iter().map(|file| identity(&file.path)).collect();
        let mut is_new = identities.into_iter().map(|identity| seen.insert(identity));
        files.retain(|_| is_new.next() == Some(true));
        (files, failures)
    }
}
