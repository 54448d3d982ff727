//! Every type with every mix of keys that the language admits, through the interpreter.

use metka::interpret::{Codec, Row, Source, Spec};

const TYPES: &[&str] = &[
    "type = 'uint'",
    "type = 'int'",
    "type = 'int', scale = 3",
    "type = 'uint', scale = -2",
    "type = 'int', shift = 2",
    "type = 'bcd'",
    "type = 'f32'",
    "type = 'f64'",
    "type = 'ibm32'",
    "type = 'ibm64'",
    "type = 'vaxf'",
    "type = 'vaxd'",
    "type = 'vaxg'",
    "type = 'octal'",
    "type = 'octal', plain = true",
    "type = 'hex', pad = 'space', end = 'space'",
    "type = 'hex', justify = 'left', lowercase = true",
    "type = 'decimal'",
    "type = 'decimal', sign = 'leading', justify = 'left'",
    "type = 'decimal', point = true",
    "type = 'decimal', point = true, pad = 'zero', sign = 'leading', scale = 1",
    "type = 'zoned', scale = -1",
    "type = 'packed', scale = -2",
    "pattern = 'yymmdd'",
    "pattern = 'yyyymmdd'",
    "type = 'date'",
    "type = 'text'",
    "type = 'text', class = 'any', pad = 'nul'",
    "type = 'bytes'",
    "type = 'radix50'",
    "type = 'sixbit'",
    "type = 'ascii7'",
    "type = 'bool'",
    "type = 'Level'",
    "type = 'Level', binary = true",
];
const ABSENT: &[&str] = &["", "optional = true,", "optional = 'zeros',", "optional = 'ones',"];
/// The keys of the layout, and the place of the field.
const PLACES: &[(&str, &str)] = &[
    ("", "length = 1"),
    ("code = 'bcd'", "length = 6"),
    ("code = 'ebcdic-277'", "length = 4"),
    ("code = 'utf-8'\norder = 'little'", "length = 8"),
    ("code = 'utf-16be'", "length = 12, count = 2"),
    ("order = 'little'", "length = 16"),
    ("word = 36\nwords = 3\nnumbering = 'msb0'", "word = '1-2'"),
    ("word = 36\nnumbering = 'msb1'\npacking = 'high'", "bits = '3-34'"),
    ("word = 60\nnumbering = 'lsb0'\norder = 'little'", "bits = ['3-0', '59-40', '17-10']"),
    ("word = 18\nbytes = 4\nnumbering = 'lsb1'\norder = 'little'", "bits = '18-1', count = 3"),
    ("word = 64\nnumbering = 'lsb0'", "bits = '47-16'"),
];

/// Bytes that are often a value: noise, or a run of the characters that numbers have.
fn draw(codec: &Codec, rng: &mut fastrand::Rng) -> Vec<u8> {
    let code = codec.code().unwrap_or(metka::Code::Ascii);
    let alphabets: [&[u8]; 5] = [b"01", b"0012 ", b"0123456789  ..+-EDaF\0", b"\0", b""];
    let alphabet = alphabets[rng.usize(..alphabets.len())];
    let byte = |_| match rng.choice(alphabet) {
        Some(&character) => code.encode(character.into()).unwrap_or(character),
        None => [u8::MAX, rng.u8(..), rng.u8(..)][rng.usize(..3)],
    };
    (0..codec.size()).map(byte).collect()
}

#[test]
fn what_is_read_is_written_back_and_what_is_written_is_read_back() {
    let (mut rng, mut row) = (fastrand::Rng::with_seed(1), Row::default());
    for kind in TYPES {
        let mut values = 0;
        for (absent, (layout, place)) in
            ABSENT.iter().flat_map(|x| PLACES.iter().map(move |y| (x, y)))
        {
            let text = format!(
                "format = 1\n[enums.Level]\nopen = true\nvalues = [{{ name = 'Low', value = -2 }}]\n\
                 [layouts.A]\n{layout}\nfields = [{{ name = 'a', {absent} {kind}, {place} }}]"
            );
            let Ok(spec) = Spec::parse(&Source::new("a.toml", &text)) else { continue };
            let codec = Codec::new(&spec, "A").unwrap();
            for _ in 0..60 {
                let bytes = draw(&codec, &mut rng);
                let decoded = codec.decode(&bytes).unwrap();
                let (mut json, context) = (decoded.to_json(), format!("{text}\n{bytes:02X?}"));
                assert_eq!(codec.encode(&json).expect(&context), bytes, "{context}\n{json}");
                codec.read_row(&bytes[..rng.usize(..=bytes.len())], &mut row);
                assert_eq!(row.values().len(), codec.columns().len(), "{context}");
                values += usize::from(decoded.errors().next().is_none());

                // Without its spelling a value is written in the usual one, or is refused.
                let Some(value) = json["a"].get("value").filter(|x| !x.is_string()).cloned() else {
                    continue;
                };
                json["a"] = value;
                if let Ok(usual) = codec.encode(&json) {
                    let again = codec.decode(&usual).unwrap().to_json();
                    assert_eq!(again["a"].as_f64(), json["a"].as_f64(), "{context}\n{again}");
                }
            }
        }
        assert!(values >= 20, "only {values} values of {kind} were read");
    }
}
