use metka_spec::{Builtin, Source, Spec};

use crate::{parse, record, word};

#[test]
fn a_range_takes_any_dash_and_spaces() {
    for range in ["1-8", " 1 - 8 ", "1–8", "1 — 8", "1−8", "1‑8", "1--8", "1\u{A0}-\u{A0}8", "1÷8"]
    {
        let spec = parse(&record(&[&format!("name = 'a', columns = '{range}'")])).unwrap();
        assert_eq!(spec.layouts[0].fields[0].extent(), 0..64, "{range}");
    }
    for range in ["14- 9", "9-14"] {
        let spec = parse(&word(&[&format!("name = 'a', bits = '{range}'")])).unwrap();
        assert_eq!(spec.layouts[0].position_of(&spec.layouts[0].fields[0]), "bits 14-9");
    }
    for range in ["", "-8", "1-", "1-4-8", "1..8", "1,8", "l-8", "+1-8", "1-99999999999999999999"] {
        let error = parse(&record(&[&format!("name = 'a', columns = '{range}'")])).unwrap_err();
        assert_eq!(error.message(), "this is neither a number nor a range", "{range}");
    }
}

#[test]
fn any_editor_gives_the_same_spec() {
    let source = Builtin::named("labels").unwrap().source();
    let text = source.text().trim_end();
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let saved = [
        marked.clone().into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    let model = |source: &Source| format!("{:?}", Spec::parse(source).unwrap());
    for bytes in saved {
        assert!(model(&Source::from_reader("saved", &bytes[..]).unwrap()) == model(&source));
    }
}
