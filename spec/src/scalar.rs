//! The built-in types: their names, the codec that each one's keys choose, and that codec in words.
//!
//! Nothing else in this crate needs to learn of a new scalar type.

use metka_form::{
    Alphabet, Bcd, Binary, Blank, Bytes, Codec, Digits, Fill, Flag, Float, FloatFormat, LabelDate,
    Mark, Notation, PatternDate, PlainDigits, PlainRadix, Point, Radix, ScaledBinary, Sign, Text,
    Unit, WideUnsigned, WordText,
};

use crate::error::Mistakes;
use crate::model::{Class, DefaultValue, Field};
use crate::syntax::{self, At, Justify, Pad, Typed, Written};
use crate::{Error, counted};

/// The digits of the largest power of ten in an `i128`.
const MAX_DIGITS: usize = 38;
/// The most columns of an octal or hex number, or of one with a point.
const MAX_COLUMNS: usize = 42;
/// The pattern of the dates in labels.
const LABEL_PATTERN: &str = "cyyddd";

/// The `type` of a field.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Type {
    /// True or false.
    Bool,
    /// A binary number: whether it is signed, and its bits if the type's name says them.
    Binary(bool, Option<usize>),
    /// A number with a decimal digit in every four bits.
    Bcd,
    /// A floating-point number.
    Float(FloatFormat),
    /// A number in decimal digits.
    Digits(Notation),
    /// A number in octal or hex digits of so many bits.
    Radix(u8),
    /// Text.
    Text,
    /// Text that is packed into words.
    WordText(Alphabet),
    /// A date.
    Date,
    /// Bytes that are not interpreted.
    Bytes,
    /// Columns or bits without a meaning.
    Reserved,
    /// Spaces.
    Blank,
    /// An enum, a layout or a family of the spec.
    Named(String),
    /// In a derive, such a type that only the compiler knows. The name is for messages.
    Rust(String),
}

const NAMES: &[(&str, Type)] = &[
    ("bool", Type::Bool),
    ("uint", Type::Binary(false, None)),
    ("int", Type::Binary(true, None)),
    ("text", Type::Text),
    ("decimal", Type::Digits(Notation::Decimal)),
    ("zoned", Type::Digits(Notation::Zoned)),
    ("packed", Type::Digits(Notation::Packed)),
    ("bcd", Type::Bcd),
    ("octal", Type::Radix(3)),
    ("hex", Type::Radix(4)),
    ("date", Type::Date),
    ("bytes", Type::Bytes),
    ("reserved", Type::Reserved),
    ("blank", Type::Blank),
    ("u8", Type::Binary(false, Some(8))),
    ("u16", Type::Binary(false, Some(16))),
    ("u24", Type::Binary(false, Some(24))),
    ("u32", Type::Binary(false, Some(32))),
    ("u64", Type::Binary(false, Some(64))),
    ("u128", Type::Binary(false, Some(128))),
    ("i8", Type::Binary(true, Some(8))),
    ("i16", Type::Binary(true, Some(16))),
    ("i24", Type::Binary(true, Some(24))),
    ("i32", Type::Binary(true, Some(32))),
    ("i64", Type::Binary(true, Some(64))),
    ("i128", Type::Binary(true, Some(128))),
    ("f32", Type::Float(FloatFormat::F32)),
    ("f64", Type::Float(FloatFormat::F64)),
    ("ibm32", Type::Float(FloatFormat::Ibm32)),
    ("ibm64", Type::Float(FloatFormat::Ibm64)),
    ("vaxf", Type::Float(FloatFormat::VaxF)),
    ("vaxd", Type::Float(FloatFormat::VaxD)),
    ("vaxg", Type::Float(FloatFormat::VaxG)),
    ("radix50", Type::WordText(Alphabet::Radix50)),
    ("sixbit", Type::WordText(Alphabet::Sixbit)),
    ("ascii7", Type::WordText(Alphabet::Ascii7)),
];

impl Typed for Type {
    fn read(written: At<Written>, mistakes: &mut Mistakes) -> Result<Self, Error> {
        let name = String::read(written, mistakes)?;
        let built_in = NAMES.iter().find(|known| known.0 == name);
        Ok(built_in.map_or(Self::Named(name), |known| known.1.clone()))
    }
}

