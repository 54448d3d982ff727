//! The combinators that generated parsers are built from, on top of nom's own.

use nom::bytes::complete;
use nom::combinator::eof;
use nom::{IResult, Parser};

use super::context::{Context, Mode, Position};
use super::form::Item;
use super::report::{Failed, Report};
use super::{Error, Fault, Padding};
use crate::Layout;
use crate::layout::Excerpt;

pub type Parsed<'a, T> = IResult<&'a [u8], T, Failed>;

#[inline]
pub(super) fn outermost<'a, T: Item<'a>>(
    input: &'a [u8],
    mode: Mode,
) -> IResult<&'a [u8], T, Error> {
    let report = &Report::new(input.as_ptr().addr());
    let parsed = T::read_item(input, Context::new(input, report, mode));
    parsed.map_err(|error| error.map(|_| report.finish(T::ITEM_NAME)))
}

#[inline]
pub(super) fn whole<'a, T: Item<'a>>(input: &'a [u8], mode: Mode) -> Result<T, Error> {
    let report = &Report::new(input.as_ptr().addr());
    let parsed = bounded(input, Context::new(input, report, mode), input.len(), T::read_item);
    parsed.map(|(_, value)| value).map_err(|_| report.finish(T::ITEM_NAME))
}

/// Runs a parser, and puts the name of its part before the path of any error.
#[inline(always)]
#[expect(clippy::inline_always, reason = "it only wraps a closure that is used once")]
pub fn part<T>(
    context: Context<'_, '_>,
    name: &str,
    parser: impl FnOnce() -> Result<T, nom::Err<Failed>>,
) -> Result<T, nom::Err<Failed>> {
    parser().map_err(|error| error.map(|_| context.report.within(name)))
}

/// nom's `take`, complete or streaming as the context says.
#[inline]
pub fn take<'a>(input: &'a [u8], context: Context<'a, '_>, needed: usize) -> Parsed<'a, &'a [u8]> {
    let short = || input.fail(&context, &Fault::Short { needed, found: input.len() });
    // After this test the compiler drops all those of `take`.
    if input.len() < needed {
        return Err(short());
    }
    complete::take(needed).parse_complete(input).map_err(|_: nom::Err<()>| short())
}

/// Gives a parser this many bytes, of which it must use all.
#[inline(always)]
#[expect(clippy::inline_always, reason = "it only wraps a closure that is used once")]
pub fn bounded<'a, 'x, T>(
    input: &'a [u8],
    context: Context<'a, 'x>,
    length: usize,
    parser: impl FnOnce(&'a [u8], Context<'a, 'x>) -> Parsed<'a, T>,
) -> Parsed<'a, T> {
    let (rest, bytes) = take(input, context, length)?;
    let (unused, value) =
        parser(bytes, context.in_mode(Mode { is_streaming: false, ..context.mode }))?;
    eof(unused).map_err(|_: nom::Err<()>| unused.fail(&context, &Fault::Unused(unused.len())))?;
    Ok((rest, value))
}

/// Reads neighbouring parts of fixed sizes, which are the fields of a layout of `N` bytes.
#[inline(always)]
#[expect(clippy::inline_always, reason = "the layout's fast path belongs in its message")]
pub fn run<'a, L: Layout, const N: usize>(
    input: &'a [u8],
    context: Context<'a, '_>,
) -> Parsed<'a, L> {
    match L::parse(input) {
        Ok(parsed) => Ok(parsed),
        Err(_) => Err(first_fault::<N>(input, context, L::DESCRIPTION.fields())),
    }
}

/// The bytes of such parts, for the few fields that decide where the message ends.
#[inline]
pub fn skip_run<'a, L: Layout, T, const N: usize>(
    input: &'a [u8],
    context: Context<'a, '_>,
    fields: impl FnOnce(&'a [u8]) -> Result<T, crate::Error>,
) -> Parsed<'a, T> {
    let parsed =
        input.split_at_checked(N).and_then(|(bytes, rest)| Some((rest, fields(bytes).ok()?)));
    parsed.ok_or_else(|| match N.checked_sub(input.len()) {
        Some(missing @ 1..) if context.mode.is_streaming => {
            nom::Err::Incomplete(nom::Needed::new(missing))
        }
        _ => first_fault::<N>(input, context, L::DESCRIPTION.fields()),
    })
}

/// The first field that is bad, or that the input has no room for.
#[cold]
#[inline(never)]
fn first_fault<'a, const N: usize>(
    input: &'a [u8],
    context: Context<'a, '_>,
    fields: &[crate::Field],
) -> nom::Err<Failed> {
    let context = &context;
    let (mut bytes, found) = ([0; N], input.len().min(N));
    bytes[..found].copy_from_slice(&input[..found]);
    let fault = fields.iter().find_map(|field| {
        let core::ops::Range { start, end } = field.bytes();
        if end > found {
            let short = Fault::Short { needed: end - start, found: found - start };
            return Some(
                input[start..].fail(context, &short).map(|_| context.report.within(field.name())),
            );
        }
        field.check(&bytes).err().map(|cause| in_layout(input, context, cause, true))
    });
    fault.unwrap_or_else(|| input.fail(context, &Fault::Short { needed: N.max(found + 1), found }))
}

#[inline]
pub(super) fn in_layout<'a>(
    input: &'a [u8],
    context: &Context<'a, '_>,
    cause: crate::Error,
    is_named: bool,
) -> nom::Err<Failed> {
    input.fail(context, &Fault::Value(cause, "")).map(|_| context.report.in_layout(is_named))
}

/// The padding after `offset` bytes of a message.
#[inline]
pub fn padding<'a>(
    input: &'a [u8],
    context: Context<'a, '_>,
    offset: usize,
    align: usize,
) -> Parsed<'a, Padding<'a>> {
    take(input, context, Padding::size(offset, align)).map(|(rest, bytes)| (rest, Padding(bytes)))
}

/// The same where no member keeps it.
#[inline]
pub fn zeros<'a>(
    input: &'a [u8],
    context: Context<'a, '_>,
    offset: usize,
    align: usize,
) -> Parsed<'a, Padding<'a>> {
    match padding(input, context, offset, align)? {
        (_, found) if !found.is_zeros() => {
            Err(input.fail(&context, &Fault::Padding(Excerpt::bytes(found.0))))
        }
        parsed => Ok(parsed),
    }
}

/// The size of the message that starts the input. `Error` says that a fault hides its end.
#[cfg(feature = "io")]
pub(crate) fn size_of<'a, T: Item<'a>>(
    input: &[u8],
    is_streaming: bool,
) -> Result<usize, nom::Err<Failed>> {
    let (report, mode) = (Report::new(0), Mode { is_streaming, ..Mode::default() });
    Ok(input.len() - T::skip_item(input, Context::new(input, &report, mode))?.0.len())
}
