//! Follows a file's records from block to block.

use super::{Blocking, Fill, Flaw, PartKind, Parts};
use crate::labels::Segment;
use crate::tape::Format;

/// A record, or as much of one as a block holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Piece<'a> {
    /// The record's own bytes: no prefix, control word or padding.
    pub data: &'a [u8],
    /// Whether the record ends here. In a damaged file the last piece may leave it open.
    pub ends_record: bool,
}

/// A way in which a file's blocks break their record format.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Irregularity {
    /// No block so far matches the format at all. Each such block is kept as one record.
    NotAsDeclared,
    /// Every block so far partly matches the format, and this one stops matching at this byte. That
    /// is damage, unless a later block does not match at all.
    Doubtful(usize, Flaw),
    /// A block of the format stops following it at this byte.
    Unframed(usize, Flaw),
    /// A block of format F ends with a record of only this length.
    ShortRecord(usize),
    /// Padding of this kind and length.
    Padding(Fill, usize),
    /// A record starts while the one before it is still open.
    NoLastSegment,
    /// A segment continues a record that has no first segment.
    NoFirstSegment,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Chain {
    Closed,
    Open,
    /// Something is known to be lost, so any segment may come next.
    Interrupted {
        open: bool,
    },
}

/// The state of deblocking one file.
#[derive(Debug, Clone)]
pub(crate) struct Deblocker {
    blocking: Blocking,
    chain: Chain,
    /// The value of `chain` before the current block.
    entry: Chain,
    /// Whether the current block is one record, whatever the format says.
    kept_whole: bool,
    /// Whether any block has confirmed the format.
    proven: bool,
    /// Whether some block did not match the format at all.
    is_ruled_out: bool,
    records: u64,
}

impl Deblocker {
    pub(crate) fn new(blocking: Blocking) -> Self {
        let proven = matches!(blocking.format, Format::F | Format::U);
        let chain = Chain::Closed;
        Self {
            blocking,
            chain,
            entry: chain,
            kept_whole: false,
            proven,
            is_ruled_out: false,
            records: 0,
        }
    }

    /// The records begun so far.
    pub(crate) fn records(&self) -> u64 {
        self.records
    }

    pub(crate) fn is_proven(&self) -> bool {
        self.proven
    }

    /// Whether the last record lacks its end, and no reported loss explains that.
    pub(crate) fn is_open(&self) -> bool {
        self.chain == Chain::Open
    }

    /// Records a loss, so that the following segments are not joined to the previous record.
    pub(crate) fn interrupt(&mut self) {
        let open = matches!(self.chain, Chain::Open | Chain::Interrupted { open: true });
        self.chain = Chain::Interrupted { open };
    }

    /// Processes the next block. Nothing is reported for a `faulty` block, because its fault
    /// explains any irregularity.
    pub(crate) fn advance(
        &mut self,
        block: &[u8],
        faulty: bool,
        mut report: impl FnMut(Irregularity),
    ) {
        let mut report = |irregularity| {
            if !faulty {
                report(irregularity);
            }
        };
        self.entry = self.chain;
        self.kept_whole = !self.proven && !self.confirms_format(block, faulty, &mut report);
        if self.kept_whole {
            self.records += 1;
            return;
        }
        for part in self.blocking.parts(block) {
            match part.kind {
                PartKind::Prefix | PartKind::Padding(Fill::Standard) => {}
                PartKind::Padding(fill) => report(Irregularity::Padding(fill, part.data.len())),
                PartKind::Fixed => {
                    self.records += (part.data.len() / self.blocking.record_length) as u64;
                }
                PartKind::Segment(segment) => {
                    match (self.chain, starts(segment)) {
                        (Chain::Open, true) => report(Irregularity::NoLastSegment),
                        (Chain::Closed, false) => report(Irregularity::NoFirstSegment),
                        _ => {}
                    }
                    self.records += u64::from(self.chain != Chain::Open || starts(segment));
                    self.chain = if ends(segment) { Chain::Closed } else { Chain::Open };
                }
                PartKind::Unframed(flaw) => {
                    report(match flaw {
                        Flaw::ShortRecord => Irregularity::ShortRecord(part.data.len()),
                        _ => Irregularity::Unframed(part.start, flaw),
                    });
                    self.records += u64::from(self.chain != Chain::Open && !part.data.is_empty());
                    self.chain = Chain::Interrupted { open: false };
                }
            }
        }
    }

