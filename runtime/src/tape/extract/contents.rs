//! Works out from a file's records whether it is text, in what code, and how its lines end.

use super::cards::{CARD, Cards};
use crate::Code;
use crate::tape::deblock::{Piece, Pieces};
use crate::tape::read::File;
use crate::tape::russian::{Evidence, is_cyrillic};
use crate::tape::text::{Coding, Decoder, SHIFT_IN, SHIFT_OUT};
use crate::tape::utf8::Utf8Stream;

/// Records look like text if at most one byte in this many is a control character.
const BYTES_PER_CONTROL: u64 = 20;

/// Once a file is known not to be text, this many bytes are still read to see whether it resembles
/// text.
const SAMPLE: u64 = 16 << 10;

/// What a file's records turned out to be.
#[derive(Debug, Clone, Copy)]
#[expect(clippy::struct_excessive_bools, reason = "independent findings")]
pub(super) struct Contents {
    /// Why writing the records as lines would lose or add data, if it would.
    pub(super) not_text: Option<NotText>,
    /// Whether they are text for the most part.
    pub(super) looks_like_text: bool,
    pub(super) holds_line_ends: bool,
    /// Whether nothing gives their length, and the blocks hold text in multiples of [`CARD`].
    pub(super) are_cards: bool,
    pub(super) coding: Coding,
    /// The code to report.
    pub(super) code: Code,
    /// Whether that code was guessed from the text alone.
    pub(super) is_guess: bool,
    /// Another code that would explain some of the bytes.
    pub(super) alternative: Option<Code>,
}

/// Why a file is not written as text. Records count from 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum NotText {
    /// A byte is a control character, or the code does not assign it.
    Byte { record: u64, byte: u8 },
    /// A byte would be Cyrillic, or a shift to Cyrillic, but the text is not Russian.
    NotRussian { record: u64, byte: u8 },
    /// A record contains a line end, which could not be told from the end of the record.
    LineEnd { record: u64 },
    /// The blocks do not match their format, so control words would be left in the text.
    ControlWords,
    /// The records seem to be in this code, which is not of the same family (ASCII or EBCDIC) as
    /// the tape's.
    OtherCode(Code),
}

#[derive(Debug, Clone)]
pub(super) struct ContentStats {
    coding: Coding,
    is_guess: bool,
    has_russian_labels: bool,
    decoder: Decoder,
    utf8: Utf8Stream,
    /// The first character of UTF-8 that a record leaves unfinished, as a [`NotText::Byte`].
    first_split: Option<NotText>,
    scratch: Vec<u8>,
    not_text: Option<NotText>,
    /// Neither count includes the NULs that pad a record.
    bytes: u64,
    controls: u64,
    records: u64,
    lines: LineEnds,
    cards: Cards,
    evidence: CodeEvidence,
    russian: Evidence,
}

#[derive(Debug, Clone, Default)]
struct LineEnds {
    count: u64,
    /// How many records end with a line end, and the number of the first record that contains one.
    at_record_ends: u64,
    first_record: u64,
    is_last_byte: bool,
}

/// Evidence from single bytes for or against a code.
#[derive(Debug, Clone, Default)]
#[expect(clippy::struct_excessive_bools, reason = "independent findings")]
struct CodeEvidence {
    /// The first byte that is a Cyrillic letter or a shift, as a [`NotText::NotRussian`].
    first_cyrillic: Option<NotText>,
    has_shifted_letter: bool,
    /// Whether an SO comes after the start of the text. Without an SI it is probably a stray byte,
    /// which would turn the rest of an English text into Cyrillic.
    has_open_shift: bool,
    has_shift_in: bool,
    rules_out_dkoi: bool,
    has_dkoi_letter: bool,
    has_1047_bracket: bool,
    /// The numbers of ASCII blanks and EBCDIC blanks in records that are not plain ASCII.
    ascii_blanks: u64,
    ebcdic_blanks: u64,
}

impl ContentStats {
    pub(super) fn new(coding: Coding, is_guess: bool, has_russian_labels: bool) -> Self {
        Self {
            coding,
            is_guess,
            has_russian_labels,
            decoder: Decoder::new(coding),
            utf8: Utf8Stream::default(),
            first_split: None,
            scratch: Vec::new(),
            not_text: None,
            bytes: 0,
            controls: 0,
            records: 0,
            lines: LineEnds::default(),
            cards: Cards::default(),
            evidence: CodeEvidence::default(),
            russian: Evidence::default(),
        }
    }

