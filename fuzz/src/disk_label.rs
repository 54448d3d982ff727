//! Changes arbitrary bytes in the labels of a sound pack.

use std::io;

use metka::elbrus::disk::{BLOCK_LENGTH, NewPack, NewPartition, Pack, Track};
use metka::elbrus::words::DiskModel;

/// The blocks of a label with the usual catalogue, and where its copy starts on an ЕС-100м.
const LABEL_BLOCKS: u64 = 9;
const COPY: u64 = 76_760 - LABEL_BLOCKS;

/// Each four bytes are an edit: which labels, an offset in them, and a value.
pub fn run(data: &[u8]) {
    let mut pack = Pack::format_in_memory(&NewPack::new(DiskModel::Ec100m, "ТОМ")).expect("a pack");
    pack.add(&NewPartition::new("РАЗДЕЛ", 40)).expect("room");
    pack.remap(Track { cylinder: 0, head: 2 }).expect("a spare track");
    let mut image = pack.into_image();
    let block = BLOCK_LENGTH as u64;
    for &[labels, high, low, value] in data.as_chunks().0 {
        let offset = u64::from(u16::from_be_bytes([high, low])) % (LABEL_BLOCKS * block);
        for start in [&[0, COPY][..], &[0], &[COPY]][usize::from(labels % 3)] {
            image.write_at(start * block + offset, &[value]).expect("memory can be written");
        }
    }

    // A pack that opens must be usable, and must open again afterwards with the same catalogue.
    let Ok(mut pack) = Pack::open(image) else { return };
    drop((pack.check(), pack.map(), pack.created()));
    for partition in pack.partitions().take(4).collect::<Vec<_>>() {
        drop(pack.read(&partition, 0, 1, &mut io::sink()));
    }
    drop(pack.add(&NewPartition::new("НОВЫЙ", 7)));
    drop(pack.remap(Track { cylinder: 1, head: 0 }));
    drop(pack.repair());
    let catalogue: Vec<_> = pack.partitions().collect();
    let reopened = Pack::open(pack.into_image()).expect("an update ruined the pack");
    assert_eq!(reopened.partitions().collect::<Vec<_>>(), catalogue);
}
