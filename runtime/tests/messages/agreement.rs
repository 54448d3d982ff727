//! Generated code, the derive and the interpreter agree on values, bytes and errors, and are lossless.

use fastrand::Rng;
use metka::Message;
use metka::interpret::MessageCodec;
use metka::message::{Error, List};
use metka::nom::Err;
use serde::Serialize;
use serde_json::Value as Json;

use crate::made_up::*;
use crate::samples::*;
use crate::{codec, derived};

const ROUNDS: usize = 3000;

fn mutated(sample: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = sample.to_vec();
    for _ in 0..rng.usize(1..=3) {
        let (at, byte) = (rng.usize(..=bytes.len()), [rng.u8(..), rng.u8(..5)][rng.usize(..2)]);
        match rng.u8(..8) {
            0 => bytes.truncate(at),
            1 => bytes.insert(at, byte),
            2 => bytes.extend_from_within(at..),
            3 if at < bytes.len() => drop(bytes.remove(at)),
            _ if at < bytes.len() => bytes[at] = byte,
            _ => {}
        }
    }
    bytes
}

/// Removes the keys at any depth. One that is `$raw` stands for its own value, and so it stays.
fn without(json: &mut Json, keys: &[&str]) {
    match json {
        Json::Object(members) => {
            members.retain(|key, value| !keys.contains(&&**key) || value.get("$raw").is_some());
            members.values_mut().for_each(|value| without(value, keys));
        }
        Json::Array(values) => values.iter_mut().for_each(|value| without(value, keys)),
        _ => {}
    }
}

/// The JSON without its views and spellings, which serde does not give.
fn as_serde(mut json: Json) -> Json {
    fn drop_spellings(json: &mut Json) {
        match json {
            Json::Object(members) if members.contains_key("$raw") => {
                *json = members["value"].take();
            }
            Json::Object(members) => members.values_mut().for_each(drop_spellings),
            Json::Array(values) => values.iter_mut().for_each(drop_spellings),
            _ => {}
        }
    }
    without(&mut json, &["first", "all", "corner"]);
    drop_spellings(&mut json);
    json
}

fn same_error(error: &Error, other: &metka::interpret::Error) {
    assert_eq!(error.to_string(), other.to_string());
    assert_eq!(
        (Some(error.kind()), Some(error.path()), Some(error.offset())),
        (other.kind(), other.path(), other.offset())
    );
}

/// Says whether the bytes are sound.
fn check<'a, G, D>(codec: &MessageCodec, bytes: &'a [u8]) -> bool
where
    G: Message<'a> + std::fmt::Debug + Serialize + PartialEq,
    D: Message<'a> + std::fmt::Debug,
{
    let (generated, derived, decoded) = (G::parse(bytes), D::parse(bytes), codec.decode(bytes));
    let json = decoded.to_json();
    match decoded.size() {
        Some(size) => assert_eq!(codec.encode(&json).as_deref(), Ok(&bytes[..size]), "{json}"),
        None => assert!(codec.encode(&json).is_err(), "{json}"),
    }
    let mut errors = decoded.errors().filter(|x| !["first", "all"].contains(&x.path().unwrap()));
    match (&generated, &derived) {
        (Ok((rest, value)), Ok((other_rest, other))) => {
            let own = &bytes[..bytes.len() - rest.len()];
            assert_eq!((errors.next(), decoded.size(), rest), (None, Some(own.len()), other_rest));
            assert_eq!(format!("{value:?}"), format!("{other:?}"));
            assert_eq!(serde_json::to_value(value).unwrap(), as_serde(json));
            assert_eq!((value.to_vec().as_deref(), other.to_vec().as_deref()), (Ok(own), Ok(own)));
            assert_eq!(G::from_bytes_lenient(own).as_ref(), Ok(value));
        }
        (Err(Err::Error(error)), Err(Err::Error(other))) => {
            assert_eq!(error.to_string(), other.to_string());
            same_error(error, errors.next().unwrap());
        }
        _ => panic!("{generated:?} and {derived:?}"),
    }
    if let Ok(lenient) = G::from_bytes_lenient(bytes) {
        assert_eq!(lenient.to_vec().as_deref(), Ok(bytes), "{lenient:?}");
    }
    match G::parse_streaming(bytes) {
        Err(Err::Incomplete(_)) => {}
        streamed => assert_eq!(streamed, generated),
    }
    generated.is_ok()
}

macro_rules! on_changed_input {
    ($($test:ident: $name:ident, $sample:ident;)*) => {$(
        #[test]
        fn $test() {
            let (codec, mut rng) = (codec(stringify!($name)), Rng::with_seed(1001));
            let check = |bytes: &[u8]| check::<$name<'_>, derived::$name<'_>>(&codec, bytes);
            assert!(check($sample), "{:?}", $name::from_bytes($sample));
            let sound = (0..ROUNDS).filter(|_| check(&mutated($sample, &mut rng))).count();
            assert!((10..ROUNDS - 10).contains(&sound), "{sound} inputs are sound");
        }
    )*};
}

on_changed_input! {
    on_cases_and_checksums: File, FILE;
    on_conditions_and_padding: Packet, PACKET;
    on_orders_arguments_and_views: Ordered, ORDERED;
    on_numbers_of_any_size: Numbers, NUMBERS;
    on_terminators: Session, SESSION;
    on_recursion: Tree, TREE;
    on_elements_of_a_given_size: Table, TABLE;
}

