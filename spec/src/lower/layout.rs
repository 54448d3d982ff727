//! A layout's shape, and its fields with groups and sub-fields spread out.

use std::collections::HashSet;

use super::{Scope, about, code, form, natives, place::place};
use crate::model::{About, Class, Field, Form, Layout, Order, Value, Words};
use crate::syntax::{self, At, Scalar};
use crate::{Code, Error, advice};

/// The most bytes in a layout.
const MAX_SIZE: usize = 1 << 16;
/// The most fields in a layout.
const MAX_FIELDS: usize = 4096;
/// The most text in the fields of a spec, each of which has its own copy of what it shares.
const MAX_TEXT: usize = 8 << 20;

pub(crate) fn layout(
    name: &At<String>,
    keys: &syntax::Layout,
    scope: &Scope<'_>,
) -> Result<Layout, Error> {
    let order = keys.order.unwrap_or(Order::Big);
    let (size, words) = shape(name, keys, order)?;
    let layout = Layout {
        about: about(name, keys.doc.as_ref(), keys.source.as_ref(), keys.native.as_ref()),
        size,
        words,
        code: keys.code.as_ref().map(code).transpose()?.or(scope.code),
        fields: Vec::new(),
    };
    let mut lowering = Lowering { layout, order, scope };
    for field in &keys.fields {
        match &field.group {
            Some(group) => lowering.include(group, field)?,
            None => lowering.add(field, keys.source.as_ref(), None)?,
        }
    }
    lowering.add_rest(keys.rest.as_ref())?;
    name_the_nameless(&mut lowering.layout.fields);
    Ok(lowering.layout)
}

fn shape(
    name: &At<String>,
    keys: &syntax::Layout,
    order: Order,
) -> Result<(usize, Option<Words>), Error> {
    let sized = |key: &At<usize>, unit: usize| match key.checked_mul(unit) {
        Some(size @ 1..=MAX_SIZE) => Ok(size),
        _ => Err(key.error(format!("a layout has 1 to {MAX_SIZE} bytes"))),
    };
    let choose = "give `length` for a record of characters, or `word` for machine words";
    match (&keys.length, &keys.word) {
        (None, None) => Err(name.error(format!("`{}` has no size", **name)).with_help(choose)),
        (Some(_), Some(word)) => {
            Err(word.error("the layout has both `length` and `word`").with_help(choose))
        }
        (Some(length), None) => {
            let foreign = keys.words.as_ref().map(At::span);
            let foreign = foreign.or(keys.numbering.as_ref().map(At::span));
            match foreign.or(keys.rest.as_ref().map(At::span)) {
                Some(span) => Err(Error::at(span, "this applies only to a layout of words")
                    .with_help(
                        "a record describes all its columns, the unused ones as `reserved`",
                    )),
                None => Ok((sized(length, 1)?, None)),
            }
        }
        (None, Some(word)) => {
            if !(8..=64).contains(&**word) || !word.is_multiple_of(8) {
                return Err(word
                    .error(format!("a word of {} bits is out of range", **word))
                    .with_help("a word has 8 to 64 bits, in whole bytes"));
            }
            let Some(numbering) = &keys.numbering else {
                return Err(word.error("the layout does not say how its bits are counted").with_help(
                    "add `numbering = \"lsb0\"`, or lsb1, msb0 or msb1, as the source document counts",
                ));
            };
            let size =
                keys.words.as_ref().map_or(Ok(**word / 8), |count| sized(count, **word / 8))?;
            Ok((size, Some(Words { bits: **word, numbering: **numbering, order })))
        }
    }
}

struct Lowering<'a> {
    layout: Layout,
    order: Order,
    scope: &'a Scope<'a>,
}

