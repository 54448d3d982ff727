use metka::Message;
use metka::message::{List, Str};

#[derive(Clone, Message)]
struct Nothing;

#[derive(Message)]
struct Stalls<'a> {
    #[part(count = "rest")]
    elements: List<'a, Nothing>,
}

#[derive(Message)]
struct Endless<'a> {
    name: Str<'a>,
}

#[derive(Message)]
struct AfterTheRest<'a> {
    #[part(length = "rest")]
    data: &'a [u8],
    end: u8,
}

#[derive(Message)]
struct Tail<'a> {
    #[part(length = "rest")]
    data: &'a [u8],
}

#[derive(Message)]
struct AfterATail<'a> {
    tail: Tail<'a>,
    end: u8,
}

#[derive(Message)]
struct Row<'a> {
    #[part(count = 2, until = 0)]
    cells: List<'a, u16>,
}

fn main() {}
