//! Where an image's bytes are kept.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::sync::Arc;

use super::gzip::{self, Gzip};

#[derive(Debug)]
pub(crate) enum Store {
    File(File),
    Memory(Arc<Vec<u8>>),
    Gzip(Box<Gzip>),
}

impl Store {
    /// Looks through a gzip wrapping, if there is one.
    pub(super) fn unwrapped(mut self) -> io::Result<Self> {
        let mut start = [0; 4];
        self.read_at(0, &mut start)?;
        if !gzip::starts(start) {
            return Ok(self);
        }
        let mut gzip = Gzip::new(self);
        // A SIMH block of 559,903 bytes starts with gzip's signature too.
        if gzip.read_at(0, &mut [0])? == 0 && gzip.is_broken() && start[3] == 0 {
            return Ok(gzip.into_packed());
        }
        Ok(Self::Gzip(Box::new(gzip)))
    }

    /// Fills `buffer`, or as much of it as the image reaches.
    pub(super) fn read_at(&mut self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::File(file) => read_file_at(file, offset, buffer),
            Self::Memory(bytes) => {
                let rest = usize::try_from(offset).ok().and_then(|offset| bytes.get(offset..));
                rest.unwrap_or_default().read(buffer)
            }
            Self::Gzip(gzip) => gzip.read_at(offset, buffer),
        }
    }

    /// Whether a gzip wrapping has been found cut or corrupt.
    pub(crate) fn is_broken(&self) -> bool {
        matches!(self, Self::Gzip(gzip) if gzip.is_broken())
    }

    /// Reads a gzip wrapping to its end, where its checksum is.
    pub(crate) fn exhaust(&mut self) -> io::Result<()> {
        match self {
            Self::Gzip(gzip) => gzip.read_at(u64::MAX, &mut [0]).map(drop),
            Self::File(_) | Self::Memory(_) => Ok(()),
        }
    }
}

pub(super) fn read_file_at(file: &mut File, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
    file.seek(SeekFrom::Start(offset))?;
    let mut filled = 0;
    while filled < buffer.len() {
        match file.read(&mut buffer[filled..]) {
            Ok(0) => break,
            Ok(count) => filled += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(filled)
}
