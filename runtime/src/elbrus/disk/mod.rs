//! Disk packs, over a file or memory.
//!
//! An update of the catalogue or the replacement table may be interrupted at any byte: the pack
//! then opens with the old label or the new one. An update that is refused changes nothing.
//!
//! ```
//! use metka::elbrus::disk::{NewPack, NewPartition, Pack, Track};
//! use metka::elbrus::words::DiskModel;
//!
//! let mut pack = Pack::format_in_memory(&NewPack::new(DiskModel::Ec100m, "АРХИВ"))?;
//! let partition = pack.add(&NewPartition::new("ЗАРПЛАТА", 40))?;
//! assert_eq!(partition.first_block, 9);
//!
//! pack.write(&partition, 1, 5, &b"HELLO"[..])?;
//! pack.remap(Track { cylinder: 0, head: 1 })?;
//! let mut block = Vec::new();
//! pack.read(&partition, 1, 1, &mut block)?;
//! assert!(block.starts_with(b"HELLO"));
//! assert!(pack.check().is_empty());
//! # Ok::<(), metka::elbrus::Error>(())
//! ```

mod catalogue;
mod format;
mod geometry;
mod image;
mod invariants;
mod label;
mod map;
mod remap;
mod survey;
mod transfer;
mod update;

pub use catalogue::{NewPartition, Partition};
pub use format::NewPack;
pub(super) use geometry::BLOCK_LENGTH_LOG2;
pub use geometry::{BLOCK_LENGTH, Track};
pub use image::{Fault, Image};
pub use label::Replacement;
pub use map::{Region, RegionKind};
pub use remap::Remapped;
pub use survey::Side;
use survey::Survey;

use super::name::Name;
use super::words::PackLabel;
use super::{Error, Problem};

/// A pack with at least one sound label.
#[derive(Debug)]
pub struct Pack {
    image: Image,
    survey: Survey,
}

impl Pack {
    /// Reads and checks both labels. The first label is used, unless it is bad or the copy has all
    /// of its entries and more. [`check`](Self::check) lists what was wrong.
    ///
    /// # Errors
    ///
    /// The image is not a pack, is cut short, or has no sound label.
    pub fn open(mut image: Image) -> Result<Self, Error> {
        let survey = Survey::of(&mut image)?;
        Ok(Self { image, survey })
    }

    /// The name of the volume.
    pub fn name(&self) -> String {
        Name::from(self.label().name).to_string()
    }

    /// The fixed part of the label in use.
    pub fn label(&self) -> &PackLabel {
        &self.survey.label.fixed
    }

    /// Which label is in use.
    pub fn side(&self) -> Side {
        self.survey.side
    }

    /// Lists every broken invariant of either label, the differences between the two, and harmless
    /// oddities.
    pub fn check(&self) -> Vec<Problem> {
        self.survey.problems(&self.image)
    }

    /// Injects a fault.
    pub fn inject(&mut self, fault: Fault) {
        self.image.inject(fault);
    }

    /// Removes every injected fault.
    pub fn mend(&mut self) {
        self.image.mend();
    }

    /// Gives the image back.
    pub fn into_image(self) -> Image {
        self.image
    }
}
