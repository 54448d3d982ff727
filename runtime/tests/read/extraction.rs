//! Files on the host.

use std::fs;
use std::time::{Duration, UNIX_EPOCH};

use metka::Code;
use metka::tape::extract::{Error, Extracted, Extraction, Mode};
use metka::tape::image::Image;
use metka::tape::read::{Listing, Options, ProblemKind, Reader};

use crate::ibm::single_ibm;
use crate::tape::*;

pub(crate) fn extract_with(
    items: &[Item],
    options: &Options,
    job: impl Fn(Extraction) -> Extraction,
) -> (Listing<Extracted>, Vec<u8>) {
    let folder = tempfile::tempdir().unwrap();
    let listing =
        job(Extraction::new(folder.path())).run(options.open([image(items)]).unwrap()).unwrap();
    let bytes = fs::read(listing.files[0].path.as_ref().unwrap()).unwrap();
    (listing, bytes)
}

fn extract(items: &[Item], mode: Mode) -> String {
    String::from_utf8(extract_with(items, &Options::new(), |job| job.mode(mode)).1).unwrap()
}

#[track_caller]
fn assert_auto(items: &[Item], mode: Mode, expected: impl AsRef<[u8]>) -> Listing<Extracted> {
    let (listing, bytes) = extract_with(items, &Options::new(), |job| job);
    assert_eq!(
        (listing.files[0].mode, bytes.escape_ascii().to_string()),
        (Some(mode), expected.as_ref().escape_ascii().to_string())
    );
    listing
}

#[test]
fn each_mode() {
    let items = single("S0001600000", &["00008A  10007B\"^^", "30006$00005"]);
    assert_eq!(extract(&items, Mode::Blocks), "00008A  10007B\"^^30006$00005");
    assert_eq!(extract(&items, Mode::Data), "A  B\"$");
    assert_eq!(extract(&items, Mode::Text), "A  \nB\"$\n\n");
    let lines = [
        r#"{"record":1,"text":"A  ","length":3}"#,
        r#"{"record":2,"text":"B\"$","length":3}"#,
        r#"{"record":3,"text":"","length":0}"#,
    ];
    assert_eq!(extract(&items, Mode::Jsonl), lines.join("\n") + "\n");
}

#[test]
fn trimming_looks_across_segments() {
    let items = single("S0000800000", &["10008A  ", "20007  ", "30007B ", "10007C ", "30006 "]);
    assert_eq!(extract_with(&items, &Options::new(), |job| job.trim(true)).1, b"A    B\nC\n");
}

#[test]
fn jsonl_gives_hex_for_binary_and_for_huge_records() {
    let line = extract(&single("U0000200000", &[b"\x00\xFF"]), Mode::Jsonl);
    assert_eq!(line, "{\"record\":1,\"hex\":\"00ff\",\"length\":2}\n");

    let mut blocks = vec![format!("29005{}", "A".repeat(9000)); 120];
    blocks[0].replace_range(..1, "1");
    blocks.push("30005".into());
    let line = extract(&single("S0900500000", &blocks), Mode::Jsonl);
    assert!(
        line == format!(
            "{{\"record\":1,\"hex\":\"{}\",\"length\":1080000}}\n",
            "41".repeat(1_080_000)
        )
    );
}

#[test]
fn auto_takes_text_only_where_the_whole_file_survives() {
    assert_auto(&single("D0000900006", &["0006A\t", "0005B"]), Mode::Text, "A\t\nB\n");
    assert_auto(&single("D0000900006", &["0005A", "0005\x01"]), Mode::Data, "A\x01");
    assert_auto(&single("D0000900007", &["0007A\nB"]), Mode::Data, "A\nB");
    assert_auto(&single("D0000900007", &[b"0005\x80"]), Mode::Data, b"\x80");
    assert_auto(&single("D0000900007", &["NOT D"]), Mode::Data, "NOT D");
    assert_auto(&single(&format!("{:<32}M", "F0000200002"), &["AB"]), Mode::Data, "AB");
}

#[test]
fn line_ends_already_there_are_not_doubled() {
    assert_auto(&single("", &["A\r\nB", "C\r\n"]), Mode::Text, "A\r\nBC\r\n");
    assert_auto(&single("U0000400000", &["LONG", "\n"]), Mode::Text, "LONG\n");
    assert_auto(&single("D0001100006", &["0006A\n0005\n"]), Mode::Text, "A\n\n");
    assert_auto(&single("", &["CARD", "CARD"]), Mode::Text, "CARD\nCARD\n");
    assert_eq!(extract(&single("", &["A\r\n\0"]), Mode::Text), "A\r\n\0");
}

#[test]
fn russian_is_recognised_and_the_guess_is_noted() {
    let koi8 = single("U0000900000", &[encode(Code::Koi8, "Итого 5")]);
    let dkoi = single_ibm("U000090000040", &[&encode(Code::Dkoi, "Итого 5")]);
    for (items, code) in [(koi8, Code::Koi8), (dkoi, Code::Dkoi)] {
        let listing = assert_auto(&items, Mode::Text, "Итого 5\n");
        assert_eq!(listing.files[0].code, Some(code));
        assert_eq!(listing.problems[0].kind, ProblemKind::GuessedCode);
    }
}

