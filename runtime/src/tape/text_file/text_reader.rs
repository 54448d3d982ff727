//! Reads UTF-8 or UTF-16 text of any size, a piece at a time.

use std::io::{self, Read};
use std::mem;

use encoding_rs::{UTF_16BE, UTF_16LE};

use super::encoding::{TextDecoder, TextEncoding};

/// How many bytes are read at once.
const PIECE: usize = 64 << 10;

/// Gives the text of a stream without its byte-order mark, and with `\n` ending its lines.
///
/// It takes the same encodings as a spec file.
pub struct TextReader<R> {
    input: R,
    /// `None` until the first piece shows the encoding.
    decoder: Option<(TextEncoding, TextDecoder)>,
    is_after_cr: bool,
}

/// What follows a piece of text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum AfterPiece {
    /// There may be more text.
    More,
    /// The stream has ended.
    End,
    /// The next bytes are neither UTF-8 nor UTF-16.
    Malformed,
}

impl<R: Read> TextReader<R> {
    /// Starts at the beginning of `input`.
    pub fn new(input: R) -> Self {
        Self { input, decoder: None, is_after_cr: false }
    }

    /// Appends the next piece to `text`. Call it again only after [`AfterPiece::More`].
    ///
    /// # Errors
    ///
    /// The input cannot be read.
    pub fn read_piece(&mut self, text: &mut String) -> io::Result<AfterPiece> {
        let mut bytes = Vec::with_capacity(PIECE);
        let is_last = self.input.by_ref().take(PIECE as u64).read_to_end(&mut bytes)? < PIECE;
        let is_first = self.decoder.is_none();
        let (encoding, decoder) = self.decoder.get_or_insert_with(|| {
            let encoding = detect(&bytes);
            (encoding, encoding.decoder())
        });
        let mut raw = String::new();
        let mut is_valid = decoder.decode(&bytes, &mut raw, is_last);
        // UTF-32 looks like UTF-16 with zeros.
        if let Some(zero) = raw.find('\0').filter(|_| *encoding != TextEncoding::UTF_8) {
            raw.truncate(zero);
            is_valid = false;
        }
        let mut piece = if is_first { raw.trim_start_matches('\u{FEFF}') } else { &raw };
        if mem::replace(&mut self.is_after_cr, piece.ends_with('\r')) {
            piece = piece.strip_prefix('\n').unwrap_or(piece);
        }
        text.push_str(&piece.replace("\r\n", "\n").replace('\r', "\n"));
        Ok(match (is_valid, is_last) {
            (false, _) => AfterPiece::Malformed,
            (true, false) => AfterPiece::More,
            (true, true) => AfterPiece::End,
        })
    }
}

fn detect(start: &[u8]) -> TextEncoding {
    // Without a mark, UTF-16 shows by the zero half of its first character, which is ASCII.
    match start {
        [1..=0x7F, 0, ..] => TextEncoding::whatwg(UTF_16LE),
        [0, 1..=0x7F, ..] => TextEncoding::whatwg(UTF_16BE),
        _ => TextEncoding::of_mark(start).map_or(TextEncoding::UTF_8, |(encoding, _)| encoding),
    }
}
