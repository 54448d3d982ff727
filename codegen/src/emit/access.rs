//! The expressions that read one field from `bytes`, and write it there.

use metka_spec::form::{Absent, Unit, ValueType};
use metka_spec::model::Content;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::description::hex;
use super::{Binding, Emitter, number, ok, optional};
use crate::names;

/// What is known of the bytes that a field is read from, or written to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    /// Nothing.
    Plain,
    /// They outlive the value, so text and bytes need not be copied.
    Borrowed,
    /// The record's range check sees them.
    RangeChecked,
}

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
    fn result(self, Emitter { metka, .. }: &Emitter) -> TokenStream {
        let code = self.code;
        if self.fallible {
            code
        } else {
            quote!(::core::result::Result::<_, #metka::Error>::Ok(#code))
        }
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

    /// Whether the value may be a reference into the bytes.
    pub(super) fn borrows(&self) -> bool {
        let is_scalar = matches!(self.field.content, Content::Scalar) && self.with.is_none();
        is_scalar && self.field.count.is_none() && self.field.signature().borrows
    }

    /// Whether a field of a word is one binary number.
    pub(super) fn is_number(&self) -> bool {
        let field = self.field;
        let is_binary = field.form.storage.unit == Unit::Bits && field.type_name().is_none();
        is_binary && field.is_stored() && field.count.is_none()
    }

    /// Whether a value is written before it is known to differ from what means no value.
    pub(super) fn may_look_absent(&self) -> bool {
        self.field.form.absent.is_some_and(|absent| absent != Absent::Spaces)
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
        if self.field.is_optional() {
            element = quote!(::core::option::Option<#element>);
        }
        self.field.count.map(number).map_or(element.clone(), |count| quote!([#element; #count]))
    }
}

impl Emitter {
    /// The struct of the field's scalar codec.
    pub(super) fn codec(&self, binding: &Binding<'_>) -> TokenStream {
        let (private, name) =
            (&self.private, Ident::new(binding.field.form.codec.name(), Span::call_site()));
        quote!(#private::form::#name)
    }

    /// The type that the codec reads into, before any conversion.
    pub(super) fn stored_type(&self, binding: &Binding<'_>) -> TokenStream {
        binding
            .with
            .as_ref()
            .map_or_else(|| binding.element.clone(), |_| self.natural_type(binding.field))
    }

    /// The type of a value that [borrows](Binding::borrows).
    pub(super) fn borrowed_type(
        &self,
        binding: &Binding<'_>,
        lifetime: &TokenStream,
    ) -> TokenStream {
        let (metka, element) = (&self.metka, &binding.element);
        if let ValueType::Text(_) = binding.field.signature().value {
            quote!(#metka::TextView<#lifetime>)
        } else {
            quote!(&#lifetime #element)
        }
    }

    /// An item of the implementation of `FieldType` that converts a member, if one does.
    pub(super) fn conversion(&self, binding: &Binding<'_>, item: &str) -> Option<TokenStream> {
        let (metka, with, element) = (&self.metka, binding.with.as_ref()?, &binding.element);
        let (stored, item) =
            (self.natural_type(binding.field), Ident::new(item, Span::call_site()));
        Some(quote!(<#with as #metka::FieldType<#stored, #element>>::#item))
    }

    fn scalar(&self, code: TokenStream, may_fail: bool) -> Access {
        let private = &self.private;
        if may_fail { fallible(code) } else { sure(quote!(#private::sure(#code))) }
    }

    /// One element, with an error that does not yet know its field.
    pub(super) fn element(
        &self,
        binding: &Binding<'_>,
        owner: &TokenStream,
        slot: &TokenStream,
        mode: Mode,
    ) -> Access {
        let (private, field, element) = (&self.private, binding.field, &binding.element);
        let mut present = match &field.content {
            _ if field.constant.is_some() => {
                let constant = binding.constant(owner);
                fallible(quote!(#constant.constant(bytes)))
            }
            Content::Scalar => {
                let (codec, mut stored) = (self.codec(binding), self.stored_type(binding));
                if mode == Mode::Borrowed && binding.borrows() {
                    stored = self.borrowed_type(binding, &quote!('_));
                }
                let read =
                    if mode == Mode::RangeChecked { quote!(read_checked) } else { quote!(read) };
                self.scalar(
                    quote!(#slot.#read::<#codec, #stored>(bytes)),
                    field.signature().read_may_fail,
                )
            }
            Content::Enum(_) | Content::Nested(_) | Content::Rust(_) => {
                fallible(quote!(<#element as #private::Named>::read(&#slot, bytes)))
            }
            Content::Rest { masks, kept } => {
                let mask = binding.mask(masks);
                if *kept {
                    sure(quote!((#slot.rest(bytes, #mask) as #element)))
                } else {
                    fallible(quote!(#slot.no_rest(bytes, #mask)))
                }
            }
        };
        if let Some(convert) = self.conversion(binding, "from_stored") {
            let stored = present.result(self);
            present = fallible(quote!(#private::from_stored(#stored, #convert)));
        }
        if !field.is_optional() {
            return present;
        }
        let (absent, present) = (ok(optional(None::<bool>)), present.result(self));
        fallible(quote! {
            (if #slot.is_absent(bytes) { #absent } else { #present.map(::core::option::Option::Some) })
        })
    }

    /// The whole field, with errors that name it.
    pub(super) fn read(&self, binding: &Binding<'_>, owner: &TokenStream) -> Access {
        let (private, count) = (&self.private, binding.field.count.map(number));
        let Access { code, fallible: may_fail } =
            self.element(binding, owner, &binding.slot(owner), Mode::Borrowed);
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

    /// Writes one element from `value`, which is a reference.
    pub(super) fn write_element(
        &self,
        binding: &Binding<'_>,
        owner: &TokenStream,
        slot: &TokenStream,
        mode: Mode,
    ) -> Access {
        let (private, field) = (&self.private, binding.field);
        let (constant, element) = (binding.constant(owner), &binding.element);
        let mut write = match &field.content {
            _ if field.constant.is_some() => sure(quote!(#constant.set_constant(bytes))),
            Content::Scalar => {
                let (codec, stored) = (self.codec(binding), self.stored_type(binding));
                let write = if mode == Mode::RangeChecked {
                    quote!(write_unchecked)
                } else {
                    quote!(write)
                };
                self.scalar(
                    quote!(#slot.#write::<#codec, #stored>(bytes, value)),
                    field.signature().write_may_fail,
                )
            }
            Content::Enum(_) | Content::Nested(_) | Content::Rust(_) => {
                fallible(quote!(<#element as #private::Named>::write(value, &#slot, bytes)))
            }
            Content::Rest { masks, .. } => {
                let mask = binding.mask(masks);
                fallible(quote!(#slot.set_rest(bytes, #mask, *value as i128)))
            }
        };
        if let Some(convert) = self.conversion(binding, "to_stored") {
            let write_stored = write.result(self);
            write = fallible(quote!(#private::to_stored(value, #convert, |value| #write_stored)));
        }
        if binding.may_look_absent() {
            let written = write.result(self);
            write = fallible(quote!(#written.and_then(|()| #slot.is_present(bytes))));
        }
        if field.is_optional() {
            let (done, present) = (write.fallible.then(|| ok(quote!(()))), write.code);
            write.code = quote! {
                (match value {
                    ::core::option::Option::Some(value) => #present,
                    ::core::option::Option::None => { #slot.set_absent(bytes); #done }
                })
            };
        }
        write
    }

    /// Writes the whole field, with errors that name it.
    pub(super) fn write(&self, binding: &Binding<'_>, owner: &TokenStream) -> Access {
        let write = self.write_element(binding, owner, &binding.slot(owner), Mode::Plain);
        let (code, constant, index) = (write.code, binding.constant(owner), binding.index());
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
