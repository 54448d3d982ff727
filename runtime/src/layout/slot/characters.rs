//! Text, blanks and flags that are characters.

use super::Slot;
use crate::layout::found::Found;
use crate::value::{byte_of, character_of};
use crate::{Code, Error, ErrorKind, TextView};

impl Slot {
    #[inline(always)]
    const fn admits(&self, byte: u8) -> bool {
        self.class[byte as usize / 64] >> (byte % 64) & 1 != 0
    }

    #[inline(always)]
    fn all(&self, bytes: &[u8], admitted: impl Fn(u8) -> bool) -> Result<(), Error> {
        let field = self.raw(bytes);
        field.iter().position(|&byte| !admitted(byte)).map_or(Ok(()), |index| {
            let character = character_of(self.code, field[index]);
            Err(Error::new(ErrorKind::Character).at_character(index, character))
        })
    }

    #[inline(always)]
    pub fn text<'a>(&self, bytes: &'a [u8]) -> Result<TextView<'a>, Error> {
        self.all(bytes, |byte| self.admits(byte)).map(|()| self.any_text(bytes))
    }

    pub fn set_text(&self, bytes: &mut [u8], value: TextView<'_>) -> Result<(), Error> {
        self.set_chars(bytes, &value.portable_chars())
    }

    /// Copies text that needs no translation, and whose class the screen is about to check.
    #[inline(always)]
    pub fn copy_text(&self, bytes: &mut [u8], value: TextView<'_>) -> Result<(), Error> {
        let (stored, code, pad) = value.parts();
        let alike = code == self.code || (code == Code::Ascii && self.extends_ascii);
        if !alike || pad != self.pad() {
            return Err(Error::new(ErrorKind::Character));
        }
        self.set_bytes(bytes, stored);
        Ok(())
    }

    pub fn set_str(&self, bytes: &mut [u8], value: &str) -> Result<(), Error> {
        self.set_chars(bytes, &value.chars())
    }

    fn set_chars(
        &self,
        bytes: &mut [u8],
        characters: &(impl Iterator<Item = char> + Clone),
    ) -> Result<(), Error> {
        let refusal = |kind| Error::refusal(kind, Found::text(characters.clone()));
        let (field, pad) = (self.raw_mut(bytes), if self.nul_padded { '\0' } else { ' ' });
        if characters.clone().skip(field.len()).any(|character| character != pad) {
            return Err(refusal(ErrorKind::Range));
        }
        let padded = characters.clone().chain(core::iter::repeat(pad)).take(field.len());
        let encoded = |character| byte_of(self.code, character).filter(|&byte| self.admits(byte));
        if let Some((index, character)) =
            padded.clone().enumerate().find(|x| encoded(x.1).is_none())
        {
            return Err(refusal(ErrorKind::Character).at_character(index, character));
        }
        field.iter_mut().zip(padded.filter_map(encoded)).for_each(|(place, byte)| *place = byte);
        Ok(())
    }

    #[inline(always)]
    pub fn blank(&self, bytes: &[u8]) -> Result<(), Error> {
        self.all(bytes, |byte| byte == self.space)
    }

    #[inline(always)]
    pub fn is_blank(&self, bytes: &[u8]) -> bool {
        self.raw(bytes).iter().all(|&byte| byte == self.space)
    }

    #[inline(always)]
    pub fn set_blank(&self, bytes: &mut [u8]) {
        self.raw_mut(bytes).fill(self.space);
    }

    #[inline(always)]
    pub fn mark(&self, bytes: &[u8]) -> Result<bool, Error> {
        match self.marks.iter().position(|mark| self.raw(bytes) == [*mark]) {
            Some(index) => Ok(index == 1),
            None => Err(Error::new(ErrorKind::Value)),
        }
    }

    #[inline(always)]
    pub fn set_mark(&self, bytes: &mut [u8], value: bool) {
        self.raw_mut(bytes).fill(self.marks[usize::from(value)]);
    }
}