impl Type {
    /// The names of the built-in types.
    pub(crate) fn names<'a>() -> impl Iterator<Item = &'a str> {
        NAMES.iter().map(|known| known.0)
    }

    /// The type as a spec writes it.
    pub fn name(&self) -> &str {
        if let Self::Named(name) | Self::Rust(name) = self {
            return name;
        }
        NAMES.iter().find(|known| known.1 == *self).map_or("", |known| known.0)
    }

    /// The bytes of one value in a record, if the type says them.
    pub(crate) fn length(&self, keys: &syntax::Field) -> Option<usize> {
        match self {
            Self::Bool => Some(1),
            Self::Binary(_, bits) => bits.map(|bits| bits / 8),
            Self::Float(format) => Some(format.bits() / 8),
            Self::Date => Some(keys.pattern.as_ref().map_or(LABEL_PATTERN, |x| x).chars().count()),
            Self::Bcd
            | Self::Digits(_)
            | Self::Radix(_)
            | Self::Text
            | Self::WordText(_)
            | Self::Bytes
            | Self::Reserved
            | Self::Blank
            | Self::Named(_)
            | Self::Rust(_) => None,
        }
    }

    /// The codec of an element of `width` bits. The keys that it uses are taken out of `keys`.
    pub(crate) fn resolve(
        &self,
        keys: &mut syntax::Field,
        width: usize,
        in_word: bool,
    ) -> Result<(Unit, Codec), Error> {
        Ok(match *self {
            Self::Bool if in_word => (Unit::Bits, Flag {}.into()),
            Self::Bool if is_set(&mut keys.binary) => {
                (Unit::Bits, Mark { bytes: [0, 1], characters: None }.into())
            }
            Self::Bool => (Unit::Characters, marks(keys)?.into()),
            Self::Binary(signed, _) => (Unit::Bits, binary(keys, signed, width)?),
            Self::Bcd => (Unit::Bits, Bcd {}.into()),
            Self::Float(format) => (Unit::Bits, Float { format }.into()),
            Self::Digits(Notation::Decimal) if is_set(&mut keys.point) => {
                (Unit::Characters, point(keys)?.into())
            }
            Self::Digits(Notation::Packed) => (Unit::Bytes, digits(keys, Notation::Packed, width)?),
            Self::Digits(notation) => (Unit::Characters, digits(keys, notation, width)?),
            Self::Radix(digit_bits) => (Unit::Characters, radix(keys, digit_bits)?),
            Self::Text => (Unit::Characters, Text::ANY.into()),
            Self::WordText(alphabet) => (Unit::Bytes, WordText { alphabet }.into()),
            Self::Date => (Unit::Characters, date(keys)?),
            Self::Blank => (Unit::Characters, Blank {}.into()),
            Self::Reserved if in_word => (Unit::Bits, Binary::UNSIGNED.into()),
            Self::Reserved => (Unit::Bits, Bytes {}.into()),
            Self::Bytes if keys.constant.is_some() => (Unit::Bytes, Bytes {}.into()),
            Self::Named(_) | Self::Rust(_) if is_set(&mut keys.binary) || in_word => {
                (Unit::Bits, Binary::UNSIGNED.into())
            }
            Self::Bytes | Self::Named(_) | Self::Rust(_) => (Unit::Characters, Bytes {}.into()),
        })
    }
}

fn is_set(key: &mut Option<At<bool>>) -> bool {
    key.take().is_some_and(|flag| *flag)
}

fn marks(keys: &mut syntax::Field) -> Result<Mark, Error> {
    let mark = |characters| Mark { bytes: [0; 2], characters: Some(characters) };
    let Some(key) = keys.marks.take() else { return Ok(mark(['0', '1'])) };
    match key.chars().collect::<Vec<_>>()[..] {
        [no, yes] if no != yes => Ok(mark([no, yes])),
        _ => Err(key
            .error("`marks` is two different characters")
            .with_help("write the one for false, then the one for true: \"NY\"")),
    }
}

fn scale(keys: &mut syntax::Field) -> Result<i8, Error> {
    match keys.scale.take() {
        Some(scale) if usize::from(scale.unsigned_abs()) > MAX_DIGITS => {
            Err(scale.error(format!("`scale` is from -{MAX_DIGITS} to {MAX_DIGITS}")))
        }
        scale => Ok(scale.map_or(0, |scale| *scale)),
    }
}

