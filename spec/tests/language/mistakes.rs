use crate::{layout, parse, record, word};

fn refusals(specs: &[String]) -> String {
    let refusal = |spec: &String| {
        let error = parse(spec).expect_err(spec);
        assert!(error.line().is_some(), "{error}");
        error.to_string()
    };
    specs.iter().map(refusal).collect::<Vec<_>>().join("\n\n")
}

#[test]
fn places() {
    let two_words = "word = 16\nwords = 2\nnumbering = 'lsb0'";
    let refused = refusals(&[
        record(&["name = 'a', columns = '1-5'", "name = 'b', columns = '5-8'"]),
        record(&["name = 'a', columns = '1-3'", "name = 'b', columns = '6-8'"]),
        record(&["name = 'a', columns = '1-9'"]),
        record(&["name = 'a', columns = '8-1'"]),
        record(&["name = 'a', columns = '1 8'"]),
        record(&["name = 'a', bits = '1-8'"]),
        word(&["name = 'a', bits = '16-8'"]),
        word(&["name = 'a', bits = '7-4', fields = [{ name = 'b', bits = '8' }]"]),
        word(&["name = 'a', bits = '11-4', type = 'text'"]),
        layout("A", two_words, &["name = 'a', bits = '7-0'"]),
        layout("A", two_words, &["name = 'a', word = '0-1'"]),
        layout("A", "word = 65\nnumbering = 'lsb0'", &[]),
        layout("A", "word = 16", &[]),
    ]);
    insta::assert_snapshot!(refused);
}

#[test]
fn names_and_keys() {
    let refused = refusals(&[
        record(&["name = 'a', colums = '1-8'"]),
        record(&["name = 'a', columns = '1-4'", "name = 'a', columns = '5-8'"]),
        record(&["name = 'имя', columns = '1-8'"]),
        record(&["columns = '1-8'"]),
        record(&["name = 'a', columns = '1-8', type = 'decmal'"]),
        record(&["name = 'a', columns = '1-8', code = 'koi9'"]),
        record(&["name = 'a', columns = '1-8', scale = 2"]),
        record(&["group = 'common'"]),
        record(&["name = “a”, columns = '1-8'"]),
        word(&["name = 'size', bits = 1", "name = 'size_field', bits = 0"]),
        word(&[]) + &layout("AView", "length = 1", &["name = 'a', columns = 1"]),
    ]);
    insta::assert_snapshot!(refused);
}

#[test]
fn types_and_values() {
    let choice = |values: &str| format!("[enums.E]\nvalues = [{values}]\n");
    let refused = refusals(&[
        word(&["name = 'a', bits = '1-0', type = 'bool'"]),
        word(&["name = 'a', bits = '1-0', const = 4"]),
        word(&["name = 'a', bits = '7-0', count = 3"]),
        word(&["name = 'a', bits = '7-0', count = 0"]),
        record(&["name = 'a', columns = '1-8', type = 'date'"]),
        record(&["columns = '1-8', const = 'ТОМ'"]),
        choice("{ name = 'X', value = 4 }") + &word(&["name = 'a', bits = '1-0', type = 'E'"]),
        choice("{ name = 'X', value = 1 }, { name = 'Y', value = 1 }"),
        record(&["name = 'a', columns = '1-8', type = 'A'"]),
    ]);
    insta::assert_snapshot!(refused);
}

#[test]
fn families() {
    let family = |shape: &str, tag: &str| {
        let first = word(&["name = 'kind', bits = '1-0', const = 1"]);
        let second = layout("B", &format!("word = {shape}\nnumbering = 'lsb0'"), &[tag]);
        format!("[families.F]\ntag = 'kind'\nmembers = ['A', 'B']\n{first}{second}")
    };
    let refused = refusals(&[
        family("16", "name = 'kind', bits = '1-0', const = 1"),
        family("16", "name = 'kind', bits = '2-1', const = 2"),
        family("16", "name = 'kind', bits = '1-0'"),
        family("16", "name = 'kinb', bits = '1-0', const = 2"),
        family("8", "name = 'kind', bits = '1-0', const = 2"),
    ]);
    insta::assert_snapshot!(refused);
}

