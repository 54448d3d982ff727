//! The operators of an expression that always evaluate both their operands.

/// An operator on whole numbers. A comparison gives 1 or 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[expect(missing_docs, reason = "the variants are the usual operators")]
pub enum Operator {
    Multiply,
    Divide,
    Remainder,
    Add,
    Subtract,
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitXor,
    BitOr,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Operator {
    /// The result, unless it needs more than 128 bits or is not defined.
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "in generated code the operator is a constant")]
    pub fn apply(self, left: i128, right: i128) -> Option<i128> {
        let places = || u32::try_from(right).ok().filter(|&places| places < i128::BITS - 1);
        match self {
            Self::Multiply => left.checked_mul(right),
            Self::Divide => left.checked_div(right),
            Self::Remainder => left.checked_rem(right),
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::ShiftLeft => left.checked_mul(1 << places()?),
            Self::ShiftRight => Some(left >> places()?),
            Self::BitAnd => Some(left & right),
            Self::BitXor => Some(left ^ right),
            Self::BitOr => Some(left | right),
            Self::Equal => Some((left == right).into()),
            Self::NotEqual => Some((left != right).into()),
            Self::Less => Some((left < right).into()),
            Self::LessOrEqual => Some((left <= right).into()),
            Self::Greater => Some((left > right).into()),
            Self::GreaterOrEqual => Some((left >= right).into()),
        }
    }
}
