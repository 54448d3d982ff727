//! Checks whether the standard covers a volume, and checks its volume labels.

use metka::labels::Vol1;
use metka::tape::read::{Event, Label, LabelKind, Volume};
use metka::tape::{Dialect, Hint};
use metka::{Code, Layout, Standard};

use super::structure::{Structure, is_damage};
use super::{ReportedFields, fields, levels};
use crate::report::{Fault, Scope, Tally};
use crate::{Rule, STANDARDS};

/// Judges how the volume is recorded, and says whether the standard covers it.
pub(super) fn judge(volume: &Volume, tally: &mut Tally) -> bool {
    let title = tally.standard().title();
    let foreign = match volume.dialect {
        None => Some((Rule::UnlabelledVolume, "no labels".into())),
        Some(Dialect::Ibm) => Some((Rule::IbmLabels, "IBM standard labels".into())),
        _ if volume.version == Standard::Iso4.version() => Some((
            Rule::StandardVersion,
            format!("labels of version 4 ({})", Standard::Iso4.title()),
        )),
        _ => None,
    };
    let mut add = |rule, fault| tally.add(rule, Scope::Set, || fault);
    if let Some((rule, labels)) = foreign {
        let message = format!("this tape has {labels}, so {title} does not cover it");
        add(rule, Fault::at(0, message).excluding());
        return false;
    }
    // Every EBCDIC page has its Latin letters at the same bytes.
    if volume.code.encode('A') == Code::Ebcdic037.encode('A') {
        add(
            Rule::LabelCode,
            Fault::at(0, "the labels are in DKOI or EBCDIC, not in the 7-bit code"),
        );
    }
    if volume.sequence_indicator {
        let message = "a block sequence indicator precedes each block, which only BN allows";
        add(
            Rule::SequenceIndicator,
            Fault::at(0, message).with_hint(Some(Hint::Standard(Standard::Bn))),
        );
    }
    true
}

/// The labels at the start of the current volume.
#[derive(Debug, Default)]
pub(super) struct VolumeLabels {
    /// The last volume label. It is checked later, because the reader may still report it as
    /// damaged.
    waiting: Option<Label>,
    has_first: bool,
    user_labels: u32,
    /// Whether a file label has been read, which ends the volume labels.
    is_closed: bool,
}

impl VolumeLabels {
    pub(super) fn close(&mut self) {
        self.is_closed = true;
    }

    pub(super) fn take(&mut self, label: &Label, structure: &mut Structure, tally: &mut Tally) {
        let tag = label.tag();
        let (rule, message) = match (label.kind, label.number()) {
            (LabelKind::Vol, '1') if self.has_first => {
                (Rule::VolumeLabelOnce, "VOL1 appears a second time on the volume".into())
            }

            (LabelKind::Vol, '1') if self.is_closed => {
                (Rule::VolumeLabelFirst, "VOL1 comes after a file's labels".into())
            }
            (LabelKind::Vol, '2'..) if !tally.standard().has_further_volume_labels() => {
                (Rule::StrayBlock, format!("{tag} is a label of version 4, not of this standard"))
            }
            // The reader reports a UVL that is anywhere else.
            _ if self.is_closed => return,
            (kind, _) => {
                self.has_first |= kind == LabelKind::Vol;
                self.user_labels += u32::from(kind == LabelKind::Uvl);
                self.waiting = Some(label.clone());
                return;
            }
        };
        structure.fault(rule, Fault::of(label, message), tally);
    }

    /// Judges the waiting label, once `event` shows that it was read cleanly.
    pub(super) fn judge_waiting(
        &mut self,
        event: &Event,
        structure: &mut Structure,
        tally: &mut Tally,
    ) {
        if let Event::Problem(problem) = event {
            self.waiting.take_if(|label| is_damage(problem) && problem.offset == label.offset);
            return;
        }
        let Some(label) = self.waiting.take() else { return };
        let mut reported = ReportedFields::default();
        if label.kind == LabelKind::Vol && label.length >= Vol1::SIZE {
            judge_version(&label, tally);
        }
        reported.add('1', Vol1::VERSION.name());
        fields::judge(&label, &mut reported, tally);
        levels::judge_fields(&label, &reported, tally);
        if label.kind == LabelKind::Uvl && label.number().to_digit(10) != Some(self.user_labels) {
            let message =
                format!("{} comes where label {} is expected", label.tag(), self.user_labels);
            structure.fault(Rule::LabelOrder, Fault::of(&label, message), tally);
        }
    }
}

fn judge_version(label: &Label, tally: &mut Tally) {
    let standard = tally.standard();
    let found = label.columns(&Vol1::VERSION).chars().next().unwrap_or(' ');
    let Some(own) = standard.version().filter(|&own| own != found) else { return };
    let is_kindred = standard.tolerated_versions().contains(&found);
    let rule = if is_kindred { Rule::KindredVersion } else { Rule::StandardVersion };
    tally.add(rule, Scope::SetField(Vol1::VERSION.name()), || {
        let given = if found == ' ' { "no version".into() } else { format!("version {found}") };
        let other = STANDARDS.iter().find(|other| other.version() == Some(found));
        let message = format!("VOL1 gives {given}, but this standard is version {own}");
        Fault::of(label, message)
            .within(Vol1::VERSION.bytes())
            .with_hint(other.copied().map(Hint::Standard))
    });
}
