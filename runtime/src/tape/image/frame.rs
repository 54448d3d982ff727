//! The framing of one object in an image, and the cursor between objects.

use std::io;
use std::path::Path;

use super::compression::Method;
use super::object::{Fault, ObjectKind};
use super::simh::{Padding, Simh};
use super::window::{Window, span};
use super::{Container, aws, simh, tpc};

/// A position between two objects, with what is known about the bytes after it.
///
/// The same cursor always gives the same frame, so a drive can return to it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Cursor {
    pub(crate) offset: u64,
    /// The framing is broken up to this offset.
    pub(super) broken_until: u64,
    /// The SIMH markers up to this offset have been checked, and are not damage.
    pub(super) vetted_until: u64,
    /// The length of the previous AWS chunk. The header of a chunk written here must repeat it.
    pub(super) previous: u16,
    pub(super) learnt: Learnt,
}

/// What the objects read so far show about the variant of a container that was detected, not
/// declared.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Learnt {
    /// Whether the first record of odd length had SIMH's pad byte.
    padded: Option<bool>,
    /// Whether a block was compressed, as in HET.
    compressed: bool,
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
        let length = span(from, to);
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

/// An open image, which is split into frames by the rules of its container.
#[derive(Debug)]
pub(crate) struct Frames {
    pub(crate) window: Window,
    /// The container as it was declared or detected.
    given: Container,
    declared: bool,
    /// The variant as seen anywhere in the image. Framing uses only the variant stored in the
    /// cursor.
    learnt: Learnt,
    joined: Vec<u8>,
}

impl Frames {
    /// Uses the container that the caller has declared.
    pub(crate) fn declared(window: Window, container: Container) -> Self {
        Self { declared: true, ..Self::detected(window, container) }
    }

    /// Uses a detected container. SIMH may later turn out to be E11, and AWS to be HET.
    pub(super) fn detected(window: Window, given: Container) -> Self {
        Self { window, given, declared: false, learnt: Learnt::default(), joined: Vec::new() }
    }

    pub(crate) fn container(&self) -> Container {
        match self.learnt {
            Learnt { padded: Some(false), .. } => Container::E11,
            Learnt { padded: Some(true), .. } => Container::Simh,
            Learnt { compressed: true, .. } => Container::Het,
            Learnt { .. } => self.given,
        }
    }

    /// The container to write. If the content fits two containers, the name's extension decides.
    pub(crate) fn container_to_write(&self, name: &Path) -> Container {
        let open = !self.declared && self.learnt.padded.is_none();
        match (self.container(), Container::from_extension(name)) {
            (Container::Simh, Some(named @ Container::E11))
            | (Container::Aws, Some(named @ Container::Het))
                if open =>
            {
                named
            }
            (known, _) => known,
        }
    }

    #[inline]
    pub(crate) fn frame(&mut self, at: Cursor) -> io::Result<Frame> {
        let mut learnt = at.learnt;
        let mut frame = match self.given {
            Container::Simh | Container::E11 => {
                let mut padding = if self.declared {
                    Padding::Only(self.given == Container::Simh)
                } else {
                    learnt.padded.map_or(Padding::Unknown, Padding::Seen)
                };
                let frame = Simh { window: &mut self.window, padding: &mut padding }.frame(at)?;
                if let Padding::Seen(padded) = padding {
                    learnt.padded = Some(padded);
                    self.learnt.padded.get_or_insert(padded);
                }
                frame
            }
            Container::Tpc => tpc::frame(&mut self.window, at.offset)?,
            Container::Aws | Container::Het => {
                let compressed = self.given == Container::Het || learnt.compressed;
                aws::frame(&mut self.window, at, &mut self.joined, compressed)?
            }
        };
        if frame.method.is_some() && !self.declared {
            learnt.compressed = true;
            self.learnt.compressed |= frame.method != Some(Method::BusTech);
        }
        frame.next.learnt = learnt;
        Ok(frame)
    }

    /// Counts up to `most` marks after `at` that are stored as zeros, and returns the count and the
    /// cursor after them. It may stop before the end of the run.
    pub(crate) fn zero_marks(&mut self, at: Cursor, most: u64) -> io::Result<(u64, Cursor)> {
        let (size, limit) = match self.given {
            Container::Simh | Container::E11 if at.offset >= at.broken_until => {
                (simh::WORD, at.vetted_until)
            }
            Container::Tpc => (tpc::HEADER as u64, u64::MAX),
            _ => return Ok((0, at)),
        };
        self.window.load(at.offset, 0)?;
        let marks = most.min(self.window.zeros(at.offset, limit)? / size);
        Ok((marks, at.moved_to(at.offset + marks * size)))
    }

    /// Fetches the stored bytes of the last frame.
    #[inline]
    pub(crate) fn load(&mut self, data: Data) -> io::Result<&[u8]> {
        match data {
            Data::Image { length: 0, .. } => Ok(&[]),
            Data::Image { offset, length } => self.window.load(offset, length),
            Data::Joined => Ok(&self.joined),
        }
    }

    /// The bytes that the last [`Self::load`] returned.
    #[inline]
    pub(crate) fn loaded(&self, data: Data) -> &[u8] {
        match data {
            Data::Image { offset, length } => self.window.loaded(offset, length),
            Data::Joined => &self.joined,
        }
    }
}
