use metka::{ErrorKind, Layout};

use crate::made_up::{
    Address, Colour, Halt, Little, Mode, Move, Order, Region, Status, StatusView, StatusViewMut,
};
use crate::{message, sample};

fn status() -> Status {
    Status {
        blocked: true,
        process: 0x101,
        driver: 0x10C,
        controllers: [1, 2, 3, 4],
        address: Address { colour: Colour::Blue, unit: 7, rest: 0 },
        mode: Mode::Busy,
        delta: -1,
        reserved: 2,
        flags: [true, false, false],
        spare: 0x0400_0000_0000_0010,
    }
}

#[test]
fn a_word_is_cut_as_the_document_counts() {
    assert_eq!(Status::from_bytes(sample::STATUS), Ok(status()));
    assert_eq!(status().to_bytes().unwrap(), *sample::STATUS);
    assert_eq!((Status::PROCESS.position(), Status::PROCESS.bytes()), ("bits 58-50", 0..2));
    assert_eq!(Status::CONTROLLERS.bytes(), 3..5);
}

#[test]
fn little_endian_words_keep_arrays_left_to_right_and_text_in_order() {
    let little = Little {
        nibbles: [1, 2, 3],
        region: Region::North,
        halves: [1, 2, 3, 4],
        name: "ДИС".parse().unwrap(),
        top: true,
        whole: -2,
        rest: [0, 0, 0, 0, 0x0500, 0],
    };
    assert_eq!(Little::from_bytes(sample::LITTLE), Ok(little));
    assert_eq!(little.to_bytes().unwrap(), *sample::LITTLE);
    assert_eq!((Little::NIBBLES.bytes(), Little::HALVES.bytes()), (1..3, 3..9));
}

#[test]
fn sub_fields_are_reached_through_their_parent() {
    let mut status = status();
    assert_eq!((status.waits(), status.bias()), (true, -2));
    status.set_waits(false);
    status.set_bias(3).unwrap();
    assert_eq!(status.driver, 0b0110);
    assert_eq!(
        message(status.set_bias(4)),
        "Status.bias (bits 44-42) cannot hold 4: expected a number from -4 to 3"
    );
    assert_eq!(StatusView::new(sample::STATUS).bias(), -2);
}

#[test]
fn nothing_spills_into_another_field() {
    let spilling = [
        (Status { process: 512, ..status() }, Status::PROCESS),
        (Status { mode: Mode::Unknown(8), ..status() }, Status::MODE),
        (Status { delta: -17, ..status() }, Status::DELTA),
        (Status { controllers: [0, 16, 0, 0], ..status() }, Status::CONTROLLERS),
        (
            Status { address: Address { rest: 0x100, ..Address::default() }, ..status() },
            Status::ADDRESS,
        ),
        (Status { spare: 1, ..status() }, Status::SPARE),
    ];
    for (value, field) in spilling {
        assert_eq!(value.to_bytes().unwrap_err().field(), Some(&field));
    }
    let mut bytes = [0xFF; 8];
    StatusViewMut::new(&mut bytes).set_process(0).unwrap();
    assert_eq!(u64::from_be_bytes(bytes), !(0x1FF << 49));
}

#[test]
fn a_family_chooses_by_its_tag_and_keeps_an_unknown_one() {
    assert_eq!(Order::from_bytes(&[0x23]), Ok(Order::Move(Move { steps: 3 })));
    assert_eq!(Order::from_bytes(&[0xA3]), Ok(Order::Halt(Halt { r#final: true, rest: 2 })));
    assert_eq!(Order::from_bytes(&[0xE3]), Ok(Order::Unknown([0xE3])));
    let error = Order::from_bytes(&[0x33]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Bits);
    assert_eq!(
        error.to_string(),
        "Move.rest (unnamed bits) holds 0x10: expected zeros in the bits that no field names"
    );
}
