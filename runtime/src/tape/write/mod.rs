//! Writing volume sets.
//!
//! A [`Writer`] takes files record by record, and continues on a new volume wherever a reel ends. A
//! [`Plan`] uses a writer to record files of the host, and a [`Conversion`] copies an image into
//! another container.
//!
//! ```
//! use metka::Level;
//! use metka::tape::drive::Capacity;
//! use metka::tape::image::Container;
//! use metka::tape::write::{Destination, NewFile, NewSet, RecordFormat, Writer};
//!
//! let set = NewSet::new().volume_id("PAY001").capacity(Capacity::bytes(6000));
//! let mut writer = Writer::create(&set, Destination::memory(Container::Simh))?;
//! let mut wages = writer.file(&NewFile::new("WAGES").format(RecordFormat::S))?;
//! wages.write_record(b"A SHORT RECORD")?;
//! wages.write_record(&[b'*'; 8000])?;
//!
//! let written = writer.finish()?;
//! assert_eq!(written.images.len(), 2);
//! assert_eq!(written.levels, [Level::Four]);
//! # Ok::<(), metka::tape::write::Error>(())
//! ```

mod blocker;
mod commit;
mod convert;
mod destination;
mod error;
mod existing_set;
mod file;
mod format;
mod labelling;
mod labels;
mod levels;
mod limits;
mod obstacle;
mod padding;
mod plan;
mod progress;
mod quantity;
mod reel;
mod set;
mod setting;
mod shape;
mod staging;
mod volumes;
mod writer;

pub use convert::{Conversion, Converted, Difference};
pub use destination::Destination;
pub use error::{Error, Protection};
pub use file::{Generation, NewFile};
pub use format::RecordFormat;
pub use padding::Padding;
pub use plan::{Namesake, Plan, Report, Source};
pub use set::NewSet;
pub use setting::SettingKind;
pub use writer::{FileWriter, Writer, Written};

pub use super::text_file::TextEncoding;
