//! The scalar codecs, each with its parameters and the type of its values.
//!
//! `metka-spec` chooses one for each field in `scalar.rs`. `metka` reads and writes each in
//! `layout/codec/`.

use crate::{Signature, Storage, ValueType};

codecs! {
    /// One bit.
    pub struct Flag {}

    /// One of two bytes, for false and true.
    pub struct Mark {
        /// The bytes.
        pub bytes: [u8; 2],
        /// The characters that they are in the field's code, unless the field is binary.
        pub characters: Option<[char; 2]>,
    }

    /// A binary number that an `i128` holds.
    pub struct Binary {
        /// Whether it is in two's complement.
        pub signed: bool,
        /// Its lowest bits that are always zero, and are not stored.
        pub shift: u8,
    }

    /// An unsigned binary number of 9 to 16 bytes.
    pub struct WideUnsigned {}

    /// A binary number with implied decimal places.
    pub struct ScaledBinary {
        /// The stored number.
        pub binary: Binary,
        /// The places. If negative, the zeros that follow the stored number.
        pub scale: i8,
    }

    /// An unsigned number with a decimal digit in every four bits.
    pub struct Bcd {}

    /// A floating-point number.
    pub struct Float {
        /// How its bits are arranged.
        pub format: FloatFormat,
    }

    /// A number in decimal digits, in any of its spellings.
    pub struct Digits {
        /// How digits are stored.
        pub notation: Notation,
        /// Where the sign goes.
        pub sign: Sign,
        /// What fills the columns that a new number does not need.
        pub fill: Fill,
        /// Implied decimal places. If negative, the zeros that follow the stored number.
        pub scale: i8,
    }

    /// A whole number in decimal digits, only in the spelling that is written.
    pub struct PlainDigits {
        /// That spelling.
        pub digits: Digits,
    }

    /// A decimal number that may have a written point and an exponent.
    pub struct Point {
        /// Whether there is a sign, and whether a plus is written.
        pub sign: Sign,
        /// What fills the columns that a new number does not need.
        pub fill: Fill,
        /// The decimal places of a new number, if it needs no more.
        pub places: u8,
    }

    /// A number in octal or hexadecimal digits, in any of its spellings.
    pub struct Radix {
        /// The bits of a digit: 3 or 4.
        pub digit_bits: u8,
        /// What fills the columns that a new number does not need.
        pub fill: Fill,
        /// The character after a new number, if there is room for it.
        pub end: Option<char>,
        /// Whether a new number has small letters.
        pub lowercase: bool,
    }

    /// The same, only in the spelling that is written.
    pub struct PlainRadix {
        /// That spelling.
        pub radix: Radix,
    }

    /// Text in the field's code.
    pub struct Text {
        /// The bytes that it admits, a bit to each. In UTF-8 and UTF-16 they are code points.
        pub class: [u64; 4],
        /// What else it admits in UTF-8 and UTF-16.
        pub beyond: Beyond,
    }

    /// Text whose characters are packed into words.
    pub struct WordText {
        /// The characters, and how they are packed.
        pub alphabet: Alphabet,
    }

    /// A date written `cyyddd`.
    pub struct LabelDate {}

    /// A date written to a pattern.
    pub struct PatternDate {
        /// For each column `y`, `m`, `d`, or the ASCII character that it holds. Zeros follow.
        pub pattern: [u8; PatternDate::MAX_COLUMNS],
    }

    /// Bytes that are not interpreted.
    pub struct Bytes {}

    /// Spaces.
    pub struct Blank {}
}

