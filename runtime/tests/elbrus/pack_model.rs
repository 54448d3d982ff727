//! Compares random operations on a pack with a simple model: a list of extents and a map of blocks.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use metka::elbrus::disk::{Fault, NewPartition, Pack};
use proptest::prelude::*;

use crate::packs::*;

/// A catalogue of six entries makes a label of two blocks.
const ENTRIES: u16 = 6;
const DATA: Range<u32> = 2..76_758;

type Key = (&'static str, u8);

#[derive(Debug, Clone)]
enum Operation {
    Add(Key, u32, Option<u32>),
    Remove(Key),
    Write(Key, u32, u32, u8),
    Remap(u16),
    DestroyLabel(bool),
}

fn operation() -> impl Strategy<Value = Operation> {
    let key = || (prop::sample::select(&["А", "Б", "C"][..]), 1..3_u8);
    let blocks = prop_oneof![8 => 1..25_u32, 1 => 76_700..76_760_u32];
    prop_oneof![
        4 => (key(), blocks, prop::option::of(0..60_u32)).prop_map(|(k, n, at)| Operation::Add(k, n, at)),
        1 => key().prop_map(Operation::Remove),
        5 => (key(), 0..12_u32, 1..12_u32, any::<u8>()).prop_map(|(k, at, n, x)| Operation::Write(k, at, n, x)),
        2 => (0..7_u16).prop_map(Operation::Remap),
        1 => any::<bool>().prop_map(Operation::DestroyLabel),
    ]
}

#[derive(Default)]
struct Model {
    partitions: Vec<(Key, Range<u32>)>,
    blocks: HashMap<u32, u8>,
    remapped: HashSet<u16>,
}

impl Model {
    fn find(&self, key: Key) -> Option<Range<u32>> {
        self.partitions.iter().find(|(own, _)| *own == key).map(|(_, extent)| extent.clone())
    }

    fn is_free(&self, start: u32, blocks: u32) -> bool {
        let apart =
            |(_, taken): &(Key, Range<u32>)| taken.end <= start || start + blocks <= taken.start;
        DATA.start <= start && start + blocks <= DATA.end && self.partitions.iter().all(apart)
    }

    fn apply(&mut self, mut pack: Pack, operation: &Operation) -> Pack {
        match *operation {
            Operation::Add(key, blocks, at) => {
                let new = NewPartition::new(key.0, blocks).variant(key.1);
                let added = pack.add(&at.map_or(new.clone(), |at| new.first_block(at)));
                let starts = self.partitions.iter().map(|(_, taken)| taken.end).chain([DATA.start]);
                let starts: Vec<_> = at.map_or(starts.collect(), |at| vec![at]);
                let room = self.find(key).is_none() && self.partitions.len() + 1 < ENTRIES.into();
                let place = starts.into_iter().filter(|&x| room && self.is_free(x, blocks)).min();
                assert_eq!(added.ok().map(|partition| partition.first_block), place);
                self.partitions.extend(place.map(|start| (key, start..start + blocks)));
            }
            Operation::Remove(key) => {
                assert_eq!(pack.remove(key.0, key.1).is_ok(), self.find(key).is_some());
                self.partitions.retain(|(own, _)| *own != key);
            }
            Operation::Write(key, first, count, byte) => {
                let written = pack.partition(key.0, key.1).and_then(|partition| {
                    pack.write(&partition, first, u64::from(count) * 1024, std::io::repeat(byte))
                });
                let extent = self.find(key).filter(|own| own.start + first + count <= own.end);
                assert_eq!(written.is_ok(), extent.is_some());
                let blocks = extent.into_iter().flatten().skip(first as usize).take(count as usize);
                self.blocks.extend(blocks.map(|block| (block, byte)));
            }
            Operation::Remap(head) => {
                let possible = head != 0 && self.remapped.insert(head);
                assert_eq!(pack.remap(track(0, head)).is_ok(), possible);
                if possible {
                    pack.inject(Fault::BadTrack(track(0, head)));
                }
            }
            Operation::DestroyLabel(first) => {
                let mut image = pack.into_image();
                image
                    .write_at(if first { 0 } else { u64::from(DATA.end) * 1024 }, &[0xFF; 2048])
                    .unwrap();
                pack = Pack::open(image).unwrap();
                assert!(pack.repair().unwrap().is_some());
            }
        }
        reopen(pack)
    }

    fn compare(&self, pack: &mut Pack) {
        assert_eq!(messages(pack), [""; 0]);
        let found: Vec<_> = pack.partitions().collect();
        assert_eq!(found.len(), self.partitions.len());
        for (partition, (key, extent)) in found.iter().zip(&self.partitions) {
            assert_eq!((partition.name.as_str(), partition.variant), *key);
            assert_eq!(partition.first_block..partition.first_block + partition.blocks, *extent);
            let mut data = Vec::new();
            pack.read(partition, 0, partition.blocks.min(25), &mut data).unwrap();
            for (block, bytes) in extent.clone().zip(data.chunks(1024)) {
                assert!(bytes == [self.blocks.get(&block).copied().unwrap_or(0); 1024], "{block}");
            }
        }
        let end = pack
            .map()
            .iter()
            .try_fold(0, |next, x| (x.first_block == next).then_some(next + x.blocks));
        assert_eq!(end, Some(77_900), "the map has a gap");
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_pack_agrees_with_the_model(operations in prop::collection::vec(operation(), 1..50)) {
        let mut pack = Pack::format_in_memory(&new_pack("V").catalogue_entries(ENTRIES)).unwrap();
        let mut model = Model::default();
        for operation in &operations {
            pack = model.apply(pack, operation);
            model.compare(&mut pack);
        }
    }
}
