//! Converts records and labels between a tape's code and UTF-8, including KOI-7's shifts.

use std::sync::OnceLock;

use encoding_rs::{UTF_16BE, UTF_16LE};

use super::utf8::Utf8Stream;
use crate::Code;

/// SO selects set N1 and SI set N0 (GOST 13052-74).
pub(crate) const SHIFT_OUT: u8 = 0x0E;
pub(crate) const SHIFT_IN: u8 = 0x0F;

/// The code in which the generated labels are read and written.
const LABEL_CODE: Code = Code::Koi8;

/// A byte that [`LABEL_CODE`] leaves unassigned.
const UNASSIGNED: u8 = 0xFF;

/// Whether the code has its letters and digits at the same bytes as EBCDIC.
#[inline]
pub(crate) fn is_ebcdic(code: Code) -> bool {
    // This is asked for every record, so the answers are worked out at compile time.
    static ANSWERS: [bool; Code::ALL.len()] = {
        let (mut answers, mut index) = ([false; _], 0);
        while index < answers.len() {
            answers[index] = matches!(Code::ALL[index].encode('A'), Some(0xC1));
            index += 1;
        }
        answers
    };
    ANSWERS[code as usize]
}

/// Whether the code is an EBCDIC page that no guess or note suggests, such as 273 or 1140.
pub(crate) fn is_national_ebcdic(code: Code) -> bool {
    is_ebcdic(code) && !matches!(code, Code::Dkoi | Code::Ebcdic037 | Code::Ebcdic1047)
}

#[inline]
pub(crate) fn is_bcd(code: Code) -> bool {
    matches!(code, Code::Bcd | Code::BcdParity)
}

pub(crate) fn is_utf_16(code: Code) -> bool {
    matches!(code, Code::Utf16Le | Code::Utf16Be)
}

/// Whether the labels and control words of a tape in `code` need no translation.
#[inline]
pub(crate) fn is_label_code(code: Code) -> bool {
    !is_ebcdic(code) && !is_bcd(code) && code != Code::Koi7N2
}

/// Turns a byte of a label or control word on a tape in `code` into the generated labels' code.
#[inline]
pub(crate) fn to_label_code(code: Code, byte: u8) -> u8 {
    #[inline(never)]
    fn translated(code: Code, byte: u8) -> u8 {
        code.translate(byte, LABEL_CODE).unwrap_or(UNASSIGNED)
    }
    if is_label_code(code) { byte } else { translated(code, byte) }
}

/// The inverse of [`to_label_code`]. A label has no room for shifts, so under KOI-7 it is in N0.
pub(crate) fn from_label_code(code: Code, byte: u8) -> Option<u8> {
    let code = if code == Code::Koi7N1 { Code::Koi7N0 } else { code };
    LABEL_CODE.translate(byte, code)
}

/// How to decode text: in one exact code, or in a mix of compatible codes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Coding {
    Exact(Code),
    /// ASCII, with KOI-8's Cyrillic in the upper half and KOI-7's after SO. The three codes agree
    /// except for `¤`, which is read as `$`. This is used when nobody has named the code.
    AsciiOrKoi,
}

impl Coding {
    /// The coding for a code that was inferred, not named.
    pub(crate) fn guessed(code: Code) -> Self {
        if is_ebcdic(code) { Self::Exact(code) } else { Self::AsciiOrKoi }
    }
}

/// Whether `bytes` read as EBCDIC text with at most `max_controls` control characters.
///
/// KOI-8 has letters at the same bytes, so the test counts blanks. ASCII's blank is a control
/// character in EBCDIC.
pub(crate) fn looks_ebcdic(bytes: &[u8], max_controls: usize) -> bool {
    let text = Decoder::lossy(Coding::Exact(Code::Ebcdic037), bytes);
    let controls = text.matches(char::is_control).count();
    !bytes.is_ascii() && controls <= max_controls && text.matches(' ').count() > 4 * controls
}

