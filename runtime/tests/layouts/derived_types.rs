//! The layouts of `field_types.toml` again, described in Rust.

use metka::float::{self, Ibm32, Ibm64, VaxD, VaxF};
use metka::{CalendarDate, Decimal, Layout, Text};

use crate::derived::same;
use crate::field_types::{self as spec, BINARY, DEC36, DEFAULTS, FLOATS, PRINTED, TEXTS};

#[derive(Debug, Layout)]
enum Slope {
    #[layout(label = "going down")]
    Down = -1,
    Level,
    SteeplyUp = 2,
}

#[derive(Debug, Layout)]
#[repr(i8)]
enum Offset {
    Back = -2,
    Ahead = 1,
    Unknown(i16),
}

#[derive(Debug, Layout)]
#[layout(spec = "tests/layouts/field_types.toml")]
enum Town {
    Lodz,
    Kyiv,
    Unknown(Text<8>),
}

#[derive(Debug, Layout)]
#[layout(order = "little", field(const = b"\x7FELF"))]
struct Binary {
    count: u16,
    #[field(type = "i24", order = "big")]
    drift: i32,
    #[field(type = "i32", scale = 2)]
    price: Decimal,
    #[field(type = "u8", scale = -3)]
    people: Decimal,
    id: u128,
    #[field(type = "int", length = 12, order = "big")]
    balance: i128,
    levels: [i16; 2],
    #[field(binary)]
    is_set: bool,
    #[field(length = 1, binary)]
    slope: Slope,
    #[field(length = 2, binary)]
    offset: Offset,
}

#[derive(Debug, Layout)]
struct Floats {
    single: float::F32,
    #[field(order = "little")]
    double: f64,
    short: Ibm32,
    #[field(columns = "17-24", type = "ibm64")]
    long: Ibm64,
    f: VaxF,
    d: VaxD,
    #[field(length = 8)]
    g: float::VaxG,
    #[field(optional = "ones")]
    gains: [Option<float::F32>; 2],
}

#[derive(Debug, Layout)]
struct Printed {
    #[field(type = "octal", length = 8)]
    mode: Decimal,
    #[field(type = "hex", length = 4, lowercase)]
    size: Decimal,
    #[field(type = "hex", length = 2)]
    flags: u8,
    #[field(length = 5, justify = "left", signed)]
    left: Decimal,
    #[field(length = 9, point, scale = 2)]
    amount: Decimal,
    #[field(length = 9, point, code = "ebcdic-500")]
    mass: Decimal,
    #[field(type = "packed", length = 2, scale = -3)]
    thousands: Decimal,
    #[field(pattern = "yyyymmdd")]
    born: CalendarDate,
    #[field(pattern = "dd-mmm-yy")]
    paid: Option<CalendarDate>,
    #[field(pattern = "yyddd", optional = "zeros")]
    due: Option<CalendarDate>,
    #[field(length = 2)]
    slope: Slope,
    #[field(length = 3, code = "bcd")]
    tally: u16,
}

#[derive(Debug, Layout)]
struct Texts {
    #[field(code = "utf-16le", pad = "nul")]
    wide: Text<8>,
    #[field(code = "utf-16be", class = "any")]
    wider: Text<8>,
    #[field(code = "utf-8")]
    narrow: Text<6>,
    #[field(code = "utf-8", class = "any")]
    any: Text<4>,
    #[field(code = "cp1252")]
    western: Text<3>,
    #[field(code = "ebcdic-273")]
    german: Text<3>,
    #[field(length = 8, code = "utf-8")]
    town: Town,
    #[field(type = "radix50", length = 4, order = "little")]
    names: Text<6>,
}

#[derive(Debug, Layout)]
#[layout(length = 41, default)]
struct Defaults {
    #[field(default = 3)]
    version: u8,
    #[field(length = 4, scale = 2, default = 1.5)]
    rate: Decimal,
    #[field(columns = "8-11", code = "cp1251", default = "Том")]
    title: Text<4>,
    #[field(default = -118.625)]
    gain: Ibm32,
    #[field(pattern = "yyyy-mm-dd", default = "1984-02-01")]
    since: CalendarDate,
    #[field(length = 2, default = "Down")]
    slope: Slope,
    #[field(default = b"\xBE\xEF")]
    key: [u8; 2],
    #[field(default = true)]
    marks: [bool; 2],
    #[field(optional = "zeros", default = 9)]
    next: Option<u16>,
    #[field(optional = "ones")]
    last: Option<u16>,
    #[field(optional = "zeros")]
    hash: [Option<[u8; 2]>; 2],
    #[field(rest)]
    rest: [u8; 2],
    #[field(rest)]
    rest_2: [u8; 2],
}

#[derive(Debug, Layout)]
#[layout(
    field(name = "number", overlay = "body", type = "decimal", length = 4),
    field(name = "pair", overlay = "body", type = spec::Pair),
    field(name = "whole", overlay, columns = "1-5", type = "uint")
)]
struct Redefined {
    kind: Text<1>,
    #[field(class = "any")]
    body: Text<4>,
}

#[derive(Debug, Layout)]
#[layout(
    word = 32,
    numbering = "lsb0",
    order = "little",
    field(name = "opcode", bits = "6-0", const = 0x63)
)]
struct Branch {
    #[field(bits = "14-12")]
    test: u8,
    #[field(bits = "19-15")]
    first: u8,
    #[field(bits = "24-20")]
    second: u8,
    #[field(bits = ["31", "7", "30-25", "11-8"], shift = 1)]
    offset: i16,
}

#[derive(Debug, Layout)]
#[layout(word = 36, words = 5, numbering = "msb0", field(name = "all", word = 4, overlay))]
struct Dec36 {
    #[field(word = 0, type = "sixbit")]
    name: Text<6>,
    #[field(word = "1-2", type = "ascii7")]
    text: Text<10>,
    #[field(word = 3)]
    halves: [i32; 2],
    #[field(word = 4, bits = "0-2")]
    slope: Slope,
    #[field(word = 4, bits = "18-35", optional = "ones")]
    address: Option<u32>,
    #[field(rest)]
    rest: [u64; 5],
}

#[derive(Debug, Layout)]
#[layout(word = 32, numbering = "lsb0")]
struct Clock {
    #[field(bits = "31-20", type = "bcd")]
    day: u16,
    #[field(bits = "15-0", type = "bcd")]
    time: [u8; 2],
    #[field(rest)]
    rest: u32,
}

#[test]
fn a_derive_and_the_equal_spec_file_agree() {
    same::<Binary, spec::Binary>(BINARY);
    same::<Floats, spec::Floats>(FLOATS);
    same::<Printed, spec::Printed>(PRINTED);
    same::<Texts, spec::Texts>(TEXTS);
    same::<Defaults, spec::Defaults>(DEFAULTS);
    same::<Redefined, spec::Redefined>(b"N1234");
    same::<Branch, spec::Branch>(&0xFEB5_0CE3_u32.to_le_bytes());
    same::<Clock, spec::Clock>(&[0x36, 0x50, 0x23, 0x59]);
    same::<Dec36, spec::Dec36>(DEC36);
    assert_eq!(Defaults::default().to_bytes().unwrap(), *DEFAULTS);
    assert_eq!(RedefinedView::new(b"N1234").pair(), Ok(spec::Pair { high: 12, low: 34 }));
}
