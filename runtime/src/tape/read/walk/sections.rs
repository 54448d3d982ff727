//! Opens and closes sections.

use super::open_section::{OpenSection, Previous, numbered};
use super::{ObjectSpan, Region, Walk};
use crate::tape::drive::Position;
use crate::tape::read::{
    Ending, Error, Event, Header, Label, LabelKind, Problem, ProblemKind, Section,
};

/// What follows a header group. It tells where to look for the trailer's copies of missing labels.
#[derive(Debug, Clone, Copy)]
pub(super) enum AfterHeader {
    Data(Position, u64),
    Trailer(ObjectSpan),
    Nothing,
}

pub(super) fn bad_checksum(offset: u64) -> Problem {
    let message = "the image's gzip wrapping is corrupt, so any block may be wrong";
    Problem::new(ProblemKind::BadBlock, offset, message)
}

impl Walk {
    /// The header of the current file, if any label identifies the file.
    pub(super) fn header(&self) -> Option<&Header> {
        self.section.as_ref().filter(|open| open.is_named).map(|open| &open.section.header)
    }

    pub(super) fn open_section(&mut self, span: ObjectSpan) {
        let section = Section {
            offset: span.offset,
            position: span.position,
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
    pub(super) fn start_section(&mut self, after_header: AfterHeader) -> Result<(), Error> {
        let Some(mut open) = self.section.take_if(|open| open.held.is_some()) else {
            return Ok(());
        };
        let mut problems = open.held.take().unwrap_or_default();
        let (labels, offset) = (&open.section.header_labels, open.section.offset);
        let own = ['1', '2', '4'].map(|number| numbered(labels, number));

        let mut copies = match after_header {
            _ if self.label_format.is_none() || (own[0].is_some() && own[1].is_some()) => {
                Vec::new()
            }
            AfterHeader::Data(position, offset) => self.trailer_group(own[0], position, offset)?,
            AfterHeader::Trailer(span) => self.lookahead.group(span.position)?,
            AfterHeader::Nothing => Vec::new(),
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
            _ if self.label_format.is_none() => None,
            (None, _, None, _) => Some("neither an HDR1 nor a trailer names this file".into()),
            (None, _, Some(copy), _) | (_, None, _, Some(copy)) => Some(format!(
                "HDR{} is missing, so {} is read in its place",
                copy.number(),
                copy.tag()
            )),
            _ => None,
        };
        problems
            .extend(lost.map(|lost: String| Problem::new(ProblemKind::LostHeader, offset, lost)));
        problems.extend(self.bad_checksum.then(|| bad_checksum(offset)));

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
        let next = self.lookahead.run(position, offset)?.next.clone();
        let Some(header) = first.filter(|_| next.is_empty()).map(Header::of) else {
            return Ok(next);
        };
        let next_file_label = self.lookahead.next_file_label(position, offset)?;
        match next_file_label
            .filter(|it| it.opens_trailer() && header.is_same_file(&Header::of(it)))
        {
            Some(&Label { position, .. }) => self.lookahead.group(position),
            None => Ok(next),
        }
    }

    /// Ends the current section, if there is one, just before `span`.
    pub(super) fn end_section(&mut self, span: ObjectSpan) -> Result<(), Error> {
        self.start_section(AfterHeader::Nothing)?;
        let Some(mut open) = self.section.take() else { return Ok(()) };
        let kinds = open.section.trailer_labels.iter().map(|label| label.kind);
        open.section.ending = match kinds.into_iter().find(|&kind| kind != LabelKind::Utl) {
            Some(LabelKind::Eov) => Ending::Volume,
            Some(_) => Ending::File,
            None if self.label_format.is_none() => Ending::File,
            None => Ending::Unknown,
        };
        if self.label_format.is_some()
            && let Some(problem) = open.trailer_problem(span)
        {
            self.report(problem);
        }
        let (header, ending) = (open.section.header.clone(), open.section.ending);
        self.previous = Some(Previous { header, ending, missing_copies: open.missing_copies() });
        self.events.push_back(Event::SectionEnd(Box::new(open.section)));
        Ok(())
    }
}