impl Codec {
    /// The type of the codec's values in this storage, and whether it can fail.
    pub const fn signature(&self, storage: &Storage) -> Signature {
        use ValueType as Type;
        const SURE: bool = false;
        const FAILS: bool = true;

        let (width, length) = (storage.width, storage.width / 8);
        let (value, read_may_fail, write_may_fail) = match *self {
            Self::Flag(_) => (Type::Flag, SURE, SURE),
            Self::Mark(_) => (Type::Flag, FAILS, SURE),
            Self::Binary(Binary { signed, shift }) => {
                (Type::Integer { signed, bits: width + shift as usize }, SURE, FAILS)
            }
            Self::WideUnsigned(_) => (Type::Integer { signed: false, bits: width }, SURE, FAILS),
            Self::ScaledBinary(_) => (Type::Decimal, SURE, FAILS),
            Self::Bcd(_) => {
                (Type::Integer { signed: false, bits: Digits::BARE.bits(width / 4) }, FAILS, FAILS)
            }
            Self::Float(Float { format }) => (Type::Float(format), SURE, SURE),
            Self::Digits(_) | Self::Point(_) | Self::Radix(_) => (Type::Decimal, FAILS, FAILS),
            Self::PlainDigits(PlainDigits { digits }) => {
                let signed = digits.is_signed();
                (Type::Integer { signed, bits: digits.bits(length) }, FAILS, FAILS)
            }
            Self::PlainRadix(PlainRadix { radix }) => {
                let bits = length * radix.digit_bits as usize;
                (Type::Integer { signed: false, bits }, FAILS, FAILS)
            }
            Self::Text(_) => (Type::Text(length), FAILS, FAILS),
            Self::WordText(WordText { alphabet }) => {
                (Type::Text(storage.words * alphabet.characters_in(width)), FAILS, FAILS)
            }
            Self::LabelDate(_) => (Type::Date, FAILS, SURE),
            Self::PatternDate(_) => (Type::CalendarDate, FAILS, FAILS),
            Self::Bytes(_) => (Type::Bytes(length), SURE, SURE),
            Self::Blank(_) => (Type::Nothing, FAILS, SURE),
        };
        let borrows = matches!(self, Self::Text(_) | Self::Bytes(_));
        Signature { value, read_may_fail, write_may_fail, borrows }
    }
}

data! {
    /// How decimal digits are stored.
    pub enum Notation {
        /// A character to a digit.
        Decimal,
        /// A character to a digit, with the sign punched over one of them.
        Zoned,
        /// Two digits to a byte, then half a byte of sign.
        Packed,
    }

    /// Where a number's sign is written.
    pub enum Sign {
        /// There is none.
        Unsigned,
        /// A minus comes first, and a plus is left out.
        Minus,
        /// A plus or a minus comes first.
        Leading,
        /// A plus or a minus comes last.
        Trailing,
    }

    /// What fills the columns that a number does not need.
    pub enum Fill {
        /// Zeros before it.
        Zeros,
        /// Spaces before it.
        Spaces,
        /// Spaces after it.
        SpacesAfter,
    }

    /// What text in UTF-8 or UTF-16 may hold beyond U+00FF.
    pub enum Beyond {
        /// Nothing.
        Nothing,
        /// Any character.
        Characters,
        /// Any character, and bytes that are none.
        Anything,
    }

    /// How the bits of a floating-point number are arranged.
    pub enum FloatFormat {
        /// IEEE 754 binary32.
        F32,
        /// IEEE 754 binary64.
        F64,
        /// IBM hexadecimal, short.
        Ibm32,
        /// IBM hexadecimal, long.
        Ibm64,
        /// VAX F.
        VaxF,
        /// VAX D.
        VaxD,
        /// VAX G.
        VaxG,
    }

    /// The characters of text that is packed into words.
    pub enum Alphabet {
        /// The PDP-11's RADIX-50: three of 40 characters in 16 bits.
        Radix50,
        /// DEC's SIXBIT: ASCII from the space to `_`, in 6 bits.
        Sixbit,
        /// ASCII in 7 bits.
        Ascii7,
    }
}

impl Binary {
    /// An unsigned number, all of whose bits are stored.
    pub const UNSIGNED: Self = Self { signed: false, shift: 0 };
}

