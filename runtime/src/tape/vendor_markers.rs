//! The values that particular systems write in the label fields reserved for the system.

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
