use metka::tape::Format;
use metka::tape::deblock::{Blocking, Fill, PartKind};
use metka::tape::image::{Container, Image};
use metka::tape::read::{Event, Reader};
use metka::tape::write::{Destination, NewFile, NewSet, Padding, RecordFormat, Writer};
use metka::{Message, Standard};

use crate::spec::{DBlock, PaddedDBlock, PaddedSBlock, SBlock, VBlock};
use crate::{noise, samples};

/// Each segment's data, and the name of its type.
type Segments = Vec<(Vec<u8>, &'static str)>;
type Records = Vec<Vec<u8>>;

/// The message that takes the whole block. It must be written back as it was.
fn whole<'a, T: Message<'a>>(block: &'a [u8]) -> Option<T> {
    T::from_bytes(block).ok().inspect(|message| assert_eq!(message.to_vec().unwrap(), block))
}

fn by_messages(format: Format, block: &[u8]) -> Option<Segments> {
    Some(match format {
        Format::D => {
            let padded = || Some(whole::<PaddedDBlock>(block)?.records);
            let records = whole::<DBlock>(block).map(|it| it.records).or_else(padded)?;
            records.iter().map(|it| (it.data.to_vec(), "Whole")).collect()
        }
        Format::S => {
            let padded = || Some(whole::<PaddedSBlock>(block)?.segments);
            let segments = whole::<SBlock>(block).map(|it| it.segments).or_else(padded)?;
            segments.iter().map(|it| (it.data.to_vec(), it.control.indicator.name())).collect()
        }
        _ => {
            // The message takes any padding, but the reader allows only zeros in a long block.
            let is_sound = |it: &VBlock| block.len() <= 18 || it.padding.iter().all(|&x| x == 0);
            let segments = whole(block).filter(is_sound)?.segments;
            segments.iter().map(|it| (it.data.to_vec(), it.control.segment.name())).collect()
        }
    })
}

fn by_parts(format: Format, block: &[u8]) -> Option<Segments> {
    let mut segments = Vec::new();
    for part in Blocking::new(format).parts(block) {
        match part.kind {
            PartKind::Segment(segment) => segments.push((part.data.to_vec(), segment.name())),
            PartKind::Prefix | PartKind::Padding(Fill::Standard) => {}
            _ => return None,
        }
    }
    Some(segments)
}

/// The blocks of formats D, S and V without their prefixes, and the data that the reader finds.
fn blocks(image: Image) -> Vec<(Format, Vec<u8>, Records)> {
    let mut reader = Reader::new([image]).unwrap();
    let (mut blocks, mut blocking) = (Vec::new(), Blocking::new(Format::U));
    while let Some(event) = reader.next_event().unwrap() {
        match event {
            Event::FileStart(file) => blocking = file.blocking,
            Event::Block(_) if matches!(blocking.format, Format::D | Format::S | Format::V) => {
                let block = reader.block()[blocking.prefix_length..].to_vec();
                let pieces = reader.pieces().map(|piece| piece.data.to_vec()).collect();
                blocks.push((blocking.format, block, pieces));
            }
            _ => {}
        }
    }
    blocks
}

#[test]
fn the_blocks_of_the_samples_hold_what_the_reader_finds() {
    for path in samples() {
        let blocks = blocks(Image::memory("tape", std::fs::read(&path).unwrap()));
        assert!(!blocks.is_empty(), "{}", path.display());
        for (format, block, pieces) in blocks {
            let segments = by_messages(format, &block).unwrap();
            let data: Vec<_> = segments.into_iter().map(|(data, _)| data).collect();
            assert_eq!(data, pieces, "{}", path.display());
        }
    }
}

/// Random records, and the blocks that the writer makes of them.
fn written(seed: u64) -> (Records, Vec<(Format, Vec<u8>)>) {
    use RecordFormat::{D, S, V, Vb, Vbs, Vs};
    let mut random = fastrand::Rng::with_seed(seed);
    let format = random.choice([D, D, S, S, V, Vb, Vs, Vbs]).unwrap();
    let standard = if matches!(format, D | S) { Standard::Gost } else { Standard::Ibm };
    let mut file = NewFile::new("A").format(format).block_length(random.usize(60..200));
    if standard == Standard::Gost && random.bool() {
        file = file.padding(Padding::Word(6));
    }
    let longest = if matches!(format, S | Vs | Vbs) { 300 } else { 40 };
    let lengths: Vec<_> = (0..20).map(|_| random.usize(..longest)).collect();
    let records: Vec<_> = lengths.iter().map(|&length| noise(&mut random, length)).collect();

    let set = NewSet::new().standard(standard);
    let mut writer = Writer::create(&set, Destination::memory(Container::Simh)).unwrap();
    {
        let mut file = writer.file(&file).unwrap();
        records.iter().try_for_each(|record| file.write_record(record)).unwrap();
    }
    let blocks = blocks(writer.finish().unwrap().images.remove(0));
    (records, blocks.into_iter().map(|(format, block, _)| (format, block)).collect())
}

#[test]
fn the_writer_makes_the_blocks_that_the_messages_describe() {
    for seed in 0..100 {
        let (records, blocks) = written(seed);
        let (mut found, mut open) = (Vec::new(), None::<Vec<u8>>);
        for (data, kind) in blocks.iter().flat_map(|it| by_messages(it.0, &it.1).unwrap()) {
            assert_eq!(open.is_none(), matches!(kind, "Whole" | "First"), "seed {seed}");
            open.get_or_insert_default().extend(data);
            found.extend(open.take_if(|_| matches!(kind, "Whole" | "Last")));
        }
        assert_eq!(found, records, "seed {seed}");
    }
}

#[test]
fn the_parts_of_a_block_are_sound_only_where_its_message_is() {
    for seed in 0..100 {
        let mut random = fastrand::Rng::with_seed(seed);
        for (format, sound) in written(seed).1 {
            assert_eq!(by_parts(format, &sound), by_messages(format, &sound), "seed {seed}");
            for _ in 0..10 {
                let mut block = sound.clone();
                let byte = random.choice(*b"\0\x01\x03\x04\x200123459^").unwrap();
                block[random.usize(..sound.len())] = byte;
                if random.u8(..4) == 0 {
                    block.truncate(random.usize(1..sound.len()));
                }
                assert_eq!(by_parts(format, &block), by_messages(format, &block), "{block:?}");
            }
        }
    }
}
