//! Packs in files.

use std::fs;

use metka::elbrus::ErrorKind::*;
use metka::elbrus::disk::{Image, NewPartition, Pack};

use crate::packs::*;

#[test]
fn an_image_has_one_writer_or_many_readers() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.pack");
    let writer = Pack::format(&new_pack("ONE"), &path).unwrap();
    refused(Image::open_writable(&path), Locked, "in use by another program");
    refused(Image::open(&path), Locked, "in use");
    refused(Pack::format(&new_pack("TWO").overwrite(true), &path), Locked, "in use");
    drop(writer);

    let [mut reader, other] = [(); 2].map(|()| Pack::open(Image::open(&path).unwrap()).unwrap());
    refused(Image::open_writable(&path), Locked, "in use");
    refused(reader.add(&NewPartition::new("A", 1)), WriteForbidden, "open for reading only");
    refused(reader.remap(track(1, 1)), WriteForbidden, "open for reading only");
    assert_eq!(other.name(), "ONE");
}

#[test]
fn formatting_replaces_a_file_only_when_asked() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.pack");
    fs::write(&path, "precious").unwrap();
    refused(Pack::format(&new_pack("ONE"), &path), Exists, "already exists");
    refused(Pack::format(&new_pack("Ё").overwrite(true), &path), Invalid, "KOI-8");
    refused(Pack::format(&new_pack("ONE").overwrite(true), folder.path()), Foreign, "regular file");
    assert_eq!(fs::read(&path).unwrap(), b"precious");

    let mut pack = Pack::format(&new_pack("ONE").overwrite(true), &path).unwrap();
    let all = pack.add(&NewPartition::new("ALL", 76_742)).unwrap();
    pack.write_whole(&all, 1, &b"x"[..]).unwrap();
    drop(pack);
    assert_eq!(names(&Pack::open(Image::open(&path).unwrap()).unwrap()), ["ALL"]);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    let found = fs::metadata(&path).unwrap();
    assert_eq!(found.len(), IMAGE);
    #[cfg(target_os = "linux")]
    assert!(std::os::unix::fs::MetadataExt::blocks(&found) * 512 < IMAGE / 10, "not sparse");
}
