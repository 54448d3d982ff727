//! The tables of the character codes, and the step between bytes and characters.
//!
//! Each code's table is a `static` of its own, which fields and text refer to by its address. So
//! the linker keeps only the tables that a program uses.

use metka_form::Order;

use crate::Code;

/// A byte that is no character of its code stands at this private-use code point plus its value,
/// so that it survives being a `char`.
const UNASSIGNED: u32 = 0xF700;

/// Latin-1 and this much of the Cyrillic block are encoded by an index, and the rest by a search.
const CYRILLIC: core::ops::Range<usize> = 0x400..0x460;
const LATIN: usize = 0x100;

/// All that is known of a code.
#[derive(Debug)]
pub(crate) struct Charset {
    pub(crate) code: Code,
    pub(crate) encoding: Encoding,
    /// The byte of a space, or in UTF-16 its less significant byte.
    pub(crate) space: u8,
    /// Whether text in ASCII needs no translation.
    pub(crate) extends_ascii: bool,
}

#[derive(Debug)]
pub(crate) enum Encoding {
    Table(&'static Table),
    Utf8,
    Utf16(Order),
}

#[derive(Debug)]
pub(crate) struct Table {
    /// Each byte's code point, little-endian. A surrogate means that it has none.
    pub(crate) characters: [u8; 512],
    /// The byte of each indexed character, or any byte if the code lacks that character.
    pub(crate) bytes: [u8; LATIN + CYRILLIC.end - CYRILLIC.start],
}

impl Table {
    #[inline]
    const fn decode(&self, byte: u8) -> Option<char> {
        let at = 2 * byte as usize;
        char::from_u32(u16::from_le_bytes([self.characters[at], self.characters[at + 1]]) as u32)
    }

    #[inline]
    const fn encode(&self, character: char) -> Option<u8> {
        let byte = self.bytes[match character as usize {
            point @ ..LATIN => point,
            point if point >= CYRILLIC.start && point < CYRILLIC.end => {
                point - CYRILLIC.start + LATIN
            }
            _ => return self.search(character),
        }];
        match (self.decode(byte), character) {
            (Some(found), _) if found == character => Some(byte),
            (Some('¤'), '$') => Some(byte),
            _ => None,
        }
    }

    const fn search(&self, character: char) -> Option<u8> {
        let mut byte = u8::MAX;
        while !matches!(self.decode(byte), Some(found) if found == character) {
            if byte == 0 {
                return None;
            }
            byte -= 1;
        }
        Some(byte)
    }
}

pub(crate) fn unassigned_byte(character: char) -> Option<u8> {
    u8::try_from(u32::from(character).checked_sub(UNASSIGNED)?).ok()
}

fn unassigned(byte: u8) -> char {
    char::from_u32(UNASSIGNED + u32::from(byte)).unwrap_or(char::REPLACEMENT_CHARACTER)
}

impl Charset {
    #[inline]
    pub(crate) const fn is_single_byte(&self) -> bool {
        matches!(self.encoding, Encoding::Table(_))
    }

    /// The bytes of a space.
    #[inline]
    pub(crate) const fn unit(&self) -> usize {
        if matches!(self.encoding, Encoding::Utf16(_)) { 2 } else { 1 }
    }

    #[inline]
    pub(crate) const fn decode(&self, byte: u8) -> Option<char> {
        match self.encoding {
            Encoding::Table(table) => table.decode(byte),
            Encoding::Utf8 if byte.is_ascii() => Some(byte as char),
            Encoding::Utf8 | Encoding::Utf16(_) => None,
        }
    }

    #[inline]
    pub(crate) const fn encode(&self, character: char) -> Option<u8> {
        match self.encoding {
            Encoding::Table(table) => table.encode(character),
            Encoding::Utf8 if character.is_ascii() => Some(character as u8),
            Encoding::Utf8 | Encoding::Utf16(_) => None,
        }
    }

    /// The character of one byte, or the code point that stands for it.
    #[inline]
    pub(crate) fn character_of(&self, byte: u8) -> char {
        self.decode(byte).unwrap_or_else(|| unassigned(byte))
    }

    /// The inverse of [`character_of`](Self::character_of).
    #[inline]
    pub(crate) fn byte_of(&self, character: char) -> Option<u8> {
        let is_unassigned = |&byte: &u8| self.unit() == 1 && self.decode(byte).is_none();
        self.encode(character).or_else(|| unassigned_byte(character).filter(is_unassigned))
    }

    /// All the bytes of a character.
    #[inline]
    pub(crate) fn bytes_of(
        &self,
        character: char,
    ) -> Option<impl ExactSizeIterator<Item = u8> + use<>> {
        let mut bytes = [0; 4];
        let length = match (self.byte_of(character), &self.encoding) {
            (Some(byte), _) => {
                bytes[0] = byte;
                1
            }
            (None, Encoding::Table(_)) => return None,
            (None, Encoding::Utf8) => character.encode_utf8(&mut bytes).len(),
            (None, Encoding::Utf16(order)) => {
                let mut units = [0; 2];
                let count = character.encode_utf16(&mut units).len();
                bytes.copy_from_slice(units.map(|unit| utf16_bytes(unit, *order)).as_flattened());
                2 * count
            }
        };
        Some(bytes.into_iter().take(length))
    }

