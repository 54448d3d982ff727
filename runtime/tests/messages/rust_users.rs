//! Messages compile among the user's own names, and hold every kind of field.

use std::fmt::Debug;

use metka::Message;

mod generated {
    metka::layouts!("tests/messages/rust_users.toml");
}

#[expect(dead_code, reason = "these names only hide those of the prelude")]
mod derived {
    use std::net::Ipv4Addr;

    use metka::message::{Computed, List, Padding, Str, View};
    use metka::{CalendarDate, FieldType, Layout, Message, Text};

    use super::generated::{Option, Result};

    struct Some;
    struct None;
    struct Ok;
    struct Err;
    struct Default;
    struct Clone;

    type Maybe<T> = std::option::Option<T>;

    #[derive(Debug, PartialEq, Message)]
    #[message(default)]
    pub(super) struct Box<'a> {
        r#type: u8,
        size: Computed<u8>,
        size_field: u8,
        #[part(length = "size")]
        input: &'a [u8],
        #[part(if = "type == 1")]
        new: std::option::Option<Computed<u8>>,
        #[part(count = "new", if = "type == 1")]
        value: std::option::Option<List<'a, u8>>,
        #[part(until = 0, align = 2)]
        serializer: Str<'a>,
        whole: Padding<'a>,
        #[part(switch = "type")]
        r#match: Case<'a>,
        #[part(check = "sum", over = "type..input")]
        context: Computed<u8>,
        #[part(at = "size_field")]
        output: View<'a, u8>,
    }

    #[derive(Debug, Default, PartialEq, Message)]
    enum Case<'a> {
        #[default]
        #[case(value = 1)]
        Some,
        #[case(value = 2)]
        Box(std::boxed::Box<Box<'a>>),
        #[case(value = 3, length = 1)]
        Option(Option),
        #[case(value = 4)]
        Result(Result),
    }

    #[derive(Debug, PartialEq, Layout)]
    struct Common {
        first: u8,
        second: u8,
    }

    #[derive(Debug, PartialEq, Message)]
    pub(super) struct Error {
        common: Common,
        array: [u16; 2],
        #[part(length = 1)]
        blank: std::option::Option<u8>,
        float: f32,
        #[part(pattern = "yyddd")]
        day: CalendarDate,
        wide: u128,
        #[part(length = 1)]
        mark: Option,
        member: Result,
    }

    #[derive(Debug, PartialEq, Message)]
    pub(super) struct Lists<'a> {
        count: Computed<u8>,
        #[part(count = "count", each = 1)]
        blanks: List<'a, std::option::Option<u8>>,
        #[part(count = "count")]
        floats: List<'a, f32>,
        #[part(count = "count", pattern = "yyddd")]
        days: Vec<CalendarDate>,
        #[part(count = "count")]
        wides: List<'a, u128>,
        #[part(each = 1, until = "last == Option::None")]
        marks: List<'a, Option>,
        #[part(count = "count")]
        members: List<'a, Result>,
        #[part(switch = "count")]
        case: Field,
    }

    #[derive(Debug, PartialEq, Message)]
    enum Field {
        #[case(value = 1)]
        Float(f32),
        #[case(value = 2)]
        Wide(u128),
        #[case(value = 3, pattern = "yyddd")]
        Day(CalendarDate),
        #[case(value = 4)]
        Array([u16; 2]),
        #[case(value = 5)]
        Text(Text<2>),
        #[case(default, type = "u32", with = Address)]
        Address(Ipv4Addr),
    }

    struct Address;

    impl FieldType<u32, Ipv4Addr> for Address {
        const EXPECTED: &str = "an address";

        fn from_stored(stored: u32) -> Maybe<Ipv4Addr> {
            Maybe::Some(stored.into())
        }

        fn to_stored(address: &Ipv4Addr) -> Maybe<u32> {
            Maybe::Some(address.to_bits())
        }
    }

    #[derive(Debug, PartialEq, Message)]
    pub(super) struct Route {
        #[part(type = "u32", with = Address)]
        pub(super) source: Ipv4Addr,
        #[part(type = "u32", with = Address)]
        ends: [Ipv4Addr; 2],
        count: u8,
        #[part(type = "u32", with = Address, count = "count")]
        pub(super) hops: Vec<Ipv4Addr>,
        #[part(type = "u32", with = Address, if = "count > 0")]
        gateway: std::option::Option<Ipv4Addr>,
        #[part(switch = "count + 9")]
        last: Field,
    }
}

fn round_trip<'a, M: Message<'a> + Debug>(bytes: &'a [u8]) -> M {
    let message = M::from_bytes(bytes).unwrap();
    assert_eq!(message.to_vec().unwrap(), bytes, "{message:?}");
    message
}

#[test]
fn parts_may_be_named_like_keywords_and_locals() {
    let inner = b"\x01\x01\x00i\x01\x07s\0\x6B";
    let outer = [b"\x02\x00\x00\0", &inner[..], b"\x02"].concat();
    for bytes in [inner, &outer[..], b"\x03\x00\x00\0S\x03", b"\x04\x00\x00\0E\x09\x04"] {
        round_trip::<generated::Box<'_>>(bytes);
        round_trip::<derived::Box<'_>>(bytes);
    }
    let value = Some(vec![7].into());
    let new = generated::Box::new(1, 0, b"i", value, "s", generated::Some::new());
    assert_eq!(new.to_vec().unwrap(), inner);
}

#[test]
fn any_field_may_be_a_part() {
    let bytes = [&b"\x01\x02\0\x03\0\x04 \x3F\x80\0\x0084032"[..], &[9; 16], b"SO\x05"].concat();
    let error = round_trip::<generated::Error>(&bytes);
    assert_eq!((error.second, error.array, error.blank), (2, [3, 4], None));
    round_trip::<derived::Error>(&bytes);
    assert_eq!(round_trip::<generated::Default>(b"abcd").right, "cd");
}

#[test]
fn any_field_may_be_an_element_or_a_case() {
    let bytes = [&b"\x01 \x3F\x80\0\x0084032"[..], &[9; 16], b"SNO\x05\x40\0\0\0"].concat();
    let lists = round_trip::<generated::Vec<'_>>(&bytes);
    assert_eq!((lists.blanks.get(0), lists.marks.len()), (Some(None), 2));
    round_trip::<derived::Lists<'_>>(&bytes);
}

#[test]
fn parts_elements_and_cases_may_be_converted() {
    let route = round_trip::<derived::Route>(&[1; 25]);
    assert_eq!((route.source.octets(), route.hops), ([1; 4], vec![route.source]));
}
