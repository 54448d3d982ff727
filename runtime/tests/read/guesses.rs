//! A guess needs evidence, and gets a note.

use metka::Code;
use metka::tape::extract::{Extracted, Extraction, Mode};
use metka::tape::read::{Listing, Options, Problem, ProblemKind, Reader};
use metka::tape::{Format, Hint};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::extraction::extract_with;
use crate::ibm::{section_in, single_ibm};
use crate::tape::*;

const ENGLISH: &str =
    "LA R1,$TOTAL   IF A | B THEN STOP!  Prices are in dollars, as the list says.";

fn ebcdic(text: &str) -> Vec<u8> {
    encode(Code::Ebcdic037, text)
}

fn ibm_lines(lines: &[&[u8]]) -> Vec<Item> {
    single_ibm("U001000000040", lines)
}

fn auto(items: &[Item]) -> (Listing<Extracted>, String) {
    let (listing, bytes) = extract_with(items, &Options::new(), |job| job);
    (listing, String::from_utf8_lossy(&bytes).into())
}

#[track_caller]
fn note(listing: &Listing<Extracted>, kind: ProblemKind) -> &Problem {
    assert!(listing.is_sound(), "{listing:#?}");
    let found = listing.problems.iter().find(|problem| problem.kind == kind);
    found.unwrap_or_else(|| panic!("{listing:#?}"))
}

fn cyrillic_bytes(code: Code) -> Vec<u8> {
    ('А'..='я').filter_map(|letter| code.encode(letter)).collect()
}

#[test]
fn no_single_byte_makes_english_russian() {
    for byte in cyrillic_bytes(Code::Dkoi) {
        let (listing, text) = auto(&ibm_lines(&[&ebcdic(ENGLISH), &[0x40, byte, 0x40]]));
        assert_eq!(listing.files[0].code, Some(Code::Ebcdic037), "{byte:02X}");
        assert!(text.starts_with(ENGLISH));
    }
    for byte in cyrillic_bytes(Code::Koi8) {
        let (listing, _) = auto(&single("U0010000000", &[[b'-', byte]]));
        assert_eq!(listing.files[0].mode, Some(Mode::Data), "{byte:02X}");
    }
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(1047), failure_persistence: None, cases: 200, ..Config::default()
    })]

    #[test]
    fn scattered_bytes_do_not_make_english_russian(
        strays in prop::collection::vec((0..ENGLISH.len(), 0..63_usize), 1..12),
    ) {
        let mut line = ebcdic(ENGLISH);
        for (at, letter) in strays {
            line[at] = cyrillic_bytes(Code::Dkoi)[letter];
        }
        prop_assert_eq!(auto(&ibm_lines(&[&line])).0.files[0].code, Some(Code::Ebcdic037));
    }
}

#[test]
fn boxes_and_brackets_are_not_russian() {
    let boxes = b"\xAC\xBF\xBF\xBF\xCC\xBF\xBF\xBC\x40\xBF\xBF\xCB\xBF\xBF\xBF\x40\xFA\x40\xFA";
    for line in
        [boxes.to_vec(), ebcdic("¢ [A] [E] [O] x[a] ^[]"), encode(Code::Ebcdic1047, "[][] a[] [a]")]
    {
        assert_eq!(auto(&ibm_lines(&[&line])).0.files[0].code, Some(Code::Ebcdic037));
    }
    // ─┼─┼─ and ─┴─┴─ in code page 437.
    let table = single("U0010000000", &[b"\xC4\xC5\xC4\xC5\xC4", b"\xC4\xC1\xC4\xC1\xC4"]);
    assert_eq!(auto(&table).0.files[0].mode, Some(Mode::Data));
}

#[test]
fn short_russian_text_is_recognised() {
    // The last has Latin letters where they look the same, as many keypunches had.
    for text in [
        "ДА",
        "Мир",
        "ЦЕХ 7",
        "ЭВМ",
        "ВЦ ЗАВОДА",
        "конец",
        "PRINT 'ИТОГ'",
        "Щербакова",
        "ПPOГPAMMA",
    ] {
        let koi8 = single("U0010000000", &[encode(Code::Koi8, text)]);
        for items in [koi8, ibm_lines(&[&encode(Code::Dkoi, text)])] {
            assert_eq!(auto(&items).1.trim_end(), text);
        }
    }
    let (_, text) = auto(&ibm_lines(&[&ebcdic(ENGLISH), &encode(Code::Dkoi, "C  ВЫВОД")]));
    assert!(text.ends_with("C  ВЫВОД\n"), "{text}");
}

