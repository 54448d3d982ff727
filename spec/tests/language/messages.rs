use insta::assert_snapshot;

use crate::{parse, record};

/// A message with these keys, and a part to a line.
fn named(name: &str, keys: &str, parts: &[&str]) -> String {
    let parts =
        parts.iter().map(|part| format!("  {{ {} }},{}", part.trim_start_matches('>'), mark(part)));
    let keys = format!("{}{}", keys.trim_start_matches('>'), mark(keys));
    format!("[messages.{name}]\n{keys}\nparts = [\n{}\n]\n", parts.collect::<Vec<_>>().join("\n"))
}

/// A `>` before a line says that the mistake is there.
fn mark(line: &str) -> &'static str {
    if line.starts_with('>') { HERE } else { "" }
}

const HERE: &str = " # here";
const KIND: &str =
    "[enums.Kind]\nvalues = [{ name = 'One', value = 1 }, { name = 'Two', value = 2 }]\n";

fn message(parts: &[&str]) -> String {
    named("M", "", parts)
}

/// A message of a number `n`, a text `t` and a part `x` that has these keys and a mistake.
fn part(keys: &str) -> String {
    message(&["name = 'n', type = 'u8'", "name = 't', length = 2", &format!(">name = 'x', {keys}")])
}

/// The marked line of each spec, and what is said of it. It must be the only mistake.
fn refusals(specs: &[String]) -> String {
    let refusal = |spec: &String| {
        let error = parse(spec).expect_err(spec);
        let (index, line) = spec.lines().enumerate().find(|x| x.1.ends_with(HERE)).expect(spec);
        let lines: Vec<_> = error.all().map(metka_spec::Error::line).collect();
        assert_eq!(lines, [Some(index + 2)], "{spec}{error}");
        let help = error.help().map(|help| format!("\n  help: {help}")).unwrap_or_default();
        format!("{}\n  {}{help}", line.trim_end_matches(HERE).trim(), error.message())
    };
    specs.iter().map(refusal).collect::<Vec<_>>().join("\n\n")
}

#[test]
fn names_in_expressions() {
    let sized = |length: &str| format!(">name = 'x', type = 'bytes', length = '{length}'");
    let layout = record(&["name = 'a', columns = '1-8', type = 'u64'"]);
    assert_snapshot!(refusals(&[
        message(&[&sized("n"), "name = 'n', type = 'u8'"]),
        message(&[&sized("x")]),
        message(&["name = 'size', type = 'u8'", &sized("sise")]),
        message(&["name = 'n', type = 'u8', until = 0", &sized("n")]),
        message(&["name = 'n', type = 'u8', at = 0", &sized("n")]),
        message(&["name = 'n', type = 'u8', check = 'sum', over = 'x'", &sized("n")]),
        message(&["name = 'n', type = 'u8'", &sized("n.a")]),
        message(&["name = 'head', type = 'A'", &sized("head.b")]) + &layout,
        message(&["name = 'head', type = 'A'", &sized("head")]) + &layout,
        part("type = 'u8', until = 'x == 0'"),
        part("type = 'u8', if = 't == II'"),
        part("type = 'u8', if = 'n == Kind::Three'") + KIND,
    ]));
}

#[test]
fn types_in_expressions() {
    assert_snapshot!(refusals(&[
        part("type = 'bytes', length = 't'"),
        part("type = 'bytes', length = 'n > 1'"),
        part("type = 'bytes', length = 1.5"),
        part("type = 'bytes', length = '1 - 2'"),
        part("type = 'u8', if = 'n & 8'"),
        part("type = 'u8', if = '!n'"),
        part("type = 'u8', if = 't == 1'"),
        part("type = 'u8', if = 't == t'"),
        part("type = 'u8', if = 't < 1'"),
        part("type = 'u8', count = 'n > 1 ? 1 : true'"),
        message(&["name = 'f', type = 'f32'", ">name = 'x', type = 'u8', count = 'f'"]),
        named("M", ">order = 'n'", &["name = 'n', type = 'u8'"]),
        named("M", ">order = 'litle'", &[]),
        named("M", ">order = 'rest > 1 ? little : big'", &[]),
    ]));
}

#[test]
fn syntax_of_expressions() {
    let long = "n + ".repeat(64) + "n";
    let sources = [
        "", "n +", "(n", "n n", "n = 1", "n ? 1", "0x", "1.5", "\"a", "n / 0", "1 << 200", "н",
        &long,
    ];
    assert_snapshot!(refusals(
        &sources.map(|source| part(&format!("type = 'u8', count = '{source}'")))
    ));
}

