//! What goes with a layout's struct, and its parser.
//!
//! The parser's fast path only knows whether all is well. When it is not, the fields are tried again
//! one by one.

use metka_spec::model::Layout;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::access::{Access, Mode};
use super::types::integer;
use super::{Binding, Emitter, Target, docs, err, number, ok, optional, range_check, tolerant};
use crate::names;

impl Emitter {
    /// Everything that goes with a layout's struct. There is a binding for each of its fields.
    pub(crate) fn layout(
        &self,
        layout: &Layout,
        target: &Target,
        bindings: &[Binding<'_>],
    ) -> TokenStream {
        let codec = self.layout_codec(layout, target, bindings, Some(&names::view(&target.name)));
        let views = self.views(layout, target, bindings);
        quote!(#codec #views)
    }

    /// The same without the views. The fields of a message have none.
    pub(super) fn layout_codec(
        &self,
        layout: &Layout,
        target: &Target,
        bindings: &[Binding<'_>],
        view: Option<&Ident>,
    ) -> TokenStream {
        let Self { metka, private, .. } = self;
        let (name, tolerant) = (&target.name, tolerant());
        let (size, about) = (number(layout.size), self.about(&layout.about));
        let constants = bindings.iter().map(|binding| self.field_constant(binding));
        let fields = bindings.iter().map(|binding| binding.constant(&quote!(Self)));
        let sub_fields = bindings.iter().filter_map(|binding| self.sub_field(binding, bindings));
        let range_check = self.range_check(layout);
        let reader = self.reader(layout, bindings, range_check.is_some());
        let writer = self.writer(layout, bindings);
        let word =
            optional(layout.single_word().zip(layout.significant_bits()).map(|(words, bits)| {
                let (word, bits) = (self.form(&words.word), number(bits));
                quote!((#word, #bits))
            }));
        let integer = layout.single_word().map(|words| integer(false, words.stride())).into_iter();
        let expected = format!("a `{}`", layout.about.name);
        let (view_type, view) = match view {
            Some(view) => (
                quote!(#view<'a>),
                quote!(fn view(bytes: &[u8; #size]) -> #view<'_> { #view::new(bytes) }),
            ),
            None => (quote!(()), quote!(fn view(_: &[u8; #size]) {})),
        };
        quote! {
            #tolerant
            impl #name {
                #(#constants)*
                #(#sub_fields)*
                #range_check
            }

            #tolerant
            #[automatically_derived]
            impl #metka::Layout for #name {
                const SIZE: usize = #size;
                const DESCRIPTION: &'static #metka::Description =
                    &#metka::Description::new(#about, #size, &[#(#fields),*], &[]);
                const __SHAPE: #private::Shape = #private::Shape::Layout { size: #size, word: #word };
                const __EXPECTED: &'static str = #expected;
                type Bytes = [u8; #size];
                type View<'a> = #view_type;

                #reader
                #writer

                #[inline]
                #view
            }

            #(
                #[automatically_derived]
                impl #metka::Word for #name {
                    type Integer = #integer;
                }
            )*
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

    fn reader(
        &self,
        layout: &Layout,
        bindings: &[Binding<'_>],
        has_range_check: bool,
    ) -> TokenStream {
        let (metka, size) = (&self.metka, number(layout.size));
        let (whole, result) = (self.whole(&quote!(#size)), self.result(quote!(Self)));
        let local = |index| format_ident!("__field_{index}");
        let range_check = has_range_check.then(|| {
            quote!(if !Self::__in_ranges(bytes) {
                break 'fast;
            })
        });
        // The numbers of a single word are cut from one `u64`, so that its bytes are swapped once.
        let word = layout.single_word().map(|words| {
            let word = self.form(&words.word);
            quote!(let __word = &(#word).load(bytes).to_le_bytes();)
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
                    #range_check
                    #word
                    #(#fields)*
                    return #value;
                }
                #failure
            }
        }
    }

    /// Reads a field after the range check, unless nothing is left to do for it.
    fn fast_read(&self, binding: &Binding<'_>) -> Option<Access> {
        let (owner, field) = (quote!(Self), binding.field);
        let slot = binding.slot(&owner);
        if field.is_second_reading() {
            None
        } else if field.count.is_some() {
            Some(self.read(binding, &owner))
        } else if range_check::covers(binding.layout, field) {
            field.is_stored().then(|| self.element(binding, &owner, &slot, Mode::RangeChecked))
        } else if binding.layout.single_word().is_some() && binding.is_number() {
            let Access { code, fallible } =
                self.element(binding, &owner, &quote!(#slot.widened()), Mode::Plain);
            Some(Access { code: quote!(({ let bytes = __word; #code })), fallible })
        } else {
            Some(self.element(binding, &owner, &slot, Mode::Plain))
        }
    }

    /// The methods that reach a sub-field through its parent's member.
    fn sub_field(&self, binding: &Binding<'_>, all: &[Binding<'_>]) -> Option<TokenStream> {
        let parent = Some(&all[binding.field.parent?]).filter(|parent| parent.with.is_none())?;
        let (private, owner, member) = (&self.private, quote!(Self), parent.member.as_ref()?);
        let Binding { field, element, visibility, .. } = binding;
        let (getter, setter) = (names::ident(&field.about.name), names::setter(&field.about.name));
        let (slot, parent_slot) = (binding.slot(&owner), parent.slot(&owner));
        let slot = quote!(#slot.inside(&#parent_slot));
        let bytes = quote!((self.#member as u64).to_be_bytes());
        let constant = binding.constant(&owner);
        let none = optional(None::<bool>);
        let codec = self.codec(binding);
        let write = quote!(#slot.write::<#codec, #element>(&mut bytes, &value));
        let (write, returns, done) = if field.signature().write_may_fail {
            let result = self.result(quote!(()));
            (
                quote!(#write.map_err(|error| error.within(&#constant, #none))?),
                quote!(-> #result),
                ok(quote!(())),
            )
        } else {
            (quote!(#private::sure(#write)), quote!(), quote!())
        };
        let place = format!("{}, within `{}`", binding.position(), parent.field.about.name);
        let (docs, set_docs) = (docs::of(&field.about, &place), format!(" Sets `{getter}`."));
        Some(quote! {
            #docs
            #[inline]
            #visibility fn #getter(&self) -> #element {
                #private::sure(#slot.read::<#codec, #element>(&#bytes))
            }

            #[doc = #set_docs]
            #[inline]
            #visibility fn #setter(&mut self, value: #element) #returns {
                let mut bytes = #bytes;
                #write;
                self.#member = u64::from_be_bytes(bytes) as _;
                #done
            }
        })
    }
}
