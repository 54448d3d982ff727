//! The values that expressions work on.

use metka_form::Operator;

use super::fault::Problem;
use super::{Computed, Str, Varint};
use crate::layout::Excerpt;
use crate::{Decimal, Text, TextView};

#[derive(Debug, Clone, Copy)]
pub enum Operand<'v> {
    Number(i128),
    /// Text in an expression, or a value of an enum.
    Literal(&'v str),
    Padded(TextView<'v>),
    Text(Str<'v>),
    Bytes(&'v [u8]),
}

impl Operand<'_> {
    /// Text is only ever compared with a literal.
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "in generated code both sorts are known")]
    pub fn is(self, other: Operand<'_>) -> bool {
        let (value, literal) = match (self, other) {
            (Self::Number(one), Operand::Number(other)) => return one == other,
            (value, Operand::Literal(literal)) | (Self::Literal(literal), value) => {
                (value, literal)
            }
            _ => return false,
        };
        match value {
            Operand::Number(_) => false,
            Operand::Literal(text) => text.trim_end_matches(' ') == literal.trim_end_matches(' '),
            Operand::Padded(text) => text == literal,
            Operand::Text(text) => text == literal,
            Operand::Bytes(bytes) => bytes == literal.as_bytes(),
        }
    }

    #[inline]
    pub(crate) const fn number(self) -> Result<i128, Problem> {
        if let Self::Number(number) = self { Ok(number) } else { Err(Problem::NoNumber) }
    }

    #[cold]
    pub(crate) fn excerpt(self) -> Excerpt {
        match self {
            Self::Number(number) => Excerpt::number(number, 0),
            Self::Literal(text) => Excerpt::text(text.trim_end_matches(' ').chars()),
            Self::Padded(text) => Excerpt::text(text.chars()),
            Self::Text(text) => Excerpt::text(text.chars()),
            Self::Bytes(bytes) => Excerpt::bytes(bytes),
        }
    }
}

/// The type of a member that an expression may use.
#[diagnostic::on_unimplemented(
    message = "an expression cannot use a `{Self}`",
    note = "it uses whole numbers, text, bytes, bools and enums"
)]
pub trait Term {
    fn operand(&self) -> Result<Operand<'_>, Problem>;
}

/// An enum of values.
#[diagnostic::on_unimplemented(
    message = "an expression cannot use a `{Self}`",
    note = "it uses whole numbers, text, bytes, bools and enums that derive `Layout`"
)]
pub trait Choice {
    fn stored(&self) -> Operand<'_>;
}

#[diagnostic::do_not_recommend]
impl<T: Choice> Term for T {
    #[inline]
    fn operand(&self) -> Result<Operand<'_>, Problem> {
        Ok(self.stored())
    }
}

#[inline]
pub fn variant(variant: &impl Choice) -> Operand<'_> {
    variant.stored()
}

/// The type of a member that may be computed.
#[diagnostic::on_unimplemented(message = "a `{Self}` cannot hold a length, a count or a checksum")]
pub trait Settable {
    /// Changes the value if it differs, so that a number keeps its spelling. Gives `None` if the
    /// type cannot hold it.
    fn set(&mut self, number: i128) -> Option<()>;
}

