/// An object to write to an image.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Entry<'a> {
    Block(&'a [u8]),
    /// A block read with an error. It may be empty.
    Flagged(&'a [u8]),
    Mark,
    /// This many bytes of erased tape.
    Gap(usize),
    Private {
        class: u8,
        body: &'a [u8],
    },
    EndOfMedium,
}
