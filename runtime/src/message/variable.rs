//! Text, bytes and numbers whose size depends on the data.

#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};

use metka_form::{Order, Text, VarintFormat};
use nom::Parser;
use nom::bytes::complete::{take_until, take_while};

use super::context::{Context, Position};
use super::form::{Element, Form, Kept};
use super::read::Parsed;
use super::report::Outcome;
use super::varint::Notation;
use super::{Fault, Output, Str, Varint};
use crate::__private::Slot;
use crate::layout::Excerpt;
use crate::{ErrorKind, TextView};

/// How such an element is stored.
#[derive(Debug, Clone, Copy)]
pub struct Variable<'s> {
    /// A field of text with its code and its class. For bytes it is in a code of one byte.
    pub slot: Slot,
    /// The format of a number, and whether it has a sign.
    pub number: Option<(VarintFormat, bool)>,
    pub terminator: &'s [u8],
    pub expected: &'s str,
}

/// The type of such an element.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not suit a part whose size depends on the data"
)]
pub trait Value<'a>: Sized {
    /// Reads all these bytes.
    fn decode(bytes: &'a [u8], form: &Variable<'_>, order: Order) -> Result<Self, crate::Error>;

    fn size(&self, form: &Variable<'_>) -> usize;

    /// Fills as many bytes as its size.
    fn encode(
        &self,
        bytes: &mut [u8],
        form: &Variable<'_>,
        order: Order,
    ) -> Result<(), crate::Error>;
}

impl<'s> Variable<'s> {
    /// The offset of the first terminator that lies between two characters.
    #[inline]
    fn find_terminator(&self, input: &[u8]) -> Option<usize> {
        match self.slot.charset.unit() {
            1 => take_until::<_, _, ()>(self.terminator)
                .parse_complete(input)
                .ok()
                .map(|x| x.1.len()),
            unit => {
                (0..input.len()).step_by(unit).find(|&at| input[at..].starts_with(self.terminator))
            }
        }
    }

    /// What follows the element, and its bytes without their terminator.
    #[inline]
    pub(crate) fn cut<'a>(&self, input: &'a [u8]) -> Result<(&'a [u8], &'a [u8]), Fault<'s>> {
        let size = if !self.terminator.is_empty() {
            self.find_terminator(input)
        } else if self.number.is_some_and(|(format, _)| format.ends_itself()) {
            // A number that is too long is cut where that is known, and is refused when it is read.
            let head = &input[..input.len().min(256)];
            let continued = take_while::<_, _, ()>(|byte| byte >= 0x80).parse_complete(head);
            let size = continued.map_or(0, |parsed| parsed.1.len());
            Some((size + 1).min(256)).filter(|&size| size <= input.len())
        } else {
            Some(input.len())
        };
        let (bytes, rest) = input.split_at(size.ok_or(Fault::Unended(self.terminator))?);
        Ok((&rest[self.terminator.len()..], bytes))
    }

    #[inline]
    pub(crate) fn read_value<'a, T: Value<'a>>(
        &self,
        bytes: &'a [u8],
        order: Order,
    ) -> Result<T, Fault<'s>> {
        T::decode(bytes, self, order).map_err(|cause| Fault::Value(cause, self.expected))
    }

    #[inline]
    pub(crate) fn size_of<'a>(&self, value: &impl Value<'a>) -> usize {
        value.size(self) + self.terminator.len()
    }

    /// Fills as many bytes as the value's size with its terminator.
    #[inline]
    pub(crate) fn write_value<'a>(
        &self,
        value: &impl Value<'a>,
        bytes: &mut [u8],
        order: Order,
    ) -> Result<(), Fault<'s>> {
        let (own, end) = bytes.split_at_mut(bytes.len() - self.terminator.len());
        value.encode(own, self, order).map_err(|cause| Fault::Value(cause, self.expected))?;
        end.copy_from_slice(self.terminator);
        let size = own.len();
        let ends_there = self.terminator.is_empty() || self.find_terminator(bytes) == Some(size);
        ends_there.then_some(()).ok_or(Fault::HoldsEnd(self.terminator))
    }

    fn notation(&self) -> Notation {
        let (format, is_signed) = self.number.unwrap_or((VarintFormat::Binary, false));
        Notation { format, is_signed, charset: self.slot.charset }
    }
}

impl Variable<'static> {
    #[inline]
    pub(super) fn take<'a>(
        &self,
        input: &'a [u8],
        context: Context<'a, '_>,
    ) -> Parsed<'a, &'a [u8]> {
        self.cut(input).map_err(|fault| input.fail(&context, &fault))
    }
}

impl<'a, T: Value<'a>> Form<'a, T> for &'static Variable<'static> {
    #[inline]
    fn least(self) -> usize {
        self.terminator.len() + usize::from(self.number.is_some())
    }

    #[inline]
    fn read(self, input: &'a [u8], context: Context<'a, '_>) -> Parsed<'a, T> {
        let (rest, bytes) = self.take(input, context)?;
        Ok((
            rest,
            self.read_value(bytes, context.order).map_err(|fault| input.fail(&context, &fault))?,
        ))
    }

    #[inline]
    fn skip(self, input: &'a [u8], context: Context<'a, '_>) -> Parsed<'a, ()> {
        Ok((self.take(input, context)?.0, ()))
    }

    #[inline]
    fn size(self, value: &T) -> usize {
        self.size_of(value)
    }

    #[inline]
    fn write(self, value: &T, output: &mut Output<'_>, context: Context<'static, '_>) -> Outcome {
        output.fill(self.size_of(value), |bytes| self.write_value(value, bytes, context.order))
    }

    fn kept(self) -> Kept<T> {
        Kept::Variable(self)
    }
}

impl<'a> Value<'a> for &'a [u8] {
    #[inline]
    fn decode(bytes: &'a [u8], _: &Variable<'_>, _: Order) -> Result<Self, crate::Error> {
        Ok(bytes)
    }

    #[inline]
    fn size(&self, _: &Variable<'_>) -> usize {
        self.len()
    }

    #[inline]
    fn encode(&self, bytes: &mut [u8], _: &Variable<'_>, _: Order) -> Result<(), crate::Error> {
        bytes.copy_from_slice(self);
        Ok(())
    }
}

