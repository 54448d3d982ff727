use std::io::Read;

use metka::Message;
use metka::tape::drive::{Drive, ObjectKind};
use metka::tape::image::{Container, Image};

use crate::spec::{AwsChunk, E11Frame, SimhFrame, TpcFrame};
use crate::{noise, samples};

/// The messages that lie end to end in an image. They must be written back as they were.
fn frames<'a, T: Message<'a>>(mut image: &'a [u8]) -> Vec<T> {
    let mut frames = Vec::new();
    while !image.is_empty() {
        let (rest, frame) = T::parse(image).unwrap();
        assert_eq!(frame.to_vec().unwrap(), image[..image.len() - rest.len()]);
        frames.push(frame);
        image = rest;
    }
    frames
}

fn joined(chunks: &[AwsChunk<'_>]) -> Vec<u8> {
    let stored: Vec<u8> = chunks.iter().flat_map(|chunk| chunk.data).copied().collect();
    if !chunks[0].header.zlib() {
        return stored;
    }
    let mut block = Vec::new();
    flate2::read::ZlibDecoder::new(&stored[..]).read_to_end(&mut block).unwrap();
    block
}

/// The data of each object, which is empty for a mark.
fn by_messages(container: Container, image: &[u8]) -> Vec<Vec<u8>> {
    let owned = |data: Option<&[u8]>| data.unwrap_or_default().to_vec();
    match container {
        Container::Simh => frames::<SimhFrame>(image).iter().map(|it| owned(it.data)).collect(),
        Container::E11 => frames::<E11Frame>(image).iter().map(|it| owned(it.data)).collect(),
        Container::Tpc => frames::<TpcFrame>(image).iter().map(|it| it.data.to_vec()).collect(),
        _ => frames::<AwsChunk>(image)
            .split_inclusive(|chunk| chunk.header.last() || chunk.header.mark())
            .map(joined)
            .collect(),
    }
}

fn by_drive(drive: &mut Drive) -> Vec<Vec<u8>> {
    let next = || match drive.read().unwrap().kind {
        ObjectKind::End => None,
        ObjectKind::Block { .. } => Some(drive.block().to_vec()),
        _ => Some(Vec::new()),
    };
    std::iter::from_fn(next).collect()
}

#[test]
fn the_frames_of_the_samples_hold_what_the_drive_reads() {
    for path in samples() {
        let (container, bytes) = (Container::from_extension(&path), std::fs::read(&path).unwrap());
        let read = by_drive(&mut Image::memory("tape", &bytes[..]).mount().unwrap());
        assert_eq!(by_messages(container.unwrap(), &bytes), read, "{}", path.display());
    }
}

#[test]
fn the_frames_that_the_drive_writes_hold_its_blocks() {
    let (mut random, folder) = (fastrand::Rng::with_seed(1), tempfile::tempdir().unwrap());
    for &container in Container::ALL {
        let mut lengths: Vec<_> = (0..300).map(|_| random.usize(..40)).collect();
        lengths.extend([65_535, container.longest_block().min(131_071), 0]);
        let tape: Vec<_> = lengths.iter().map(|&length| noise(&mut random, length)).collect();
        let path = folder.path().join(container.name());
        let mut drive = Drive::create(&path, container).unwrap();
        for data in &tape {
            if data.is_empty() { drive.write_mark() } else { drive.write_block(data) }.unwrap();
        }
        drive.flush().unwrap();
        assert!(by_messages(container, &std::fs::read(path).unwrap()) == tape, "{container}");
        drive.rewind().unwrap();
        assert!(by_drive(&mut drive) == tape, "{container}");
    }
}

#[test]
fn markers_have_no_data() {
    let flagged = b"\x01\0\0\x80A\0\x01\0\0\x80";
    let half_gap = b"\xFF\xFF\xFE\xFF\xFF\xFF";
    let simh = [&flagged[..], half_gap, b"\0\0\0\0", b"\xFF\xFF\xFF\xFF"].concat();
    for (container, image) in
        [(Container::Simh, &simh[..]), (Container::Tpc, b"\x01\0A\0\0\0\0\0\xFF\xFF")]
    {
        let mut drive = Image::memory("tape", image).container(container).mount().unwrap();
        assert_eq!(by_drive(&mut drive), [&b"A"[..], b"", b"", b""]);
        assert_eq!(by_messages(container, image), [&b"A"[..], b"", b"", b""]);
    }
}
