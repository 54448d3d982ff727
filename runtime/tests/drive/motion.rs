//! The reel: its marker and its end, the ring, erasing and injected faults.

use metka::tape::drive::{Capacity, Density, Drive, Error, Fault, ObjectKind, Stop};
use metka::tape::image::Container;

use crate::images::{Item, block, framed, lost, mount, read_all, record, sample};

fn rewound(drive: &mut Drive) -> Vec<Item> {
    drive.rewind().unwrap();
    read_all(drive)
}

#[test]
fn a_reel_holds_what_its_length_density_and_gaps_allow() {
    // At 32 rows/mm a block of 2048 and its gap take 64 + 15 mm: 10 m end in the 127th block, and
    // 17.5 m hold 221.
    let mut drive = Drive::blank(Container::Het);
    drive.set_capacity(Capacity::reel(10, Density::Rows32, 15)).unwrap();
    for count in 1..=221 {
        drive.write_block(&[0; 2048]).unwrap();
        assert_eq!(drive.past_end_of_tape(), count >= 127);
    }
    assert!(matches!(drive.write_block(&[0; 2048]), Err(Error::TapeEnded { .. })));
    drive.write_mark().unwrap();

    drive.space_files(-1).unwrap();
    drive.space_blocks(-94).unwrap();
    assert!(drive.past_end_of_tape());
    drive.space_blocks(-1).unwrap();
    assert!(!drive.past_end_of_tape());
}

#[test]
fn nothing_is_written_without_the_ring() {
    let mut drive = mount(&framed(Container::Simh, &sample()));
    assert!(matches!(drive.write_mark(), Err(Error::NoWriteRing { .. })));
    assert!(drive.set_write_ring(true).is_err() && !drive.has_write_ring());

    let mut drive = drive.image().unwrap().mount_with_ring().unwrap();
    drive.set_write_ring(false).unwrap();
    assert!(drive.write_block(b"X").is_err() && drive.erase(0).is_err());
    assert_eq!(rewound(&mut drive), sample());
}

#[test]
fn a_container_refuses_what_it_cannot_hold() {
    let mut drive = Drive::blank(Container::Tpc);
    let error = drive.write_block(&vec![1; 65_536]).unwrap_err().to_string();
    assert_eq!(error, "memory: tpc cannot hold a block of 65536 bytes, only of 1 to 65535");
    assert!(matches!(drive.write_block(b""), Err(Error::BlockLength { .. })));
    assert!(matches!(drive.write_flagged_block(b"X"), Err(Error::NoFlags { .. })));
    assert!(drive.at_load_point());
}

#[test]
fn erased_stretches_join_and_are_passed_over() {
    let mut drive = Drive::blank(Container::Simh);
    drive.write_block(b"AB").unwrap();
    drive.erase(5).unwrap();
    drive.erase(4).unwrap();
    drive.write_flagged_block(b"CD").unwrap();
    let gap = [0xFE, 0xFF, 0xFF, 0xFF].repeat(3);
    assert_eq!(
        drive.image().unwrap().bytes().unwrap(),
        [record(0, b"AB"), gap, record(8, b"CD")].concat()
    );
    assert_eq!(drive.position().objects(), 3);
    let spaced = drive.space_blocks(-5).unwrap();
    assert_eq!((spaced.passed, spaced.stop), (2, Some(Stop::LoadPoint)));
}

#[test]
fn injected_faults_strike_once_and_where_they_are_told() {
    let mut drive = Drive::blank(Container::Aws);
    drive.fail_write(1);
    drive.write_block(b"A").unwrap();
    assert!(matches!(drive.write_block(b"B"), Err(Error::WriteFailed { .. })));
    drive.write_block(b"C").unwrap();
    drive.fail_read(1);
    assert_eq!(rewound(&mut drive), [block("A"), lost(Fault::Flagged)]);

    assert_eq!(drive.read_backward().unwrap().kind, ObjectKind::Lost(Fault::Flagged));
    drive.write_block(b"D").unwrap();
    assert_eq!(rewound(&mut drive), [block("A"), block("D")]);
}

#[test]
fn a_long_tape_without_backward_links_reads_backward() {
    let mut drive = Drive::blank(Container::Tpc);
    for number in 0..5000_u32 {
        drive.write_block(&number.to_le_bytes()).unwrap();
    }
    for number in (0..5000_u32).rev() {
        drive.read_backward().unwrap();
        assert_eq!(drive.block(), number.to_le_bytes());
    }
    assert!(drive.at_load_point());
}