    pub(super) fn rule_out_text(&mut self, not_text: NotText) {
        self.not_text.get_or_insert(not_text);
    }

    /// Whether the result is final, so that no more blocks need to be read.
    pub(super) fn is_final(&self) -> bool {
        self.not_text.is_some() && (self.bytes >= SAMPLE || self.records >= SAMPLE / CARD as u64)
    }

    fn is_plain(&mut self, bytes: &[u8]) -> bool {
        self.scratch.clear();
        self.utf8.unfinished().is_none() && self.decoder.plain(bytes, &mut self.scratch)
    }

    pub(super) fn add_block(&mut self, block: &[u8], is_sound: bool, pieces: Pieces<'_>) {
        if is_sound {
            self.cards.add_block(block.len());
        }
        // One test of the whole block is cheaper than one for each record.
        let all_plain = self.is_plain(block);
        for piece in pieces {
            let is_plain = all_plain || self.is_plain(piece.data);
            self.add(piece, is_plain);
        }
    }

    #[inline]
    fn add(&mut self, Piece { data, ends_record }: Piece<'_>, is_plain: bool) {
        if !is_plain {
            self.add_bytes(data);
        } else if !data.is_empty() {
            let letters = || Decoder::lossy(self.coding, data).matches(char::is_alphabetic).count();
            self.russian.add_latin(letters);
            self.bytes += data.len() as u64;
            self.lines.is_last_byte = false;
        }
        if ends_record {
            self.records += 1;
            if let Some(byte) = self.utf8.unfinished() {
                self.first_split.get_or_insert(NotText::Byte { record: self.records, byte });
            }
            self.lines.at_record_ends += u64::from(std::mem::take(&mut self.lines.is_last_byte));
            self.russian.end_word();
        }
    }

    fn add_bytes(&mut self, data: &[u8]) {
        let fill = data.iter().rev().take_while(|&&byte| byte == 0).count();
        let record = self.records + 1;
        let data = &data[..data.len() - fill];
        if self.decoder.is_utf_8() {
            self.add_utf_8(data);
        } else {
            for &byte in data {
                let character = self.decoder.character(byte);
                self.add_code_evidence(byte, character);
                self.bytes += 1;
                if let Some(c) = character {
                    self.add_character(c, byte, is_text(c));
                }
            }
        }
        if fill > 0 {
            self.lines.is_last_byte = false;
            self.rule_out_text(NotText::Byte { record, byte: 0 });
        }
    }

    fn add_utf_8(&mut self, data: &[u8]) {
        self.bytes += data.len() as u64;
        let mut utf8 = std::mem::take(&mut self.utf8);
        utf8.read(data, |text| match text {
            Ok(text) => text.char_indices().for_each(|(at, c)| {
                self.add_character(c, text.as_bytes()[at], is_text_in_utf_8(c));
            }),
            Err(byte) => self.add_character(char::REPLACEMENT_CHARACTER, byte, false),
        });
        self.utf8 = utf8;
    }

    /// Counts a character that starts with `byte`.
    #[inline]
    fn add_character(&mut self, c: char, byte: u8, is_text: bool) {
        let record = self.records + 1;
        self.lines.is_last_byte = c == '\n';
        if c == '\n' {
            self.lines.count += 1;
            if self.lines.count == 1 {
                self.lines.first_record = record;
            }
        } else if !is_text {
            self.controls += u64::from(c.is_control());
            self.rule_out_text(NotText::Byte { record, byte });
        }
    }

    /// Updates the evidence for the code with one byte. `character` is `None` for a shift byte.
    fn add_code_evidence(&mut self, byte: u8, character: Option<char>) {
        let evidence = &mut self.evidence;
        if self.coding == Coding::Exact(Code::Ebcdic037) {
            evidence.rules_out_dkoi |= Code::Dkoi.decode(byte).is_none();
            evidence.has_1047_bracket |= Code::Ebcdic1047.decode(byte) == Some('[');
            self.russian.add_byte(Code::Dkoi, byte);
        } else if self.coding == Coding::Exact(Code::Dkoi) {
            evidence.has_dkoi_letter |= character.is_some_and(is_cyrillic);
        } else if self.coding == Coding::AsciiOrKoi {
            evidence.ascii_blanks += u64::from(byte == b' ');
            evidence.ebcdic_blanks += u64::from(Code::Ebcdic037.encode(' ') == Some(byte));
            if character.is_none_or(is_cyrillic) {
                let record = self.records + 1;
                evidence.first_cyrillic.get_or_insert(NotText::NotRussian { record, byte });
                evidence.has_shifted_letter |= character.is_some() && byte.is_ascii();
                evidence.has_shift_in |= byte == SHIFT_IN;
                evidence.has_open_shift |= byte == SHIFT_OUT && self.bytes > 0;
            }
            if let Some(c) = character {
                self.russian.add(c);
            }
        }
    }

