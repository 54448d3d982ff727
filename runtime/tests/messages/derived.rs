//! The messages of `made_up.toml`, said with the derive. The names are the same, so equal values
//! print the same.

use metka::message::{Computed, List, ListView, Nested, Padding, Str, Varint, View};
use metka::{Message, Text};

use crate::made_up::{Head, Kind, Mark, Point};

#[derive(Debug, Clone, PartialEq, Message)]
#[message(part(const = "MK"))]
pub(crate) struct File<'a> {
    #[part(count = "rest")]
    chunks: List<'a, Chunk<'a>>,
}

#[derive(Debug, Clone, PartialEq, Message)]
pub(crate) struct Chunk<'a> {
    size: Computed<u8>,
    kind: Text<2>,
    #[part(length = "size", switch = "kind")]
    body: Body<'a>,
    #[part(check = "crc-16/xmodem", over = "kind..body")]
    crc: Computed<u16>,
}

#[derive(Debug, Clone, PartialEq, Message)]
enum Body<'a> {
    #[case(value = "PT")]
    Point(Point),
    #[case(value = "NO")]
    Note(Note<'a>),
    #[case(value = "N")]
    U16(u16),
    #[case(default)]
    Unknown(&'a [u8]),
}

#[derive(Debug, Clone, PartialEq, Message)]
#[message(code = "latin1")]
struct Note<'a> {
    #[part(until = 0)]
    key: Str<'a>,
    #[part(length = "rest")]
    text: Str<'a>,
}

#[derive(Debug, Clone, PartialEq, Message)]
pub(crate) struct Packet<'a> {
    head: Head,
    total: Computed<u8>,
    #[part(check = "internet", over = "head..options")]
    sum: Computed<u16>,
    #[part(length = "head.words * 2 - 4")]
    options: &'a [u8],
    #[part(if = "head.urgent && head.version >= 4")]
    pointer: Option<u8>,
    #[part(length = "total - head.words * 2", align = 4)]
    data: &'a [u8],
    data_padding: Padding<'a>,
    #[part(const = 26, type = "u8", if = "rest > 0")]
    end: bool,
}

#[derive(Debug, Clone, PartialEq, Message)]
#[message(order = "mark == Intel ? little : big", origin)]
pub(crate) struct Ordered<'a> {
    #[part(length = 2)]
    mark: Mark,
    width: u16,
    offset: u8,
    rows: Computed<u8>,
    #[part(count = "rows", args(width = "width"))]
    table: List<'a, Row<'a>>,
    #[part(at = "offset")]
    first: View<'a, u16>,
    #[part(at = "offset", count = "rows + 1")]
    all: ListView<'a, u8>,
    #[part(overlay = "table", if = "rows > 0")]
    corner: Option<View<'a, u8>>,
}

#[derive(Debug, Clone, PartialEq, Message)]
#[message(order = "inherit", args = ["width"])]
struct Row<'a> {
    label: u8,
    #[part(count = "width")]
    cells: List<'a, i16>,
}

#[derive(Debug, Clone, PartialEq, Message)]
pub(crate) struct Numbers<'a> {
    size: Computed<Varint<u64>>,
    signed: Varint<i64>,
    #[part(type = "vlq")]
    ticks: Varint<u64>,
    width: Computed<u8>,
    #[part(type = "hex", until = 58)]
    digits: Varint<u64>,
    #[part(type = "uint", length = "width")]
    long: Computed<Varint<u64>>,
    #[part(until = 32, count = "rest", length = "size")]
    words: Vec<String>,
    #[part(length = "long")]
    tail: &'a [u8],
}

#[derive(Debug, Clone, PartialEq, Message)]
pub(crate) struct Session<'a> {
    #[part(length = 3, check = "sum", over = "total..commands")]
    total: Computed<u16>,
    #[part(until = "last.kind == Kind::Stop")]
    commands: List<'a, Command<'a>>,
    #[part(until = 255)]
    points: Vec<Point>,
    #[part(check = "adler32", over = "commands..points")]
    adler: Computed<u32>,
}

#[derive(Debug, Clone, PartialEq, Message)]
struct Command<'a> {
    #[part(length = 1, binary)]
    kind: Kind,
    #[part(if = "kind == Data")]
    size: Option<u8>,
    #[part(length = "size", if = "kind == Data")]
    data: Option<&'a [u8]>,
}

#[derive(Debug, Clone, PartialEq, Message)]
#[message(depth = 8)]
pub(crate) struct Tree<'a> {
    tag: u8,
    #[part(switch = "tag & 3")]
    node: Node<'a>,
}

#[derive(Debug, Clone, PartialEq, Message)]
enum Node<'a> {
    #[case(value = 0)]
    Leaf(Leaf),
    #[case(value = 1)]
    Tree(Nested<'a, Tree<'a>>),
    #[case(value = 2)]
    Branch(Branch<'a>),
}

#[derive(Debug, Clone, PartialEq, Message)]
struct Leaf;

#[derive(Debug, Clone, PartialEq, Message)]
struct Branch<'a> {
    count: Computed<u8>,
    #[part(count = "count")]
    children: Vec<Tree<'a>>,
}

#[derive(Debug, Clone, PartialEq, Message)]
pub(crate) struct Table<'a> {
    shape: Shape<'a>,
    #[part(count = "shape.rows")]
    names: List<'a, Text<2>>,
    #[part(count = "6 / shape.size - shape.label_size", each = "shape.size")]
    notes: List<'a, Note<'a>>,
    pair: [u8; 2],
}

#[derive(Debug, Clone, PartialEq, Message)]
struct Shape<'a> {
    rows: u8,
    size: u8,
    label_size: Computed<u8>,
    #[part(code = "utf-16le", length = "label_size * 2")]
    label: Str<'a>,
}
