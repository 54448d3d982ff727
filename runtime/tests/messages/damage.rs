//! Damaged and hostile input.

use metka::message::{Computed, View};
use metka::{ErrorKind, Message};
use serde_json::json;

use crate::made_up::*;
use crate::samples::*;
use crate::{codec, codec_in, with};

/// The kind of each chunk, or the path and offset of its error.
fn outcomes<'a>(
    chunks: impl Iterator<Item = Result<Chunk<'a>, metka::message::Error>>,
) -> Vec<String> {
    let shown = |x: Result<Chunk<'_>, metka::message::Error>| match x {
        Ok(chunk) => chunk.kind.to_string(),
        Err(error) => format!("{} at {}", error.path(), error.offset()),
    };
    chunks.map(shown).collect()
}

#[test]
fn a_lenient_iterator_goes_on_wherever_the_size_is_known() {
    let bytes = with(&with(&with(FILE, 3, 1), 12, 1), 23, 0);
    let file = File::from_bytes_lenient(&bytes).unwrap();
    let mut expected =
        ["chunks[0].kind at 3", "chunks[1].body.key at 12", "chunks[2].crc at 25", "zz"];
    assert_eq!(outcomes(file.chunks.lenient()), expected);
    expected[2] = "N";
    assert_eq!(outcomes(file.chunks.lenient().keep_checksums()), expected);
    assert_eq!((file.chunks.len(), file.chunks.iter().count()), (4, 1));
    assert_eq!(file.to_vec().unwrap(), bytes);
    assert_eq!(file.chunks.clone().to_mut().unwrap_err().path(), "chunks[0].kind");
}

#[test]
fn it_ends_with_an_element_that_is_cut_short() {
    let file = File::from_bytes_lenient(&FILE[..15]).unwrap();
    assert_eq!(outcomes(file.chunks.lenient()), ["PT", "chunks[1].body at 12"]);
}

#[test]
fn a_wrong_checksum_is_kept_until_what_it_covers_changes() {
    let bytes = with(FILE, 8, 0);
    let mut file = File::from_bytes_lenient(&bytes).unwrap();
    let wrong: Vec<_> =
        file.chunks.to_mut().unwrap().iter().map(|chunk| chunk.crc.is_wrong()).collect();
    assert_eq!((wrong, file.to_vec().unwrap()), (vec![true, false, false, false], bytes.clone()));

    let mut corrected = file.clone();
    corrected.chunks.to_mut().unwrap()[0].crc = Computed::default();
    assert_eq!(corrected.to_vec().unwrap(), FILE);
    file.chunks.to_mut().unwrap()[0].body = Point { x: 2, y: 2 }.into();
    assert!(File::from_bytes(&file.to_vec().unwrap()).is_ok());
}

#[test]
fn the_interpreter_gives_all_that_it_read() {
    let (codec, bytes) = (codec("File"), with(FILE, 13, b'!'));
    let json = codec.decode(&bytes).to_json();
    assert_eq!(
        json["chunks"][1]["body"],
        json!({ "$raw": "6b21636166e9", "$partial": { "Note": {} } })
    );
    assert_eq!(json["chunks"][3]["body"], json!({ "Unknown": "ff" }));

    let json = codec.decode(&FILE[..15]).to_json();
    assert_eq!(json["chunks"][1], json!({ "size": 6, "kind": "NO" }));
    assert_eq!(
        json["$error"],
        "chunks[1].body (offset 12) takes 6 bytes, but only 3 bytes are left"
    );
}

#[test]
fn a_count_is_compared_with_the_input_before_anything_is_allocated() {
    #[derive(Debug, Message)]
    struct Huge {
        count: u64,
        #[part(count = "count")]
        values: Vec<u32>,
        #[part(length = "count * count * count")]
        cube: Vec<u8>,
    }
    let error = Huge::from_bytes(&[0x7F; 12]).unwrap_err();
    assert_eq!(
        error.to_string(),
        "values (offset 8) has 9187201950435737471 elements of at least 4 bytes, but only 4 bytes are left"
    );
}

#[test]
fn arithmetic_is_checked() {
    #[derive(Debug, Message)]
    struct Cube<'a> {
        side: u64,
        #[part(length = "side * side * side")]
        bytes: &'a [u8],
    }
    for side in [1 << 40, u64::MAX] {
        assert_eq!(
            Cube::from_bytes(&side.to_be_bytes()).unwrap_err().kind(),
            ErrorKind::Expression
        );
    }
}

#[test]
fn views_cannot_loop() {
    #[derive(Debug, Clone, Message)]
    struct Link<'a> {
        offset: u8,
        #[part(at = "offset")]
        next: View<'a, Link<'a>>,
    }
    let first = Link::from_bytes(&[0]).unwrap();
    let links: Vec<_> =
        std::iter::successors(Some(Ok(first)), |link| Some(link.as_ref().ok()?.next.get()))
            .collect();
    assert_eq!(
        (links.len(), links[64].as_ref().map(drop).map_err(metka::message::Error::kind)),
        (65, Err(ErrorKind::Depth))
    );
}

#[test]
fn views_that_multiply_are_given_up() {
    let spec = r#"
        format = 1
        [messages.Fork]
        parts = [
          { type = "reserved", length = 4001 },
          { name = "left", type = "Fork", at = 0 },
          { name = "right", type = "Fork", at = 0 },
        ]
    "#;
    let codec = codec_in(spec, "Fork");
    let decoded = codec.decode(&[0; 4001]);
    assert!(decoded.errors().last().unwrap().to_string().contains("16 times the size"));
    assert_eq!(decoded.size(), Some(4001));
}
