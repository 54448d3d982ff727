//! The tags of a family choose one member, or none.

use super::refuse;
use crate::model::{Family, Field, Layout, Stored, UNKNOWN};
use crate::{Error, Spec, advice};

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
            if pairs().any(|(a, b)| a.field.ranges != b.field.ranges) {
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

/// A set of byte values, a bit to each.
type Bytes = [u64; 4];

struct Tag<'a> {
    field: &'a Field,
    /// What each of the bytes that hold it may be. Other fields' bits count as zeros.
    stored: Vec<Bytes>,
}

fn only(byte: u8) -> Bytes {
    let mut bytes = [0; 4];
    bytes[usize::from(byte / 64)] = 1 << (byte % 64);
    bytes
}

impl<'a> Tag<'a> {
    fn new(family: &Family, member: &'a Layout, name: &str) -> Result<Self, Error> {
        let Some(field) = member.fields.iter().find(|field| field.about.name == name) else {
            let message = format!("`{}` has no tag field `{name}`", member.about.name);
            let fields = member.fields.iter().map(|field| field.about.name.as_str());
            return refuse(&family.about, message, advice(name, fields));
        };
        if field.width() > 8 * MAX_BYTES {
            let message = format!("the tag `{name}` is longer than {MAX_BYTES} bytes");
            return refuse(&field.about, message, "make only its start the tag");
        }
        let storage = &field.form.storage;
        let stored = match (field.stored_constant(), field.tag_class()) {
            (Some(Stored::Bytes(bytes)), _) => bytes.into_iter().map(only).collect(),
            (Some(Stored::Number(number)), _) => {
                storage.range().map(|offset| only(storage.byte_of(number, offset))).collect()
            }
            (None, Some(class)) => vec![class; field.length()],
            (None, None) => {
                let message = format!("`{name}` is a tag of `{}`", family.about.name);
                let help = "give it a `const`, or make it text with `chars` in a one-byte code";
                return refuse(&field.about, message, help);
            }
        };
        Ok(Self { field, stored })
    }

    /// Whether some bytes might satisfy both tags.
    fn meets(&self, other: &Self) -> bool {
        let share_a_byte = |(a, b): (&Bytes, &Bytes)| a.iter().zip(b).any(|(a, b)| a & b != 0);
        self.stored.iter().zip(&other.stored).all(share_a_byte)
    }
}