#[test]
fn accented_latin_is_not_taken_for_russian() {
    assert_auto(&single("U0000900000", &[b"caf\xE9"]), Mode::Data, b"caf\xE9");
    let german = single_ibm("U000090000040", &[&encode(Code::Ebcdic037, "Müll [1]")]);
    assert_auto(&german, Mode::Text, "Müll [1]\n");
}

#[test]
fn a_named_code_is_obeyed() {
    let items = single("U0000900000", &["$ itog"]);
    let (_, bytes) = extract_with(&items, &Options::new().code(Code::Koi7N2), |job| job);
    assert_eq!(bytes, "¤ ИТОГ\n".as_bytes());
}

#[test]
fn text_that_had_to_be_altered_is_incomplete() {
    let (listing, bytes) =
        extract_with(&single("U0000200000", &[b"A\x80"]), &Options::new(), |job| {
            job.mode(Mode::Text)
        });
    assert_eq!(bytes, "A\u{FFFD}\n".as_bytes());
    assert_eq!(listing.problems[0].kind, ProblemKind::Undecodable);
    assert!(!listing.files[0].file.complete);
}

#[test]
fn a_file_gets_its_long_name_and_its_date() {
    let mut items = volume("REEL01", &[file("A_LONG_LOWER_CASE", 1, "U0000100000", &["A"])]);
    patch(&mut items[1], 61, "DECFILE11A");
    items.splice(3..3, [label("HDR3"), label(&format!("HDR4 {:<62}14", "_FILE_NAME.TXT"))]);
    let folder = tempfile::tempdir().unwrap();
    let listing =
        Extraction::new(folder.path()).run(Reader::new([image(&items)]).unwrap()).unwrap();
    assert_eq!(listing.files[0].file.header.name, "A_LONG_LOWER_CASE");
    let modified =
        fs::metadata(folder.path().join("A_LONG_LOWER_CASE_FILE_NAME.TXT")).unwrap().modified();
    // 1 February 1984, noon.
    assert_eq!(modified.unwrap(), UNIX_EPOCH + Duration::from_hours(123_468));
}

#[test]
fn nothing_is_written_if_anything_is_in_the_way() {
    let items = volume("REEL01", &[file("A", 1, "U", &["a"]), file("B", 2, "U", &["b"])]);
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("B"), "mine").unwrap();
    let run = |job: Extraction| job.run(Reader::new([image(&items)]).unwrap());

    assert!(matches!(run(Extraction::new(folder.path())), Err(Error::Exists { .. })));
    assert!(matches!(
        run(Extraction::new(folder.path()).file("a").file("9")),
        Err(Error::NoSuchFile { .. })
    ));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    assert_eq!(fs::read(folder.path().join("B")).unwrap(), b"mine");

    let listing = run(Extraction::new(folder.path()).file("2").overwrite(true)).unwrap();
    assert_eq!(listing.files[0].path, None);
    assert_eq!(fs::read(folder.path().join("B")).unwrap(), b"b\n");
}

#[test]
fn the_image_is_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let (path, bytes) = (folder.path().join("ONE"), simh(&single("U", &["a"])));
    fs::write(&path, &bytes).unwrap();
    let outcome = Extraction::new(folder.path())
        .overwrite(true)
        .run(Reader::new([Image::file(&path)]).unwrap());
    assert!(matches!(outcome, Err(Error::Protected { .. })));
    assert_eq!(fs::read(path).unwrap(), bytes);
}

#[cfg(unix)]
#[test]
fn a_link_in_the_folder_is_not_followed() {
    let folder = tempfile::tempdir().unwrap();
    let (out, outside) = (folder.path().join("out"), folder.path().join("outside"));
    fs::create_dir(&out).unwrap();
    fs::write(&outside, "mine").unwrap();
    std::os::unix::fs::symlink(&outside, out.join("ONE")).unwrap();
    Extraction::new(&out)
        .overwrite(true)
        .run(Reader::new([image(&single("U", &["a"]))]).unwrap())
        .unwrap();
    assert_eq!(fs::read(outside).unwrap(), b"mine");
    assert_eq!(fs::read(out.join("ONE")).unwrap(), b"a\n");
}

#[test]
fn ebcdic_under_iso_labels_is_not_taken_for_koi8() {
    let items = single("F0001100011", &[encode(Code::Ebcdic037, "HELLO WORLD")]);
    let listing = assert_auto(&items, Mode::Text, "HELLO WORLD\n");
    assert_eq!(listing.problems[0].kind, ProblemKind::GuessedCode);
}

#[test]
fn a_form_control_counts_only_where_it_is_one() {
    let with = |system_use: &str| {
        let mut items = single("F0000400002", &["AABB"]);
        patch(&mut items[2], 16, system_use);
        items
    };
    assert_auto(&with(&format!("{:>22}", "M")), Mode::Data, "AABB");
    assert_auto(&with("30JOBNAME /STEPNAME  M"), Mode::Text, "AA\nBB\n");
}
