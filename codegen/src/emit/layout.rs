//! What goes with a layout's struct, and its parser.
//!
//! The parser's fast path only knows whether all is well. When it is not, the fields are tried again
//! one by one.

use metka_spec::model::{Form, Layout};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::access::Access;
use super::description::variant;
use super::{Binding, Emitter, Target, docs, err, number, ok, optional, screen, tolerant};
use crate::names;

impl Emitter {
    /// Everything that goes with a layout's struct. There is a binding for each of its fields.
    pub(crate) fn layout(
        &self,
        layout: &Layout,
        target: &Target,
        bindings: &[Binding<'_>],
    ) -> TokenStream {
        let Self { metka, private, .. } = self;
        let (name, view, tolerant) = (&target.name, names::view(&target.name), tolerant());
        let (size, about) = (number(layout.size), self.about(&layout.about));
        let constants = bindings.iter().map(|binding| self.field_constant(binding));
        let fields = bindings.iter().map(|binding| binding.constant(&quote!(Self)));
        let sub_fields = bindings.iter().filter_map(|binding| self.sub_field(binding, bindings));
        let screen = self.screen(layout);
        let reader = self.reader(layout, bindings, screen.is_some());
        let writer = self.writer(layout, bindings);
        let word = layout.words.zip(layout.significant_bits()).map(|(words, bits)| {
            let (order, bits) = (variant(words.order), number(bits));
            quote!((#private::Order::#order, #bits))
        });
        let word = optional(word);
        let shape = quote!(#private::Shape::Layout { size: #size, word: #word });
        let part = self.nestable(&layout.about, target, &shape);
        let views = self.views(layout, target, bindings);
        quote! {
            #tolerant
            impl #name {
                #(#constants)*
                #(#sub_fields)*
                #screen
            }

            #tolerant
            #[automatically_derived]
            impl #metka::Layout for #name {
                const SIZE: usize = #size;
                const DESCRIPTION: &'static #metka::Description =
                    &#metka::Description::new(#about, #size, &[#(#fields),*], &[]);
                type Bytes = [u8; #size];
                type View<'a> = #view<'a>;

                #reader
                #writer

                #[inline]
                fn view(bytes: &[u8; #size]) -> #view<'_> {
                    #view::new(bytes)
                }
            }

            #part
            #views
        }
    }

    /// An `Err` that is worked out away from the fast path.
    pub(super) fn failure(&self, error: &TokenStream) -> TokenStream {
        let private = &self.private;
        err(quote!(#private::slowly(move || #error)))
    }

    /// The statement that makes `bytes` an array.
    pub(super) fn whole(&self, size: &TokenStream) -> TokenStream {
        let metka = &self.metka;
        let wrong =
            self.failure(&quote!(<Self as #metka::Layout>::DESCRIPTION.wrong_length(bytes)));
        quote! {
            let ::core::option::Option::Some(bytes) = bytes.as_array::<#size>() else {
                return #wrong;
            };
        }
    }

    fn reader(&self, layout: &Layout, bindings: &[Binding<'_>], screened: bool) -> TokenStream {
        let (metka, size) = (&self.metka, number(layout.size));
        let (whole, result) = (self.whole(&quote!(#size)), self.result(quote!(Self)));
        let local = |index| format_ident!("__field_{index}");
        let screen = screened.then(|| {
            quote!(if !Self::__screen(bytes) {
                break 'fast;
            })
        });
        let fields = bindings.iter().enumerate().filter_map(|(index, binding)| {
            let (Access { code, fallible }, local) = (self.fast_read(binding)?, local(index));
            Some(if fallible {
                quote!(let ::core::result::Result::Ok(#local) = #code else { break 'fast };)
            } else {
                quote!(let #local = #code;)
            })
        });
        let members = bindings.iter().enumerate().filter_map(|(index, binding)| {
            let (member, local) = (binding.member.as_ref()?, local(index));
            Some(if binding.field.is_stored() {
                quote!(#member: #local)
            } else {
                quote!(#member: ())
            })
        });
        let value = ok(quote!(Self { #(#members),* }));
        let failure =
            self.failure(&quote!(<Self as #metka::Layout>::DESCRIPTION.first_error(bytes)));
        quote! {
            #[inline]
            #[allow(unreachable_code, unused_labels)]
            fn from_bytes(bytes: &[u8]) -> #result {
                #whole
                'fast: {
                    #screen
                    #(#fields)*
                    return #value;
                }
                #failure
            }
        }
    }

    /// Reads a field after the screen, unless nothing is left to do for it.
    fn fast_read(&self, binding: &Binding<'_>) -> Option<Access> {
        let (metka, owner, field) = (&self.metka, quote!(Self), binding.field);
        let (slot, element) = (binding.slot(&owner), &binding.element);
        if field.parent.is_some() {
            return None;
        } else if field.count.is_some() {
            return Some(self.read(binding, &owner));
        } else if !screen::covers(binding.layout, field) {
            return Some(self.element(binding, &owner, false));
        }
        let code = match field.form {
            _ if !field.is_stored() => return None,
            Form::Text(_) => quote!(#metka::Text::of(#slot.any_text(bytes))),
            Form::Date => quote!(#slot.screened_date(bytes)),
            _ => quote!(#slot.screened_plain::<#element>(bytes)),
        };
        Some(Access { code, fallible: field.form == Form::Date })
    }

    /// The methods that reach a sub-field through its parent's member.
    fn sub_field(&self, binding: &Binding<'_>, all: &[Binding<'_>]) -> Option<TokenStream> {
        let parent = &all[binding.field.parent?];
        let (private, owner, member) = (&self.private, quote!(Self), parent.member.as_ref()?);
        let Binding { field, element, visibility, .. } = binding;
        let (getter, setter) = (names::ident(&field.about.name), names::setter(&field.about.name));
        let (slot, parent_slot) = (binding.slot(&owner), parent.slot(&owner));
        let slot = quote!(#slot.inside(&#parent_slot));
        let bytes = quote!(<u64 as ::core::convert::From<_>>::from(self.#member).to_be_bytes());
        let constant = binding.constant(&owner);
        let none = optional(None::<bool>);
        let checked = quote!(.map_err(|error| error.within(&#constant, #none))?);
        let (get, set, checked) = match field.form {
            Form::Flag => (quote!(flag), quote!(set_flag), None),
            Form::Signed => (quote!(signed), quote!(set_signed), Some(checked)),
            _ => (quote!(unsigned), quote!(set_unsigned), Some(checked)),
        };
        let result = self.result(quote!(()));
        let (returns, done) =
            checked.as_ref().map(|_| (quote!(-> #result), ok(quote!(())))).unzip();
        let place = format!("{}, within `{}`", binding.position(), parent.field.about.name);
        let (docs, set_docs) = (docs::of(&field.about, &place), format!(" Sets `{getter}`."));
        Some(quote! {
            #docs
            #[inline]
            #visibility fn #getter(&self) -> #element {
                #slot.#get(&#bytes)
            }

            #[doc = #set_docs]
            #[inline]
            #visibility fn #setter(&mut self, value: #element) #returns {
                let mut bytes = #bytes;
                #slot.#set(&mut bytes, value) #checked;
                self.#member = #private::Integer::narrow(u64::from_be_bytes(bytes) as i128);
                #done
            }
        })
    }
}
