//! The made-up layouts again, described in Rust.

use metka::{Date, Decimal, ErrorKind, Layout, Text};

use crate::agreement::for_variations;
use crate::{made_up, sample};

#[derive(Debug, Layout)]
enum Colour {
    Red,
    #[layout(native = "ЗЕЛ")]
    Green,
    Blue = 5,
}

#[derive(Debug, Layout)]
enum Mode {
    Idle,
    #[layout(value = 3)]
    Busy,
    Unknown(u8),
}

#[derive(Debug, Layout)]
enum Grade {
    #[layout(value = "HI")]
    High,
    #[layout(value = 'L')]
    Low,
}

#[derive(Debug, Layout)]
#[layout(spec = "tests/layouts/made_up.toml")]
enum Region {
    South,
    North,
    Unknown(Text<2>),
}

/// A payroll card.
#[derive(Debug, Layout)]
#[layout(length = 40, field(name = "tag", columns = "1-3", const = "PAY"))]
struct Card {
    #[field(columns = "4-23", native(ru = "Фамилия", pl = "Nazwisko"))]
    surname: Text<20>,
    #[field(columns = "24-27")]
    hours: u32,
    #[field(columns = "28-33")]
    paid: Date,
    #[field(columns = "34-40", type = "reserved")]
    reserved: [u8; 7],
}

#[derive(Debug, Layout)]
#[layout(length = 44)]
struct Numbers {
    #[field(columns = "1-4", signed)]
    minus: Decimal,
    #[field(columns = "5-8", signed, pad = "space")]
    floating: Decimal,
    #[field(columns = "9-12", sign = "leading", scale = 2)]
    leading: Decimal,
    #[field(columns = "13-16", sign = "trailing")]
    trailing: Decimal,
    #[field(columns = "17-19", type = "zoned")]
    zoned: Decimal,
    #[field(columns = "20-22", type = "zoned", sign = "leading")]
    zoned_first: Decimal,
    #[field(columns = "23-25", type = "zoned", code = "ebcdic-037", scale = 1)]
    zoned_ebcdic: Decimal,
    #[field(columns = "26-28", type = "packed", scale = 2)]
    packed: Decimal,
    #[field(columns = "29-30", type = "packed")]
    packed_plain: u16,
    #[field(columns = "31-34")]
    plain: i16,
    #[field(columns = "35-37")]
    absent: Option<u16>,
    #[field(columns = "38-39", type = "uint")]
    big: u16,
    #[field(columns = "40-42", type = "int", order = "little")]
    little: i32,
    #[field(columns = "43-44", const = 7)]
    version: (),
}

#[derive(Debug, Layout)]
#[layout(spec = "tests/layouts/made_up.toml")]
struct Point {
    x: u8,
    y: u64,
}

#[derive(Debug, Layout)]
#[layout(length = 50, code = "dkoi")]
struct Survey {
    #[field(columns = "1-6", chars = "A-Z ")]
    name: Text<6>,
    #[field(columns = "7-9")]
    note: Option<Text<3>>,
    #[field(columns = "10-12", class = "any", pad = "nul", code = "koi8")]
    any: Text<3>,
    #[field(columns = 13, marks = "NY")]
    married: bool,
    #[field(columns = 14)]
    colour: Colour,
    #[field(columns = 15, binary)]
    mode: Mode,
    #[field(columns = "16-17")]
    grade: Option<Grade>,
    #[field(columns = "18-19")]
    region: Region,
    #[field(columns = "20-25")]
    months: [Option<u8>; 3],
    #[field(columns = "26-33")]
    corners: [Point; 2],
    #[field(columns = "34-35")]
    raw: [u8; 2],
    #[field(columns = "36-39")]
    pairs: [[u8; 2]; 2],
    #[field(columns = "40-45")]
    born: Option<Date>,
    #[field(columns = "46-47")]
    address: made_up::Address,
    #[field(columns = "48-49")]
    initials: [Text<1>; 2],
    #[field(columns = 50)]
    blank: (),
}

#[derive(Debug, Layout)]
#[layout(word = 64, numbering = "lsb1", order = "big")]
struct Status {
    #[field(bits = "64", native = "ЗАПРЕТ")]
    blocked: bool,
    #[field(bits = "58-50")]
    process: u16,
    #[field(bits = "49-41", field(name = "waits", bits = 49, type = "bool"))]
    #[field(field(name = "bias", bits = "44-42", type = "int"))]
    driver: u16,
    #[field(bits = "40-25")]
    controllers: [u8; 4],
    #[field(bits = "24-17")]
    address: made_up::Address,
    #[field(bits = "16-14")]
    mode: Mode,
    #[field(bits = "13-9")]
    delta: i8,
    #[field(bits = "8-7", type = "reserved")]
    reserved: u8,
    #[field(bits = "3-1")]
    flags: [bool; 3],
    #[field(rest)]
    spare: u64,
}

