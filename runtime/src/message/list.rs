//! The elements of a repeated part, and their iterators.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

use super::Error;
use super::context::{Mode, Saved};
use super::form::{Element, Kept};
use super::repeat::{Repeated, element, skip_element};
use super::report::{Outcome, Report};

/// The elements of a repeated part.
///
/// One that was read has been checked, and keeps only its bytes: its iterator reads each element
/// again. A new one borrows a slice, or with the feature `alloc` owns a `Vec`.
///
/// ```
/// use metka::message::List;
///
/// let mut list = List::from(&[1_u16, 2]);
/// list.to_mut()?.push(3);
/// assert_eq!(list.iter().sum::<u16>(), 6);
/// # Ok::<(), metka::message::Error>(())
/// ```
#[derive(Clone)]
pub struct List<'a, T>(pub(super) Source<'a, T>);

#[derive(Clone)]
pub(super) enum Source<'a, T> {
    Stored(Stored<'a, T>),
    Borrowed(&'a [T]),
    #[cfg(feature = "alloc")]
    Owned(Vec<T>),
}

/// Elements that are still in their bytes.
#[derive(Debug)]
pub struct Stored<'a, T> {
    /// Their bytes, and what follows them in the enclosing length.
    pub(super) input: &'a [u8],
    /// The number of their own bytes, with any terminator.
    pub(super) size: usize,
    pub(super) count: usize,
    pub(super) part: &'static Repeated,
    pub(super) form: Kept<T>,
    pub(super) each: Option<(usize, &'static str)>,
    pub(super) saved: Saved<'a>,
}

impl<T> Clone for Stored<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Stored<'_, T> {}

impl<T> List<'_, T> {
    /// The number of elements. After lenient reading the bad ones count too.
    pub fn len(&self) -> usize {
        if let Source::Stored(stored) = &self.0 {
            stored.count
        } else {
            self.as_slice().map_or(0, <[T]>::len)
        }
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub(super) fn as_slice(&self) -> Option<&[T]> {
        match &self.0 {
            Source::Stored(_) => None,
            Source::Borrowed(values) => Some(values),
            #[cfg(feature = "alloc")]
            Source::Owned(values) => Some(values),
        }
    }
}

impl<'a, T: Element<'a> + Clone> List<'a, T> {
    /// The elements. After lenient reading it passes over the bad ones, which
    /// [`lenient`](Self::lenient) shows.
    #[inline]
    pub fn iter(&self) -> Iter<'_, 'a, T> {
        Iter(self.lenient())
    }

    /// Each element or its error, after [`from_bytes_lenient`](crate::Message::from_bytes_lenient).
    ///
    /// It goes on past a bad element wherever the size of that is known. The path of an error
    /// starts with the name of this list.
    #[inline]
    pub fn lenient(&self) -> Lenient<'_, 'a, T> {
        let stored = if let Source::Stored(stored) = &self.0 { Some(stored) } else { None };
        let (input, values) =
            (stored.map_or(&[][..], |x| x.input), self.as_slice().unwrap_or_default());
        Lenient { stored, input, values, index: 0, count: self.len(), keeps_checksums: false }
    }

    /// The element with this index. In a list that was read, those before it are read too.
    pub fn get(&self, index: usize) -> Option<T> {
        self.as_slice()
            .map_or_else(|| self.lenient().nth(index)?.ok(), |values| values.get(index).cloned())
    }

    /// The elements as a `Vec`, to be edited. They are read or copied into it the first time.
    ///
    /// # Errors
    ///
    /// Only after lenient reading, for the first bad element. A wrong checksum is kept.
    #[cfg(feature = "alloc")]
    pub fn to_mut(&mut self) -> Result<&mut Vec<T>, Error> {
        if !matches!(self.0, Source::Owned(_)) {
            self.0 = Source::Owned(self.lenient().keep_checksums().collect::<Result<_, _>>()?);
        }
        let Source::Owned(values) = &mut self.0 else {
            unreachable!("they have just been collected")
        };
        Ok(values)
    }
}

/// The iterator of [`List::lenient`].
#[derive(Debug, Clone)]
pub struct Lenient<'l, 'a, T> {
    stored: Option<&'l Stored<'a, T>>,
    input: &'a [u8],
    values: &'l [T],
    index: usize,
    count: usize,
    keeps_checksums: bool,
}

impl<'a, T: Element<'a> + Clone> Lenient<'_, 'a, T> {
    /// Gives an element whose checksum is wrong instead of an error.
    /// [`Computed::is_wrong`](super::Computed::is_wrong) tells such a checksum.
    #[must_use]
    pub const fn keep_checksums(self) -> Self {
        Self { keeps_checksums: true, ..self }
    }

