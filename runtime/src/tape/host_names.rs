//! Host names for the files of a tape.
//!
//! A name from a tape is untrusted. It is turned into one path component that every host can store
//! and that no shell mistakes for an option.

use std::collections::{HashMap, HashSet};

/// Windows treats these names as devices, whatever extension follows.
const DEVICES: [&str; 6] = ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"];

/// The longest name. It leaves room for a copy number and an extension within the usual 255 bytes.
const LONGEST: usize = 200;

/// Generates distinct names. Case is ignored, because many file systems ignore it.
#[derive(Debug, Default)]
pub(super) struct HostNames {
    taken: HashSet<String>,
    /// The last copy number tried for each name, so that many files with one name take linear time.
    copies: HashMap<String, u64>,
}

impl HostNames {
    pub(super) fn next(&mut self, name: &str, number: u32, extension: Option<&str>) -> String {
        let mut name = safe(name).unwrap_or_else(|| format!("file{number:04}"));
        if let Some(extension) = extension {
            name = format!("{name}.{extension}");
        }
        let (stem, suffix) = name.split_at(name.rfind('.').unwrap_or(name.len()));
        let copy = self.copies.entry(name.to_lowercase()).or_default();
        loop {
            *copy += 1;
            let candidate =
                if *copy == 1 { name.clone() } else { format!("{stem}~{copy}{suffix}") };
            if self.taken.insert(candidate.to_lowercase()) {
                return candidate;
            }
        }
    }
}

fn safe(name: &str) -> Option<String> {
    let name = name.trim_matches([' ', '\0']).trim_end_matches(['.', ' ']);
    let name = &name[..name.floor_char_boundary(LONGEST)];
    let is_unsafe = |c: char| c.is_control() || "/\\:*?\"<>|\u{FFFD}".contains(c);
    let mut name = name.replace(is_unsafe, "_");
    if name.starts_with(['.', '-', '~']) || is_device(&name) {
        name.insert(0, '_');
    }
    (!name.is_empty()).then_some(name)
}

fn is_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or(name).trim_end().to_ascii_uppercase();
    let port = stem.strip_prefix("COM").or(stem.strip_prefix("LPT"));
    DEVICES.contains(&stem.as_str())
        || port.is_some_and(|port| port.parse::<char>().is_ok_and(char::is_numeric))
}

#[cfg(test)]
mod tests {
    use super::HostNames;

    #[test]
    fn every_name_stays_one_plain_component() {
        for (on_tape, on_host) in [
            ("HELLO.TXT", "HELLO.TXT"),
            ("ЗАРПЛАТА", "ЗАРПЛАТА"),
            ("../../etc/passwd", "_.._.._etc_passwd"),
            ("/ROOT", "_ROOT"),
            (r"C:\AUTOEXEC.BAT", "C__AUTOEXEC.BAT"),
            ("..", "file0007"),
            ("", "file0007"),
            ("-rf", "_-rf"),
            ("A\x1b[2J\0B", "A_[2J_B"),
            ("nul.txt", "_nul.txt"),
            ("COM1", "_COM1"),
            ("COMMON", "COMMON"),
            ("NOEXT.", "NOEXT"),
        ] {
            assert_eq!(HostNames::default().next(on_tape, 7, None), on_host);
        }
    }

    #[test]
    fn namesakes_are_numbered() {
        let mut names = HostNames::default();
        let given = ["A.TXT", "A~2.TXT", "a.txt", "A.TXT"].map(|name| names.next(name, 1, None));
        assert_eq!(given, ["A.TXT", "A~2.TXT", "a~3.txt", "A~4.TXT"]);
    }
}
