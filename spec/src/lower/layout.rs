//! A layout's fields in order, with groups and sub-fields spread out.

use metka_form::Order;

use super::field::{self, Settings};
use super::place::{self, MAX_SIZE, Place};
use super::scope::{Declared, Scope};
use super::{about, code, required, rest, shape};
use crate::error::Mistakes;
use crate::model::{Class, Content, DefaultValue, Field, Layout, Value};
use crate::syntax::{self, At, FlagOr, Keys, Literal, Type};
use crate::validate::{self, MAX_DEPTH};
use crate::{Code, Error, advice};

/// The most fields in a layout.
const MAX_FIELDS: usize = 4096;
/// The most fields in a spec.
const MAX_ALL_FIELDS: usize = 1 << 16;
/// The most text in the fields of a spec.
const MAX_TEXT: usize = 8 << 20;
/// The most bytes in the layouts of a spec, each of whose words has a mask.
const MAX_ALL_BYTES: usize = 1 << 20;

/// Lowers and validates a layout. It is `None` if it has a mistake, or uses an item that has one.
pub(super) fn layout(
    name: &At<String>,
    keys: &syntax::Layout,
    scope: &Scope<'_>,
    mistakes: &mut Mistakes,
) -> Option<Layout> {
    // No check of a field depends on these keys.
    let is_minor = |key: &String| ["doc", "source", "native", "order"].contains(&key.as_str());
    let are_keys_minor = !keys.mistaken.is_empty() && keys.mistaken.iter().all(is_minor);
    if (keys.faulty && !are_keys_minor) || scope.totals.get().is_over_a_limit {
        return None;
    }
    let own_code = mistakes.note(keys.code.as_ref().map(code).transpose());
    let (shape, fields) = (
        mistakes.note(shape::of(keys)),
        mistakes.note(required(name, "fields", keys.fields.as_ref())),
    );
    let ((size, words), code) = (shape?, own_code?.or(scope.code));
    let about = about(name, keys.doc.clone(), keys.source.clone(), keys.native.clone());
    let layout = Layout { about, size: size.unwrap_or(MAX_SIZE), words, code, fields: Vec::new() };
    let order = keys.order.as_deref().copied().unwrap_or(Order::Big);
    let settings = Settings { words, order, code: code.unwrap_or(Code::ascii()) };
    let mut fields_so_far = Fields {
        layout,
        settings,
        scope,
        mistakes,
        next: Some(0),
        tried: 0,
        is_whole: true,
        left_out: Vec::new(),
    };
    for field in fields? {
        fields_so_far.add_or_include(field, keys.source.as_deref());
    }

    let Fields { mut layout, is_whole, left_out, .. } = fields_so_far;
    let owners = layout.fields.iter().filter(|field| !field.form.overlay);
    layout.size = size.unwrap_or_else(|| owners.map(|x| x.extent().end / 8).max().unwrap_or(0));
    if !is_whole {
        let count = layout.fields.len();
        rest::name_the_nameless(&mut layout.fields, count);
        validate::fields(&layout, mistakes);
        validate::left_out_names(&layout, left_out.iter().flatten(), mistakes);
        return None;
    } else if layout.size == 0 {
        let help = "give it fields, or a `length` in bytes, or the bits of a `word`";
        mistakes.push(name.error(format!("`{}` has no size", **name)).with_help(help));
        return None;
    }
    mistakes.note(rest::add(&mut layout, keys.rest.as_ref(), settings))?;
    mistakes.note(scope.count(&name.with(()), 0, 0, layout.size))?;
    (validate::layout(&layout, mistakes) && !keys.faulty).then_some(layout)
}

/// The fields of a layout, as far as they have been lowered.
struct Fields<'f, 'a> {
    layout: Layout,
    settings: Settings,
    scope: &'f Scope<'a>,
    mistakes: &'f mut Mistakes,
    /// The byte after the last field, unless a mistake has left that unknown.
    next: Option<usize>,
    tried: usize,
    /// Whether no field has been left out for a mistake.
    is_whole: bool,
    /// The names of those that have been. `None` stands for names that are not known.
    left_out: Vec<Option<At<String>>>,
}

impl Fields<'_, '_> {
    fn add_or_include(&mut self, keys: &At<syntax::Field>, source: Option<&String>) {
        let Some(name) = &keys.group else { return self.add(keys, source, None) };
        let group = if keys.given().count() > 1 {
            Err(name.error("`group` stands alone").with_help("remove the other keys"))
        } else {
            self.scope.group(name)
        };
        let group = self.mistakes.note(group).filter(|group| !group.faulty);
        let Some((group, fields)) = group.and_then(|group| Some((group, group.fields.as_ref()?)))
        else {
            (self.is_whole, self.next) = (false, None);
            self.left_out.push(None);
            return;
        };
        for field in fields.iter().take((MAX_FIELDS + 1).saturating_sub(self.tried)) {
            self.add(field, group.source.as_deref().or(source), None);
        }
    }

