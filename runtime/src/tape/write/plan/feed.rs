//! Passes a host file to the writer as records.

use super::input::{CHUNK, Input, LineCause};
use super::scan_input::TextStats;
use super::text::{LineSink, read_lines};
use crate::Code;
use crate::tape::write::progress::Progress;
use crate::tape::write::shape::BlockShape;
use crate::tape::write::{Error, FileWriter, RecordFormat};

pub(super) fn lines(
    input: &Input,
    text: &TextStats,
    code: Code,
    shape: &BlockShape,
    file: FileWriter<'_>,
    progress: &mut Progress<'_>,
) -> Result<(), Error> {
    let filled = if shape.format.is_fixed() { shape.record_length } else { 0 };
    let blanks = vec![code.encode(' ').unwrap_or(b' '); filled];
    let mut sink = RecordSink { file, progress, blanks, length: 0, read: 0 };
    match read_lines(input, text.encoding, code, &mut sink) {
        Ok(None) if sink.read == input.size => Ok(()),
        Ok(_) => Err(input.changed()),
        Err(Error::Record { record, reason, .. }) => {
            Err(input.at_line(record, &LineCause::Refused(reason)))
        }
        Err(error) => Err(error),
    }
}

struct RecordSink<'a, 'b, 'c> {
    file: FileWriter<'a>,
    progress: &'b mut Progress<'c>,
    /// A record of blanks, used to pad lines. It is empty unless the format is fixed.
    blanks: Vec<u8>,
    length: usize,
    read: u64,
}

impl LineSink for RecordSink<'_, '_, '_> {
    fn read(&mut self, raw: &[u8], _: &str) {
        self.read += raw.len() as u64;
        self.progress.advance(raw.len());
    }

    #[inline]
    fn piece(&mut self, bytes: &[u8], ends_line: bool) -> Result<(), Error> {
        self.length = self.length.saturating_add(bytes.len());
        if !ends_line {
            return self.file.write_part(bytes);
        }
        match self.blanks.get(std::mem::take(&mut self.length)..) {
            None | Some([]) => self.file.write_record(bytes),
            Some(blanks) => {
                self.file.write_part(bytes)?;
                self.file.write_record(blanks)
            }
        }
    }
}

pub(super) fn bytes(
    input: &Input,
    shape: &BlockShape,
    mut file: FileWriter<'_>,
    progress: &mut Progress<'_>,
) -> Result<(), Error> {
    let shortest =
        if shape.format == RecordFormat::U { shape.shortest_undefined() as u64 } else { 1 };
    let (mut source, mut chunk) = (input.open()?, Vec::new());
    // `beyond` counts the file's bytes after the current record, and `left` the rest of that
    // record.
    let (mut beyond, mut left) = (input.size, 0);
    loop {
        let count = input.read(&mut source, &mut chunk)?;
        progress.advance(count);
        let mut rest = &chunk[..];
        while !rest.is_empty() {
            if left == 0 {
                left = next_record(beyond, shape.longest, shortest);
                beyond = beyond.checked_sub(left).ok_or_else(|| input.changed())?;
            }
            let part;
            (part, rest) =
                rest.split_at(rest.len().min(usize::try_from(left).unwrap_or(usize::MAX)));
            left -= part.len() as u64;
            let put = if left == 0 { file.write_record(part) } else { file.write_part(part) };
            put.map_err(|error| with_remedy(error, shape.format))?;
        }
        if count < CHUNK {
            return if beyond + left == 0 { Ok(()) } else { Err(input.changed()) };
        }
    }
}

/// The length of the next record. It leaves at least `shortest` bytes for the last record.
fn next_record(left: u64, longest: u64, shortest: u64) -> u64 {
    if left <= longest { left } else { longest.min(left.saturating_sub(shortest)) }.max(1)
}

#[cold]
fn with_remedy(error: Error, format: RecordFormat) -> Error {
    match error {
        Error::Record { file, record, reason } if format.control() == 0 => {
            let reason = format!("{reason}; use format D, which holds any bytes and needs level 3");
            Error::Record { file, record, reason }
        }
        other => other,
    }
}
