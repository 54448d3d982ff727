//! How each section follows the one before: numbers, identifiers, dates and volumes (GOST 3.5).

use metka::labels::Hdr1;
use metka::tape::Hint;
use metka::tape::read::{Ending, Label, Section};
use metka::{Date, Field, Standard};

use super::fields::{quoted, title};
use super::{Integrity, ReportedFields, copies, levels, numbered};
use crate::Rule;
use crate::report::{Fault, Location, Scope, Tally};

#[derive(Debug, Default)]
pub(super) struct Series {
    previous: Option<Previous>,
    /// Whether the next section is the first on its volume.
    opens_volume: bool,
    /// Whether the reader takes the next section for the first of a file.
    opens_file: bool,
    /// The number that the previous file should have had. After one wrong number, the next file may
    /// continue from either the wrong or the right number.
    due_number: Option<u32>,
    /// The first file's set identifier.
    set_id: Option<String>,
    /// Whether the previous file's set identifier is malformed. If so, the next file is not
    /// compared with it.
    doubts_set_id: bool,
    /// The latest expiry date that later files may have, and the name of the file that set it.
    limit: Option<(Date, String)>,
}

#[derive(Debug)]
struct Previous {
    section: Section,
    location: Location,
    integrity: Integrity,
}

impl Series {
    pub(super) fn enter_volume(&mut self) {
        self.opens_volume = true;
    }

    pub(super) fn enter_file(&mut self) {
        self.opens_file = true;
    }

    /// Passes over a section whose labels cannot be trusted.
    pub(super) fn pass(&mut self, section: &Section, tally: &Tally) {
        self.reset_expectations();
        self.advance(section, Integrity::Broken, tally);
    }

    pub(super) fn judge(
        &mut self,
        section: &Section,
        integrity: Integrity,
        reported: &mut ReportedFields,
        tally: &mut Tally,
    ) {
        // BN 4.5 compares expiry dates on one reel.
        if self.opens_volume && tally.standard() == Standard::Bn {
            self.limit = None;
        }
        let previous = self.previous.take();
        match numbered(&section.header_labels, '1') {
            Some(label)
                if previous
                    .as_ref()
                    .is_none_or(|previous| previous.integrity != Integrity::Broken) =>
            {
                let mut first = Hdr1Check { label, section, reported, tally };
                self.follow(previous.as_ref(), integrity, &mut first);
                self.judge_expiry(&mut first);
            }
            _ => self.reset_expectations(),
        }
        self.advance(section, integrity, tally);
    }

    fn advance(&mut self, section: &Section, integrity: Integrity, tally: &Tally) {
        self.previous =
            Some(Previous { section: section.clone(), location: tally.location(), integrity });
        (self.opens_volume, self.opens_file) = (false, false);
    }

    fn reset_expectations(&mut self) {
        (self.due_number, self.set_id, self.limit) = (None, None, None);
    }

    fn follow(
        &mut self,
        previous: Option<&Previous>,
        integrity: Integrity,
        first: &mut Hdr1Check<'_>,
    ) {
        let header = &first.section.header;
        let number = header.section_number.unwrap_or(1);
        let Some(previous) = previous else {
            return if number > 1 {
                first.lacks_volume_before();
            } else {
                self.start_file(None, first);
            };
        };
        let (before, ending) = (&previous.section.header, previous.section.ending);
        let is_same_file =
            (&before.name, before.sequence_number) == (&header.name, header.sequence_number);
        let is_next_file = before.set_id == header.set_id
            && before.sequence_number.map(|number| number + 1) == header.sequence_number;

        if !self.opens_volume {
            if is_same_file && (ending == Ending::Volume || number > 1) {
                return first.report(
                    Rule::OneSectionPerVolume,
                    "the file has a second section on this volume",
                );
            } else if ending == Ending::Volume {
                first.report(
                    Rule::ClosingMarks,
                    "a file follows the EOV group, where two marks are expected",
                );
            }
            self.start_file(Some(&previous.section), first);
        } else if !self.opens_file {
            Self::continue_file(&previous.section, first);
            if [previous.integrity, integrity] == [Integrity::Sound; 2] {
                copies::judge_continuation(
                    &previous.section,
                    first.section,
                    first.reported,
                    first.tally,
                );
            }
        } else {
            self.reset_expectations();
            if ending == Ending::Volume {
                previous.lacks_next_volume(first.tally);
            } else if previous.integrity == Integrity::Disordered {
                // A stray mark in the previous volume's last trailer group may have closed it
                // early, so report nothing.
            } else if is_same_file && before.section_number.map(|last| last + 1) == Some(number) {
                Self::continue_file(&previous.section, first);
            } else if number > 1 {
                first.lacks_volume_before();
            } else if is_next_file {
                let message =
                    "the previous volume ends with EOF1, not with an empty section of this file";
                first.report(Rule::VolumeChange, message);
            } else {
                let fault = Fault::of(first.label, "this volume begins another set");
                first.tally.report(Rule::OneSet, fault.with_hint(Some(Hint::SeparateSets)));
            }
        }
    }

