//! One writer at a time.

use std::path::Path;

use metka::tape::drive::Capacity;
use metka::tape::image::Image;
use metka::tape::read::{File, Listing, Reader};
use metka::tape::write::{Conversion, Destination, Error, NewSet, Protection, Writer};

use crate::tape::*;

fn is_refused<T>(outcome: &Result<T, Error>) -> bool {
    matches!(outcome, Err(Error::Protected { protection: Protection::InUse, .. }))
}

fn append(path: &Path) -> Result<Writer, Error> {
    Writer::append(&set(), [Image::file(path)])
}

fn replace(path: &Path, set: NewSet) -> Result<Writer, Error> {
    Writer::create(&set.overwrite(true), Destination::file(path))
}

#[test]
fn a_second_writer_is_refused_until_the_first_has_finished() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("set.tap");
    let one = |name| [(fixed(name, 1), records(&["A"]))];
    let original = write(&set(), &one("COPY")).unwrap().images.remove(0);
    fill(replace(&path, set()).unwrap(), &one("FIRST")).unwrap();

    for is_append in [false, true] {
        let first = if is_append { append(&path) } else { replace(&path, set()) }.unwrap();
        assert!(is_refused(&append(&path)) && is_refused(&replace(&path, set())));
        assert!(is_refused(&Conversion::new(original.clone()).overwrite(true).write(&path)));
        fill(first, &one(if is_append { "THIRD" } else { "SECOND" })).unwrap();
    }
    let held = append(&path).unwrap();
    let listing = Listing::read(Reader::new([Image::file(&path)]).unwrap()).unwrap();
    assert_eq!(listing.files.iter().map(File::full_name).collect::<Vec<_>>(), ["SECOND", "THIRD"]);
    drop(held);
    append(&path).unwrap();
}

#[test]
fn the_volumes_of_a_set_share_one_lock() {
    let folder = tempfile::tempdir().unwrap();
    let [first, last] = ["set.tap", "set-2.tap"].map(|name| folder.path().join(name));
    let small = set().capacity(Capacity::bytes(1500));
    let files = [(fixed("A", 1000).block_length(1000), vec![vec![b'A'; 1000]; 3])];
    assert_eq!(fill(replace(&first, small).unwrap(), &files).unwrap().images.len(), 2);

    let appending = append(&last).unwrap();
    assert!(is_refused(&replace(&first, set())));
    drop(appending);
    let _replacing = replace(&first, set()).unwrap();
    assert!(is_refused(&append(&last)));
}

#[test]
fn of_two_writers_of_a_new_image_the_later_fails() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("set.tap");
    let [early, late] = [(); 2].map(|()| replace(&path, set()).unwrap());
    fill(early, &[(fixed("EARLY", 1), records(&["A"]))]).unwrap();
    let written = std::fs::read(&path).unwrap();
    assert!(late.finish().unwrap_err().to_string().ends_with("nothing was written"));
    assert_eq!(std::fs::read(&path).unwrap(), written);
}