    fn add(&mut self, keys: &At<syntax::Field>, source: Option<&String>, parent: Option<usize>) {
        self.tried += 1;
        if self.tried == MAX_FIELDS + 1 {
            self.mistakes.push(keys.error(format!("a layout has at most {MAX_FIELDS} fields")));
        }
        let is_allowed = self.tried <= MAX_FIELDS && !self.scope.totals.get().is_over_a_limit;
        let Some(mut field) = is_allowed.then(|| self.lower(keys, parent)).flatten() else {
            self.is_whole = false;
            self.left_out.push(keys.name.clone().filter(|_| keys.fields.is_none()));
            return;
        };
        field.parent = parent;
        field.about.source = field.about.source.or_else(|| source.cloned());
        let counted = self.scope.count(&keys.with(()), 0, text_size(&field), 0);
        self.is_whole &= self.mistakes.note(counted).is_some();
        let (index, source) = (self.layout.fields.len(), field.about.source.clone());
        self.layout.fields.push(field);
        match (&keys.fields, parent) {
            (Some(fields), Some(_)) => {
                self.is_whole = false;
                self.mistakes.push(fields.error("a sub-field has no sub-fields of its own"));
            }
            (Some(fields), None) => {
                fields.iter().for_each(|x| self.add(x, source.as_ref(), Some(index)));
            }
            (None, _) => {}
        }
    }

    fn lower(&mut self, keys: &At<syntax::Field>, parent: Option<usize>) -> Option<Field> {
        self.mistakes.note(self.scope.count(&keys.with(()), 1, 0, 0))?;
        let is_overlay =
            keys.overlay.as_ref().is_some_and(|key| !matches!(**key, FlagOr::Flag(false)));
        // A field that follows one with a mistake is still checked, as if it came first.
        let is_adrift =
            self.settings.words.is_none() && keys.columns.is_none() && self.next.is_none();
        let place = if keys.faulty { None } else { self.place(keys, parent) };
        if !is_overlay {
            self.next = place.as_ref().filter(|_| !is_adrift).map(|place| place.ranges[0].end / 8);
        }
        if let Some(group) = &keys.group {
            self.mistakes.push(group.error("only a layout's own `fields` may include a group"));
            return None;
        } else if keys.kind.as_ref().is_some_and(|kind| self.scope.is_faulty_enum(kind)) {
            return None;
        }
        let field = self.mistakes.note(field::resolve(keys, place?, self.settings, self.scope))?;
        (!is_adrift).then_some(field)
    }

    fn place(&mut self, keys: &At<syntax::Field>, parent: Option<usize>) -> Option<Place> {
        let under = match keys.overlay.as_ref() {
            Some(key @ At { value: FlagOr::Value(name), .. }) => {
                Some(self.overlaid(&key.with(name))?)
            }
            _ => None,
        };
        let has_place = keys.bits.is_some() || keys.word.is_some() || keys.length.is_some();
        let place = match (self.settings.words, under) {
            (Some(_), Some(index)) if !has_place => {
                let Field { ranges, form, .. } = &self.layout.fields[index];
                Ok(Place { ranges: ranges.clone(), is_split: form.storage.split.is_some() })
            }
            (Some(words), _) => {
                let word =
                    parent.or(under).map(|x| self.layout.fields[x].extent().start / words.stride());
                place::in_words(keys, &self.layout, words, word)
            }
            (None, _) if keys.columns.is_some() || has_place => {
                let next = under.map(|x| self.layout.fields[x].extent().start / 8).or(self.next);
                place::in_record(keys, &self.layout, next.unwrap_or(0), 0)
            }
            (None, _) => {
                let under = under.map(|index| self.layout.fields[index].extent());
                let length =
                    self.natural_length(keys, under.as_ref().map(|bits| bits.len() / 8))?;
                let next = under.map(|bits| bits.start / 8).or(self.next);
                place::in_record(keys, &self.layout, next.unwrap_or(0), length)
            }
        };
        self.mistakes.note(place)
    }

    /// The index of the field at which an overlay starts.
    fn overlaid(&mut self, name: &At<&String>) -> Option<usize> {
        let names = self.layout.fields.iter().map(|field| field.about.name.as_str());
        let index = names.clone().position(|known| known == name.value);
        let is_other =
            |left: &Option<At<String>>| left.as_ref().is_some_and(|x| x.value != *name.value);
        if index.is_none() && self.left_out.iter().all(is_other) {
            let message = format!("no field before this one is called `{}`", name.value);
            self.mistakes.push(name.error(message).with_help(advice(name, names)));
        }
        index
    }

