//! Writes the kit into a folder.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use metka::host::StagedFile;
use metka::tape::image::Image;

use super::{Kit, joined};
use crate::{Error, page};

impl Kit {
    /// Writes the tapes, the expected files, `kit.json` that lists them and a `README.md`.
    ///
    /// # Errors
    ///
    /// The folder is not empty, or the host fails to write.
    pub fn write(&self, folder: &Path) -> Result<(), Error> {
        if fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_some()) {
            return Err(Error::Occupied(folder.to_owned()));
        }
        for sample in &self.samples {
            write_images(folder, &sample.volumes)?;
            for file in &sample.files {
                write_file(&folder.join(&file.data), &joined(&file.records, ""))?;
                write_file(&folder.join(&file.text), &joined(&file.records, "\n"))?;
            }
        }
        for tapes in &self.rules {
            write_images(folder, &tapes.breach.volumes)?;
            write_images(folder, &tapes.near_miss.volumes)?;
        }
        let [readme] = page::render(["kit.md"], self.standard, self);
        write_file(&folder.join("README.md"), readme.as_bytes())?;
        write_file(&folder.join("kit.json"), page::json(self).as_bytes())
    }
}

/// Writes images from memory under their names, and gives their paths.
pub(crate) fn write_images(folder: &Path, images: &[Image]) -> Result<Vec<PathBuf>, Error> {
    let write = |image: &Image| {
        let path = folder.join(image.name());
        write_file(&path, image.bytes().unwrap_or_default()).map(|()| path)
    };
    images.iter().map(write).collect()
}

pub(crate) fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder).map_err(Error::io(folder))?;
    let mut file = StagedFile::beside(path).map_err(Error::io(path))?;
    file.write_all(bytes).and_then(|()| file.commit_unsynced(path, true)).map_err(Error::io(path))
}
