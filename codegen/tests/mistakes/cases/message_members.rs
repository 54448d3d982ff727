use metka::message::{Computed, List, Padding, Str};
use metka::{Layout, Message};

#[derive(Message)]
struct NoOption {
    flag: bool,
    #[part(if = "flag")]
    extra: u8,
}

#[derive(Message)]
struct NoList {
    count: u8,
    #[part(count = "count")]
    values: u16,
}

#[derive(Message)]
struct NoCount<'a> {
    values: List<'a, u16>,
}

#[derive(Message)]
struct NoCondition<'a> {
    #[part(until = 0)]
    name: Option<Str<'a>>,
}

#[derive(Message)]
struct NoView {
    #[part(at = 4)]
    value: u16,
}

#[derive(Message)]
struct NotComputed {
    size: Computed<u8>,
}

#[derive(Message)]
struct TooNarrow {
    #[part(type = "u32")]
    size: u16,
}

#[derive(Message)]
struct NumberForText {
    size: u8,
    #[part(type = "text", length = "size")]
    name: u32,
}

#[derive(Message)]
struct NoAlign<'a> {
    size: u8,
    padding: Padding<'a>,
}

struct Plain;

#[derive(Message)]
struct NotAMessage {
    inner: Plain,
}

#[derive(Layout)]
enum Kind {
    Ping = 1,
}

#[derive(Message)]
struct EnumWithoutLength {
    kind: Kind,
}

#[derive(Message)]
struct Generic<T> {
    inner: T,
}

#[derive(Message)]
struct Unnamed(u8);

#[derive(Message)]
struct UnknownKey {
    #[part(lenght = 2)]
    size: u8,
}

fn main() {}
