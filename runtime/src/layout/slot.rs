//! A field's resolved form, joined with the table of its character code.
//!
//! Every method takes the bytes of the whole layout.
#![expect(clippy::inline_always, reason = "in generated code a slot is a constant that folds away")]

use core::ops::Range;

use metka_form::{Absent, Codec, Form, Order, Storage, Unit, Word};

use super::excerpt::Excerpt;
use crate::charset::Charset;
use crate::{Code, Error, ErrorKind, TextView};

/// All that is needed to read and write one field, or one element of an array.
#[derive(Debug, Clone, Copy)]
pub struct Slot {
    pub(crate) form: Form,
    /// The storage's range, which the interpreter would otherwise work out at every step.
    start: usize,
    end: usize,
    pub(crate) charset: &'static Charset,
    /// Facts from the table, which is a `static` and would not fold into another crate.
    pub(super) glyphs: Glyphs,
    pub(super) is_single_byte: bool,
    pub(super) extends_ascii: bool,
}

/// The bytes that numbers are written with.
#[derive(Debug, Clone, Copy)]
pub(super) struct Glyphs {
    pub(super) space: u8,
    pub(super) zero: u8,
    pub(super) plus: u8,
    pub(super) minus: u8,
}

impl Glyphs {
    pub(super) const ASCII: Self = Self { space: b' ', zero: b'0', plus: b'+', minus: b'-' };

    /// Whether the digits are neighbouring bytes whose low halves are their values.
    #[inline(always)]
    pub(super) const fn are_regular(self) -> bool {
        self.zero.is_multiple_of(16)
    }
}

impl Slot {
    pub const fn new(form: Form, code: Code) -> Self {
        const fn byte(charset: &Charset, character: char) -> u8 {
            if let Some(byte) = charset.encode(character) { byte } else { character as u8 }
        }
        let charset = code.charset();
        let (zero, plus, minus) = (byte(charset, '0'), byte(charset, '+'), byte(charset, '-'));
        let Range { start, end } = form.storage.range();
        Self {
            form,
            start,
            end,
            charset,
            glyphs: Glyphs { space: charset.space, zero, plus, minus },
            is_single_byte: charset.is_single_byte(),
            extends_ascii: charset.extends_ascii,
        }
    }

    #[inline(always)]
    pub(super) const fn stored_in(&self, storage: Storage) -> Self {
        let Range { start, end } = storage.range();
        Self { form: Form { storage, ..self.form }, start, end, ..*self }
    }

    /// The slot of the same text, where that is all of this many bytes.
    #[inline(always)]
    pub(crate) const fn spanning(&self, length: usize) -> Self {
        Self { start: 0, end: length, ..*self }
    }

    /// The slot of one element of an array.
    #[must_use]
    #[inline(always)]
    pub const fn element(&self, index: usize) -> Self {
        self.stored_in(self.form.storage.element(index))
    }

    /// The slot of a sub-field in its parent's value, as a big-endian `u64`.
    #[must_use]
    #[inline(always)]
    pub const fn inside(&self, parent: &Self) -> Self {
        let Storage { shift, width, .. } = self.form.storage;
        let whole = Storage::of_word(Word::of_bytes(8, Order::Big));
        self.stored_in(Storage { shift: shift - parent.form.storage.shift, width, ..whole })
    }

    /// The slot of a number in a single word, where that word is a little-endian `u64`.
    #[must_use]
    #[inline(always)]
    pub const fn widened(&self) -> Self {
        self.stored_in(Storage { word: Word::of_bytes(8, Order::Little), ..self.form.storage })
    }

    /// The bytes that hold any of the field's bits.
    #[inline(always)]
    pub(crate) const fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    /// Whether two fields of layouts of one size have the same bits.
    pub(super) const fn same_bits(&self, other: &Self) -> bool {
        let (a, b) = (&self.form.storage, &other.form.storage);
        let (Range { mut start, end }, range) = (a.range(), b.range());
        if start != range.start || end != range.end || a.width != b.width {
            return false;
        }
        while a.word.size <= 8 && b.word.size <= 8 && start < end {
            if a.byte_of(u64::MAX, start) != b.byte_of(u64::MAX, start) {
                return false;
            }
            start += 1;
        }
        true
    }

    /// Where a byte of a nested layout lies in the outer one.
    pub(crate) const fn outer_offset(&self, inner: usize) -> usize {
        self.range().start + if self.form.storage.in_word { 0 } else { inner }
    }

    /// Whether what is stored is a number of up to 64 bits, rather than bytes.
    #[inline(always)]
    pub(crate) const fn is_number(&self) -> bool {
        let storage = &self.form.storage;
        let is_packed_text =
            storage.in_word && matches!(storage.unit, Unit::Bytes) && storage.words == 1;
        (matches!(storage.unit, Unit::Bits) && storage.word.size <= 8) || is_packed_text
    }