fn binary(keys: &mut syntax::Field, signed: bool, width: usize) -> Result<Codec, Error> {
    let shift = keys.shift.take().map_or(Ok(0), |shift| {
        let fitting = u8::try_from(*shift).ok().filter(|&x| x == 0 || width + usize::from(x) <= 64);
        fitting.ok_or_else(|| shift.error("with its `shift` the number has more than 64 bits"))
    })?;
    let binary = Binary { signed, shift };
    Ok(match scale(keys)? {
        0 if width > 64 && !signed => WideUnsigned {}.into(),
        0 => binary.into(),
        scale => ScaledBinary { binary, scale }.into(),
    })
}

fn sign(keys: &mut syntax::Field, usual: Sign, signed: bool) -> Result<Sign, Error> {
    match (keys.signed.take().map(|signed| *signed), keys.sign.take()) {
        (Some(false), Some(sign)) => Err(sign.error("an unsigned number has no `sign`")),
        (_, Some(sign)) => Ok(*sign),
        (given, None) => Ok(if given.unwrap_or(signed) { usual } else { Sign::Unsigned }),
    }
}

fn fill(keys: &mut syntax::Field, usual: Fill) -> Result<Fill, Error> {
    let is_left = keys.justify.take().is_some_and(|justify| *justify == Justify::Left);
    match keys.pad.take() {
        Some(pad) if *pad == Pad::Nul => {
            Err(pad.error("a number is padded with `zero` or `space`"))
        }
        Some(pad) if *pad == Pad::Zero && is_left => {
            Err(pad.error("zeros after a number would change it").with_help("remove `pad`"))
        }
        _ if is_left => Ok(Fill::SpacesAfter),
        Some(pad) => Ok(if *pad == Pad::Zero { Fill::Zeros } else { Fill::Spaces }),
        None => Ok(usual),
    }
}

fn digits(keys: &mut syntax::Field, notation: Notation, width: usize) -> Result<Codec, Error> {
    let written = keys.sign.clone();
    let (sign, fill) = match notation {
        Notation::Decimal => (sign(keys, Sign::Minus, false)?, fill(keys, Fill::Zeros)?),
        Notation::Zoned => (sign(keys, Sign::Trailing, true)?, Fill::Zeros),
        Notation::Packed => {
            let sign = sign(keys, Sign::Trailing, true)?;
            keys.sign.clone_from(&written);
            (sign, Fill::Zeros)
        }
    };
    match (written, notation, sign, fill) {
        (Some(key), Notation::Zoned, Sign::Minus, _) => {
            return Err(key.error("a zoned number's sign is `leading` or `trailing`"));
        }
        (Some(key), _, Sign::Trailing, Fill::SpacesAfter) => {
            return Err(key.error("a left-justified number's sign is `minus` or `leading`"));
        }
        _ => {}
    }
    let digits = Digits { notation, sign, fill, scale: scale(keys)? };
    let is_integer = digits.scale == 0 && digits.bits(width.div_ceil(8)) <= 64;
    let is_plain = match keys.plain.take() {
        Some(plain) if *plain && !is_integer => {
            return Err(plain
                .error("no Rust integer holds this number")
                .with_help("a plain number has no `scale` and at most 18 digits; use `Decimal`"));
        }
        Some(plain) => *plain,
        None => is_integer && (digits == Digits::BARE || keys.constant.is_some()),
    };
    Ok(if is_plain { PlainDigits { digits }.into() } else { digits.into() })
}

fn point(keys: &mut syntax::Field) -> Result<Point, Error> {
    if let Some(key) = keys.sign.as_ref().filter(|key| key.value == Sign::Trailing) {
        return Err(key.error("a number with a point has its sign first"));
    } else if let Some(key) = keys.scale.as_ref().filter(|key| key.value < 0) {
        return Err(key.error("a number with a point has no negative `scale`"));
    } else if let Some(key) = keys.plain.take().filter(|key| key.value) {
        return Err(key
            .error("no Rust integer holds a number with a point")
            .with_help("use `Decimal`"));
    }
    let (sign, fill) = (sign(keys, Sign::Minus, true)?, fill(keys, Fill::Spaces)?);
    Ok(Point { sign, fill, places: scale(keys)?.unsigned_abs() })
}