impl Lowering<'_> {
    fn include(&mut self, name: &At<String>, keys: &syntax::Field) -> Result<(), Error> {
        if *keys != (syntax::Field { group: Some(name.clone()), ..Default::default() }) {
            return Err(name.error("`group` stands alone").with_help("remove the other keys"));
        }
        let Some(group) = self.scope.groups.and_then(|groups| groups.get(name)) else {
            let known = self.scope.groups.into_iter().flatten().map(|(name, _)| name.as_str());
            let message = format!("unknown group `{}`", **name);
            return Err(name.error(message).with_help(advice(name, known)));
        };
        let source = group.source.clone().or_else(|| self.layout.about.source.clone());
        group.fields.iter().try_for_each(|field| self.add(field, source.as_ref(), None))
    }

    fn add(
        &mut self,
        keys: &At<syntax::Field>,
        source: Option<&String>,
        parent: Option<usize>,
    ) -> Result<(), Error> {
        if let Some(group) = &keys.group {
            return Err(group.error("only a layout's own `fields` may include a group"));
        }
        if self.layout.fields.len() == MAX_FIELDS {
            return Err(keys.error(format!("a layout has at most {MAX_FIELDS} fields")));
        }
        let word_of =
            |(parent, words): (usize, Words)| self.layout.fields[parent].start / words.bits;
        let place = place(keys, &self.layout, parent.zip(self.layout.words).map(word_of))?;
        let count = keys.count.as_ref().map(|count| elements(count, place.len())).transpose()?;
        let about = About {
            name: keys.name.as_deref().cloned().unwrap_or_default(),
            doc: keys.doc.clone(),
            source: keys.source.as_ref().or(source).cloned(),
            natives: natives(keys.native.as_ref()),
            span: keys.span(),
        };
        let width = place.len() / count.unwrap_or(1);
        let mut field = Field { start: place.start, count, parent, ..self.bare(about, width) };
        if let Some(name) = &keys.code {
            (field.code, field.own_code) = (code(name)?, true);
        }
        form::complete(&mut field, keys, self.layout.words.is_some(), self.scope)?;

        self.scope.text.update(|so_far| so_far + text_size(&field));
        if self.scope.text.get() > MAX_TEXT {
            let message =
                format!("the fields have more than {} MiB of text in all", MAX_TEXT >> 20);
            return Err(keys
                .error(message)
                .with_help("shorten the `doc` or `source` that they share"));
        }

        let (index, source) = (self.layout.fields.len(), field.about.source.clone());
        self.layout.fields.push(field);
        match (&keys.fields, parent) {
            (Some(fields), Some(_)) => {
                Err(fields.error("a sub-field has no sub-fields of its own"))
            }
            (Some(fields), None) => {
                fields.iter().try_for_each(|keys| self.add(keys, source.as_ref(), Some(index)))
            }
            (None, _) => Ok(()),
        }
    }

    /// A number at the start of the layout, with the layout's settings.
    fn bare(&self, about: About, width: usize) -> Field {
        Field {
            about,
            start: 0,
            width,
            count: None,
            parent: None,
            form: Form::Unsigned,
            constant: None,
            optional: false,
            code: self.layout.code.unwrap_or(&Code::all()[0]),
            own_code: false,
            order: self.order,
            pad: ' ',
        }
    }

    fn add_rest(&mut self, key: Option<&At<Scalar>>) -> Result<(), Error> {
        let Some(words) = self.layout.words else { return Ok(()) };
        let mut masks = vec![words.mask(0, words.bits); self.layout.size * 8 / words.bits];
        for field in &self.layout.fields {
            let mut bits = field.extent();
            while !bits.is_empty() {
                let width = bits.len().min(words.bits - bits.start % words.bits);
                masks[bits.start / words.bits] &= !words.mask(bits.start, width);
                bits.start += width;
            }
        }
        let (name, kept) = match key.map(|key| (key, &**key)) {
            None | Some((_, Scalar::Flag(true))) => ("", true),
            Some((_, Scalar::Flag(false))) => ("", false),
            Some((_, Scalar::Text(name))) => (name.as_str(), true),
            Some((key, Scalar::Number(_))) => return Err(key.error("`rest` is a name, or false")),
        };
        if name.is_empty() && masks.iter().all(|&mask| mask == 0) {
            return Ok(());
        }
        let about = About {
            name: name.to_owned(),
            doc: Some("The bits that no field names, in place.".to_owned()),
            source: self.layout.about.source.clone(),
            natives: Vec::new(),
            span: key.map_or_else(|| self.layout.about.span.clone(), At::span),
        };
        let count = Some(masks.len()).filter(|&count| count > 1);
        let field =
            Field { count, form: Form::Rest { masks, kept }, ..self.bare(about, words.bits) };
        self.layout.fields.push(field);
        Ok(())
    }
}

fn text_size(Field { about, constant, form, .. }: &Field) -> usize {
    let natives = about.natives.iter().map(|native| {
        size_of_val(native) + native.name.len() + native.language.as_ref().map_or(0, String::len)
    });
    let typed = match form {
        Form::Text(Class::Listed { name, ranges }) => name.len() + size_of_val(ranges.as_slice()),
        Form::Named { name, .. } => name.len(),
        _ => 0,
    };
    let constant = if let Some(Value::Text(text)) = constant { Some(text) } else { None };
    let texts = [Some(&about.name), about.doc.as_ref(), about.source.as_ref(), constant];
    texts.into_iter().flatten().map(String::len).chain(natives).sum::<usize>() + typed
}

fn elements(count: &At<usize>, bits: usize) -> Result<usize, Error> {
    if bits.is_multiple_of(**count) {
        return Ok(**count);
    }
    Err(count
        .error(format!("the field does not divide into {} equal elements", **count))
        .with_help("an array's place covers all its elements"))
}

fn name_the_nameless(fields: &mut [Field]) {
    let mut taken: HashSet<String> = fields.iter().map(|field| field.about.name.clone()).collect();
    let mut numbers = [1; 4];
    for field in fields.iter_mut().filter(|field| field.about.name.is_empty()) {
        let (stem, number) = match field.form {
            Form::Rest { .. } => ("rest", &mut numbers[0]),
            Form::Reserved => ("reserved", &mut numbers[1]),
            Form::Blank => ("blank", &mut numbers[2]),
            _ => ("constant", &mut numbers[3]),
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
