//! Chooses a record format that can hold a file, within the caller's settings.

use super::input::{Input, LineCause};
use super::scan_input::TextStats;
use crate::tape::write::setting::InvalidSetting;
use crate::tape::write::shape::{BlockShape, IBM_LONGEST};
use crate::tape::write::{Error, NewFile, RecordFormat, Writer};
use crate::{Level, Standard};

/// The record length of an empty file in a fixed format.
const CARD: usize = 80;

pub(super) struct Chooser<'a> {
    writer: &'a Writer,
    input: &'a Input,
    file: NewFile,
    fixed: RecordFormat,
    variable: RecordFormat,
    spanned: RecordFormat,
}

impl<'a> Chooser<'a> {
    pub(super) fn new(writer: &'a Writer, input: &'a Input, file: NewFile) -> Self {
        use RecordFormat::{D, F, Fb, S, Vb, Vbs};
        let is_ibm = writer.labelling().standard == Standard::Ibm;
        let (fixed, variable, spanned) = if is_ibm { (Fb, Vb, Vbs) } else { (F, D, S) };
        Self { writer, input, file, fixed, variable, spanned }
    }

    /// Chooses the simplest format that stores each line unchanged as one record.
    pub(super) fn for_text(&self, text: &TextStats) -> Result<NewFile, Error> {
        let sized = |format: RecordFormat| {
            let longest = if text.lines == 0 { CARD } else { text.longest.max(1) };
            self.with(format, Some(longest.saturating_add(format.counted())))
        };
        let is_uniform = text.longest_lines == text.lines && !text.has_line_of_padding;
        let file = match (self.file.format, self.file.record_length) {
            (Some(format), _) => sized(format),
            (None, Some(_)) => sized(self.fixed),
            (None, None) => {
                let fixed = (is_uniform || !self.allows(self.variable)).then_some(self.fixed);
                let mut unsplit = fixed.into_iter().chain([self.variable]).map(sized);
                unsplit.find(|file| self.suits(file)).unwrap_or_else(|| sized(self.spanned))
            }
        };
        let holds_a_short_line = |format: RecordFormat| {
            self.writer.shape(&self.with(format, Some(format.counted() + 1))).is_ok()
        };
        match self.writer.shape(&file) {
            Err(error) if file.format.is_some_and(holds_a_short_line) => {
                let cause = LineCause::TooLong { length: text.longest, error };
                Err(self.input.at_line(text.longest_at, &cause))
            }
            _ => Ok(file),
        }
    }

    /// Chooses a format whose records, joined together, give exactly the file's bytes.
    pub(super) fn for_bytes(&self) -> Result<NewFile, Error> {
        let size = self.input.size;
        let divides = |length: usize| size.is_multiple_of(length as u64);
        let format = self.file.format.unwrap_or_else(|| {
            if self.file.record_length.is_some_and(divides) || !self.allows(self.variable) {
                self.fixed
            } else if self.variable.has_descriptors() {
                RecordFormat::U
            } else {
                self.variable
            }
        });
        let length = match format {
            _ if format.is_fixed() && self.file.record_length.is_none() => {
                Some(self.divisor(format))
            }
            RecordFormat::S => usize::try_from(size.max(1)).ok(),
            RecordFormat::Vs | RecordFormat::Vbs => Some(IBM_LONGEST - format.counted()),
            _ => None,
        };
        let file = self.with(format, length).binary(true);
        match file.record_length {
            Some(length @ 1..) if format.is_fixed() && !divides(length) => {
                Err(Error::from(InvalidSetting::PartialRecord {
                    size,
                    length,
                    variable: self.variable,
                })
                .about(self.input.path.display()))
            }
            _ => Ok(file),
        }
    }

    /// The longest fixed record length that divides the file's size. A very short record could
    /// consist only of padding characters, so an unusually long block is preferred to that.
    fn divisor(&self, format: RecordFormat) -> usize {
        const SHORT: usize = 8;
        if self.input.size == 0 {
            return CARD;
        }
        let longest = usize::try_from(self.input.size).map_or(usize::MAX, |size| size.min(1 << 17));
        let fitting: Vec<(usize, usize)> = (1..=longest)
            .filter(|&length| self.input.size.is_multiple_of(length as u64))
            .filter_map(|length| {
                Some((
                    length,
                    self.writer.shape(&self.with(format, Some(length))).ok()?.block_length,
                ))
            })
            .collect();
        let usual = fitting.iter().rfind(|&&(_, block)| self.is_usual(block));
        let chosen = usual.filter(|&&(length, _)| length >= SHORT).or(fitting.last());
        chosen.map_or(1, |&(length, _)| length)
    }

    fn with(&self, format: RecordFormat, record_length: Option<usize>) -> NewFile {
        let record_length = self.file.record_length.or(record_length);
        NewFile { format: Some(format), record_length, ..self.file.clone() }
    }

    fn allows(&self, format: RecordFormat) -> bool {
        let allows = |level: Level| level.record_formats().contains(&format.kind());
        self.file.has_second_labels() && self.writer.labelling().level.is_none_or(allows)
    }

    /// Whether the format is acceptable. A block longer than usual is accepted only if spanned
    /// records are not allowed.
    fn suits(&self, file: &NewFile) -> bool {
        let shape = self.writer.shape(file);
        shape.is_ok_and(|shape| self.is_usual(shape.block_length) || !self.allows(self.spanned))
    }

    fn is_usual(&self, block_length: usize) -> bool {
        self.file.block_length.is_some()
            || self.file.padding.is_some()
            || block_length <= BlockShape::usual_block(self.writer.labelling().standard)
    }
}
