//! The section that is being read, and the checks of its trailer against its header.

use crate::tape::read::span::ObjectSpan;
use crate::tape::read::{Ending, Header, Label, LabelKind, Problem, ProblemKind, Section};

/// The section that is being read.
#[derive(Debug)]
#[expect(clippy::struct_excessive_bools, reason = "independent facts")]
pub(super) struct OpenSection {
    pub(super) section: Section,
    /// Problems in the header group. They are held back until the section starts, so that they are
    /// attributed to its file. After that this is `None`.
    pub(super) held: Option<Vec<Problem>>,
    /// Whether a label says which file this is.
    pub(super) is_named: bool,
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
    pub(super) missing_copies: Vec<char>,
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
            && !self.missing_copies().contains(&'2')
    }

    pub(super) fn missing_copies(&self) -> Vec<char> {
        let Section { header_labels, trailer_labels, .. } = &self.section;
        let numbers =
            header_labels.iter().filter(|it| it.kind == LabelKind::Hdr).map(Label::number);
        numbers.filter(|&number| numbered(trailer_labels, number).is_none()).collect()
    }

    pub(super) fn trailer_problem(&self, end: ObjectSpan) -> Option<Problem> {
        let Section { header, header_labels, trailer_labels, blocks, .. } = &self.section;
        let Some(trailer) = numbered(trailer_labels, '1') else {
            let message = "no EOF1 or EOV1 follows the data, so the file may be incomplete";
            let offset = trailer_labels.first().map_or(end.offset, |label| label.offset);
            return (!self.is_cut).then(|| Problem::new(ProblemKind::LostTrailer, offset, message));
        };
        let (tag, named) = (trailer.tag(), Header::of(trailer));
        let (kind, message) = if self.is_named && header.is_other_file(&named) {
            let message =
                format!("{tag} belongs to \"{}\", not to \"{}\"", named.name, header.name);
            (ProblemKind::ForeignTrailer, message)
        } else if self.is_named && header.conflicts_with(&named) {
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

/// The system label of a header or trailer group with this number.
pub(super) fn numbered(group: &[Label], number: char) -> Option<&Label> {
    group.iter().find(|label| {
        matches!(label.kind, LabelKind::Hdr | LabelKind::Eov | LabelKind::Eof)
            && label.number() == number
    })
}