macro_rules! terms {
    ($($(#[$attribute:meta])* $([$($generics:tt)*])? for $type:ty: |$value:ident| $operand:expr;)*) => {$(
        $(#[$attribute])*
        impl<$($($generics)*)?> Term for $type {
            #[inline]
            fn operand(&self) -> Result<Operand<'_>, Problem> {
                let $value = self;
                $operand
            }
        }
    )*};
}

terms! {
    for bool: |flag| Ok(Operand::Number((*flag).into()));
    for Decimal: |number| number.rescale(0).map(|x| Operand::Number(x.units())).ok_or(Problem::NoNumber);
    for Str<'_>: |text| Ok(Operand::Text(*text));
    for TextView<'_>: |text| Ok(Operand::Padded(*text));
    [const N: usize] for &[u8; N]: |bytes| Ok(Operand::Bytes(*bytes));
    for &str: |text| Ok(Operand::Text((*text).into()));
    for &[u8]: |bytes| Ok(Operand::Bytes(bytes));
    [const N: usize] for [u8; N]: |bytes| Ok(Operand::Bytes(bytes));
    [const N: usize] for Text<N>: |text| Ok(Operand::Padded(text.view()));
    [T: Term] for Option<T>: |value| Outer(value).present()?.operand();
    [T: Term] for Computed<T>: |value| (**value).operand();
    [T: Term] for Varint<T>: |value| (**value).operand();
    #[cfg(feature = "alloc")] for alloc::string::String: |text| Ok(Operand::Text(text.as_str().into()));
    #[cfg(feature = "alloc")] for alloc::vec::Vec<u8>: |bytes| Ok(Operand::Bytes(bytes));
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        terms! {
            #[allow(clippy::unnecessary_fallible_conversions, clippy::useless_conversion)]
            for $integer: |number| i128::try_from(*number).map(Operand::Number).or(Err(Problem::Overflow));
        }

        #[allow(clippy::useless_conversion)]
        impl Settable for $integer {
            #[inline]
            fn set(&mut self, number: i128) -> Option<()> {
                number.try_into().map(|number| *self = number).ok()
            }
        }
    )*};
}

integers!(u8 u16 u32 u64 u128 i8 i16 i32 i64 i128);

impl Settable for Decimal {
    fn set(&mut self, number: i128) -> Option<()> {
        if *self != Self::from(number) {
            *self = number.into();
        }
        Some(())
    }
}

impl<T: Settable + Default> Settable for Option<T> {
    #[inline]
    fn set(&mut self, number: i128) -> Option<()> {
        self.get_or_insert_default().set(number)
    }
}

/// What a path leads through. A derive cannot see whether that is an `Option`, so the compiler
/// chooses: the inherent `present` if it is, and else that of the trait.
pub struct Outer<'v, T>(pub &'v T);

impl<'v, T> Outer<'v, Option<T>> {
    #[inline]
    pub fn present(self) -> Result<&'v T, Problem> {
        self.0.as_ref().ok_or(Problem::Absent)
    }
}

pub trait AlwaysPresent<'v, T> {
    fn present(self) -> Result<&'v T, Problem>;
}

impl<'v, T> AlwaysPresent<'v, T> for Outer<'v, T> {
    #[inline]
    fn present(self) -> Result<&'v T, Problem> {
        Ok(self.0)
    }
}

#[inline]
pub fn number(operand: Operand<'_>) -> Result<i128, Problem> {
    operand.number()
}

#[inline(always)]
#[expect(clippy::inline_always, reason = "in generated code the operator is a constant")]
pub fn apply(operator: Operator, left: i128, right: i128) -> Result<i128, Problem> {
    operator.apply(left, right).ok_or(match (operator, right) {
        (Operator::Divide | Operator::Remainder, 0) => Problem::DivisionByZero,
        _ => Problem::Overflow,
    })
}

#[inline]
pub(crate) fn to_size(number: i128) -> Result<usize, Problem> {
    number.try_into().or(Err(if number < 0 { Problem::Negative } else { Problem::Overflow }))
}

/// The whole number for which `measure = factor * number + others`.
#[inline(always)]
#[expect(clippy::inline_always, reason = "in generated code the factor is a constant")]
pub fn solve(measure: usize, factor: i128, others: Result<i128, Problem>) -> Option<i128> {
    let product = (measure as i128).checked_sub(others.ok()?)?;
    (product.checked_rem(factor)? == 0).then(|| product / factor)
}

/// Says whether there is a solution that the target holds. If not, the target becomes zero, so that
/// the error is about the part that is too large and not about an old value.
#[inline]
pub fn set_solution(target: &mut impl Settable, number: Option<i128>) -> bool {
    let is_set = number.and_then(|number| target.set(number)).is_some();
    if !is_set {
        target.set(0);
    }
    is_set
}
