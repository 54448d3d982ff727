//! The conforming sets: each level, each figure of both standards, and each end of the tape.

use metka::Layout;
use metka::Level::{Four, One, Three, Two};
use metka::labels::Hdr1;
use metka::{Level, Standard};

use super::file::{File, every_character, record};
use super::set::{Set, label};

/// A conforming set before it is recorded.
pub(super) struct Draft {
    pub(super) name: &'static str,
    pub(super) description: &'static str,
    /// The levels that it meets, as read from the standards.
    pub(super) levels: &'static [Level],
    pub(super) files: Vec<File>,
    edit: fn(Set) -> Set,
}

impl Draft {
    fn edited(self, edit: fn(Set) -> Set) -> Self {
        Self { edit, ..self }
    }

    pub(super) fn set(&self, standard: Standard) -> Set {
        (self.edit)(Set::new(standard, &self.files))
    }
}

fn draft(
    name: &'static str,
    levels: &'static [Level],
    files: impl Into<Vec<File>>,
    description: &'static str,
) -> Draft {
    Draft { name, description, levels, files: files.into(), edit: |set| set }
}

pub(super) fn all() -> Vec<Draft> {
    let groups = [defaults(), configurations(), ends_of_tape(), oddities(), variable(), spanned()];
    let mut drafts: Vec<_> = groups.into_iter().flatten().collect();
    drafts.sort_by_key(|draft| draft.levels[0]);
    drafts
}

#[rustfmt::skip]
fn defaults() -> Vec<Draft> {
    let undated = |name| File::cards(name, 3).first(&Hdr1::CREATED, " 00000");
    let later_generation = File::spanned("A", "00030+10050 30040")
        .first(&Hdr1::GENERATION_NUMBER, "0007")
        .first(&Hdr1::GENERATION_VERSION, "02");
    vec![
        draft("least-level-1", &[One], [undated("A").first(&Hdr1::FILE_SET_ID, "")],
            "Only the fields of level 1, with defaults in the rest"),
        draft("least-level-2", &[Two], [undated("A"), undated("B")],
            "Only the fields of level 2, with defaults in the rest"),
        draft("least-level-3", &[Three, Four], [File::variable("A", "0030 0084 0019")],
            "Only the fields of level 3, and unblocked records of format D"),
        draft("least-level-4", &[Four], [later_generation],
            "Only the fields of level 4, with a later generation"),
        draft("every-level", &[One, Two, Three, Four], [File::fixed("A", 7)],
            "One file of blocked records of format F, with a short last block"),
    ]
}

#[rustfmt::skip]
fn configurations() -> Vec<Draft> {
    let cards = File::cards;
    let labelled = |name| File::fixed(name, 7).further("3456789").users("A1");
    vec![
        draft("one-file", &[One, Two], [cards("A", 3)],
            "GOST figure 1.1, BN table 11.1: one file on one volume"),
        draft("file-on-two-volumes", &[One, Two], [cards("A", 5).cut(&[3])],
            "GOST figure 1.2, BN table 11.2: one file on several volumes"),
        draft("two-files", &[Two], [cards("A", 3), cards("B", 2)],
            "GOST figure 1.3, BN table 11.3: several files on one volume"),
        draft("files-on-three-volumes", &[Two], [cards("A", 2), cards("B", 7).cut(&[2, 3]), cards("C", 1)],
            "GOST figure 1.4, BN table 11.4: several files on several volumes"),
        draft("optional-labels", &[Two, Three, Four], [labelled("A"), labelled("B").cut(&[1]), labelled("C")],
            "GOST annex 2, BN 5.15: label groups with every optional label")
            .edited(|set| {
                let user_labels = [label("UVL1", &[]), label("UVL2", &[])];
                set.insert("VOL1KIT001", 1, &user_labels).insert("VOL1KIT002", 1, &user_labels)
            }),
    ]
}

#[rustfmt::skip]
fn ends_of_tape() -> Vec<Draft> {
    let cards = File::cards;
    vec![
        draft("end-in-last-block", &[Two], [cards("A", 3).cut(&[3]), cards("B", 2)],
            "GOST figure 2, BN table 12: the tape ends in a file's last block"),
        draft("end-in-last-block-of-set", &[One, Two], [cards("A", 3).cut(&[3])],
            "GOST 4.11.1.1, BN 5.11 a: the last volume holds only an empty section"),
        draft("end-in-trailer", &[Two], [cards("A", 3), cards("B", 2).cut(&[0])],
            "GOST figure 3, BN table 13: the tape ends in a trailer group, with a file to come"),
        draft("end-in-last-trailer", &[Two], [cards("A", 4).cut(&[1]), cards("B", 2)],
            "GOST 4.11.1.3, BN 5.11 c: the second tape ends in the set's last trailer group"),
        draft("end-in-header", &[One, Two], [cards("A", 3).cut(&[0])],
            "GOST 4.12, BN 5.12: the tape ends in a header group"),
    ]
}

