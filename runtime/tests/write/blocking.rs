use metka::Standard;
use metka::tape::write::{Error, NewFile, NewSet, Padding, RecordFormat};

use crate::tape::{Records, blocks, fixed, in_memory, read_back, records, runs, set, text, write};

fn of(format: RecordFormat) -> NewFile {
    NewFile::new("A").format(format)
}

fn texts(set: &NewSet, file: NewFile, lines: &[&str]) -> Vec<String> {
    blocks(set, file, records(lines)).iter().map(|block| text(block)).collect()
}

/// The control words of format S for records of these lengths; `+` joins those of one block.
fn control_words(standard: Standard, block_length: usize, lengths: &[usize]) -> String {
    let records = lengths.iter().map(|&length| vec![b'.'; length]).collect();
    let file = of(RecordFormat::S).block_length(block_length);
    let words = |block: &Vec<u8>| {
        text(block).split('.').filter(|word| !word.is_empty()).collect::<Vec<_>>().join("+")
    };
    blocks(&set().standard(standard), file, records)
        .iter()
        .map(words)
        .collect::<Vec<_>>()
        .join(", ")
}

#[test]
fn the_four_worked_examples_have_their_control_words() {
    assert_eq!(control_words(Standard::Gost, 2048, &[4241]), "12048, 22048, 30160");
    assert_eq!(
        control_words(Standard::Gost, 2048, &[4231, 5936]),
        "12048, 22048, 30150+11898, 22048, 32005"
    );
    assert_eq!(control_words(Standard::Bn, 2048, &[4216]), "12048, 22048, 30135");
    assert_eq!(
        control_words(Standard::Bn, 2048, &[4231, 8022]),
        "12048, 22048, 30150+11898, 22048, 22048, 32048"
    );
}

#[test]
fn a_block_has_one_segment_of_a_record_however_long_it_is() {
    assert_eq!(
        control_words(Standard::Gost, 30000, &[10, 20000, 1]),
        "00015+19999, 29999, 30017+00006"
    );
}

#[test]
fn records_fill_blocks_unless_unblocked() {
    let lines = ["ONE", "TWO", "SIX"];
    assert_eq!(texts(&set(), fixed("A", 3).block_length(7), &lines), ["ONETWO", "SIX"]);
    assert_eq!(texts(&set(), fixed("A", 3).blocked(false), &lines), lines);
    let variable = || of(RecordFormat::D).block_length(14);
    assert_eq!(
        texts(&set(), variable(), &["ONE", "TWO", "", "X"]),
        ["0007ONE0007TWO", "00040005X"]
    );
    assert_eq!(texts(&set(), variable().blocked(false), &["", "X"]), ["0004", "0005X"]);
    let spanned = of(RecordFormat::S).block_length(14).blocked(false);
    assert_eq!(
        texts(&set(), spanned, &["ABCDEFGHIJ", "X"]),
        ["10014ABCDEFGHI", "30006J", "00006X"]
    );
    assert_eq!(
        texts(&set().standard(Standard::Bn), of(RecordFormat::U), &[&"U".repeat(18)]),
        ["U".repeat(18)]
    );
}

#[test]
fn the_prefix_and_the_padding_count_in_the_block_length() {
    let file = |padding| of(RecordFormat::D).prefix("PP").block_length(16).padding(padding);
    let lines = ["ABC", "DEF", "G"];
    assert_eq!(texts(&set(), file(Padding::Minimum(9)), &lines), ["PP0007ABC0007DEF", "PP0005G^^"]);
    assert_eq!(
        texts(&set(), file(Padding::Fixed(16)), &lines),
        ["PP0007ABC0007DEF", "PP0005G^^^^^^^^^"]
    );
    assert_eq!(
        texts(&set(), file(Padding::Word(6)), &["ABC", "DEF"]),
        ["PP0007ABC^^^", "PP0007DEF^^^"]
    );
}

#[test]
fn bn_pads_a_short_block_to_18() {
    assert_eq!(
        texts(&set().standard(Standard::Bn), fixed("A", 3), &["ONE"]),
        ["ONE^^^^^^^^^^^^^^^"]
    );
}

