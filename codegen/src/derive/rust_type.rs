//! What a member's type says, as far as its spelling shows.

use metka_spec::form::FloatFormat;
use syn::{Expr, GenericArgument, Ident, Lit, PathArguments, Type};

use crate::emit::float_type;

#[derive(Clone, Copy)]
pub(super) enum RustType<'a> {
    Unit,
    Bool,
    Integer {
        signed: bool,
        bits: usize,
    },
    Float {
        bits: usize,
    },
    /// A length is known if it is a literal.
    Text(Option<usize>),
    Date,
    Decimal,
    Array(&'a Type, Option<usize>),
    Option(&'a Type),
    Other,
}

pub(super) fn literal(expression: &Expr) -> Option<i128> {
    match expression {
        Expr::Lit(syn::ExprLit { lit: Lit::Int(number), .. }) => number.base10_parse().ok(),
        Expr::Unary(syn::ExprUnary { op: syn::UnOp::Neg(_), expr, .. }) => {
            literal(expr)?.checked_neg()
        }
        Expr::Group(group) => literal(&group.expr),
        _ => None,
    }
}

fn length(expression: &Expr) -> Option<usize> {
    literal(expression)?.try_into().ok()
}

impl<'a> RustType<'a> {
    pub(super) fn of(written: &'a Type) -> Self {
        let last = match written {
            Type::Group(inner) => return Self::of(&inner.elem),
            Type::Paren(inner) => return Self::of(&inner.elem),
            Type::Tuple(tuple) if tuple.elems.is_empty() => return Self::Unit,
            Type::Array(array) => return Self::Array(&array.elem, length(&array.len)),
            Type::Path(path) => path.path.segments.last(),
            _ => None,
        };
        let Some(last) = last else { return Self::Other };
        let argument = match &last.arguments {
            PathArguments::AngleBracketed(arguments) => arguments.args.first(),
            _ => None,
        };
        match (last.ident.to_string().as_str(), argument) {
            ("bool", None) => Self::Bool,
            ("Date", None) => Self::Date,
            ("Decimal", None) => Self::Decimal,
            ("Text", Some(GenericArgument::Const(bytes))) => Self::Text(length(bytes)),
            ("Text", Some(_)) => Self::Text(None),
            ("Option", Some(GenericArgument::Type(inner))) => Self::Option(inner),
            (name, None) => match name.split_at_checked(1).map(|(sign, bits)| (sign, bits.parse()))
            {
                Some((sign @ ("u" | "i"), Ok(bits @ (8 | 16 | 32 | 64 | 128)))) => {
                    Self::Integer { signed: sign == "i", bits }
                }
                Some(("f", Ok(bits @ (32 | 64)))) => Self::Float { bits },
                _ => Self::Other,
            },
            _ => Self::Other,
        }
    }

    /// Whether it is `[u8; N]`.
    pub(super) fn is_bytes(self) -> bool {
        matches!(self, Self::Array(element, _)
            if matches!(Self::of(element), Self::Integer { signed: false, bits: 8 }))
    }
}

/// The names in the type's path, from the last.
pub(super) fn path_names(written: &Type) -> Vec<&Ident> {
    match written {
        Type::Group(inner) => path_names(&inner.elem),
        Type::Path(path) => path.path.segments.iter().rev().map(|segment| &segment.ident).collect(),
        _ => Vec::new(),
    }
}

/// The format of the type in `metka::float` that has this name, and whether `float::` is written.
pub(super) fn float_format(written: &Type) -> Option<(FloatFormat, bool)> {
    let names = path_names(written);
    let is_named = |format: &FloatFormat| {
        names.first().is_some_and(|name| **name == float_type(*format).to_string())
    };
    Some((
        FloatFormat::ALL.into_iter().find(is_named)?,
        names.get(1).is_some_and(|module| *module == "float"),
    ))
}

/// Whether it might be a type that derives `Layout`.
pub(super) fn may_be_named(written: &Type) -> bool {
    match written {
        Type::Group(inner) => may_be_named(&inner.elem),
        Type::Path(path) => path.path.segments.last().is_some_and(|last| {
            let foreign =
                "bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize String";
            last.arguments.is_none() && !foreign.split(' ').any(|name| last.ident == name)
        }),
        _ => false,
    }
}
