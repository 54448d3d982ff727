//! Keeps the generated files in step with their sources.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, ensure};

/// A generated file: its path from the workspace root, and its text.
type Generated = (PathBuf, String);

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Change nothing, and fail if a file is stale
    #[arg(long)]
    check: bool,
}

impl Args {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        let mut stale = Vec::new();
        for (name, text) in generate() {
            let path = crate::workspace_root().join(&name);
            if fs::read_to_string(&path).is_ok_and(|current| current == text) {
                continue;
            }
            if self.check {
                stale.push(name.display().to_string());
            } else {
                fs::create_dir_all(path.parent().context("a generated file has no folder")?)?;
                fs::write(&path, text).with_context(|| format!("writing {}", name.display()))?;
                println!("wrote {}", name.display());
            }
        }
        ensure!(stale.is_empty(), "stale: {}\nrun `cargo xtask codegen`", stale.join(", "));
        Ok(())
    }
}

fn generate() -> Vec<Generated> {
    Vec::new()
}
