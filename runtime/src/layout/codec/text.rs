//! Text in a character code, and blanks.

use metka_form::{Beyond, Blank, Text};

use super::Scalar;
use crate::charset::unassigned_byte;
use crate::layout::excerpt::Excerpt;
use crate::layout::slot::Slot;
use crate::{Code, Error, ErrorKind, TextView};

#[inline(always)]
fn every_byte(slot: &Slot, bytes: &[u8], admitted: impl Fn(u8) -> bool) -> Result<(), Error> {
    for (index, &byte) in slot.raw(bytes).iter().enumerate() {
        if !admitted(byte) {
            return Err(Error::new(ErrorKind::Character)
                .at_character(index, slot.charset.character_of(byte)));
        }
    }
    Ok(())
}

fn every_character(
    slot: &Slot,
    bytes: &[u8],
    admitted: impl Fn(Result<char, char>) -> bool,
) -> Result<(), Error> {
    let mut characters = slot.charset.characters(slot.raw(bytes)).enumerate();
    characters.find(|(_, found)| !admitted(*found)).map_or(
        Ok(()),
        |(index, Ok(character) | Err(character))| {
            Err(Error::new(ErrorKind::Character).at_character(index, character))
        },
    )
}

/// Whether text in UTF-8 or UTF-16 admits a character, or bytes that are none.
fn admits_unicode(text: &Text, found: Result<char, char>) -> bool {
    match found.map(u8::try_from) {
        Ok(Ok(byte)) => text.admits(byte),
        Ok(Err(_)) => text.beyond != Beyond::Nothing,
        Err(_) => text.beyond == Beyond::Anything,
    }
}

impl Scalar for Text {
    type Value<'a> = TextView<'a>;
    type Given<'a> = TextView<'a>;

    #[inline(always)]
    fn read<'a>(&self, slot: &Slot, bytes: &'a [u8]) -> Result<TextView<'a>, Error> {
        if slot.is_single_byte {
            every_byte(slot, bytes, |byte| self.admits(byte))?;
        } else {
            every_character(slot, bytes, |found| admits_unicode(self, found))?;
        }
        Ok(slot.any_text(bytes))
    }

    #[inline(always)]
    fn read_checked<'a>(&self, slot: &Slot, bytes: &'a [u8]) -> Result<TextView<'a>, Error> {
        Ok(slot.any_text(bytes))
    }

    #[inline]
    fn write(&self, slot: &Slot, bytes: &mut [u8], value: TextView<'_>) -> Result<(), Error> {
        if slot.is_single_byte {
            write_bytes(self, slot, bytes, value)
        } else {
            write_unicode(self, slot, bytes, value)
        }
    }

    /// Copies text that needs no translation.
    #[inline(always)]
    fn write_unchecked(
        &self,
        slot: &Slot,
        bytes: &mut [u8],
        value: TextView<'_>,
    ) -> Result<(), Error> {
        let (stored, charset, pad) = value.parts();
        let is_alike = core::ptr::eq(charset, slot.charset) || {
            // Keeps the second comparison out of the path of text that was read from the field.
            core::hint::cold_path();
            slot.extends_ascii && core::ptr::eq(charset, const { Code::Ascii.charset() })
        };
        if !is_alike || pad != slot.pad() {
            return Err(Error::new(ErrorKind::Character));
        }
        slot.set_bytes(bytes, stored);
        Ok(())
    }

    fn is_usual(&self, slot: &Slot, bytes: &[u8]) -> bool {
        let value = slot.any_text(bytes);
        let written =
            || value.chars().filter_map(|character| slot.charset.bytes_of(character)).flatten();
        slot.is_single_byte || written().eq(value.as_bytes().iter().copied())
    }
}

fn write_bytes(
    text: &Text,
    slot: &Slot,
    bytes: &mut [u8],
    value: TextView<'_>,
) -> Result<(), Error> {
    let (characters, field) = (value.portable_chars(), slot.raw_mut(bytes));
    let refusal = |kind| Error::refusal(kind, Excerpt::text(characters.clone()));
    let pad = slot.charset.character_of(slot.pad());
    let may_be_long = value.as_bytes().len() > field.len();
    if may_be_long && characters.clone().skip(field.len()).any(|character| character != pad) {
        return Err(refusal(ErrorKind::Range));
    }
    let padded = characters.clone().chain([pad]).take(field.len());
    let encoded = |character| slot.charset.byte_of(character).filter(|&byte| text.admits(byte));
    if let Some((index, character)) = padded.enumerate().find(|x| encoded(x.1).is_none()) {
        return Err(refusal(ErrorKind::Character).at_character(index, character));
    }
    field.fill(slot.pad());
    field.iter_mut().zip(characters.filter_map(encoded)).for_each(|(place, byte)| *place = byte);
    Ok(())
}

fn write_unicode(
    text: &Text,
    slot: &Slot,
    bytes: &mut [u8],
    value: TextView<'_>,
) -> Result<(), Error> {
    let ((_, charset, pad), field) = (value.parts(), slot.raw_mut(bytes));
    let refusal = |kind| Error::refusal(kind, Excerpt::text(value.chars()));
    // Bytes that were read in this code are copied, since some may be no characters.
    let is_copied = core::ptr::eq(charset, slot.charset) && pad != TextView::NO_PAD;
    let copied = value.as_bytes().iter().copied().filter(|_| is_copied);
    let translated = || value.portable_chars().filter(|_| !is_copied);
    let encoded =
        || translated().filter_map(|character| slot.charset.bytes_of(character)).flatten();
    let length = copied.clone().count() + encoded().count();
    if length > field.len() {
        return Err(refusal(ErrorKind::Range));
    }
    let as_found = |c: char| {
        if slot.charset.byte_of(c).is_some() && unassigned_byte(c).is_some() {
            Err(c)
        } else {
            Ok(c)
        }
    };
    let found = slot
        .charset
        .characters(value.as_bytes())
        .filter(|_| is_copied)
        .chain(translated().map(as_found));
    let padding = (length < field.len()).then_some(Ok(slot.pad().into()));
    if let Some((index, Ok(character) | Err(character))) =
        found.chain(padding).enumerate().find(|(_, found)| !admits_unicode(text, *found))
    {
        return Err(refusal(ErrorKind::Character).at_character(index, character));
    }
    field.iter_mut().zip(copied.chain(encoded())).for_each(|(place, byte)| *place = byte);
    slot.charset.fill(&mut field[length..], slot.pad());
    Ok(())
}

impl Scalar for Blank {
    type Value<'a> = ();
    type Given<'a> = ();

    #[inline(always)]
    fn read(&self, slot: &Slot, bytes: &[u8]) -> Result<(), Error> {
        if slot.is_single_byte {
            every_byte(slot, bytes, |byte| byte == slot.glyphs.space)
        } else {
            every_character(slot, bytes, |found| found == Ok(' '))
        }
    }

    #[inline(always)]
    fn write(&self, slot: &Slot, bytes: &mut [u8], (): ()) -> Result<(), Error> {
        slot.set_blank(bytes);
        Ok(())
    }
}