impl Digits {
    /// A digit in every column, and nothing else.
    pub const BARE: Self =
        Self { notation: Notation::Decimal, sign: Sign::Unsigned, fill: Fill::Zeros, scale: 0 };

    /// The digits of an enum's number.
    pub const fn of_enum(signed: bool) -> Self {
        Self { sign: if signed { Sign::Minus } else { Sign::Unsigned }, ..Self::BARE }
    }

    /// Whether the number may be negative.
    pub const fn is_signed(self) -> bool {
        !matches!(self.sign, Sign::Unsigned)
    }

    /// The most digits that a field of this many bytes holds.
    pub const fn capacity(self, length: usize) -> usize {
        match (self.notation, self.sign) {
            (Notation::Packed, _) => (2 * length).saturating_sub(1),
            (Notation::Decimal, Sign::Leading | Sign::Trailing) => length.saturating_sub(1),
            _ => length,
        }
    }

    /// The bits of a binary number that holds any value of a field of this many bytes.
    #[expect(clippy::cast_possible_truncation, reason = "a field has at most 64 KiB")]
    pub const fn bits(self, length: usize) -> usize {
        let largest = 10_u128.saturating_pow(self.capacity(length) as u32) - 1;
        (u128::BITS - largest.leading_zeros()) as usize + self.is_signed() as usize
    }
}

impl Text {
    /// Text that admits every byte.
    pub const ANY: Self = Self { class: [u64::MAX; 4], beyond: Beyond::Anything };

    /// Whether a byte is of the class.
    #[inline]
    pub const fn admits(&self, byte: u8) -> bool {
        self.class[byte as usize / 64] >> (byte % 64) & 1 != 0
    }
}

impl PatternDate {
    /// The longest pattern.
    pub const MAX_COLUMNS: usize = 12;

    /// The columns of the year: 2 or 4.
    pub fn year_digits(&self) -> usize {
        self.pattern.iter().filter(|column| matches!(column, b'y')).count()
    }

    /// The pattern without the zeros that follow it.
    pub fn columns(&self) -> &[u8] {
        self.pattern.split(|&column| column == 0).next().unwrap_or_default()
    }
}

impl FloatFormat {
    /// Every format.
    pub const ALL: [Self; 7] =
        [Self::F32, Self::F64, Self::Ibm32, Self::Ibm64, Self::VaxF, Self::VaxD, Self::VaxG];

    /// The bits of a number.
    pub const fn bits(self) -> usize {
        match self {
            Self::F32 | Self::Ibm32 | Self::VaxF => 32,
            Self::F64 | Self::Ibm64 | Self::VaxD | Self::VaxG => 64,
        }
    }

    /// Whether Rust has a type of this format.
    pub const fn is_ieee(self) -> bool {
        matches!(self, Self::F32 | Self::F64)
    }

    /// Whether a number is stored as little-endian 16-bit words, the most significant first.
    pub const fn is_vax(self) -> bool {
        matches!(self, Self::VaxF | Self::VaxD | Self::VaxG)
    }
}

impl Alphabet {
    /// The bits of the smallest group of characters, and the characters in it.
    pub const fn group(self) -> (usize, usize) {
        match self {
            Self::Radix50 => (16, 3),
            Self::Sixbit => (6, 1),
            Self::Ascii7 => (7, 1),
        }
    }

    /// The characters that so many bits hold.
    pub const fn characters_in(self, bits: usize) -> usize {
        bits / self.group().0 * self.group().1
    }

    /// The characters in the order of their numbers, as ASCII.
    pub fn characters(self) -> impl Iterator<Item = u8> + Clone {
        let (listed, range): (&[u8], _) = match self {
            // DEC left number 29 unassigned, and most programs show it as `%`.
            Self::Radix50 => (b" ABCDEFGHIJKLMNOPQRSTUVWXYZ$.%", b'0'..=b'9'),
            Self::Sixbit => (b"", b' '..=b'_'),
            Self::Ascii7 => (b"", 0..=0x7F),
        };
        listed.iter().copied().chain(range)
    }
}