#[test]
fn ibm_descriptors_count_themselves_and_number_the_last_segment_2() {
    let ibm = |format, length, lines: &[&str]| {
        blocks(&set().standard(Standard::Ibm), of(format).block_length(length), records(lines))
    };
    let expected =
        |blocks: &[&[u8]]| blocks.iter().map(|block| block.to_vec()).collect::<Records>();
    let two = ["AB", "C"];
    assert_eq!(ibm(RecordFormat::Vb, 20, &two), expected(&[b"\0\x0F\0\0\0\x06\0\0AB\0\x05\0\0C"]));
    assert_eq!(
        ibm(RecordFormat::V, 20, &two),
        expected(&[b"\0\x0A\0\0\0\x06\0\0AB", b"\0\x09\0\0\0\x05\0\0C"])
    );
    let (first, middle) = (b"\0\x0E\0\0\0\x0A\x01\0ABCDEF", b"\0\x0E\0\0\0\x0A\x03\0GHIJKL");
    let long = ["ABCDEFGHIJKLM", "N"];
    assert_eq!(
        ibm(RecordFormat::Vbs, 14, &long),
        expected(&[first, middle, b"\0\x0E\0\0\0\x05\x02\0M\0\x05\0\0N"])
    );
    assert_eq!(
        ibm(RecordFormat::Vs, 14, &long),
        expected(&[first, middle, b"\0\x09\0\0\0\x05\x02\0M", b"\0\x09\0\0\0\x05\0\0N"])
    );
}

#[test]
fn a_refused_record_is_named() {
    let refusal = |set: NewSet, file: NewFile, lines: &[&str]| {
        write(&set, &[(file, records(lines))]).unwrap_err().to_string()
    };
    let long = "X".repeat(9996);
    let refusals = [
        refusal(set(), fixed("A", 3), &["ONE", "FOUR"]),
        refusal(set(), fixed("A", 3), &["ONE", "TWO", "X"]),
        refusal(set(), fixed("A", 3), &["^^X", "^^^"]),
        refusal(set(), of(RecordFormat::D).block_length(20000), &[&long[1..], &long]),
        refusal(set(), of(RecordFormat::S).record_length(2), &["ONE"]),
        refusal(set().standard(Standard::Bn), of(RecordFormat::U), &["SHORT"]),
        refusal(set().standard(Standard::Ibm), of(RecordFormat::U), &[""]),
    ];
    insta::assert_snapshot!(refusals.join("\n"));
}

#[test]
fn a_file_goes_on_after_a_refusal() {
    let mut writer = in_memory(&set());
    let mut file = writer.file(&fixed("A", 3)).unwrap();
    file.write_part(b"^").unwrap();
    assert!(matches!(file.write_record(b"^^"), Err(Error::Record { record: 1, .. })));
    file.write_record(b"OK").unwrap();
    assert_eq!(read_back(&writer.finish().unwrap().images), [records(&["^OK"])]);
}

#[test]
fn an_unfinished_record_is_not_dropped() {
    let mut writer = in_memory(&set());
    writer.file(&of(RecordFormat::S)).unwrap().write_part(b"HALF").unwrap();
    assert_eq!(
        writer.finish().unwrap_err().to_string(),
        "file \"A\", record 1: the file ends within it"
    );
}

#[test]
fn settings_that_cannot_be_met_are_refused() {
    let (bn, ibm) = (set().standard(Standard::Bn), set().standard(Standard::Ibm));
    let cases = [
        (set(), of(RecordFormat::F)),
        (set(), fixed("A", 0)),
        (set(), of(RecordFormat::U)),
        (set(), of(RecordFormat::Vb)),
        (set(), of(RecordFormat::D).record_length(3)),
        (set(), of(RecordFormat::D).record_length(10000)),
        (set(), of(RecordFormat::S).block_length(5)),
        (set(), of(RecordFormat::D).second_labels(false)),
        (set(), fixed("A", 80).block_length(100_000)),
        (set(), fixed("A", usize::MAX).padding(Padding::Word(6))),
        (set(), fixed("A", 80).block_length(80).prefix("P")),
        (set(), fixed("A", 80).prefix([0; 100])),
        (set(), fixed("A", 80).padding(Padding::Word(0))),
        (bn.clone(), fixed("A", 2049)),
        (bn.clone(), fixed("A", 1).block_length(17)),
        (bn, of(RecordFormat::U).padding(Padding::Word(6))),
        (ibm.clone(), of(RecordFormat::D)),
        (ibm.clone(), fixed("A", 80).block_length(2048)),
        (ibm, fixed("A", 80).prefix("P")),
    ];
    let refusals = cases.map(|(set, file)| write(&set, &[(file, vec![])]).unwrap_err().to_string());
    insta::assert_snapshot!(refusals.join("\n"));
}

#[test]
fn labels_are_padded_too() {
    let written =
        write(&set().label_padding(Padding::Word(6)), &[(fixed("A", 3), vec![])]).unwrap();
    let labels = runs(&written.images[0]).concat();
    assert_eq!(labels.iter().map(Vec::len).collect::<Vec<_>>(), [84; 5]);
}