fn radix(keys: &mut syntax::Field, digit_bits: u8) -> Result<Codec, Error> {
    let (fill, is_octal) = (fill(keys, Fill::Zeros)?, digit_bits == 3);
    // Most octal fields are those of tar, which ends each with a NUL.
    let usual = (is_octal && fill != Fill::SpacesAfter).then_some('\0');
    let end = keys.end.take().map_or(usual, |end| end.0);
    let radix =
        Radix { digit_bits, fill, end, lowercase: !is_octal && is_set(&mut keys.lowercase) };
    Ok(if is_set(&mut keys.plain) { PlainRadix { radix }.into() } else { radix.into() })
}

fn date(keys: &mut syntax::Field) -> Result<Codec, Error> {
    let Some(key) = keys.pattern.take().filter(|key| !key.eq_ignore_ascii_case(LABEL_PATTERN))
    else {
        return Ok(LabelDate {}.into());
    };
    let columns = key.to_ascii_lowercase().into_bytes();
    let run = |letter| {
        let mut runs = columns.chunk_by(u8::eq).filter(|run| run[0] == letter).map(<[u8]>::len);
        runs.next().map_or(0, |first| if runs.next().is_some() { usize::MAX } else { first })
    };
    let is_known = |column: &u8| b"ymd ".contains(column) || column.is_ascii_punctuation();
    let mut pattern = [0; PatternDate::MAX_COLUMNS];
    match ([b'y', b'm', b'd'].map(run), pattern.get_mut(..columns.len())) {
        ([2 | 4, 2 | 3, 2] | [2 | 4, 0, 3], Some(room)) if columns.iter().all(is_known) => {
            room.copy_from_slice(&columns);
            Ok(PatternDate { pattern }.into())
        }
        _ => Err(key.error("this is not the pattern of a date").with_help(
            "use yyyy or yy, with mm and dd, mmm and dd, or ddd, and up to 12 columns: \"dd.mm.yyyy\"",
        )),
    }
}

/// A field's codec in words, and its limits.
#[derive(Debug)]
pub(crate) struct Facts {
    /// The type that gives the codec.
    #[cfg_attr(not(feature = "export"), expect(dead_code, reason = "only the exports name it"))]
    pub(crate) kind: Type,
    /// What the field may hold.
    pub(crate) expected: String,
    /// What qualifies the type on a reference page.
    pub(crate) details: Vec<String>,
    /// The numbers that it holds, if it holds exact ones.
    pub(crate) numbers: Option<Numbers>,
    /// Why the field's size or code does not suit the codec, and what to do about it.
    pub(crate) misfit: Option<(String, &'static str)>,
}

/// The numbers from `lowest` to `highest`, in steps of `step`, times 10 to the power `-scale`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Numbers {
    pub(crate) lowest: i128,
    pub(crate) highest: u128,
    pub(crate) step: i128,
    pub(crate) scale: i8,
}

impl Facts {
    fn new(kind: Type, expected: impl Into<String>) -> Self {
        Self { kind, expected: expected.into(), details: Vec::new(), numbers: None, misfit: None }
    }

    fn detail(mut self, detail: Option<impl Into<String>>) -> Self {
        self.details.extend(detail.map(Into::into));
        self
    }

    fn requires(self, holds: bool, problem: impl Into<String>, help: &'static str) -> Self {
        Self { misfit: self.misfit.or_else(|| (!holds).then(|| (problem.into(), help))), ..self }
    }

    fn filled(self, fill: Fill, usual: Fill) -> Self {
        self.detail((fill != usual).then_some(match fill {
            Fill::Zeros => "padded with zeros",
            Fill::Spaces => "padded with spaces",
            Fill::SpacesAfter => "left-justified",
        }))
    }

