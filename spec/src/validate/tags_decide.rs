//! The tags of a family choose one member, or none.

use super::refuse;
use crate::model::{Family, Field, Form, Layout, Spec, UNKNOWN, Value};
use crate::{Error, advice};

/// Every pair of members is compared in each byte of a tag.
const MAX_BYTES: usize = 64;

pub(super) fn check(family: &Family, spec: &Spec) -> Result<(), Error> {
    let about = &family.about;
    let mut earlier: Vec<(&Layout, Vec<Tag>)> = Vec::new();
    for name in &family.members {
        let Some(member) = spec.layout(name) else {
            let layouts = spec.layouts.iter().map(|layout| layout.about.name.as_str());
            return refuse(
                about,
                format!("the member `{name}` is not a layout"),
                advice(name, layouts),
            );
        };
        if name == UNKNOWN && family.open {
            return refuse(
                about,
                format!("a family keeps unknown tags in `{UNKNOWN}`"),
                "rename that layout",
            );
        }
        let tags = family.tags.iter().map(|tag| Tag::new(family, member, tag));
        let tags: Vec<_> = tags.collect::<Result<_, _>>()?;
        for (other, other_tags) in &earlier {
            let both = || format!("`{}` and `{name}`", other.about.name);
            let pairs = || tags.iter().zip(other_tags);
            if (other.size, other.words) != (member.size, member.words) {
                let help = "the members of a family have the same length, or the same words";
                return refuse(about, format!("{} differ in shape", both()), help);
            }
            if pairs().any(|(a, b)| a.field.extent() != b.field.extent()) {
                let message = format!("{} have their tags in different places", both());
                return refuse(about, message, "move one of them");
            }
            if pairs().all(|(a, b)| a.meets(b)) {
                let message = format!("the tags do not tell {} apart", both());
                return refuse(about, message, "give them different constants, or add a tag");
            }
        }
        earlier.push((member, tags));
    }
    Ok(())
}

struct Tag<'a> {
    field: &'a Field,
    /// The bytes that each character may be, if the tag is text.
    text: Option<Vec<[u128; 2]>>,
}

impl<'a> Tag<'a> {
    fn new(family: &Family, member: &'a Layout, name: &str) -> Result<Self, Error> {
        let Some(field) = member.fields.iter().find(|field| field.about.name == name) else {
            let message = format!("`{}` has no tag field `{name}`", member.about.name);
            let fields = member.fields.iter().map(|field| field.about.name.as_str());
            return refuse(&family.about, message, advice(name, fields));
        };
        if field.width > 8 * MAX_BYTES {
            let message = format!("the tag `{name}` is longer than {MAX_BYTES} bytes");
            return refuse(&field.about, message, "make only its start the tag");
        }
        let set = |bytes: &mut dyn Iterator<Item = u8>| {
            bytes.fold([0; 2], |mut set, byte| {
                set[usize::from(byte / 128)] |= 1_u128 << (byte % 128);
                set
            })
        };
        let text = match (&field.constant, &field.form) {
            (Some(Value::Number(_)), _) => None,
            (Some(Value::Text(text)), _) => {
                let bytes = field.encode(text).unwrap_or_default();
                Some(bytes.into_iter().map(|byte| set(&mut [byte].into_iter())).collect())
            }
            (None, Form::Text(_)) if field.count.is_none() && !field.optional => {
                let class = set(&mut (0..=u8::MAX).filter(|&byte| field.admits(byte)));
                Some(vec![class; field.width / 8])
            }
            (None, _) => {
                let message = format!("`{name}` is a tag of `{}`", family.about.name);
                return refuse(
                    &field.about,
                    message,
                    "give it a `const`, or make it text with `chars`",
                );
            }
        };
        Ok(Self { field, text })
    }

    /// Whether some bytes might satisfy both tags.
    fn meets(&self, other: &Self) -> bool {
        match (&self.text, &other.text) {
            (Some(a), Some(b)) => {
                a.iter().zip(b).all(|(a, b)| a[0] & b[0] != 0 || a[1] & b[1] != 0)
            }
            (None, None) => self.field.constant == other.field.constant,
            _ => true,
        }
    }
}