#[test]
fn abbreviations_do_not_outweigh_long_words() {
    for row in ["12 ШТ 5 КГ", "1950 М", "ЖЖЖЖЖЖЖЖЖЖ"] {
        let text = format!("СПИСОК ДЕТАЛЕЙ\n{}", format!("{row}\n").repeat(40));
        let lines = |code| text.lines().map(|line| encode(code, line)).collect::<Vec<_>>();
        let dkoi = lines(Code::Dkoi);
        let dkoi = ibm_lines(&dkoi.iter().map(Vec::as_slice).collect::<Vec<_>>());
        for items in [single("U0010000000", &lines(Code::Koi8)), dkoi] {
            assert_eq!(auto(&items).1, text);
        }
    }
}

#[test]
fn binary_in_a_label_is_no_evidence() {
    let mut items = ibm_lines(&[&ebcdic("$")]);
    patch(&mut items[0], 42, [&encode(Code::Dkoi, "ЗАВОД")[..], &[2]].concat());
    assert_eq!(auto(&items).1, "$\n");
}

#[test]
fn an_abbreviated_name_is_russian_but_leaves_english_data_alone() {
    for (data, text) in [(encode(Code::Dkoi, "5 КГ"), "5 КГ\n"), (ebcdic("$5 | A!"), "$5 | A!\n")]
    {
        let mut items = ibm_lines(&[&ebcdic("TEXT")]);
        items.pop();
        items.extend_from_slice(
            &section_in(Code::Dkoi, ("ЗП84", 1), "U001000000040", &[&data], "EOF")[1..],
        );
        let folder = tempfile::tempdir().unwrap();
        Extraction::new(folder.path()).run(Reader::new([image(&items)]).unwrap()).unwrap();
        assert_eq!(std::fs::read_to_string(folder.path().join("ЗП84")).unwrap(), text);
    }
}

#[test]
fn a_stray_shift_does_not_make_english_russian() {
    for line in ["some \x0Ewords that go on in english", "one \x0F two"] {
        let (listing, bytes) = auto(&single("U0010000000", &[line]));
        assert_eq!((listing.files[0].mode, bytes.as_str()), (Some(Mode::Data), line));
    }
    assert_eq!(auto(&single("U0010000000", &["SUM \x0Eitogo\x0F 5"])).1, "SUM ИТОГО 5\n");
}

#[test]
fn text_that_is_asked_for_is_not_made_russian_either() {
    let items = single("U0010000000", &[b"caf\xE9"]);
    let (listing, bytes) = extract_with(&items, &Options::new(), |job| job.mode(Mode::Text));
    assert_eq!((listing.is_sound(), &bytes[..]), (false, "caf\u{FFFD}\n".as_bytes()));
}

#[test]
fn labels_need_russian_words_too() {
    let mut items = ibm_lines(&[&ebcdic("$")]);
    patch(&mut items[0], 48, [0xBC]);
    let found = read(&items);
    assert_eq!(
        (found.listing.volumes[0].code, found.names()),
        (Code::Ebcdic037, vec!["SYS1.$DATA"])
    );

    let in_ebcdic = |item| match item {
        Item::Block(bytes) => block(ebcdic(str::from_utf8(&bytes).unwrap())),
        other => other,
    };
    let iso = volume("REEL01", &[file("A$B", 1, "D0001000005", &["0005$¬¬^^"])]);
    let found = read(&iso.into_iter().map(in_ebcdic).collect::<Vec<_>>());
    assert_eq!((found.listing.volumes[0].code, found.names()), (Code::Ebcdic037, vec!["A$B"]));
    assert_eq!((&found.records[0], found.problems()), (&vec![ebcdic("$")], vec![]));
}

#[test]
fn a_few_stray_bytes_in_a_name_leave_the_data_english() {
    // Each is spelt as a Russian word, with Latin letters for those that look the same.
    for name in ["PAYИ", "PAYНД", "AЛИ", "FILE1ДА", "МИР"] {
        let mut items = ibm_lines(&[&ebcdic("$5 | A!")]);
        for label in [1, 6] {
            patch(&mut items[label], 5, encode(Code::Dkoi, &format!("{name:<17}")));
        }
        let (listing, text) = auto(&items);
        assert_eq!((listing.volumes[0].code, text.as_str()), (Code::Ebcdic037, "$5 | A!\n"));
    }
}

