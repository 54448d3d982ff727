//! Compares what Metka extracts from a folder of tapes with what another reader found there.
//!
//! The folder's `expected.json` lists each set's images and files, with the SHA-256 of each file's
//! blocks and, where its blocks are what HDR2 declares, of its records.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use metka::host::Hex;
use metka::tape::Format;
use metka::tape::extract::{Extracted, Extraction, Mode};
use metka::tape::image::Image;
use metka::tape::read::Reader;
use serde::Deserialize;
use sha2::{Digest, Sha256};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// A folder with tape images and their expected.json
    folder: PathBuf,
}

#[derive(Debug, Deserialize)]
struct Set {
    images: Vec<PathBuf>,
    files: Vec<File>,
}

#[derive(Debug, PartialEq, Eq, Deserialize)]
struct File {
    number: u32,
    name: String,
    format: Option<Format>,
    blocks: u64,
    blocks_sha256: String,
    records: Option<u64>,
    data_sha256: Option<String>,
}

impl Args {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        let path = self.folder.join("expected.json");
        let text = fs::read(&path).with_context(|| format!("reading {}", path.display()))?;
        let sets: Vec<Set> =
            serde_json::from_slice(&text).with_context(|| format!("parsing {}", path.display()))?;
        ensure!(!sets.is_empty(), "{} lists no set", path.display());

        let mut failed = 0;
        for set in &sets {
            let name = set.images.first().context("a set has no image")?.display();
            match set.compare(&self.folder) {
                Ok(()) => println!("ok    {name} ({} files)", set.files.len()),
                Err(error) => {
                    failed += 1;
                    println!("FAIL  {name}: {error:#}");
                }
            }
        }
        println!("corpus: {} passed, {failed} failed", sets.len() - failed);
        ensure!(failed == 0, "{failed} sets differ from {}", path.display());
        Ok(())
    }
}

impl Set {
    fn compare(&self, folder: &Path) -> anyhow::Result<()> {
        // Backward, so that the reader has to find the order itself.
        let images: Vec<Image> =
            self.images.iter().rev().map(|image| Image::file(folder.join(image))).collect();
        let (blocks, data) = (extract(&images, Mode::Blocks)?, extract(&images, Mode::Data)?);
        ensure!(
            blocks.len() == self.files.len(),
            "{} files, not {}",
            blocks.len(),
            self.files.len()
        );

        for (expected, ((extracted, blocks_sha256), (_, data_sha256))) in
            self.files.iter().zip(blocks.into_iter().zip(data))
        {
            let file = extracted.file;
            let found = File {
                number: file.number,
                name: file.header.name,
                format: file.format,
                blocks: file.blocks,
                blocks_sha256,
                records: expected.records.and(Some(file.records)),
                data_sha256: expected.data_sha256.as_ref().and(Some(data_sha256)),
            };
            ensure!(found == *expected, "\n  found    {found:?}\n  expected {expected:?}");
        }
        Ok(())
    }
}

/// Each file of a set, with the SHA-256 of what was written for it.
fn extract(images: &[Image], mode: Mode) -> anyhow::Result<Vec<(Extracted, String)>> {
    let folder = tempfile::tempdir()?;
    let listing = Extraction::new(folder.path()).mode(mode).run(Reader::new(images.to_vec())?)?;
    let digested = listing.files.into_iter().map(|extracted| {
        let bytes = fs::read(extracted.path.as_ref().context("a file was not extracted")?)?;
        Ok((extracted, Hex(&Sha256::digest(bytes)).to_string()))
    });
    digested.collect()
}
