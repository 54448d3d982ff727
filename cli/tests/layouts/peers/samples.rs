//! Random records that are valid, or nearly so.

use fastrand::Rng;
use metka::interpret::Codec;
use metka_spec::Spec;
use metka_spec::form::{self, Notation, PlainDigits, Unit};
use metka_spec::model::{Field, Item, Layout, Stored, Value};
use serde_json::Value as Json;

/// A record whose numbers are spelt in any way, right or wrong.
pub(super) fn plausible(spec: &Spec, layout: &Layout, rng: &mut Rng) -> Vec<u8> {
    // Zeros and ones are the edges of every number, and what unnamed bits may have to be.
    let byte = |rng: &mut Rng| [0, u8::MAX, rng.u8(..), rng.u8(..)][rng.usize(..4)];
    let mut bytes: Vec<u8> = (0..layout.size).map(|_| byte(rng)).collect();
    for field in layout.fields.iter().filter(|field| !field.is_second_reading()) {
        for index in 0..field.count.unwrap_or(1) {
            let storage = field.form.storage.element(index);
            let absent = field.form.absent.filter(|_| rng.u8(..4) == 0);
            let filler = absent.map(|absent| field.absent_byte(absent));
            if let Some(Stored::Number(constant)) = field.stored_constant() {
                storage.set(&mut bytes, constant);
            } else if let Some(Some(byte)) = filler.filter(|_| storage.in_word) {
                let bits = u64::from_ne_bytes([byte; 8]);
                (0..storage.words)
                    .for_each(|at| storage.element(at * storage.run).set(&mut bytes, bits));
            } else if let Some(stored) = match filler {
                Some(Some(byte)) => Some(vec![byte; field.length()]),
                Some(None) => field.encode(""),
                None => characters(spec, field, rng),
            } {
                bytes[storage.range()].copy_from_slice(&stored);
            }
        }
    }
    bytes
}

/// The JSON of a record with the usual spelling in every field, and nothing in its unused bits.
pub(super) fn usual(spec: &Spec, layout: &Layout, codec: &Codec, rng: &mut Rng) -> Json {
    let mut draw = || codec.decode(&valid(spec, layout, codec, rng)).unwrap().to_json();
    let mut json = draw();
    for (name, value) in json.as_object_mut().unwrap() {
        while value.to_string().contains("$raw") {
            *value = draw()[name].take();
        }
    }
    drop_unused(spec, &mut json);
    json
}

fn drop_unused(spec: &Spec, json: &mut Json) {
    let fields = || spec.layouts.iter().flat_map(|layout| &layout.fields);
    match json {
        Json::Array(elements) => elements.iter_mut().for_each(|x| drop_unused(spec, x)),
        Json::Object(object) => object.retain(|name, value| {
            drop_unused(spec, value);
            !fields().any(|field| field.is_unused() && field.about.name == *name)
        }),
        _ => {}
    }
}

/// Draws the bytes of each faulty field again, until there is none.
pub(super) fn valid(spec: &Spec, layout: &Layout, codec: &Codec, rng: &mut Rng) -> Vec<u8> {
    let mut bytes = plausible(spec, layout, rng);
    for _ in 0..100_000 {
        let decoded = codec.decode(&bytes).unwrap();
        let faulty = decoded.fields.iter().filter(|field| field.value.is_err() && !field.overlay);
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
            Item::Enum(choice) if field.form.storage.unit != Unit::Bits => {
                drawn(if choice.is_signed() { "-0012" } else { "0123456789" })
            }
            Item::Layout(inner) if !field.form.storage.in_word => Some(plausible(spec, inner, rng)),
            Item::Family(family) if !field.form.storage.in_word && rng.u8(..4) > 0 => {
                Some(plausible(spec, spec.layout(rng.choice(&family.members)?)?, rng))
            }
            _ => None,
        },
        (_, form::Codec::Blank(_)) => field.encode(""),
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
        (_, form::Codec::PatternDate(date)) => {
            let pattern = String::from_utf8_lossy(date.columns()).replace("yyyy", "19yy");
            let two_digits =
                |text: String, run| text.replace(run, &format!("{:02}", rng.u8(1..13)));
            field.encode(&["yy", "mm", "dd"].into_iter().fold(pattern, two_digits))
        }
        (_, form::Codec::Radix(_) | form::Codec::PlainRadix(_)) => drawn("0123456701234567a "),
        (_, form::Codec::Point(_)) => {
            field.encode(&format!("{:length$.2}", f64::from(rng.i16(..)) / 100.0))
        }
        (_, form::Codec::Text(_)) if !field.code.is_single_byte() => {
            let text = (0..rng.usize(1..4)).filter_map(|_| rng.choice(['a', 'é', 'Ж', '€', '𝄞']));
            field.encode(&text.collect::<String>()).or_else(|| field.encode("a"))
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
