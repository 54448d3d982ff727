//! Checks the requirements of each level, which come from the spec (GOST 8.1 and 8.2).

use metka::labels::{Hdr1, Hdr2, Hdr2View};
use metka::tape::read::{Label, Section};
use metka::{Date, FieldKind, Level, Standard};

use super::fields::{shown, title};
use super::{ReportedFields, is_system, numbered};
use crate::Rule;
use crate::report::{Fault, Scope, Tally};

/// The clause that gives the requirement of `level` that `rule` enforces.
pub(crate) fn level_clause(rule: Rule, level: Level, standard: Standard) -> &'static str {
    level.clauses(standard).map_or("", |clauses| match rule {
        Rule::LevelFiles => clauses.files,
        Rule::LevelLabels => clauses.labels,
        Rule::LevelFormat => clauses.formats,
        _ => clauses.fields,
    })
}

fn deny<'a>(
    rule: Rule,
    scope: Scope,
    rules_out: impl Fn(Level) -> bool,
    tally: &mut Tally,
    describe: impl FnOnce() -> Fault<'a>,
) {
    let levels = || Level::ALL.iter().copied().filter(|&level| rules_out(level));
    if levels().next().is_some() {
        tally.add(rule, scope, || describe().denying(levels().collect()));
    }
}

/// Reports that the set has several files. `label` is the HDR1 of a file after the first.
pub(super) fn judge_further_file(label: &Label, tally: &mut Tally) {
    deny(
        Rule::LevelFiles,
        Scope::Set,
        |level| !level.allows_several_files(),
        tally,
        || Fault::of(label, "the set has more than one file"),
    );
}

pub(super) fn judge_labels(section: &Section, tally: &mut Tally) {
    for group in [&section.header_labels, &section.trailer_labels] {
        let Some(first) = group.iter().find(|label| is_system(label)) else { continue };
        // The layouts of one label set have the same name except for the number: Hdr1, Hdr2.
        let stem = first.description().name().trim_end_matches(char::is_numeric);
        let required = Level::ALL.iter().flat_map(|level| level.required_labels());
        let lacking = required
            .filter(|layout| layout.name().starts_with(stem))
            .find(|layout| group.iter().all(|label| label.description().name() != layout.name()));
        if let Some(layout) = lacking {
            return deny(
                Rule::LevelLabels,
                Scope::Set,
                |level| level.required_labels().contains(layout),
                tally,
                || {
                    Fault::of(
                        first,
                        format!("no {} follows {}", layout.name().to_uppercase(), first.tag()),
                    )
                },
            );
        }
    }
}

pub(super) fn judge_format(section: &Section, reported: &ReportedFields, tally: &mut Tally) {
    let Some(label) = numbered(&section.header_labels, '2') else { return };
    let Ok(format) = Hdr2View::new(label.bytes()).record_format() else { return };
    if !reported.has('2', &Hdr2::RECORD_FORMAT) {
        deny(
            Rule::LevelFormat,
            Scope::Format(format),
            |level| !level.record_formats().contains(&format),
            tally,
            || {
                Fault::of(label, format!("a file is of format {}", format.value()))
                    .within(Hdr2::RECORD_FORMAT.bytes())
            },
        );
    }
}

pub(super) fn judge_fields(label: &Label, reported: &ReportedFields, tally: &mut Tally) {
    // These fields are never empty: a space means open access, and zeros mean that the file has
    // expired.
    let never_empty = [Hdr1::ACCESSIBILITY.name(), Hdr1::EXPIRES.name()];
    for field in label.description().fields() {
        let bytes = &label.bytes()[field.bytes()];
        let is_empty = match field.kind() {
            FieldKind::Text => bytes.iter().all(|&byte| byte == b' '),
            FieldKind::Date => shown(bytes).parse().is_ok_and(Date::is_none),
            _ => false,
        };
        if is_empty && !never_empty.contains(&field.name()) && !reported.has(label.number(), field)
        {
            deny(
                Rule::LevelFields,
                Scope::SetField(field.name()),
                |level| level.required_fields().contains(field),
                tally,
                || {
                    Fault::of(label, format!("{} gives no {}", label.tag(), title(field)))
                        .within(field.bytes())
                },
            );
        }
    }
}
