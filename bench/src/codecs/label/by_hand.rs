//! As a careful programmer would write it: fixed arrays, a table for the characters, no
//! allocation, and an error that names the field.

use std::fmt::{self, Debug};

use super::{Decoder, Encoder, SIZE, fields_of};

pub(super) struct Header {
    pub(super) file: [u8; 17],
    pub(super) set: [u8; 6],
    pub(super) section: u32,
    pub(super) sequence: u32,
    pub(super) generation: u32,
    pub(super) version: u32,
    pub(super) created: Date,
    pub(super) expires: Date,
    pub(super) access: [u8; 1],
    pub(super) blocks: u32,
    pub(super) system: [u8; 13],
}

#[derive(Clone, Copy)]
pub(super) struct Date {
    century: u8,
    year: u8,
    day: u16,
}

/// The "a" characters, in KOI-8.
static ADMITTED: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < table.len() {
        table[byte] = matches!(byte, 0x20..=0x3F | 0x41..=0x5A | 0x5F..=0x7E | 0xC0..=0xFE);
        byte += 1;
    }
    table
};

#[inline]
pub(super) fn is_text(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| ADMITTED[usize::from(byte)])
}

#[inline]
pub(super) fn number<const N: usize>(digits: [u8; N]) -> Option<u32> {
    digits.iter().try_fold(0, |value, digit| {
        digit.is_ascii_digit().then(|| value * 10 + u32::from(digit - b'0'))
    })
}

#[inline]
pub(super) fn digits<const N: usize>(mut value: u32) -> Option<[u8; N]> {
    let mut digits = [b'0'; N];
    for digit in digits.iter_mut().rev() {
        *digit += (value % 10) as u8;
        value /= 10;
    }
    (value == 0).then_some(digits)
}

impl Date {
    #[inline]
    pub(super) fn read([century, y0, y1, day @ ..]: [u8; 6]) -> Option<Self> {
        let (year, day) =
            (u8::try_from(number([y0, y1])?).ok()?, u16::try_from(number(day)?).ok()?);
        let is_day = match day {
            0 => year == 0,
            1..=365 => true,
            366 if year == 0 => matches!(century, b' ' | b'0' | b'4' | b'8'),
            366 => year % 4 == 0 || (year == 99 && matches!(century, b' ' | b'0')),
            _ => false,
        };
        let is_century = century == b' ' || century.is_ascii_digit();
        (is_day && is_century).then_some(Self { century, year, day })
    }

    #[inline]
    pub(super) fn write(self) -> Option<[u8; 6]> {
        let ([y0, y1], [d0, d1, d2]) = (digits(self.year.into())?, digits(self.day.into())?);
        Some([self.century, y0, y1, d0, d1, d2])
    }
}

impl Debug for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Date(\"{}{:02}{:03}\")", char::from(self.century), self.year, self.day)
    }
}

#[inline]
fn at<const N: usize>(label: &[u8; SIZE], start: usize) -> [u8; N] {
    *label[start..].first_chunk().expect("the field lies in the label")
}

#[inline]
fn text<const N: usize>(bytes: [u8; N]) -> Option<[u8; N]> {
    is_text(&bytes).then_some(bytes)
}

impl Decoder<SIZE> for Header {
    const NAME: &'static str = "By hand";
    type Value = Self;

    #[inline(always)]
    fn decode(bytes: &[u8]) -> Result<Self, impl Debug> {
        let label = bytes.as_array().ok_or("length")?;
        if at(label, 0) != *b"HDR1" {
            return Err("identifier");
        }
        if at(label, 73) != [b' '; 7] {
            return Err("reserved");
        }
        Ok(Self {
            file: text(at(label, 4)).ok_or("file")?,
            set: text(at(label, 21)).ok_or("set")?,
            section: number::<4>(at(label, 27)).ok_or("section")?,
            sequence: number::<4>(at(label, 31)).ok_or("sequence")?,
            generation: number::<4>(at(label, 35)).ok_or("generation")?,
            version: number::<2>(at(label, 39)).ok_or("version")?,
            created: Date::read(at(label, 41)).ok_or("created")?,
            expires: Date::read(at(label, 47)).ok_or("expires")?,
            access: text(at(label, 53)).ok_or("access")?,
            blocks: number::<6>(at(label, 54)).ok_or("blocks")?,
            system: text(at(label, 60)).ok_or("system")?,
        })
    }

    fn fields(value: &Self) -> impl Debug {
        fields_of!(value)
    }
}

impl Encoder<SIZE> for Header {
    #[inline(always)]
    fn encode(value: &Self) -> Result<[u8; SIZE], impl Debug> {
        let mut label = [b' '; SIZE];
        label[..4].copy_from_slice(b"HDR1");
        label[4..21].copy_from_slice(&text(value.file).ok_or("file")?);
        label[21..27].copy_from_slice(&text(value.set).ok_or("set")?);
        label[27..31].copy_from_slice(&digits::<4>(value.section).ok_or("section")?);
        label[31..35].copy_from_slice(&digits::<4>(value.sequence).ok_or("sequence")?);
        label[35..39].copy_from_slice(&digits::<4>(value.generation).ok_or("generation")?);
        label[39..41].copy_from_slice(&digits::<2>(value.version).ok_or("version")?);
        label[41..47].copy_from_slice(&value.created.write().ok_or("created")?);
        label[47..53].copy_from_slice(&value.expires.write().ok_or("expires")?);
        label[53..54].copy_from_slice(&text(value.access).ok_or("access")?);
        label[54..60].copy_from_slice(&digits::<6>(value.blocks).ok_or("blocks")?);
        label[60..73].copy_from_slice(&text(value.system).ok_or("system")?);
        Ok::<_, &str>(label)
    }
}
