//! A layout's writer.
//!
//! Its fast path only knows whether all is well. When it is not, the fields are written again one
//! by one, which finds the error or translates text from another code.

use metka_spec::form::{Order, ValueType, Word};
use metka_spec::model::Layout;
use proc_macro2::TokenStream;
use quote::quote;

use super::access::{Access, Mode};
use super::{Binding, Emitter, number, ok, optional, range_check};

/// The fields that are written, each with the statement that borrows its value, if it has one.
fn written<'a>(
    bindings: &'a [Binding<'a>],
) -> impl Iterator<Item = (&'a Binding<'a>, Option<TokenStream>)> {
    bindings.iter().filter_map(|binding| match (&binding.member, binding.field) {
        (Some(member), field) if field.is_stored() => {
            Some((binding, Some(quote!(let value = &self.#member;))))
        }
        (_, field) if field.constant.is_some() => Some((binding, None)),
        (_, field) if field.signature().value == ValueType::Nothing => {
            Some((binding, Some(quote!(let value = &();))))
        }
        _ => None,
    })
}

/// Whether a field is text that is copied, and is left to the range check.
fn is_copied_text(Binding { layout, field, .. }: &Binding<'_>) -> bool {
    matches!(field.signature().value, ValueType::Text(_))
        && field.is_stored()
        && range_check::covers(layout, field)
}

impl Emitter {
    pub(super) fn writer(&self, layout: &Layout, bindings: &[Binding<'_>]) -> TokenStream {
        let (Self { metka, private, .. }, size) = (self, number(layout.size));
        let (result, done) = (self.result(quote!([u8; #size])), ok(quote!(*bytes)));
        let fast = self.fast_writer(layout, bindings);
        let slow = written(bindings).map(|(binding, value)| {
            let write = self.write(binding, &quote!(Self)).tried();
            quote!(#value #write;)
        });
        // A call, and a result as large as an error, would cost a third as much as a word itself.
        let always = layout.significant_bits().map(|_| quote!((always)));
        // A member that is `()` would otherwise be reported as never read.
        let unstored = bindings.iter().filter(|binding| !binding.field.is_stored());
        let units = unstored.filter_map(|binding| binding.member.as_ref());
        quote! {
            #fast

            #[inline #always]
            fn to_bytes(&self) -> #result {
                #(let () = self.#units;)*
                if let ::core::option::Option::Some(bytes) = &<Self as #metka::Layout>::__bytes(self) {
                    return #done;
                }
                #private::slowly(move || {
                    let bytes = &mut [0; #size];
                    #(#slow)*
                    #done
                })
            }
        }
    }

    /// A single word is put together in a `u64`, a field at a time. In its own width and order, a
    /// nested one would cost conversions that hand-written code does not have.
    fn fast_writer(&self, layout: &Layout, bindings: &[Binding<'_>]) -> TokenStream {
        let (Self { metka, private, .. }, size) = (self, number(layout.size));
        let (word, body) = if let Some(words) = layout.single_word() {
            let fields = written(bindings).map(|(binding, value)| {
                let slot = binding.slot(&quote!(Self));
                let (word, slot) = if binding.is_number() {
                    (Word::of_bytes(8, Order::Little), quote!(#slot.widened()))
                } else {
                    (words.word, slot)
                };
                let (size, word, write) = (number(word.size), self.form(&word), self.fast_write(binding, &slot));
                quote!(#value let bytes = &mut [0; #size]; #write let word = word | (#word).load(bytes);)
            });
            let word = quote! {
                #[inline(always)]
                fn __word(&self, _: #private::form::Word) -> ::core::option::Option<u64> {
                    let word = 0;
                    #(#fields)*
                    ::core::option::Option::Some(word)
                }
            };
            let own = self.form(&words.word);
            (
                Some(word),
                quote!({ let word = #own; word.to_bytes(<Self as #metka::Layout>::__word(self, word)?) }),
            )
        } else {
            let fields = written(bindings).map(|(binding, value)| {
                let write = self.fast_write(binding, &binding.slot(&quote!(Self)));
                quote!(#value #write)
            });
            let check = bindings.iter().any(is_copied_text);
            let check = check.then(|| give_up_unless(&quote!(Self::__in_ranges(bytes))));
            (None, quote!({ let bytes = &mut [0; #size]; #(#fields)* #check *bytes }))
        };
        quote! {
            #word

            #[inline(always)]
            fn __bytes(&self) -> ::core::option::Option<[u8; #size]> {
                ::core::option::Option::Some(#body)
            }
        }
    }

    fn fast_write(&self, binding: &Binding<'_>, slot: &TokenStream) -> TokenStream {
        let (private, owner) = (&self.private, quote!(Self));
        let field = binding.field;
        let mode = if is_copied_text(binding) { Mode::RangeChecked } else { Mode::Plain };
        let Access { code, fallible } = match (binding.named(), field.count) {
            (_, Some(_)) => self.write(binding, &owner),
            (Some(named), None) if !field.is_optional() => {
                return give_up_unless(
                    &quote!(<#named as #private::Named>::put(value, &#slot, bytes)),
                );
            }
            (_, None) => self.write_element(binding, &owner, slot, mode),
        };
        if fallible { quote!(#code.ok()?;) } else { quote!(#code;) }
    }
}

fn give_up_unless(test: &TokenStream) -> TokenStream {
    let none = optional(None::<bool>);
    quote!(if !#test { return #none; })
}
