//! The contents of partitions. Every block goes through the replacement table.

use std::io::{Read, Take, Write};
use std::ops::Range;

use super::geometry::{BLOCK_LENGTH, TRACK_BLOCKS, bytes};
use super::label::is_zero;
use super::{Pack, Partition};
use crate::elbrus::Error;
use crate::elbrus::error::refuse;

impl Pack {
    /// Reads blocks of a partition, counted from its start, into `out`.
    ///
    /// # Errors
    ///
    /// The blocks lie outside the partition or on a bad track, or `out` fails.
    pub fn read(
        &mut self,
        partition: &Partition,
        first: u32,
        blocks: u32,
        mut out: impl Write,
    ) -> Result<(), Error> {
        let mut buffer = Vec::new();
        for run in tracks(self.within(partition, first, blocks.into())?) {
            buffer.resize(run.len() * BLOCK_LENGTH, 0);
            self.image.read_at(self.labels.current.locate(run.start), &mut buffer)?;
            out.write_all(&buffer).map_err(|cause| Error::io("the output", &cause))?;
        }
        Ok(())
    }

    /// Writes `length` bytes of `data` from a block of a partition on. Zeros fill the last block,
    /// and the other blocks keep what they held.
    ///
    /// # Errors
    ///
    /// Before anything is written: the data would pass the partition's end or cover a label, or
    /// the image is open for reading. Later: a track is bad, or `data` fails or ends early; the
    /// message then says which blocks were written.
    pub fn write(
        &mut self,
        partition: &Partition,
        first: u32,
        length: u64,
        data: impl Read,
    ) -> Result<(), Error> {
        let blocks = self.within(partition, first, length.div_ceil(bytes(1)))?;
        self.fill(partition, blocks, length, data)
    }

    /// Makes `length` bytes of `data` the whole contents of a partition, with zeros after them.
    ///
    /// # Errors
    ///
    /// As [`write`](Self::write).
    pub fn write_whole(
        &mut self,
        partition: &Partition,
        length: u64,
        data: impl Read,
    ) -> Result<(), Error> {
        let blocks = length.div_ceil(bytes(1)).max(partition.blocks.into());
        self.fill(partition, self.within(partition, 0, blocks)?, length, data)
    }

    fn fill(
        &mut self,
        partition: &Partition,
        blocks: Range<u32>,
        length: u64,
        data: impl Read,
    ) -> Result<(), Error> {
        self.image.require_writable()?;
        if self.labels.current.overlaps_label(&blocks) {
            let image = self.image.name();
            refuse!(
                WriteForbidden,
                "{image}: {partition} covers a label there, and data may not overwrite a label"
            );
        }
        let (mut data, mut buffer) = (data.take(length), Vec::new());
        let first = blocks.start - partition.first_block;
        for run in tracks(blocks) {
            let next = run.start - partition.first_block;
            let read = read_blocks(&mut data, run.len(), &mut buffer);
            let place = self.labels.current.locate(run.start);
            if let Err(error) = read.and_then(|()| self.store(place, &buffer)) {
                return Err(error.followed_by(match next - first {
                    0 => format!("no block of {partition} was written"),
                    _ => format!(
                        "blocks {first} to {} of {partition} were already written",
                        next - 1
                    ),
                }));
            }
        }
        self.image.sync()
    }

    /// Writes data, but skips writing zeros over zeros, so that the image stays sparse.
    pub(super) fn store(&mut self, offset: u64, data: &[u8]) -> Result<(), Error> {
        if is_zero(data) {
            let mut old = data.to_vec();
            if self.image.read_at(offset, &mut old).is_ok() && old == data {
                return Ok(());
            }
        }
        self.image.write_at(offset, data)
    }

    /// Converts a range of blocks in a partition to the range of blocks on the pack.
    fn within(&self, partition: &Partition, first: u32, blocks: u64) -> Result<Range<u32>, Error> {
        let image = self.image.name();
        if self.partition(&partition.name, partition.variant)? != *partition {
            refuse!(NotFound, "{image}: {partition} is no longer where it was");
        }
        let (start, length) = (partition.first_block, partition.blocks);
        match u32::try_from(u64::from(first) + blocks) {
            Ok(end) if end <= length && first < length => Ok(start + first..start + end),
            _ => refuse!(
                Outside,
                "{image}: {partition} has blocks 0 to {}, and block {} lies outside it",
                length - 1,
                u64::from(first) + blocks.saturating_sub(1)
            ),
        }
    }
}

/// Reads the next blocks of `data` into `buffer`, and pads with zeros after the end of `data`.
fn read_blocks(
    data: &mut Take<impl Read>,
    blocks: usize,
    buffer: &mut Vec<u8>,
) -> Result<(), Error> {
    let size = blocks * BLOCK_LENGTH;
    buffer.clear();
    let read = data.by_ref().take(size as u64).read_to_end(buffer);
    if read.map_err(|cause| Error::io("reading the input stopped", &cause))? < size
        && data.limit() > 0
    {
        refuse!(Io, "the input ended {} bytes too soon", data.limit());
    }
    buffer.resize(size, 0);
    Ok(())
}

/// Splits blocks into runs that each lie on one track.
fn tracks(mut blocks: Range<u32>) -> impl Iterator<Item = Range<u32>> {
    std::iter::from_fn(move || {
        let run = blocks.start..(blocks.start + 1).next_multiple_of(TRACK_BLOCKS).min(blocks.end);
        blocks.start = run.end;
        (!run.is_empty()).then_some(run)
    })
}
