//! The three ways in which an element is read and written: as a field, as text, bytes or a number
//! of any size, and by its own type.

use metka_form::Order;

use super::Output;
use super::context::Context;
use super::operand::Operand;
use super::read::{Parsed, in_layout, take};
use super::report::Outcome;
use super::variable::Variable;
use crate::{CalendarDate, Date, Decimal, Layout, Text, float};

/// A type that reads and writes itself: a layout, a message, or the cases of a `switch`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a message or a layout",
    note = "derive `Message` or `Layout` for it; an enum of values needs a `length` in bytes, and a type that converts itself a `type`"
)]
pub trait Item<'a>: Sized {
    const ITEM_NAME: &'static str;
    /// It takes at least this many bytes.
    const LEAST: usize;
    /// Whether its size follows from where the enclosing length ends.
    const IS_OPEN: bool = false;
    const IS_CASES: bool = false;
    /// The names of its arguments, or of those of each case.
    const ARGS: &'static [&'static [&'static str]] = &[&[]];

    fn read_item(input: &'a [u8], context: Context<'a, '_>) -> Parsed<'a, Self>;

    /// Finds its end, and reads only what decides that.
    fn skip_item<'b>(input: &'b [u8], context: Context<'b, '_>) -> Parsed<'b, ()>;

    fn item_size(&self) -> usize;

    fn write_item(&self, output: &mut Output<'_>, context: Context<'static, '_>) -> Outcome;
}

/// The types that a `switch` chooses between.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no cases for a `switch` to choose",
    note = "derive `Message` for an enum, with `#[case(value = …)]` on each variant"
)]
pub trait Cases {
    const NAMES: &'static [&'static str];

    fn choose(value: Operand<'_>) -> Option<u16>;

    fn case(&self) -> u16;
}

pub const fn least_of(mut sizes: &[usize]) -> usize {
    let mut least = usize::MAX;
    while let [size, later @ ..] = sizes {
        (least, sizes) = (if *size < least { *size } else { least }, later);
    }
    least
}

/// Whether the arguments that a part gives are those that its type needs.
pub const fn takes_args(mut needed: &[&[&str]], given: &[&str]) -> bool {
    let mut used = 0_u32;
    while let [names, later @ ..] = needed {
        let mut names = *names;
        while let [name, others @ ..] = names {
            let mut index = 0;
            while index < given.len() && !crate::layout::is_same(name, given[index]) {
                index += 1;
            }
            (used, names) = (used | 1 << index, others);
        }
        needed = later;
    }
    used == (1 << given.len()) - 1
}

#[diagnostic::do_not_recommend]
impl<'a, T: Layout> Item<'a> for T {
    const ITEM_NAME: &'static str = T::DESCRIPTION.name();
    const LEAST: usize = T::SIZE;

    #[inline]
    fn read_item(input: &'a [u8], context: Context<'a, '_>) -> Parsed<'a, Self> {
        let (rest, bytes) = take(input, context, T::SIZE)?;
        Ok((rest, T::from_bytes(bytes).map_err(|cause| in_layout(input, &context, cause, true))?))
    }

    #[inline]
    fn skip_item<'b>(input: &'b [u8], context: Context<'b, '_>) -> Parsed<'b, ()> {
        Ok((take(input, context, T::SIZE)?.0, ()))
    }

    #[inline]
    fn item_size(&self) -> usize {
        T::SIZE
    }

    #[inline]
    fn write_item(&self, output: &mut Output<'_>, _: Context<'static, '_>) -> Outcome {
        output.layout(self, true)
    }
}

