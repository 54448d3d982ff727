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
mod pack;
mod partition;
mod remap;
mod select_label;
mod transfer;
mod update;

pub use catalogue::NewPartition;
pub use format::NewPack;
pub(super) use geometry::BLOCK_LENGTH_LOG2;
pub use geometry::{BLOCK_LENGTH, Track};
pub use image::{Fault, Image};
pub use label::Replacement;
pub use map::{Region, RegionKind};
pub use pack::Pack;
pub use partition::Partition;
pub use remap::Remapped;
pub use select_label::Side;