    /// Reads the next element, and leaves its error in the report.
    #[inline]
    fn step(&mut self, report: &Report) -> Option<Outcome<T>> {
        self.index = (self.index < self.count).then(|| self.index + 1)?;
        let Some(stored) = self.stored else {
            return self.values.get(self.index - 1).cloned().map(Ok);
        };
        let mode = stored.saved.mode;
        let keeps_checksums = mode.keeps_checksums || (self.keeps_checksums && !mode.is_checked);
        let context = stored.saved.context(report).in_mode(Mode { keeps_checksums, ..mode });
        let read = |input, context| stored.form.read(input, context);
        let Ok((rest, value)) = element(self.input, context, stored.each, read) else {
            let failed = report.at_index(self.index - 1);
            self.pass_over(stored);
            return Some(Err(failed));
        };
        self.input = rest;
        Some(Ok(value))
    }

    #[cold]
    fn pass_over(&mut self, stored: &Stored<'a, T>) {
        let (report, skip) =
            (stored.saved.report(), |input, context| stored.form.skip(input, context));
        match skip_element(self.input, stored.saved.context(&report), stored.each, skip) {
            Ok((rest, ())) => self.input = rest,
            Err(_) => self.index = self.count,
        }
    }

    #[inline]
    fn report(&self) -> Report {
        self.stored.map_or(Report::new(0), |stored| stored.saved.report())
    }

    pub(super) fn visit(
        mut self,
        report: &Report,
        mut visit: impl FnMut(usize, &T) -> Outcome,
    ) -> Outcome {
        let own = self.report();
        while let Some(value) = self.step(&own) {
            visit(self.index - 1, &value.map_err(|_| report.adopt(&own))?)?;
        }
        Ok(())
    }
}

impl<'a, T: Element<'a> + Clone> Iterator for Lenient<'_, 'a, T> {
    type Item = Result<T, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (report, name) = (self.report(), self.stored.map_or("", |stored| stored.part.name));
        Some(self.step(&report)?.map_err(|_| report.finish("").within(name)))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.count - self.index;
        (if self.stored.is_none_or(|x| x.saved.mode.is_checked) { left } else { 0 }, Some(left))
    }
}

impl<'a, T: Element<'a> + Clone> FusedIterator for Lenient<'_, 'a, T> {}

/// The iterator of [`List::iter`].
#[derive(Debug, Clone)]
pub struct Iter<'l, 'a, T>(Lenient<'l, 'a, T>);

impl<'a, T: Element<'a> + Clone> Iterator for Iter<'_, 'a, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        let report = Report::new(0);
        loop {
            if let Ok(value) = self.0.step(&report)? {
                return Some(value);
            }
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<'a, T: Element<'a> + Clone> FusedIterator for Iter<'_, 'a, T> {}

impl<'l, 'a, T: Element<'a> + Clone> IntoIterator for &'l List<'a, T> {
    type Item = T;
    type IntoIter = Iter<'l, 'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T> Default for List<'_, T> {
    fn default() -> Self {
        Self(Source::Borrowed(&[]))
    }
}

impl<'a, T> From<&'a [T]> for List<'a, T> {
    fn from(values: &'a [T]) -> Self {
        Self(Source::Borrowed(values))
    }
}

impl<'a, T, const N: usize> From<&'a [T; N]> for List<'a, T> {
    fn from(values: &'a [T; N]) -> Self {
        Self(Source::Borrowed(values))
    }
}

#[cfg(feature = "alloc")]
impl<T> From<Vec<T>> for List<'_, T> {
    fn from(values: Vec<T>) -> Self {
        Self(Source::Owned(values))
    }
}

#[cfg(feature = "alloc")]
impl<T> FromIterator<T> for List<'_, T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        Vec::from_iter(values).into()
    }
}

impl<'a, T: Element<'a> + Clone + PartialEq> PartialEq for List<'a, T> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len()
            && self.lenient().keep_checksums().eq(other.lenient().keep_checksums())
    }
}

impl<'a, T: Element<'a> + Clone + Eq> Eq for List<'a, T> {}

impl<'a, T: Element<'a> + Clone + fmt::Debug> fmt::Debug for List<'a, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut list = f.debug_list();
        for value in self.lenient().keep_checksums() {
            match &value {
                Ok(value) => list.entry(value),
                Err(error) => list.entry(error),
            };
        }
        list.finish()
    }
}
