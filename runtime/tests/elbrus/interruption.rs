//! Every kind of update, cut before, inside and after each of its writes.

use metka::elbrus::disk::{Fault, Image, NewPartition, Pack, Partition, Replacement, Side};
use metka::elbrus::{Error, ErrorKind};

use crate::packs::*;

type Update = fn(&mut Pack) -> Result<(), Error>;

const ADD: Update = |pack| pack.add(&NewPartition::new("ЧЕТВЕРТЫЙ", 70_000)).map(drop);
const REMOVE: Update = |pack| pack.remove("ПЕРВЫЙ РАЗД", 1).map(drop);
const REMAP: Update = |pack| pack.remap(track(0, 1)).map(drop);
const REPAIR: Update = |pack| pack.repair().map(drop);
const KEEP_COPY: Update = |pack| pack.repair_from(Side::Copy).map(drop);

/// Labels of two blocks keep the sweep short. The catalogue crosses from one into the other.
const SMALL_COPY: u64 = 76_758 * 1024;
const SOUND: &[(u64, &str)] = &[];
const FIRST_BAD: &[(u64, &str)] = &[(1, "FF")];
const COPY_BAD: &[(u64, &str)] = &[(SMALL_COPY / 8 + 1, "FF")];
/// The copy has another `ЭВМ_РАЗМ`, or another name for a partition.
const STAMPED: &[(u64, &str)] = &[(SMALL_COPY / 8 + 1, "01000007")];
const DIFFERING: &[(u64, &str)] = &[(SMALL_COPY / 8 + 132, "5A")];

#[derive(Debug, PartialEq)]
struct State(Vec<Partition>, Vec<Replacement>);

fn state(pack: &Pack) -> State {
    State(pack.partitions().collect(), pack.replacements().to_vec())
}

/// A label is written once, and its key a second time.
const ONE_LABEL: u64 = 2048 + 8;
/// Over a label's body, this stride still stops at every place within a catalogue entry.
const STRIDE: u64 = 29;

/// Cuts an update of `total` bytes at every byte around a key, and every `stride` bytes elsewhere.
fn sweep(update: Update, damage: &[(u64, &str)], total: u64, stride: u64) {
    let mut pack = Pack::format_in_memory(&new_pack("V").catalogue_entries(8)).unwrap();
    for (name, blocks) in [("ПЕРВЫЙ РАЗД", 7), ("ВТОРОЙ", 2), ("ТРЕТИЙ", 300)]
    {
        pack.add(&NewPartition::new(name, blocks)).unwrap();
    }
    // Blocks 9 and 10, of which the second lies on the track that is remapped.
    let kept = pack.partition("ВТОРОЙ", 1).unwrap();
    let data = fill(&mut pack, &kept);
    let mut image = pack.into_image();
    patch(&mut image, 0, damage);
    let parts = [0, 9 * 1024, SMALL_COPY].map(|at| (at, bytes_at(&mut image, at, 2048)));
    let start = || {
        let mut image = Image::memory(IMAGE);
        for (at, bytes) in &parts {
            image.write_at(*at, bytes).unwrap();
        }
        Pack::open(image).unwrap()
    };
    let mut whole = start();
    update(&mut whole).unwrap();
    let (old, new) = (state(&start()), state(&whole));

    let near_key = |cut: u64| (total - cut + 16) % ONE_LABEL <= 32;
    for cut in (0..=total).filter(|&cut| near_key(cut) || cut % stride == 0) {
        let mut pack = start();
        pack.inject(Fault::PowerCut(cut));
        let ended = update(&mut pack).err().map(|error| error.kind());
        assert_eq!(ended, (cut < total).then_some(ErrorKind::Failed), "cut after {cut}");
        let believed = state(&pack);
        pack.mend();
        let mut pack = reopen(pack);
        assert!([&old, &new].contains(&&state(&pack)), "cut after {cut}: {:?}", state(&pack));
        assert_eq!(believed, state(&pack), "cut after {cut}");
        assert!(contents(&mut pack, &kept) == data, "cut after {cut}");
        if cut % STRIDE == 0 {
            pack.repair().unwrap();
            assert_eq!((state(&pack), messages(&pack)), (believed, vec![]), "cut after {cut}");
        }
    }
}

#[test]
fn add_and_remove() {
    for update in [ADD, REMOVE] {
        sweep(update, SOUND, 2 * ONE_LABEL, 1);
    }
}

#[test]
fn add_and_remove_while_the_labels_disagree() {
    for damage in [FIRST_BAD, COPY_BAD, STAMPED] {
        sweep(ADD, damage, 2 * ONE_LABEL, STRIDE);
        sweep(REMOVE, damage, 2 * ONE_LABEL, STRIDE);
    }
}

#[test]
fn remap() {
    sweep(REMAP, SOUND, 10 * 1024 + 2 * ONE_LABEL, STRIDE);
}

#[test]
fn repair() {
    for damage in [FIRST_BAD, COPY_BAD, DIFFERING] {
        sweep(REPAIR, damage, ONE_LABEL, STRIDE);
    }
    sweep(KEEP_COPY, DIFFERING, ONE_LABEL, STRIDE);
}

#[test]
fn a_garbled_write_stops_the_update() {
    let mut pack = sample();
    pack.inject(Fault::GarbledWrite);
    refused(pack.remove("A", 1), ErrorKind::Transient, "did not read back");
    assert_eq!(names(&reopen(pack)), ["A", "B"]);
}
