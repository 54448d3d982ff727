//! The packs and tapes of a scenario.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::elbrus::choice::Choice;
use crate::elbrus::disk::{Image, NewPack, NewPartition, Pack};
use crate::elbrus::error::refuse;
use crate::elbrus::words::DiskModel;
use crate::elbrus::{Error, ErrorKind};
use crate::tape::drive::Drive;
use crate::tape::image::{self, Container};

#[derive(Debug)]
pub(super) enum Medium {
    Pack(Box<Pack>),
    Tape(Box<Drive>),
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct PackKeys {
    pub(super) name: String,
    model: Option<Choice<DiskModel>>,
    #[serde(default)]
    partitions: Vec<PartitionKeys>,
    image: Option<PathBuf>,
    #[serde(default)]
    writable: bool,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct PartitionKeys {
    name: String,
    blocks: u32,
    variant: Option<u8>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct TapeKeys {
    pub(super) name: String,
    image: Option<PathBuf>,
}

impl PackKeys {
    pub(super) fn fetch(&self, folder: &Path) -> Result<Medium, Error> {
        let pack = match (self.model, &self.image, &self.partitions[..]) {
            (Some(Choice(model)), None, partitions) => {
                let mut pack = Pack::format_in_memory(&NewPack::new(model, &self.name))?;
                for PartitionKeys { name, blocks, variant } in partitions {
                    pack.add(&NewPartition::new(name, *blocks).variant(variant.unwrap_or(1)))?;
                }
                pack
            }
            (None, Some(path), []) => {
                let open = if self.writable { Image::open_writable } else { Image::open };
                Pack::open(open(folder.join(path))?)?
            }
            _ => {
                refuse!(Invalid, "a pack has either an `image`, or a `model` and any `partitions`")
            }
        };
        Ok(Medium::Pack(Box::new(pack)))
    }
}

impl TapeKeys {
    pub(super) fn fetch(&self, folder: &Path) -> Result<Medium, Error> {
        // The name may be used as a file name, so restrict its characters.
        let plain = |character: char| character.is_alphanumeric() || "-_".contains(character);
        if self.name.is_empty() || !self.name.chars().all(plain) {
            refuse!(Invalid, "the name of a tape is made of letters, digits, `-` and `_`");
        }
        let tape = match &self.image {
            Some(path) => image::Image::file(folder.join(path)).mount(),
            None => {
                image::Image::memory(&self.name, []).container(Container::Simh).mount_with_ring()
            }
        };
        Ok(Medium::Tape(Box::new(tape.map_err(|error| Error::new(ErrorKind::Io, error))?)))
    }
}
