//! Checks the fields of one label against its description in the spec (GOST 2).

use std::ops::Range;

use metka::labels::{Hdr1, Hdr1View, Hdr2, Hdr2View, RecordFormat};
use metka::tape::read::Label;
use metka::{Code, Date, Field, FieldKind, Standard};

use crate::Rule;
use crate::report::{Fault, Scope, Tally};

/// The fields of the current file that have a finding, by label number and field name.
#[derive(Debug, Default)]
pub(super) struct ReportedFields(Vec<(char, &'static str)>);

impl ReportedFields {
    pub(super) fn has(&self, number: char, field: &Field) -> bool {
        self.0.contains(&(number, field.name()))
    }

    pub(super) fn add(&mut self, number: char, field: &'static str) {
        if !self.0.contains(&(number, field)) {
            self.0.push((number, field));
        }
    }
}

pub(super) fn judge(label: &Label, reported: &mut ReportedFields, tally: &mut Tally) {
    let (layout, number) = (label.description(), label.number());
    if label.length < layout.size() {
        tally.add(Rule::LabelLength, Scope::Set, || {
            let message =
                format!("{} has {} characters, not {}", label.tag(), label.length, layout.size());
            Fault::of(label, message)
        });
    }
    for field in layout.fields() {
        if field.bytes().end > label.length {
            reported.add(number, field.name());
        } else if !reported.has(number, field)
            && let Some((rule, bytes, complaint)) = fault(label, field, tally.standard())
        {
            reported.add(number, field.name());
            tally.add(rule, Scope::LayoutField(layout.name(), field.name()), || {
                Fault::of(label, format!("{} {complaint}", label.tag())).within(bytes)
            });
        }
    }
}

/// The rule that a field breaks, the columns at fault, and what to say after the label's name.
fn fault(label: &Label, field: &Field, standard: Standard) -> Option<(Rule, Range<usize>, String)> {
    let (range, bytes) = (field.bytes(), label.bytes());
    let whole = |rule, why: &str| {
        Some((
            rule,
            field.bytes(),
            format!("has {} as its {}, {why}", quoted(label, field), title(field)),
        ))
    };
    match field.kind() {
        FieldKind::Text => {
            let at = range.into_iter().find(|&at| !standard.admits(bytes[at]))?;
            let character = graphic(bytes[at])
                .map_or_else(|| format!("the byte {:02X}", bytes[at]), |c| format!("'{c}'"));
            let complaint =
                format!("has {character} in its {}, which is not an \"a\" character", title(field));
            Some((Rule::LabelCharacters, at..at + 1, complaint))
        }
        FieldKind::Blank => {
            let mut filled = range.filter(|&at| bytes[at] != b' ');
            let first = filled.next()?;
            let complaint = format!("has more than spaces in the reserved {}", field.position());
            Some((Rule::ReservedColumns, first..filled.next_back().unwrap_or(first) + 1, complaint))
        }
        FieldKind::Date => {
            match shown(&bytes[range]).parse::<Date>().ok().filter(|&date| exists(date, field)) {
                None => whole(Rule::LabelDate, "not a space, a year and a day of that year"),
                Some(date) if date.has_century() => {
                    whole(Rule::DateCentury, "with a digit where a space is expected")
                }
                Some(_) => None,
            }
        }
        // BN table 4 leaves this field undefined for format U.
        FieldKind::Number
            if field.name() == Hdr2::RECORD_LENGTH.name()
                && Hdr2View::new(bytes).record_format() == Ok(RecordFormat::Undefined) =>
        {
            None
        }
        FieldKind::Number if field.check(bytes).is_err() => {
            whole(Rule::LabelDigits, "but only digits are allowed")
        }
        _ if *field == Hdr1::BLOCK_COUNT && Hdr1View::new(bytes).block_count() != Ok(0) => {
            whole(Rule::HeaderBlockCount, "not zeros")
        }
        _ if *field == Hdr1::GENERATION_NUMBER
            && Hdr1View::new(bytes).generation_number() == Ok(0) =>
        {
            whole(Rule::GenerationNumber, "but the first is 1")
        }
        _ if field.name() == Hdr2::RECORD_FORMAT.name() => {
            let formats = standard.record_formats();
            if Hdr2View::new(bytes).record_format().is_ok_and(|format| formats.contains(&format)) {
                return None;
            }
            let letters: Vec<_> = formats.iter().map(|format| format.value()).collect();
            whole(Rule::RecordFormat, &format!("not one of {}", letters.join(", ")))
        }
        _ => None,
    }
}

/// Whether a date is valid. 99366 is not a real day, but it is a customary expiry date.
fn exists(date: Date, field: &Field) -> bool {
    date.is_none() || date.calendar().is_some() || field.name() == Hdr1::EXPIRES.name()
}

/// What a message calls a field.
pub(super) fn title(field: &Field) -> String {
    match field.name() {
        _ if field.kind() == FieldKind::Blank => format!("reserved {}", field.position()),
        name if name == Hdr1::CREATED.name() => "creation date".into(),
        name if name == Hdr1::EXPIRES.name() => "expiry date".into(),
        name if name == Hdr2::SYSTEM_USE.name() => "field for the system".into(),
        name => name.replace("_id", " identifier").replace('_', " "),
    }
}

/// A field's text in quotes.
pub(super) fn quoted(label: &Label, field: &Field) -> String {
    let text = shown(&label.bytes()[field.bytes()]);
    let is_padded = matches!(field.kind(), FieldKind::Text | FieldKind::Blank);
    match if is_padded { text.trim_end() } else { &text } {
        "" => "blanks".into(),
        text => format!("\"{text}\""),
    }
}

/// Columns of a label as text, each exactly one character wide.
pub(crate) fn shown(bytes: &[u8]) -> String {
    bytes.iter().map(|&byte| graphic(byte).unwrap_or('·')).collect()
}

fn graphic(byte: u8) -> Option<char> {
    Code::Ascii.decode(byte).or(Code::Koi8.decode(byte)).filter(|c| !c.is_control())
}
