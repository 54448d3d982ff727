//! Finds out whether a file is text, in what code, and whether it holds its own line ends.
//!
//! The answer may depend on a file's last byte, and the file may be larger than memory. So a second
//! reader goes ahead of the one that extracts.

use crate::Code;
use crate::tape::deblock::Pieces;
use crate::tape::read::{Error, Event, File, ProblemKind, Reader};
use crate::tape::text::{Coding, Decoder, is_cyrillic, looks_ebcdic, suggests_dkoi};

#[derive(Debug)]
pub(super) struct Sniffer {
    reader: Reader,
    /// The files whose start it has passed.
    passed: usize,
}

/// What a file's records turned out to be.
#[derive(Debug, Clone, Copy)]
#[expect(clippy::struct_excessive_bools, reason = "independent findings")]
pub(super) struct Contents {
    /// Whether nothing is lost or made up by writing them as lines.
    pub(super) is_text: bool,
    pub(super) holds_line_ends: bool,
    pub(super) coding: Coding,
    /// The code to report.
    pub(super) code: Code,
    /// Whether only the text itself speaks for that code.
    pub(super) is_guess: bool,
    /// Whether it is taken for EBCDIC 037, though some of its bytes are Russian letters in DKOI.
    pub(super) may_be_dkoi: bool,
}

impl Sniffer {
    pub(super) fn new(reader: Reader) -> Self {
        Self { reader, passed: 0 }
    }

    /// Reads the file at `index`, which is not before any file already asked about: all of it
    /// while it can still be text, or else its first `sample` bytes.
    pub(super) fn contents(
        &mut self,
        index: usize,
        file: &File,
        sample: Option<u64>,
    ) -> Result<Contents, Error> {
        while self.passed <= index
            && let Some(event) = self.reader.next_event()?
        {
            self.passed += usize::from(matches!(event, Event::FileStart(_)));
        }
        let (coding, is_guess) = first_coding(file, &self.reader);
        let mut tally = Tally::new(coding, is_guess);
        let mut read = 0;
        while sample.map_or(!tally.is_binary, |sample| read < sample) {
            match self.reader.next_event()? {
                Some(Event::Block(block)) => {
                    // IBM's systems put ISO labels on EBCDIC data too.
                    if read == 0
                        && is_guess
                        && coding == Coding::AsciiOrKoi
                        && self.starts_in_ebcdic()
                    {
                        tally = Tally::new(Coding::Exact(Code::Ebcdic037), is_guess);
                    }
                    read += block.length as u64;
                    tally.add_block(self.reader.block(), self.reader.pieces());
                }
                Some(Event::Problem(problem)) => {
                    // Control words would be left in the text.
                    tally.is_binary |=
                        problem.kind == ProblemKind::NotAsDeclared && problem.topic == "format";
                }
                Some(Event::FileEnd(_)) | None => break,
                Some(_) => {}
            }
        }
        Ok(tally.conclude(file))
    }

    fn starts_in_ebcdic(&self) -> bool {
        self.reader.pieces().next().is_some_and(|piece| looks_ebcdic(piece.data))
    }
}

/// The code of a file's text by the caller's word or its labels', and whether that is a guess.
fn first_coding(file: &File, reader: &Reader) -> (Coding, bool) {
    let volume = reader.volume();
    match file.header.text_code(volume.code).filter(|_| reader.named_code().is_none()) {
        // Whoever wrote `$` wants it back, not `¤`.
        Some(Code::Ascii | Code::Koi8 | Code::Koi7N0) => (Coding::AsciiOrKoi, false),
        Some(code) => (Coding::Exact(code), false),
        None => (volume.coding, reader.named_code().is_none()),
    }
}

#[derive(Debug)]
#[expect(clippy::struct_excessive_bools, reason = "each is a separate piece of evidence")]
struct Tally {
    coding: Coding,
    is_guess: bool,
    decoder: Decoder,
    scratch: Vec<u8>,
    last: char,
    is_binary: bool,
    records: u64,
    line_feeds: u64,
    records_ending_in_one: u64,
    /// Cyrillic letters, or in EBCDIC 037 what would be such in DKOI.
    cyrillic: u64,
    /// The places where one of those touches a Latin letter, as an accented letter would.
    mixed: u64,
    last_is_cyrillic: bool,
    rules_out_dkoi: bool,
    /// Whether a Cyrillic letter was one of KOI-7's.
    is_shifted: bool,
}

