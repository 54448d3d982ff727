//! Puts each label into its group.

use super::sections::AfterHeader;
use super::{ObjectSpan, State, Walk};
use crate::tape::read::{
    Error, Event, Header, Label, LabelKind, Problem, ProblemKind, Section, Severity, Topic,
};

impl Walk {
    pub(super) fn on_label(&mut self, label: Label, span: ObjectSpan) -> Result<(), Error> {
        let belongs = match label.kind {
            LabelKind::Vol | LabelKind::Uvl => self.state == State::Volume,
            LabelKind::Hdr | LabelKind::Uhl => self.enter_header(&label, span)?,
            LabelKind::Eov | LabelKind::Eof | LabelKind::Utl => self.enter_trailer(&label, span)?,
        };
        if belongs {
            self.keep(&label);
            self.resyncing &= !(label.opens_header() || label.opens_trailer());
        }
        // The previous mark may have been stray. In that case the next mark does not close the
        // volume.
        self.resyncing |= !belongs && self.state == State::Between;
        let quirks = label.quirks();
        let misplaced = (!belongs).then(|| self.misplaced(&label));
        self.events.push_back(Event::Label(Box::new(label)));
        for problem in misplaced.into_iter().chain(quirks) {
            self.report(problem);
        }
        Ok(())
    }

    /// Reports a label outside its group. A trailer label that the previous file does not need
    /// means that another file is lost.
    fn misplaced(&self, label: &Label) -> Problem {
        let problem = |message| Problem::new(ProblemKind::MisplacedLabel, label.offset, message);
        let (tag, number) = (label.tag(), label.number());
        let is_expected =
            self.previous.as_ref().is_some_and(|it| it.missing_copies.contains(&number));
        if matches!(label.kind, LabelKind::Eov | LabelKind::Eof) && !is_expected {
            let message = format!("{tag} belongs to no file here, so its file is lost");
            problem(message).until(label.end).with_severity(Severity::Damage)
        } else {
            problem(format!("{tag} is outside its group"))
        }
    }

    /// Notes a trailer label that is repeated, or an EOF2 whose format differs from HDR2. It may
    /// belong to a later file that is otherwise lost.
    fn note_suspect_trailer(&mut self, label: &Label) {
        let Some(open) = &self.section else { return };
        let Section { header, trailer_labels, .. } = &open.section;
        if label.kind == LabelKind::Utl || label.opens_trailer() {
            return;
        }
        let (topic, doubt) = if trailer_labels.iter().any(|it| it.bytes() == label.bytes()) {
            (Topic::RepeatedLabel, "appears twice; if the second".to_owned())
        } else if label.number() == '2'
            && let Some(own) = header.format
            && let Some(copy) = Header::read(None, Some(label), None).format
            && own != copy
        {
            (Topic::Format, format!("gives the format {copy}, not {own}; if it"))
        } else {
            return;
        };
        let message = format!("{} {doubt} belongs to a later file, that file is lost", label.tag());
        self.report(Problem::new(ProblemKind::MisplacedLabel, label.offset, message).about(topic));
    }

    fn keep(&mut self, label: &Label) {
        let group = match (&mut self.section, self.state) {
            (Some(open), State::Header) => &mut open.section.header_labels,
            (Some(open), _) => &mut open.section.trailer_labels,
            (None, _) => {
                if !label.opens_volume() && self.volume.user_labels.len() < Section::LABELS_KEPT {
                    self.volume.user_labels.push(label.to_string());
                }
                return;
            }
        };
        if group.len() < Section::LABELS_KEPT {
            group.push(label.clone());
        }
    }

    /// Enters the header group that `label` belongs to. Returns `false` if no header group can be
    /// here.
    fn enter_header(&mut self, label: &Label, span: ObjectSpan) -> Result<bool, Error> {
        match self.state {
            State::Header => {
                let first = self.section.as_ref().and_then(|open| open.first_header_label());
                let is_same = |first| Header::of(first).is_same_file(&Header::of(label));
                if !label.opens_header() || first.is_none_or(is_same) {
                    return Ok(true);
                }
            }
            State::Trailer if !label.opens_header() && !self.resyncing => return Ok(false),
            State::Trailer => self.lost_mark(span, "the trailer labels"),
            _ => {}
        }
        self.end_section(span)?;
        self.open_section(span);
        self.state = State::Header;
        Ok(true)
    }

    /// Enters the trailer group that `label` belongs to. Returns `false` if no trailer group can be
    /// here.
    fn enter_trailer(&mut self, label: &Label, span: ObjectSpan) -> Result<bool, Error> {
        match self.state {
            State::Trailer => {
                let is_foreign = label.kind != LabelKind::Utl
                    && self.section.as_ref().is_some_and(|it| it.has_other_trailer_label(label));
                if !is_foreign {
                    self.note_suspect_trailer(label);
                    return Ok(true);
                }
                self.lost_mark(span, "the trailer labels");
                self.end_section(span)?;
                self.state = State::Between;
                return self.enter_trailer(label, span);
            }
            State::AfterData { marks: 1 } => {}
            State::AfterData { .. } => {
                let message = "more than one tape mark comes before the trailer labels";
                self.report(Problem::new(ProblemKind::StrayMark, span.offset, message));
            }
            State::Data => self.lost_mark(span, "the data"),
            _ if !label.opens_trailer() => return Ok(false),
            State::Header => {
                self.start_section(AfterHeader::Trailer(span))?;
                self.lost_mark(span, "the header labels");
            }
            _ => {
                self.open_section(span);
                self.start_section(AfterHeader::Trailer(span))?;
            }
        }
        self.state = State::Trailer;
        Ok(true)
    }
}
