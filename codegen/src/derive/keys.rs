//! The keys of an attribute, and their form as TOML.
//!
//! `key = "text"`, `key = 4` and `key = ["a", "b"]` are as in a spec file. A bare `key` is `true`,
//! `key(…)` is a table, and each `field(…)` is an element of `fields`.

use std::borrow::Cow;

use metka_spec::attributes;
use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned as _;
use syn::{Attribute, Error, Expr, Ident, Lit, LitStr, Meta, Result, Token, token};
use toml::Spanned;
use toml::de::{DeArray, DeTable, DeValue};

use super::refuse;

pub(super) enum Given {
    Flag(bool),
    Number(u64),
    Text(String),
    List(Vec<(Span, Given)>),
    Table(Keys),
}

struct Entry {
    key: String,
    key_span: Span,
    span: Span,
    given: Given,
}

pub(super) struct Keys {
    /// The attribute, or else what it would be on.
    pub(super) span: Span,
    entries: Vec<Entry>,
    /// The value of `crate`.
    pub(super) home: Option<syn::Path>,
}

impl Keys {
    pub(super) fn new(span: Span) -> Self {
        Self { span, entries: Vec::new(), home: None }
    }

    /// The keys of every attribute of this name, and the doc comment as `doc`.
    pub(super) fn of(attributes: &[Attribute], name: &str, owner: Span) -> Result<Self> {
        let mut keys = Self::new(owner);
        for attribute in attributes {
            if attribute.path().is_ident(name) {
                keys.span = attribute.meta.require_list()?.delimiter.span().join();
                attribute.parse_args_with(|input: ParseStream<'_>| keys.parse(input))?;
            } else if ["layout", "field"].iter().any(|other| attribute.path().is_ident(other)) {
                let help = format!("write `#[{name}(…)]`");
                return refuse(attribute.path().span(), "this attribute does not go here", &help);
            }
        }
        let lines: Vec<_> = attributes.iter().filter_map(doc_line).collect();
        if !lines.is_empty() {
            keys.imply("doc", owner, Given::Text(lines.join("\n")));
        }
        Ok(keys)
    }

    fn parse(&mut self, input: ParseStream<'_>) -> Result<()> {
        while !input.is_empty() {
            let name = Ident::parse_any(input)?;
            let (key, key_span) = (name.unraw().to_string(), name.span());
            if self.has(&key) {
                return refuse(key_span, format!("`{key}` is given twice"), "remove one");
            }
            if key == "crate" {
                input.parse::<Token![=]>()?;
                self.home = Some(input.parse()?);
            } else if input.peek(token::Paren) {
                let inner;
                let mut table = Self::new(syn::parenthesized!(inner in input).span.join());
                table.parse(&inner)?;
                if key == "field" {
                    self.push("fields", table);
                } else {
                    self.imply(&key, key_span, Given::Table(table));
                }
            } else {
                let assigned = input.parse::<Option<Token![=]>>()?.is_some();
                let (span, given) =
                    if assigned { value(input)? } else { (key_span, Given::Flag(true)) };
                self.entries.push(Entry { key, key_span, span, given });
            }
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(())
    }

    pub(super) fn has(&self, key: &str) -> bool {
        self.entries.iter().any(|entry| entry.key == key)
    }

    pub(super) fn text(&self, key: &str) -> Option<&str> {
        let entry = self.entries.iter().find(|entry| entry.key == key)?;
        if let Given::Text(text) = &entry.given { Some(text) } else { None }
    }

    pub(super) fn number(&self, key: &str) -> Option<u64> {
        let entry = self.entries.iter().find(|entry| entry.key == key)?;
        if let Given::Number(number) = entry.given { Some(number) } else { None }
    }

    /// The `name` of each `field(…)`.
    pub(super) fn field_names(&self) -> impl Iterator<Item = &str> {
        let lists = self.entries.iter().filter_map(|entry| match &entry.given {
            Given::List(list) if entry.key == "fields" => Some(list),
            _ => None,
        });
        lists.flatten().filter_map(|(_, field)| match field {
            Given::Table(keys) => keys.text("name"),
            _ => None,
        })
    }

    /// Adds what the Rust code says, unless the attribute has said it.
    pub(super) fn imply(&mut self, key: &str, span: Span, given: Given) {
        if !self.has(key) {
            self.entries.push(Entry { key: key.to_owned(), key_span: span, span, given });
        }
    }

    /// Adds a table to the list under a key.
    pub(super) fn push(&mut self, key: &str, table: Self) {
        self.imply(key, table.span, Given::List(Vec::new()));
        let entry = self.entries.iter_mut().find(|entry| entry.key == key);
        if let Some(Entry { given: Given::List(list), .. }) = entry {
            list.push((table.span, Given::Table(table)));
        }
    }

    pub(super) fn take(&mut self, key: &str) -> Option<(Span, Given)> {
        let Entry { span, given, .. } =
            self.entries.remove(self.entries.iter().position(|entry| entry.key == key)?);
        Some((span, given))
    }

    pub(super) fn take_text(&mut self, key: &str) -> Result<Option<LitStr>> {
        match self.take(key) {
            Some((span, Given::Text(text))) => Ok(Some(LitStr::new(&text, span))),
            Some((span, _)) => Err(Error::new(span, format!("`{key}` takes a string"))),
            None => Ok(None),
        }
    }

    /// Makes sure that nothing but documentation is left.
    pub(super) fn refuse_any(&self, reason: &str) -> Result<()> {
        self.entries.iter().find(|entry| entry.key != "doc").map_or(Ok(()), |entry| {
            let message = format!("`{}` does not go here", entry.key);
            refuse(entry.key_span, message, &format!("remove it: {reason}"))
        })
    }

    /// Lowers the keys as those of the item `name`. A mistake points at the attribute.
    pub(super) fn lower<T>(
        self,
        name: &Ident,
        lower: fn(Spanned<String>, attributes::Keys) -> std::result::Result<T, metka_spec::Error>,
    ) -> Result<T> {
        let (mut spans, span) = (Spans(Vec::new()), self.span);
        let name = spans.mark(name.span(), name.unraw().to_string());
        let table = spans.table(self);
        match lower(name, spans.mark(span, table)) {
            Ok(item) => Ok(item),
            Err(error) => {
                let span = error.span().map_or(span, |range| spans.get(&range));
                match error.help() {
                    Some(help) => refuse(span, error.message(), help),
                    None => Err(Error::new(span, error.message())),
                }
            }
        }
    }
}

fn doc_line(attribute: &Attribute) -> Option<String> {
    let Meta::NameValue(pair) = &attribute.meta else { return None };
    let Expr::Lit(syn::ExprLit { lit: Lit::Str(line), .. }) = &pair.value else { return None };
    pair.path.is_ident("doc").then(|| line.value().trim().to_owned())
}

fn value(input: ParseStream<'_>) -> Result<(Span, Given)> {
    if input.peek(token::Bracket) {
        let inner;
        let span = syn::bracketed!(inner in input).span.join();
        let list = Punctuated::<_, Token![,]>::parse_terminated_with(&inner, value)?;
        return Ok((span, Given::List(list.into_iter().collect())));
    }
    let span = input.span();
    let given = match input.parse() {
        Ok(Lit::Str(text)) => Some(Given::Text(text.value())),
        Ok(Lit::Char(character)) => Some(Given::Text(character.value().into())),
        Ok(Lit::Bool(flag)) => Some(Given::Flag(flag.value)),
        Ok(Lit::Int(number)) => number.base10_parse().ok().map(Given::Number),
        _ => None,
    };
    match given.filter(|_| input.is_empty() || input.peek(Token![,])) {
        Some(given) => Ok((span, given)),
        None => refuse(
            span,
            "expected a string, a whole number from 0, true or false",
            "names and ranges go in quotes: `bits = \"58-50\"`",
        ),
    }
}

/// The model keeps places as ranges of a file's bytes. Here a range's start is an index.
struct Spans(Vec<Span>);

impl Spans {
    fn get(&self, range: &std::ops::Range<usize>) -> Span {
        self.0.get(range.start).copied().unwrap_or_else(Span::call_site)
    }

    fn mark<T>(&mut self, span: Span, value: T) -> Spanned<T> {
        self.0.push(span);
        Spanned::new(self.0.len() - 1..self.0.len(), value)
    }

    fn table(&mut self, keys: Keys) -> DeTable<'static> {
        let mut table = DeTable::new();
        for Entry { key, key_span, span, given } in keys.entries {
            table.insert(self.mark(key_span, Cow::Owned(key)), self.value(span, given));
        }
        table
    }

    fn value(&mut self, span: Span, given: Given) -> Spanned<DeValue<'static>> {
        let value = match given {
            Given::Flag(flag) => DeValue::Boolean(flag),
            Given::Text(text) => DeValue::String(text.into()),
            Given::Table(keys) => DeValue::Table(self.table(keys)),
            Given::List(list) => DeValue::Array(
                list.into_iter()
                    .map(|(span, given)| self.value(span, given))
                    .collect::<DeArray<'_>>(),
            ),
            // An integer can only be parsed from text that outlives it. A macro's process is short.
            Given::Number(number) => {
                DeValue::parse(number.to_string().leak()).expect("digits are TOML").into_inner()
            }
        };
        self.mark(span, value)
    }
}
