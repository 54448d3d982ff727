//! Opens and closes sections.

use super::{Region, Spot, Walk};
use crate::tape::drive::Position;
use crate::tape::read::{
    Ending, Error, Event, Header, Label, LabelKind, Problem, ProblemKind, Section,
};

/// The section that is being read.
#[derive(Debug)]
#[expect(clippy::struct_excessive_bools, reason = "independent facts")]
pub(super) struct OpenSection {
    pub(super) section: Section,
    /// Problems in the header group. They are held back until the section starts, so that they are
    /// attributed to its file. After that this is `None`.
    held: Option<Vec<Problem>>,
    /// Whether a label says which file this is.
    is_named: bool,
    /// Whether lost blocks were already reported, so that a wrong block count need not be.
    pub(super) has_loss: bool,
    /// Whether the volume ended within the section, so that a missing trailer need not be reported.
    pub(super) is_cut: bool,
    /// Whether one of its marks is missing. Then only the block count can show that no block is
    /// lost.
    pub(super) lacks_mark: bool,
}

/// What is remembered about the previous section.
#[derive(Debug)]
pub(super) struct Previous {
    pub(super) header: Header,
    pub(super) ending: Ending,
    /// The numbers of its header labels that have no copy in its trailer.
    pub(super) uncopied: Vec<char>,
}

/// What follows a header group. It tells where to look for the trailer's copies of missing labels.
#[derive(Debug, Clone, Copy)]
pub(super) enum Ahead {
    Data(Position, u64),
    Trailer(Spot),
    Nothing,
}

impl OpenSection {
    /// Holds a problem back until the section starts. Returns the problem if it must be reported
    /// now.
    pub(super) fn hold(&mut self, problem: Problem) -> Option<Problem> {
        match &mut self.held {
            // Hold the first damage even if the list is full, because it marks the file as
            // incomplete.
            Some(held)
                if held.len() < Section::LABELS_KEPT
                    || (problem.is_damage() && !held.iter().any(Problem::is_damage)) =>
            {
                held.push(problem);
                None
            }
            _ => Some(problem),
        }
    }

    pub(super) fn first_header_label(&self) -> Option<&Label> {
        numbered(&self.section.header_labels, '1')
    }

    /// Whether the trailer group already has a different label with the same number as `label`.
    pub(super) fn has_other_trailer_label(&self, label: &Label) -> bool {
        numbered(&self.section.trailer_labels, label.number()).is_some_and(|own| {
            if label.opens_trailer() {
                !Header::of(own).is_same_file(&Header::of(label))
            } else {
                own.bytes() != label.bytes()
            }
        })
    }

    /// Whether its trailer repeats HDR1 and HDR2, and counts the blocks that were read.
    pub(super) fn is_confirmed(&self) -> bool {
        let Section { trailer_labels, blocks, .. } = &self.section;
        numbered(trailer_labels, '1').is_some_and(|trailer| trailer.counts(*blocks) == Some(true))
            && !self.uncopied().contains(&'2')
    }

    fn uncopied(&self) -> Vec<char> {
        let Section { header_labels, trailer_labels, .. } = &self.section;
        let numbers =
            header_labels.iter().filter(|it| it.kind == LabelKind::Hdr).map(Label::number);
        numbers.filter(|&number| numbered(trailer_labels, number).is_none()).collect()
    }
}

/// The system label of a header or trailer group with this number.
fn numbered(group: &[Label], number: char) -> Option<&Label> {
    group.iter().find(|label| {
        matches!(label.kind, LabelKind::Hdr | LabelKind::Eov | LabelKind::Eof)
            && label.number() == number
    })
}

pub(super) fn unverified(offset: u64) -> Problem {
    let message = "the image's gzip wrapping is corrupt, so any block may be wrong";
    Problem::new(ProblemKind::BadBlock, offset, message)
}

impl Walk {
    /// The header of the current file, if any label identifies the file.
    pub(super) fn header(&self) -> Option<&Header> {
        self.section.as_ref().filter(|open| open.is_named).map(|open| &open.section.header)
    }

    pub(super) fn open_section(&mut self, spot: Spot) {
        let section = Section {
            offset: spot.offset,
            position: spot.position,
            header: Header::default(),
            header_labels: Vec::new(),
            trailer_labels: Vec::new(),
            blocks: 0,
            ending: Ending::Unknown,
            past_end: self.region != Region::Before,
            is_old: self.region == Region::OldData,
        };
        let held = Some(Vec::new());
        self.section = Some(OpenSection {
            section,
            held,
            is_named: false,
            has_loss: false,
            is_cut: false,
            lacks_mark: false,
        });
    }

