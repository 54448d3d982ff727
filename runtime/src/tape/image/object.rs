use std::fmt;

/// The longest block that is read or written, after decompression: 4 MiB.
pub const MAX_BLOCK: usize = 4 << 20;

/// One object on a tape, such as a block or a tape mark.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Object {
    /// Where its framing starts in the image, counted after any gzip wrapping is removed.
    pub offset: u64,
    /// The offset just after it.
    pub end: u64,
    /// What it is.
    pub kind: ObjectKind,
}

/// What an [`Object`] is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ObjectKind {
    /// A block, or as much of one as survives.
    Block {
        /// Its length. `None` only where a compressed block was skipped.
        length: Option<usize>,
        /// Why its data cannot be trusted.
        fault: Option<Fault>,
    },
    /// A tape mark.
    Mark,
    /// A length of erased tape.
    Gap,
    /// A SIMH record or marker that is not part of the tape's data.
    Private {
        /// The top four bits of its length word.
        class: u8,
    },
    /// A damaged part of the image, from which no data was recovered.
    Lost(Fault),
    /// The end-of-medium marker of SIMH or TPC. Reading may continue past it.
    EndOfMedium,
    /// There are no more objects in this direction. Reading further returns `End` again.
    End,
}

/// A kind of damage. It displays as a short clause.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// The program that made the image flagged the block as read with an error.
    Flagged,
    /// The image ends too soon.
    Cut,
    /// The container's lengths or flags disagree.
    Framing,
    /// Compressed data is corrupt.
    Decompression,
    /// The block is longer than [`MAX_BLOCK`].
    TooLong,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Flagged => f.write_str("the block is flagged as read with an error"),
            Self::Cut => f.write_str("the image is cut short"),
            Self::Framing => f.write_str("the container's framing is broken"),
            Self::Decompression => f.write_str("the compressed data is corrupt"),
            Self::TooLong => {
                write!(f, "the block is over the limit of {} MiB", MAX_BLOCK >> 20)
            }
        }
    }
}