    /// Whether this block confirms the format, by matching it completely or for two records in a
    /// row. Until then blocks are kept whole: they may start with digits by chance, and removing
    /// those digits would lose data.
    fn confirms_format(
        &mut self,
        block: &[u8],
        faulty: bool,
        report: &mut impl FnMut(Irregularity),
    ) -> bool {
        let mut segments = 0;
        for part in self.blocking.parts(block) {
            match part.kind {
                PartKind::Segment(_) => segments += 1,
                PartKind::Unframed(Flaw::Overrun) if faulty => return true,
                PartKind::Unframed(flaw) if segments < 2 => {
                    // Any two bytes are a valid V length, so only the digits of D and S count as
                    // evidence.
                    let digits = flaw != Flaw::NoControlWord && self.blocking.format != Format::V;
                    let starts_right = self.records == 0 && (segments > 0 || digits);
                    self.is_ruled_out = self.is_ruled_out
                        || !(faulty
                            || starts_right
                            || self.blocking.resembles_format(block, part.start));
                    report(if self.is_ruled_out {
                        Irregularity::NotAsDeclared
                    } else {
                        Irregularity::Doubtful(part.start, flaw)
                    });
                    self.interrupt();
                    return false;
                }
                _ => {}
            }
        }
        self.proven = true;
        true
    }

    /// The pieces of the block last given to [`Self::advance`].
    pub(crate) fn pieces<'a>(&self, block: &'a [u8]) -> Pieces<'a> {
        let blocking = if self.kept_whole { Blocking::new(Format::U) } else { self.blocking };
        let broken_off = self.entry == Chain::Interrupted { open: true };
        Pieces {
            parts: blocking.parts(block),
            record_length: blocking.record_length,
            fixed: &[],
            waiting: broken_off.then_some(Piece::BROKEN_OFF),
            open: self.entry == Chain::Open,
        }
    }
}

fn starts(segment: Segment) -> bool {
    matches!(segment, Segment::Whole | Segment::First)
}

fn ends(segment: Segment) -> bool {
    matches!(segment, Segment::Whole | Segment::Last)
}

impl Piece<'_> {
    /// The piece that ends a record whose last segment is lost.
    pub(crate) const BROKEN_OFF: Self = Self { data: &[], ends_record: true };
}

/// The pieces of records in one block, from [`Reader::pieces`](crate::tape::read::Reader::pieces).
#[derive(Debug, Clone)]
pub struct Pieces<'a> {
    parts: Parts<'a>,
    record_length: usize,
    /// The records of format F that have not been returned yet.
    fixed: &'a [u8],
    waiting: Option<Piece<'a>>,
    open: bool,
}

impl Pieces<'_> {
    pub(crate) fn none() -> Self {
        Deblocker::new(Blocking::new(Format::U)).pieces(&[])
    }

    /// Returns all fixed records of a block as one piece, for callers that do not need record
    /// boundaries.
    pub(crate) fn joined(self) -> Self {
        Self { record_length: usize::MAX, ..self }
    }
}

impl<'a> Iterator for Pieces<'a> {
    type Item = Piece<'a>;

    #[inline(always)]
    #[expect(clippy::inline_always, reason = "this runs for every record")]
    fn next(&mut self) -> Option<Piece<'a>> {
        if let Some(piece) = self.waiting.take() {
            return Some(piece);
        }
        while self.fixed.is_empty() {
            let part = self.parts.next()?;
            let (starts, ends_record) = match part.kind {
                PartKind::Prefix | PartKind::Padding(_) => continue,
                PartKind::Fixed => {
                    self.fixed = part.data;
                    continue;
                }
                PartKind::Segment(segment) => (starts(segment), ends(segment)),
                PartKind::Unframed(_) if part.data.is_empty() && !self.open => continue,
                PartKind::Unframed(_) => (false, true),
            };
            let piece = Piece { data: part.data, ends_record };
            if std::mem::replace(&mut self.open, !ends_record) && starts {
                self.waiting = Some(piece);
                return Some(Piece::BROKEN_OFF);
            }
            return Some(piece);
        }
        let (data, rest) = self.fixed.split_at(self.record_length.min(self.fixed.len()));
        self.fixed = rest;
        Some(Piece { data, ends_record: true })
    }
}
