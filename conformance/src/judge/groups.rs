//! Which labels a group has, and in what order (GOST 4.1 and 5.4).

use metka::tape::read::{Label, Section};

use super::{Integrity, ReportedFields, Structure, fields, is_system, numbered};
use crate::Rule;
use crate::report::{Fault, Tally};

pub(super) fn judge(section: &Section, structure: &mut Structure, tally: &mut Tally) -> Integrity {
    let (header, trailer) = (&section.header_labels, &section.trailer_labels);
    let found = disorder(header).or_else(|| disorder(trailer)).or_else(|| {
        let fault = asymmetry(header, trailer).or_else(|| asymmetry(trailer, header))?;
        Rule::LabelSymmetry.applies(tally.standard()).then_some((Rule::LabelSymmetry, fault))
    });
    let Some((rule, fault)) = found else { return Integrity::Sound };
    structure.fault(rule, fault, tally);
    Integrity::Disordered
}

fn disorder(group: &[Label]) -> Option<(Rule, Fault<'_>)> {
    let kind = group.iter().find(|label| is_system(label))?.kind;
    let system = group.iter().enumerate().filter(|(_, label)| is_system(label));
    (1..).zip(system).find_map(|(due, (at, label))| {
        let before = || group[at - 1].tag();
        let (rule, message) = if label.kind != kind {
            (
                Rule::LabelGroup,
                format!("{} follows {}, but EOF and EOV do not mix", label.tag(), before()),
            )
        } else if at + 1 != due {
            (Rule::UserLabelPlace, format!("{} follows the user label {}", label.tag(), before()))
        } else if label.number().to_digit(10) != u32::try_from(due).ok() {
            (
                Rule::LabelOrder,
                format!("{} comes where label {due} of its set is expected", label.tag()),
            )
        } else {
            return None;
        };
        Some((rule, Fault::of(label, message)))
    })
}

/// The first label of `group` that has no counterpart in `other`.
fn asymmetry<'a>(group: &'a [Label], other: &[Label]) -> Option<Fault<'a>> {
    let lone =
        group.iter().find(|label| is_system(label) && numbered(other, label.number()).is_none())?;
    let counterpart = numbered(other, '1')?.tag().replace('1', &lone.number().to_string());
    Some(Fault::of(lone, format!("the section has {}, but no {counterpart}", lone.tag())))
}

/// Checks a label that comes after the [`Section::LABELS_KEPT`] labels that a section keeps. Only a
/// user label is valid there.
pub(super) fn judge_surplus(label: &Label, structure: &mut Structure, tally: &mut Tally) {
    if is_system(label) {
        let message = format!("{} comes after {} other labels", label.tag(), Section::LABELS_KEPT);
        structure.fault(Rule::UserLabelPlace, Fault::of(label, message), tally);
    } else {
        fields::judge(label, &mut ReportedFields::default(), tally);
    }
}
