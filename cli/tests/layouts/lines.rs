//! `decode --lines` on text files as people save them.

use crate::common::{Run, Scratch};

const TEXT: &str = "1001ТОКАРЬ\n\n1002Анна\n";
const RECORDS: &str = "{\"id\":1001,\"name\":\"ТОКАРЬ\"}\n{\"id\":null,\"name\":\"\"}\n\
                       {\"id\":1002,\"name\":\"Анна\"}\n";
const WINDOWS_1251: &[u8] = b"1001\xD2\xCE\xCA\xC0\xD0\xDC\n\n1002\xC0\xED\xED\xE0\n";
const KOI8: &[u8] = b"1001\xF4\xEF\xEB\xE1\xF2\xF8\n\n1002\xE1\xCE\xCE\xC1\n";

fn decode(bytes: impl AsRef<[u8]>, flags: &str) -> Run {
    let spec = "format = 1\ncode = 'koi8'\n[layouts.P]\nlength = 10\nfields = [\
                { name = 'id', columns = '1-4', type = 'decimal', optional = true },\
                { name = 'name', columns = '5-10' }]\n[layouts.B]\nlength = 2\n\
                fields = [{ name = 'n', columns = '1-2', type = 'uint' }]";
    let layout = if flags == "binary" { "B".into() } else { format!("P {flags}") };
    let scratch = Scratch::new();
    scratch.write("spec", spec).write("text", bytes);
    scratch.run(&format!("decode {layout} text --spec spec --lines --json"))
}

fn utf_16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_records() {
    let (blanks, sector) = (" ".repeat(500), "\x1A".repeat(127));
    for text in [
        TEXT.into(),
        TEXT.trim_end().into(),
        TEXT.replace('\n', "\r\n"),
        TEXT.replace('\n', "\r"),
        TEXT.replacen('\n', "\r", 2),
        TEXT.replace('\n', &format!("{blanks}\n")),
        format!("{TEXT}\n  \n\n"),
        format!("{TEXT}\t\n"),
        format!("{TEXT}\x1A"),
        format!("{TEXT}{sector}"),
        format!("{}{sector}", TEXT.trim_end()),
        format!("{TEXT}\n\x1A\r\n"),
        format!("{}\x1A", TEXT.trim_end()),
    ] {
        let marked = format!("\u{FEFF}{text}");
        let in_16 = [u16::to_le_bytes, u16::to_be_bytes].map(|unit| utf_16(&marked, unit));
        for bytes in in_16.into_iter().chain([text.into_bytes(), marked.into_bytes()]) {
            let run = decode(&bytes, "").exits(0);
            assert_eq!((run.stdout.as_str(), run.stderr.as_str()), (RECORDS, ""), "{bytes:?}");
        }
    }
    assert_eq!(decode(utf_16(TEXT, u16::to_le_bytes), "").exits(0).stdout, RECORDS);
    let copied = [utf_16(&format!("\u{FEFF}{TEXT}"), u16::to_le_bytes), vec![0x1A]].concat();
    assert_eq!(decode(copied, "").exits(0).stdout, RECORDS);
}

#[test]
fn a_legacy_encoding_must_be_named() {
    assert_eq!(decode(WINDOWS_1251, "--encoding cp1251").exits(0).stdout, RECORDS);
    let run = decode(WINDOWS_1251, "").exits(2);
    assert!(run.stdout.is_empty() && run.stderr.contains("--encoding windows-1251"), "{run}");
    // ИВАНОВ and ПЕТРОВ, which KOI-8 would show as two words in small letters.
    decode(b"1001\xC8\xC2\xC0\xCD\xCE\xC2\n1002\xCF\xC5\xD2\xD0\xCE\xC2\n", "").exits(2);
    assert!(decode(TEXT, "--encoding cp1251").stderr.starts_with("warning: text is valid UTF-8"));
}

#[test]
fn bytes_in_the_code_of_the_layout_are_taken_as_they_are() {
    let run = decode(KOI8, "").exits(0);
    assert_eq!(run.stdout, RECORDS);
    assert!(run.stderr.starts_with("warning: text is not UTF-8"), "{run}");
    assert_eq!(
        decode("1001anna\n", "--code koi7-n2").exits(0).stdout,
        "{\"id\":1001,\"name\":\"АННА\"}\n"
    );
    assert_eq!(decode(b"\0\r\r\n\r\x1A", "binary").exits(0).stdout, "{\"n\":13}\n{\"n\":3354}\n");
}

#[test]
fn text_is_translated_for_a_layout_in_ebcdic() {
    assert_eq!(decode(TEXT, "--code dkoi").exits(0).stdout, RECORDS);
}

