//! What a field may hold, in the words that end an error about it.

use crate::counted;
use crate::model::{Class, Digits, Enum, Field, Form, Notation, Sign};

impl Field {
    /// What the field may hold. For an enum, [`Enum::expected`] says more.
    pub fn expected(&self) -> String {
        let (bytes, code) = (self.width / 8, &self.code.name);
        let largest = self.largest().unwrap_or(0);
        if let Some(constant) = &self.constant {
            return constant.to_string();
        }
        let held = match &self.form {
            Form::Flag => "true or false".to_owned(),
            Form::Marks([no, yes]) => format!("\"{no}\" or \"{yes}\""),
            Form::Unsigned => format!("a number from 0 to {largest}"),
            Form::Signed => format!("a number from -{} to {largest}", largest + 1),
            Form::Digits(digits) => number(*digits, bytes),
            Form::Text(class) => {
                let characters = format!("up to {} in {code}", counted(bytes, "character"));
                match class {
                    Class::Any => characters,
                    Class::Graphic => format!("{characters}, without controls"),
                    Class::Listed { name, .. } => format!("{characters}, of the class `{name}`"),
                }
            }
            Form::Date => "a date written cyyddd".to_owned(),
            Form::Bytes => counted(bytes, "byte"),
            Form::Reserved => counted(self.width, "bit"),
            Form::Blank => "spaces".to_owned(),
            Form::Named { name, .. } => format!("a `{name}`"),
            Form::Rest { kept: true, .. } => "only bits that no field names".to_owned(),
            Form::Rest { kept: false, .. } => "zeros in the bits that no field names".to_owned(),
        };
        if self.optional { format!("{held}, or spaces") } else { held }
    }
}

fn number(digits: Digits, bytes: usize) -> String {
    if digits.is_bare() {
        return counted(bytes, "decimal digit");
    }
    let signed = if digits.sign.is_some() { "a signed" } else { "an unsigned" };
    let notation = match digits.notation {
        Notation::Decimal => "decimal",
        Notation::Zoned => "zoned",
        Notation::Packed => "packed",
    };
    let capacity = counted(digits.capacity(bytes), "digit");
    let mut parts = vec![format!("{signed} {notation} number of up to {capacity}")];
    if digits.scale > 0 {
        parts.push(format!("with {}", counted(digits.scale, "implied place")));
    }
    match (digits.notation, digits.sign) {
        (Notation::Decimal | Notation::Zoned, Some(Sign::Leading)) => {
            parts.push("sign first".into());
        }
        (Notation::Decimal, Some(Sign::Trailing)) => parts.push("sign last".into()),
        _ => {}
    }
    if digits.plain {
        parts.push("spelt as it would be written".into());
    }
    parts.join(", ")
}

impl Enum {
    /// What a field of this type may hold.
    pub fn expected(&self) -> String {
        const LISTED: usize = 12;
        let name = &self.about.name;
        if self.unknown.is_some() || self.variants.len() > LISTED {
            return format!("a value of `{name}` that fits the field");
        }
        let values: Vec<_> = self.variants.iter().map(|x| x.value.to_string()).collect();
        format!("a value of `{name}`: {}", values.join(", "))
    }
}
