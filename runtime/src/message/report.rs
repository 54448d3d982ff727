//! Where an error waits while it gets its path.
//!
//! An error is large, since it allocates nothing. In the result of every step it would slow down
//! the steps that succeed, so those results hold only a mark.

use core::cell::Cell;

use super::{Error, Fault};

/// Says that the report has an error.
#[derive(Debug, Clone, Copy)]
pub struct Failed(());

pub type Outcome<T = ()> = Result<T, Failed>;

pub struct Report {
    /// The address that offset 0 of the input has.
    pub(super) start: usize,
    error: Cell<Option<Error>>,
}

impl Report {
    #[inline]
    pub(crate) const fn new(start: usize) -> Self {
        Self { start, error: Cell::new(None) }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn in_input(&self, input: &[u8], fault: &Fault<'static>) -> Failed {
        self.error.set(Some(Error::in_input(self.start, input, fault)));
        Failed(())
    }

    #[cold]
    #[inline(never)]
    pub(super) fn in_output(&self, offset: usize, fault: &Fault<'static>) -> Failed {
        self.error.set(Some(Error::new(offset, fault)));
        Failed(())
    }

    fn change(&self, change: impl FnOnce(Error) -> Error) -> Failed {
        self.error.set(self.error.take().map(change));
        Failed(())
    }

    #[cold]
    #[inline(never)]
    pub(super) fn within(&self, part: &str) -> Failed {
        self.change(|error| error.within(part))
    }

    #[cold]
    #[inline(never)]
    pub(super) fn at_index(&self, index: usize) -> Failed {
        self.change(|error| error.at_index(index))
    }

    /// As [`Error::in_layout`].
    #[cold]
    #[inline(never)]
    pub(super) fn in_layout(&self, is_named: bool) -> Failed {
        self.change(|error| error.in_layout(is_named))
    }

    /// Takes over the error of another report.
    #[cold]
    pub(super) fn adopt(&self, other: &Self) -> Failed {
        self.error.set(other.error.take());
        Failed(())
    }

    /// The error of a step that has failed. `message` stands for an empty path.
    #[cold]
    #[inline(never)]
    pub(crate) fn finish(&self, message: &'static str) -> Error {
        self.error.take().expect("a step that fails leaves its error").of(message)
    }
}
