//! What a derive leaves to the compiler, since only it knows the types that are named.

use metka_spec::form::ValueType;
use metka_spec::model::Item;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;

use super::{Binding, Emitter, Holder, Members, Target};

pub(super) fn failure(span: Span, message: &str, help: &str) -> TokenStream {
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
        let (private, named) = (&self.private, binding.named()?);
        let constant = binding.constant(&target.name.to_token_stream());
        let field = format!("`{}` ({})", binding.field.about.name, binding.position());
        let name = named.to_string().replace(' ', "");
        let fail = |message: String, help| failure(named.span(), &message, help);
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
            const _: () = match #constant.0.slot.misfit(<#named as #private::Named>::SHAPE) {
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
        let (ValueType::Text(length) | ValueType::Bytes(length)) = field.signature().value else {
            return TokenStream::new();
        };
        let name = &field.about.name;
        let message = format!("`{name}` ({}) is {length} bytes long", binding.position());
        let other = failure(element.span(), &message, "give its type that length");
        let found = if let ValueType::Bytes(_) = field.signature().value {
            quote!(::core::mem::size_of::<#element>())
        } else {
            quote!(<#element>::CAPACITY)
        };
        quote!(const _: () = if #found != #length { #other };)
    }

    /// The type is the one that the spec file names.
    pub(crate) fn assert_is(&self, named: &TokenStream, item: Item<'_>) -> TokenStream {
        let (private, name) = (&self.private, &item.about().name);
        let message = format!("the spec file has `{name}` here");
        let other = failure(named.span(), &message, "use the type that is derived from it");
        quote!(const _: () = if !#private::is_named::<#named>(#name) { #other };)
    }

    /// A member of a family, as a type that is in error if the member is no layout, and the constant
    /// that finds this out. So that mistake is reported once, however often the type is used.
    pub(crate) fn checked_member(
        &self,
        family: &Target,
        member: &Holder,
    ) -> (TokenStream, TokenStream) {
        let (metka, Holder { variant, held }) = (&self.metka, member);
        let check = format_ident!("__{}_{}", family.name, variant, span = Span::call_site());
        let constant = quote! {
            #[allow(non_upper_case_globals)]
            const #check: usize = <#held as #metka::Layout>::SIZE;
        };
        (
            quote_spanned!(held.span()=> <[#held; #check] as ::core::iter::IntoIterator>::Item),
            constant,
        )
    }

    /// The members are alike, and their tags choose one of them.
    pub(crate) fn assert_decided(
        &self,
        Target { name, .. }: &Target,
        members: &Members,
    ) -> TokenStream {
        let (metka, span) = (&self.metka, members.span);
        let (first, types) = (&members.known[0].held, members.known.iter().map(|x| &x.held));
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
            const _: () = #(
                if !<#first as #metka::Layout>::__SHAPE.is_like(<#types as #metka::Layout>::__SHAPE) {
                    #unlike
                } else
            )* if !#name::__TAGS.decide() {
                #undecided
            };
        }
    }
}
