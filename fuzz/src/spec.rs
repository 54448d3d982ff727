//! Any text as a spec, and any bytes as its records.

use metka::interpret::{Codec, Row};
use metka_spec::export::Export;
use metka_spec::{Source, Spec};

/// The spec's text, then a NUL, then bytes for its layouts.
pub fn run(data: &[u8]) {
    let mut parts = data.splitn(2, |&byte| byte == 0);
    let (text, filler) = (parts.next().unwrap_or_default(), parts.next().unwrap_or(b"0"));
    let spec = match Source::from_reader("fuzz.toml", text).and_then(|source| Spec::parse(&source))
    {
        Ok(spec) => spec,
        Err(error) => return assert!(!error.to_string().is_empty()),
    };
    let export = Export::new("fuzz", &spec);
    drop((export.markdown(), export.c_header(), export.kaitai()));

    for item in spec.items().take(8) {
        let Ok(codec) = Codec::new(&spec, &item.about().name) else { continue };
        let mut row = Row::default();
        codec.read_row(filler, &mut row);
        assert_eq!(row.values().len(), codec.columns().len());

        let bytes: Vec<u8> =
            filler.iter().chain(&[0]).copied().cycle().take(codec.size()).collect();
        let decoded = codec.decode(&bytes).expect("the size is right");
        if decoded.errors().next().is_none() {
            assert_eq!(
                codec.encode(&decoded.to_json()).expect("what was read can be written"),
                bytes
            );
        }
    }
}
