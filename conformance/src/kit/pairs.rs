//! For each rule, a set that breaks only that rule, and a similar set that keeps it.

use metka::labels::{Hdr1, Hdr2, HdrN, Vol1};
use metka::{Code, Layout};
use metka::{Level, Standard};

use super::file::{File, record};
use super::set::Item::{Block, Flagged, Mark};
use super::set::{Set, label};
use crate::Rule;

/// The level to ask for, where a rule concerns some levels only.
pub(super) fn level(rule: Rule) -> Option<Level> {
    match rule {
        Rule::LevelFiles => Some(Level::One),
        Rule::LevelLabels | Rule::LevelFormat | Rule::LevelFields => Some(Level::Three),
        _ => None,
    }
}

/// The breach and the near miss, each with a line that describes it.
#[rustfmt::skip]
#[expect(clippy::too_many_lines, reason = "one arm to a rule, so that a new rule cannot lack its tapes")]
pub(super) fn of(rule: Rule, standard: Standard) -> [(&'static str, Set); 2] {
    let set = |files: &[File]| Set::new(standard, files);
    let one = |file: File| set(&[file]);
    let (a, b) = (|| File::fixed("A", 4), || File::fixed("B", 2));
    let sound = || one(a());
    let split = || one(a().cut(&[1]));
    let first = |field, text| one(a().first(field, text));
    let second = |field, text| one(a().second(field, text));
    let version = |version: Option<&char>| {
        sound().put("VOL1", &Vol1::VERSION, &version.map(char::to_string).unwrap_or_default())
    };
    let in_dkoi = |bytes: &mut Vec<u8>| {
        *bytes = bytes.iter().filter_map(|&byte| Code::Koi8.translate(byte, Code::Dkoi)).collect();
    };
    let indicated = |skip_from: usize| one(File::fixed("A", 18)).each_block(|place, bytes| {
        let due = b"1234567890".iter().cycle().nth(place + usize::from(place >= skip_from));
        bytes.splice(..0, due.copied());
    });
    let variable = || File::variable("A", "0020+0020");
    let spanned = |words| one(File::spanned("A", words));
    let sized = |length| one(File::cards("A", 0).then(record("A", 0, length)));
    let card = || record("A", 0, Hdr1::SIZE);

    match rule {
        Rule::UnlabelledVolume => [
            ("A file with no labels", Set::of([Block(card()), Mark, Mark])),
            ("The same file with the fewest labels", one(File::cards("A", 1)))],
        Rule::IbmLabels => [
            ("Labels in EBCDIC with a blank version", version(None).each_block(|_, bytes| in_dkoi(bytes))),
            ("IBM's system code in the standard's labels", first(&Hdr1::SYSTEM_CODE, "IBM OS/VS 370"))],
        Rule::StandardVersion => [
            ("Version 4", version(Some(&'4'))),
            ("The standard's own version", sound())],
        Rule::KindredVersion => [
            ("A kindred version", version(standard.tolerated_versions().first())),
            ("The standard's own version", sound())],
        Rule::LabelCode => [
            ("Labels in DKOI", sound().each_block(|_, bytes| in_dkoi(bytes))),
            ("Data in DKOI", sound().edit("HDR2", 2, in_dkoi))],

        Rule::LabelLength => [
            ("An HDR2 one character short", sound().edit("HDR2", 0, |label| _ = label.pop())),
            ("An HDR2 padded with one character", sound().edit("HDR2", 0, |label| label.push(b'@')))],
        Rule::LabelCharacters if standard == Standard::Bn => [
            ("A small letter in a file's name", first(&Hdr1::FILE_ID, "PAYROLl")),
            ("Every sign of the class", first(&Hdr1::FILE_ID, "!\"%&'()*+,-./:;<=").put("VOL1", &Vol1::OWNER_ID, ">?"))],
        Rule::LabelCharacters => [
            ("An underscore in a file's name", first(&Hdr1::FILE_ID, "PAY_ROLL")),
            ("Small and Cyrillic letters in it", first(&Hdr1::FILE_ID, "Pay#Зарплата"))],
        Rule::LabelDigits => [
            ("A number filled with spaces", first(&Hdr1::GENERATION_NUMBER, "   9")),
            ("The same filled with zeros", first(&Hdr1::GENERATION_NUMBER, "0009"))],
        Rule::LabelDate => [
            ("Day 366 of 1983", first(&Hdr1::CREATED, " 83366")),
            ("Day 366 of 1984, and an expiry of never", one(a().first(&Hdr1::CREATED, " 84366").first(&Hdr1::EXPIRES, " 99366")))],
        Rule::DateCentury => [
            ("A date in 2005 with a century digit", first(&Hdr1::CREATED, "005001")),
            ("The same with a space", first(&Hdr1::CREATED, " 05001"))],
        Rule::ReservedColumns => [
            ("A letter just after the owner", sound().edit("VOL1", 0, |label| label[Vol1::OWNER_ID.bytes().end] = b'X')),
            ("An owner that fills its field", sound().put("VOL1", &Vol1::OWNER_ID, "COMPUTE CENTRE"))],
        Rule::RecordFormat => [
            ("IBM's format V", second(&Hdr2::RECORD_FORMAT, "V")),
            ("Format D", one(variable()))],
        Rule::HeaderBlockCount => [
            ("The count of blocks in HDR1 too", sound().put("HDR1", &Hdr1::BLOCK_COUNT, "000002")),
            ("The count in EOF1 alone", sound())],
        Rule::GenerationNumber => [
            ("Generation 0000", first(&Hdr1::GENERATION_NUMBER, "0000")),
            ("Generation 9999, version 99", one(a().first(&Hdr1::GENERATION_NUMBER, "9999").first(&Hdr1::GENERATION_VERSION, "99")))],

        Rule::VolumeLabelFirst => [
            ("A tape mark before VOL1", sound().insert("VOL1", 0, &[Mark])),
            ("UVL1 between VOL1 and HDR1", sound().insert("VOL1", 1, &[label("UVL1", &[])]))],
        Rule::VolumeLabelOnce => [
            ("VOL1 again before the second file", set(&[a(), b()]).insert("HDR1", 0, &[sound().item("VOL1")])),
            ("A copy of VOL1 as a data block", one(File::cards("A", 1)).splice("HDR1", 2..3, &[sound().item("VOL1")]))],
        Rule::LabelOrder => [
            ("HDR4 before HDR3", one(a().further("34")).swap("HDR3")),
            ("UHLB before UHLA", one(a().users("AB")).swap("UHLA"))],
        Rule::LabelGroup => [
            ("UTL1 in the header group", sound().insert("HDR2", 1, &[label("UTL1", &[])])),
            ("UHL1 there", sound().insert("HDR2", 1, &[label("UHL1", &[])]))],
        Rule::UserLabelPlace => [
            ("UHL1 between HDR1 and HDR2", one(a().users("1")).swap("HDR2")),
            ("UHL1 after HDR1, with no HDR2", one(File::cards("A", 1).users("1")))],
        Rule::LabelSymmetry => [
            ("HDR3 without EOF3", one(a().further("3")).remove("EOF3", 0..1)),
            ("UHL3 without UTL3", one(a().users("3")).remove("UTL3", 0..1))],
        Rule::StrayBlock => [
            ("A boot block after VOL1", sound().insert("VOL1", 1, &[Block(vec![0xA0; 512])])),
            ("A user label of that length there", sound().insert("VOL1", 1, &[label("UVL1", &[])]).edit("UVL1", 0, |label| label.resize(512, 0xA0)))],
        Rule::MissingHeader => [
            ("A second file with no HDR1", set(&[a(), b()]).remove("HDR1", 0..1)),
            ("A second file with no HDR2", set(&[a(), File::cards("B", 1)]))],
        Rule::MissingTrailer => [
            ("Data, then the closing marks", sound().remove("EOF1", 0..3)),
            ("An empty file with its trailer", one(File::fixed("A", 0)))],
        Rule::MissingMark => [
            ("No mark between HDR2 and the data", sound().remove("HDR2", 1..2)),
            ("No mark between VOL1 and HDR1", sound())],
        Rule::StrayMark => [
            ("Two marks between the data and EOF1", sound().insert("EOF1", 0, &[Mark])),
            ("Two marks before the EOF1 of an empty file", one(File::fixed("A", 0)))],
        Rule::ClosingMarks => [
            ("One mark after the last file", sound().remove("EOF2", 2..3)),
            ("One mark between two files", set(&[a(), b()]))],
        Rule::BeyondEnd => [
            ("An old block after the closing marks", sound().then(&[Block(card()), Mark])),
            ("A file after the two marks of an empty one", set(&[File::fixed("A", 0), b()]))],
        Rule::TruncatedVolume => [
            ("A volume that stops within its data", sound().remove("HDR2", 3..9)),
            ("A volume that ends there with EOV1", split())],
        Rule::ImageDamage => [
            ("A data block flagged as bad", one(File::cards("A", 1)).splice("HDR1", 2..3, &[Flagged(card())])),
            ("The same block without the flag", one(File::cards("A", 1)))],

        Rule::TrailerCopy => [
            ("Another creation date in EOF1", sound().put("EOF1", &Hdr1::CREATED, " 84033")),
            ("Other contents in UTL1 than in UHL1", one(a().users("1")).put("UTL1", &HdrN::CONTENTS, " TOTAL 4"))],
        Rule::TrailerBlockCount => [
            ("An EOF1 that counts both sections", split().put("EOF1", &Hdr1::BLOCK_COUNT, "000002")),
            ("An EOF1 that counts its own", split())],
        Rule::ContinuationCopy => [
            ("Another system code on the second volume", split().put("HDR1", &Hdr1::SYSTEM_CODE, "NEW").put("EOF1", &Hdr1::SYSTEM_CODE, "NEW")),
            ("Another owner of the second volume", split().put("VOL1", &Vol1::OWNER_ID, "NEW"))],
        Rule::SectionNumber => [
            ("A second file that starts with section 0002", set(&[a(), b().first(&Hdr1::SECTION_NUMBER, "0002")])),
            ("Section 0002 after an empty section 0001", set(&[a(), b().cut(&[0])]))],
        Rule::SequenceNumber => [
            ("Files 0001 and 0003", set(&[a(), b().first(&Hdr1::SEQUENCE_NUMBER, "0003")])),
            ("File 0002 after two sections of file 0001", set(&[a().cut(&[1]), b()]))],
        Rule::FileSetIdentifier => [
            ("A second file with another set identifier", set(&[a(), b().first(&Hdr1::FILE_SET_ID, "OTHER")])),
            ("A set identifier that is no volume's", set(&[a(), b()].map(|file| file.first(&Hdr1::FILE_SET_ID, "OTHER"))))],
        Rule::ExpiryOrder => [
            ("A second file that expires a day later", set(&[a().first(&Hdr1::EXPIRES, " 85100"), b().first(&Hdr1::EXPIRES, " 85101")])),
            ("Both expire on one day", set(&[a(), b()].map(|file| file.first(&Hdr1::EXPIRES, " 85100"))))],

        Rule::OneSectionPerVolume => [
            ("Two sections of a file on one volume", split().remove("EOV2", 2..5)),
            ("Two files of one name on one volume", set(&[a(), a()]))],
        Rule::VolumeChange => [
            ("A volume that ends between two files", sound().beside(&one(b().first(&Hdr1::SEQUENCE_NUMBER, "0002")))),
            ("The same with an empty section", set(&[a(), b().cut(&[0])]))],
        Rule::MissingVolume => [
            ("The first and third of three volumes", one(a().cut(&[1, 0])).remove("VOL1KIT002", 0..10)),
            ("All three, the second with an empty section", one(a().cut(&[1, 0])))],
        Rule::OneSet => [
            ("Two sets of one volume each", sound().beside(&one(b()))),
            ("One set of two volumes", split())],

        Rule::BlockLength => [
            ("A block padded to one more than HDR2 allows", one(a().padded(121, b'^').second(&Hdr2::BLOCK_LENGTH, "00120"))),
            ("A block padded to just that", one(a().padded(120, b'^')))],
        Rule::BlockLimits => [
            ("A block of 17 characters", sized(17)),
            ("Blocks of 18 and 2048", one(File::variable("A", "0018 2048")))],
        Rule::BlockPrefix => [
            ("A block shorter than the prefix", one(a().prefixed(&"P".repeat(20)).then("P".repeat(19)))),
            ("The longest prefix", one(a().prefixed(&"P".repeat(99))))],
        Rule::EmptyBlock => [
            ("A block of padding alone", one(variable().then("^".repeat(20)))),
            ("An empty record and padding", one(variable().then(format!("{:^<20}", "0004"))))],
        Rule::WholeRecords => [
            ("A block that ends within a record", one(a().then("X".repeat(79)))),
            ("A block that is a record short", one(a().then("X".repeat(80))))],
        Rule::RecordLength => [
            ("A D record longer than HDR2 allows", one(variable().second(&Hdr2::RECORD_LENGTH, "00019"))),
            ("An S record as long as it allows, control words apart", spanned("10030 30030"))],
        Rule::LengthField => [
            ("A length of 0003", one(variable().then("0016ABCDEFGHIJKL0003"))),
            ("A length of 0004", one(variable().then("0016ABCDEFGHIJKL0004")))],
        Rule::SegmentControlWord => [
            ("An indicator of 4", spanned("00030 00020").edit("HDR2", 3, |block| block[0] = b'4')),
            ("Indicators of 0, 1, 2 and 3", spanned("00020+10020 20020 30020"))],
        Rule::SegmentOrder => [
            ("A record with no last segment", spanned("10030 20030 00030")),
            ("A record with no middle segment", spanned("10030 30030 00030"))],
        Rule::OneSegmentPerBlock => [
            ("A first and a last segment in one block", spanned("10020+30020")),
            ("A last and a first segment in one block", spanned("10020 30020+10020 30020"))],
        Rule::BlockPadding => [
            ("Blocks padded with NUL", one(variable().padded(48, 0))),
            ("Blocks padded with ^", one(variable().padded(48, b'^')))],
        Rule::PaddingRecord => [
            ("A record of ^ before another", one(a().then(format!("{}{}", "^".repeat(40), "X".repeat(40))))),
            ("A record of ^ but for its last character", one(a().then(format!("{}{}", "^".repeat(39), "X".repeat(41)))))],
        Rule::SequenceIndicator => [
            ("A digit before every block", indicated(usize::MAX)),
            ("A digit as the prefix of each data block", one(a().prefixed("1")))],
        Rule::BlockSequence => [
            ("Indicators that skip a digit", indicated(6)),
            ("Indicators that count the marks and pass 9", indicated(usize::MAX))],

        Rule::LevelFiles => [
            ("Two files at level 1", set(&[a(), b()])),
            ("Two sections of one file", split())],
        Rule::LevelLabels => [
            ("No HDR2 at level 3", one(File::cards("A", 1))),
            ("HDR2 and no further label", sound())],
        Rule::LevelFormat => [
            ("Format S at level 3", spanned("00020+00020")),
            ("Format D", one(variable()))],
        Rule::LevelFields => [
            ("No creation date at level 3", first(&Hdr1::CREATED, " 00000")),
            ("No expiry date, accessibility or owner", sound())],
    }
}
