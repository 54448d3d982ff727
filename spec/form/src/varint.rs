//! The ways to write a number in as many bytes as it needs.

/// How a number of up to 64 bits is written, in a part whose size depends on the data.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum VarintFormat {
    /// Seven bits to a byte, the lowest first. The top bit says that another byte follows.
    Leb128,
    /// The same with the highest bits first, as in MIDI and ASN.1.
    Vlq,
    /// All the bytes that the part has, in the message's byte order.
    Binary,
    /// All the characters that the part has, as digits.
    Digits {
        /// 8, 10 or 16.
        base: u8,
        /// Whether a new number has small letters.
        lowercase: bool,
    },
}

impl VarintFormat {
    /// Whether the number's own bytes say where it ends.
    pub const fn ends_itself(self) -> bool {
        matches!(self, Self::Leb128 | Self::Vlq)
    }
}
