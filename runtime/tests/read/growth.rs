//! Inputs that are small on disk, or hold nothing, but are long to read.

use metka::tape::extract::{self, Extraction};
use metka::tape::image::{Container, Image};
use metka::tape::read::{Error, Event, Listing, Options, Reader};

use crate::tape::*;

fn tiny_files(count: usize) -> Image {
    Image::memory("many", [simh(&[block("AB"), Mark]).repeat(count), vec![0; 4]].concat())
}

#[test]
fn a_listing_has_a_limit_and_a_reader_has_none() {
    let open = |files| Options::new().max_files(3).open([tiny_files(files)]).unwrap();
    assert_eq!(Listing::read(open(3)).unwrap().files.len(), 3);
    assert!(matches!(Listing::read(open(4)), Err(Error::TooManyFiles { limit: 3, .. })));
    assert_eq!(read_with(&Options::new().max_files(3), [tiny_files(4)]).records.len(), 4);
}

#[test]
fn user_labels_count_towards_the_limit() {
    let mut items = single("U", &["A"]);
    items.splice(3..3, vec![label("UHL1"); 9]);
    let listed =
        |limit| Listing::read(Options::new().max_files(limit).open([image(&items)]).unwrap());
    assert!(listed(3).is_err() && listed(4).is_ok());
}

#[test]
fn an_extraction_past_the_limit_stops_early() {
    let folder = tempfile::tempdir().unwrap();
    let reader = Options::new().max_files(5000).open([tiny_files(5001)]).unwrap();
    let outcome = Extraction::new(folder.path()).run(reader);
    assert!(matches!(outcome, Err(extract::Error::Read(Error::TooManyFiles { .. }))));
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1000);
}

/// Returns the number of mark events, the number of marks in them, and everything else that was
/// found.
fn marks(mut reader: Reader) -> (u64, u64, serde_json::Value) {
    let (mut events, mut marks, mut listing) = (0, 0, Listing::default());
    while let Some(event) = reader.next_event().unwrap() {
        if let Event::Mark(mark) = &event {
            (events, marks) = (events + 1, marks + mark.count);
        }
        listing.add(&event);
    }
    (events, marks, serde_json::to_value(listing).unwrap())
}

#[test]
fn a_run_of_zeros_takes_few_steps_and_reads_the_same() {
    let zeros = vec![0; 600_000];
    let tape = simh(&volume("REEL01", &[file("A", 1, "U", &["A"]), file("B", 2, "U", &["B"])]));
    let mut images = vec![
        Image::memory("tpc", [b"\x02\0AB", &zeros[..], b"\x02\0CD"].concat())
            .container(Container::Tpc),
    ];
    // After the first header, the first trailer and the closing marks.
    for at in [268, 462, tape.len()] {
        images.push(Image::memory("simh", [&tape[..at], &zeros, &tape[at..]].concat()));
    }
    // AWS does not store a mark as zeros.
    let items = [volume("REEL01", &[file("A", 1, "U", &["A"])]), vec![Mark; 150_000]].concat();
    images.push(Image::memory("aws", contain(&items, Container::Aws)));
    for image in images {
        let open = || Reader::new([image.clone()]).unwrap();
        let ((single, all, expected), (events, joined, found)) =
            (marks(open()), marks(open().join_marks()));
        assert_eq!((joined, found), (all, expected));
        assert!(single >= 150_000 && events < 200, "{single}, {events}");
    }
}