    fn scaled(mut self, scale: i8) -> Self {
        let count = scale.unsigned_abs();
        let (implied, detail) = match scale {
            0 => return self,
            1.. => (counted(count, "implied place"), counted(count, "decimal place")),
            _ => (counted(count, "implied zero"), counted(count, "implied zero")),
        };
        self.expected = format!("{}, with {implied}", self.expected);
        self.numbers = self.numbers.map(|numbers| Numbers { scale, ..numbers });
        let factor = 10_u128.pow(scale.min(0).unsigned_abs().into());
        let highest =
            self.numbers.and_then(|x| x.highest.max(x.lowest.unsigned_abs()).checked_mul(factor));
        let fits = highest.is_some_and(|highest| highest <= 1 << 127);
        self.detail(Some(detail)).requires(
            fits,
            "has more than 38 digits",
            "narrow it, or remove `scale`",
        )
    }
}

impl Field {
    pub(crate) fn facts(&self) -> Facts {
        let (width, length, code) = (self.width(), self.length(), self.code);
        let facts = match self.form.codec {
            Codec::Flag(_) => Facts::new(Type::Bool, "true or false").requires(
                width == 1,
                format!("has {width} bits, but a bool has one"),
                "make it a number or an array",
            ),
            Codec::Mark(mark) => self.mark_facts(mark),
            Codec::Binary(binary) => binary_facts(binary, width),
            Codec::WideUnsigned(_) => binary_facts(Binary::UNSIGNED, width),
            Codec::ScaledBinary(ScaledBinary { binary, scale }) => {
                scaled_binary_facts(binary, width, scale)
            }
            Codec::Bcd(_) => bcd_facts(width),
            Codec::Float(Float { format }) => {
                let kind = Type::Float(format);
                Facts::new(kind.clone(), format!("a number in the range of {}", kind.name()))
            }
            Codec::Digits(digits) => self.digit_facts(digits),
            Codec::PlainDigits(PlainDigits { digits: Digits::BARE }) => Facts {
                expected: counted(length, "decimal digit"),
                ..self.digit_facts(Digits::BARE)
            },
            Codec::PlainDigits(PlainDigits { digits }) => plain(self.digit_facts(digits)),
            Codec::Point(point) => point_facts(point, length),
            Codec::Radix(radix) => radix_facts(radix, length),
            Codec::PlainRadix(PlainRadix { radix }) => plain(radix_facts(radix, length)),
            Codec::Text(_) => return self.text_facts(),
            Codec::WordText(WordText { alphabet }) => {
                let (kind, storage) = (Type::WordText(alphabet), &self.form.storage);
                let count = storage.words * alphabet.characters_in(storage.width);
                let expected = format!("up to {} in {}", counted(count, "character"), kind.name());
                return Facts::new(kind, expected).detail(Some(counted(count, "character")));
            }
            Codec::LabelDate(_) => date_facts(LABEL_PATTERN, length),
            Codec::PatternDate(date) => {
                let pattern = String::from_utf8_lossy(date.columns());
                let has_all = code.encode_text(&pattern.to_uppercase()).is_ok();
                let problem = format!("has a character in its pattern that {} lacks", code.name);
                let facts = date_facts(&pattern, length).detail(Some(&*pattern));
                facts.requires(has_all, problem, "change `pattern` or `code`")
            }
            Codec::Bytes(_) => return Facts::new(Type::Bytes, counted(length, "byte")),
            Codec::Blank(_) => return self.in_whole_characters(Facts::new(Type::Blank, "spaces")),
        };
        let has_digits = self.form.storage.unit != Unit::Characters || code.encode('0').is_some();
        let problem = format!("cannot be in {}, which is only for text", code.name);
        facts.requires(has_digits, problem, "give it another `code`, such as ascii")
    }

    fn in_whole_characters(&self, facts: Facts) -> Facts {
        let problem = format!("has an odd number of bytes, but is in {}", self.code.name);
        facts.requires(self.length().is_multiple_of(self.code.unit()), problem, "change its length")
    }

    fn mark_facts(&self, mark: Mark) -> Facts {
        let (length, code) = (self.length(), self.code);
        let facts = match mark.characters {
            None => Facts::new(Type::Bool, "the byte 0 or 1").detail(Some("binary")),
            Some(marks @ [no, yes]) => Facts::new(Type::Bool, format!("\"{no}\" or \"{yes}\""))
                .detail(Some(format!("{no:?} or {yes:?}")))
                .requires(
                    marks.iter().all(|&mark| code.encode(mark).is_some()),
                    format!("has a mark that {} lacks", code.name),
                    "change `marks` or `code`",
                ),
        };
        let problem = format!("has {length} columns, but a bool has one");
        facts.requires(length == 1, problem, "make it an enum or an array")
    }