    /// Two bytes of padding. `pad` is the code's space, or zero.
    #[inline]
    const fn padding(&self, pad: u8) -> [u8; 2] {
        if let Encoding::Utf16(order) = self.encoding {
            utf16_bytes(pad as u16, order)
        } else {
            [pad; 2]
        }
    }

    #[inline]
    pub(crate) fn fill(&self, bytes: &mut [u8], pad: u8) {
        bytes.iter_mut().enumerate().for_each(|(index, byte)| *byte = self.padding(pad)[index % 2]);
    }

    /// The bytes without the padding at their end.
    #[inline]
    pub(crate) fn trim<'a>(&self, bytes: &'a [u8], pad: u8) -> &'a [u8] {
        let end = if self.unit() == 1 {
            bytes.iter().rposition(|&byte| byte != pad).map_or(0, |last| last + 1)
        } else {
            let is_text = |unit: &[u8]| !self.padding(pad).starts_with(unit);
            bytes.chunks(2).rposition(is_text).map_or(0, |last| bytes.len().min(2 * last + 2))
        };
        &bytes[..end]
    }

    /// The characters. Each is an error, with the character that stands for it, if it is none.
    #[inline]
    pub(crate) const fn characters<'a>(&'static self, bytes: &'a [u8]) -> Characters<'a> {
        Characters { charset: self, bytes }
    }
}

const fn utf16_bytes(unit: u16, order: Order) -> [u8; 2] {
    match order {
        Order::Big => unit.to_be_bytes(),
        Order::Little => unit.to_le_bytes(),
    }
}

#[derive(Clone)]
pub(crate) struct Characters<'a> {
    charset: &'static Charset,
    bytes: &'a [u8],
}

impl Characters<'_> {
    /// The character that is all of these bytes, in UTF-8 or UTF-16.
    fn whole(&self, bytes: &[u8]) -> Option<char> {
        let Encoding::Utf16(order) = self.charset.encoding else {
            let text = core::str::from_utf8(bytes).ok()?;
            return text.chars().next().filter(|first| first.len_utf8() == text.len());
        };
        let (units, []) = bytes.as_chunks() else { return None };
        let unit = |&unit| u16::from_le_bytes(utf16_bytes(u16::from_le_bytes(unit), order));
        let first = char::decode_utf16(units.iter().map(unit)).next()?.ok();
        first.filter(|first| first.len_utf16() == units.len())
    }

    /// Takes what is not a character of one byte from one end, where `split` gives it and the rest.
    #[inline(never)]
    fn take_character<'a>(
        &self,
        odd: usize,
        split: impl Fn(usize) -> Option<(&'a [u8], &'a [u8])>,
    ) -> Option<(Result<char, char>, &'a [u8])> {
        let mut tries =
            (1..=4).map_while(&split).filter(|_| odd == 0 && !self.charset.is_single_byte());
        tries.find_map(|(taken, rest)| Some((Ok(self.whole(taken)?), rest))).or_else(|| {
            let (taken, rest) = split(self.charset.unit() - odd).or_else(|| split(1))?;
            let is_byte = self.charset.unit() == 1;
            Some((
                Err(if is_byte { unassigned(taken[0]) } else { char::REPLACEMENT_CHARACTER }),
                rest,
            ))
        })
    }
}

impl Iterator for Characters<'_> {
    type Item = Result<char, char>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let bytes @ [first, rest @ ..] = self.bytes else { return None };
        if let Some(character) = self.charset.decode(*first) {
            self.bytes = rest;
            return Some(Ok(character));
        }
        let (character, rest) = self.take_character(0, |length| bytes.split_at_checked(length))?;
        self.bytes = rest;
        Some(character)
    }

    /// Looks at the code once, rather than for every character.
    #[inline]
    fn fold<B, F: FnMut(B, Self::Item) -> B>(mut self, mut folded: B, mut add: F) -> B {
        if let Encoding::Table(table) = self.charset.encoding {
            let character = |&byte| table.decode(byte).ok_or_else(|| unassigned(byte));
            return self.bytes.iter().map(character).fold(folded, add);
        }
        for character in &mut self {
            folded = add(folded, character);
        }
        folded
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let length = self.bytes.len();
        (if self.charset.is_single_byte() { length } else { length / 4 }, Some(length))
    }
}

impl DoubleEndedIterator for Characters<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        let bytes @ [rest @ .., last] = self.bytes else { return None };
        if let Some(character) = self.charset.decode(*last) {
            self.bytes = rest;
            return Some(Ok(character));
        }
        let split = |length| {
            Some(bytes.split_at(bytes.len().checked_sub(length)?))
                .map(|(rest, taken)| (taken, rest))
        };
        let (character, rest) = self.take_character(bytes.len() % self.charset.unit(), split)?;
        self.bytes = rest;
        Some(character)
    }
}
