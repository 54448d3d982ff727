//! Splits an image into frames, whatever its container.

use std::io;
use std::path::Path;

use super::compression::Method;
use super::frame::{Cursor, Data, Frame, Variant};
use super::simh::{Padding, Simh};
use super::window::Window;
use super::{Container, aws, simh, tpc};

/// An open image, which is split into frames by the rules of its container.
#[derive(Debug)]
pub(crate) struct Framer {
    pub(crate) window: Window,
    /// The container as it was declared or detected.
    given: Container,
    declared: bool,
    /// The variant as seen anywhere in the image. Framing uses only the variant stored in the
    /// cursor.
    variant: Variant,
    joined: Vec<u8>,
}

impl Framer {
    /// Uses the container that the caller has declared.
    pub(crate) fn declared(window: Window, container: Container) -> Self {
        Self { declared: true, ..Self::detected(window, container) }
    }

    /// Uses a detected container. SIMH may later turn out to be E11, and AWS to be HET.
    pub(super) fn detected(window: Window, given: Container) -> Self {
        Self { window, given, declared: false, variant: Variant::default(), joined: Vec::new() }
    }

    pub(crate) fn container(&self) -> Container {
        match self.variant {
            Variant { padded: Some(false), .. } => Container::E11,
            Variant { padded: Some(true), .. } => Container::Simh,
            Variant { compressed: true, .. } => Container::Het,
            Variant { .. } => self.given,
        }
    }

    /// The container to write. If the content fits two containers, the name's extension decides.
    pub(crate) fn container_to_write(&self, name: &Path) -> Container {
        let open = !self.declared && self.variant.padded.is_none();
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
        let mut variant = at.variant;
        let mut frame = match self.given {
            Container::Simh | Container::E11 => {
                let mut padding = if self.declared {
                    Padding::Only(self.given == Container::Simh)
                } else {
                    variant.padded.map_or(Padding::Unknown, Padding::Seen)
                };
                let frame = Simh { window: &mut self.window, padding: &mut padding }.frame(at)?;
                if let Padding::Seen(padded) = padding {
                    variant.padded = Some(padded);
                    self.variant.padded.get_or_insert(padded);
                }
                frame
            }
            Container::Tpc => tpc::frame(&mut self.window, at.offset)?,
            Container::Aws | Container::Het => {
                let compressed = self.given == Container::Het || variant.compressed;
                aws::frame(&mut self.window, at, &mut self.joined, compressed)?
            }
        };
        if frame.method.is_some() && !self.declared {
            variant.compressed = true;
            self.variant.compressed |= frame.method != Some(Method::BusTech);
        }
        frame.next.variant = variant;
        Ok(frame)
    }

    /// Counts up to `most` marks after `at` that are stored as zeros, and returns the count and the
    /// cursor after them. It may stop before the end of the run.
    pub(crate) fn zero_marks(&mut self, at: Cursor, most: u64) -> io::Result<(u64, Cursor)> {
        let (size, limit) = match self.given {
            Container::Simh | Container::E11 if at.offset >= at.broken_until => {
                (simh::WORD, at.checked_until)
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