#[test]
fn english_under_russian_labels_gets_a_note() {
    let tape = |data: &[u8]| section_in(Code::Dkoi, ("ОТЧЕТ", 1), "U001000000040", &[data], "EOF");
    let (listing, text) = auto(&tape(&ebcdic("$5 | A")));
    assert_eq!(text, "¤5 ! A\n");
    assert_eq!(note(&listing, ProblemKind::GuessedCode).hint(), Some(Hint::Code(Code::Ebcdic037)));
    assert_eq!(auto(&tape(&encode(Code::Dkoi, "5 КГ"))).0.problems, []);
}

#[test]
fn names_without_a_russian_word_are_still_read() {
    for name in ["ГВЦ ЦСУ", "ИТМиВТ", "П Р И К А З", "ЮГ", "Мир"] {
        let mut items = section_in(Code::Dkoi, (name, 1), "U001000000040", &[b"\xC1"], "EOF");
        patch(&mut items[0], 5, encode(Code::Dkoi, "МЛ0001"));
        let found = read(&items);
        assert_eq!(found.listing.volumes[0].id.as_deref(), Some("МЛ0001"));
        assert_eq!(found.names(), [name]);
    }
}

#[test]
fn another_code_is_noted_however_late_it_shows() {
    let figures = ebcdic(&"1234567890".repeat(1000));
    for (last, hint) in [
        (encode(Code::Dkoi, "ИТОГО ЗА ЯНВАРЬ"), Some(Hint::Code(Code::Dkoi))),
        (encode(Code::Ebcdic1047, "a[3]"), Some(Hint::Code(Code::Ebcdic1047))),
        (ebcdic("IF ¬A"), None),
    ] {
        let lines = [vec![&figures[..]; 120], vec![&last]].concat();
        let items = single_ibm("U100000000040", &lines);
        for mode in [Mode::Text, Mode::Jsonl] {
            let (listing, _) = extract_with(&items, &Options::new(), |job| job.mode(mode));
            match hint {
                Some(hint) => {
                    assert_eq!(note(&listing, ProblemKind::GuessedCode).hint(), Some(hint));
                }
                None => assert_eq!(listing.problems, []),
            }
        }
    }
    let brackets = encode(Code::Ebcdic1047, &"a[3] ".repeat(2000));
    let items = single_ibm("U100000000040", &[&brackets[..]; 120]);
    let (listing, _) = extract_with(&items, &Options::new(), |job| job.mode(Mode::Text));
    assert_eq!(listing.problems.iter().map(|note| note.count).collect::<Vec<_>>(), [1]);
}

#[test]
fn a_russian_name_counts_wherever_it_stands() {
    let mut items = ibm_lines(&[&ebcdic("TEXT")]);
    items.pop();
    let later =
        section_in(Code::Dkoi, ("ОТЧЕТ", 1), "U001000000040", &[&encode(Code::Dkoi, "ВЦ")], "EOF");
    items.extend_from_slice(&later[1..]);
    let folder = tempfile::tempdir().unwrap();
    Extraction::new(folder.path()).run(Reader::new([image(&items)]).unwrap()).unwrap();
    assert_eq!(std::fs::read_to_string(folder.path().join("ОТЧЕТ")).unwrap(), "ВЦ\n");
}

#[test]
fn ebcdic_1047_is_suggested_and_obeyed() {
    // IBM's code page 1047: [ at AD, ] at BD and ^ at 5F.
    let items = ibm_lines(&[b"\x81\xAD\xF3\xBD\x5F"]);
    assert_eq!(
        note(&auto(&items).0, ProblemKind::GuessedCode).hint(),
        Some(Hint::Code(Code::Ebcdic1047))
    );
    let (_, bytes) =
        extract_with(&items, &Options::new().code("cp1047".parse().unwrap()), |job| job);
    assert_eq!(bytes, b"a[3]^\n");
}