/// Turns a tape's bytes into UTF-8. The shift state, and an unfinished character of UTF-8, carry
/// over from one call to the next.
#[derive(Debug, Clone)]
pub(crate) struct Decoder {
    active: &'static Table,
    /// The sets that SI and SO select, in a code with shifts.
    sets: Option<[&'static Table; 2]>,
    /// Present if the code is UTF-8.
    utf8: Option<Utf8Stream>,
    is_all_ascii: bool,
}

impl Decoder {
    pub(crate) fn new(coding: Coding) -> Self {
        let first = match coding {
            Coding::AsciiOrKoi => Some(Table::of(coding)),
            Coding::Exact(Code::Koi7N0 | Code::Koi7N1) => {
                Some(Table::of(Coding::Exact(Code::Koi7N0)))
            }
            Coding::Exact(_) => None,
        };
        let sets = first.map(|first| [first, Table::of(Coding::Exact(Code::Koi7N1))]);
        let utf8 = (coding == Coding::Exact(Code::Utf8)).then(Utf8Stream::default);
        Self { active: Table::of(coding), sets, utf8, is_all_ascii: true }
    }

    /// Decodes `bytes` from the initial shift state, with U+FFFD for each unassigned byte.
    pub(crate) fn lossy(coding: Coding, bytes: &[u8]) -> String {
        match coding {
            Coding::Exact(Code::Utf8) => String::from_utf8_lossy(bytes).into(),
            Coding::Exact(Code::Utf16Le) => UTF_16LE.decode_without_bom_handling(bytes).0.into(),
            Coding::Exact(Code::Utf16Be) => UTF_16BE.decode_without_bom_handling(bytes).0.into(),
            _ => {
                let mut decoder = Self::new(coding);
                bytes.iter().filter_map(|&byte| decoder.character(byte)).collect()
            }
        }
    }

    pub(crate) fn is_utf_8(&self) -> bool {
        self.utf8.is_some()
    }

    /// The next character of a single-byte code: `None` for a shift, U+FFFD for an unassigned byte.
    pub(crate) fn character(&mut self, byte: u8) -> Option<char> {
        match (self.sets, byte) {
            (Some([set, _]), SHIFT_IN) | (Some([_, set]), SHIFT_OUT) => {
                self.active = set;
                None
            }
            _ => {
                let character = self.active.characters[usize::from(byte)];
                self.is_all_ascii &= character.is_ascii();
                Some(character)
            }
        }
    }

    /// Whether every character decoded so far was ASCII.
    pub(crate) fn is_all_ascii(&self) -> bool {
        self.is_all_ascii
    }

    #[inline]
    pub(crate) fn trailing_blanks(&self, bytes: &[u8]) -> usize {
        let blank = self.active.blank;
        let eights = bytes.as_rchunks().1.iter().rev().take_while(|&&eight| eight == [blank; 8]);
        let blanks = 8 * eights.count();
        blanks + bytes[..bytes.len() - blanks].iter().rev().take_while(|&&x| x == blank).count()
    }

    /// Decodes `bytes` into `out` if they are all printable ASCII characters, which is the common
    /// case. Otherwise it returns `false` and leaves `out` unchanged.
    #[inline]
    pub(crate) fn plain(&self, bytes: &[u8], out: &mut Vec<u8>) -> bool {
        if self.active.is_ascii {
            // A fold has no early exit, so it is vectorised.
            let plain = bytes.iter().fold(true, |all, byte| all & matches!(byte, b' '..=b'~'));
            if plain {
                out.extend_from_slice(bytes);
            }
            return plain;
        }
        // Eight characters are stored, and tested, as one word.
        let translate = |byte: u8| self.active.printable[usize::from(byte)];
        let (start, (eights, rest), mut seen) = (out.len(), bytes.as_chunks::<8>(), 0);
        out.extend(eights.iter().flat_map(|eight| {
            let word = eight.iter().rev().fold(0, |word, &x| word << 8 | u64::from(translate(x)));
            seen |= word;
            word.to_le_bytes()
        }));
        out.extend(rest.iter().map(|&byte| translate(byte)).inspect(|&x| seen |= u64::from(x)));
        let plain = seen & u64::from_ne_bytes([NOT_PRINTABLE; 8]) == 0;
        if !plain {
            out.truncate(start);
        }
        plain
    }

