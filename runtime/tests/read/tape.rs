//! Builds tapes from the columns printed in the standards, and reads them back.

use metka::Code;
use metka::tape::drive::Drive;
use metka::tape::image::{Container, Image};
use metka::tape::read::{Event, File, Listing, Options, ProblemKind};

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Item {
    Block(Vec<u8>),
    Flagged(Vec<u8>),
    Mark,
    /// Bytes put into the image as they are.
    Raw(Vec<u8>),
}

pub(crate) use Item::Mark;

pub(crate) fn block(bytes: impl AsRef<[u8]>) -> Item {
    Item::Block(bytes.as_ref().to_vec())
}

pub(crate) fn label(text: &str) -> Item {
    block(format!("{text:<80}"))
}

pub(crate) fn vol1(id: &str) -> Item {
    label(&format!("VOL1{id:<75}3"))
}

/// HDR1, EOV1 or EOF1.
pub(crate) fn first(tag: &str, name: &str, section: u32, number: u32, blocks: usize) -> Item {
    label(&format!("{tag}1{name:<17}SET001{section:04}{number:04}000100 84032 00000 {blocks:06}"))
}

/// HDR2, EOV2 or EOF2, from its columns 5 to 15.
pub(crate) fn second(tag: &str, layout: &str) -> Item {
    label(&format!("{tag}2{layout:<46}00"))
}

/// A section with the mark after its trailer. An empty `layout` leaves out the second labels.
pub(crate) fn section(
    (name, section, number): (&str, u32, u32),
    layout: &str,
    blocks: &[impl AsRef<[u8]>],
    trailer: &str,
) -> Vec<Item> {
    let group = |tag, count| {
        let second = (!layout.is_empty()).then(|| second(tag, layout));
        [first(tag, name, section, number, count)].into_iter().chain(second).chain([Mark])
    };
    let data = blocks.iter().map(block).chain([Mark]);
    group("HDR", 0).chain(data).chain(group(trailer, blocks.len())).collect()
}

pub(crate) fn file(
    name: &str,
    number: u32,
    layout: &str,
    blocks: &[impl AsRef<[u8]>],
) -> Vec<Item> {
    section((name, 1, number), layout, blocks, "EOF")
}

pub(crate) fn volume(id: &str, sections: &[Vec<Item>]) -> Vec<Item> {
    [vec![vol1(id)], sections.concat(), vec![Mark]].concat()
}

/// A volume of one file.
pub(crate) fn single(layout: &str, blocks: &[impl AsRef<[u8]>]) -> Vec<Item> {
    volume("REEL01", &[file("ONE", 1, layout, blocks)])
}

pub(crate) const EMPTY: &[&str] = &[];

pub(crate) fn contain(items: &[Item], container: Container) -> Vec<u8> {
    let mut drive = Drive::blank(container);
    for item in items {
        match item {
            Item::Block(data) => drive.write_block(data).unwrap(),
            _ => drive.write_mark().unwrap(),
        }
    }
    drive.image().unwrap().bytes().unwrap().to_vec()
}

/// Overwrites a block from a column on, counted from 1.
pub(crate) fn patch(item: &mut Item, column: usize, bytes: impl AsRef<[u8]>) {
    let Item::Block(block) = item else { panic!("{item:?} is not a block") };
    block[column - 1..][..bytes.as_ref().len()].copy_from_slice(bytes.as_ref());
}

pub(crate) fn encode(code: Code, text: &str) -> Vec<u8> {
    text.chars().map(|c| code.encode(c).unwrap()).collect()
}

pub(crate) fn simh(items: &[Item]) -> Vec<u8> {
    let record = |class: u32, data: &[u8]| {
        let word = (class << 28 | u32::try_from(data.len()).unwrap()).to_le_bytes();
        [&word, data, &[0][..data.len() % 2], &word].concat()
    };
    let framed = items.iter().flat_map(|item| match item {
        Item::Block(data) => record(0, data),
        Item::Flagged(data) => record(8, data),
        Mark => vec![0; 4],
        Item::Raw(bytes) => bytes.clone(),
    });
    framed.collect()
}

pub(crate) fn image(items: &[Item]) -> Image {
    Image::memory("test.tap", simh(items))
}

/// What a set was found to hold.
#[derive(Debug)]
pub(crate) struct ReadSet {
    pub(crate) listing: Listing,
    /// The records of each file.
    pub(crate) records: Vec<Vec<Vec<u8>>>,
}

impl ReadSet {
    pub(crate) fn file(&self, index: usize) -> &File {
        &self.listing.files[index]
    }

    pub(crate) fn text(&self, index: usize) -> Vec<String> {
        self.records[index].iter().map(|record| String::from_utf8_lossy(record).into()).collect()
    }

    pub(crate) fn problems(&self) -> Vec<ProblemKind> {
        self.listing.problems.iter().map(|problem| problem.kind).collect()
    }

    pub(crate) fn names(&self) -> Vec<&str> {
        self.listing.files.iter().map(File::full_name).collect()
    }

    pub(crate) fn complete(&self) -> Vec<bool> {
        self.listing.files.iter().map(|file| file.complete).collect()
    }
}

pub(crate) fn read(items: &[Item]) -> ReadSet {
    read_with(&Options::new(), [image(items)])
}

/// Reads a set, and checks that the events come in the documented order.
pub(crate) fn read_with(options: &Options, images: impl IntoIterator<Item = Image>) -> ReadSet {
    let mut reader = options.open(images).unwrap();
    let mut found = ReadSet { listing: Listing::default(), records: Vec::new() };
    let (mut in_file, mut in_section, mut in_record) = (false, false, false);
    while let Some(event) = reader.next_event().unwrap() {
        found.listing.add(&event);
        match event {
            Event::FileStart(_) => {
                assert!(!in_file);
                (in_file, in_record) = (true, false);
                found.records.push(Vec::new());
            }
            Event::SectionStart(_) => assert!(in_file && !std::mem::replace(&mut in_section, true)),
            Event::SectionEnd(_) => assert!(std::mem::take(&mut in_section)),
            Event::FileEnd(file) => {
                assert!(!in_section && std::mem::take(&mut in_file));
                assert_eq!(file.records, found.records.last().unwrap().len() as u64);
                assert_eq!(file.complete, file.losses.is_empty());
            }
            Event::Block(_) => {
                assert!(in_section);
                let records = found.records.last_mut().unwrap();
                for piece in reader.pieces() {
                    if !std::mem::replace(&mut in_record, !piece.ends_record) {
                        records.push(Vec::new());
                    }
                    records.last_mut().unwrap().extend(piece.data);
                }
            }
            _ => {}
        }
    }
    assert!(!in_file);
    found
}
