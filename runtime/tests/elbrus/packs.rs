//! Packs to test on, and ways to look at and spoil their bytes.

use std::fmt::Debug;

use metka::elbrus::disk::{Image, NewPack, NewPartition, Pack, Partition, Track};
use metka::elbrus::words::DiskModel;
use metka::elbrus::{Error, ErrorKind};
use proptest::test_runner::{Config, RngSeed};

/// On an ЕС-100м: the offset of the label's copy, and the bytes of a label and of the image.
pub(crate) const COPY: u64 = 76_751 * 1024;
pub(crate) const LABEL: usize = 9 * 1024;
pub(crate) const IMAGE: u64 = 410 * 19 * 10 * 1024;

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1989), failure_persistence: None, ..Config::default() }
}

pub(crate) fn hex(text: &str) -> Vec<u8> {
    let digits: Vec<_> = text.chars().filter_map(|digit| digit.to_digit(16)).collect();
    digits.chunks(2).map(|pair| u8::try_from(pair[0] * 16 + pair[1]).unwrap()).collect()
}

pub(crate) fn new_pack(name: &str) -> NewPack {
    NewPack::new(DiskModel::Ec100m, name)
}

pub(crate) fn pack_with(name: &str, partitions: &[(&str, u8, u32)]) -> Pack {
    let mut pack = Pack::format_in_memory(&new_pack(name)).unwrap();
    for &(name, variant, blocks) in partitions {
        pack.add(&NewPartition::new(name, blocks).variant(variant)).unwrap();
    }
    pack
}

/// A is blocks 9 to 38, and B is 39 to 58.
pub(crate) fn sample() -> Pack {
    pack_with("ТОМ1", &[("A", 1, 30), ("B", 1, 20)])
}

pub(crate) fn track(cylinder: u16, head: u16) -> Track {
    Track { cylinder, head }
}

pub(crate) fn bytes_at(image: &mut Image, offset: u64, length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    image.read_at(offset, &mut bytes).unwrap();
    bytes
}

/// Writes hex at words of a label.
pub(crate) fn patch(image: &mut Image, label: u64, words: &[(u64, &str)]) {
    for (word, digits) in words {
        image.write_at(label + word * 8, &hex(digits)).unwrap();
    }
}

pub(crate) fn reopen(pack: Pack) -> Pack {
    Pack::open(pack.into_image()).unwrap()
}

pub(crate) fn names(pack: &Pack) -> Vec<String> {
    pack.partitions().map(|partition| partition.name).collect()
}

pub(crate) fn messages(pack: &Pack) -> Vec<String> {
    pack.check().into_iter().map(|problem| problem.message).collect()
}

/// Fills a partition with bytes that differ from block to block.
pub(crate) fn fill(pack: &mut Pack, partition: &Partition) -> Vec<u8> {
    let data: Vec<_> = (1..=251).cycle().take(partition.blocks as usize * 1024).collect();
    pack.write_whole(partition, data.len() as u64, &data[..]).unwrap();
    data
}

pub(crate) fn contents(pack: &mut Pack, partition: &Partition) -> Vec<u8> {
    let mut data = Vec::new();
    pack.read(partition, 0, partition.blocks, &mut data).unwrap();
    data
}

#[track_caller]
pub(crate) fn refused<T: Debug>(result: Result<T, impl Into<Error>>, kind: ErrorKind, words: &str) {
    let error = result.map_err(Into::into).unwrap_err();
    assert!(error.kind() == kind && error.to_string().contains(words), "{error:?}");
}
