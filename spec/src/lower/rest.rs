//! Fields for the bits and columns that no field names, and names for the fields that have none.

use std::collections::HashSet;
use std::ops::Range;

use metka_form::{Binary, Bytes, Form, Role, Storage, Unit, Word};

use super::field::Settings;
use crate::Error;
use crate::model::{About, Class, Content, Field, Layout, Words};
use crate::syntax::{At, FlagOr, OneOrMore};

type Key = At<FlagOr<OneOrMore<String>>>;

pub(super) fn add(layout: &mut Layout, key: Option<&Key>, settings: Settings) -> Result<(), Error> {
    let (names, kept) = match key.map(|key| &key.value) {
        None => (&[][..], settings.words.is_some()),
        Some(FlagOr::Flag(kept)) => (&[][..], *kept),
        Some(FlagOr::Value(names)) if names.0.iter().all(|name| name.is_empty()) => (&[][..], true),
        Some(FlagOr::Value(names)) => (&names.0[..], true),
    };
    let mut fields = match settings.words {
        Some(words) => Vec::from_iter(bits(layout, words, settings, (kept, !names.is_empty()))),
        None if kept => {
            layout.gaps().into_iter().map(|gap| columns(layout, gap, settings)).collect()
        }
        None => Vec::new(),
    };
    if let Some(name) = names.get(fields.len()) {
        let message = format!("nothing is left for `{}` to keep", **name);
        return Err(name.error(message).with_help("remove it"));
    }
    for (index, field) in fields.iter_mut().enumerate() {
        let name = names.get(index);
        field.about.name = name.map(|name| name.value.clone()).unwrap_or_default();
        field.about.span =
            name.map(|x| &x.span).or(key.map(|x| &x.span)).unwrap_or(&layout.about.span).clone();
    }
    let first = layout.fields.len();
    layout.fields.extend(fields);
    name_the_nameless(&mut layout.fields, first);
    Ok(())
}

fn reserved(layout: &Layout, doc: &str, storage: Storage, settings: Settings) -> Field {
    let codec = if storage.in_word { Binary::UNSIGNED.into() } else { Bytes {}.into() };
    let about = About { doc: Some(doc.to_owned()), natives: Vec::new(), ..layout.about.clone() };
    Field {
        about,
        ranges: Vec::new(),
        count: None,
        parent: None,
        form: Form {
            storage,
            codec,
            role: Role::Reserved,
            absent: None,
            nul_padded: false,
            overlay: false,
        },
        content: Content::Scalar,
        constant: None,
        default: None,
        class: Class::Any,
        code: settings.code,
        own_code: false,
    }
}

fn columns(layout: &Layout, gap: Range<usize>, settings: Settings) -> Field {
    let whole = Storage::of_word(Word::of_bytes(gap.len() / 8, settings.order));
    let storage = Storage { unit: Unit::Bits, offset: gap.start / 8, in_word: false, ..whole };
    Field {
        ranges: vec![gap],
        ..reserved(layout, "Columns that no field names.", storage, settings)
    }
}

fn bits(
    layout: &Layout,
    words: Words,
    settings: Settings,
    (kept, is_named): (bool, bool),
) -> Option<Field> {
    let (stride, ones) = (words.stride(), |width| u64::MAX >> (64 - width));
    let mut masks = vec![ones(stride); layout.size / words.word.size];
    let owners = layout.fields.iter().filter(|field| !field.is_second_reading());
    for mut bits in owners.flat_map(|field| field.ranges.iter().cloned()) {
        while !bits.is_empty() {
            let part = bits.start..bits.start + bits.len().min(stride - bits.start % stride);
            masks[part.start / stride] &= !(ones(part.len()) << words.shift(&part));
            bits.start = part.end;
        }
    }
    if !is_named && masks.iter().all(|&mask| mask == 0) {
        return None;
    }
    let doc = "The bits that no field names, in place.";
    Some(Field {
        ranges: vec![Range { start: 0, end: 8 * layout.size }],
        count: Some(masks.len()).filter(|&count| count > 1),
        content: Content::Rest { masks, kept },
        ..reserved(layout, doc, Storage::of_word(words.word), settings)
    })
}

/// The fields from `first_added` on keep what no field names.
pub(super) fn name_the_nameless(fields: &mut [Field], first_added: usize) {
    let mut taken: HashSet<String> = fields.iter().map(|field| field.about.name.clone()).collect();
    let mut numbers = [1; 4];
    for (index, field) in fields.iter_mut().enumerate().filter(|x| x.1.about.name.is_empty()) {
        let (stem, number) = match field.form.role {
            _ if index >= first_added => ("rest", &mut numbers[0]),
            Role::Reserved => ("reserved", &mut numbers[1]),
            Role::Constant => ("constant", &mut numbers[2]),
            Role::Value | Role::Named => ("blank", &mut numbers[3]),
        };
        field.about.name = loop {
            let name = if *number == 1 { stem.to_owned() } else { format!("{stem}_{number}") };
            *number += 1;
            if taken.insert(name.clone()) {
                break name;
            }
        };
    }
}
