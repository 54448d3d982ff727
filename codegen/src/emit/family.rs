//! A family: the choice of a member by its tags.

use metka_spec::model::Family;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{Emitter, Holder, Target, ok, optional, tolerant};
use crate::names;

/// A family in Rust's terms.
pub(crate) struct Members {
    /// The constants of the tag fields.
    pub(crate) tags: Vec<Ident>,
    pub(crate) known: Vec<Holder>,
    /// The variant that keeps the bytes of an unknown tag.
    pub(crate) unknown: Option<Ident>,
}

impl Members {
    /// For each member, whether `bytes` have its tags.
    fn tests(&self) -> impl Iterator<Item = TokenStream> {
        let tags = &self.tags;
        self.known
            .iter()
            .map(move |Holder { held, .. }| quote!(#(<#held>::#tags.matches(bytes))&&*))
    }
}

impl Emitter {
    pub(crate) fn tags(&self, Members { tags, known, .. }: &Members) -> TokenStream {
        let private = &self.private;
        let rows = known.iter().map(|Holder { held, .. }| quote!(&[#(<#held>::#tags),*]));
        quote!(#private::Tags(&[#(#rows),*]))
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
        let (first, about, tests) = (types[0], self.about(&family.about), members.tests());
        let size = quote!({ <#first as #metka::Layout>::SIZE });
        let whole = self.whole(&size);
        let (value, written) = (self.result(quote!(Self)), self.result(quote!(Self::Bytes)));
        let (family_name, tags) = (&family.about.name, self.tags(members));
        let (read_unknown, write_unknown) = match &members.unknown {
            Some(unknown) => {
                let kept = ok(quote!(*bytes));
                (ok(quote!(Self::#unknown(*bytes))), Some(quote!(Self::#unknown(bytes) => #kept,)))
            }
            None => (self.failure(&quote!(#tags.unknown(#family_name, bytes))), None),
        };
        let shape = quote!(#private::Shape::of_family(&[#(<#types as #private::Part>::SHAPE),*]));
        let part = self.nestable(&family.about, target, &shape);
        let views = self.family_view(target, members, &size);
        quote! {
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
                            #metka::Layout::to_bytes(member).map(|bytes| *#private::sized(&bytes))
                        })*
                        #write_unknown
                    }
                }

                #[inline]
                fn view(bytes: &Self::Bytes) -> #view<'_> {
                    #view::new(bytes)
                }
            }

            #part
            #views
        }
    }

    fn family_view(&self, target: &Target, members: &Members, size: &TokenStream) -> TokenStream {
        let (Self { metka, private, growing }, Target { name, visibility }) = (self, target);
        let (view, tolerant, tests) = (names::view(name), tolerant(), members.tests());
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
