//! The values that particular systems write in the label fields reserved for the system.

use super::text::is_utf_16;
use crate::Code;

/// The start of the system code of DEC's systems.
pub(crate) const DEC: &str = "DEC";

/// The start of the system code of VMS and RSX. Only they store a long file name in HDR4.
pub(crate) const DEC_FILES_11: &str = "DECFILE11";

/// DEC's form control for records that are not lines. Metka writes it on ISO tapes.
pub(crate) const DEC_BINARY: &str = "M";

/// The start of Metka's system code. The name of the text's code may follow.
pub(crate) const METKA: &str = "METKA";

/// The job and step with which Metka marks records that are not lines on IBM tapes.
pub(crate) const IBM_BINARY: &str = "METKA   /BINARY";

/// Special expiry values that job control passes to a tape management system. They are not dates.
pub(crate) const IBM_EXPIRY_KEYWORDS: [&str; 2] = ["98000", "99000"];

/// The name of `bcd-parity` in a system code, where its own name does not fit.
const BCD_PARITY: &str = "BCD-PAR";

/// The system code that names the code of a file's text. It has at most 13 characters.
pub(crate) fn system_code(code: Code) -> String {
    let name = match code {
        Code::Ebcdic037 => "EBCDIC".into(),
        Code::BcdParity => BCD_PARITY.into(),
        _ => code.name().replace("ebcdic-", "cp").to_uppercase(),
    };
    format!("{METKA} {name}")
}

/// The code that `name` stands for in a [`system_code`]. Metka records no text in UTF-16.
pub(crate) fn code_named(name: &str) -> Option<Code> {
    if name == BCD_PARITY {
        return Some(Code::BcdParity);
    }
    name.parse().ok().filter(|&code| !is_utf_16(code))
}