/// How an element of the type `T` is read and written.
pub trait Form<'a, T>: Copy {
    /// The fewest bytes of an element.
    fn least(self) -> usize;

    fn read(self, input: &'a [u8], context: Context<'a, '_>) -> Parsed<'a, T>;

    fn skip(self, input: &'a [u8], context: Context<'a, '_>) -> Parsed<'a, ()>;

    fn size(self, value: &T) -> usize;

    fn write(self, value: &T, output: &mut Output<'_>, context: Context<'static, '_>) -> Outcome;

    fn kept(self) -> Kept<T>;
}

type ReadField<T> = fn(&[u8], Order) -> Result<T, crate::Error>;

/// A field.
#[derive(Debug)]
pub struct Fixed<T> {
    pub size: usize,
    pub read: ReadField<T>,
    pub write: fn(&T, &mut Output<'_>, Order) -> Outcome,
}

/// An [`Item`].
#[derive(Debug, Clone, Copy)]
pub struct Own;

/// What a list keeps of a form, to read its elements later. It has nothing that takes a `T`, so a
/// list may stand for one with a shorter lifetime.
#[derive(Debug)]
pub enum Kept<T> {
    Fixed(usize, ReadField<T>),
    Variable(&'static Variable<'static>),
    Own,
}

macro_rules! copy {
    ($($type:ident)*) => {$(
        impl<T> Clone for $type<T> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<T> Copy for $type<T> {}
    )*};
}

copy!(Fixed Kept);

#[inline(always)]
#[expect(clippy::inline_always, reason = "in generated code the function is a constant")]
fn read_field<'a, T>(
    (size, read): (usize, ReadField<T>),
    input: &'a [u8],
    context: Context<'a, '_>,
) -> Parsed<'a, T> {
    let (rest, bytes) = take(input, context, size)?;
    Ok((
        rest,
        read(bytes, context.order).map_err(|cause| in_layout(input, &context, cause, false))?,
    ))
}

#[expect(clippy::inline_always, reason = "in generated code the functions are constants")]
impl<'a, T> Form<'a, T> for Fixed<T> {
    #[inline]
    fn least(self) -> usize {
        self.size
    }

    #[inline(always)]
    fn read(self, input: &'a [u8], context: Context<'a, '_>) -> Parsed<'a, T> {
        read_field((self.size, self.read), input, context)
    }

    #[inline]
    fn skip(self, input: &'a [u8], context: Context<'a, '_>) -> Parsed<'a, ()> {
        Ok((take(input, context, self.size)?.0, ()))
    }

    #[inline]
    fn size(self, _: &T) -> usize {
        self.size
    }

    #[inline(always)]
    fn write(self, value: &T, output: &mut Output<'_>, context: Context<'static, '_>) -> Outcome {
        (self.write)(value, output, context.order)
    }

    fn kept(self) -> Kept<T> {
        Kept::Fixed(self.size, self.read)
    }
}

impl<'a, T: Item<'a>> Form<'a, T> for Own {
    #[inline]
    fn least(self) -> usize {
        T::LEAST
    }

    #[inline]
    fn read(self, input: &'a [u8], context: Context<'a, '_>) -> Parsed<'a, T> {
        T::read_item(input, context)
    }

    #[inline]
    fn skip(self, input: &'a [u8], context: Context<'a, '_>) -> Parsed<'a, ()> {
        T::skip_item(input, context)
    }

    #[inline]
    fn size(self, value: &T) -> usize {
        value.item_size()
    }

    #[inline]
    fn write(self, value: &T, output: &mut Output<'_>, context: Context<'static, '_>) -> Outcome {
        value.write_item(output, context)
    }

    fn kept(self) -> Kept<T> {
        Kept::Own
    }
}

/// The type of the elements of a list or a view. By default it is only ever a field.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be in a `List` or a view",
    note = "use a `Vec` or an array for a type that converts itself"
)]
pub trait Element<'a>: Sized {
    /// Reads an element that is not a field.
    #[doc(hidden)]
    fn read_kept(_: Kept<Self>, _: &'a [u8], _: Context<'a, '_>) -> Parsed<'a, Self> {
        unreachable!("the type has no other form")
    }

    #[doc(hidden)]
    fn skip_kept(_: &'a [u8], _: Context<'a, '_>) -> Parsed<'a, ()> {
        unreachable!("the type has no other form")
    }
}

#[diagnostic::do_not_recommend]
impl<'a, T: Item<'a>> Element<'a> for T {
    #[inline]
    fn read_kept(_: Kept<Self>, input: &'a [u8], context: Context<'a, '_>) -> Parsed<'a, Self> {
        T::read_item(input, context)
    }

    #[inline]
    fn skip_kept(input: &'a [u8], context: Context<'a, '_>) -> Parsed<'a, ()> {
        T::skip_item(input, context)
    }
}

macro_rules! fields {
    ($($type:ty)*) => {$(impl Element<'_> for $type {})*};
}

fields!(bool u8 u16 u32 u64 u128 i8 i16 i32 i64 i128 f32 f64 Decimal Date CalendarDate);
fields!(float::F32 float::F64 float::Ibm32 float::Ibm64 float::VaxF float::VaxD float::VaxG);

impl<const N: usize> Element<'_> for Text<N> {}
impl<const N: usize> Element<'_> for [u8; N] {}
impl<T> Element<'_> for Option<T> {}

impl<'a, T: Element<'a>> Kept<T> {
    #[inline]
    pub(super) fn read(self, input: &'a [u8], context: Context<'a, '_>) -> Parsed<'a, T> {
        match self {
            Self::Fixed(size, read) => read_field((size, read), input, context),
            Self::Variable(_) | Self::Own => T::read_kept(self, input, context),
        }
    }

    pub(super) fn skip(self, input: &'a [u8], context: Context<'a, '_>) -> Parsed<'a, ()> {
        match self {
            Self::Fixed(size, _) => Ok((take(input, context, size)?.0, ())),
            Self::Variable(variable) => Ok((variable.take(input, context)?.0, ())),
            Self::Own => T::skip_kept(input, context),
        }
    }
}
