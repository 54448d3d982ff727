//! The keys of an attribute, and how they fill the structs that a spec file fills.
//!
//! `key = "text"`, `key = 4` and `key = ["a", "b"]` are as in a spec file. A bare `key` is `true`,
//! `key(…)` is a table, and each `field(…)` is an element of `fields`.

use std::cell::RefCell;

use metka_spec::syntax::{At, Keys, Mistakes, Written};
use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Error, Expr, Ident, Lit, LitStr, Meta, Result, Token, Type, token};

use super::refuse;

/// The places in the Rust source that the model refers to, and the mistakes that it finds there.
///
/// The model keeps a place as a range of a file's bytes. Here a range's start is an index.
#[derive(Default)]
pub(super) struct Places {
    spans: RefCell<Vec<Span>>,
    mistakes: RefCell<Mistakes>,
}

impl Places {
    pub(super) fn at<T>(&self, span: Span, value: T) -> At<T> {
        let mut spans = self.spans.borrow_mut();
        spans.push(span);
        At { value, span: spans.len() - 1..spans.len() }
    }

    pub(super) fn span<T>(&self, at: &At<T>) -> Span {
        self.spans.borrow()[at.span.start]
    }

    /// Lowers the keys of the item `name`. Each mistake in them is a compile error.
    pub(super) fn lower<K, T>(
        &self,
        name: &Ident,
        keys: &K,
        lower: fn(&At<String>, &K, &mut Mistakes) -> Option<T>,
    ) -> Result<T> {
        let mut mistakes = self.mistakes.take();
        let item = lower(&self.at(name.span(), name.unraw().to_string()), keys, &mut mistakes);
        let restated = |error: &metka_spec::Error| {
            let span = error.span().map_or(name.span(), |range| self.spans.borrow()[range.start]);
            let help = error.help().map(|help| format!("\nhelp: {help}")).unwrap_or_default();
            Error::new(span, format!("{}{help}", error.message()))
        };
        mistakes.finish(item).map_err(|first| {
            let mut all = restated(&first);
            all.extend(first.all().skip(1).map(restated));
            all
        })
    }
}

/// The keys of all the attributes of one name on an item.
pub(super) struct Attribute<'a> {
    places: &'a Places,
    /// The attribute, or else what it would be on.
    pub(super) span: Span,
    values: Vec<(At<String>, At<Written>)>,
    /// The keys whose values are Rust paths: `crate`, `with`, and `type` without quotes.
    paths: Vec<(At<String>, Type)>,
    /// The attributes of the same derive. The second may also stand within the first.
    family: &'static [&'static str],
    /// Each `field(…)`, or in a message each `part(…)`.
    pub(super) fields: Vec<Self>,
}

