//! Input that arrives in pieces.

use std::io::{self, Read};

use metka::io::MessageReader;
use metka::nom::{Err, Needed};
use metka::{ErrorKind, Message};

use crate::made_up::*;
use crate::samples::*;
use crate::{codec, with};

#[test]
fn every_start_of_a_message_is_incomplete() {
    for end in 0..SESSION.len() {
        let Err(Err::Incomplete(Needed::Size(more))) = Session::parse_streaming(&SESSION[..end])
        else {
            panic!("{end}")
        };
        assert!(end + more.get() <= SESSION.len());
    }
    assert_eq!(Session::parse_streaming(SESSION).unwrap().0, b"");
    assert_eq!(Chunk::parse_streaming(b"\x09NOk"), Err(Err::Incomplete(Needed::new(8))));
    assert_eq!(File::parse_streaming(FILE), Err(Err::Incomplete(Needed::Unknown)));
}

#[test]
fn a_fault_within_a_length_does_not_ask_for_more() {
    assert!(
        matches!(Chunk::parse_streaming(b"\x01NOk"), Err(Err::Error(error)) if error.path() == "body.key")
    );
}

/// Gives a byte at a time, and then would block as a socket does.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.is_empty() {
            Err(io::ErrorKind::WouldBlock.into())
        } else {
            self.0.read(&mut buffer[..1])
        }
    }
}

#[test]
fn a_reader_waits_only_for_the_message_and_goes_on_past_a_bad_one() {
    let bytes = with(FILE, 14, b'C');
    let mut reader = MessageReader::new(Trickle(&bytes[2..])).with_offset(2);
    assert_eq!(reader.read::<Chunk<'_>>().unwrap().unwrap().kind, "PT");
    let error = reader.read::<Chunk<'_>>().unwrap_err();
    assert_eq!(
        (error.offset(), error.message().map(|x| (x.path(), x.offset()))),
        (18, Some(("crc", 18)))
    );
    assert_eq!(reader.read::<Chunk<'_>>().unwrap().unwrap().kind, "N");
    assert_eq!(reader.read::<Chunk<'_>>().unwrap().unwrap().kind, "zz");
    assert_eq!(
        reader.read::<Chunk<'_>>().unwrap_err().io().map(io::Error::kind),
        Some(io::ErrorKind::WouldBlock)
    );
}

#[test]
fn a_reader_gives_the_rest_to_a_message_that_takes_it() {
    let mut reader = MessageReader::new(FILE);
    assert_eq!(reader.read::<File<'_>>().unwrap().map(|file| file.chunks.len()), Some(4));
    assert_eq!(reader.read::<File<'_>>().unwrap(), None);
}

#[test]
fn a_message_that_is_cut_short_or_over_the_limit_is_the_last() {
    let mut reader = MessageReader::new(&FILE[2..7]);
    assert_eq!(
        reader.read::<Chunk<'_>>().unwrap_err().message().map(metka::message::Error::kind),
        Some(ErrorKind::Length)
    );
    assert_eq!(reader.read::<Chunk<'_>>().unwrap(), None);

    let mut reader = MessageReader::new(io::repeat(0xF0)).with_limit(100);
    assert_eq!(
        reader.read::<Chunk<'_>>().unwrap_err().to_string(),
        "Chunk (offset 0) takes more than the limit of 100 bytes"
    );
    assert_eq!(reader.read::<Chunk<'_>>().unwrap(), None);
}

#[test]
fn the_interpreter_reads_a_stream_too() {
    let (codec, bytes) = (codec("Chunk"), with(FILE, 14, b'C'));
    let (mut reader, mut found) = (MessageReader::new(&bytes[2..]).with_offset(2), Vec::new());
    while let Some(chunk) = codec.decode_next(&mut reader).unwrap() {
        found.push((
            chunk.offset(),
            chunk.errors().next().and_then(metka::interpret::Error::offset),
        ));
    }
    assert_eq!(found, [(2, None), (9, Some(18)), (20, None), (27, None)]);
}

#[test]
fn rest_is_all_that_is_left_of_the_stream() {
    #[derive(Debug, Message)]
    struct Half<'a> {
        #[part(length = "(rest + 1) / 2")]
        bytes: &'a [u8],
    }
    let (mut reader, mut halves) = (MessageReader::new(&b"abcdefg"[..]), Vec::new());
    while let Some(half) = reader.read::<Half<'_>>().unwrap() {
        halves.push(half.bytes.to_vec());
    }
    assert_eq!(halves, [&b"abcd"[..], b"ef", b"g"]);
}
