//! The example's two descriptions, and the example as a crate of its own.

mod downstream;

use fixed::Layout;
use metka_example::{derived, from_spec};

#[test]
fn a_null_packet_has_the_last_stream() {
    let header = from_spec::Header::from_bytes(&[0x47, 0x1F, 0xFF, 0x10]).unwrap();
    assert_eq!((header.stream, header.contents), (0x1FFF, from_spec::Contents::Payload));
}

#[test]
fn both_descriptions_give_the_same_values_and_errors() {
    for (index, byte) in (0..4).flat_map(|index| (0..=u8::MAX).map(move |byte| (index, byte))) {
        let mut bytes = [0x47, 0x40, 0x11, 0x37];
        bytes[index] = byte;
        assert_eq!(
            format!("{:?}", derived::Header::from_bytes(&bytes)),
            format!("{:?}", from_spec::Header::from_bytes(&bytes))
        );
    }
}
