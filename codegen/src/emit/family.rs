//! A family: the choice of a member by its tags.

use metka_spec::model::Family;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::assertions::failure;
use super::{Emitter, Holder, Target, number, ok, optional, tolerant};
use crate::names;

/// A family in Rust's terms.
pub(crate) struct Members {
    /// The names of the tag fields, and where they are given.
    pub(crate) tags: Vec<String>,
    pub(crate) span: Span,
    pub(crate) known: Vec<Holder>,
    /// The variant that keeps the bytes of an unknown tag.
    pub(crate) unknown: Option<Ident>,
}

impl Members {
    /// For each member, whether `bytes` have its tags.
    fn tests(&self, Target { name, .. }: &Target) -> impl Iterator<Item = TokenStream> {
        (0..self.known.len()).map(number).map(move |member| {
            let tags = (0..self.tags.len()).map(number);
            quote!(#((const { #name::__TAGS.0[#member][#tags] }).matches(bytes))&&*)
        })
    }
}

impl Emitter {
    /// The tag fields of each member. Only the compiler knows whether a derived member has them.
    fn tags(&self, Members { tags, span, known, .. }: &Members) -> TokenStream {
        let Self { metka, private, .. } = self;
        let rows = known.iter().map(|Holder { variant, held }| {
            let message = |tag| format!("`{variant}` has no tag field `{tag}`");
            let help = "name a field that every member has";
            let missing = tags.iter().map(|tag| failure(*span, &message(tag), help));
            quote!(&[#(match <#held as #metka::Layout>::DESCRIPTION.tag(#tags) {
                ::core::option::Option::Some(field) => field,
                ::core::option::Option::None => #missing,
            }),*])
        });
        quote!(const __TAGS: #private::Tags = #private::Tags(&[#(#rows),*]);)
    }

    pub(crate) fn family(
        &self,
        family: &Family,
        target: &Target,
        members: &Members,
    ) -> TokenStream {
        let Self { metka, private, .. } = self;
        let (name, view, tolerant) = (&target.name, names::view(&target.name), tolerant());
        let variants: Vec<_> = members.known.iter().map(|member| &member.variant).collect();
        let types: Vec<_> = members.known.iter().map(|member| &member.held).collect();
        let (first, about, tests) = (types[0], self.about(&family.about), members.tests(target));
        let size = quote!({ <#first as #metka::Layout>::SIZE });
        let whole = self.whole(&size);
        let (value, written) = (self.result(quote!(Self)), self.result(quote!(Self::Bytes)));
        let (family_name, tags) = (&family.about.name, self.tags(members));
        let (read_unknown, write_unknown) = match &members.unknown {
            Some(unknown) => {
                let kept = ok(quote!(*bytes));
                (
                    ok(quote!(Self::#unknown(#private::copied(bytes)))),
                    Some(quote!(Self::#unknown(bytes) => #kept,)),
                )
            }
            None => (self.failure(&quote!(Self::__TAGS.unknown(#family_name, bytes))), None),
        };
        let expected = format!("a `{family_name}`");
        let views = self.family_view(target, members, &size);
        quote! {
            impl #name {
                #tags
            }

            #tolerant
            #[automatically_derived]
            impl #metka::Layout for #name {
                const SIZE: usize = <#first as #metka::Layout>::SIZE;
                const DESCRIPTION: &'static #metka::Description = &#metka::Description::new(
                    #about,
                    <#first as #metka::Layout>::SIZE,
                    &[],
                    &[#(<#types as #metka::Layout>::DESCRIPTION),*],
                );
                const __SHAPE: #private::Shape =
                    #private::Shape::of_family(&[#(<#types as #metka::Layout>::__SHAPE),*]);
                const __EXPECTED: &'static str = #expected;
                type Bytes = [u8; <#first as #metka::Layout>::SIZE];
                type View<'a> = #view<'a>;

                #[inline]
                fn from_bytes(bytes: &[u8]) -> #value {
                    #whole
                    #(if #tests {
                        <#types as #metka::Layout>::from_bytes(bytes).map(Self::#variants)
                    } else)* {
                        #read_unknown
                    }
                }

                #[inline]
                fn to_bytes(&self) -> #written {
                    match self {
                        #(Self::#variants(member) => {
                            <#types as #metka::Layout>::to_bytes(member).map(#private::copied)
                        })*
                        #write_unknown
                    }
                }

                #[inline]
                fn view(bytes: &Self::Bytes) -> #view<'_> {
                    #view::new(bytes)
                }
            }

            // The lifetime keeps this from being an error where the members are not words.
            #[automatically_derived]
            impl #metka::Word for #name where for<'a> #first: #metka::Word {
                type Integer = <#first as #metka::Word>::Integer;
            }

            #views
        }
    }

    fn family_view(&self, target: &Target, members: &Members, size: &TokenStream) -> TokenStream {
        let (Self { metka, private, growing }, Target { name, visibility }) = (self, target);
        let (view, tolerant, tests) = (names::view(name), tolerant(), members.tests(target));
        let variants: Vec<_> = members.known.iter().map(|member| &member.variant).collect();
        let types: Vec<_> = members.known.iter().map(|member| &member.held).collect();
        // Only a closed family may have a member with the usual name.
        let unknown = members.unknown.clone().unwrap_or_else(|| {
            let taken = variants.iter().any(|variant| *variant == "Unknown");
            names::ident(if taken { "UnknownTag" } else { "Unknown" })
        });
        let docs = format!(" Any bytes as the member of [`{name}`] that their tag chooses.");
        let variant_docs =
            variants.iter().map(|variant| format!(" The tag is that of `{variant}`."));
        let descriptions =
            types.iter().map(|held| optional(Some(quote!(<#held as #metka::Layout>::DESCRIPTION))));
        quote! {
            #[doc = #docs]
            #tolerant
            #[derive(::core::fmt::Debug, ::core::clone::Clone, ::core::marker::Copy)]
            #growing
            #visibility enum #view<'a> {
                #(#[doc = #variant_docs] #variants(<#types as #metka::Layout>::View<'a>),)*
                /// The tag is that of no member.
                #unknown(&'a [u8; #size]),
            }

            #tolerant
            impl<'a> #view<'a> {
                /// Borrows the bytes, and looks at nothing but their tag.
                #[inline]
                pub fn new(bytes: &'a [u8; #size]) -> Self {
                    #(if #tests {
                        Self::#variants(<#types as #metka::Layout>::view(#private::sized(bytes)))
                    } else)* {
                        Self::#unknown(bytes)
                    }
                }

                /// The description of the member.
                pub const fn description(&self) -> ::core::option::Option<&'static #metka::Description> {
                    match self {
                        #(Self::#variants(_) => #descriptions,)*
                        Self::#unknown(_) => ::core::option::Option::None,
                    }
                }
            }
        }
    }
}
