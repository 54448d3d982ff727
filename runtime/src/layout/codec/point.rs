//! Decimal numbers with a written point and exponent, as FORTRAN and printed reports have them.

use metka_form::{Fill, Point, Sign};

use super::ascii::{Ascii, put_digits, take_one, take_while};
use super::spelt::{Notes, Spelt, count_digits, notes, small};
use crate::Decimal;
use crate::layout::slot::Slot;

/// One spelling. A character that is not written is 0, and spaces fill the columns after it all.
#[derive(Clone, Copy, Default)]
struct Shape {
    indent: u8,
    sign: u8,
    /// The spaces after the sign.
    gap: u8,
    /// The digits before the point.
    whole: u8,
    point: u8,
    places: u8,
    letter: u8,
    exponent_sign: u8,
    exponent_digits: u8,
    exponent: u16,
}

impl Shape {
    fn to_notes(self) -> Notes {
        let Self {
            indent,
            sign,
            gap,
            whole,
            point,
            places,
            letter,
            exponent_sign,
            exponent_digits,
            ..
        } = self;
        let [low, high] = self.exponent.to_le_bytes();
        notes([
            indent,
            sign,
            gap,
            whole,
            point,
            places,
            letter,
            exponent_sign,
            exponent_digits,
            low,
            high,
        ])
    }

    fn from_notes(notes: Notes) -> Self {
        let [
            indent,
            sign,
            gap,
            whole,
            point,
            places,
            letter,
            exponent_sign,
            exponent_digits,
            low,
            high,
        ] = notes;
        let exponent = u16::from_le_bytes([low, high]);
        Self {
            indent,
            sign,
            gap,
            whole,
            point,
            places,
            letter,
            exponent_sign,
            exponent_digits,
            exponent,
        }
    }

    /// The decimal places of the number that all the digits before the exponent make.
    fn scale(self) -> i32 {
        let exponent = i32::from(self.exponent);
        i32::from(self.places) + if self.exponent_sign == b'-' { exponent } else { -exponent }
    }

    fn length(self) -> usize {
        let marks =
            [self.sign, self.point, self.letter, self.exponent_sign].map(|mark| mark.min(1));
        let counts = [self.indent, self.gap, self.whole, self.places, self.exponent_digits];
        marks.into_iter().chain(counts).map(usize::from).sum()
    }

    /// With a point, if there are places, and with at least `least` digits before it.
    fn fixed(self, number: Decimal, places: u8, least: usize) -> Option<Self> {
        let units = number.in_places(places.into())?;
        let whole = count_digits(units).saturating_sub(places.into()).max(least);
        let whole = small(if units == 0 && places > 0 { least } else { whole });
        Some(Self { whole, point: if places > 0 { b'.' } else { 0 }, places, ..self })
    }

    /// With an exponent. `whole` of the significant digits come before the point.
    fn scientific(self, number: Decimal, whole: Option<usize>, is_compact: bool) -> Option<Self> {
        let first = i32::from(number.scale());
        let scale = (first - 38..=first).find(|&places| number.in_places(places).is_some())?;
        let digits = count_digits(number.in_places(scale)?);
        let places = digits.checked_sub(whole.unwrap_or(digits))?;
        let power = i32::from(small(places)) - scale;
        let needed = small(count_digits(power.into()));
        Some(Self {
            whole: small(digits - places),
            point: if places > 0 { b'.' } else { 0 },
            places: small(places),
            letter: b'E',
            exponent_sign: if power < 0 {
                b'-'
            } else if is_compact {
                0
            } else {
                b'+'
            },
            exponent_digits: if is_compact { needed } else { needed.max(2) },
            exponent: power.unsigned_abs().try_into().ok()?,
            ..self
        })
    }
}

impl Spelt for Point {
    fn style(&self, _: &Slot) -> [u8; 2] {
        [0x30, (self.sign == Sign::Unsigned).into()]
    }