    #[inline(always)]
    pub(crate) fn raw<'a>(&self, bytes: &'a [u8]) -> &'a [u8] {
        &bytes[self.range()]
    }

    #[inline(always)]
    pub(crate) fn raw_mut<'a>(&self, bytes: &'a mut [u8]) -> &'a mut [u8] {
        &mut bytes[self.range()]
    }

    #[inline(always)]
    pub(crate) fn set_bytes(&self, bytes: &mut [u8], value: &[u8]) {
        self.raw_mut(bytes).copy_from_slice(value);
    }

    /// The field's characters, whatever they are.
    #[inline(always)]
    pub fn any_text<'a>(&self, bytes: &'a [u8]) -> TextView<'a> {
        TextView::new(self.raw(bytes), self.charset, self.pad())
    }

    #[inline(always)]
    pub(crate) const fn pad(&self) -> u8 {
        if self.form.nul_padded { 0 } else { self.glyphs.space }
    }

    #[inline(always)]
    pub(super) fn is_blank(&self, bytes: &[u8]) -> bool {
        if self.is_single_byte {
            self.raw(bytes).iter().all(|&byte| byte == self.glyphs.space)
        } else {
            self.charset.trim(self.raw(bytes), self.glyphs.space).is_empty()
        }
    }

    #[inline(always)]
    pub(crate) fn set_blank(&self, bytes: &mut [u8]) {
        if self.is_single_byte {
            self.raw_mut(bytes).fill(self.glyphs.space);
        } else {
            self.charset.fill(self.raw_mut(bytes), self.glyphs.space);
        }
    }

    /// The storage of each word that the field takes, if it is cut from words.
    #[inline(always)]
    pub(super) fn words(&self) -> impl Iterator<Item = Storage> + use<> {
        let storage = self.form.storage;
        (0..storage.words).map(move |index| storage.element(index * storage.run))
    }

    /// The byte that fills the field when it is absent, and whether only the field's bits count.
    #[inline(always)]
    const fn filler(&self, absent: Absent) -> (u8, bool) {
        match absent {
            Absent::Spaces => (self.glyphs.space, false),
            Absent::ZeroDigits => (self.glyphs.zero, false),
            Absent::Zeros => (0, self.form.storage.in_word),
            Absent::Ones => (u8::MAX, self.form.storage.in_word),
        }
    }

    /// Whether the field is optional, and holds what means no value.
    #[inline(always)]
    pub fn is_absent(&self, bytes: &[u8]) -> bool {
        match self.form.absent.map(|absent| (absent, self.filler(absent))) {
            None => false,
            Some((Absent::Spaces, _)) => self.is_blank(bytes),
            Some((_, (filler, false))) => self.raw(bytes).iter().all(|&byte| byte == filler),
            Some((_, (filler, true))) => self
                .words()
                .all(|word| word.get(bytes) == u64::from_ne_bytes([filler; 8]) & word.largest()),
        }
    }

    #[inline(always)]
    pub fn set_absent(&self, bytes: &mut [u8]) {
        match self.form.absent.map(|absent| (absent, self.filler(absent))) {
            None => {}
            Some((Absent::Spaces, _)) => self.set_blank(bytes),
            Some((_, (filler, false))) => self.raw_mut(bytes).fill(filler),
            Some((_, (filler, true))) => {
                self.words().for_each(|word| word.set(bytes, u64::from_ne_bytes([filler; 8])));
            }
        }
    }

    /// Refuses a value that has just been written, if it would be read back as absent. Empty text
    /// in a field whose spaces mean no value is let through.
    #[inline(always)]
    pub fn is_present(&self, bytes: &[u8]) -> Result<(), Error> {
        if self.form.absent != Some(Absent::Spaces) && self.is_absent(bytes) {
            return Err(Error::refusal(ErrorKind::Range, self.excerpt(bytes)));
        }
        Ok(())
    }

    /// The bits of a word that no field names.
    #[inline(always)]
    pub fn rest(&self, bytes: &[u8], mask: u64) -> u64 {
        self.form.storage.load(bytes) & mask
    }

    #[inline(always)]
    pub fn no_rest(&self, bytes: &[u8], mask: u64) -> Result<(), Error> {
        match self.rest(bytes, mask) {
            0 => Ok(()),
            bits => Err(Error::new(ErrorKind::Bits).holding(|| Excerpt::Bits(bits))),
        }
    }

    #[inline(always)]
    pub fn set_rest(&self, bytes: &mut [u8], mask: u64, value: i128) -> Result<(), Error> {
        let bits = u64::try_from(value).map_err(|_| Error::out_of_range(value))?;
        if bits & !mask != 0 {
            return Err(Error::refusal(ErrorKind::Bits, Excerpt::Bits(bits)));
        }
        self.form.storage.merge(bytes, mask, bits);
        Ok(())
    }

    /// What the field holds, for an error.
    pub(crate) fn excerpt(&self, bytes: &[u8]) -> Excerpt {
        let storage = &self.form.storage;
        match self.form.codec {
            _ if storage.unit == Unit::Characters => {
                Excerpt::text(self.any_text(bytes).padded_chars())
            }
            _ if !self.is_number() => Excerpt::bytes(self.raw(bytes)),
            Codec::Binary(binary) => {
                Excerpt::number(super::codec::binary_value(binary, storage, bytes), 0)
            }
            _ => Excerpt::number(storage.get(bytes).into(), 0),
        }
    }
}
