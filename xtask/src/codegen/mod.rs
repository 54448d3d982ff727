//! Keeps the generated files in step with their sources.

mod reference;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use walkdir::WalkDir;

/// A generated file: its path from the workspace root, and its text.
type Generated = (PathBuf, String);

/// Everything in this folder is generated, so a file that no longer is must go.
const REFERENCE: &str = "docs/reference";

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Change nothing, and fail if a file is stale
    #[arg(long)]
    check: bool,
}

impl Args {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        let (root, files) = (crate::workspace_root(), generate());
        if self.check { check(root, &files) } else { update(root, &files) }
    }
}

fn generate() -> Vec<Generated> {
    let mut files = reference::pages();
    files.push(reference::schema());
    files.push((Path::new(REFERENCE).join("rules.md"), metka_conformance::rules_page()));
    files
}

fn check(root: &Path, files: &[Generated]) -> anyhow::Result<()> {
    let names = stale(root, files).into_iter().map(|(name, _)| format!("\n  {}", name.display()));
    let names: String = names.collect();
    ensure!(names.is_empty(), "these files are stale:{names}\nrun `cargo xtask codegen`");
    Ok(())
}

fn update(root: &Path, files: &[Generated]) -> anyhow::Result<()> {
    for (name, text) in stale(root, files) {
        let path = root.join(&name);
        let done = match text {
            Some(text) => fs::create_dir_all(path.parent().unwrap_or(root))
                .and_then(|()| fs::write(&path, text)),
            None => fs::remove_file(&path),
        };
        done.with_context(|| format!("cannot update {}", name.display()))?;
        println!("{} {}", if text.is_some() { "wrote" } else { "removed" }, name.display());
    }
    Ok(())
}

/// The files that are not as they should be, each with its right text if it should exist.
fn stale<'a>(root: &Path, files: &'a [Generated]) -> Vec<(PathBuf, Option<&'a str>)> {
    let changed = (files.iter())
        .filter(|(name, text)| !fs::read_to_string(root.join(name)).is_ok_and(|now| now == *text))
        .map(|(name, text)| (name.clone(), Some(text.as_str())));
    let left_over = (WalkDir::new(root.join(REFERENCE)).sort_by_file_name().into_iter().flatten())
        .filter(|entry| entry.file_type().is_file())
        .filter_map(|entry| Some(entry.path().strip_prefix(root).ok()?.to_owned()))
        .filter(|found| files.iter().all(|(name, _)| name != found));
    changed.chain(left_over.map(|name| (name, None))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn check_names_what_is_changed_missing_or_left_over_until_it_is_updated() {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path();
        let file = |name, text: &str| (Path::new(REFERENCE).join(name), text.to_owned());
        update(root, &[file("same.md", "a"), file("changed.md", "a"), file("gone.svg", "a")])
            .unwrap();

        let files = [file("same.md", "a"), file("changed.md", "b"), file("new.md", "a")];
        let message = check(root, &files).unwrap_err().to_string();
        for expected in ["changed.md", "new.md", "gone.svg", "cargo xtask codegen"] {
            assert!(message.contains(expected), "{message}");
        }
        assert!(!message.contains("same.md"), "{message}");
        assert_eq!(fs::read(root.join(&files[1].0)).unwrap(), b"a");

        update(root, &files).unwrap();
        check(root, &files).unwrap();
    }
}
