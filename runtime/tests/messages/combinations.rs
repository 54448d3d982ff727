//! Keys that work alone, and must also work together.

use metka::Message;
use metka::interpret::{Source, Spec};
use serde_json::json;

use crate::codec_in;
use generated::*;

mod generated {
    metka::layouts!("tests/messages/combinations.toml");
}

const SPEC: &str = include_str!("combinations.toml");

fn is_written_back<'a, M: Message<'a>>(name: &str, bytes: &'a [u8]) {
    assert_eq!(M::from_bytes(bytes).unwrap().to_vec().unwrap(), bytes);
    let codec = codec_in(SPEC, name);
    assert_eq!(codec.encode(&codec.decode(bytes).to_json()).unwrap(), bytes);
}

#[test]
fn a_length_keeps_its_value_where_that_makes_the_part_absent() {
    is_written_back::<Large<'_>>("Large", &[2]);
    is_written_back::<Signed<'_>>("Signed", &[0xFF]);
    is_written_back::<Flagged<'_>>("Flagged", &[5, 0]);
}

#[test]
fn a_length_becomes_zero_where_only_that_makes_the_part_absent() {
    let mut message = Unsigned::from_bytes(&[1, 7]).unwrap();
    message.data = None;
    assert_eq!(message.to_vec().unwrap(), [0]);
}

#[test]
fn one_condition_on_the_rest_may_hold_for_a_length_and_not_for_its_part() {
    is_written_back::<Trailing<'_>>("Trailing", &[3]);
}

#[test]
fn the_interpreter_counts_the_same_rest_for_json_as_for_errors() {
    let codec = codec_in(SPEC, "Half");
    let decoded = codec.decode(&[1, 2, 3, 4]);
    assert_eq!((decoded.size(), decoded.to_json()), (Some(2), json!({ "data": "0102" })));
}

#[test]
fn a_message_cannot_hold_itself_in_a_list_that_is_never_empty() {
    for repeat in ["count = 1", "until = 'last.tag == 0'"] {
        let parts = format!(
            "{{ name = 'tag', type = 'u8' }}, {{ name = 'more', type = 'Loop', {repeat} }}"
        );
        let text = format!("format = 1\n[messages.Loop]\nparts = [{parts}]");
        let error = Spec::parse(&Source::new("loop.toml", &text)).unwrap_err();
        assert!(error.to_string().contains("always holds messages"), "{error}");
    }
}

#[test]
fn a_constant_may_share_a_condition_with_its_length() {
    assert_eq!(Marked::new(1, true).to_vec().unwrap(), b"\x01\x01A");
    assert_eq!(Marked::new(0, false).to_vec().unwrap(), b"\0");
}

#[test]
fn a_length_may_be_one_that_a_nested_message_computes() {
    is_written_back::<Doubled<'_>>("Doubled", b"\x01abc");
    let head = Unsigned::new(Some(b"a"));
    assert_eq!(Doubled::new(head.clone(), b"bc").to_vec().unwrap(), b"\x01abc");
    assert_eq!(Doubled::new(head, b"bcde").to_vec().unwrap_err().path(), "data");
}

#[test]
fn a_default_ends_where_every_case_may_hold_its_holder() {
    assert_eq!(Term::default().byte_len(), 2);
}

#[test]
fn a_case_without_an_end_is_refused_after_one_that_takes_the_rest() {
    let part = "{ name = 'body', switch = '1', cases = { 0 = 'Half', 1 = 'bytes' } }";
    let text = format!("{SPEC}[messages.Open]\nparts = [{part}]");
    let error = Spec::parse(&Source::new("open.toml", &text)).unwrap_err();
    assert!(error.to_string().contains("nothing says where `body` ends"), "{error}");
}