/// Writes a value both ways, reads it back with `read`, and says whether it could be written.
fn check_built<'a>(
    codec: &MessageCodec,
    value: &(impl Message<'a> + Serialize),
    computed: &[&str],
    is_read_back: impl Fn(&[u8]) -> bool,
) -> bool {
    let mut json = serde_json::to_value(value).unwrap();
    without(&mut json, computed);
    match (value.to_vec(), codec.encode(&json)) {
        (Ok(bytes), Ok(other)) => {
            assert_eq!((&bytes, value.byte_len()), (&other, other.len()));
            assert!(is_read_back(&bytes), "{json}");
            return true;
        }
        (Err(error), Err(other)) => same_error(&error, &other),
        (generated, interpreted) => panic!("{json}: {generated:?} and {interpreted:?}"),
    }
    false
}

fn pick<T: Clone>(rng: &mut Rng, values: &[T]) -> T {
    values[rng.usize(..values.len())].clone()
}

fn some<T>(rng: &mut Rng, most: usize, mut make: impl FnMut(&mut Rng) -> T) -> List<'static, T> {
    (0..rng.usize(..=most)).map(|_| make(rng)).collect()
}

fn bytes(rng: &mut Rng) -> &'static [u8] {
    &[7; 300][..pick(rng, &[0, 0, 1, 2, 2, 4, 6, 28, 128, 255, 256])]
}

fn note(rng: &mut Rng) -> Note<'static> {
    let texts = ["", "k", "k", "é", "a\0", "Ж", "\u{1}", "a\nb"];
    Note::new(pick(rng, &texts), pick(rng, &texts))
}

fn point(rng: &mut Rng) -> Point {
    Point { x: rng.u8(250..), y: rng.u8(..11) }
}

fn tree(rng: &mut Rng) -> Tree<'static> {
    let (tag, node) = match rng.u8(..5) {
        0 => (0, Leaf::new().into()),
        1 => (2, Branch::new(some(rng, 2, tree)).into()),
        2 => (rng.u8(..4), Leaf::new().into()),
        _ => (1, TreeNode::Tree(tree(rng).into())),
    };
    Tree::new(tag, node)
}

macro_rules! on_built_values {
    ($($test:ident: $name:ident without $computed:expr, |$rng:ident| $value:expr;)*) => {$(
        #[test]
        fn $test() {
            let (codec, $rng) = (codec(stringify!($name)), &mut Rng::with_seed(1002));
            let mut round = || {
                let value: $name<'_> = $value;
                check_built(&codec, &value, &$computed, |bytes| $name::from_bytes(bytes).unwrap() == value)
            };
            let written = (0..ROUNDS).filter(|_| round()).count();
            assert!((10..ROUNDS - 10).contains(&written), "{written} values were written");
        }
    )*};
}

on_built_values! {
    on_built_cases: File without ["size", "crc"], |rng| File::new(some(rng, 2, |rng| {
        let bodies = [("PT", point(rng).into()), ("NO", note(rng).into()), ("N", ChunkBody::U16(9)), ("zz", ChunkBody::Unknown(bytes(rng)))];
        let (own, other) = (pick(rng, &bodies), pick(rng, &bodies).0);
        Chunk::new(pick(rng, &[own.0, own.0, own.0, other]).parse().unwrap(), own.1)
    }));
    on_built_conditions: Packet without ["total", "sum", "words"], |rng| {
        let options = bytes(rng);
        let head = Head { urgent: rng.bool(), version: rng.u8(3..9), words: u8::try_from(options.len() / 2 + 2).unwrap() };
        Packet::new(head, options, rng.bool().then_some(1), bytes(rng), rng.bool())
    };
    on_built_arguments: Ordered without ["rows"], |rng| {
        let rows = some(rng, 2, |rng| Row::new(1, some(rng, 1, |rng| rng.i16(..))));
        let mut ordered = Ordered::new(pick(rng, &[Mark::Intel, Mark::Motorola]), rng.u16(..2), 0, rows);
        ordered.corner = (!ordered.table.is_empty()).then(Default::default);
        ordered
    };
    on_built_numbers: Numbers without ["size", "width", "long"], |rng| {
        let words = some(rng, 3, |rng| pick(rng, &["", "one", "t wo", "ü"]).into());
        Numbers::new(rng.i64(..) >> rng.u8(..64), rng.u64(..) >> rng.u8(..64), rng.u64(..) >> rng.u8(..64), words, bytes(rng))
    };
    on_built_terminators: Session without ["total", "size", "adler"], |rng| {
        let kinds = [Kind::Ping, Kind::Data, Kind::Stop, Kind::Stop, Kind::Unknown(9)];
        let commands = some(rng, 2, |rng| Command::new(pick(rng, &kinds), (rng.u8(..4) == 0).then(|| bytes(rng))));
        Session::new(commands, some(rng, 2, point))
    };
    on_built_trees: Tree without ["count"], |rng| tree(rng);
    on_built_elements: Table without ["rows", "label_size"], |rng| {
        let names = some(rng, 2, |_| "ab".parse().unwrap());
        let shape = Shape::new(u8::try_from(names.len()).unwrap(), rng.u8(..4), pick(rng, &["", "Ж", "😀"]));
        Table::new(shape, names, some(rng, 2, note), [1, 2])
    };
}
