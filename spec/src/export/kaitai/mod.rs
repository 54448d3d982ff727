//! A description for Kaitai Struct: a type for each layout, family and message.

mod element;
mod field;
mod fixed;
mod layout;
mod message;
mod number;
mod scope;
mod support;
mod term;
mod value;
mod yaml;

use std::cell::RefCell;
use std::collections::HashMap;

use self::yaml::Map;
use super::names::{Namespace, identifier};
use super::{Export, pattern, wording};
use crate::Spec;
use crate::model::{About, Enum, Family, Item, Value};

/// The words of YAML and of Kaitai's expressions, and those that its Python, Java and C++ output
/// would use as they stand.
const RESERVED: &str = "and as assert async auto await bool boolean break byte case catch char \
    class const continue def default del delete do double elif else enum except export extends \
    false final finally float for from global goto if import in int interface is lambda long \
    namespace new no none not null off on operator or package pass private protected public raise \
    register return short signed sizeof static struct switch template this throw true try union \
    unsigned virtual void volatile while with yes yield";

/// The types and enums of a description, by the names of their items.
struct Types<'a> {
    spec: &'a Spec,
    names: HashMap<&'a str, String>,
    added: RefCell<Added>,
}

/// The types that stand for no item.
#[derive(Default)]
struct Added {
    namespace: Namespace,
    names: HashMap<String, String>,
    types: Vec<(String, Map)>,
}

pub(super) fn describe(export: &Export<'_>) -> Map {
    // A type may be named neither as the description that holds it nor as a built-in type.
    let mut namespace = Namespace::without(RESERVED);
    let id = claim(&mut namespace, &export.name, "spec");
    let names = export.items.iter().map(|item| {
        let name = item.about().name.as_str();
        let wanted = identifier(name, "item");
        let wanted = if is_built_in(&wanted) { format!("{wanted}_type") } else { wanted };
        (name, claim(&mut namespace, &wanted, "type"))
    });
    let names = names.collect();
    let added = RefCell::new(Added { namespace, ..Added::default() });
    let types = Types { spec: export.spec, names, added };

    let (params, root) = export.root.and_then(|root| types.root(root)).unzip();
    let described = export.items.iter().filter_map(|&item| {
        let body = match item {
            Item::Message(message) => message::describe(&types, message),
            Item::Layout(layout) => layout::describe(&types, layout).into_map(),
            Item::Family(family) => types.family(family),
            Item::Enum(_) => return None,
        };
        let source = item.about().source.as_deref().unwrap_or("");
        let head =
            documented(item.about(), &wording::summary(item)).text("doc-ref", &in_comment(source));
        Some((types.name(item.about()).to_owned(), head.then(body)))
    });
    let described = described.collect::<Map>().then(types.added.take().types.into_iter().collect());
    let enums = export.items.iter().filter_map(|item| match item {
        Item::Enum(choice) if !choice.is_text() => {
            Some((types.name(&choice.about).to_owned(), values(choice)))
        }
        _ => None,
    });
    let limits = export.messages().next().map_or("", |_| message::LIMITS);
    let doc = format!("{} {limits}", export.spec.doc.as_deref().unwrap_or(""));
    Map::default()
        .map("meta", Map::default().bare("id", id).bare("ks-version", "'0.9'"))
        .text("doc", &in_comment(&doc))
        .list("params", params.unwrap_or_default())
        .list("seq", root.into_iter().collect())
        .map("types", described)
        .map("enums", enums.collect())
}

impl Types<'_> {
    fn name(&self, about: &About) -> &str {
        &self.names[about.name.as_str()]
    }

    /// The name of a type that stands for no item. It is described when its key is first used.
    fn define(&self, key: &str, describe: impl FnOnce() -> Map) -> String {
        if let Some(name) = self.added.borrow().names.get(key) {
            return name.clone();
        }
        let (body, mut added) = (describe(), self.added.borrow_mut());
        let name = claim(&mut added.namespace, key, "type");
        added.names.insert(key.to_owned(), name.clone());
        added.types.push((name.clone(), body));
        name
    }

    /// The parameters and the attribute of a description whose root reads this item.
    fn root(&self, item: Item<'_>) -> Option<(Vec<Map>, Map)> {
        if let Item::Message(message) = item {
            return Some(message::root(self, message));
        }
        let keys = Map::default().bare("id", "body").bare("size", wording::size(self.spec, item)?);
        Some((Vec::new(), keys.bare("type", self.name(item.about()))))
    }

    /// A family is its bytes, and an instance for each member, of which at most one is present.
    fn family(&self, family: &Family) -> Map {
        let size = wording::size(self.spec, Item::Family(family)).unwrap_or(0);
        let mut namespace = Namespace::without("raw");
        let members = wording::members(self.spec, family).map(|(member, _)| {
            let tests = pattern::tag_tests(family, member);
            let tests: Vec<_> =
                tests.iter().map(|test| test.expression("raw", "and", "or")).collect();
            let name = self.name(&member.about);
            let instance = Map::default().bare("pos", 0).bare("size", size).bare("type", name);
            (namespace.claim(name), instance.text("if", &tests.join(" and ")))
        });
        let raw = Map::default().bare("id", "raw").bare("size", size);
        Map::default().list("seq", vec![raw]).map("instances", members.collect())
    }
}

fn values(choice: &Enum) -> Map {
    let mut namespace = Namespace::without(RESERVED);
    let numbered = choice.variants.iter().filter_map(|variant| match variant.value {
        // Kaitai keeps an enum's values in signed 64-bit numbers.
        Value::Number(number) => Some((i64::try_from(number).ok()?, &variant.about)),
        Value::Text(_) | Value::Bytes(_) => None,
    });
    numbered
        .map(|(number, about)| {
            let id = claim(&mut namespace, &about.name, "value");
            (number.to_string(), Map::default().bare("id", id).then(documented(about, "")))
        })
        .collect()
}

/// An identifier for a name. A reserved word gets the `noun` after it.
fn claim(namespace: &mut Namespace, name: &str, noun: &str) -> String {
    let name = identifier(name, noun);
    let is_reserved = RESERVED.split_whitespace().any(|word| word == name);
    namespace.claim(&if is_reserved { format!("{name}_{noun}") } else { name })
}

/// Whether Kaitai would take a type's name for one of its own, such as `str`, `u4be` or `b12`.
fn is_built_in(name: &str) -> bool {
    let bare = name.trim_end_matches("be").trim_end_matches("le");
    let numeric =
        bare.strip_prefix(['b', 'f', 's', 'u']).is_some_and(|size| size.parse::<u8>().is_ok());
    numeric || name == "str" || name == "strz"
}

fn documented(about: &About, remark: &str) -> Map {
    let doc = format!("{} {remark}", about.doc.as_deref().unwrap_or(""));
    Map::default().text("-orig-id", &wording::natives(about)).text("doc", &in_comment(&doc))
}

/// The compiler copies documentation into comments and docstrings, which it must not end.
fn in_comment(text: &str) -> String {
    text.replace("*/", "* /").replace('\\', "∖").replace("\"\"", "\" \" ")
}