impl Tally {
    fn new(coding: Coding, is_guess: bool) -> Self {
        Self {
            coding,
            is_guess,
            decoder: Decoder::new(coding),
            scratch: Vec::new(),
            last: ' ',
            is_binary: false,
            records: 0,
            line_feeds: 0,
            records_ending_in_one: 0,
            cyrillic: 0,
            mixed: 0,
            last_is_cyrillic: false,
            rules_out_dkoi: false,
            is_shifted: false,
        }
    }

    fn is_plain(&mut self, bytes: &[u8]) -> bool {
        self.scratch.clear();
        self.decoder.plain(bytes, &mut self.scratch)
    }

    fn add_block(&mut self, block: &[u8], pieces: Pieces<'_>) {
        // One test of the whole block is cheaper than one for each record.
        let all_plain = self.is_plain(block);
        for piece in pieces {
            let is_plain = all_plain || self.is_plain(piece.data);
            self.add(piece.data, is_plain, piece.ends_record);
        }
    }

    #[inline]
    fn add(&mut self, bytes: &[u8], is_plain: bool, ends_record: bool) {
        if !is_plain {
            for &byte in bytes {
                self.add_byte(byte);
            }
        } else if !bytes.is_empty() {
            (self.last, self.last_is_cyrillic) = (' ', false);
        }
        if ends_record {
            self.records += 1;
            self.records_ending_in_one += u64::from(self.last == '\n');
            (self.last, self.last_is_cyrillic) = (' ', false);
        }
    }

    fn add_byte(&mut self, byte: u8) {
        let Some(c) = self.decoder.character(byte) else { return };
        let cyrillic = if self.coding == Coding::Exact(Code::Ebcdic037) {
            self.rules_out_dkoi |= Code::Dkoi.decode(byte).is_none();
            suggests_dkoi(byte)
        } else {
            is_cyrillic(c)
        };
        self.is_shifted |= cyrillic && byte.is_ascii();
        self.is_binary |= !is_text(c);
        self.line_feeds += u64::from(c == '\n');
        self.cyrillic += u64::from(cyrillic);
        self.mixed += u64::from(
            (cyrillic && self.last.is_ascii_alphabetic())
                || (self.last_is_cyrillic && c.is_ascii_alphabetic()),
        );
        (self.last, self.last_is_cyrillic) = (c, cyrillic);
    }

    fn conclude(self, file: &File) -> Contents {
        let reads_as_russian = self.cyrillic > 0 && self.mixed * 2 <= self.cyrillic;
        let is_dkoi = self.is_guess && reads_as_russian && !self.rules_out_dkoi;
        let coding = match self.coding {
            Coding::Exact(Code::Ebcdic037) if is_dkoi => Coding::Exact(Code::Dkoi),
            coding => coding,
        };
        let is_other_code =
            self.is_guess && coding == Coding::AsciiOrKoi && self.cyrillic > 0 && !reads_as_russian;

        let is_stream = file.blocking.is_unstructured() || file.header.holds_line_ends;
        let are_lines =
            self.records_ending_in_one == self.records && self.line_feeds == self.records;
        let holds_line_ends = self.line_feeds > 0 && (is_stream || are_lines);
        Contents {
            is_text: !self.is_binary && !is_other_code && (self.line_feeds == 0 || holds_line_ends),
            holds_line_ends,
            coding,
            code: match coding {
                Coding::Exact(code) => code,
                Coding::AsciiOrKoi if self.is_shifted => Code::Koi7N0,
                Coding::AsciiOrKoi if self.cyrillic > 0 => Code::Koi8,
                Coding::AsciiOrKoi => Code::Ascii,
            },
            is_guess: self.is_guess,
            may_be_dkoi: self.is_guess
                && self.cyrillic > 0
                && coding == Coding::Exact(Code::Ebcdic037),
        }
    }
}

/// Whether a character belongs in a text file.
pub(super) fn is_text(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\x0C' | '\r')
        || !(c.is_control() || c == char::REPLACEMENT_CHARACTER)
}
