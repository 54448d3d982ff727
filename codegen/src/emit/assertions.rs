//! What a derive leaves to the compiler, since only it knows the types that are named.

use metka_spec::model::Item;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::DeriveInput;
use syn::spanned::Spanned;

use super::{Binding, Emitter, Members, Target};

fn failure(span: Span, message: &str, help: &str) -> TokenStream {
    let text = format!("{message}; {help}").replace('{', "{{").replace('}', "}}");
    quote_spanned!(span=> ::core::panic!(#text))
}

impl Emitter {
    /// The field holds every value of its enum, layout or family.
    pub(crate) fn assert_fits(
        &self,
        target: &Target,
        binding: &Binding<'_>,
    ) -> Option<TokenStream> {
        let (private, part) = (&self.private, binding.part()?);
        let constant = binding.constant(&target.name.to_token_stream());
        let field = format!("`{}` ({})", binding.field.about.name, binding.position());
        let name = part.to_string().replace(' ', "");
        let fail = |message: String, help| failure(part.span(), &message, help);
        let place = fail(
            format!("{field} is no place for a `{name}`"),
            "text lies in whole bytes, and a number in one word, 8 bytes or 19 digits",
        );
        let wide = fail(
            format!("a value of `{name}` is too wide for {field}"),
            "widen the field, or change the value",
        );
        let narrow = fail(
            format!("the unknown variant of `{name}` is too narrow for {field}"),
            "give it a wider type",
        );
        let size = fail(
            format!("{field} is not the size of a `{name}`"),
            "give it all the bytes of that layout, or the lowest bits of its word that hold its fields",
        );
        let some = quote!(::core::option::Option::Some);
        Some(quote! {
            const _: () = match #constant.0.slot.misfit(<#part as #private::Part>::SHAPE) {
                #some(#private::Misfit::Place) => #place,
                #some(#private::Misfit::ValueTooWide) => #wide,
                #some(#private::Misfit::UnknownTooNarrow) => #narrow,
                #some(#private::Misfit::Size) => #size,
                ::core::option::Option::None => {}
            };
        })
    }

    /// Text or bytes are as long as their field.
    pub(crate) fn assert_length(binding: &Binding<'_>) -> TokenStream {
        let Binding { field, element, .. } = binding;
        let (name, length) = (&field.about.name, field.width / 8);
        let message = format!("`{name}` ({}) is {length} bytes long", binding.position());
        let other = failure(element.span(), &message, "give its type that length");
        let found = if binding.is_bytes() {
            quote!(::core::mem::size_of::<#element>())
        } else {
            quote!(<#element>::CAPACITY)
        };
        quote!(const _: () = if #found != #length { #other };)
    }

    /// The type is the one that the spec file names.
    pub(crate) fn assert_is(&self, part: &TokenStream, item: Item<'_>) -> TokenStream {
        let (private, name) = (&self.private, &item.about().name);
        let message = format!("the spec file has `{name}` here");
        let other = failure(part.span(), &message, "use the type that is derived from it");
        quote!(const _: () = if !#private::is_named::<#part>(#name) { #other };)
    }

    /// The members are alike, and their tags choose one of them.
    pub(crate) fn assert_decided(&self, members: &Members, span: Span) -> TokenStream {
        let (private, tags) = (&self.private, self.tags(members));
        let (first, types) = (&members.known[0].held, members.known.iter().map(|x| &x.held));
        let all = types.clone();
        let unlike = members.known.iter().map(|member| {
            let message =
                format!("`{}` and `{}` differ in shape", members.known[0].variant, member.variant);
            let help = "the members of a family have the same length, or the same words";
            failure(member.held.span(), &message, help)
        });
        let undecided = failure(
            span,
            "the tags do not tell the members apart",
            "each member needs them in the same place, as constants or text with `chars` that no other shares",
        );
        quote! {
            const _: () = if #(<#all as #private::Part>::SHAPE.is_broken())||* {} else #(
                if !<#first as #private::Part>::SHAPE.is_like(<#types as #private::Part>::SHAPE) {
                    #unlike
                } else
            )* if !#tags.decide() {
                #undecided
            };
        }
    }

    /// Stands in for a derive that failed, so that its users add no errors of their own.
    pub(crate) fn stub(&self, input: &DeriveInput, size: usize, fields: &[Ident]) -> TokenStream {
        let (Self { metka, private, .. }, name) = (self, &input.ident);
        let (parameters, arguments, bounds) = input.generics.split_for_impl();
        let (value, bytes) = (self.result(quote!(Self)), self.result(quote!([u8; #size])));
        let (nothing, never) = (self.result(quote!(())), quote!({ ::core::unreachable!() }));
        quote! {
            #[allow(dead_code, missing_docs)]
            impl #parameters #name #arguments #bounds {
                #(pub const #fields: #metka::Field = #metka::Field::BROKEN;)*
            }

            impl #parameters #metka::Layout for #name #arguments #bounds {
                const SIZE: usize = #size;
                const DESCRIPTION: &'static #metka::Description = &#metka::Description::BROKEN;
                type Bytes = [u8; #size];
                type View<'view> = ();
                fn from_bytes(_: &[u8]) -> #value #never
                fn to_bytes(&self) -> #bytes #never
                fn view(_: &[u8; #size]) {}
            }

            impl #parameters #private::Part for #name #arguments #bounds {
                const NAME: &'static str = "";
                const SHAPE: #private::Shape = #private::Shape::Broken;
                const EXPECTED: &'static str = "";
                fn read(_: &#private::Slot, _: &[u8]) -> #value #never
                fn write(&self, _: &#private::Slot, _: &mut [u8]) -> #nothing #never
            }
        }
    }
}
