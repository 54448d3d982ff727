//! Turns the names of host files into file identifiers.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use crate::Standard;
use crate::tape::write::labelling::Labelling;
use crate::tape::write::limits::FILE_ID;

/// An extension longer than this is cut like the rest of the name.
const LONGEST_EXTENSION: usize = 5;

/// Generates distinct identifiers. Case is ignored, because many file systems ignore it.
#[derive(Debug, Default)]
pub(super) struct Names {
    taken: HashSet<String>,
    /// The last copy number tried for each name, so that many files with one name take linear time.
    copies: HashMap<String, u32>,
}

impl Names {
    /// Reserves a name, and returns whether it was free.
    pub(super) fn take(&mut self, name: &str) -> bool {
        self.taken.insert(name.to_uppercase())
    }

    pub(super) fn take_like(&mut self, name: &str) -> String {
        let copy = self.copies.entry(name.to_uppercase()).or_default();
        loop {
            *copy += 1;
            let suffix = if *copy == 1 { String::new() } else { format!("-{copy}") };
            let candidate = fitted(name, &suffix);
            if self.taken.insert(candidate.to_uppercase()) {
                return candidate;
            }
        }
    }
}

/// The valid identifier that is closest to a file's name.
pub(super) fn identifier(path: &Path, labelling: &Labelling) -> String {
    let admitted = |text: String| text.chars().all(|c| labelling.admits(c)).then_some(text);
    // IBM's job control cannot name a data set in small letters, so IBM names are upper-cased.
    let keeps_case = labelling.standard != Standard::Ibm;
    let spelt = |text: &str| {
        admitted(text.into()).filter(|_| keeps_case).or_else(|| admitted(text.to_uppercase()))
    };
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let name: String = name
        .chars()
        .map(|c| {
            // The Soviet codes have no Ё, and Russian is commonly written without.
            let c = match c {
                'ё' => 'е',
                'Ё' => 'Е',
                other => other,
            };
            // A combining accent transliterates to an empty string, and is dropped.
            let latin =
                || deunicode::deunicode_char(c).filter(|it| c.is_alphabetic() || it.is_empty());
            spelt(&c.to_string()).or_else(|| spelt(latin()?.trim())).unwrap_or_else(|| "-".into())
        })
        .collect();
    fitted(Some(name.trim()).filter(|name| !name.is_empty()).unwrap_or("FILE"), "")
}

/// Puts `suffix` before the extension, and shortens what comes before it until all fits.
fn fitted(name: &str, suffix: &str) -> String {
    let length = |text: &str| text.chars().count();
    let dot = name.rfind('.').filter(|&dot| dot > 0 && length(&name[dot..]) <= LONGEST_EXTENSION);
    let (stem, extension) = name.split_at(dot.unwrap_or(name.len()));
    let stem: String = stem.chars().take(FILE_ID - length(suffix) - length(extension)).collect();
    format!("{stem}{suffix}{extension}").trim_end().to_owned()
}