impl<'a> Attribute<'a> {
    const fn new(span: Span, places: &'a Places, family: &'static [&'static str]) -> Self {
        Self { places, span, family, values: Vec::new(), paths: Vec::new(), fields: Vec::new() }
    }

    /// The keys of every attribute of this name, and the doc comment as `doc`.
    pub(super) fn of(
        attributes: &[syn::Attribute],
        name: &str,
        owner: Span,
        places: &'a Places,
    ) -> Result<Self> {
        const LAYOUT: &[&str] = &["layout", "field"];
        let family = if LAYOUT.contains(&name) { LAYOUT } else { &["message", "part", "case"] };
        let mut keys = Self::new(owner, places, family);
        for attribute in attributes {
            if attribute.path().is_ident(name) {
                keys.span = attribute.meta.require_list()?.delimiter.span().join();
                attribute.parse_args_with(|input: ParseStream<'_>| keys.parse(input))?;
            } else if family.iter().any(|other| attribute.path().is_ident(other)) {
                let help = format!("write `#[{name}(…)]`");
                return refuse(attribute.path().span(), "this attribute does not go here", &help);
            }
        }
        let lines: Vec<_> = attributes.iter().filter_map(doc_line).collect();
        if !lines.is_empty() && !keys.has("doc") {
            let doc = places.at(owner, Written::Text(lines.join("\n")));
            keys.values.push((doc.with("doc".to_owned()), doc));
        }
        Ok(keys)
    }

    fn parse(&mut self, input: ParseStream<'_>) -> Result<()> {
        while !input.is_empty() {
            let name = Ident::parse_any(input)?;
            let key = self.places.at(name.span(), name.unraw().to_string());
            if self.has(&key) {
                return refuse(name.span(), format!("`{}` is given twice", *key), "remove one");
            } else if input.peek(token::Paren) {
                let inner;
                let mut table = Self::new(
                    syn::parenthesized!(inner in input).span.join(),
                    self.places,
                    self.family,
                );
                table.parse(&inner)?;
                if name == self.family[1] {
                    self.fields.push(table);
                } else {
                    table.refuse_paths()?;
                    self.values
                        .push((key, self.places.at(table.span, Written::Table(table.values))));
                }
            } else if input.parse::<Option<Token![=]>>()?.is_none() {
                self.values.push((key.clone(), key.with(Written::Flag(true))));
            } else if name == "crate" || name == "with" || (*key == "type" && !input.peek(LitStr)) {
                self.paths.push((key, input.parse()?));
            } else {
                self.values.push((key, self.value(input)?));
            }
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(())
    }

    fn value(&self, input: ParseStream<'_>) -> Result<At<Written>> {
        if input.peek(token::Bracket) {
            let (inner, mut list);
            let span = syn::bracketed!(inner in input).span.join();
            list = Vec::new();
            while !inner.is_empty() {
                list.push(self.value(&inner)?);
                inner.parse::<Option<Token![,]>>()?;
            }
            return Ok(self.places.at(span, Written::List(list)));
        }
        let span = input.span();
        let value = match input.parse() {
            Ok(Lit::Str(text)) => Some(Written::Text(text.value())),
            Ok(Lit::Char(character)) => Some(Written::Text(character.value().into())),
            Ok(Lit::ByteStr(bytes)) => Some(Written::Bytes(bytes.value())),
            Ok(Lit::Bool(flag)) => Some(Written::Flag(flag.value)),
            Ok(Lit::Int(number)) => number.base10_parse().ok().map(Written::Integer),
            Ok(Lit::Float(number)) => number.base10_parse().ok().map(Written::Float),
            _ => None,
        };
        match value.filter(|_| input.is_empty() || input.peek(Token![,])) {
            Some(value) => Ok(self.places.at(span, value)),
            None => refuse(
                span,
                "expected a string, a number, true or false",
                "names and ranges go in quotes: `bits = \"58-50\"`",
            ),
        }
    }

    fn names(&self) -> impl Iterator<Item = &At<String>> {
        self.values.iter().map(|entry| &entry.0).chain(self.paths.iter().map(|entry| &entry.0))
    }

    pub(super) fn has(&self, key: &str) -> bool {
        self.names().any(|name| **name == key)
    }

    pub(super) fn take(&mut self, key: &str) -> Option<At<Written>> {
        Some(self.values.remove(self.values.iter().position(|entry| *entry.0 == key)?).1)
    }

    pub(super) fn take_path(&mut self, key: &str) -> Option<Type> {
        Some(self.paths.remove(self.paths.iter().position(|entry| *entry.0 == key)?).1)
    }

    pub(super) fn take_text(&mut self, key: &str) -> Result<Option<LitStr>> {
        let Some(given) = self.take(key) else { return Ok(None) };
        let span = self.places.span(&given);
        let Written::Text(text) = &*given else {
            return Err(Error::new(span, format!("`{key}` takes a string")));
        };
        Ok(Some(LitStr::new(text, span)))
    }

    /// The value of the one key that may be given.
    pub(super) fn only(mut self, key: &str, reason: &str) -> Result<Option<At<String>>> {
        let text = self.take_text(key)?.map(|text| self.places.at(text.span(), text.value()));
        self.refuse_any(reason).map(|()| text)
    }

    /// Takes a key that stands without a value, and gives its place.
    pub(super) fn take_flag(&mut self, key: &str) -> Result<Option<Span>> {
        let Some(given) = self.take(key) else { return Ok(None) };
        let span = self.places.span(&given);
        let Written::Flag(true) = *given else {
            return refuse(
                span,
                format!("`{key}` takes no value here"),
                &format!("write `{key}` alone"),
            );
        };
        Ok(Some(span))
    }

    fn misplaced<T>(&self, key: &At<String>, reason: &str) -> Result<T> {
        refuse(
            self.places.span(key),
            format!("`{}` does not go here", **key),
            &format!("remove it: {reason}"),
        )
    }

    /// Makes sure that nothing but documentation is left.
    pub(super) fn refuse_any(&self, reason: &str) -> Result<()> {
        let field =
            self.fields.first().map(|field| self.places.at(field.span, self.family[1].to_owned()));
        let key = self.names().find(|key| ***key != "doc").or(field.as_ref());
        key.map_or(Ok(()), |key| self.misplaced(key, reason))
    }

    fn refuse_paths(&self) -> Result<()> {
        let reason =
            "`crate` goes on the type, and `with` and a Rust `type` on a member or an overlay";
        self.paths.first().map_or(Ok(()), |(key, _)| self.misplaced(key, reason))
    }

    /// The keys with their types. Any `field(…)` must have been taken.
    pub(super) fn into_keys<K: Keys>(self) -> Result<At<K>> {
        self.refuse_paths()?;
        if let Some(field) = self.fields.first() {
            let name = self.family[1];
            let owners =
                if name == "field" { "a struct and its members have" } else { "a struct has" };
            return refuse(
                field.span,
                format!("`{name}` does not go here"),
                &format!("only {owners} {name}s"),
            );
        }
        let mut keys = K::default();
        for (key, value) in self.values {
            keys.set(&key, value, &mut self.places.mistakes.borrow_mut());
        }
        Ok(self.places.at(self.span, keys))
    }
}

fn doc_line(attribute: &syn::Attribute) -> Option<String> {
    let Meta::NameValue(pair) = &attribute.meta else { return None };
    let Expr::Lit(syn::ExprLit { lit: Lit::Str(line), .. }) = &pair.value else { return None };
    pair.path.is_ident("doc").then(|| line.value().trim().to_owned())
}
