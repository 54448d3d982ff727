//! Text in the codes that are never guessed.

use metka::Code;
use metka::interpret::{Codec, Source, Spec};
use metka::tape::extract::{Error, Extraction, Mode};
use metka::tape::read::{Options, ProblemKind};

use crate::extraction::extract_with;
use crate::tape::*;

/// The mode that was used, the output, and whether a byte could not be decoded.
fn extract(items: &[Item], code: Code, mode: Mode) -> (Mode, String, bool) {
    let options = Options::new().code(code);
    let (listing, bytes) = extract_with(items, &options, |job| job.mode(mode).trim(true));
    let is_lossy = listing.problems.iter().any(|it| it.kind == ProblemKind::Undecodable);
    (listing.files[0].mode.unwrap(), String::from_utf8_lossy(&bytes).into(), is_lossy)
}

fn unlabelled(blocks: &[&[u8]]) -> Vec<Item> {
    blocks.iter().map(block).chain([Item::Mark, Item::Mark]).collect()
}

#[test]
fn a_character_of_utf_8_may_span_segments() {
    let blocks: [&[u8]; 3] = [b"10008A\xF0\x9D", b"20006\x84", b"30009\x9E\xD0\xAF "];
    let items = single("S0002000000", &blocks);
    assert_eq!(extract(&items, Code::Utf8, Mode::Auto), (Mode::Text, "A𝄞Я\n".into(), false));
    let json = extract(&items, Code::Utf8, Mode::Jsonl).1;
    assert_eq!(json, "{\"record\":1,\"text\":\"A𝄞Я \",\"length\":8}\n");
}

#[test]
fn a_character_of_utf_8_may_span_the_blocks_of_a_stream() {
    let items = unlabelled(&[b"one\n\xD0", b"\xAF\n"]);
    assert_eq!(extract(&items, Code::Utf8, Mode::Auto), (Mode::Text, "one\nЯ\n".into(), false));
    let cut = unlabelled(&[b"one\n\xD0"]);
    assert_eq!(extract(&cut, Code::Utf8, Mode::Auto).0, Mode::Data);
    assert_eq!(extract(&cut, Code::Utf8, Mode::Text), (Mode::Text, "one\n\u{FFFD}".into(), true));
}

#[test]
fn broken_utf_8_is_kept_as_data_or_reported() {
    for (layout, blocks, text) in [
        ("F0000400002", [&b"A\xD0\xAFB"[..]].as_slice(), "A\u{FFFD}\n\u{FFFD}B\n"),
        ("F0000400004", &[b"A\xD0BC"], "A\u{FFFD}BC\n"),
        ("F0000400004", &[b"A\xD0  "], "A\u{FFFD}\n"),
        ("S0002000000", &[b"10007\xD0 ", b"30006\xAF"], "\u{FFFD} \u{FFFD}\n"),
        ("S0002000000", &[b"10006\xD0", b"20006A", b"30006\xAF"], "\u{FFFD}A\u{FFFD}\n"),
    ] {
        let items = single(layout, blocks);
        assert_eq!(extract(&items, Code::Utf8, Mode::Auto).0, Mode::Data, "{text}");
        assert_eq!(extract(&items, Code::Utf8, Mode::Text), (Mode::Text, text.into(), true));
        assert!(extract(&items, Code::Utf8, Mode::Jsonl).1.contains("\"hex\""), "{text}");
    }
}

#[test]
fn bcd_is_read_with_and_without_its_parity_bit() {
    // `IF (A1=0)` in the tape code of the IBM 7090.
    let plain: [u8; 9] = [0o71, 0o66, 0o20, 0o34, 0o61, 0o01, 0o13, 0o12, 0o74];
    let even = plain.map(|byte| if byte.count_ones() % 2 == 1 { byte | 0o100 } else { byte });
    for (code, bytes) in [(Code::Bcd, plain), (Code::BcdParity, even)] {
        let labelled = single("F0000900009", &[bytes]);
        assert_eq!(read_with(&Options::new().code(code), [image(&labelled)]).names(), ["ONE"]);
        for items in [unlabelled(&[&bytes]), labelled] {
            let expected = (Mode::Text, "IF (A1=0)\n".into(), false);
            assert_eq!(extract(&items, code, Mode::Auto), expected);
        }
    }
    assert!(extract(&unlabelled(&[&even]), Code::Bcd, Mode::Text).2);
    assert!(extract(&unlabelled(&[&plain]), Code::BcdParity, Mode::Text).2);
}

#[test]
fn utf_16_is_read_only_by_a_layout() {
    let items = single("F0001000010", &[b"\x2F\x04A\0 \0 \0 \0"]);
    let options = Options::new().code(Code::Utf16Le);
    let folder = tempfile::tempdir().unwrap();
    for mode in [Mode::Auto, Mode::Text, Mode::Jsonl] {
        let reader = options.open([image(&items)]).unwrap();
        let error = Extraction::new(folder.path()).mode(mode).run(reader).unwrap_err();
        assert!(matches!(error, Error::UnsupportedCode { .. }), "{error}");
    }
    assert_eq!(extract(&items, Code::Utf16Le, Mode::Data).0, Mode::Data);

    let text = "format = 1\n[layouts.R]\nlength = 6\nfields = [{ name = 'a', columns = '1-6' }]";
    let codec = Codec::new(&Spec::parse(&Source::new("r.toml", text)).unwrap(), "R").unwrap();
    let (listing, csv) = extract_with(&items, &options, |job| job.layout(codec.clone()));
    assert_eq!((csv, listing.problems.len()), ("a\nЯA\n".into(), 0));
    assert_eq!(listing.files[0].file.header.name, "ONE");
}

#[test]
fn foreign_labels_are_read_in_the_named_page() {
    let mut items = single("F0000400004", &["TEXT"]);
    for label in [1, 6] {
        patch(&mut items[label], 5, b"\xF0\xA6\xA8\xAA");
    }
    assert_eq!(read_with(&Options::new().code(Code::Cp866), [image(&items)]).names(), ["Ёжик"]);
}
