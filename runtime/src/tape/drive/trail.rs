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
pub(super) struct Trail {
    milestones: Vec<Position>,
    recent: Vec<Position>,
}

impl Trail {
    const STRIDE: u64 = 1024;
    /// When the sparse list reaches this length, every second entry is dropped to bound memory.
    const MILESTONES: usize = 1 << 15;

    #[inline]
    pub(super) fn note(&mut self, position: Position) {
        let known = self.recent.first().zip(self.recent.last());
        match known.map(|(first, last)| (first.objects, last.objects)) {
            Some((first, last)) if (first..=last).contains(&position.objects) => return,
            Some((first, last)) if position.objects == last + 1 && last - first < Self::STRIDE => {}
            _ => self.start_stretch(position),
        }
        self.recent.push(position);
    }

    fn start_stretch(&mut self, position: Position) {
        self.recent.clear();
        if self.milestones.last().map_or(0, |last| last.objects) + Self::STRIDE <= position.objects
        {
            if self.milestones.len() == Self::MILESTONES {
                self.milestones = self.milestones.iter().copied().step_by(2).collect();
            }
            self.milestones.push(position);
        }
    }

    /// The last known position that has at most `objects` objects before it.
    pub(super) fn nearest(&self, objects: u64) -> Position {
        let last_in = |places: &[Position]| {
            places[..places.partition_point(|place| place.objects <= objects)].last().copied()
        };
        let known = last_in(&self.milestones).into_iter().chain(last_in(&self.recent));
        known.max_by_key(|place| place.objects).unwrap_or_default()
    }

    /// Removes the positions that have more than `objects` objects before them.
    pub(super) fn truncate(&mut self, objects: u64) {
        for places in [&mut self.milestones, &mut self.recent] {
            places.truncate(places.partition_point(|place| place.objects <= objects));
        }
    }
}
