//! Each limit admits what is at it, and names itself to what is past it.

use std::io::Read;

use metka_spec::Source;

use crate::{layout, parse};

fn is_limit(limit: usize, message: &str, spec: impl Fn(usize) -> String) {
    parse(&spec(limit)).unwrap();
    assert_eq!(parse(&spec(limit + 1)).unwrap_err().message(), message);
}

#[test]
fn the_size_of_a_file() {
    let read = |size| Source::from_reader("big", std::io::repeat(b'\n').take(size));
    read(4 << 20).unwrap();
    assert_eq!(read(u64::MAX).unwrap_err().message(), "big is larger than the limit of 4 MiB");
}

#[test]
fn the_size_of_a_layout() {
    is_limit(65_536, "a layout has 1 to 65536 bytes", |size| {
        layout("A", &format!("length = {size}"), &[&format!("name = 'a', columns = '1-{size}'")])
    });
}

#[test]
fn the_fields_of_a_layout() {
    is_limit(4096, "a layout has at most 4096 fields", |count| {
        let fields: Vec<_> =
            (1..=count).map(|x| format!("columns = {x}, type = 'blank'")).collect();
        layout(
            "A",
            &format!("length = {count}"),
            &fields.iter().map(String::as_str).collect::<Vec<_>>(),
        )
    });
}

#[test]
fn the_items_of_a_spec() {
    is_limit(1024, "a spec holds at most 1024 layouts, families, messages and enums", |count| {
        let item = |index| layout(&format!("A{index}"), "length = 1", &["name = 'a', columns = 1"]);
        (0..count).map(item).collect()
    });
}

#[test]
fn the_depth_of_nesting() {
    is_limit(8, "`A1` is nested more than 8 deep", |depth| {
        let level = |index| {
            let inner = if index == depth { "text".to_owned() } else { format!("A{}", index + 1) };
            layout(
                &format!("A{index}"),
                "length = 1",
                &[&format!("name = 'a', columns = 1, type = '{inner}'")],
            )
        };
        (1..=depth).map(level).collect()
    });
}

#[test]
fn the_values_of_a_layout() {
    is_limit(2048, "`A` has more than 131072 values in all", |words| {
        let flags =
            format!("name = 'a', word = '0-{}', type = 'bool', count = {}", words - 1, words * 64);
        layout("A", &format!("word = 64\nwords = {words}\nnumbering = 'lsb0'"), &[&flags])
    });
}

#[test]
fn deep_brackets_are_refused_without_exhausting_the_stack() {
    assert!(parse(&format!("doc = {}", "[".repeat(1 << 20))).is_err());
}

#[test]
fn the_size_of_all_layouts() {
    is_limit(16, "a spec's layouts have at most 1048576 bytes in all", |count| {
        let shape = "word = 64\nwords = 8192\nnumbering = 'lsb0'";
        (0..count)
            .map(|index| layout(&format!("A{index}"), shape, &["name = 'a', word = 0"]))
            .collect()
    });
}

#[test]
fn the_text_that_fields_share() {
    is_limit(127, "the fields have more than 8 MiB of text in all", |count| {
        let fields: Vec<_> = (1..=count).map(|x| format!("name = 'a{x}', columns = {x}")).collect();
        let shape = format!("length = {count}\nsource = '{}'", "x".repeat(1 << 16));
        layout("A", &shape, &fields.iter().map(String::as_str).collect::<Vec<_>>())
    });
}

#[test]
fn the_length_of_a_tag() {
    is_limit(64, "the tag `a` is longer than 64 bytes", |length| {
        let tag = format!("name = 'a', columns = '1-{length}', const = 'A'");
        layout("A", &format!("length = {length}"), &[&tag])
            + "[families.F]\ntag = 'a'\nmembers = ['A']"
    });
}
