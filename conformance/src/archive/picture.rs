//! Summarises a volume as a short list of items, for the picture in the HTML report.

use metka::tape::drive::ObjectKind;
use metka::tape::read::{Event, MarkRole, ProblemKind};
use serde::Serialize;

/// The most items that are drawn for a volume. One further item represents all the rest.
const ITEMS_DRAWN: usize = 500;

#[derive(Debug, Clone, Default)]
pub(super) struct Picture {
    pub(super) items: Vec<Item>,
    /// The name of the current file.
    file: String,
}

/// A label, a mark, or a run of blocks of one kind.
#[derive(Debug, Clone, Serialize)]
pub(super) struct Item {
    kind: Kind,
    pub(super) offset: u64,
    /// The tag of a label, or the file name for data blocks.
    name: String,
    count: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Label,
    Mark,
    Data,
    Stray,
    Damage,
    Beyond,
    More,
}

/// Adds an event to the picture of its volume.
pub(super) fn draw(pictures: &mut Vec<Picture>, event: &Event) {
    if let Event::VolumeStart(_) = event {
        pictures.push(Picture::default());
    }
    let Some(picture) = pictures.last_mut() else { return };
    match event {
        Event::SectionStart(section) => picture.file.clone_from(&section.header.name),
        Event::Label(label) => picture.add(Kind::Label, label.offset, &label.tag()),
        Event::Mark(mark) if mark.role == MarkRole::Beyond => {
            picture.add(Kind::Beyond, mark.offset, "");
        }
        Event::Mark(mark) => picture.add(Kind::Mark, mark.offset, ""),
        Event::Block(block) | Event::Stray(block) if block.fault.is_some() => {
            picture.add(Kind::Damage, block.offset, "");
        }
        Event::Block(block) => picture.add(Kind::Data, block.offset, ""),
        Event::Stray(block) => picture.add(Kind::Stray, block.offset, ""),
        Event::Other(object) if matches!(object.kind, ObjectKind::Lost(_)) => {
            picture.add(Kind::Damage, object.offset, "");
        }
        Event::Problem(problem) if problem.kind == ProblemKind::Cut => {
            picture.add(Kind::Damage, problem.offset, "");
        }
        Event::Problem(problem) if problem.kind == ProblemKind::OldData => {
            picture.add(Kind::Beyond, problem.offset, "");
        }
        _ => {}
    }
}

impl Picture {
    fn add(&mut self, kind: Kind, offset: u64, name: &str) {
        let kind = if self.items.len() < ITEMS_DRAWN { kind } else { Kind::More };
        match self.items.last_mut() {
            Some(last) if last.kind == kind && !matches!(kind, Kind::Label | Kind::Mark) => {
                last.count += 1;
            }
            _ => {
                let name = if kind == Kind::Data { &self.file } else { name };
                self.items.push(Item { kind, offset, name: name.into(), count: 1 });
            }
        }
    }

    /// The index of the item that contains `offset`.
    pub(super) fn item_at(&self, offset: u64) -> usize {
        self.items.partition_point(|item| item.offset <= offset).saturating_sub(1)
    }
}