    fn continue_file(before: &Section, first: &mut Hdr1Check<'_>) {
        let due = before.header.section_number.map(|number| number.max(1) + 1);
        if before.ending == Ending::File {
            first.report(
                Rule::VolumeChange,
                "the file continues here, but the previous volume ends it with EOF1",
            );
        } else if let (Some(due), Some(found)) = (due, first.section.header.section_number) {
            if found > due {
                let why =
                    format!("but {due} is expected; give the volume with that section as well");
                first.report_field(Rule::MissingVolume, &Hdr1::SECTION_NUMBER, &why);
            } else if found < due {
                first.report_field(
                    Rule::SectionNumber,
                    &Hdr1::SECTION_NUMBER,
                    &format!("but {due} is expected"),
                );
            }
        }
    }

    fn start_file(&mut self, before: Option<&Section>, first: &mut Hdr1Check<'_>) {
        let header = &first.section.header;
        if header.section_number != Some(1) {
            first.report_field(
                Rule::SectionNumber,
                &Hdr1::SECTION_NUMBER,
                "but a file starts with 1",
            );
        }
        let last = before.map_or(Some(0), |before| before.header.sequence_number);
        let next = last.map(|last| last + 1);
        self.due_number = self.due_number.map(|due| due + 1).or(next);
        if let Some(due) = self.due_number
            && ![Some(due), next].contains(&header.sequence_number)
        {
            first.report_field(
                Rule::SequenceNumber,
                &Hdr1::SEQUENCE_NUMBER,
                &format!("but this is file {due}"),
            );
        }

        self.judge_set_id(before, first);
        if before.is_some() {
            levels::judge_further_file(first.label, first.tally);
        }
    }

    fn judge_set_id(&mut self, before: Option<&Section>, first: &mut Hdr1Check<'_>) {
        let before = before.filter(|_| !self.doubts_set_id);
        self.doubts_set_id = first.reported.has('1', &Hdr1::FILE_SET_ID);
        if self.doubts_set_id {
            return;
        }
        let found = &first.section.header.set_id;
        let last = before.map(|before| &before.header.set_id);
        let due = self.set_id.get_or_insert_with(|| last.unwrap_or(found).clone());
        if found != due && Some(found) != last {
            let why = format!("but the previous file has \"{}\"", last.unwrap_or(due));
            first.report_field(Rule::FileSetIdentifier, &Hdr1::FILE_SET_ID, &why);
        }
    }

    fn judge_expiry(&mut self, first: &mut Hdr1Check<'_>) {
        let header = &first.section.header;
        let Some(date) = header.expires else { return };
        let order = |date: Date| (date.is_never(), date.calendar().filter(|_| !date.is_never()));
        if let Some((limit, name)) = &self.limit
            && order(date) > order(*limit)
        {
            let why = format!("later than that of \"{name}\" before it");
            first.report_field(Rule::ExpiryOrder, &Hdr1::EXPIRES, &why);
            // GOST compares a file with the one before it, and BN with all of them.
            if first.tally.standard() == Standard::Bn {
                return;
            }
        }
        self.limit = Some((date, header.name.clone()));
    }

    pub(super) fn finish(&self, tally: &mut Tally) {
        if let Some(previous) = &self.previous
            && previous.section.ending == Ending::Volume
            && previous.integrity != Integrity::Broken
        {
            previous.lacks_next_volume(tally);
        }
    }
}

impl Previous {
    fn lacks_next_volume(&self, tally: &mut Tally) {
        let Some(label) = self.section.trailer_labels.first() else { return };
        let message = "the file continues on another volume; give that volume as well";
        tally.report(Rule::MissingVolume, Fault::of(label, message).on(self.location.clone()));
    }
}

/// The HDR1 that is being judged.
struct Hdr1Check<'a> {
    label: &'a Label,
    section: &'a Section,
    reported: &'a mut ReportedFields,
    tally: &'a mut Tally,
}

impl Hdr1Check<'_> {
    fn report(&mut self, rule: Rule, message: &str) {
        self.tally.report(rule, Fault::of(self.label, message));
    }

    fn report_field(&mut self, rule: Rule, field: &Field, why: &str) {
        if !self.reported.has('1', field) {
            self.reported.add('1', field.name());
            self.tally.add(rule, Scope::FileField(field.name()), || {
                let message = format!(
                    "HDR1 has {} as its {}, {why}",
                    quoted(self.label, field),
                    title(field)
                );
                Fault::of(self.label, message).within(field.bytes())
            });
        }
    }

    fn lacks_volume_before(&mut self) {
        let why = "so the file began on another volume; give that volume as well";
        self.report_field(Rule::MissingVolume, &Hdr1::SECTION_NUMBER, why);
    }
}
