//! Every clause of GOST's sections 2 to 8 and of BN's sections 3 to 8.
//!
//! The rules name their clauses. Here each clause says what part of it no rule can decide, and why.

use metka::Standard;

/// A numbered clause of a standard.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Clause {
    pub(crate) number: &'static str,
    pub(crate) subject: &'static str,
    /// The table that it introduces.
    pub(crate) table: Option<u8>,
    /// How the names of the labels in that table begin.
    labels: &'static [&'static str],
    /// Why the clause, or the part of it that no rule covers, cannot be checked.
    pub(crate) remainder: Option<&'static str>,
}

macro_rules! clauses {
    ($(
        $number:literal $subject:literal $(table $table:literal [$($label:literal),*])?
        $(but $remainder:expr)?;
    )*) => {
        &[$(Clause {
            number: $number,
            subject: $subject,
            table: clauses!(@option $($table)?),
            labels: &[$($($label),*)?],
            remainder: clauses!(@option $($remainder)?),
        }),*]
    };
    (@option) => { None };
    (@option $value:expr) => { Some($value) };
}

const READING: &str = "Not decidable: what software does on reading leaves no trace on the tape.";
const RELABELLING: &str =
    "Not decidable: an image shows neither an earlier VOL1 nor the owner's consent.";
const END_OF_TAPE: &str = "Not decidable: when the end-of-tape marker was met. Images do not \
                           record it, so the labels and marks that result are judged.";
const DENSITY: &str = "Not decidable: images do not record density.";
const SYSTEM_USE: &str = "Not decidable: the meaning of the field, which interchange ignores. Its \
                          characters are judged with the rest of HDR2.";
const PERMISSION: &str = "No requirement: it says what may be left out.";
const NOTATION: &str = "No requirement: it explains the figures.";
const EXAMPLES: &str = "No requirement: it gives examples, which the test kit holds.";
const HEADING: &str = "No requirement of its own: it introduces the clauses that follow.";

