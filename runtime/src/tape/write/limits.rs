//! The limits that follow from the widths of label fields and control words.

use crate::Field;
use crate::labels::{Hdr1, Hdr2, RecordLength, SegmentControl, Vol1};

pub(super) const VOLUME_ID: usize = width(&Vol1::VOLUME_ID);
pub(super) const FILE_ID: usize = width(&Hdr1::FILE_ID);
pub(super) const FILES: usize = nines(&Hdr1::SEQUENCE_NUMBER);
pub(super) const SECTIONS: usize = nines(&Hdr1::SECTION_NUMBER);
pub(super) const BLOCKS: usize = nines(&Hdr1::BLOCK_COUNT);
pub(super) const BLOCK_LENGTH: usize = nines(&Hdr2::BLOCK_LENGTH);
pub(super) const RECORD_LENGTH: usize = nines(&Hdr2::RECORD_LENGTH);
pub(super) const PREFIX: usize = nines(&Hdr2::PREFIX_LENGTH);
pub(super) const D_RECORD: usize = nines(&RecordLength::LENGTH);
pub(super) const S_SEGMENT: usize = nines(&SegmentControl::LENGTH);

const fn width(field: &Field) -> usize {
    field.bytes().end - field.bytes().start
}

#[expect(clippy::cast_possible_truncation, reason = "a few digits")]
const fn nines(field: &Field) -> usize {
    field.largest().expect("a number") as usize
}
