//! What a derive leaves to the compiler, since only it knows the types that are named.

use metka_spec::form::ValueType;
use metka_spec::model::Item;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;

use super::{Binding, Emitter, Holder, Members, Target};

pub(super) fn failure(span: Span, message: &str, help: &str) -> TokenStream {
    let text = format!("{message}; {help}").replace('{', "{{").replace('}', "}}");
    quote_spanned!(span=> ::core::panic!(#text))
}

/// Defines the constant `name` as a number that needs `checked` to implement a trait, and makes
/// `checked` depend on it. Without the trait only the constant has an error, since the compiler
/// reports nothing about a type that depends on one.
fn report_once(checked: &mut TokenStream, name: &Ident, number: &TokenStream) -> TokenStream {
    let name = Ident::new(&name.to_string(), Span::call_site());
    *checked =
        quote_spanned!(checked.span()=> <[#checked; #name] as ::core::iter::IntoIterator>::Item);
    quote! {
        #[allow(non_upper_case_globals)]
        const #name: usize = #number;
    }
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

    /// The member of a family is a layout.
    pub(crate) fn assert_layout(&self, family: &Target, member: &mut Holder) -> TokenStream {
        let (metka, Holder { variant, held }) = (&self.metka, member);
        let size = quote!(<#held as #metka::Layout>::SIZE);
        report_once(held, &format_ident!("__{}_{}", family.name, *variant), &size)
    }

    /// The member's type, or its `with`, converts what the field stores.
    pub(crate) fn assert_converts(
        &self,
        target: &Target,
        binding: &mut Binding<'_>,
    ) -> Option<TokenStream> {
        let expected = self.conversion(binding, "EXPECTED")?;
        let name = format_ident!("__{}_{}", target.name, binding.field.about.name);
        Some(report_once(binding.with.as_mut()?, &name, &quote!(#expected.len())))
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
