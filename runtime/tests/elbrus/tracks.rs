//! Bad tracks and spares.

use metka::elbrus::ErrorKind::*;
use metka::elbrus::disk::Fault;

use crate::packs::*;

const FIRST_SPARE: u64 = 76_760 * 1024;

#[test]
fn transfers_follow_the_table() {
    let mut pack = sample();
    let a = pack.partition("A", 1).unwrap();
    let mut data = fill(&mut pack, &a);
    let remapped = pack.remap(track(0, 2)).unwrap();
    assert_eq!((remapped.replacement.spare, remapped.lost_blocks), (track(404, 0), vec![]));

    let mut pack = reopen(pack);
    pack.inject(Fault::BadTrack(track(0, 2)));
    // Block 12 of A is block 21 of the pack: the second on that track.
    pack.write(&a, 12, 1024, std::io::repeat(0xEE)).unwrap();
    data[12 * 1024..13 * 1024].fill(0xEE);
    assert_eq!(contents(&mut pack, &a), data);
    assert_eq!(bytes_at(&mut pack.into_image(), FIRST_SPARE, 10_240), data[11 * 1024..21 * 1024]);
}

#[test]
fn what_cannot_be_read_is_reported_lost() {
    let mut pack = sample();
    let a = pack.partition("A", 1).unwrap();
    let mut data = fill(&mut pack, &a);
    pack.inject(Fault::BadTrack(track(0, 1)));
    refused(pack.read(&a, 0, 2, Vec::new()), Failed, "cylinder 0, head 1 is bad");
    assert_eq!(pack.remap(track(0, 1)).unwrap().lost_blocks, (10..20).collect::<Vec<_>>());
    data[1024..11 * 1024].fill(0);
    assert_eq!(contents(&mut pack, &a), data);
}

#[test]
fn a_bad_spare_is_passed_over_and_a_worn_one_is_replaced() {
    let mut pack = sample();
    let a = pack.partition("A", 1).unwrap();
    let data = fill(&mut pack, &a);
    pack.inject(Fault::BadTrack(track(404, 0)));
    assert_eq!(pack.remap(track(0, 1)).unwrap().replacement.spare, track(404, 1));
    assert_eq!(pack.remap(track(404, 1)).unwrap().replacement.spare, track(404, 2));
    pack.inject(Fault::BadTrack(track(404, 1)));
    let mut pack = reopen(pack);
    assert_eq!(contents(&mut pack, &a), data);
    assert_eq!(messages(&pack), [""; 0]);
    refused(pack.remap(track(0, 1)), Exists, "already replaced by cylinder 404, head 2");
}

#[test]
fn some_tracks_cannot_be_replaced() {
    let mut pack = sample();
    refused(pack.remap(track(0, 0)), Invalid, "holds a label");
    refused(pack.remap(track(403, 18)), Invalid, "holds a label");
    refused(pack.remap(track(404, 0)), Invalid, "not in use");
    refused(pack.remap(track(410, 0)), Outside, "cylinders 0 to 409");
    refused(pack.remap(track(1, 19)), Outside, "heads 0 to 18");
    for cylinder in 1..=114 {
        pack.remap(track(cylinder, 0)).unwrap();
    }
    assert_eq!(pack.replacements()[113].spare, track(409, 18));
    refused(pack.remap(track(200, 0)), Full, "used all of its 114 spare tracks");
}
