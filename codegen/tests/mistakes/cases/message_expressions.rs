use metka::message::{List, Str};
use metka::{Layout, Message, Text};

#[derive(Clone, Layout)]
struct Head {
    size: u8,
    name: Text<2>,
}

#[derive(Message)]
struct Forward<'a> {
    #[part(length = "size")]
    data: &'a [u8],
    size: u8,
}

#[derive(Message)]
struct Misspelt<'a> {
    size: u8,
    #[part(length = "sise")]
    data: &'a [u8],
}

#[derive(Message)]
struct Unfinished<'a> {
    size: u8,
    #[part(length = "size *")]
    data: &'a [u8],
}

#[derive(Message)]
struct NumberAsCondition {
    flags: u8,
    #[part(if = "flags & 8")]
    extra: Option<u8>,
}

#[derive(Message)]
struct TextAsNumber<'a> {
    #[part(until = 0)]
    name: Str<'a>,
    #[part(count = "name")]
    values: List<'a, u8>,
}

#[derive(Message)]
struct InnerTextAsNumber<'a> {
    head: Head,
    #[part(length = "head.name + 1")]
    data: &'a [u8],
}

#[derive(Message)]
struct NoSuchField<'a> {
    head: Head,
    #[part(length = "head.sise")]
    data: &'a [u8],
}

#[derive(Message)]
struct LayoutAsNumber<'a> {
    head: Head,
    #[part(length = "head")]
    data: &'a [u8],
}

#[derive(Message)]
struct NoSuchRange {
    kind: u8,
    #[part(check = "crc32", over = "kind..body")]
    crc: u32,
}

fn main() {}
