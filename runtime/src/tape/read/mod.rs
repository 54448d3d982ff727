//! Reads a volume set as a stream of events.
//!
//! The reader is lenient. It yields every label, mark and block in tape order, with the files that
//! they make up and the [`Problem`]s that it finds, and continues for as long as anything can be
//! read. It never checks a tape against a standard, and never changes an image.
//!
//! ```no_run
//! use metka::tape::image::Image;
//! use metka::tape::read::{Event, Reader};
//!
//! let mut reader = Reader::new([Image::file("payroll.tap")])?;
//! while let Some(event) = reader.next_event()? {
//!     match event {
//!         Event::FileStart(file) => println!("{}", file.header.name),
//!         Event::Block(_) => reader.pieces().for_each(|piece| println!("{:?}", piece.data)),
//!         Event::Problem(problem) => eprintln!("{problem}"),
//!         _ => {}
//!     }
//! }
//! # Ok::<(), metka::tape::read::Error>(())
//! ```

mod error;
mod event;
mod file;
mod header;
mod label;
mod listing;
mod numbering;
mod open_file;
mod options;
mod order;
mod partial_blocks;
mod problem;
mod reader;
mod span;
mod volume;
mod walk;

pub use error::Error;
pub use event::{Block, Ending, Event, Mark, MarkRole, Section};
pub use file::{Extent, File, Loss};
pub use header::Header;
pub use label::{Label, LabelKind};
pub use listing::Listing;
pub use options::Options;
pub use order::sets;
pub(crate) use problem::Topic;
pub use problem::{Problem, ProblemKind, Severity};
pub use reader::Reader;
pub use volume::Volume;
pub(crate) use volume::lossy_path;
