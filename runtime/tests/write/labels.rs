//! Labels column by column, as the standards' tables give them.

use metka::tape::write::{Generation, NewFile, NewSet, RecordFormat};
use metka::{Code, Level, Standard};

use crate::tape::{day, fixed, records, runs, set, text, write};

fn labels(set: &NewSet, file: NewFile, code: Code) -> Vec<String> {
    let written = write(set, &[(file, records(&["ONE"]))]).unwrap();
    let runs = runs(&written.images[0]);
    let decode = |label: &Vec<u8>| label.iter().map(|&byte| code.decode(byte).unwrap()).collect();
    runs[0].iter().chain(&runs[2]).map(decode).collect()
}

fn padded<const N: usize>(labels: [&str; N]) -> [String; N] {
    labels.map(|label| format!("{label:80}"))
}

#[test]
fn every_field_and_optional_label_has_its_place() {
    let set = set()
        .volume_id("PAY001")
        .owner("ИТМиВТ")
        .accessibility('V')
        .set_id("PAY")
        .volume_label("U");
    let file = NewFile::new("WAGES")
        .record_length(84)
        .prefix("PP")
        .generation(Generation::new(12, 3))
        .expires(day("2001-12-31"))
        .accessibility('F')
        .system_code("DVS")
        .system_label("THIRD")
        .header_label('A', "BEFORE")
        .trailer_label('Z', "AFTER");
    assert_eq!(
        labels(&set, file, Code::Koi8),
        padded([
            "VOL1PAY001V                          ИТМиВТ                                    3",
            "UVL1U",
            "HDR1WAGES            PAY   00010001001203 84032 01365F000000DVS",
            "HDR2D0204800084                                   02",
            "HDR3THIRD",
            "UHLABEFORE",
            "EOF1WAGES            PAY   00010001001203 84032 01365F000001DVS",
            "EOF2D0204800084                                   02",
            "EOF3THIRD",
            "UTLZAFTER",
        ])
    );
}

/// GOST annex 4
#[test]
fn each_level_has_its_defaults() {
    let hdr1 = |level| {
        labels(&set().level(level).level_defaults(true), fixed("A", 3), Code::Ascii).swap_remove(1)
    };
    assert_eq!(
        [Level::One, Level::Two, Level::Three, Level::Four].map(hdr1),
        padded([
            "HDR1A                      00010001000100 00000 00000 000000",
            "HDR1A                TAPE0100010001000100 00000 00000 000000",
            "HDR1A                TAPE0100010001000100 84032 00000 000000",
            "HDR1A                TAPE0100010001000100 84032 00000 000000",
        ])
    );
}

#[test]
fn version_4_has_the_century_and_the_implementation() {
    let set = set().standard(Standard::Iso4).today(day("2024-01-02"));
    assert_eq!(
        labels(&set, fixed("A_B", 3), Code::Ascii)[..2],
        padded([
            "VOL1TAPE01              METKA                                                  4",
            "HDR1A_B              TAPE0100010001000100024002 00000 000000METKA",
        ])
    );
}

#[test]
fn ibm_labels_are_in_the_code_of_the_tape() {
    let set = set().standard(Standard::Ibm).code(Code::Dkoi).owner("ГОСПЛАН");
    let file = NewFile::new("ПЛАН").format(RecordFormat::Vbs).header_label('1', "USER");
    assert_eq!(
        labels(&set, file, Code::Dkoi)[..5],
        padded([
            "VOL1TAPE01                               ГОСПЛАН",
            "HDR1ПЛАН             TAPE0100010001       84032 000000000000METKA DKOI",
            "HDR2V327609999930METKA   /TEXT        R",
            "UHL1USER",
            "EOF1ПЛАН             TAPE0100010001       84032 000000000001METKA DKOI",
        ])
    );
}

#[test]
fn the_sequence_indicator_counts_marks_and_starts_each_volume_at_1() {
    let set = set().standard(Standard::Bn).sequence_indicator(true);
    let set = set.capacity(metka::tape::drive::Capacity::bytes(400));
    let file = fixed("A", 18).blocked(false);
    let written = write(&set, &[(file, vec![vec![b'X'; 18]; 6])]).unwrap();
    let digits = |volume: usize| {
        let run = |run: &Vec<Vec<u8>>| {
            run.iter().map(|block| text(&block[..1])).collect::<String>() + "*"
        };
        runs(&written.images[volume]).iter().map(run).collect::<String>()
    };
    assert_eq!([digits(0), digits(1)], ["123*56789*12**", "123*5*78**"]);
    assert_eq!(runs(&written.images[0])[1][0].len(), 19);
}

#[test]
fn a_new_generation_starts_again_at_version_0() {
    let retried = Generation::FIRST.next_version();
    assert_eq!([retried, retried.next()], [Generation::new(1, 1), Generation::new(2, 0)]);
}

#[test]
fn what_a_label_cannot_hold_is_refused() {
    let a = || fixed("A", 3);
    let cases = [
        (set().volume_id("PAYROLL"), a()),
        (set().volume_id(" "), a()),
        (set(), fixed("A_B", 3)),
        (set(), fixed("", 3)),
        (set().standard(Standard::Bn), fixed("wages", 3)),
        (set().code(Code::Ascii), fixed("ПЛАН", 3)),
        (set(), a().expires(day("2060-01-01"))),
        (set(), a().generation(Generation::new(10000, 0))),
        (set(), a().generation(Generation::new(0, 0))),
        (set(), (0..8).fold(a(), |file, _| file.system_label("X"))),
        (set(), a().second_labels(false).system_label("X")),
        (set().sequence_indicator(true), a()),
        (set().standard(Standard::Ibm).level(Level::One), a()),
    ];
    let refusals = cases.map(|(set, file)| write(&set, &[(file, vec![])]).unwrap_err().to_string());
    insta::assert_snapshot!(refusals.join("\n"));
}