    fn digit_facts(&self, digits: Digits) -> Facts {
        let Digits { notation, sign, fill, scale } = digits;
        let (kind, capacity) = (Type::Digits(notation), digits.capacity(self.length()));
        let signed = if digits.is_signed() { "a signed" } else { "an unsigned" };
        let expected =
            format!("{signed} {} number of up to {}", kind.name(), counted(capacity, "digit"));
        let nines = |count: usize| 10_i128.saturating_pow(count.try_into().unwrap_or(u32::MAX)) - 1;
        let lowest = match sign {
            Sign::Unsigned => 0,
            Sign::Minus => -nines(capacity.saturating_sub(1)),
            Sign::Leading | Sign::Trailing => -nines(capacity),
        };
        let numbers =
            Numbers { lowest, highest: nines(capacity).unsigned_abs(), step: 1, scale: 0 };
        let (said, detail) = match (notation, sign) {
            (Notation::Decimal, Sign::Unsigned) => (false, None),
            (_, Sign::Unsigned) => (false, Some("unsigned")),
            (Notation::Packed, _) | (_, Sign::Minus) => (false, Some("signed")),
            (_, Sign::Leading) => (true, Some("sign first")),
            (_, Sign::Trailing) => (notation == Notation::Decimal, Some("sign last")),
        };
        let is_punchable = notation != Notation::Zoned || self.code.has_regular_digits();
        let mut facts = Facts { numbers: Some(numbers), ..Facts::new(kind, expected) }
            .requires(
                (1..=MAX_DIGITS).contains(&capacity),
                format!("has room for {capacity} digits"),
                "a number has 1 to 38 digits",
            )
            .requires(
                is_punchable,
                format!("cannot be zoned in {}", self.code.name),
                "make it `text`",
            )
            .detail(detail)
            .filled(fill, Fill::Zeros)
            .scaled(scale);
        facts.expected.extend(detail.filter(|_| said).into_iter().flat_map(|words| [", ", words]));
        facts
    }

    /// What text of the field's code and class may hold, where its length depends on the data.
    pub(crate) fn expected_of_any_length(&self) -> String {
        self.with_class(&format!("text in {}", self.code.name))
    }

    fn with_class(&self, text: &str) -> String {
        match &self.class {
            Class::Any => text.to_owned(),
            Class::Graphic => format!("{text}, without controls"),
            Class::Lines => format!("{text}, without controls but tabs and line ends"),
            Class::Listed { name, .. } => format!("{text}, of the class `{name}`"),
        }
    }

    fn text_facts(&self) -> Facts {
        let noun = if self.code.is_single_byte() { "character" } else { "byte" };
        let size = format!("up to {} in {}", counted(self.length(), noun), self.code.name);
        let facts = Facts::new(Type::Text, self.with_class(&size));
        let facts = match &self.class {
            Class::Any => facts.detail(Some("any byte")),
            Class::Graphic | Class::Lines => facts,
            Class::Listed { name, ranges } => {
                let is_latin = ranges.iter().all(|range| u8::try_from(*range.end()).is_ok());
                facts.detail(Some(format!("class {name:?}"))).requires(
                    is_latin || self.code.is_single_byte(),
                    format!("lists characters beyond U+00FF in {}", self.code.name),
                    "remove `chars` or `class`",
                )
            }
        };
        self.in_whole_characters(facts)
    }

    /// Works out the parts of the codec that depend on the character code.
    pub(crate) fn apply_code(&mut self) {
        if let Codec::Text(text) = &mut self.form.codec {
            *text = self.class.codec(self.code, self.form.nul_padded);
        } else if let Codec::Mark(Mark { bytes, characters: Some(marks) }) = &mut self.form.codec {
            *bytes = marks.map(|mark| self.code.encode(mark).unwrap_or(0));
        }
    }
}

fn plain(facts: Facts) -> Facts {
    Facts { expected: format!("{}, spelt as it would be written", facts.expected), ..facts }
}

