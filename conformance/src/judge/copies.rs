//! Labels that repeat others: trailers, and the header of a continued file (GOST 4.6, 4.8, 4.10).

use metka::labels::{Eof1, Eof1View, Hdr1};
use metka::tape::read::{Label, Section};
use metka::{Field, Standard};

use super::fields::{quoted, title};
use super::{ReportedFields, is_system, numbered};
use crate::Rule;
use crate::report::{Fault, Scope, Tally};

pub(super) fn judge_trailer(section: &Section, reported: &mut ReportedFields, tally: &mut Tally) {
    let standard = tally.standard();
    // BN has only its tables 5 to 8, which describe labels 1 and 2.
    let is_copy =
        |label: &&Label| is_system(label) && (standard != Standard::Bn || label.number() <= '2');
    for copy in section.trailer_labels.iter().filter(is_copy) {
        if let Some(original) = numbered(&section.header_labels, copy.number()) {
            let own = [Hdr1::IDENTIFIER, Hdr1::BLOCK_COUNT];
            compare(Rule::TrailerCopy, [original, copy], "", &own, reported, tally);
        } else if !Rule::LabelSymmetry.applies(standard) {
            let message = format!("{} has no HDR{} to repeat", copy.tag(), copy.number());
            tally.report(Rule::TrailerCopy, Fault::of(copy, message));
        }
    }
}

pub(super) fn judge_block_count(section: &Section, tally: &mut Tally) {
    let Some(label) = numbered(&section.trailer_labels, '1') else { return };
    let Ok(count) = Eof1View::new(label.bytes()).block_count() else { return };
    if u64::from(count) != section.blocks {
        let noun = if count == 1 { "block" } else { "blocks" };
        let message = format!(
            "{} counts {count} {noun}, but the section has {}",
            label.tag(),
            section.blocks
        );
        tally.report(
            Rule::TrailerBlockCount,
            Fault::of(label, message).within(Eof1::BLOCK_COUNT.bytes()),
        );
    }
}

pub(super) fn judge_continuation(
    before: &Section,
    section: &Section,
    reported: &mut ReportedFields,
    tally: &mut Tally,
) {
    // GOST 4.10 speaks of the label group, and BN 5.10 of the label set.
    let with_users = tally.standard() != Standard::Bn;
    let [originals, copies] = [before, section].map(|section| {
        section
            .header_labels
            .iter()
            .filter(|label| with_users || is_system(label))
            .collect::<Vec<_>>()
    });
    let [due, found] =
        [&originals, &copies].map(|group| group.iter().map(|l| l.tag()).collect::<Vec<_>>());
    if due != found {
        let message = format!(
            "the header is {}, but on the previous volume it is {}",
            found.join(" "),
            due.join(" ")
        );
        return tally.report(Rule::ContinuationCopy, Fault::at(section.offset, message));
    }
    for pair in originals.into_iter().zip(copies) {
        let own = [Hdr1::SECTION_NUMBER, Hdr1::BLOCK_COUNT];
        compare(
            Rule::ContinuationCopy,
            pair.into(),
            " on the previous volume",
            &own,
            reported,
            tally,
        );
    }
}

/// Reports each field in which a copy differs from the original, except the fields in `own`.
fn compare(
    rule: Rule,
    [original, copy]: [&Label; 2],
    whereabouts: &str,
    own: &[Field],
    reported: &mut ReportedFields,
    tally: &mut Tally,
) {
    let number = copy.number();
    for field in copy.description().fields() {
        let is_same = original.bytes()[field.bytes()] == copy.bytes()[field.bytes()];
        let is_exempt =
            own.iter().any(|own| own.name() == field.name()) || field.bytes().end > copy.length;
        if is_same || is_exempt || reported.has(number, field) {
            continue;
        }
        reported.add(number, field.name());
        tally.add(rule, Scope::FileField(field.name()), || {
            let (found, due) = (quoted(copy, field), quoted(original, field));
            let (tag, title, source) = (copy.tag(), title(field), original.tag());
            let message =
                format!("{tag} has {found} as its {title}, but {source}{whereabouts} has {due}");
            Fault::of(copy, message).within(field.bytes())
        });
    }
}