    fn parse(&self, slot: &Slot, bytes: &[u8]) -> Option<(Decimal, Notes)> {
        let text = Ascii::read(slot, bytes);
        let rest = &mut &text[..];
        let (is_space, is_digit) = (|x| x == b' ', |x: u8| x.is_ascii_digit());
        let indent = small(take_while(rest, is_space).len());
        let sign =
            take_one(rest, if self.sign == Sign::Unsigned { b"+" } else { b"+-" }).unwrap_or(0);
        let gap = small(take_while(rest, is_space).len());
        let whole = take_while(rest, is_digit);
        let point = take_one(rest, b".").unwrap_or(0);
        let places = take_while(rest, is_digit);
        // FORTRAN writes D for double precision, and leaves the letter out of a long exponent.
        let letter = take_one(rest, b"EeDd").unwrap_or(0);
        let exponent_sign = take_one(rest, b"+-").unwrap_or(0);
        let exponent = take_while(rest, is_digit);
        let has_exponent = letter != 0 || exponent_sign != 0;
        // Without a point, `12-34` is more likely a mistake than a number.
        let is_number = whole.len() + places.len() > 0
            && has_exponent != exponent.is_empty()
            && (letter != 0 || point != 0 || !has_exponent);
        if !is_number || !rest.iter().copied().all(is_space) {
            return None;
        }
        let push = |sum: i128, digit: &u8| sum.checked_mul(10)?.checked_add((digit - b'0').into());
        let digits = whole.iter().chain(places).try_fold(0, push)?;
        let shape = Shape {
            indent,
            sign,
            gap,
            whole: small(whole.len()),
            point,
            places: small(places.len()),
            letter,
            exponent_sign,
            exponent_digits: small(exponent.len()),
            exponent: exponent.iter().try_fold(0, push)?.try_into().ok()?,
        };
        let number =
            Decimal::of_places(if sign == b'-' { -digits } else { digits }, shape.scale())?;
        Some((number, shape.to_notes()))
    }

    /// The first of these that fits: `0.50`, `0.5`, `.5`, `5E-01`, `5E-1`, `.5-9`.
    fn usual(&self, slot: &Slot, number: Decimal) -> Option<Notes> {
        let (number, length) = (number.shortest(), slot.form.storage.width / 8);
        let sign = match self.sign {
            Sign::Unsigned if number.units() < 0 => return None,
            _ if number.units() < 0 => b'-',
            Sign::Leading | Sign::Trailing => b'+',
            Sign::Unsigned | Sign::Minus => 0,
        };
        let (start, places) = (Shape { sign, ..Shape::default() }, number.scale());
        let without_letter = |shape: Shape| {
            (shape.point != 0 && shape.exponent_sign != 0).then_some(Shape { letter: 0, ..shape })
        };
        let mut shapes = (0..8).filter_map(|attempt| match attempt {
            0 => start.fixed(number, places.max(self.places), 1),
            1 => start.fixed(number, places, 1),
            2 => start.fixed(number, places, (places == 0).into()),
            3 => start.scientific(number, Some(1), false),
            4 => start.scientific(number, None, true),
            5 => start.scientific(number, Some(0), true),
            _ => start.scientific(number, Some(attempt - 6), true).and_then(without_letter),
        });
        let shape = shapes.find(|shape| shape.length() <= length)?;
        let spare = small(length - shape.length());
        let shape = match self.fill {
            Fill::Zeros => Shape { whole: shape.whole + spare, ..shape },
            Fill::Spaces => Shape { indent: spare, ..shape },
            Fill::SpacesAfter => shape,
        };
        Some(shape.to_notes())
    }

    fn print(&self, slot: &Slot, bytes: &mut [u8], number: Decimal, notes: Notes) -> Option<()> {
        let (shape, mut text) = (Shape::from_notes(notes), Ascii::blank(slot));
        let digits = number.in_places(shape.scale())?.unsigned_abs();
        // The text is written from its end, as digits are.
        let mut rest = &mut text[..shape.length()];
        let mut last = |count: u8| {
            let start = rest.len() - usize::from(count);
            rest.split_off_mut(start..).unwrap_or_default()
        };
        put_digits(last(shape.exponent_digits), shape.exponent.into());
        last(shape.exponent_sign.min(1)).fill(shape.exponent_sign);
        last(shape.letter.min(1)).fill(shape.letter);
        let whole = put_digits(last(shape.places), digits);
        last(shape.point.min(1)).fill(shape.point);
        put_digits(last(shape.whole), whole);
        last(shape.gap);
        last(shape.sign.min(1)).fill(shape.sign);
        text.write(slot, bytes)
    }
}
