//! The views of a layout: one that reads a field at a time, and one that edits a field in place.

use metka_spec::model::Layout;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::access::Access;
use super::{Binding, Emitter, Target, docs, number, ok, tolerant};
use crate::names;

impl Emitter {
    pub(super) fn views(
        &self,
        layout: &Layout,
        Target { name, visibility }: &Target,
        bindings: &[Binding<'_>],
    ) -> TokenStream {
        let (view, view_mut) = (names::view(name), names::view_mut(name));
        let (size, tolerant, owner) = (number(layout.size), tolerant(), name.to_token_stream());
        let values =
            || bindings.iter().filter(|x| x.field.is_stored() || x.field.is_second_reading());
        let getters = values().map(|binding| self.getter(binding, &owner));
        let setters = values().map(|binding| self.setter(binding, &owner));
        let view_docs = format!(" Any bytes as a [`{name}`], decoded one field at a time.");
        let mut_docs = format!(" Any bytes as a [`{name}`], edited one field at a time.");
        quote! {
            #[doc = #view_docs]
            #tolerant
            #[derive(::core::fmt::Debug, ::core::clone::Clone, ::core::marker::Copy)]
            #visibility struct #view<'a>(&'a [u8; #size]);

            #tolerant
            impl<'a> #view<'a> {
                /// Borrows the bytes. Nothing is checked until a field is asked for.
                #[inline]
                pub const fn new(bytes: &'a [u8; #size]) -> Self {
                    Self(bytes)
                }

                /// The borrowed bytes.
                #[inline]
                pub const fn as_bytes(&self) -> &'a [u8; #size] {
                    self.0
                }

                #(#getters)*
            }

            #[doc = #mut_docs]
            ///
            /// A setter changes no bit outside its field, and none at all if the value does not fit.
            #tolerant
            #[derive(::core::fmt::Debug)]
            #visibility struct #view_mut<'a>(&'a mut [u8; #size]);

            #tolerant
            impl<'a> #view_mut<'a> {
                /// Borrows the bytes.
                #[inline]
                pub const fn new(bytes: &'a mut [u8; #size]) -> Self {
                    Self(bytes)
                }

                /// The view that reads them.
                #[inline]
                pub const fn view(&self) -> #view<'_> {
                    #view(self.0)
                }

                #(#setters)*
            }
        }
    }

    fn getter(&self, binding: &Binding<'_>, owner: &TokenStream) -> TokenStream {
        let Binding { field, element, visibility, .. } = binding;
        let name = names::getter(&field.about.name);
        let value = binding.wrap(if binding.borrows() {
            self.borrowed_type(binding, &quote!('a))
        } else {
            element.clone()
        });
        let Access { code, fallible } = self.read(binding, owner);
        let returns = if fallible { self.result(value) } else { value };
        let docs = docs::brief(&field.about, &binding.position());
        quote! {
            #docs
            #[inline]
            #visibility fn #name(&self) -> #returns {
                let bytes = self.0;
                #code
            }
        }
    }

    fn setter(&self, binding: &Binding<'_>, owner: &TokenStream) -> TokenStream {
        let Binding { field, visibility, .. } = binding;
        let (name, value) = (names::setter(&field.about.name), binding.member_type());
        let Access { code, fallible } = self.write(binding, owner);
        let returns = fallible.then(|| self.result(quote!(()))).map(|result| quote!(-> #result));
        let body = if fallible && (field.count.is_some() || binding.may_look_absent()) {
            // Such a write may fail after it has changed some bytes.
            let done = ok(quote!(()));
            quote!(let bytes = &mut { *self.0 }; #code?; *self.0 = *bytes; #done)
        } else {
            quote!(let bytes = &mut *self.0; #code)
        };
        let docs = format!(" Sets `{}`: {}.", field.about.name, binding.position());
        quote! {
            #[doc = #docs]
            #[inline]
            #visibility fn #name(&mut self, value: #value) #returns {
                let value = &value;
                #body
            }
        }
    }
}
