//! The framing of one object in an image, and the cursor between objects.

use super::compression::Method;
use super::object::{Fault, ObjectKind};
use super::offset::length_between;

/// A position between two objects, with what is known about the bytes after it.
///
/// The same cursor always gives the same frame, so a drive can return to it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Cursor {
    pub(crate) offset: u64,
    /// The framing is broken up to this offset.
    pub(super) broken_until: u64,
    /// The SIMH markers up to this offset have been checked, and are not damage.
    pub(super) checked_until: u64,
    /// The length of the previous AWS chunk. The header of a chunk written here must repeat it.
    pub(super) previous: u16,
    pub(super) variant: Variant,
}

/// What the objects read so far show about the variant of a container that was detected, not
/// declared.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Variant {
    /// Whether the first record of odd length had SIMH's pad byte.
    pub(super) padded: Option<bool>,
    /// Whether a block was compressed, as in HET.
    pub(super) compressed: bool,
}

impl Cursor {
    pub(crate) fn at(offset: u64) -> Self {
        Self { offset, ..Self::default() }
    }

    pub(super) fn moved_to(self, offset: u64) -> Self {
        Self { offset, ..self }
    }
}

/// Where a block's stored bytes are.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Data {
    Image {
        offset: u64,
        length: usize,
    },
    /// The bytes were joined from several chunks into a separate buffer.
    Joined,
}

impl Data {
    pub(crate) const NONE: Self = Self::Image { offset: 0, length: 0 };
}

/// An object as its container frames it: a compressed block is still compressed.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Frame {
    pub(crate) kind: ObjectKind,
    pub(crate) data: Data,
    pub(crate) method: Option<Method>,
    pub(crate) next: Cursor,
}

impl Frame {
    pub(super) fn bare(kind: ObjectKind, next: Cursor) -> Self {
        Self { kind, data: Data::NONE, method: None, next }
    }

    pub(super) fn lost(fault: Fault, next: Cursor) -> Self {
        Self::bare(ObjectKind::Lost(fault), next)
    }

    /// The block whose bytes are `from..to`. A damaged block with no bytes becomes
    /// [`ObjectKind::Lost`].
    pub(super) fn block(from: u64, to: u64, fault: Option<Fault>, next: Cursor) -> Self {
        let length = length_between(from, to);
        match fault {
            Some(fault) if length == 0 => Self::lost(fault, next),
            _ => Self {
                data: Data::Image { offset: from, length },
                ..Self::bare(ObjectKind::Block { length: Some(length), fault }, next)
            },
        }
    }

    /// The frame at the end of the image, where only `left` bytes remain: too few for a header.
    pub(super) fn last(offset: u64, left: usize) -> Self {
        let kind = if left == 0 { ObjectKind::End } else { ObjectKind::Lost(Fault::Cut) };
        Self::bare(kind, Cursor::at(offset + left as u64))
    }
}
