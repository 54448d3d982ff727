//! Tapes in the code pages and in UTF-8. The expected bytes come from glibc's iconv.

use metka::Code;

use crate::common::Scratch;

fn holds(image: &[u8], bytes: &[u8]) -> bool {
    image.windows(bytes.len()).any(|window| window == bytes)
}

/// One key of each file in the JSON of a command.
fn of_files(dir: &Scratch, line: &str, key: &str) -> Vec<String> {
    let json = dir.run(&format!("{line} --json")).exits(0).json();
    let files = json["files"].as_array().unwrap();
    files.iter().map(|file| file[key].as_str().unwrap().to_owned()).collect()
}

#[test]
fn text_is_recorded_in_its_code_and_comes_back() {
    let samples: [(&str, &str, &[u8], &str); 14] = [
        ("ebcdic-273", "Größe§", b"\xC7\x99\x6A\xA1\x85\x7C", "CP273"),
        ("ebcdic-277", "Æble#", b"\x7B\x82\x93\x85\x4A", "CP277"),
        ("ebcdic-500", "[a]!", b"\x4A\x81\x5A\x4F", "CP500"),
        ("ebcdic-1025", "Ёжик", b"\x63\xAE\x8F\x9A", "CP1025"),
        ("ebcdic-1140", "5 €", b"\xF5\x40\x9F", "CP1140"),
        ("cp437", "╔é╗", b"\xC9\x82\xBB", "CP437"),
        ("cp866", "Ёжик", b"\xF0\xA6\xA8\xAA", "CP866"),
        ("cp1250", "Łódź", b"\xA3\xF3\x64\x9F", "CP1250"),
        ("cp1251", "Ёжик", b"\xA8\xE6\xE8\xEA", "CP1251"),
        ("koi8-u", "Їжак", b"\xB7\xD6\xC1\xCB", "KOI8-U"),
        ("latin1", "café", b"caf\xE9", "LATIN1"),
        ("utf-8", "Я€𝄞", b"\xD0\xAF\xE2\x82\xAC\xF0\x9D\x84\x9E", "UTF-8"),
        // These two come from the tape code of the IBM 7090.
        ("bcd", "A1 S", &[0o61, 0o01, 0o20, 0o22], "BCD"),
        ("bcd-parity", "A1 S", &[0o161, 0o101, 0o120, 0o22], "BCD-PAR"),
    ];
    for (code, text, bytes, name) in samples {
        for standard in ["gost", "ibm"] {
            let (dir, text) = (Scratch::new(), format!("{text}\n"));
            let create = format!("create a.tap A --standard {standard} --code {code}");
            assert_eq!(dir.write("A", &text).run(&create).exits(0).stderr, "");
            assert!(holds(&dir.read("a.tap"), bytes), "{create}");
            assert_eq!(of_files(&dir, "list a.tap", "system_code"), [format!("METKA {name}")]);
            dir.run("convert a.tap a.aws").exits(0);
            for image in ["a.aws".to_owned(), format!("a.tap --code {code}")] {
                assert_eq!(dir.extract(&image).read("out/A"), text.as_bytes(), "{create}");
            }
        }
    }
}

#[test]
fn iso_labels_stay_in_ascii_before_text_in_another_code() {
    for code in ["cp1251", "utf-8", "bcd", "ebcdic-1025"] {
        let dir = Scratch::new();
        dir.write("ОТЧЕТ", "A\n").run(&format!("create a.tap ОТЧЕТ --code {code}")).exits(0);
        assert_eq!(of_files(&dir, &format!("list a.tap --code {code}"), "name"), ["OTChET"]);
        dir.run("check a.tap").exits(0);
    }
}

#[test]
fn each_appended_file_keeps_its_own_page() {
    let pages = ["ebcdic-037", "ebcdic-273", "ebcdic-277", "ebcdic-1025"];
    for (first, second) in pages.into_iter().flat_map(|a| pages.map(|b| (a, b))) {
        let dir = Scratch::new();
        for name in ["A@#$", "B@#$", "C@#$"] {
            dir.write(name, "[@]!\n");
        }
        dir.run(&format!("create a.tap A@#$ --standard ibm --code {first}")).exits(0);
        dir.run(&format!("append a.tap B@#$ --code {second}")).exits(0);
        dir.run("append a.tap C@#$").exits(0);
        assert_eq!(of_files(&dir, "extract a.tap -C out", "code"), [first, second, first]);
        for name in ["A@#$", "B@#$", "C@#$"] {
            assert_eq!(dir.read(&format!("out/{name}")), b"[@]!\n", "{first}, {second}");
        }
    }
}

#[test]
fn a_russian_owner_does_not_turn_page_1025_into_dkoi() {
    let dir = Scratch::new();
    dir.write("A", "Ёж\n").write("B", "Ёж $\n");
    dir.run("create a.tap A --standard ibm --code ebcdic-1025 --owner ЗАВОД").exits(0);
    dir.run("append a.tap B").exits(0);
    assert_eq!(dir.extract("a.tap").read("out/B"), "Ёж $\n".as_bytes());
}

#[test]
fn iso_labels_in_any_ebcdic_page_are_found_and_kept() {
    let dir = Scratch::new();
    let label = format!("{:<79}3", "VOL1REEL01");
    let label: Vec<_> = label.chars().map(|c| Code::Ebcdic037.encode(c).unwrap()).collect();
    let length = 80_u32.to_le_bytes();
    dir.write("a.tap", [&length, &label[..], &length, &[0; 8]].concat());
    dir.write("A", "Größe\n").write("B", "£5\nabc\n");
    dir.run("create a.tap A --force --code ebcdic-273").exits(0);
    // The block is padded with `^`, which is BA in page 285 and 5F in page 273.
    dir.write("plan.toml", "format = 1\n[defaults]\npadding = { minimum = 30 }\n");
    dir.run("append a.tap B --plan plan.toml --code ebcdic-285").exits(0);
    assert!(holds(&dir.read("a.tap"), b"\x81\x82\x83\xBA"));
    assert_eq!(dir.extract("a.tap").read("out/B"), "£5\nabc\n".as_bytes());
    for line in ["check a.tap", "certify a.tap -o report"] {
        assert!(dir.run(line).to_string().contains("label-code"), "{line}");
    }
}

#[test]
fn a_plan_takes_a_page() {
    let dir = Scratch::new();
    dir.write("A", "Ёжик\n").write("plan.toml", "format = 1\n[set]\ncode = 'ibm866'\n");
    dir.run("create a.tap A --plan plan.toml").exits(0);
    assert!(holds(&dir.read("a.tap"), b"\xF0\xA6\xA8\xAA"));
}

#[test]
fn what_a_code_cannot_hold_is_refused() {
    let dir = Scratch::new();
    dir.write("A", "Яa\n").run("create a.tap A").exits(0);
    let refusals = [
        "create b.tap A --code utf-16le",
        "append a.tap A --code utf-16be",
        "extract a.tap --code utf-16le",
        "create b.tap A --code utf-8 --record-length 2",
        "create b.tap A --code bcd",
        "list a.tap --code cp9",
    ];
    insta::assert_snapshot!(refusals.map(|line| dir.refuses(line)).concat());
}
