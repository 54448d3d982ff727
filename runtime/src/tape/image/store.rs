//! Where an image's bytes are kept.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::Arc;

use super::gzip::{self, Ending, Gzip};
use super::object::Fault;
use super::offset::length_between;
use super::read_at::ReadAt;

#[derive(Debug)]
pub(crate) enum Store {
    File(File),
    Memory(Arc<Vec<u8>>),
    Gzip(Box<Gzip<Self>>),
}

impl Store {
    /// If the bytes are a gzip stream, returns a store that unpacks them.
    pub(super) fn unwrapped(mut self, ending: &Ending) -> io::Result<Self> {
        let mut start = [0; 4];
        self.read_at(0, &mut start)?;
        if !gzip::starts(start) {
            return Ok(self);
        }
        let mut gzip = Gzip::new(self, Arc::clone(ending));
        // A SIMH block of 559,903 bytes starts with gzip's signature too.
        if gzip.read_at(0, &mut [0])? == 0
            && gzip.fault() == Some(Fault::Decompression)
            && start[3] == 0
        {
            return Ok(gzip.into_packed());
        }
        Ok(Self::Gzip(Box::new(gzip)))
    }

    /// Writes `bytes` at `offset`, and truncates the image after them.
    pub(super) fn write_at(&mut self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::File(file) => {
                if file.seek(SeekFrom::End(0))? != offset {
                    file.set_len(offset)?;
                    file.seek(SeekFrom::Start(offset))?;
                }
                file.write_all(bytes)
            }
            Self::Memory(image) => {
                let image = Arc::make_mut(image);
                image.truncate(length_between(0, offset));
                image.extend_from_slice(bytes);
                Ok(())
            }
            Self::Gzip(_) => Err(io::ErrorKind::Unsupported.into()),
        }
    }

    /// The length of the image, if it is known without reading the image.
    pub(crate) fn length(&mut self) -> Option<u64> {
        match self {
            // A device has no length in its metadata.
            Self::File(file) => file.seek(SeekFrom::End(0)).ok(),
            Self::Memory(bytes) => Some(bytes.len() as u64),
            Self::Gzip(gzip) => gzip.length(),
        }
    }

    /// The fault found so far in the gzip stream, if the image is compressed.
    pub(crate) fn fault(&self) -> Option<Fault> {
        if let Self::Gzip(gzip) = self { gzip.fault() } else { None }
    }

    /// Reads the gzip stream to its end and returns its fault, if the image is compressed.
    pub(crate) fn verify(&mut self) -> io::Result<Option<Fault>> {
        if let Self::Gzip(gzip) = self { gzip.verify() } else { Ok(None) }
    }
}

impl ReadAt for Store {
    fn read_at(&mut self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::File(file) => file.read_at(offset, buffer),
            Self::Memory(bytes) => {
                let rest = usize::try_from(offset).ok().and_then(|offset| bytes.get(offset..));
                rest.unwrap_or_default().read(buffer)
            }
            Self::Gzip(gzip) => gzip.read_at(offset, buffer),
        }
    }
}