#[test]
fn a_bad_line_is_placed_and_costs_no_other() {
    let text = ["1001Ёж\n1002ТОКАРЬ 7\n".as_bytes(), b"1003\xFF\n1004Ada\n"].concat();
    let run = decode(text, "").exits(1);
    assert_eq!(run.stdout, "{\"id\":1004,\"name\":\"Ada\"}\n");
    assert_eq!(
        run.stderr,
        "error: record 1, offset 0: the code koi8 has no \"Ё\" (U+0401); use --code to name another\n\
         error: record 2, offset 9: P takes 10 bytes, but the line is longer\n\
         error: record 3, offset 28: the line is not in UTF-8; use --encoding to name its encoding\n"
    );
}

#[test]
fn cyrillic_needs_no_code_where_the_spec_names_none() {
    let scratch = Scratch::new();
    scratch.write("spec", include_str!("../../../samples/wages.toml"));
    scratch.write("text", include_str!("../../../samples/payroll/wages.txt"));
    let run = scratch.run("decode Wage text --spec spec --lines --json").exits(0);
    assert_eq!(run.stdout.lines().count(), 6);
    assert!(run.stdout.starts_with("{\"post\":1001,\"trade\":\"ТОКАРЬ\","), "{run}");
    assert_eq!(run.stderr.matches("taken as koi8").count(), 1, "{run}");
    scratch.run("decode Wage text --spec spec --lines --code ascii").exits(1);
}

/// Decodes lines by a layout in `code` that has eight bytes of text, and shows those bytes too.
fn decode_in(code: &str, bytes: impl AsRef<[u8]>) -> Run {
    let spec = format!(
        "format = 1\ncode = '{code}'\n[layouts.T]\nlength = 8\n\
         fields = [{{ name = 'text', columns = '1-8' }}]\n\
         [layouts.B]\nlength = 8\nfields = [{{ name = 'hex', columns = '1-8', type = 'bytes' }}]"
    );
    let scratch = Scratch::new();
    scratch.write("spec", spec).write("text", bytes);
    let run = |layout| scratch.run(&format!("decode {layout} text --spec spec --lines --json"));
    let (text, hex) = (run("T"), run("B"));
    Run { stdout: text.stdout + &hex.stdout, ..text }
}

#[test]
fn a_line_is_translated_and_padded_in_any_code() {
    // The bytes come from glibc's iconv, and for BCD from the tape code of the IBM 7090.
    for (code, text, hex) in [
        ("utf-8", "Я𝄞", "D0AFF09D849E2020"),
        ("utf-16le", "Я𝄞", "2F0434D81EDD2000"),
        ("utf-16be", "Я𝄞", "042FD834DD1E0020"),
        ("utf-16le", "†\u{1A20}", "2020201A20002000"),
        ("latin1", "café", "636166E920202020"),
        ("cp1251", "Ёжик", "A8E6E8EA20202020"),
        ("ebcdic-273", "Größe§", "C7996AA1857C4040"),
        ("bcd", "A1 S", "3101101210101010"),
        ("bcd-parity", "A1 S", "7141501250505050"),
    ] {
        let hex = hex.to_lowercase();
        let expected = format!("{{\"text\":\"{text}\"}}\n{{\"hex\":\"{hex}\"}}\n");
        for end in ["", "\r\n\n  \n", "         \n", "\x1A", "\n\x1A"] {
            let line = format!("{text}{end}");
            let in_16 = utf_16(&format!("\u{FEFF}{line}"), u16::to_le_bytes);
            for bytes in [line.into_bytes(), in_16] {
                let run = decode_in(code, bytes).exits(0);
                assert_eq!((&run.stdout, run.stderr.as_str()), (&expected, ""), "{code} {end:?}");
            }
        }
    }
}

#[test]
fn a_line_that_unicode_cannot_take_is_refused() {
    for code in ["utf-8", "utf-16le", "utf-16be"] {
        assert!(decode_in(code, "AЯЯ𝄞\n").exits(1).stderr.contains("the line is longer"));
        assert!(decode_in(code, b"caf\xE9\n").exits(1).stderr.contains("use --encoding"));
    }
}

#[test]
fn a_file_may_be_in_the_utf_16_of_its_layout() {
    let run = decode_in("utf-16be", utf_16("語\n\nA\n", u16::to_be_bytes)).exits(0);
    assert!(
        run.stdout.starts_with("{\"text\":\"語\"}\n{\"text\":\"\"}\n{\"text\":\"A\"}\n"),
        "{run}"
    );
}