    /// Appends `bytes` to `out` as UTF-8 and returns how many were unassigned.
    #[inline]
    pub(crate) fn decode(&mut self, bytes: &[u8], out: &mut Vec<u8>) -> usize {
        if let Some(utf8) = &mut self.utf8 {
            let mut unassigned = 0;
            utf8.read(bytes, |text| {
                unassigned += usize::from(text.is_err());
                out.extend_from_slice(text.unwrap_or(REPLACEMENT).as_bytes());
            });
            return unassigned;
        }
        if self.plain(bytes, out) { 0 } else { self.decode_each(bytes, out) }
    }

    /// Appends U+FFFD to `out` for each byte of an unfinished character, and returns their number.
    #[inline]
    pub(crate) fn end_character(&mut self, out: &mut Vec<u8>) -> usize {
        let count = self.utf8.as_mut().map_or(0, Utf8Stream::drop_unfinished);
        (0..count).for_each(|_| out.extend_from_slice(REPLACEMENT.as_bytes()));
        count
    }

    fn decode_each(&mut self, bytes: &[u8], out: &mut Vec<u8>) -> usize {
        let mut unassigned = 0;
        for c in bytes.iter().filter_map(|&byte| self.character(byte)) {
            unassigned += usize::from(c == char::REPLACEMENT_CHARACTER);
            out.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes());
        }
        unassigned
    }
}

const REPLACEMENT: &str = "\u{FFFD}";

/// A bit that no character of ASCII has.
const NOT_PRINTABLE: u8 = 0x80;

#[derive(Debug)]
struct Table {
    characters: [char; 256],
    /// Each byte's character if it is printable ASCII, or else [`NOT_PRINTABLE`].
    printable: [u8; 256],
    /// Whether this code has the printable ASCII characters at their ASCII bytes.
    is_ascii: bool,
    blank: u8,
}

impl Table {
    fn of(coding: Coding) -> &'static Self {
        static TABLES: [OnceLock<Table>; Code::ALL.len() + 1] =
            [const { OnceLock::new() }; Code::ALL.len() + 1];
        let exact = Code::ALL.iter().position(|&code| coding == Coding::Exact(code));
        TABLES[exact.unwrap_or(Code::ALL.len())].get_or_init(|| Self::build(coding))
    }

    fn build(coding: Coding) -> Self {
        let mut characters = [char::REPLACEMENT_CHARACTER; 256];
        for (byte, slot) in (0..=u8::MAX).zip(&mut characters) {
            let character = match coding {
                Coding::Exact(code) => code.decode(byte),
                Coding::AsciiOrKoi => Code::Ascii.decode(byte).or(Code::Koi8.decode(byte)),
            };
            *slot = character.unwrap_or(*slot);
        }
        let printable = characters.map(|c| match u8::try_from(c) {
            Ok(byte @ b' '..=b'~') => byte,
            _ => NOT_PRINTABLE,
        });
        let is_ascii = (b' '..=b'~').all(|byte| printable[usize::from(byte)] == byte);
        let blank = (0..=u8::MAX).find(|&x| printable[usize::from(x)] == b' ').unwrap_or(b' ');
        Self { characters, printable, is_ascii, blank }
    }
}

/// Turns text into a tape's bytes, shifting between KOI-7's sets as needed.
#[derive(Debug, Clone)]
pub(crate) struct Encoder {
    code: Code,
    active: Code,
}

impl Encoder {
    pub(crate) fn new(code: Code) -> Self {
        Self { code, active: code }
    }

