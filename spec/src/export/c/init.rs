//! The function that makes a new record.

use std::fmt::{self, Write};

use metka_form::{Absent, Codec};

use super::{Writer, block, comment, each, fill, integer, literal};
use crate::model::{DefaultValue, Field, Layout, Stored, Value};

/// What `init` leaves to the accessors of the fields.
#[derive(Default)]
pub(super) struct Calls {
    pub(super) statements: Vec<String>,
    /// The fields whose defaults no setter takes.
    left_out: Vec<String>,
}

impl Calls {
    /// Makes a field absent, unless zeros or spaces have done that.
    pub(super) fn clear(&mut self, field: &Field, clear: &str) {
        if field.form.absent == Some(Absent::Ones) && !field.is_second_reading() {
            self.add(field, clear, "");
        }
    }

    /// Gives a field its default, if it has a setter that takes values.
    pub(super) fn set_default(&mut self, field: &Field, set: Option<&String>) {
        let Some(default) = &field.default else { return };
        match set.zip(arguments(field, default)) {
            Some((set, arguments)) => self.add(field, set, &format!(", {arguments}")),
            None => self.left_out.push(field.about.name.clone()),
        }
    }

    fn add(&mut self, field: &Field, function: &str, more: &str) {
        self.statements.push(match field.count {
            Some(count) => each(count, &[format!("{function}(bytes, index{more});")]),
            None => format!("{function}(bytes{more});"),
        });
    }
}

/// A default as its field's setter takes it.
fn arguments(field: &Field, default: &DefaultValue) -> Option<String> {
    Some(match default {
        DefaultValue::Flag(flag) => flag.to_string(),
        DefaultValue::Number(units, places) => {
            let power = i32::from(field.facts().numbers?.scale) - i32::from(*places);
            let factor = 10_i128.checked_pow(power.unsigned_abs())?;
            integer(if power < 0 { units / factor } else { units * factor })
        }
        DefaultValue::Float(number) if field.width() == 32 => format!("(float){number:?}"),
        DefaultValue::Float(number) => format!("{number:?}"),
        DefaultValue::Text(text) => {
            let bytes = field.code.encode_text(text).ok()?;
            format!("{}, {}", literal(&bytes), bytes.len())
        }
        DefaultValue::Bytes(bytes) => format!("(const uint8_t *){}", literal(bytes)),
        DefaultValue::Variant(name) => {
            let variants = &field.enumeration()?.variants;
            let index = variants.iter().position(|variant| variant.about.name == *name)?;
            match variants[index].value {
                Value::Number(number) => integer(number),
                Value::Text(_) | Value::Bytes(_) => index.to_string(),
            }
        }
        DefaultValue::Date(..) => return None,
    })
}

impl Writer<'_> {
    /// Writes the constants, the blanks, the absent values and the defaults.
    pub(super) fn init(&mut self, stem: &str, layout: &Layout, calls: Calls) -> fmt::Result {
        let mut lines = vec![format!("memset(bytes, 0, {});", layout.size)];
        let fields = layout.placed().filter(|field| !field.is_second_reading());
        lines.extend(fields.filter_map(|field| self.first_value(field)));
        lines.extend(calls.statements);
        let written = match &calls.left_out[..] {
            _ if layout.placed().all(|field| field.default.is_none()) => {
                "the constants and the blanks".to_owned()
            }
            [] => "the constants, the blanks and the defaults".to_owned(),
            names => format!(
                "the constants, the blanks and the defaults, but no default for {}",
                names.join(", ")
            ),
        };
        let about = format!("Writes {written}. The other fields are yours to set.");
        writeln!(self.body, "\n{}", comment(&about))?;
        self.function("void", &format!("{stem}_init"), "uint8_t *bytes", &lines).map(drop)
    }

    /// The statement that writes a field's constant, or the characters that fill it.
    fn first_value(&mut self, field: &Field) -> Option<String> {
        let (at, length) =
            (format!("bytes + {}", field.extent().start / 8), field.extent().len() / 8);
        let has_text = matches!(
            field.form.codec,
            Codec::Text(_) | Codec::LabelDate(_) | Codec::PatternDate(_)
        );
        let character = match (field.stored_constant(), field.form.absent) {
            (Some(Stored::Bytes(bytes)), _) => {
                return Some(format!("memcpy({at}, {}, {length});", literal(&bytes)));
            }
            (Some(Stored::Number(number)), _) => {
                let bits = self.bits(field, 0);
                let set =
                    bits.stored(&format!("metka_set({}, UINT64_C({number}))", bits.arguments));
                return Some(if bits.is_scattered() {
                    block(&bits.before(&[&format!("(void)({set});")]))
                } else {
                    format!("{set};")
                });
            }
            (None, Some(Absent::Spaces)) => ' ',
            (None, Some(Absent::ZeroDigits)) => '0',
            (None, None) if has_text => field.pad(),
            (None, None) if field.is_unused() && !field.form.storage.in_word => ' ',
            (None, _) => return None,
        };
        match field.code.encode_text(&character.to_string()).ok()?[..] {
            [byte] => Some(format!("memset({at}, {byte:#04x}, {length});")),
            _ => Some(fill(field, character, &at, "0", length)),
        }
    }
}