const GOST: &[Clause] = clauses! {
    "2.1" "The \"n\" and \"a\" characters";
    "2.2" "VOL1" table 2 ["VOL1"];
    "2.3" "HDR1" table 3 ["HDR1"];
    "2.4" "HDR2" table 4 ["HDR2"];
    "2.5" "EOV1" table 5 ["EOV1"];
    "2.6" "EOV2" table 6 ["EOV2"];
    "2.7" "EOF1" table 7 ["EOF1"];
    "2.8" "EOF2" table 8 ["EOF2"];
    "2.9" "HDR, EOV and EOF 3 to 9" table 9 ["HDR", "EOV", "EOF"];
    "2.10" "UVL1 to UVL9" table 10 ["UVL"];
    "2.11" "UHLa and UTLa" table 11 ["UHL", "UTL"];
    "3.1" "Fields of the required labels";
    "3.2" "Fields of the optional labels" but READING;
    "3.3" "Overriding fields on input" but READING;
    "3.4" "Keeping VOL1" but RELABELLING;
    "3.5.1" "File set identifier";
    "3.5.2" "Section number";
    "3.5.3" "File sequence number";
    "3.5.4" "Generation number"
        but "Not decidable: the step of one, since the generation before may be on any other tape.";
    "3.5.5" "Version of a generation"
        but "Not decidable: earlier attempts at a generation may be on any other tape, or gone.";
    "3.5.6" "Creation date";
    "3.5.7" "Expiry date" but "Not decidable: whether a file was overwritten before it expired.";
    "3.6.1" "Block length";
    "3.6.2" "The system's part of HDR2" but SYSTEM_USE;
    "3.6.3" "Block prefix";
    "4.1.1" "Length of a label";
    "4.1.2" "Symmetry of labels";
    "4.1.3" "Numbering of labels";
    "4.2" "Marks between label groups";
    "4.3" "Place of VOL1";
    "4.4.1" "Header labels";
    "4.5" "Place of the data";
    "4.6" "End-of-file labels";
    "4.7.1" "The mark after a trailer group";
    "4.7.2" "The marks after the last file";
    "4.8.1" "End-of-volume labels";
    "4.8.2" "The marks after them";
    "4.9" "An empty file or section";
    "4.10" "Continuing a file";
    "4.11.1" "End of file at the end of the tape" but HEADING;
    "4.11.1.1" "End of tape in the last data block" but END_OF_TAPE;
    "4.11.1.2" "End of tape in a trailer group, with files to come" but END_OF_TAPE;
    "4.11.1.3" "End of tape in the last trailer group" but END_OF_TAPE;
    "4.12" "End of tape in a header group" but END_OF_TAPE;
    "5.1.1" "Files as blocks" but HEADING;
    "5.1.2" "Notation of the figures" but NOTATION;
    "5.1.3" "Labels shown in the figures" but NOTATION;
    "5.2.1" "Files on volumes, figure 1";
    "5.2.2" "An empty section at the start of a volume, figure 2" but END_OF_TAPE;
    "5.2.3" "An empty section at the end of a volume, figure 3" but END_OF_TAPE;
    "5.2.4" "Closing the set at the end of the tape" but END_OF_TAPE;
    "5.2.5" "Section numbers in figure 3";
    "5.3.1" "No mark within a group";
    "5.3.2" "A group and its mark lie on one volume";
    "5.4.1" "Optional labels";
    "5.4.2" "Place of UVL";
    "5.4.3" "Place of labels 2 to 9";
    "5.4.4" "Place of UHL and UTL";
    "6.1" "Records in blocks";
    "6.2" "Format F";
    "6.3" "Format D";
    "6.4" "Format S";
    "6.5" "One format to a file";
    "6.6" "No skipped or checkpoint records"
        but "Not decidable: only the program that wrote them can tell such records from data.";
    "6.7" "One density for the set" but DENSITY;
    "7.1" "Padding a block";
    "7.2" "Padding to a least or fixed length";
    "7.3" "Padding to whole words";
    "7.4" "Padding of labels";
    "7.5" "Padding of data blocks";
    "8.1.1" "Files at levels 1 and 2";
    "8.1.2" "Labels at levels 1 and 2";
    "8.1.3" "User labels at levels 1 and 2" but PERMISSION;
    "8.1.4" "Records at levels 1 and 2";
    "8.1.5" "Fields at level 1";
    "8.1.6" "Fields at level 2";
    "8.2.1" "Files at levels 3 and 4";
    "8.2.2" "Records at levels 3 and 4";
    "8.2.3" "Labels at levels 3 and 4";
    "8.2.4" "User labels at levels 3 and 4" but PERMISSION;
    "8.2.5" "Fields at level 3";
    "8.2.6" "Fields at level 4";
    "8.3.1" "Default values"
        but "No further requirement: a field holds its default or any well-formed value.";
    "8.3.2" "Reserved fields";
    "8.4.1" "Conditions for meeting a level"
        but "Not decidable: whether names, owners and dates are true of the data.";
};

