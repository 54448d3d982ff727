//! Checks the sequence numbers of a set's files (GOST 3.5.3).

use super::{Header, Problem, ProblemKind, Section, Severity, Topic};

#[derive(Debug, Default)]
pub(super) struct Numbering {
    /// The number and the set identifier of the previous file.
    previous: Option<(u32, String)>,
}

impl Numbering {
    /// The number that the next file should have.
    pub(super) fn due(&self) -> u32 {
        self.previous.as_ref().map_or(1, |(number, _)| number.saturating_add(1))
    }

    /// Restarts the numbering if a new volume starts another set. That is possible if the previous
    /// volume ended with a complete file.
    pub(super) fn change_volume(&mut self, first: &Header) {
        self.previous.take_if(|(number, set_id)| {
            *set_id != first.set_id || first.sequence_number <= Some(*number)
        });
    }

    /// Reports the files that are missing before the file that starts with `section`. A set may
    /// start with any number, so nothing is reported before its first file.
    pub(super) fn gap_before(&self, section: &Section) -> Option<Problem> {
        let (due, number) = (self.due(), section.header.sequence_number?);
        if self.previous.is_none()
            || number <= due
            || section.is_old
            || section.header.section() > 1
        {
            return None;
        }
        let missing = match number - 1 {
            last if last == due => format!("file {due} is"),
            last => format!("files {due} to {last} are"),
        };
        let message = format!("{missing} missing: file {number} follows file {}", due - 1);
        let problem = Problem::new(ProblemKind::Numbering, section.offset, message);
        Some(Problem { file: Some(due), ..problem.with_severity(Severity::Damage) })
    }

    /// Records the first section of a file, and returns a problem if its numbers are wrong.
    pub(super) fn take(&mut self, section: &Section, opens_volume: bool) -> Option<Problem> {
        let (header, due) = (&section.header, self.due());
        let number = header.sequence_number.unwrap_or(due);
        let is_first = self.previous.is_none();
        if header.is_placeholder() && is_first {
            return None;
        }
        self.previous = Some((number, header.set_id.clone()));
        let problem = |kind, message: String| Problem::new(kind, section.offset, message);
        Some(match header.section() {
            1 if number == due || section.is_old => return None,
            1 => {
                let mut message =
                    format!("the file is numbered {number:04} where {due:04} is expected");
                if is_first && number > due {
                    message.push_str("; if the set had earlier files, they are not here");
                }
                problem(ProblemKind::Numbering, message)
            }
            first if opens_volume || section.is_old => problem(
                ProblemKind::MissingVolume,
                format!("this is section {first} of the file; give the previous volume as well"),
            ),
            first => problem(
                ProblemKind::Numbering,
                format!("a file that starts within a volume has section {first:04}"),
            )
            .about(Topic::SectionNumber),
        })
    }
}
