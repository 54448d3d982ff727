//! Finds the two labels of a pack, and selects the one to use.

use std::collections::HashSet;
use std::fmt;

use serde::Serialize;

use super::geometry::{Geometry, bytes};
use super::label::{Label, extent};
use super::partition::title;
use super::{Image, invariants};
use crate::elbrus::error::refuse;
use crate::elbrus::name::Name;
use crate::elbrus::words::CatalogueEntry;
use crate::elbrus::{Error, Problem};

/// One of the two labels of a pack.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    /// The label at block 0.
    First,
    /// Its copy, before the spare tracks.
    Copy,
}

impl Side {
    pub(super) fn other(self) -> Self {
        match self {
            Self::First => Self::Copy,
            Self::Copy => Self::First,
        }
    }

    pub(super) fn block(self, label: &Label) -> u32 {
        match self {
            Self::First => 0,
            Self::Copy => label.fixed.copy_block,
        }
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::First => "the first label",
            Self::Copy => "the label's copy",
        })
    }
}

/// The label in use, and the state of the other label.
#[derive(Debug)]
pub(super) struct LabelPair {
    pub(super) current: Label,
    pub(super) side: Side,
    pub(super) other: Result<Label, Vec<Problem>>,
}

impl LabelPair {
    pub(super) fn of(image: &mut Image) -> Result<Self, Error> {
        let labels = match read(image, Side::First, 0) {
            Ok(label) => match read(image, Side::Copy, label.fixed.copy_block) {
                // A label with a wiped entry still passes every check, so prefer the label with
                // more entries.
                Ok(copy)
                    if only_in(&label, &copy).is_empty() && !only_in(&copy, &label).is_empty() =>
                {
                    Self { current: copy, side: Side::Copy, other: Ok(label) }
                }
                other => Self { current: label, side: Side::First, other },
            },
            Err(flaws) => match find_copy(image).map(|block| read(image, Side::Copy, block)) {
                Some(Ok(label)) => Self { current: label, side: Side::Copy, other: Err(flaws) },
                Some(Err(more)) => return Err(unusable(image, [flaws, more].concat())),
                None if resembles_pack(image) => {
                    let lost = Problem::damage("no copy of the label was found");
                    return Err(unusable(image, [flaws, vec![lost]].concat()));
                }
                None => refuse!(
                    Foreign,
                    "{} is not an Elbrus-B pack image: it has neither a label nor a pack's length",
                    image.name()
                ),
            },
        };
        let (found, needed) = (image.length(), bytes(labels.current.geometry.all_blocks()));
        if found < needed {
            let message =
                format!("the image has {found} bytes, and a pack of its model has {needed}");
            let summary = format!("{} is cut short", image.name());
            return Err(Error::damaged(summary, vec![Problem::damage(message).at(found)]));
        }
        Ok(labels)
    }

    pub(super) fn agrees(&self) -> bool {
        self.other.as_ref().is_ok_and(|other| other.bytes() == self.current.bytes())
    }

    pub(super) fn problems(&self, image: &Image) -> Vec<Problem> {
        let mut problems = match &self.other {
            Ok(other) => differences(&self.current, self.side, other),
            Err(flaws) => flaws.clone(),
        };
        let start = self.side.block(&self.current);
        problems.extend(invariants::quirks(&self.current).into_iter().map(|x| placed(x, start)));
        let end = bytes(self.current.geometry.all_blocks());
        if image.length() > end {
            let message = format!("{} bytes follow the last spare track", image.length() - end);
            problems.push(Problem::note(message).at(end));
        }
        problems
    }
}

fn read(image: &mut Image, side: Side, block: u32) -> Result<Label, Vec<Problem>> {
    invariants::read_checked(image, block).map_err(|flaws| {
        let named =
            |flaw: Problem| Problem { message: format!("{side} is bad: {}", flaw.message), ..flaw };
        flaws.into_iter().map(|flaw| placed(named(flaw), block)).collect()
    })
}

fn placed(problem: Problem, label_block: u32) -> Problem {
    Problem { offset: problem.offset.map(|offset| bytes(label_block) + offset), ..problem }
}

/// Searches backward from the spare tracks for a label whose `НАЧ_КОПИИ` is its own block.
/// Searching backward finds the real copy before any label that a partition holds as data.
fn find_copy(image: &mut Image) -> Option<u32> {
    let ends = Geometry::LARGEST_FIRST.map(Geometry::blocks);
    let end = ends.into_iter().find(|&end| bytes(end) <= image.length())?;
    // The worst case is the longest label, on a pack whose ДЛ_ТОМА is short by two labels.
    let reach = 3 * u32::from(u8::MAX);
    (end - reach..end).rev().find(|&block| {
        matches!(Label::fixed_at(image, block), Ok(Some(fixed)) if fixed.copy_block == block)
    })
}

fn resembles_pack(image: &mut Image) -> bool {
    Geometry::LARGEST_FIRST.iter().any(|model| bytes(model.all_blocks()) == image.length())
        || matches!(Label::fixed_at(image, 0), Ok(Some(_)))
}

fn unusable(image: &Image, problems: Vec<Problem>) -> Error {
    Error::damaged(format_args!("{} has no sound label", image.name()), problems)
}

/// Lists the entries that only one label has, in enough detail to add them again by hand.
fn differences(label: &Label, in_use: Side, other: &Label) -> Vec<Problem> {
    if label.bytes() == other.bytes() {
        return Vec::new();
    }
    let same = label.bytes().iter().zip(other.bytes()).take_while(|(a, b)| a == b).count();
    let message = "the first label and its copy are both sound but differ";
    let mut problems = vec![Problem::damage(message).at(same as u64)];
    for (side, own, other) in [(in_use, label, other), (in_use.other(), other, label)] {
        let lacking = only_in(own, other).into_iter();
        problems.extend(lacking.map(|what| Problem::damage(format!("only {side} has {what}"))));
    }
    Problem::truncate(problems)
}

/// The partitions and the spares that one label has and the other lacks.
pub(super) fn only_in(own: &Label, other: &Label) -> Vec<String> {
    let key = |entry: &CatalogueEntry| (Name::from(entry.name), entry.variant, extent(entry));
    let shared: HashSet<_> = other.entries.iter().map(key).collect();
    let entries = own.entries.iter().filter(|entry| !shared.contains(&key(entry))).map(|entry| {
        format!("{}, {} blocks from block {}", title(entry), entry.blocks, entry.first_block)
    });
    let tracks = own.replacements.iter().filter(|entry| !other.replacements.contains(entry));
    entries.chain(tracks.map(|entry| format!("a spare for {}", entry.bad))).collect()
}