    /// The bytes of a field that gives neither `columns` nor `length`.
    fn natural_length(
        &mut self,
        keys: &At<syntax::Field>,
        otherwise: Option<usize>,
    ) -> Option<usize> {
        let kind = field::kind(keys, false);
        let code =
            keys.code.as_ref().and_then(|name| Code::named(name)).unwrap_or(self.settings.code);
        let length_of =
            |text: &str| code.encode_text(text).map_or(text.chars().count(), |x| x.len());
        let content = self.mistakes.note(self.scope.content(&kind, keys))?;
        let element = match (content, keys.constant.as_deref()) {
            (Content::Nested(name), _) => {
                Some(self.scope.size_of(&keys.with(&*name), self.mistakes)?)
            }
            (Content::Enum(choice), _) => (choice.variants.iter())
                .filter_map(|x| {
                    if let Value::Text(text) = &x.value { Some(length_of(text)) } else { None }
                })
                .max(),
            (_, Some(Literal::Text(text))) if kind == Type::Text => Some(length_of(text)),
            (_, Some(Literal::Bytes(bytes))) => Some(bytes.len()),
            _ => kind.length(keys),
        };
        let count = keys.count.as_ref().map_or(1, |count| count.value.max(1));
        let length = element.map(|length| length.saturating_mul(count)).or(otherwise);
        let error = || {
            let help = "add its `length` in bytes, or its `columns`";
            keys.error(format!("a field of type `{}` has no size of its own", kind.name()))
                .with_help(help)
        };
        self.mistakes.note(length.ok_or_else(error))
    }
}

impl<'a> Scope<'a> {
    /// Lowers a layout of the file, unless that has been started.
    pub(super) fn lower(
        &self,
        name: &'a At<String>,
        keys: &syntax::Layout,
        mistakes: &mut Mistakes,
    ) {
        if !self.layouts.borrow().contains_key(name.as_str()) {
            self.layouts.borrow_mut().insert(name, None);
            self.waiting.borrow_mut().push(name);
            let layout = layout(name, keys, self, mistakes);
            self.waiting.borrow_mut().pop();
            self.layouts.borrow_mut().insert(name, layout);
        }
    }

    /// The size of a layout or family, which is lowered first if its fields decide that.
    pub(super) fn size_of(&self, name: &At<&str>, mistakes: &mut Mistakes) -> Option<usize> {
        let mut declared = *self.items.get(name.value)?;
        if let Declared::Family(family) = declared {
            declared = *self.items.get(family.members.as_ref()?.first()?.as_str())?;
        }
        let Declared::Layout(inner, keys) = declared else { return None };
        let waiting = self.waiting.borrow().clone();
        if let Some(first) = waiting.iter().position(|outer| *outer == inner.as_str()) {
            let ring = format!("{} holds {}", waiting[first..].join(" holds "), **inner);
            mistakes.push(inner.error(format!("`{}` contains itself", **inner)).with_help(ring));
            return None;
        } else if waiting.len() >= MAX_DEPTH {
            let message = format!("`{}` is nested more than {MAX_DEPTH} deep", waiting[0]);
            mistakes.push(name.error(message).with_help("spell out the fields of an inner layout"));
            return None;
        }
        self.lower(inner, keys, mistakes);
        Some(self.layouts.borrow().get(inner.as_str())?.as_ref()?.size)
    }

    /// Adds to the totals. Only the first excess is a mistake: lowering stops there.
    fn count(&self, key: &At<()>, fields: usize, text: usize, bytes: usize) -> Result<(), Error> {
        let mut totals = self.totals.get();
        (totals.fields, totals.text, totals.bytes) =
            (totals.fields + fields, totals.text + text, totals.bytes + bytes);
        let excess = if totals.fields > MAX_ALL_FIELDS {
            Some(key.error(format!("a spec holds at most {MAX_ALL_FIELDS} fields")))
        } else if totals.text > MAX_TEXT {
            let message =
                format!("the fields have more than {} MiB of text in all", MAX_TEXT >> 20);
            Some(key.error(message).with_help("shorten the `doc` or `source` that they share"))
        } else if totals.bytes > MAX_ALL_BYTES {
            Some(key.error(format!("a spec's layouts have at most {MAX_ALL_BYTES} bytes in all")))
        } else {
            None
        };
        totals.is_over_a_limit = excess.is_some();
        self.totals.set(totals);
        excess.map_or(Ok(()), Err)
    }
}

fn text_size(field: &Field) -> usize {
    let Field { about, class, constant, default, ranges, .. } = field;
    let natives = about.natives.iter().map(|native| {
        size_of_val(native) + native.name.len() + native.language.as_ref().map_or(0, String::len)
    });
    let class = if let Class::Listed { name, ranges } = class {
        name.len() + size_of_val(&**ranges)
    } else {
        0
    };
    let values = match (constant, default) {
        (Some(Value::Text(text)), _) | (_, Some(DefaultValue::Text(text))) => text.len(),
        (Some(Value::Bytes(bytes)), _) | (_, Some(DefaultValue::Bytes(bytes))) => bytes.len(),
        _ => 0,
    };
    let texts =
        [Some(&*about.name), about.doc.as_deref(), about.source.as_deref(), field.type_name()];
    let texts = texts.into_iter().flatten().map(str::len).chain(natives).sum::<usize>();
    texts + class + values + size_of_val(&ranges[1..])
}
