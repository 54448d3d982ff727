//! Writing on volumes that hold something.

use metka::Standard;
use metka::tape::drive::Capacity;
use metka::tape::image::Image;
use metka::tape::write::{Destination, Error, NewFile, NewSet, Protection, Writer, Written};

use crate::tape::{Records, day, fill, fixed, read_back, records, runs, set, text, write};

fn one(file: NewFile) -> [(NewFile, Records); 1] {
    [(file, records(&["ONE"]))]
}

fn volume(set: &NewSet, file: NewFile) -> Image {
    write(set, &one(file)).unwrap().images.remove(0)
}

fn rewrite(old: &Image, set: &NewSet) -> Result<Written, Error> {
    let old = old.clone();
    let drives = Destination::drives(move |_| old.mount_with_ring().ok());
    fill(Writer::create(set, drives)?, &one(fixed("NEW", 3)))
}

fn append(images: &[Image], set: &NewSet) -> Result<Written, Error> {
    fill(Writer::append(set, images.iter().cloned())?, &one(fixed("NEW", 3)))
}

#[track_caller]
fn obstacle(outcome: Result<Written, Error>) -> Protection {
    match outcome {
        Err(Error::Protected { protection, .. }) => protection,
        other => panic!("{other:?}"),
    }
}

#[test]
fn vol1_is_kept_unless_the_caller_relabels() {
    let old = volume(&set().volume_id("OLD001").owner("OWNER").volume_label("KEPT"), fixed("A", 3));
    let opening =
        |written: Result<Written, Error>| runs(&written.unwrap().images[0]).swap_remove(0);
    let over = set().overwrite(true);
    assert_eq!(obstacle(rewrite(&old, &set())), Protection::Occupied);
    assert_eq!(opening(rewrite(&old, &over))[..2], runs(&old)[0][..2]);

    for other in [
        over.clone().volume_id("NEW001"),
        over.clone().owner("I"),
        over.clone().standard(Standard::Ibm),
    ] {
        assert_eq!(obstacle(rewrite(&old, &other)), Protection::VolumeLabel);
    }
    let relabelled = opening(rewrite(&old, &over.volume_id("NEW001").relabel(true)));
    assert_eq!(text(&relabelled[0]), format!("{:79}3", "VOL1NEW001"));
}

#[test]
fn an_initialised_volume_gives_its_name_and_standard() {
    for standard in [Standard::Bn, Standard::Ibm] {
        let blank = write(&set().standard(standard).volume_id("OLD001"), &[]).unwrap().images;
        let direct = volume(&set().standard(standard).volume_id("OLD001"), fixed("NEW", 3));
        assert_eq!(rewrite(&blank[0], &set()).unwrap().images[0].bytes(), direct.bytes());
        assert_eq!(append(&blank, &set()).unwrap().images[0].bytes(), direct.bytes());
    }
}

#[test]
fn a_file_may_be_overwritten_from_the_day_on_which_it_expires() {
    let until = |date| volume(&set(), fixed("A", 3).expires(day(date)));
    let on = |date| set().overwrite(true).relabel(true).today(day(date));
    assert_eq!(obstacle(rewrite(&until("2001-03-01"), &on("2001-02-28"))), Protection::Unexpired);
    assert_eq!(obstacle(rewrite(&until("2001-03-01"), &on("1999-06-01"))), Protection::Unexpired);
    assert!(rewrite(&until("2001-03-01"), &on("2001-03-01")).is_ok());
    assert_eq!(obstacle(rewrite(&until("never"), &on("2050-01-01"))), Protection::Unexpired);
    assert!(append(&[until("never")], &set()).is_ok());
}

#[test]
fn restricted_access_needs_consent() {
    let over = set().overwrite(true);
    for old in [
        volume(&set().accessibility('X'), fixed("A", 3)),
        volume(&set(), fixed("A", 3).accessibility('X')),
    ] {
        assert_eq!(obstacle(rewrite(&old, &over.clone().relabel(true))), Protection::Accessibility);
        assert_eq!(obstacle(append(std::slice::from_ref(&old), &over)), Protection::Accessibility);
        assert!(rewrite(&old, &over.clone().consent(true)).is_ok());
        assert!(append(&[old], &set().consent(true)).is_ok());
    }
}

#[test]
fn a_later_volume_is_protected_too() {
    let kept = volume(&set(), fixed("A", 3).expires(day("never")));
    let blank = write(&set(), &[]).unwrap().images.remove(0);
    let drives =
        Destination::drives(move |number| [&blank, &kept][number - 1].mount_with_ring().ok());
    let writer =
        Writer::create(&set().overwrite(true).capacity(Capacity::bytes(270)), drives).unwrap();
    assert_eq!(obstacle(fill(writer, &one(fixed("NEW", 3)))), Protection::Unexpired);
}

#[test]
fn appending_gives_the_set_that_one_run_gives() {
    let cards = |name| (fixed(name, 20).block_length(40), vec![vec![b'X'; 20]; 5]);
    let files = [cards("A"), cards("B"), cards("C")];
    let bytes =
        |images: &[Image]| images.iter().map(|it| it.bytes().unwrap().to_vec()).collect::<Vec<_>>();
    let kinds = [
        set(),
        set().standard(Standard::Bn).sequence_indicator(true),
        set().standard(Standard::Ibm),
    ];
    for (kind, capacity) in
        kinds.iter().flat_map(|kind| (300..1900).step_by(41).map(move |at| (kind, at)))
    {
        let capacity = Capacity::bytes(capacity);
        let whole = kind.clone().owner("OWNER").capacity(capacity);
        let mut images = write(&whole, &files[..1]).unwrap().images;
        let last = images.pop().unwrap();
        let writer = Writer::append(&set().capacity(capacity), [last]).unwrap();
        images.extend(fill(writer, &files[1..]).unwrap().images);
        assert_eq!(bytes(&images), bytes(&write(&whole, &files).unwrap().images), "{whole:?}");
        assert_eq!(read_back(&images).len(), 3);
    }
}

#[test]
fn nothing_is_added_where_the_set_does_not_soundly_end() {
    let split = write(&set().capacity(Capacity::bytes(270)), &one(fixed("A", 3))).unwrap().images;
    assert_eq!(obstacle(append(&split[..1], &set())), Protection::NoEnd);
    let sound = volume(&set(), fixed("A", 3)).bytes().unwrap().to_vec();
    let cut = Image::memory("cut", &sound[..sound.len() - 100]);
    assert_eq!(obstacle(append(&[cut], &set().overwrite(true))), Protection::NoEnd);
    let unlabelled = Image::memory("bare", *b"\x02\0\0\0AB\x02\0\0\0\0\0\0\0\0\0\0\0");
    assert_eq!(obstacle(append(&[unlabelled], &set())), Protection::NoEnd);

    let tail = [Image::memory("tail", [&sound[..], b"\x02\0\0\0AB\x02\0\0\0"].concat())];
    assert_eq!(obstacle(append(&tail, &set())), Protection::Occupied);
    assert_eq!(read_back(&append(&tail, &set().overwrite(true)).unwrap().images).len(), 2);
}
