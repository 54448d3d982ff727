//! Splits an image into objects, whatever its container.

use std::io;
use std::path::Path;

use super::compression::Method;
use super::object::{Fault, ObjectKind};
use super::simh::{Padding, Simh};
use super::window::{Window, span};
use super::{Container, aws, tpc};

/// A place between two objects, with what is known of the bytes after it.
///
/// The same cursor always gives the same frame, so a drive can return to it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Cursor {
    pub(crate) offset: u64,
    /// The framing is broken up to here.
    pub(super) broken_until: u64,
    /// SIMH's markers up to here have been told from damage.
    pub(super) vetted_until: u64,
    /// The length of the AWS chunk before, which a chunk written here must repeat.
    pub(super) previous: u16,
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
    /// Gathered from several chunks.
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

    /// The block whose bytes are `from..to`. A damaged one with no bytes is lost.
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

    /// The end of the image, where `left` bytes are too few for a header.
    pub(super) fn last(offset: u64, left: usize) -> Self {
        let kind = if left == 0 { ObjectKind::End } else { ObjectKind::Lost(Fault::Cut) };
        Self::bare(kind, Cursor::at(offset + left as u64))
    }
}

/// An open image.
#[derive(Debug)]
pub(crate) struct Frames {
    pub(crate) window: Window,
    container: Container,
    padding: Padding,
    declared: bool,
    joined: Vec<u8>,
}

impl Frames {
    /// The container is as the user says.
    pub(crate) fn declared(window: Window, container: Container) -> Self {
        let padding = Padding::Only(container == Container::Simh);
        Self { window, container, padding, declared: true, joined: Vec::new() }
    }

    /// The container may yet turn out to be E11 rather than SIMH, or HET rather than AWS.
    pub(super) fn detected(window: Window, container: Container) -> Self {
        Self { window, container, padding: Padding::Unknown, declared: false, joined: Vec::new() }
    }

    pub(crate) fn container(&self) -> Container {
        match self.padding {
            Padding::Seen(false) => Container::E11,
            Padding::Seen(true) => Container::Simh,
            Padding::Unknown | Padding::Only(_) => self.container,
        }
    }

    /// The container to write. Where the content leaves a choice, the name's extension makes it.
    pub(crate) fn container_to_write(&self, name: &Path) -> Container {
        let open = !self.declared && self.padding == Padding::Unknown;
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
        let frame = match self.container {
            Container::Simh | Container::E11 => {
                Simh { window: &mut self.window, padding: &mut self.padding }.frame(at)?
            }
            Container::Tpc => tpc::frame(&mut self.window, at.offset)?,
            Container::Aws | Container::Het => {
                let compressed = self.container == Container::Het;
                aws::frame(&mut self.window, at, &mut self.joined, compressed)?
            }
        };
        if frame.method.is_some() && !self.declared {
            self.container = Container::Het;
        }
        Ok(frame)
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

    /// What the last load gave.
    #[inline]
    pub(crate) fn loaded(&self, data: Data) -> &[u8] {
        match data {
            Data::Image { offset, length } => self.window.loaded(offset, length),
            Data::Joined => &self.joined,
        }
    }
}
