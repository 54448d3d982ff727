//! Positions, and the way back to them.
//!
//! TPC has no backward links, and those of a damaged image cannot be trusted. So a drive goes back
//! by returning to a place that it has passed and reading forward, which meets the same objects.

use crate::tape::image::frame::Cursor;

/// A place between two objects of one tape, to which a drive can return.
#[derive(Debug, Clone, Copy, Default)]
pub struct Position {
    pub(super) objects: u64,
    /// The tape taken so far, in the units of the drive's capacity.
    pub(super) used: u64,
    pub(super) cursor: Cursor,
    /// Whether `cursor` lags, because what came before had not been stored yet.
    pub(super) buffered: bool,
    /// Whether the damage of a gzip wrapping has been passed.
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

/// Places passed: one in every `STRIDE`, and all of the latest stretch.
#[derive(Debug, Default)]
pub(super) struct Trail {
    milestones: Vec<Position>,
    recent: Vec<Position>,
}

impl Trail {
    const STRIDE: u64 = 1024;
    /// Past this many milestones every other one is dropped, which bounds memory.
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

    /// The last known place with at most `objects` before it.
    pub(super) fn nearest(&self, objects: u64) -> Position {
        let last_in = |places: &[Position]| {
            places[..places.partition_point(|place| place.objects <= objects)].last().copied()
        };
        let known = last_in(&self.milestones).into_iter().chain(last_in(&self.recent));
        known.max_by_key(|place| place.objects).unwrap_or_default()
    }

    /// Forgets the places with more than `objects` before them.
    pub(super) fn truncate(&mut self, objects: u64) {
        for places in [&mut self.milestones, &mut self.recent] {
            places.truncate(places.partition_point(|place| place.objects <= objects));
        }
    }
}