impl<'a> Value<'a> for Str<'a> {
    #[inline]
    fn decode(bytes: &'a [u8], form: &Variable<'_>, _: Order) -> Result<Self, crate::Error> {
        let text = Self { bytes, charset: form.slot.charset };
        let outcome = form.slot.spanning(bytes.len()).read::<Text, TextView<'_>>(bytes);
        outcome.map(|_| text).map_err(|cause| cause.holding(|| Excerpt::text(text.chars())))
    }

    fn size(&self, form: &Variable<'_>) -> usize {
        let charset = form.slot.charset;
        if core::ptr::eq(charset, self.charset) {
            return self.bytes.len();
        }
        self.portable().map(|character| charset.bytes_of(character).map_or(1, |x| x.len())).sum()
    }

    fn encode(
        &self,
        bytes: &mut [u8],
        form: &Variable<'_>,
        order: Order,
    ) -> Result<(), crate::Error> {
        let charset = form.slot.charset;
        if core::ptr::eq(charset, self.charset) {
            bytes.copy_from_slice(self.bytes);
        } else {
            let mut places = bytes.iter_mut();
            for (index, character) in self.portable().enumerate() {
                let refusal =
                    || crate::Error::refusal(ErrorKind::Character, Excerpt::text(self.chars()));
                let encoded = charset.bytes_of(character);
                let encoded = encoded.ok_or_else(|| refusal().at_character(index, character))?;
                encoded.zip(&mut places).for_each(|(byte, place)| *place = byte);
            }
        }
        Str::decode(bytes, form, order).map(drop).map_err(crate::Error::while_writing)
    }
}

impl<T: Copy + TryFrom<i128> + Into<i128>> Value<'_> for Varint<T> {
    #[inline]
    fn decode(bytes: &[u8], form: &Variable<'_>, order: Order) -> Result<Self, crate::Error> {
        let number = form.notation().read(bytes, order).and_then(|x| x.map(|x| x.try_into().ok()));
        number.ok_or_else(|| {
            crate::Error::new(ErrorKind::Number).holding(|| match form.notation().format {
                VarintFormat::Digits { .. } => {
                    Excerpt::text(Str { bytes, charset: form.slot.charset }.chars())
                }
                VarintFormat::Leb128 | VarintFormat::Vlq | VarintFormat::Binary => {
                    Excerpt::bytes(bytes)
                }
            })
        })
    }

    #[inline]
    fn size(&self, form: &Variable<'_>) -> usize {
        form.notation().size(self.map(|value| Some(value.into())).unwrap_or_default())
    }

    #[inline]
    fn encode(
        &self,
        bytes: &mut [u8],
        form: &Variable<'_>,
        order: Order,
    ) -> Result<(), crate::Error> {
        let notation = form.notation();
        let number = self.map(|value| Some(value.into()).filter(|&value| notation.holds(value)));
        let outcome = number.and_then(|number| notation.write(number, bytes, order));
        outcome.ok_or_else(|| crate::Error::out_of_range((**self).into()))
    }
}

/// Types that are read and written through one of those above.
macro_rules! through {
    ($($(#[$attribute:meta])* $type:ty as $stored:ty: |$read:ident, $form:pat_param| $made:expr, |$value:ident| $given:expr;)*) => {$(
        $(#[$attribute])*
        impl<'a> Value<'a> for $type {
            fn decode(bytes: &'a [u8], form: &Variable<'_>, order: Order) -> Result<Self, crate::Error> {
                let ($read, $form) = (<$stored>::decode(bytes, form, order)?, form);
                let found = || Excerpt::text(Str { bytes, charset: form.slot.charset }.chars());
                $made.ok_or_else(|| crate::Error::new(ErrorKind::Character).holding(found))
            }

            fn size(&self, form: &Variable<'_>) -> usize {
                let $value = self;
                Value::size(&$given, form)
            }

            fn encode(&self, bytes: &mut [u8], form: &Variable<'_>, order: Order) -> Result<(), crate::Error> {
                let $value = self;
                Value::encode(&$given, bytes, form, order)
            }
        }
    )*};
}

through! {
    &'a str as Str<'a>: |text, _| text.as_str(), |text| Str::from(*text);
    #[cfg(feature = "alloc")]
    Vec<u8> as &'a [u8]: |bytes, _| Some(bytes.to_vec()), |bytes| bytes.as_slice();
    // Bytes that are no characters of UTF-8 or UTF-16 would be written back as others.
    #[cfg(feature = "alloc")]
    String as Str<'a>: |text, form| {
        form.slot.charset.characters(text.bytes).map(|found| found.or_else(|other| {
            if form.slot.charset.is_single_byte() { Ok(other) } else { Err(()) }
        })).collect::<Result<Self, _>>().ok()
    }, |text| Str::from(text);
}

macro_rules! elements {
    ($($type:ty)*) => {$(
        impl<'a> Element<'a> for $type {
            #[inline]
            fn read_kept(form: Kept<Self>, input: &'a [u8], context: Context<'a, '_>) -> Parsed<'a, Self> {
                let Kept::Variable(form) = form else { unreachable!("the type has no other form") };
                form.read(input, context)
            }
        }
    )*};
}

elements!(&'a [u8] &'a str Str<'a> Varint<u64> Varint<i64>);