    /// Ends the header group. Missing header labels are replaced by their copies in the trailer
    /// group.
    pub(super) fn start_section(&mut self, ahead: Ahead) -> Result<(), Error> {
        let Some(mut open) = self.section.take_if(|open| open.held.is_some()) else {
            return Ok(());
        };
        let mut problems = open.held.take().unwrap_or_default();
        let (labels, offset) = (&open.section.header_labels, open.section.offset);
        let own = ['1', '2', '4'].map(|number| numbered(labels, number));

        let mut copies = match ahead {
            _ if self.labelling.is_none() || (own[0].is_some() && own[1].is_some()) => Vec::new(),
            Ahead::Data(position, offset) => self.trailer_group(own[0], position, offset)?,
            Ahead::Trailer(spot) => self.scout.group(spot.position)?,
            Ahead::Nothing => Vec::new(),
        };
        copies.retain(|label| matches!(label.kind, LabelKind::Eov | LabelKind::Eof));
        if let (Some(first), Some(copy)) = (own[0], numbered(&copies, '1'))
            && Header::of(first).is_other_file(&Header::of(copy))
        {
            copies.clear();
        }
        let first = own[0].or(numbered(&copies, '1'));
        let second = own[1].or(numbered(&copies, '2'));

        let lost = match (own[0], own[1], first, second) {
            _ if self.labelling.is_none() => None,
            (None, _, None, _) => Some("no HDR1 names this file, and no trailer does".into()),
            (None, _, Some(copy), _) | (_, None, _, Some(copy)) => Some(format!(
                "HDR{} is missing, so {} is read in its place",
                copy.number(),
                copy.tag()
            )),
            _ => None,
        };
        problems
            .extend(lost.map(|lost: String| Problem::new(ProblemKind::LostHeader, offset, lost)));
        problems.extend(self.unverified.then(|| unverified(offset)));

        open.is_named = first.is_some();
        open.section.header = Header::read(first, second, own[2].or(numbered(&copies, '4')));
        self.events.push_back(Event::SectionStart(Box::new(open.section.clone())));
        self.section = Some(open);
        for problem in problems {
            self.report(problem);
        }
        Ok(())
    }

    /// Reads the labels after the data that starts at `position`. If stray marks come first, the
    /// trailer is accepted only if it matches `first`.
    fn trailer_group(
        &mut self,
        first: Option<&Label>,
        position: Position,
        offset: u64,
    ) -> Result<Vec<Label>, Error> {
        let next = self.scout.run(position, offset)?.next.clone();
        let Some(header) = first.filter(|_| next.is_empty()).map(Header::of) else {
            return Ok(next);
        };
        let landmark = self.scout.landmark(position, offset)?;
        match landmark.filter(|it| it.opens_trailer() && header.is_same_file(&Header::of(it))) {
            Some(&Label { position, .. }) => self.scout.group(position),
            None => Ok(next),
        }
    }

    /// Ends the current section, if there is one, just before `span`.
    pub(super) fn end_section(&mut self, spot: Spot) -> Result<(), Error> {
        self.start_section(Ahead::Nothing)?;
        let Some(mut open) = self.section.take() else { return Ok(()) };
        let kinds = open.section.trailer_labels.iter().map(|label| label.kind);
        open.section.ending = match kinds.into_iter().find(|&kind| kind != LabelKind::Utl) {
            Some(LabelKind::Eov) => Ending::Volume,
            Some(_) => Ending::File,
            None if self.labelling.is_none() => Ending::File,
            None => Ending::Unknown,
        };
        if self.labelling.is_some()
            && let Some(problem) = open.trailer_problem(spot)
        {
            self.report(problem);
        }
        let (header, ending) = (open.section.header.clone(), open.section.ending);
        self.previous = Some(Previous { header, ending, uncopied: open.uncopied() });
        self.events.push_back(Event::SectionEnd(Box::new(open.section)));
        Ok(())
    }
}

impl OpenSection {
    fn trailer_problem(&self, end: Spot) -> Option<Problem> {
        let Section { header, header_labels, trailer_labels, blocks, .. } = &self.section;
        let Some(trailer) = numbered(trailer_labels, '1') else {
            let message = "no EOF1 or EOV1 follows the data, so nothing shows that it is all here";
            let offset = trailer_labels.first().map_or(end.offset, |label| label.offset);
            return (!self.is_cut).then(|| Problem::new(ProblemKind::LostTrailer, offset, message));
        };
        let (tag, named) = (trailer.tag(), Header::of(trailer));
        let (kind, message) = if self.is_named && header.is_other_file(&named) {
            let message =
                format!("{tag} is that of \"{}\", not of \"{}\"", named.name, header.name);
            (ProblemKind::ForeignTrailer, message)
        } else if self.is_named && header.is_belied_by(&named) {
            let [found, due] = [&named, header]
                .map(|it| format!("file {} \"{}\"", it.sequence_number.unwrap_or(0), it.name));
            let message =
                format!("{tag} names {found}, not {due}, so two files may have run together");
            (ProblemKind::DoubtfulTrailer, message)
        } else if trailer.counts(*blocks) == Some(false) && !self.has_loss {
            let count = trailer.block_count()?;
            (
                ProblemKind::BlockCount,
                format!("{tag} counts {count} blocks, but {blocks} were read"),
            )
        } else if self.lacks_mark && trailer.block_count().is_none() {
            let message =
                format!("{tag} has no count, so blocks may be lost with the missing mark");
            (ProblemKind::BlockCount, message)
        } else if numbered(header_labels, '2').is_some()
            && numbered(trailer_labels, '2').is_none()
            && !self.is_cut
        {
            (ProblemKind::UnevenTrailer, format!("no copy of HDR2 follows {tag}"))
        } else {
            return None;
        };
        Some(Problem::new(kind, trailer.offset, message))
    }
}
