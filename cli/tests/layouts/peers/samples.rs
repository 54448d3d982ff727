//! Random records that are valid, or nearly so.

use fastrand::Rng;
use metka::interpret::Codec;
use metka_spec::Spec;
use metka_spec::form::{self, Notation, PlainDigits, Unit};
use metka_spec::model::{Field, Item, Layout, Stored, Value};

/// A record whose numbers are spelt in any way, right or wrong.
pub(super) fn plausible(spec: &Spec, layout: &Layout, rng: &mut Rng) -> Vec<u8> {
    // Zeros and ones are the edges of every number, and what unnamed bits may have to be.
    let byte = |rng: &mut Rng| [0, u8::MAX, rng.u8(..), rng.u8(..)][rng.usize(..4)];
    let mut bytes: Vec<u8> = (0..layout.size).map(|_| byte(rng)).collect();
    for field in &layout.fields {
        for index in 0..field.count.unwrap_or(1) {
            if let Some(characters) = characters(spec, field, rng) {
                let start = layout.element(field, index).start / 8;
                bytes[start..start + characters.len()].copy_from_slice(&characters);
            }
        }
    }
    bytes
}

/// Draws the bytes of each faulty field again, until there is none.
pub(super) fn valid(spec: &Spec, layout: &Layout, codec: &Codec, rng: &mut Rng) -> Vec<u8> {
    let mut bytes = plausible(spec, layout, rng);
    for _ in 0..100_000 {
        let decoded = codec.decode(&bytes).unwrap();
        let faulty = decoded.fields.iter().filter(|field| field.value.is_err());
        let faulty: Vec<_> = faulty.flat_map(|field| field.bytes.clone()).collect();
        if faulty.is_empty() {
            return bytes;
        }
        let fresh = plausible(spec, layout, rng);
        for at in faulty {
            bytes[at] = fresh[at];
        }
    }
    panic!("no valid {} was found", layout.about.name);
}

fn characters(spec: &Spec, field: &Field, rng: &mut Rng) -> Option<Vec<u8>> {
    let length = field.length();
    let mut drawn = |alphabet: &str| {
        let alphabet: Vec<char> = alphabet.chars().collect();
        field
            .encode(&(0..length).map(|_| alphabet[rng.usize(..alphabet.len())]).collect::<String>())
    };
    match (field.stored_constant(), field.form.codec) {
        (Some(Stored::Bytes(constant)), _) => Some(constant),
        (Some(Stored::Number(_)), _) => None,
        _ if let Some(name) = field.type_name() => match spec.item(name)? {
            Item::Enum(choice) if choice.is_text() => match &rng.choice(&choice.variants)?.value {
                Value::Text(text) => field.encode(text),
                _ => None,
            },
            Item::Enum(_) if field.form.storage.unit != Unit::Bits => drawn("0123456789"),
            _ => None,
        },
        (_, form::Codec::Blank(_)) => drawn(" "),
        (_, form::Codec::Mark(form::Mark { characters: Some(marks), .. })) => {
            drawn(&format!("{}{}?", marks[0], marks[1]))
        }
        (_, form::Codec::Digits(digits) | form::Codec::PlainDigits(PlainDigits { digits })) => {
            match digits.notation {
                Notation::Decimal => drawn("00001234567890123456789      +--X"),
                Notation::Zoned => drawn("0123456789012345678901234 {AI}JRpy\\SZa"),
                Notation::Packed => {
                    Some((0..length).map(|_| rng.u8(..11) << 4 | rng.u8(..16)).collect())
                }
            }
        }
        (_, form::Codec::LabelDate(_)) => {
            field.encode(&format!(" {}{:03}", rng.u8(60..100), rng.u16(1..366)))
        }
        (_, form::Codec::Text(class)) => {
            let admitted: Vec<u8> = (0..=u8::MAX).filter(|&byte| class.admits(byte)).collect();
            let mut text = field.encode("")?;
            text.iter_mut()
                .take(rng.usize(1..=length))
                .for_each(|byte| *byte = admitted[rng.usize(..admitted.len())]);
            Some(text)
        }
        _ => None,
    }
}
