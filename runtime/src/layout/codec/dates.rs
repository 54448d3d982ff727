//! Dates: `cyyddd` as labels write it, and any other pattern.

use core::ops::Range;

use metka_form::{LabelDate, PatternDate};

use super::ascii::{Ascii, put_digits};
use super::digits::{are_digits, spell, value_of};
use super::{FromValue, Scalar};
use crate::layout::excerpt::Excerpt;
use crate::layout::slot::{Glyphs, Slot};
use crate::value::year_in_window;
use crate::{CalendarDate, Date, Error, ErrorKind};

const MONTHS: [[u8; 3]; 12] = [
    *b"JAN", *b"FEB", *b"MAR", *b"APR", *b"MAY", *b"JUN", *b"JUL", *b"AUG", *b"SEP", *b"OCT",
    *b"NOV", *b"DEC",
];

#[inline(always)]
fn number<T: FromValue<i128>>(digits: &[u8]) -> T {
    T::from_value(value_of(digits).into())
}

#[inline(always)]
fn label_date(field: &[u8], glyphs: Glyphs) -> Result<Date, Error> {
    let (century, digits) = field.split_at(1);
    if are_digits(digits, glyphs.zero)
        && (century == [glyphs.space] || are_digits(century, glyphs.zero))
    {
        checked_label_date(field, glyphs)
    } else {
        Err(Error::new(ErrorKind::Date))
    }
}

#[inline(always)]
fn checked_label_date(field: &[u8], glyphs: Glyphs) -> Result<Date, Error> {
    let [century, tens, ones, day @ ..] = <[u8; Date::LENGTH]>::from_value(field);
    let century = (century != glyphs.space).then_some(century & 0x0F);
    Date::from_parts(century, number(&[tens, ones]), number(&day))
        .ok_or(Error::new(ErrorKind::Date))
}

#[inline(always)]
fn put_label_date(field: &mut [u8], glyphs: Glyphs, value: Date) {
    let (century, number) = value.parts();
    field[0] = century.map_or(glyphs.space, |digit| glyphs.zero | digit);
    spell(&mut field[1..], number.into(), glyphs.zero);
}

impl Scalar for LabelDate {
    type Value<'a> = Date;
    type Given<'a> = Date;

    #[inline(always)]
    fn read(&self, slot: &Slot, bytes: &[u8]) -> Result<Date, Error> {
        if slot.glyphs.are_regular() {
            label_date(slot.raw(bytes), slot.glyphs)
        } else {
            label_date(&Ascii::read(slot, bytes), Glyphs::ASCII)
        }
    }

    #[inline(always)]
    fn read_checked(&self, slot: &Slot, bytes: &[u8]) -> Result<Date, Error> {
        checked_label_date(slot.raw(bytes), slot.glyphs)
    }

    #[inline(always)]
    fn write(&self, slot: &Slot, bytes: &mut [u8], value: Date) -> Result<(), Error> {
        if slot.glyphs.are_regular() {
            put_label_date(slot.raw_mut(bytes), slot.glyphs, value);
            return Ok(());
        }
        let mut text = Ascii::blank(slot);
        put_label_date(&mut text, Glyphs::ASCII, value);
        text.write(slot, bytes).ok_or(Error::new(ErrorKind::Date))
    }
}

/// The columns of the year, the month and the day. A month has none beside a day of the year.
fn parts(date: &PatternDate) -> [Range<usize>; 3] {
    [b'y', b'm', b'd'].map(|letter| {
        let start = date.columns().iter().position(|&column| column == letter).unwrap_or(0);
        start
            ..start + date.columns()[start..].iter().take_while(|&&column| column == letter).count()
    })
}

impl Scalar for PatternDate {
    type Value<'a> = CalendarDate;
    type Given<'a> = CalendarDate;

    fn read(&self, slot: &Slot, bytes: &[u8]) -> Result<CalendarDate, Error> {
        let text = Ascii::read(slot, bytes);
        let [year, month, day] = parts(self).map(|columns| &text[columns]);
        let digits = |part: &[u8]| are_digits(part, b'0').then(|| number::<u16>(part));
        let date = || {
            let year = if year.len() == 2 { year_in_window(digits(year)?) } else { digits(year)? };
            let month = match month.len() {
                0 => return CalendarDate::from_ordinal(year, digits(day)?),
                2 => digits(month)?.try_into().ok()?,
                _ => (1..).zip(MONTHS).find(|(_, name)| name == month)?.0,
            };
            CalendarDate::new(year, month, digits(day)?.try_into().ok()?)
        };
        let is_kept = |(column, found): (&u8, &u8)| column.is_ascii_alphabetic() || column == found;
        date()
            .filter(|_| self.columns().iter().zip(&*text).all(is_kept))
            .ok_or(Error::new(ErrorKind::Date))
    }

    fn write(&self, slot: &Slot, bytes: &mut [u8], value: CalendarDate) -> Result<(), Error> {
        let ([year, month, day], mut text) = (parts(self), Ascii::blank(slot));
        let fits = year.len() == 4 || year_in_window(value.year() % 100) == value.year();
        text.copy_from_slice(self.columns());
        put_digits(&mut text[year], value.year().into());
        put_digits(
            &mut text[day],
            if month.is_empty() { value.ordinal().into() } else { value.day().into() },
        );
        if month.len() == 3 {
            text[month].copy_from_slice(&MONTHS[usize::from(value.month() - 1)]);
        } else {
            put_digits(&mut text[month], value.month().into());
        }
        let written = fits.then(|| text.write(slot, bytes)).flatten();
        written.ok_or_else(|| Error::refusal(ErrorKind::Range, Excerpt::Date(value)))
    }
}
