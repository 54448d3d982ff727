use crate::DATED;
use crate::common::Scratch;

#[test]
fn every_way_of_saving_a_text_gives_the_same_tape() {
    let dir = Scratch::new();
    let tape = |contents: &[u8], flags: &str| {
        dir.write("A", contents).run(&format!("create out.tap A --force {DATED} {flags}")).exits(0);
        dir.read("out.tap")
    };
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(unit).collect::<Vec<_>>()
    };
    let plain = tape("Да\n\nno \n".as_bytes(), "");
    assert!(plain.windows(17).any(|it| it == b"0006\xE4\xC100040007no "));
    assert_eq!(tape("\u{FEFF}Да\n\nno \n".as_bytes(), ""), plain);
    assert_eq!(tape("Да\r\n\r\nno \r\n".as_bytes(), ""), plain);
    assert_eq!(tape("Да\n\nno ".as_bytes(), ""), plain);
    assert_eq!(tape(&utf16("\u{FEFF}Да\r\n\r\nno ", u16::to_le_bytes), ""), plain);
    assert_eq!(tape(&utf16("\u{FEFF}Да\n\nno \n", u16::to_be_bytes), "--encoding ibm866"), plain);
    assert_eq!(tape(&utf16("Да\n\nno \n", u16::to_le_bytes), "--encoding utf-16le"), plain);
    assert_eq!(tape(b"\xC4\xE0\n\nno \n", "--encoding windows-1251"), plain);
}

#[test]
fn text_comes_back_unchanged_and_without_a_note() {
    let long = format!("{}\n{}\n", "long ".repeat(60_000), "^".repeat(3000));
    let texts = [
        "",
        "\n",
        "\n\n\n",
        "blanks  \n\n\ttab\n\x0C\n",
        "^^^\n^^^\n",
        "A^\nB^\n",
        "HDR1\n0005\n",
        "$5\n",
        &long,
    ];
    let dir = Scratch::new();
    for (at, text) in texts.iter().enumerate() {
        dir.write(&at.to_string(), text);
    }
    for standard in ["gost", "bn", "iso4", "ibm"] {
        let run =
            dir.run(&format!("create {standard}.tap 0 1 2 3 4 5 6 7 8 --standard {standard}"));
        assert_eq!(run.exits(0).stderr, "");
        dir.extract(&format!("{standard}.tap"));
        for (at, text) in texts.iter().enumerate() {
            assert!(
                dir.read(&format!("out/{at}")) == text.as_bytes(),
                "text {at} under {standard}"
            );
        }
    }
}

#[test]
fn a_line_end_or_a_letter_may_lie_across_two_reads() {
    let dir = Scratch::new();
    for lead in 0..5 {
        let text = format!("{}\r\n{}", "x".repeat(lead), "Яa\r\n".repeat(30_000));
        dir.write("A", &text).run("create out.tap A --force --code koi7").exits(0);
        assert!(dir.extract("out.tap").read("out/A") == text.replace('\r', "").as_bytes());
    }
}

#[test]
fn what_will_differ_is_said() {
    let dir = Scratch::new();
    dir.write("A", "ONE\nTHREE\n")
        .write("B", "$5\n")
        .write("C", b"ok\n\xC4\xE0\n")
        .write("D", "¤5\n");
    dir.write("E", "one\rtwo\r");
    let notes =
        ["A --level 1", "A --record-length 80", "B --standard ibm --code dkoi", "C", "D", "E"].map(
            |flags| dir.run(&format!("create out.tap --force --relabel {flags}")).exits(0).stderr,
        );
    insta::assert_snapshot!(notes.concat());
}

#[test]
fn a_character_that_the_code_lacks_is_named_with_its_file_and_line() {
    let dir = Scratch::new();
    dir.write("A", "one\ntwo\ncafé\n").write("B", b"ok\n\xC4\xE0\n");
    let refusals = [
        "create out.tap A",
        "create out.tap A --code koi7-n2",
        "create out.tap B --encoding utf-8",
    ];
    insta::assert_snapshot!(refusals.map(|line| dir.refuses(line)).concat());
}