#[rustfmt::skip]
fn oddities() -> Vec<Draft> {
    let cards = File::cards;
    let lookalikes = ["EOF1", "VOL1", "HDR1", "EOV1"]
        .map(|tag| [tag.as_bytes(), &record("A", 0, Hdr1::SIZE - tag.len())].concat());
    let carets = File::plain("A", &["^^^^STARTS.WITH.THEM", "ENDS.WITH.THEM.^^^^^"]).declared('F', 20, 20);
    vec![
        draft("empty-file", &[One, Two], [cards("A", 0)],
            "GOST 4.9, BN 5.9: one empty file"),
        draft("empty-file-between", &[Two], [cards("A", 2), cards("B", 0), cards("C", 2)],
            "GOST 4.9, BN 5.9: the two marks of an empty file do not end the volume"),
        draft("padded-labels", &[One, Two], [cards("A", 2)],
            "GOST 7.4, BN 7: labels padded to a multiple of a word")
            .edited(|set| ["VOL1", "HDR1", "EOF1"].iter().fold(set, |set, tag| {
                set.edit(tag, 0, |label| label.extend(b"\0#^ "))
            })),
        draft("data-like-labels", &[One, Two], [File::plain("A", &lookalikes)],
            "Data blocks that begin as labels do"),
        draft("every-character", &[One, Two, Three, Four], [File::plain("A", &every_character()).declared('F', 40, 40)],
            "Every graphic character of the 7-bit code, and blanks at either end of a record"),
        draft("carets-in-data", &[One, Two, Three, Four], [carets],
            "GOST 7.5, BN 7: a ^ within a record is no padding"),
    ]
}

#[rustfmt::skip]
fn variable() -> Vec<Draft> {
    let lines = |name| File::variable(name, "0024+0004+0011 0005+0060+0030 0100 0018");
    vec![
        draft("variable-blocked", &[Three, Four], [lines("A")],
            "Blocked records of format D, one of them empty"),
        draft("variable-on-volumes", &[Three, Four], [File::fixed("A", 4), lines("B").cut(&[2, 2]), lines("C").cut(&[0])],
            "Formats F and D over four volumes, with both kinds of empty section"),
        draft("prefixes", &[Three, Four], [File::fixed("A", 5).prefixed("P.1"), lines("B").prefixed("0099")],
            "GOST 3.6.3, BN 4.6: a prefix before each block of formats F and D"),
        draft("padding", &[Three, Four], [File::fixed("A", 4).padded(128, b'^'), lines("B").padded(6, b'^')],
            "GOST 7.5, BN 7: format F padded to a fixed length, and D to whole words"),
    ]
}

#[rustfmt::skip]
fn spanned() -> Vec<Draft> {
    let file = |words| [File::spanned("A", words)];
    let longest = format!("12048 {}30100", "22048 ".repeat(49));
    vec![
        draft("spanned-unblocked", &[Four], file("10200 30090 00120 10200 20200 30040"),
            "GOST annex 3, figure 1: unblocked records of format S"),
        draft("spanned-blocked", &[Four], file("00070+10130 20200 30040+00060+10100 30150+10050 30030"),
            "GOST annex 3, figure 2, BN figure 1: blocked records of format S"),
        draft("spanned-4241", &[Four], file("12048 22048 30160"),
            "GOST annex 3, figure 3: one record of 4241 characters"),
        draft("spanned-4231-5936", &[Four], file("12048 22048 30150+11898 22048 32005"),
            "GOST annex 3, figure 4: records of 4231 and 5936 characters"),
        draft("spanned-4216", &[Four], file("12048 22048 30135"),
            "BN figure 2: one record of 4216 characters"),
        draft("spanned-4231-8022", &[Four], file("12048 22048 30150+11898 22048 22048 32048"),
            "BN figure 3: records of 4231 and 8022 characters"),
        draft("spanned-on-volumes", &[Four], file("00050+10150 20200 20200 30080+00020").map(|f| f.cut(&[1, 2])),
            "GOST 6.4: a record that is larger than a volume"),
        draft("spanned-unlimited", &[Four], file(&longest),
            "GOST table 4, BN table 4: a record of over 99999 characters"),
        draft("spanned-padded", &[Four], file("00005+10071 30033+00020").map(|f| f.prefixed("30").padded(8, b'^')),
            "Format S with an empty record, a prefix and padding"),
    ]
}
