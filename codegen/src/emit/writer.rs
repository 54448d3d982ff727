//! A layout's writer.
//!
//! Its fast path only knows whether all is well. When it is not, the fields are written again one
//! by one, which finds the error or translates text from another code.

use metka_spec::model::{Form, Layout};
use proc_macro2::TokenStream;
use quote::quote;

use super::access::Access;
use super::description::variant;
use super::{Binding, Emitter, number, ok, optional, screen};

/// The fields that are written, each with the statement that borrows its member, if it has one.
fn written<'a>(
    bindings: &'a [Binding<'a>],
) -> impl Iterator<Item = (&'a Binding<'a>, Option<TokenStream>)> {
    bindings.iter().filter_map(|binding| match (&binding.member, binding.field) {
        (Some(member), field) if field.is_stored() => {
            Some((binding, Some(quote!(let value = &self.#member;))))
        }
        (_, field) if field.constant.is_some() || field.form == Form::Blank => {
            Some((binding, None))
        }
        _ => None,
    })
}

fn is_screened_text(Binding { layout, field, .. }: &Binding<'_>) -> bool {
    matches!(field.form, Form::Text(_)) && field.is_stored() && screen::covers(layout, field)
}

/// Whether a field of a word is one plain binary number.
fn is_number(Binding { field, .. }: &Binding<'_>) -> bool {
    let is_binary =
        matches!(field.form, Form::Flag | Form::Unsigned | Form::Signed | Form::Rest { .. });
    is_binary && field.is_stored() && field.count.is_none()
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
        let (word, body) = if let Some(words) = layout.significant_bits().and(layout.words) {
            let order = variant(words.order);
            let order = quote!(#private::Order::#order);
            let fields = written(bindings).map(|(binding, value)| {
                let slot = binding.slot(&quote!(Self));
                let (size, slot, order) = if is_number(binding) {
                    (number(8), quote!(#slot.widened()), &quote!(#private::Order::Little))
                } else {
                    (size.clone(), slot, &order)
                };
                let write = self.fast_write(binding, &slot);
                quote!(#value let bytes = &mut [0; #size]; #write let word = word | #order.word_of(bytes);)
            });
            let word = quote! {
                #[inline(always)]
                fn __word(&self, _: #private::Order) -> ::core::option::Option<u64> {
                    let word = 0;
                    #(#fields)*
                    ::core::option::Option::Some(word)
                }
            };
            (Some(word), quote!(#order.bytes_of(<Self as #metka::Layout>::__word(self, #order)?)))
        } else {
            let fields = written(bindings).map(|(binding, value)| {
                let write = self.fast_write(binding, &binding.slot(&quote!(Self)));
                quote!(#value #write)
            });
            let screen = bindings.iter().any(is_screened_text);
            let screen = screen.then(|| give_up_unless(&quote!(Self::__screen(bytes))));
            (None, quote!({ let bytes = &mut [0; #size]; #(#fields)* #screen *bytes }))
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
        let Binding { field, element, .. } = binding;
        let Access { code, fallible } = match (&field.form, field.count) {
            (_, Some(_)) => self.write(binding, &owner),
            (Form::Named { .. }, None) if field.is_stored() && !field.optional => {
                return give_up_unless(
                    &quote!(<#element as #private::Part>::put(value, &#slot, bytes)),
                );
            }
            (_, None) => self.write_element(binding, &owner, slot, is_screened_text(binding)),
        };
        if fallible { quote!(#code.ok()?;) } else { quote!(#code;) }
    }
}

fn give_up_unless(test: &TokenStream) -> TokenStream {
    let none = optional(None::<bool>);
    quote!(if !#test { return #none; })
}
