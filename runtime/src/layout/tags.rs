//! The tags of a family.

use super::description::Rule;
use super::{Error, ErrorKind, Field};

/// For each member of a family, its tag fields.
#[derive(Debug, Clone, Copy)]
pub struct Tags(pub &'static [&'static [&'static Field]]);

impl Tags {
    /// The error for bytes that choose no member. It names the first tag that no member matches.
    #[cold]
    pub fn unknown(self, family: &'static str, bytes: &[u8]) -> Error {
        let matched = |tags: &&[&Field]| tags.iter().take_while(|tag| tag.matches(bytes)).count();
        let furthest = self.0.iter().map(matched).max().unwrap_or(0);
        Error::new(ErrorKind::Tag).read_from(self.0[0][furthest], None, bytes).of(family)
    }

    /// Whether any bytes choose at most one member. A spec file is held to this when it is parsed,
    /// but the members of a derived family are known only to the compiler.
    pub const fn decide(self) -> bool {
        let mut later = 0;
        while later < self.0.len() {
            let mut earlier = 0;
            while earlier < later {
                if !apart(self.0[earlier], self.0[later]) {
                    return false;
                }
                earlier += 1;
            }
            later += 1;
        }
        true
    }
}

const fn apart(one: &[&Field], other: &[&Field]) -> bool {
    let (mut index, mut differ) = (0, false);
    while index < one.len() {
        let (a, b) = (one[index], other[index]);
        if !a.0.slot.same_bits(&b.0.slot) {
            return false;
        }
        differ |= match (a.0.rule, b.0.rule) {
            (Rule::NoTag, _) | (_, Rule::NoTag) => return false,
            _ => bytes_differ(a, b),
        };
        index += 1;
    }
    differ
}

/// Whether there is a stored byte at which no value suits both.
const fn bytes_differ(a: &Field, b: &Field) -> bool {
    let mut index = 0;
    while index < length(a) {
        let (a, b) = (admitted(a, index), admitted(b, index));
        if a[0] & b[0] | a[1] & b[1] | a[2] & b[2] | a[3] & b[3] == 0 {
            return true;
        }
        index += 1;
    }
    false
}

const fn length(field: &Field) -> usize {
    let bytes = field.0.slot.range();
    bytes.end - bytes.start
}

/// The values that a tag admits in one of its stored bytes. Other fields' bits count as zeros.
const fn admitted(field: &Field, index: usize) -> [u64; 4] {
    let storage = &field.0.slot.form.storage;
    let byte = match field.0.rule {
        Rule::Bytes(constant) => constant[index],
        Rule::Number(number) => storage.byte_of(number, storage.range().start + index),
        Rule::Class(class) => return *class,
        Rule::NoTag => return [u64::MAX; 4],
    };
    let mut class = [0; 4];
    class[byte as usize / 64] = 1 << (byte % 64);
    class
}
