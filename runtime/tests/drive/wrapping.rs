//! Images compressed with gzip.

use std::io::Write;

use metka::tape::drive::Fault;
use metka::tape::image::Container;

use crate::images::{Item, card, framed, lost, mount, read_all, sample};

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

#[test]
fn every_container_opens_through_one_member_or_several() {
    for &container in Container::ALL {
        let image = framed(container, &sample());
        let members = [gzip(&image[..100]), gzip(&image[100..]), vec![0; 20]].concat();
        for packed in [gzip(&image), members] {
            let mut drive = mount(&packed);
            assert_eq!(read_all(&mut drive), sample());
            assert_eq!(drive.wrapping_fault().unwrap(), None);
        }
    }
}

#[test]
fn seeking_far_back_again_and_again_finds_the_same_blocks() {
    let tape: Vec<_> = (0..200).map(|n| card(&n.to_string(), 20_000)).collect();
    let mut drive = mount(&gzip(&framed(Container::Simh, &tape)));
    assert_eq!(drive.wrapping_fault().unwrap(), None);
    assert!(read_all(&mut drive) == tape);
    for skipped in [0, 7, 90, 3, 50, 1, 20] {
        drive.rewind().unwrap();
        drive.space_blocks(skipped).unwrap();
        assert!(read_all(&mut drive) == tape[usize::try_from(skipped).unwrap()..]);
    }
}

#[test]
fn a_wrong_checksum_or_a_cut_is_reported_after_all_that_unpacks() {
    let mut packed = gzip(&framed(Container::Aws, &sample()));
    let checksum = packed.len() - 6;
    packed[checksum] ^= 1;
    assert_eq!(mount(&packed).wrapping_fault().unwrap(), Some(Fault::Decompression));
    assert_eq!(
        read_all(&mut mount(&packed)),
        [sample(), vec![lost(Fault::Decompression)]].concat()
    );

    let read = read_all(&mut mount(&packed[..packed.len() * 2 / 3]));
    assert_eq!(read[..3], [card("VOL1", 80), card("HDR1A", 80), Item::Mark]);
    assert_eq!(read.last(), Some(&lost(Fault::Cut)));
}
