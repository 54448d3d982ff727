//! The volume being written.

use super::labelling::{Labelling, Recorded};
use super::{Error, Padding};
use crate::tape::drive::Drive;

#[derive(Debug)]
pub(super) struct Reel {
    pub(super) drive: Drive,
    /// The digits of the block sequence indicator, if there is one.
    digits: Option<[u8; 10]>,
    /// The blocks and marks on the volume.
    count: u64,
    label_padding: Option<Padding>,
    blank: u8,
    buffer: Vec<u8>,
}

impl Reel {
    /// Starts writing on a drive that has `count` blocks and marks before its head.
    pub(super) fn new(drive: Drive, labelling: &Labelling, count: u64) -> Self {
        let digits = labelling.sequence_indicator.then(|| b"0123456789".map(|d| labelling.byte(d)));
        let (label_padding, blank) = (labelling.padding, labelling.byte(b' '));
        Self { drive, digits, count, label_padding, blank, buffer: Vec::new() }
    }

    #[inline]
    pub(super) fn write_block(&mut self, block: &[u8]) -> Result<(), Error> {
        self.count += 1;
        let Some(digits) = self.digits else { return Ok(self.drive.write_block(block)?) };
        // BN, additional information 5
        self.buffer.clear();
        self.buffer.push(digits[(self.count % 10) as usize]);
        self.buffer.extend_from_slice(block);
        Ok(self.drive.write_block(&self.buffer)?)
    }

    pub(super) fn write_labels(&mut self, labels: &[Recorded]) -> Result<(), Error> {
        for label in labels {
            let mut block = label.to_vec();
            let length = self.label_padding.map_or(0, |padding| padding.applied_to(label.len()));
            block.resize(length.max(label.len()), self.blank);
            self.write_block(&block)?;
        }
        Ok(())
    }

    pub(super) fn write_mark(&mut self) -> Result<(), Error> {
        self.count += 1;
        Ok(self.drive.write_mark()?)
    }
}
