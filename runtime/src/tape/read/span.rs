use crate::tape::drive::Position;

/// The position and the byte range of an object in an image.
#[derive(Debug, Clone, Copy)]
pub(super) struct ObjectSpan {
    pub(super) position: Position,
    pub(super) offset: u64,
    pub(super) end: u64,
}
