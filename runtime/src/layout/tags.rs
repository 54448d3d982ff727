//! The tags of a family.

use super::description::Rule;
use super::{Error, ErrorKind, Field};

/// For each member of a family, its tag fields.
#[derive(Debug, Clone, Copy)]
pub struct Tags(pub &'static [&'static [Field]]);

impl Tags {
    /// The error for bytes that choose no member. It is about the first tag that none is left with.
    #[cold]
    pub fn unknown(self, family: &'static str, bytes: &[u8]) -> Error {
        let matched = |tags: &&[Field]| tags.iter().take_while(|tag| tag.matches(bytes)).count();
        let furthest = self.0.iter().map(matched).max().unwrap_or(0);
        Error::new(ErrorKind::Tag).read_from(&self.0[0][furthest], None, bytes).of(family)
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

const fn apart(one: &[Field], other: &[Field]) -> bool {
    let (mut index, mut differ) = (0, false);
    while index < one.len() {
        let (a, b) = (&one[index], &other[index]);
        if !a.0.slot.same_bits(&b.0.slot) {
            return false;
        }
        differ |= match (a.0.rule, b.0.rule) {
            (Rule::NoTag, _) | (_, Rule::NoTag) => return false,
            (Rule::Number(a), Rule::Number(b)) => a != b,
            (Rule::Number(_), _) | (_, Rule::Number(_)) => false,
            _ => texts_differ(a, b),
        };
        index += 1;
    }
    differ
}

/// Whether there is a column in which no byte suits both.
const fn texts_differ(a: &Field, b: &Field) -> bool {
    let mut column = 0;
    while column < a.0.slot.place.width / 8 {
        let (a, b) = (admitted(a, column), admitted(b, column));
        if a[0] & b[0] | a[1] & b[1] | a[2] & b[2] | a[3] & b[3] == 0 {
            return true;
        }
        column += 1;
    }
    false
}

const fn admitted(field: &Field, column: usize) -> [u64; 4] {
    let Rule::Bytes(constant) = field.0.rule else { return field.0.slot.class };
    let mut class = [0; 4];
    class[constant[column] as usize / 64] = 1 << (constant[column] % 64);
    class
}