#[derive(Debug, Layout)]
#[layout(spec = "tests/layouts/made_up.toml")]
struct Little {
    nibbles: [u8; 3],
    region: Region,
    halves: [u16; 4],
    name: Text<4>,
    top: bool,
    whole: i32,
    rest: [u32; 6],
}

#[derive(Debug, Layout)]
#[layout(word = 8, numbering = "msb0", field(name = "kind", bits = "0-2", const = 1))]
struct Move {
    #[field(bits = "4-7")]
    steps: u8,
}

#[derive(Debug, Layout)]
#[layout(tag = "kind")]
enum Order {
    Move(Move),
    Halt(made_up::Halt),
    Unknown([u8; 1]),
}

#[derive(Debug, Layout)]
#[layout(spec = "tests/layouts/made_up.toml")]
enum Record {
    Head(made_up::Head),
    Line(made_up::Line),
}

pub(crate) fn same<Derived: Layout + std::fmt::Debug, Generated: Layout + std::fmt::Debug>(
    sound: &[u8],
) {
    assert_eq!(Derived::DESCRIPTION, Generated::DESCRIPTION);
    for_variations(sound, |bytes| {
        let derived = Derived::from_bytes(bytes);
        if let Ok(value) = &derived {
            assert_eq!(value.to_bytes().unwrap().as_ref(), bytes);
        }
        // Only a spec file has named classes, and only a struct has members that are `()`.
        let derived = format!("{derived:?}").replace("`A-Z `", "`upper`");
        let derived = derived.replace(", version: ()", "").replace(", blank: ()", "");
        assert_eq!(derived, format!("{:?}", Generated::from_bytes(bytes)));
    });
}

#[test]
fn a_derive_and_the_equal_spec_file_agree() {
    same::<Card, made_up::Card>(sample::CARD);
    same::<Numbers, made_up::Numbers>(sample::NUMBERS);
    same::<Survey, made_up::Survey>(sample::SURVEY);
    same::<Status, made_up::Status>(sample::STATUS);
    same::<Little, made_up::Little>(sample::LITTLE);
    same::<Order, made_up::Order>(&[0x23]);
    same::<Record, made_up::Record>(sample::LINE);
    assert_eq!(Card::DESCRIPTION.doc(), made_up::Card::DESCRIPTION.doc());
    assert_eq!(Card::SURNAME.native(), Some("Фамилия"));
    assert_eq!(CardView::new(sample::CARD).hours(), Ok(160_u32));
}

#[test]
fn a_struct_may_leave_the_unnamed_bits_of_a_spec_to_be_zero() {
    #[derive(Debug, PartialEq, Layout)]
    #[layout(spec = "tests/layouts/made_up.toml", name = "Halt")]
    struct Stop {
        #[field(name = "final")]
        last: bool,
    }
    assert_eq!(Stop::from_bytes(&[0xA1]), Ok(Stop { last: true }));
    assert_eq!(Stop::from_bytes(&[0xA3]).unwrap_err().kind(), ErrorKind::Bits);
}

#[test]
fn the_four_numberings_count_from_their_own_ends() {
    macro_rules! first_bits {
        ($numbering:literal, $bits:literal, $order:literal) => {{
            #[derive(Layout)]
            #[layout(word = 16, numbering = $numbering, order = $order)]
            struct Word {
                #[field(bits = $bits)]
                value: u8,
            }
            Word { value: 0b110 }.to_bytes().unwrap()
        }};
    }
    assert_eq!(first_bits!("lsb0", "3-1", "big"), [0, 0b1100]);
    assert_eq!(first_bits!("lsb1", "3-1", "big"), [0, 0b0110]);
    assert_eq!(first_bits!("msb0", "1-3", "big"), [0b0110_0000, 0]);
    assert_eq!(first_bits!("msb1", "1-3", "big"), [0b1100_0000, 0]);
    assert_eq!(first_bits!("msb1", "1-3", "little"), [0, 0b1100_0000]);
}

#[test]
fn a_variant_after_the_unknown_one_keeps_its_discriminant() {
    #[derive(Layout)]
    #[repr(u8)]
    enum Code {
        First = 1,
        Unknown(u8),
        Third,
    }

    #[derive(Layout)]
    #[layout(word = 8, numbering = "lsb0")]
    struct Byte {
        #[field(bits = "7-0")]
        len: Code,
    }

    assert_eq!(Byte { len: Code::Third }.to_bytes().unwrap(), [3]);
}
