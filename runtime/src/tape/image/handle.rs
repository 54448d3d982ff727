//! [`Image`], a handle to the bytes of one volume, and the steps that open it.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::foreign::Foreign;
use super::framer::Framer;
use super::store::Store;
use super::window::Window;
use super::{Container, Error, detect, gzip};
use crate::host::Temporary;
use crate::tape::file_fault::FileFault;

/// The image of one volume. It is cheap to clone and holds no open file.
#[derive(Debug, Clone)]
pub struct Image {
    shared: Arc<Shared>,
    declared: Option<Container>,
}

#[derive(Debug)]
struct Shared {
    name: PathBuf,
    memory: Option<Arc<Vec<u8>>>,
    /// A copy of what came through a pipe, which can be read only once.
    spool: OnceLock<Temporary>,
    detected: OnceLock<Container>,
    gzip_ending: gzip::Ending,
}

impl Image {
    /// The image in a file, which may be compressed with gzip or be a pipe.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self::new(path.into(), None)
    }

    /// An image in memory. Reports call it `name`.
    pub fn memory(name: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> Self {
        Self::new(name.into(), Some(Arc::new(bytes.into())))
    }

    /// The image in a stream such as standard input, which is copied to a temporary file. Reports
    /// call it `name`.
    ///
    /// # Errors
    ///
    /// The stream cannot be read, or the copy cannot be written.
    pub fn stream(name: impl Into<PathBuf>, stream: impl Read) -> Result<Self, Error> {
        let image = Self::new(name.into(), None);
        let copy = Temporary::copy_of(stream).map_err(|cause| image.unreadable(cause))?;
        image.shared.spool.get_or_init(|| copy);
        Ok(image)
    }

    pub(in crate::tape) fn new(name: PathBuf, memory: Option<Arc<Vec<u8>>>) -> Self {
        let shared = Shared {
            name,
            memory,
            spool: OnceLock::new(),
            detected: OnceLock::new(),
            gzip_ending: Arc::default(),
        };
        Self { shared: Arc::new(shared), declared: None }
    }

    /// Reads the image as `container`, whatever its content suggests.
    #[must_use]
    pub fn container(self, container: Container) -> Self {
        Self { declared: Some(container), ..self }
    }

    /// The file's path, or the name given to the bytes.
    pub fn name(&self) -> &Path {
        &self.shared.name
    }

    /// The bytes of an image in memory.
    pub fn bytes(&self) -> Option<&[u8]> {
        self.shared.memory.as_deref().map(Vec::as_slice)
    }

    /// Opens the image. An empty image is accepted only for writing, and only if its container is
    /// known.
    pub(in crate::tape) fn framer(&self, writable: bool) -> Result<Framer, Error> {
        let store = self
            .open(writable)?
            .unwrapped(&self.shared.gzip_ending)
            .map_err(|cause| self.unreadable(cause))?;
        if writable && matches!(store, Store::Gzip(_)) {
            return Err(self.unreadable(FileFault::Gzip.into()));
        }
        let mut window = Window::new(store);
        if window.load(0, 1).map_err(|cause| self.unreadable(cause))?.is_empty() {
            let named = self.declared.or_else(|| Container::from_extension(self.name()));
            if let Some(container) = named.filter(|_| writable) {
                return Ok(Framer::declared(window, container));
            }
            return Err(if window.store().fault().is_some() {
                Foreign::Known("a gzip file from which nothing can be unpacked").error(self.name())
            } else {
                Error::Empty { name: self.name().to_owned() }
            });
        }
        if let Some(container) = self.declared {
            return Ok(Framer::declared(window, container));
        }
        let container = if let Some(&container) = self.shared.detected.get() {
            container
        } else {
            let found = detect::container(&mut window).map_err(|cause| self.unreadable(cause))?;
            let container = found.map_err(|foreign| foreign.error(self.name()))?;
            *self.shared.detected.get_or_init(|| container)
        };
        Ok(Framer::detected(window, container))
    }

    fn open(&self, writable: bool) -> Result<Store, Error> {
        if let Some(bytes) = &self.shared.memory {
            return Ok(Store::Memory(Arc::clone(bytes)));
        }
        let is_stream = self.shared.spool.get().is_some();
        if !is_stream && self.name().is_dir() {
            return Err(Error::Folder { name: self.name().to_owned() });
        }
        let file = if writable && is_stream {
            Err(FileFault::Stream.into())
        } else if writable {
            File::options().read(true).write(true).open(self.name())
        } else {
            self.open_file()
        };
        file.map(Store::File).map_err(|cause| self.unreadable(cause))
    }

    fn open_file(&self) -> io::Result<File> {
        if let Some(spool) = self.shared.spool.get() {
            return File::open(spool.path());
        }
        let mut file = File::open(self.name())?;
        if file.rewind().is_ok() {
            return Ok(file);
        }
        let copy = Temporary::copy_of(file)?;
        File::open(self.shared.spool.get_or_init(|| copy).path())
    }

    fn unreadable(&self, cause: io::Error) -> Error {
        let name = self.name().to_owned();
        match cause.kind() {
            io::ErrorKind::NotFound => Error::Missing { name },
            _ => Error::Io { name, cause },
        }
    }
}
