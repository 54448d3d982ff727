//! Resolves how a file's records will be stored in its blocks.

use super::limits;
use super::setting::InvalidSetting;
use super::{Error, NewFile, Padding, RecordFormat};
use crate::labels::IbmBlockDescriptor;
use crate::{Layout, Standard};

/// The longest block that every ISO system can read (BN 6.3).
const USUAL_BLOCK: usize = 2048;
/// The longest block or record of IBM's access methods.
pub(super) const IBM_LONGEST: usize = 32760;

/// A file's blocking, with every default filled in and every limit checked.
#[derive(Debug, Clone)]
pub(super) struct BlockShape {
    pub(super) format: RecordFormat,
    pub(super) blocked: bool,
    /// The block length and the record length, as HDR2 declares them.
    pub(super) block_length: usize,
    pub(super) record_length: usize,
    pub(super) prefix: Vec<u8>,
    /// Where the records of a block must end, for its padding to fit.
    pub(super) records_end: usize,
    /// The most data in one record.
    pub(super) longest: u64,
    shortest_block: usize,
    padding: Option<Padding>,
}

impl BlockShape {
    pub(super) fn of(file: &NewFile, standard: Standard) -> Result<Self, Error> {
        let is_ibm = standard == Standard::Ibm;
        let format = file.format.unwrap_or(if is_ibm { RecordFormat::Vb } else { RecordFormat::D });
        check_supported(file, format, standard)?;
        let is_fixed = format.is_fixed();
        let blocked = file.blocked.unwrap_or(match format {
            RecordFormat::F if is_ibm => file.block_length > file.record_length,
            RecordFormat::U | RecordFormat::V | RecordFormat::Vs => false,
            _ => true,
        });
        let mut shape = Self {
            format,
            blocked: blocked && format != RecordFormat::U,
            block_length: 0,
            record_length: 0,
            prefix: file.prefix.clone().unwrap_or_default(),
            records_end: 0,
            longest: 0,
            shortest_block: standard.min_block_length().map_or(0, |bytes| bytes as usize),
            padding: file.padding,
        };

        // For S and U, a length of zero means "no limit", as it does in HDR2 (GOST table 4).
        let may_be_zero = matches!(format, RecordFormat::S | RecordFormat::U);
        let asked = file.record_length.filter(|&length| length > 0 || !may_be_zero);
        // The room that a block needs for the longest record that cannot be split.
        let record = match asked {
            Some(0) => return Err(InvalidSetting::ZeroRecordLength.into()),
            Some(length) if !format.spans() => length,
            None if is_fixed => return Err(InvalidSetting::NoRecordLength.into()),
            _ => format.control() + 1,
        };
        let needed = shape.padded(shape.records_start().saturating_add(record));
        let usual = match file.padding {
            Some(Padding::Fixed(length)) => length,
            _ => needed.max(Self::usual_block(standard)),
        };
        shape.block_length = file.block_length.unwrap_or(usual);
        shape.fit_block(standard, needed)?;

        let room = shape.records_end - shape.records_start();
        shape.fit_record(asked, room)?;
        if is_fixed {
            let records = if shape.blocked { room / record } else { 1 };
            let filled = shape.padded(shape.records_start() + records * record);
            if file.block_length.is_none() {
                shape.block_length = filled;
            } else if is_ibm && filled != shape.block_length {
                return Err(
                    InvalidSetting::IbmPartialBlock { length: shape.block_length, filled }.into()
                );
            }
        }
        Ok(shape)
    }

    pub(super) fn usual_block(standard: Standard) -> usize {
        if standard == Standard::Ibm { IBM_LONGEST } else { USUAL_BLOCK }
    }

    /// The longest block that a standard and its HDR2 allow.
    fn longest_block(standard: Standard) -> usize {
        let declarable = if standard == Standard::Ibm { IBM_LONGEST } else { limits::BLOCK_LENGTH };
        standard.max_block_length().map_or(declarable, |bytes| bytes as usize)
    }

    fn fit_block(&mut self, standard: Standard, needed: usize) -> Result<(), Error> {
        let (length, shortest) = (self.block_length, self.shortest_block.max(1));
        let longest = Self::longest_block(standard);
        if !(shortest..=longest).contains(&length) {
            return Err(
                InvalidSetting::BlockOutOfRange { length, standard, shortest, longest }.into()
            );
        }
        self.records_end = match self.padding {
            Some(Padding::Word(word)) => length - length % word,
            Some(Padding::Fixed(fixed)) => length.min(fixed),
            _ => length,
        };
        if needed > self.records_end {
            return Err(InvalidSetting::SmallBlock { needed, room: self.records_end }.into());
        }
        Ok(())
    }

    fn fit_record(&mut self, asked: Option<usize>, room: usize) -> Result<(), Error> {
        use RecordFormat::{D, F, Fb, S, U, V, Vb, Vbs, Vs};
        let counted = self.format.counted();
        let length = match self.format {
            D => Some(asked.unwrap_or(room.min(limits::D_RECORD))),
            F | Fb | U | V | Vb => Some(asked.unwrap_or(room)),
            S | Vs | Vbs => asked,
        };
        if length.is_some_and(|length| length < counted) {
            return Err(InvalidSetting::ShortRecord { format: self.format, counted }.into());
        } else if self.format == D && length > Some(limits::D_RECORD) {
            return Err(InvalidSetting::LongVariableRecord.into());
        }
        self.longest = length.map_or(u64::MAX, |length| (length - counted) as u64);
        self.record_length = match self.format {
            U => 0,
            S => length.filter(|&length| length <= limits::RECORD_LENGTH).unwrap_or(0),
            // A longer record is declared as IBM's LRECL=X.
            Vs | Vbs => length.filter(|&it| it <= IBM_LONGEST).unwrap_or(limits::RECORD_LENGTH),
            F | Fb | D | V | Vb => length.unwrap_or(0),
        };
        Ok(())
    }

    /// The bytes of a block that come before its first record.
    pub(super) fn records_start(&self) -> usize {
        if self.format.has_descriptors() { IbmBlockDescriptor::SIZE } else { self.prefix.len() }
    }

    /// The shortest record of format U. Its block cannot be empty and cannot be padded.
    pub(super) fn shortest_undefined(&self) -> usize {
        self.shortest_block.saturating_sub(self.records_start()).max(1)
    }

    /// The length to which a block of `length` bytes is padded.
    pub(super) fn padded(&self, length: usize) -> usize {
        let length = length.max(self.shortest_block);
        self.padding.map_or(length, |padding| padding.applied_to(length))
    }
}

/// Refuses settings that the standard or the format does not support.
fn check_supported(file: &NewFile, format: RecordFormat, standard: Standard) -> Result<(), Error> {
    let is_ibm = standard == Standard::Ibm;
    let prefix = file.prefix.as_ref().map_or(0, Vec::len);
    let cause = if !format.belongs_to(standard) && format != RecordFormat::Fb {
        InvalidSetting::UnknownFormat { format, standard }
    } else if is_ibm && (prefix > 0 || file.padding.is_some()) {
        InvalidSetting::IbmPrefixOrPadding
    } else if prefix > limits::PREFIX {
        InvalidSetting::LongPrefix(prefix)
    } else if format == RecordFormat::U && file.padding.is_some() {
        InvalidSetting::PaddedUndefined
    } else if !file.has_second_labels() && (is_ibm || prefix > 0 || !format.is_fixed()) {
        InvalidSetting::Hdr2Required
    } else {
        return file.padding.map_or(Ok(()), Padding::validate);
    };
    Err(cause.into())
}