    /// Appends `text` to `out`, or returns the first character that the code lacks.
    pub(crate) fn encode(&mut self, text: &str, out: &mut Vec<u8>) -> Result<(), char> {
        if self.code == Code::Utf8 {
            out.extend_from_slice(text.as_bytes());
            return Ok(());
        }
        for c in text.chars() {
            let other = self.other_set();
            if other.is_some() && [SHIFT_OUT, SHIFT_IN].map(char::from).contains(&c) {
                return Err(c);
            }
            // Both KOI-7 sets have `¤`, but it is read back as `$` only in the first set.
            let stays = c != '$' || self.active == self.code;
            let byte = if let Some(byte) = self.active.encode(c).filter(|_| stays) {
                byte
            } else {
                let byte = other.and_then(|(set, _)| set.encode(c)).ok_or(c)?;
                self.shift(out);
                byte
            };
            out.push(byte);
        }
        Ok(())
    }

    /// Shifts back to the first set, so that each record can be read alone.
    pub(crate) fn end_record(&mut self, out: &mut Vec<u8>) {
        if self.active != self.code {
            self.shift(out);
        }
    }

    fn other_set(&self) -> Option<(Code, u8)> {
        match self.active {
            Code::Koi7N0 => Some((Code::Koi7N1, SHIFT_OUT)),
            Code::Koi7N1 => Some((Code::Koi7N0, SHIFT_IN)),
            _ => None,
        }
    }

    fn shift(&mut self, out: &mut Vec<u8>) {
        if let Some((set, shift)) = self.other_set() {
            self.active = set;
            out.push(shift);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn koi7_shifts_out_and_back_in() {
        let mut bytes = Vec::new();
        let mut encoder = Encoder::new(Code::Koi7N0);
        encoder.encode("A ДА 1", &mut bytes).unwrap();
        encoder.end_record(&mut bytes);
        assert_eq!(bytes, b"A \x0Eda 1\x0F");
        assert_eq!(Decoder::lossy(Coding::Exact(Code::Koi7N0), &bytes), "A ДА 1");
        assert_eq!(Decoder::lossy(Coding::AsciiOrKoi, &bytes), "A ДА 1");
    }

    #[test]
    fn a_dollar_after_cyrillic_comes_back() {
        let mut bytes = Vec::new();
        Encoder::new(Code::Koi7N0).encode("Д$", &mut bytes).unwrap();
        assert_eq!(Decoder::lossy(Coding::AsciiOrKoi, &bytes), "Д$");
    }

    #[test]
    fn a_shift_outlasts_its_record() {
        let mut decoder = Decoder::new(Coding::Exact(Code::Koi7N0));
        let mut text = Vec::new();
        decoder.decode(b"\x0Ed", &mut text);
        decoder.decode(b"a\x0Fa", &mut text);
        assert_eq!(text, "ДАa".as_bytes());
    }

    #[test]
    fn a_shift_in_the_text_is_refused() {
        assert_eq!(Encoder::new(Code::Koi7N0).encode("\x0E", &mut Vec::new()), Err('\x0E'));
    }

    #[test]
    fn the_currency_sign_needs_a_named_code() {
        assert_eq!(Decoder::lossy(Coding::AsciiOrKoi, b"$\xE4\x80"), "$Д\u{FFFD}");
        assert_eq!(Decoder::lossy(Coding::Exact(Code::Koi8), b"$\xE4"), "¤Д");
    }

    #[test]
    fn labels_pass_through_koi8() {
        assert_eq!([0xE5, 0xF1, 0xBC].map(|b| to_label_code(Code::Dkoi, b)), *b"V1\xE4");
        assert_eq!(from_label_code(Code::Dkoi, 0xE4), Some(0xBC));
        assert_eq!(from_label_code(Code::Koi7N1, b'V'), Some(b'V'));
        assert_eq!(from_label_code(Code::Ebcdic037, 0xE4), None);
    }
}
