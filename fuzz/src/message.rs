//! Both laws of losslessness, in generated code and in the interpreter: what is read is written back
//! to the same bytes, and what is written is read back as an equal value.

mod built;
mod made_up {
    metka::layouts!("../runtime/tests/messages/made_up.toml");
}

use std::fmt::Debug;
use std::io::Read;
use std::sync::LazyLock;

use metka::Message;
use metka::interpret::{MessageCodec, Source, Spec};
use metka::io::MessageReader;
use metka::nom::{Err, Needed};
use serde::Serialize;

use built::Choices;
use made_up::{Chunk, File, Numbers, Ordered, Packet, Session, Table, Tree};

static SPEC: LazyLock<Spec> = LazyLock::new(|| {
    let text = include_str!("../../runtime/tests/messages/made_up.toml");
    Spec::parse(&Source::new("made_up.toml", text)).expect("the spec is valid")
});

/// The views of `Ordered`, whose errors generated code gives only when it is asked for them.
const VIEWS: [&str; 2] = ["first", "all"];

/// A byte that chooses the message, then bytes that are read as it, and that a value is built from.
pub fn run(data: &[u8]) {
    let [choice, bytes @ ..] = data else { return };
    macro_rules! check {
        ($name:ident, $build:ident) => {{
            static CODEC: LazyLock<MessageCodec> = LazyLock::new(|| {
                MessageCodec::new(&SPEC, stringify!($name)).expect("the spec has it")
            });
            writes_back::<$name<'_>>(&CODEC, bytes);
            streams::<$name<'_>>(&CODEC, bytes, &mut MessageReader::new(in_halves(bytes)));
            let value = Choices(bytes).$build();
            if let Ok(written) = value.to_vec() {
                assert_eq!(value.byte_len(), written.len());
                assert_eq!($name::from_bytes(&written).as_ref(), Ok(&value));
                writes_back::<$name<'_>>(&CODEC, &written);
            }
        }};
    }
    match choice % 8 {
        0 => check!(File, file),
        1 => check!(Chunk, chunk),
        2 => check!(Packet, packet),
        3 => check!(Ordered, ordered),
        4 => check!(Numbers, numbers),
        5 => check!(Session, session),
        6 => check!(Tree, tree),
        _ => check!(Table, table),
    }
}

fn in_halves(bytes: &[u8]) -> impl Read {
    let (first, second) = bytes.split_at(bytes.len() / 2);
    first.chain(second)
}

fn writes_back<'a, M>(codec: &MessageCodec, bytes: &'a [u8])
where
    M: Message<'a> + Debug + PartialEq + Serialize,
{
    let decoded = codec.decode(bytes);
    decoded.for_each_field(drop);
    match (decoded.size(), codec.encode(&decoded.to_json())) {
        (Some(size), written) => assert_eq!(written.as_deref(), Ok(&bytes[..size])),
        (None, written) => assert!(written.is_err(), "half a message was written"),
    }

    let mut errors = decoded.errors().filter(|x| x.path().is_none_or(|x| !VIEWS.contains(&x)));
    match M::parse(bytes) {
        Ok((rest, value)) => {
            let own = &bytes[..bytes.len() - rest.len()];
            assert_eq!((errors.next(), decoded.size()), (None, Some(own.len())));
            assert_eq!(value.to_vec().as_deref(), Ok(own));
            assert_eq!(M::from_bytes_lenient(own).as_ref(), Ok(&value));

            // Serde leaves out how a number was spelt, so these bytes may differ from the input.
            let json = serde_json::to_value(&value).expect("a message has JSON");
            if let Ok(written) = codec.encode(&json) {
                let mut found = codec.decode(&written).to_json();
                let members = found.as_object_mut().expect("a message is an object");
                members.retain(|name, _| json.get(name).is_some());
                assert_eq!(found, json);
            }
        }
        Err(Err::Error(error)) => {
            assert_eq!(errors.next().map(ToString::to_string), Some(error.to_string()));
        }
        Err(other) => panic!("{other:?}"),
    }
    if let Ok(lenient) = M::from_bytes_lenient(bytes) {
        assert_eq!(lenient.to_vec().as_deref(), Ok(bytes));
    }
}

/// Input that arrives in pieces gives what the whole input gives.
fn streams<'a, M: Message<'a> + Debug + PartialEq>(
    codec: &MessageCodec,
    bytes: &'a [u8],
    reader: &'a mut MessageReader<impl Read>,
) {
    let whole = M::parse(bytes).ok().map(|(rest, value)| (bytes.len() - rest.len(), value));
    for end in [bytes.len() / 2, bytes.len()] {
        match (M::parse_streaming(&bytes[..end]), &whole) {
            (Err(Err::Incomplete(Needed::Size(more))), Some((size, _))) => {
                assert!(end + more.get() <= *size, "it waits for bytes after the message");
            }
            (Err(Err::Incomplete(_)), _) => {}
            (streamed, _) => {
                assert_eq!(streamed.ok().map(|(rest, value)| (end - rest.len(), value)), whole);
            }
        }
    }
    let whole = whole.filter(|(size, _)| *size > 0).map(|(_, value)| value);
    assert_eq!(reader.read::<M>().ok().flatten(), whole);

    let decoded = codec.decode(bytes);
    let mut reader = MessageReader::new(in_halves(bytes));
    let streamed = codec.decode_next(&mut reader);
    if decoded.size().is_some_and(|size| size > 0) {
        assert_eq!(streamed.ok().flatten().map(|x| x.to_json()), Some(decoded.to_json()));
    }
}