#[test]
fn binary_types_overlays_and_defaults() {
    let follows = |fields: &[&str]| layout("A", "", fields);
    let refused = refusals(&[
        follows(&["name = 'a'"]),
        follows(&["name = 'a', type = 'u16', length = 3"]),
        follows(&["name = 'a', type = 'uint', length = 17"]),
        follows(&["name = 'a', type = 'u8', default = 256"]),
        follows(&["name = 'a', type = 'u8', optional = true"]),
        follows(&["name = 'a', type = 'date', pattern = 'yyyymm'"]),
        follows(&["name = 'a', type = 'octal', length = 4, code = 'utf-16le'"]),
        follows(&["const = { hex = '7f4' }"]),
        follows(&["name = 'body', length = 2", "name = 'b', overlay = 'bdy', type = 'u8'"]),
        follows(&["name = 'body', length = 2", "name = 'b', overlay = 'body', type = 'u32'"]),
        follows(&["name = 'a', type = 'A'"]),
        word(&["name = 'a', bits = ['7-4', '4-0']"]),
        layout("A", "word = 36\nnumbering = 'msb0'", &["name = 'a', bits = '0-7', type = 'text'"]),
    ]);
    insta::assert_snapshot!(refused);
}

#[test]
fn each_independent_mistake_is_reported_once() {
    let spec = [
        "[enums.E]\nvalues = [{ name = 'X', value = 1 }, { name = 'Y', value = 1 }]\n".to_owned(),
        layout(
            "A",
            "",
            &[
                "name = 'a', type = 'u17'",
                "name = 'b', type = 'u8', scael = 1",
                "name = 'c', type = 'u8'",
            ],
        ),
        layout("B", "length = 4", &["name = 'a', columns = '1-3'", "name = 'b', columns = '2-3'"]),
        // These have no mistakes of their own.
        layout("C", "", &["name = 'a', type = 'A'", "name = 'e', type = 'E', length = 1"]),
        "[families.F]\ntag = 'a'\nmembers = ['A', 'B']\n".to_owned(),
    ];
    let first = parse(&spec.concat()).unwrap_err();
    assert_eq!(
        first.all().map(metka_spec::Error::message).collect::<Vec<_>>(),
        [
            "`Y` and `X` have the same value 1",
            "unknown type `u17`",
            "unknown key `scael`",
            "`b` (columns 2-3) overlaps `a` (columns 1-3)",
        ]
    );
}

#[test]
fn a_wrong_order_or_field_hides_no_mistake_in_a_name() {
    let fields = [
        "name = 'a', type = 'u17'",
        "name = 'a', type = 'u8'",
        "name = 'b', type = 'u8', overlay = 'a'",
        "name = 'c', type = 'u8', overlay = 'nope'",
    ];
    let first = parse(&layout("A", "order = 'middle'", &fields)).unwrap_err();
    let mut messages: Vec<_> = first.all().map(metka_spec::Error::message).collect();
    messages.sort_unstable();
    assert_eq!(
        messages,
        [
            "no field before this one is called `nope`",
            "the name `a` is given twice",
            "unknown type `u17`",
            "unknown value `middle`",
        ]
    );
}

#[test]
fn a_default_that_would_be_read_as_absent_is_refused() {
    for (keys, absent, other) in [
        ("type = 'u8', optional = 'zeros'", "0", "255"),
        ("type = 'u8', optional = 'ones'", "255", "0"),
        ("type = 'u8', scale = 1, optional = 'ones'", "25.5", "25"),
        ("type = 'i16', shift = 2, optional = 'ones'", "-4", "4"),
        ("type = 'f32', optional = 'zeros'", "0", "1"),
        ("type = 'decimal', length = 2, optional = 'zeros'", "0", "1"),
        ("type = 'bytes', length = 1, optional = 'ones'", "{ hex = 'ff' }", "{ hex = '00' }"),
    ] {
        let with =
            |value| parse(&layout("A", "", &[&format!("name = 'a', {keys}, default = {value}")]));
        assert_eq!(with(absent).unwrap_err().message(), "the field cannot hold this default");
        assert!(with(other).is_ok(), "{keys}");
    }
}
