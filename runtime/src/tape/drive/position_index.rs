//! Tape positions, and an index of the positions that a drive has passed.
//!
//! TPC has no backward links, and the links in a damaged image cannot be trusted. So a drive moves
//! backward by returning to a known position and reading forward, which finds the same objects.

use crate::tape::image::frame::Cursor;

/// A place between two objects of one tape, to which a drive can return.
#[derive(Debug, Clone, Copy, Default)]
pub struct Position {
    pub(super) objects: u64,
    /// The length of tape used so far, in the units of the drive's capacity.
    pub(super) used: u64,
    pub(super) cursor: Cursor,
    /// Whether `cursor` is out of date, because earlier writes were still buffered.
    pub(super) buffered: bool,
    /// Whether the fault of the gzip stream has already been reported as an object.
    pub(super) past_wrapping: bool,
}

impl Position {
    /// How many objects lie between the load point and here.
    pub fn objects(self) -> u64 {
        self.objects
    }
}

impl PartialEq for Position {
    fn eq(&self, other: &Self) -> bool {
        self.objects == other.objects
    }
}

impl Eq for Position {}

/// The positions passed so far: one in every `STRIDE` objects, and all of the most recent ones.
#[derive(Debug, Default)]
pub(super) struct PositionIndex {
    sparse: Vec<Position>,
    recent: Vec<Position>,
}

impl PositionIndex {
    const STRIDE: u64 = 1024;
    /// When the sparse list reaches this length, every second entry is dropped to bound memory.
    const MAX_SPARSE: usize = 1 << 15;

    #[inline]
    pub(super) fn note(&mut self, position: Position) {
        let known = self.recent.first().zip(self.recent.last());
        match known.map(|(first, last)| (first.objects, last.objects)) {
            Some((first, last)) if (first..=last).contains(&position.objects) => return,
            Some((first, last)) if position.objects == last + 1 && last - first < Self::STRIDE => {}
            _ => self.restart_recent(position),
        }
        self.recent.push(position);
    }

    fn restart_recent(&mut self, position: Position) {
        self.recent.clear();
        if self.sparse.last().map_or(0, |last| last.objects) + Self::STRIDE <= position.objects {
            if self.sparse.len() == Self::MAX_SPARSE {
                self.sparse = self.sparse.iter().copied().step_by(2).collect();
            }
            self.sparse.push(position);
        }
    }

    /// The last known position that has at most `objects` objects before it.
    pub(super) fn nearest(&self, objects: u64) -> Position {
        let last_in = |positions: &[Position]| {
            positions[..positions.partition_point(|known| known.objects <= objects)].last().copied()
        };
        let known = last_in(&self.sparse).into_iter().chain(last_in(&self.recent));
        known.max_by_key(|position| position.objects).unwrap_or_default()
    }

    /// Removes the positions that have more than `objects` objects before them.
    pub(super) fn truncate(&mut self, objects: u64) {
        for positions in [&mut self.sparse, &mut self.recent] {
            positions.truncate(positions.partition_point(|known| known.objects <= objects));
        }
    }
}