#[test]
fn sizes() {
    let (rest, after) = ("name = 'x', type = 'bytes', length = 'rest'", "name = 'y', type = 'u8'");
    let open = named("Open", "", &[rest]);
    let maybe = named("Maybe", "", &["name = 'a', type = 'u8', if = 'rest > 9'"]);
    assert_snapshot!(refusals(&[
        part("type = 'Empty', count = 'n'") + &named("Empty", "", &[]),
        part("type = 'bytes', count = 'n', each = 0"),
        part("type = 'Maybe', count = 'rest'") + &maybe,
        part("type = 'text'"),
        part("type = 'uint', count = 'n'"),
        message(&[&format!(">{rest}"), after]),
        message(&[">name = 'x', type = 'u8', count = 'rest'", after]),
        message(&[">name = 'x', type = 'Open'", after]) + &open,
        part("type = 'Two', length = 1") + &named("Two", "", &["name = 'a', type = 'u16'"]),
        part("type = 'u8', each = 1"),
        part("type = 'u8', count = 'n', until = 0"),
        part("type = 'text', until = 256"),
        part("type = 'text', until = ':'"),
        part("type = 'bytes', size = 'n'"),
        part("type = 'bytes', length = 'min(n, 4)'"),
        part("type = 'u16le'"),
        part("type = 'varint'"),
        part("type = 'u8', align = 0"),
        part("const = 'A', count = 'n'"),
    ]));
}

#[test]
fn nesting() {
    let marked = |spec: String| spec.replacen('\n', &format!("{HERE}\n"), 1);
    let holds = |name, inner| named(name, "", &[&format!("name = 'x', type = '{inner}'")]);
    let in_layout =
        record(&["name = 'a', columns = '1-8', type = 'M'"]).replace("},", &format!("}},{HERE}"));
    assert_snapshot!(refusals(&[
        marked(holds("M", "M")),
        marked(holds("M", "N")) + &holds("N", "M"),
        marked(message(&[
            "name = 'n', type = 'u8'",
            "name = 'x', switch = 'n', cases = { 1 = 'M' }"
        ])),
        named("M", ">depth = 65", &[]),
        in_layout + &message(&[]),
        marked("[families.F]\ntag = 'a'\nmembers = ['M']\n".to_owned()) + &message(&[]),
        part("type = 'Missing'"),
    ]));
}

#[test]
fn arguments() {
    let row = named("Row", "args = { cells = 'int', wide = 'bool' }", &["name = 'a', type = 'u8'"]);
    assert_snapshot!(refusals(&[
        part("type = 'Row', args = { cells = 1 }") + &row,
        part("type = 'Row', args = { cells = 1, wide = true, cell = 2 }") + &row,
        part("type = 'Row', args = { cells = 1, wide = 'n' }") + &row,
        part("type = 'Row', args = { cells = 't', wide = true }") + &row,
        part("type = 'u8', args = { cells = 1 }"),
        named("M", ">args = { a = 'text' }", &[]),
        named("M", ">args = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', 'i']", &[]),
        named("M", "args = ['a']", &[">name = 'a', type = 'u8'"]),
    ]));
}

#[test]
fn cases() {
    let by_kind = [
        "name = 'k', type = 'Kind', length = 1",
        ">name = 'x', switch = 'k', cases = { Three = 'u8' }",
    ];
    assert_snapshot!(refusals(&[
        part("switch = 'n', type = 'u8'"),
        part("cases = { 1 = 'u8' }"),
        part("switch = 'n', cases = {}"),
        part("switch = 'n', cases = { a = 'u8' }"),
        part("switch = 'n > 1', cases = { 1 = 'u8' }"),
        part("switch = 'n', cases = { 1 = 'u8', 0x1 = 'u16' }"),
        part("switch = 'n', cases = { '1..3' = 'u8', '0, 3' = 'u16' }"),
        part("switch = 'n', cases = { '3..1' = 'u8' }"),
        part("switch = 'n', cases = { '0..256' = 'u8' }"),
        part("switch = 'n', cases = { 1 = 'Missing' }"),
        part("switch = 'n', cases = { 1 = 'blank' }"),
        part("switch = 'n', cases = { 1 = 'text' }"),
        part("switch = 'n', cases = { 1 = 'u8' }, type = 'u8'"),
        part("switch = 'n', cases = { 1 = 'u8' }") + &named("MX", "", &[]),
        message(&by_kind) + KIND,
    ]));
}

#[test]
fn checksums() {
    let sum = |name, over| format!("name = '{name}', type = 'u8', check = 'sum', over = '{over}'");
    assert_snapshot!(refusals(&[
        part("type = 'u32', check = 'crc32'"),
        part("type = 'u32', over = 'n'"),
        part("type = 'u32', check = 'crc23', over = 'n'"),
        part("type = 'u8', check = 'crc-4', over = 'n'"),
        part("type = 'u16', check = 'crc32', over = 'n'"),
        part("type = 'i32', check = 'crc32', over = 'n'"),
        part("type = 'u32', check = 'crc32', over = 'n..z'"),
        part("type = 'u32', check = 'crc32', over = 't..n'"),
        part("type = 'u32', check = 'crc32', over = 'x'"),
        message(&[&format!(">{}", sum("a", "b")), &sum("b", "a")]),
    ]));
}

#[test]
fn views_and_keys() {
    assert_snapshot!(refusals(&[
        part("type = 'u8', overlay = true"),
        part("type = 'u8', overlay = 'x'"),
        part("type = 'u8', overlay = 'n', at = 0"),
        part("type = 'u8', at = 0, align = 2"),
        part("type = 'u8', lenght = 1"),
        part("type = 'text', until = 0, scale = 1"),
        part("columns = '5-6'"),
        message(&[">type = 'u8'"]),
        message(&["name = 'a', type = 'u8'", ">name = 'A', type = 'u8'"]),
    ]));
}
