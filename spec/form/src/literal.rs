//! Writes a form as the Rust expression that makes it, so that the macros need not know its parts.

use core::fmt::{self, Formatter};

/// The name under which generated code imports this crate before it uses a [`Literal`].
pub const MODULE: &str = "__form";

/// A value that can be written as a constant expression.
pub trait Literal {
    /// Writes the expression.
    ///
    /// # Errors
    ///
    /// If the formatter fails.
    fn write(&self, f: &mut Formatter<'_>) -> fmt::Result;
}

macro_rules! primitives {
    ($($primitive:ty)*) => {$(
        impl Literal for $primitive {
            fn write(&self, f: &mut Formatter<'_>) -> fmt::Result {
                write!(f, "{self:?}")
            }
        }
    )*};
}

primitives!(bool char u8 i8 u64 usize);

impl<T: Literal> Literal for Option<T> {
    fn write(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Some(value) = self else { return f.write_str("::core::option::Option::None") };
        write!(f, "::core::option::Option::Some({})", fmt::from_fn(|f| value.write(f)))
    }
}

impl<T: Literal, const N: usize> Literal for [T; N] {
    fn write(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("[")?;
        self.iter().try_for_each(|element| element.write(f).and(f.write_str(",")))?;
        f.write_str("]")
    }
}

/// Defines structs and enums of plain data, each of which is a [`Literal`].
macro_rules! data {
    () => {};
    (
        $(#[$doc:meta])*
        pub struct $name:ident { $($(#[$field_doc:meta])* pub $field:ident: $type:ty,)* }
        $($more:tt)*
    ) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub struct $name { $($(#[$field_doc])* pub $field: $type,)* }

        impl $crate::Literal for $name {
            fn write(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                write!(f, "{}::{} {{", $crate::MODULE, stringify!($name))?;
                $(
                    f.write_str(concat!(stringify!($field), ": "))?;
                    $crate::Literal::write(&self.$field, f)?;
                    f.write_str(",")?;
                )*
                f.write_str("}")
            }
        }

        data!($($more)*);
    };
    (
        $(#[$doc:meta])*
        pub enum $name:ident { $($(#[$variant_doc:meta])* $variant:ident,)* }
        $($more:tt)*
    ) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum $name { $($(#[$variant_doc])* $variant,)* }

        impl $crate::Literal for $name {
            fn write(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                let variant = match self { $(Self::$variant => stringify!($variant),)* };
                write!(f, "{}::{}::{variant}", $crate::MODULE, stringify!($name))
            }
        }

        data!($($more)*);
    };
}

/// Defines a struct for each scalar codec, the enum `Codec` of them all, and `with_codec!`.
macro_rules! codecs {
    ($($(#[$doc:meta])* pub struct $name:ident $fields:tt)*) => {
        $(data!($(#[$doc])* pub struct $name $fields);)*

        /// How the bits, bytes or characters of a field become a value.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Codec { $($(#[$doc])* $name($name),)* }

        impl Codec {
            /// The name of the struct that the variant holds.
            pub const fn name(&self) -> &'static str {
                match self { $(Self::$name(_) => stringify!($name),)* }
            }
        }

        impl $crate::Literal for Codec {
            fn write(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                write!(f, "{}::Codec::{}(", $crate::MODULE, self.name())?;
                match self { $(Self::$name(codec) => codec.write(f)?,)* }
                f.write_str(")")
            }
        }

        /// The struct in a variant of [`Codec`].
        pub trait Variant: Copy {
            /// The struct, if the codec is of this variant.
            fn of(codec: &Codec) -> Option<&Self>;
        }

        $(
            impl Variant for $name {
                #[inline(always)]
                fn of(codec: &Codec) -> Option<&Self> {
                    if let Codec::$name(codec) = codec { Some(codec) } else { None }
                }
            }

            impl From<$name> for Codec {
                fn from(codec: $name) -> Self {
                    Self::$name(codec)
                }
            }
        )*

        /// Evaluates one expression for whichever struct a [`Codec`] holds.
        #[macro_export]
        macro_rules! with_codec {
            ($codec:expr, |$each:ident| $body:expr) => {
                match $codec { $($crate::Codec::$name($each) => $body,)* }
            };
        }
    };
}
