//! What owned and borrowed text do alike: display, serialize and compare.

use core::cmp::Ordering;
use core::fmt::{self, Write};
use core::hash::{Hash, Hasher};

use serde::{Serialize, Serializer};

use super::{Text, TextView};
use crate::charset::unassigned_byte;

impl TextView<'_> {
    const fn view(&self) -> Self {
        *self
    }

    fn write(self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.chars().try_for_each(|character| f.write_char(character))
    }
}

macro_rules! as_text {
    ($([$($generics:tt)*] $text:ty),*) => {$(
        /// A byte that is no character shows as U+FFFD. Controls are not escaped.
        impl<$($generics)*> fmt::Display for $text {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let spare = f.width().unwrap_or(0).saturating_sub(self.len());
                let before = match f.align() {
                    Some(fmt::Alignment::Right) => spare,
                    Some(fmt::Alignment::Center) => spare / 2,
                    _ => 0,
                };
                let fill = |count| core::iter::repeat_n(f.fill(), count);
                let shown = |c| unassigned_byte(c).map_or(c, |_| char::REPLACEMENT_CHARACTER);
                let mut all = fill(before).chain(self.chars().map(shown)).chain(fill(spare - before));
                all.try_for_each(|character| f.write_char(character))
            }
        }

        impl<$($generics)*> fmt::Debug for $text {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&crate::layout::Quoted(self.chars()), f)
            }
        }

        impl<$($generics)*> Serialize for $text {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(&fmt::from_fn(|f| self.view().write(f)))
            }
        }

        impl<$($generics)*> PartialEq for $text {
            fn eq(&self, other: &Self) -> bool {
                self.cmp(other).is_eq()
            }
        }

        impl<$($generics)*> Eq for $text {}

        impl<$($generics)*> PartialOrd for $text {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
        }

        impl<$($generics)*> Ord for $text {
            fn cmp(&self, other: &Self) -> Ordering {
                self.view().key().cmp(other.view().key())
            }
        }

        impl<$($generics)*> Hash for $text {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.view().key().chain([char::MAX]).for_each(|character| character.hash(state));
            }
        }

        impl<$($generics)*> PartialEq<str> for $text {
            fn eq(&self, other: &str) -> bool {
                let text = self.view().without_spaces();
                text.after(other.trim_end_matches(' ')).is_some_and(<[u8]>::is_empty)
            }
        }

        impl<$($generics)*> PartialEq<&str> for $text {
            fn eq(&self, other: &&str) -> bool {
                self == *other
            }
        }
    )*};
}

as_text!([const N: usize] Text<N>, [] TextView<'_>);