#[test]
fn text_that_is_kept_as_data_gets_the_reason_and_a_hint() {
    let line = ENGLISH.as_bytes();
    for (items, reason, hint) in [
        (ibm_lines(&[&ebcdic(ENGLISH), &[0x3F]]), "record 2 has the byte 3F", Hint::Text),
        (single("U0010000000", &[line, b"END\r\n\0\0\0\0\0\0\0\0"]), "byte 00", Hint::Text),
        (single("U0010000000", &[line, b"caf\xE9"]), "too few Russian words", Hint::CodeOrText),
        (single("D0010000009", &["0007A\nB"]), "record 1 has a line end", Hint::Text),
        (single("D0010000009", &[line]), "not of format D", Hint::Text),
        (single(&format!("{:<32}M", "U0010000000"), &[line]), "HDR2 says", Hint::Text),
        (ibm_lines(&[line]), "seems to be in ascii", Hint::TextIn(Code::Ascii)),
        (
            single("U0010000000", &[&[1][..], &ebcdic(ENGLISH)]),
            "in ebcdic-037",
            Hint::TextIn(Code::Ebcdic037),
        ),
    ] {
        let (listing, _) = auto(&items);
        let note = note(&listing, ProblemKind::KeptAsData);
        assert!(note.message.contains(reason), "{note}");
        assert_eq!(note.hint(), Some(hint));
    }
    assert_eq!(auto(&single("F0000400004", &[[1, 2, 3, 4]; 2])).0.problems, []);
}

#[test]
fn dropped_record_boundaries_are_noted() {
    for items in [
        single("D0001100006", &["0005\x010006\x02\x03"]),
        single("U0000200000", &["\x01", "\x02\x03"]),
        single_ibm("V001000009640", &[b"\0\x0E\0\0\0\x05\0\0\x01\0\x05\0\0\x02"]),
    ] {
        assert_eq!(note(&auto(&items).0, ProblemKind::RecordBoundaries).hint(), Some(Hint::Jsonl));
        assert_eq!(
            extract_with(&items, &Options::new(), |job| job.mode(Mode::Data)).0.problems,
            []
        );
    }
}

#[test]
fn unlabelled_text_in_multiples_of_80_is_cards() {
    let cards: Vec<_> = (0..7).map(|number| format!("CARD {number:<75}")).collect();
    let deck = |blocks: &[&[u8]]| blocks.iter().map(block).chain([Mark, Mark]).collect::<Vec<_>>();
    for code in [Code::Ascii, Code::Ebcdic037] {
        let bytes = encode(code, &cards.concat());
        let items = deck(&[&bytes[..240], &bytes[240..480], &bytes[480..]]);
        let (listing, text) = auto(&items);
        assert_eq!((text, listing.files[0].file.records), (cards.join("\n") + "\n", 7));
        assert!(note(&listing, ProblemKind::UnknownBlocking).message.contains("cards"));

        let undefined = Options::new().amend(|header| header.format = Some(Format::U));
        assert_eq!(extract_with(&items, &undefined, |job| job).0.files[0].file.records, 3);
        let short = deck(&[&bytes[..160], &bytes[160..273], &bytes[320..480], &bytes[480..]]);
        assert!(!auto(&short).0.files[0].file.complete);
        let titled = deck(&[&bytes[..14], &bytes[..240], &bytes[240..480]]);
        assert!(note(&auto(&titled).0, ProblemKind::NotAsDeclared).message.contains("14 bytes"));
    }
    let stream = format!("{:<159}\n", "ONE LINE");
    assert_eq!(auto(&deck(&[stream.as_bytes()])).1, stream);
    for lengths in [[132, 160, 132], [160, 97, 80], [1200, 1200, 840]] {
        let (listing, text) = auto(&deck(&lengths.map(|length| &[b'A'; 1200][..length])));
        assert_eq!((listing.is_sound(), text.lines().count()), (true, 3), "{lengths:?}");
    }
}

#[test]
fn an_initialised_volume_gives_no_file() {
    for name in ["", "."] {
        let items = volume("REEL01", &[file(name, 0, "F0000000000", EMPTY)]);
        let folder = tempfile::tempdir().unwrap();
        let listing =
            Extraction::new(folder.path()).run(Reader::new([image(&items)]).unwrap()).unwrap();
        assert_eq!((listing.files.len(), listing.problems.len()), (0, 0));
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 0);
        assert!(read(&items).file(0).placeholder);
    }
    assert_eq!(auto(&volume("REEL01", &[file("", 0, "U", &["DATA"])])).1, "DATA\n");
}
