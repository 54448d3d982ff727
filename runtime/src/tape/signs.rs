//! What systems write in the fields that the standards leave to them.

/// The start of the system code of DEC's systems.
pub(crate) const DEC: &str = "DEC";

/// That of VMS and RSX. Other systems have their own uses for HDR4.
pub(crate) const DEC_FILES_11: &str = "DECFILE11";

/// DEC's form control for records that are not lines. Metka writes it on ISO tapes.
pub(crate) const DEC_BINARY: &str = "M";

/// The start of Metka's system code. The name of the text's code may follow.
pub(crate) const METKA: &str = "METKA";

/// The job and step with which Metka marks records that are not lines on IBM tapes.
pub(crate) const IBM_BINARY: &str = "METKA   /BINARY";

/// Expiry dates that job control passes to a tape management system. They have no day.
pub(crate) const IBM_EXPIRY_KEYWORDS: [&str; 2] = ["98000", "99000"];