const BN: &[Clause] = clauses! {
    "3.1" "The \"n\" and \"a\" characters";
    "3.2" "VOL1" table 2 ["VOL1"];
    "3.3" "HDR1" table 3 ["HDR1"];
    "3.4" "HDR2" table 4 ["HDR2"];
    "3.5" "EOV1" table 5 ["EOV1"];
    "3.6" "EOV2" table 6 ["EOV2"];
    "3.7" "EOF1" table 7 ["EOF1"];
    "3.8" "EOF2" table 8 ["EOF2"];
    "3.9" "HDR, EOV and EOF 3 to 9" table 9 ["HDR", "EOV", "EOF"];
    "3.10" "User labels" table 10 ["UVL", "UHL", "UTL"];
    "4.1" "Fields of the required labels" but READING;
    "4.2" "Fields of the optional labels" but READING;
    "4.3" "Overriding fields on input" but READING;
    "4.4" "Keeping VOL1" but RELABELLING;
    "4.5" "Identifiers, numbers and dates in HDR1"
        but "Not decidable: the steps of generations and their versions, which may be on other \
             tapes, and whether a file was overwritten before it expired.";
    "4.6" "Lengths and the system's part of HDR2" but SYSTEM_USE;
    "5.1" "Length and numbering of labels; a group lies on one volume";
    "5.2" "Tape marks";
    "5.3" "Volume labels";
    "5.4" "Header labels";
    "5.5" "Place of the data";
    "5.6" "End-of-file labels";
    "5.7" "The marks after a trailer group";
    "5.8" "End-of-volume labels";
    "5.9" "An empty file or section";
    "5.10" "Continuing a file";
    "5.11" "End of file at the end of the tape" but END_OF_TAPE;
    "5.12" "End of tape in a header group" but END_OF_TAPE;
    "5.13" "Files on volumes, tables 11 to 13";
    "5.14" "Places of the optional labels";
    "5.15" "Grouping of labels" but EXAMPLES;
    "6.1.1" "Records in blocks; one format to a file"
        but "Not decidable: whether every block belongs to the file's subject.";
    "6.1.2" "Format F";
    "6.1.3" "Format D";
    "6.1.4" "Format S";
    "6.1.5" "Format U" but "Not decidable: whether the parties agreed on it.";
    "6.2" "One density for the set" but DENSITY;
    "6.3" "Length of a data block";
    "7" "Padding"
        but "Not decidable: the word or least block of the machine that wrote the tape.";
    "8.1.1" "Levels 1 and 2" but HEADING;
    "8.1.2" "Files at levels 1 and 2";
    "8.1.3" "Labels at levels 1 and 2";
    "8.1.4" "Records at levels 1 and 2";
    "8.1.5" "Fields at level 1";
    "8.1.6" "Fields at level 2";
    "8.2.1" "Levels 3 and 4" but HEADING;
    "8.2.2" "Files at levels 3 and 4";
    "8.2.3" "Labels at levels 3 and 4";
    "8.2.4" "Records at levels 3 and 4";
    "8.2.5" "Fields at level 3";
    "8.2.6" "Fields at level 4";
    "8.3" "Default values and reserved fields"
        but "No further requirement: a field holds its default or any well-formed value.";
    "8.4" "Conditions for meeting a level"
        but "Not decidable: whether names, owners and dates are true of the data.";
    "additional information 5" "Block sequence indicator"
        but "Not decidable: whether the parties agreed on it.";
};

impl Clause {
    pub(crate) fn all(standard: Standard) -> &'static [Self] {
        match standard {
            Standard::Gost => GOST,
            Standard::Bn => BN,
            _ => &[],
        }
    }

    /// The clause whose table describes the label with this name.
    pub(crate) fn of_label(standard: Standard, tag: &str) -> Option<&'static Self> {
        let describes = |clause: &&Self| clause.labels.iter().any(|start| tag.starts_with(start));
        Self::all(standard).iter().find(describes)
    }

    /// Formats a citation, such as `GOST 25752-83, 2.7, table 7`.
    pub(crate) fn citation(standard: Standard, number: &str) -> String {
        let clause = Self::all(standard).iter().find(|clause| clause.number == number);
        match clause.and_then(|clause| clause.table) {
            Some(table) => format!("{}, {number}, table {table}", standard.title()),
            None => format!("{}, {number}", standard.title()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Clause;
    use crate::{Rule, STANDARDS};

    #[test]
    fn each_clause_has_a_rule_or_a_reason() {
        for &standard in STANDARDS {
            for Clause { number, remainder, .. } in Clause::all(standard) {
                let ruled = Rule::ALL.iter().any(|rule| rule.clauses(standard).contains(number));
                assert!(ruled || remainder.is_some(), "{standard} {number}");
            }
        }
    }

    #[test]
    fn rules_cite_only_clauses_that_exist() {
        for &standard in STANDARDS {
            for rule in Rule::ALL {
                for &cited in rule.clauses(standard) {
                    let exists = Clause::all(standard).iter().any(|clause| clause.number == cited);
                    assert!(exists, "{rule} cites {standard} {cited}");
                }
            }
        }
    }

    #[test]
    fn no_clause_number_is_skipped() {
        for &standard in STANDARDS {
            let parse = |clause: &Clause| -> Option<Vec<u8>> {
                clause.number.split('.').map(|part| part.parse().ok()).collect()
            };
            let numbers: Vec<_> = Clause::all(standard).iter().filter_map(parse).collect();
            for [before, after] in numbers.array_windows() {
                let shared = before.iter().zip(after).take_while(|(a, b)| a == b).count();
                assert_eq!(after[shared], before.get(shared).unwrap_or(&0) + 1, "{after:?}");
                assert!(after[shared + 1..].iter().all(|&part| part == 1), "{after:?}");
            }
        }
    }
}
