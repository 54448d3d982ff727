//! Records as JSON objects, one a line: `{"record":1,"text":"…","length":80}`.
//!
//! A record that is not text has `"hex"` in place of `"text"`.

use super::contents::{is_text, is_text_in_utf_8};
use crate::host::Hex;
use crate::tape::deblock::Piece;
use crate::tape::text::{Coding, Decoder};

/// A longer record is streamed in hex, because checking that it is text would need all of it in
/// memory.
const LONGEST_TEXT: usize = 1 << 20;

#[derive(Debug)]
pub(super) struct JsonLines {
    decoder: Decoder,
    records: u64,
    length: u64,
    held: Vec<u8>,
    /// Whether the record's object has been opened for hex.
    is_streaming: bool,
}

impl JsonLines {
    pub(super) fn new(coding: Coding) -> Self {
        let decoder = Decoder::new(coding);
        Self { decoder, records: 0, length: 0, held: Vec::new(), is_streaming: false }
    }

    pub(super) fn write(&mut self, piece: Piece<'_>, out: &mut Vec<u8>) {
        self.length += piece.data.len() as u64;
        self.held.extend_from_slice(piece.data);
        if !self.is_streaming {
            let fits = self.held.len() <= LONGEST_TEXT;
            if fits && !piece.ends_record {
                return;
            }
            self.records += 1;
            out.extend_from_slice(format!("{{\"record\":{},", self.records).as_bytes());
            if let Some(text) = fits.then(|| self.text()).flatten() {
                out.extend_from_slice(
                    format!("\"text\":{}", serde_json::Value::from(text)).as_bytes(),
                );
            } else {
                out.extend_from_slice(b"\"hex\":\"");
                self.is_streaming = true;
            }
        }
        if self.is_streaming {
            out.extend(Hex(&self.held).digits());
        }
        self.held.clear();
        if piece.ends_record {
            if std::mem::take(&mut self.is_streaming) {
                out.push(b'"');
            }
            let length = std::mem::take(&mut self.length);
            out.extend_from_slice(format!(",\"length\":{length}}}\n").as_bytes());
        }
    }

    pub(super) fn decoder(&self) -> &Decoder {
        &self.decoder
    }

    /// Decodes the record if it is text. The decoder's shift state changes only for text, so that a
    /// shift byte in binary data does not affect later records.
    fn text(&mut self) -> Option<String> {
        if self.decoder.is_utf_8() {
            let text = str::from_utf8(&self.held).ok()?;
            return text.chars().all(is_text_in_utf_8).then(|| text.to_owned());
        }
        let mut decoder = self.decoder.clone();
        let text: String = self.held.iter().filter_map(|&byte| decoder.character(byte)).collect();
        let only_shifts = text.is_empty() && !self.held.is_empty();
        (text.chars().all(is_text) && !only_shifts).then(|| {
            self.decoder = decoder;
            text
        })
    }
}