fn binary_facts(Binary { signed, shift }: Binary, width: usize) -> Facts {
    let largest = u128::MAX.unbounded_shr(128_usize.saturating_sub(width).try_into().unwrap_or(0));
    let (highest, step) = (largest >> u8::from(signed), 1 << shift);
    let lowest = if signed { !highest.cast_signed() * step } else { 0 };
    let numbers = Numbers { lowest, highest: highest << shift, step, scale: 0 };
    let what = if shift == 0 { "a number".to_owned() } else { format!("a multiple of {step}") };
    let expected = format!("{what} from {lowest} to {}", numbers.highest);
    Facts { numbers: Some(numbers), ..Facts::new(Type::Binary(signed, None), expected) }
        .detail((shift > 0).then(|| format!("times {step}")))
        .requires(
            width <= 128,
            "is wider than the 16 bytes of a binary number",
            "make it `bytes` or an array",
        )
}

/// The message gives the range of the values, since the stored number is never seen.
fn scaled_binary_facts(binary: Binary, width: usize, scale: i8) -> Facts {
    let mut facts = binary_facts(binary, width).scaled(scale);
    let shown = |stored: i128| {
        let units = stored.checked_mul(10_i128.checked_pow(scale.min(0).unsigned_abs().into())?)?;
        Some(DefaultValue::Number(units, scale.max(0).unsigned_abs()))
    };
    let range = |Numbers { lowest, highest, step, .. }| {
        let (lowest, highest) = (shown(lowest)?, shown(highest.try_into().ok()?)?);
        Some(format!("a multiple of {} from {lowest} to {highest}", shown(step)?))
    };
    facts.expected = facts.numbers.and_then(range).unwrap_or(facts.expected);
    facts
}

fn bcd_facts(width: usize) -> Facts {
    let highest = 10_u128.saturating_pow((width / 4).try_into().unwrap_or(u32::MAX)) - 1;
    let numbers = Some(Numbers { lowest: 0, highest, step: 1, scale: 0 });
    Facts {
        numbers,
        ..Facts::new(Type::Bcd, format!("{} of four bits", counted(width / 4, "decimal digit")))
    }
    .requires(
        width.is_multiple_of(4) && width <= 64,
        format!("has {width} bits"),
        "give it 1 to 16 digits of four bits",
    )
}

fn in_columns(facts: Facts, length: usize, most: usize) -> Facts {
    let help = "shorten it, and describe the other columns as `blank` or `reserved`";
    facts.requires(
        length <= most,
        format!("has more than the {most} columns of such a number"),
        help,
    )
}

fn point_facts(Point { sign, fill, places }: Point, length: usize) -> Facts {
    let example = if sign == Sign::Unsigned { "12.50" } else { "-12.50" };
    let expected = format!(
        "a number such as {example} or 1.5E+03, in {}, of at most 38 digits and 255 places when written out",
        counted(length, "column")
    );
    let facts = Facts::new(Type::Digits(Notation::Decimal), expected)
        .detail(Some("with a point"))
        .detail((sign == Sign::Unsigned).then_some("unsigned"))
        .filled(fill, Fill::Spaces)
        .detail((places > 0).then(|| counted(places, "decimal place")));
    in_columns(facts, length, MAX_COLUMNS)
}

fn radix_facts(Radix { digit_bits, fill, end, .. }: Radix, length: usize) -> Facts {
    let (kind, most) = (Type::Radix(digit_bits), 127 / usize::from(digit_bits));
    let expected = format!("up to {}", counted(length, &format!("{} digit", kind.name())));
    let highest = (1 << (length.min(most) * usize::from(digit_bits))) - 1;
    let numbers = Some(Numbers { lowest: 0, highest, step: 1, scale: 0 });
    let end = end.map(|end| if end == ' ' { "ended by a space" } else { "ended by NUL" });
    let facts =
        Facts { numbers, ..Facts::new(kind, expected) }.filled(fill, Fill::Zeros).detail(end);
    in_columns(facts, length, most)
}

fn date_facts(pattern: &str, length: usize) -> Facts {
    let is_short = pattern != LABEL_PATTERN && !pattern.contains("yyyy");
    let years = if is_short { ", from 1960 to 2059" } else { "" };
    Facts::new(Type::Date, format!("a date written {pattern}{years}")).requires(
        length == pattern.len(),
        format!("has {length} characters, but a date written {pattern} has {}", pattern.len()),
        "change its place, or give its `pattern`",
    )
}