    /// The coding that the evidence supports, and another code that is worth a try.
    fn choose_coding(&mut self) -> (Coding, Option<Code>) {
        self.russian.end_word();
        let (evidence, russian) = (&self.evidence, &self.russian);
        let is_russian = russian.is_russian()
            || (self.has_russian_labels && russian.has_cyrillic() && russian.allows_russian());
        match (self.coding, evidence.first_cyrillic) {
            (coding, _) if !self.is_guess => (coding, None),
            (Coding::Exact(Code::Ebcdic037), _) if is_russian && !evidence.rules_out_dkoi => {
                (Coding::Exact(Code::Dkoi), None)
            }
            (coding @ Coding::Exact(Code::Ebcdic037), _) => {
                let dkoi = russian.has_cyrillic().then_some(Code::Dkoi);
                let brackets = evidence.has_1047_bracket && !is_russian;
                (coding, brackets.then_some(Code::Ebcdic1047).or(dkoi))
            }
            (coding @ Coding::Exact(Code::Dkoi), _)
                if self.bytes > 0 && !evidence.has_dkoi_letter =>
            {
                (coding, Some(Code::Ebcdic037))
            }
            (Coding::AsciiOrKoi, Some(not_text)) => {
                let is_stray_shift = evidence.has_open_shift && !evidence.has_shift_in;
                if is_russian && !is_stray_shift {
                    return (Coding::AsciiOrKoi, None);
                }
                self.rule_out_text(not_text);
                (Coding::Exact(Code::Ascii), None)
            }
            (coding, _) => (coding, None),
        }
    }

    pub(super) fn conclude(mut self, file: &File) -> Contents {
        let (coding, alternative) = self.choose_coding();
        let LineEnds { count: line_ends, at_record_ends, first_record, .. } = self.lines;
        let is_stream = file.blocking.is_unstructured() || file.header.holds_line_ends;
        let are_lines = at_record_ends == self.records && line_ends == self.records;
        let holds_line_ends = line_ends > 0 && (is_stream || are_lines);
        if line_ends > 0 && !holds_line_ends {
            self.rule_out_text(NotText::LineEnd { record: first_record });
        }
        // A character may continue in the next record only if no line end is put between them.
        let cut = self.utf8.unfinished().map(|byte| NotText::Byte { record: self.records, byte });
        self.not_text = self.not_text.or(self.first_split.filter(|_| !holds_line_ends)).or(cut);
        let CodeEvidence { ascii_blanks, ebcdic_blanks, .. } = self.evidence;
        // In real text, at least a tenth of the characters are blanks.
        if self.is_guess && ebcdic_blanks > (4 * ascii_blanks).max(self.bytes / 10) {
            self.not_text = self.not_text.and(Some(NotText::OtherCode(Code::Ebcdic037)));
        }
        let looks_like_text = self.not_text == Some(NotText::OtherCode(Code::Ascii))
            || (self.bytes > 0 && self.controls * BYTES_PER_CONTROL <= self.bytes);
        let has_no_format = file.blocking.dialect.is_none()
            && file.header.format.is_none()
            && file.header.record_length.is_none();
        Contents {
            not_text: self.not_text,
            looks_like_text,
            holds_line_ends,
            are_cards: has_no_format && self.cards.fit() && looks_like_text && line_ends == 0,
            coding,
            code: match coding {
                Coding::Exact(code) => code,
                Coding::AsciiOrKoi if self.evidence.has_shifted_letter => Code::Koi7N0,
                Coding::AsciiOrKoi if self.russian.has_cyrillic() => Code::Koi8,
                Coding::AsciiOrKoi => Code::Ascii,
            },
            is_guess: self.is_guess,
            alternative,
        }
    }
}

/// As [`is_text`], where U+FFFD is a character of the text and not an unassigned byte.
pub(super) fn is_text_in_utf_8(c: char) -> bool {
    is_text(c) || c == char::REPLACEMENT_CHARACTER
}

/// Whether a character belongs in a text file.
pub(super) fn is_text(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\x0C' | '\r')
        || !(c.is_control() || c == char::REPLACEMENT_CHARACTER)
}
