//! The expressions that read one field from `bytes`, and write it there.

use metka_spec::model::Form;
use proc_macro2::TokenStream;
use quote::quote;

use super::description::hex;
use super::{Binding, Emitter, number, ok, optional};
use crate::names;

/// An expression, which is a `Result` if it is fallible.
pub(super) struct Access {
    pub(super) code: TokenStream,
    pub(super) fallible: bool,
}

fn sure(code: TokenStream) -> Access {
    Access { code, fallible: false }
}

fn fallible(code: TokenStream) -> Access {
    Access { code, fallible: true }
}

impl Access {
    fn result(self) -> TokenStream {
        if self.fallible { self.code } else { ok(self.code) }
    }

    /// As a statement, or as a value, in a function that returns a `Result`.
    pub(super) fn tried(self) -> TokenStream {
        let code = self.code;
        if self.fallible { quote!(#code?) } else { code }
    }
}

impl Binding<'_> {
    pub(super) fn constant(&self, owner: &TokenStream) -> TokenStream {
        let name = names::constant(&self.field.about.name);
        quote!(#owner::#name)
    }

    /// The slot of the field, or of its element `index`.
    pub(super) fn slot(&self, owner: &TokenStream) -> TokenStream {
        let constant = self.constant(owner);
        let element = self.field.count.map(|_| quote!(.element(index)));
        quote!(#constant.0.slot #element)
    }

    fn index(&self) -> TokenStream {
        optional(self.field.count.map(|_| quote!(index)))
    }

    pub(super) fn is_bytes(&self) -> bool {
        self.field.form == Form::Bytes
            || (self.field.form == Form::Reserved && self.layout.words.is_none())
    }

    fn mask(&self, masks: &[u64]) -> TokenStream {
        let masks = masks.iter().copied().map(hex);
        if self.field.count.is_some() {
            quote!((const { &[#(#masks),*] })[index])
        } else {
            quote!(#(#masks)*)
        }
    }

    /// The type of its member.
    pub(super) fn member_type(&self) -> TokenStream {
        self.wrap(self.element.clone())
    }

    pub(super) fn wrap(&self, mut element: TokenStream) -> TokenStream {
        if self.field.optional {
            element = quote!(::core::option::Option<#element>);
        }
        self.field.count.map(number).map_or(element.clone(), |count| quote!([#element; #count]))
    }
}

impl Emitter {
    /// One element, with an error that does not yet know its field.
    pub(super) fn element(
        &self,
        binding: &Binding<'_>,
        owner: &TokenStream,
        borrowed: bool,
    ) -> Access {
        let Self { metka, private, .. } = self;
        let (slot, element) = (binding.slot(owner), &binding.element);
        let present = match &binding.field.form {
            _ if binding.field.constant.is_some() => {
                let constant = binding.constant(owner);
                fallible(quote!(#constant.constant(bytes)))
            }
            _ if binding.is_bytes() && borrowed => sure(quote!(#slot.bytes(bytes))),
            _ if binding.is_bytes() => sure(quote!(*#slot.bytes(bytes))),
            Form::Flag => sure(quote!(#slot.flag(bytes))),
            Form::Marks(_) => fallible(quote!(#slot.mark(bytes))),
            Form::Unsigned | Form::Reserved | Form::Bytes => {
                sure(quote!(#slot.unsigned::<#element>(bytes)))
            }
            Form::Signed => sure(quote!(#slot.signed::<#element>(bytes))),
            Form::Digits(digits) if digits.plain => {
                fallible(quote!(#slot.plain::<#element>(bytes)))
            }
            Form::Digits(_) => fallible(quote!(#slot.decimal(bytes))),
            Form::Text(_) if borrowed => fallible(quote!(#slot.text(bytes))),
            Form::Text(_) => {
                let length = number(binding.field.width / 8);
                fallible(quote!(#slot.text(bytes).map(#metka::Text::<#length>::of)))
            }
            Form::Date => fallible(quote!(#slot.date(bytes))),
            Form::Blank => fallible(quote!(#slot.blank(bytes))),
            Form::Named { .. } => {
                fallible(quote!(<#element as #private::Part>::read(&#slot, bytes)))
            }
            Form::Rest { masks, kept, .. } => {
                let mask = binding.mask(masks);
                if *kept {
                    sure(quote!(#slot.rest::<#element>(bytes, #mask)))
                } else {
                    fallible(quote!(#slot.no_rest(bytes, #mask)))
                }
            }
        };
        if !binding.field.optional {
            return present;
        }
        let (absent, present) = (ok(optional(None::<bool>)), present.result());
        fallible(quote! {
            (if #slot.is_blank(bytes) { #absent } else { #present.map(::core::option::Option::Some) })
        })
    }

    /// The whole field, with errors that name it. Text and bytes are borrowed but in arrays.
    pub(super) fn read(&self, binding: &Binding<'_>, owner: &TokenStream) -> Access {
        let (private, count) = (&self.private, binding.field.count.map(number));
        let Access { code, fallible: may_fail } = self.element(binding, owner, count.is_none());
        let (constant, index) = (binding.constant(owner), binding.index());
        let named = quote!(#code.map_err(|error| error.read_from(&#constant, #index, bytes)));
        match (count, may_fail) {
            (None, false) => sure(code),
            (None, true) => fallible(named),
            (Some(_), false) => sure(quote!(::core::array::from_fn(|index| #code))),
            (Some(count), true) => {
                fallible(quote!(#private::elements::<_, _, #count>(|index| #named)))
            }
        }
    }

    /// Writes one element from `value`, which is a reference. Screened text is checked afterwards.
    pub(super) fn write_element(
        &self,
        binding: &Binding<'_>,
        owner: &TokenStream,
        slot: &TokenStream,
        screened: bool,
    ) -> Access {
        let (private, constant) = (&self.private, binding.constant(owner));
        let mut write = match &binding.field.form {
            _ if binding.field.constant.is_some() => sure(quote!(#constant.set_constant(bytes))),
            _ if binding.is_bytes() => sure(quote!(#slot.set_bytes(bytes, value))),
            Form::Flag => sure(quote!(#slot.set_flag(bytes, *value))),
            Form::Marks(_) => sure(quote!(#slot.set_mark(bytes, *value))),
            Form::Unsigned | Form::Reserved | Form::Bytes => {
                fallible(quote!(#slot.set_unsigned(bytes, *value)))
            }
            Form::Signed => fallible(quote!(#slot.set_signed(bytes, *value))),
            Form::Digits(digits) if digits.plain => {
                fallible(quote!(#slot.set_plain(bytes, *value)))
            }
            Form::Digits(_) => fallible(quote!(#slot.set_decimal(bytes, *value))),
            Form::Text(_) if screened => fallible(quote!(#slot.copy_text(bytes, value.view()))),
            Form::Text(_) => fallible(quote!(#slot.set_text(bytes, value.view()))),
            Form::Date => sure(quote!(#slot.set_date(bytes, *value))),
            Form::Blank => sure(quote!(#slot.set_blank(bytes))),
            Form::Named { .. } => {
                let element = &binding.element;
                fallible(quote!(<#element as #private::Part>::write(value, &#slot, bytes)))
            }
            Form::Rest { masks, .. } => {
                let mask = binding.mask(masks);
                fallible(quote!(#slot.set_rest(bytes, #mask, *value)))
            }
        };
        if binding.field.optional {
            let done = write.fallible.then(|| ok(quote!(())));
            let present = write.code;
            write.code = quote! {
                (match value {
                    ::core::option::Option::Some(value) => #present,
                    ::core::option::Option::None => { #slot.set_blank(bytes); #done }
                })
            };
        }
        write
    }

    /// Writes the whole field, with errors that name it.
    pub(super) fn write(&self, binding: &Binding<'_>, owner: &TokenStream) -> Access {
        let (write, constant) = (
            self.write_element(binding, owner, &binding.slot(owner), false),
            binding.constant(owner),
        );
        let (code, index) = (write.code, binding.index());
        let named = quote!(#code.map_err(|error| error.within(&#constant, #index)));
        let elements = quote!(::core::iter::Iterator::enumerate(value.iter()));
        match (binding.field.count, write.fallible) {
            (None, false) => sure(code),
            (None, true) => fallible(named),
            (Some(_), false) => sure(quote!(for (index, value) in #elements { #code })),
            (Some(_), true) => fallible(quote! {
                ::core::iter::Iterator::try_for_each(&mut #elements, |(index, value)| #named)
            }),
        }
    }
}
