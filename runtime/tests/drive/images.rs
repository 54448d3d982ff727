//! Builds images without the drive's own writer, and reads them back with a drive.

use std::io::Write;

use metka::tape::drive::{Drive, Fault, ObjectKind};
use metka::tape::image::{Container, Image};

/// What a test puts on a tape, or finds there.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Item {
    Block(Vec<u8>),
    Mark,
    Damaged(Fault, Vec<u8>),
    Other(ObjectKind),
}

pub(crate) fn block(data: impl AsRef<[u8]>) -> Item {
    Item::Block(data.as_ref().to_vec())
}

pub(crate) fn card(text: &str, length: usize) -> Item {
    block(format!("{text:.<length$}"))
}

/// Bytes that do not compress, the same for the same seed.
pub(crate) fn noise(seed: u64, length: usize) -> Vec<u8> {
    let mut state = seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) | 1;
    let next = |_| {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        state.to_le_bytes()[3]
    };
    (0..length).map(next).collect()
}

/// Two labelled files, with odd lengths and a block that is mostly zeros.
pub(crate) fn sample() -> Vec<Item> {
    let sparse = block([&[0; 40][..], b"AMID ZEROS", &[0; 50]].concat());
    let mut tape = vec![card("VOL1", 80), card("HDR1A", 80), Item::Mark];
    tape.extend([card("ONE", 101), sparse, card("THREE", 33), Item::Mark]);
    tape.extend([card("EOF1A", 80), Item::Mark, card("HDR1B", 80), Item::Mark]);
    tape.extend([card("FOUR", 120), card("FIVE", 120), Item::Mark]);
    tape.extend([card("EOF1B", 80), Item::Mark, Item::Mark]);
    tape
}

pub(crate) fn zlib(data: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(data).unwrap();
    packer.finish().unwrap()
}

pub(crate) fn chunk(previous: usize, flags: u8, data: &[u8]) -> Vec<u8> {
    let short = |length: usize| u16::try_from(length).unwrap().to_le_bytes();
    [&short(data.len())[..], &short(previous), &[flags, 0], data].concat()
}

pub(crate) fn record(class: u32, data: &[u8]) -> Vec<u8> {
    let word = (class << 28 | u32::try_from(data.len()).unwrap()).to_le_bytes();
    [&word[..], data, &[0][..data.len() % 2], &word].concat()
}

/// Each item's framed bytes.
pub(crate) fn pieces(container: Container, tape: &[Item]) -> Vec<Vec<u8>> {
    let mut previous = 0;
    let frame = |item: &Item| {
        let data = if let Item::Block(data) = item { &data[..] } else { &[] };
        let length = u32::try_from(data.len()).unwrap().to_le_bytes();
        let bytes = match container {
            Container::Simh | Container::E11 if data.is_empty() => vec![0; 4],
            Container::Simh => record(0, data),
            Container::E11 => [&length, data, &length].concat(),
            Container::Tpc => [&length[..2], data, &[0][..data.len() % 2]].concat(),
            _ if data.is_empty() => chunk(previous, 0x40, data),
            Container::Aws => chunk(previous, 0xA0, data),
            _ => chunk(previous, 0xA1, &zlib(data)),
        };
        previous = bytes.len().saturating_sub(6);
        bytes
    };
    tape.iter().map(frame).collect()
}

pub(crate) fn framed(container: Container, tape: &[Item]) -> Vec<u8> {
    pieces(container, tape).concat()
}

pub(crate) fn mount(bytes: &[u8]) -> Drive {
    Image::memory("tape", bytes).mount().unwrap()
}

pub(crate) fn item(drive: &Drive, kind: ObjectKind) -> Item {
    match kind {
        ObjectKind::Block { fault: None, .. } => block(drive.block()),
        ObjectKind::Block { fault: Some(fault), .. } => {
            Item::Damaged(fault, drive.block().to_vec())
        }
        ObjectKind::Mark => Item::Mark,
        other => Item::Other(other),
    }
}

/// Reads to the end, and checks that the objects cover the image without gaps.
pub(crate) fn read_all(drive: &mut Drive) -> Vec<Item> {
    let (mut items, mut end) = (Vec::new(), None);
    loop {
        let object = drive.read().unwrap();
        assert_eq!(object.offset, end.unwrap_or(object.offset));
        end = Some(object.end);
        if object.kind == ObjectKind::End {
            return items;
        }
        items.push(item(drive, object.kind));
    }
}

pub(crate) fn read_as(container: Container, bytes: &[u8]) -> Vec<Item> {
    read_all(&mut Image::memory("tape", bytes).container(container).mount().unwrap())
}

pub(crate) fn lost(fault: Fault) -> Item {
    Item::Other(ObjectKind::Lost(fault))
}

pub(crate) fn is_damage(item: &Item) -> bool {
    matches!(item, Item::Damaged(..) | Item::Other(ObjectKind::Lost(_)))
}
