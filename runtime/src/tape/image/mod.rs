//! Tape images and their containers.
//!
//! An [`Image`] names the bytes of one volume, in a file or in memory. Mounting it detects its
//! [`Container`] and gives a [`Drive`](super::drive::Drive).

mod aws;
pub(super) mod compression;
mod container;
mod detect;
pub(super) mod encode;
pub(super) mod entry;
mod error;
mod foreign;
pub(super) mod frame;
pub(super) mod framer;
mod gzip;
mod handle;
pub(super) mod object;
pub(super) mod offset;
mod read_at;
mod simh;
pub(super) mod store;
mod tpc;
pub(super) mod window;

pub use container::Container;
pub use error::Error;
pub use handle::Image;
pub use object::MAX_BLOCK;
