//! What lets a layout, a family or an enum be the type of a field.

use metka_spec::model::About;
use proc_macro2::TokenStream;
use quote::quote;

use super::{Emitter, Target, tolerant};

impl Emitter {
    /// The `Part` of a layout or family.
    pub(super) fn nestable(
        &self,
        about: &About,
        target: &Target,
        shape: &TokenStream,
    ) -> TokenStream {
        let expected = format!("a `{}`", about.name);
        let (read, write) = (quote!(slot.nested(bytes)), quote!(slot.set_nested(bytes, self)));
        let (private, access) = (&self.private, self.part_access(&read, &write));
        let methods = quote! {
            #access

            #[inline(always)]
            fn put(&self, slot: &#private::Slot, bytes: &mut [u8]) -> bool {
                slot.put_nested(bytes, self)
            }
        };
        self.part(about, target, shape, &expected, &methods)
    }

    pub(super) fn part(
        &self,
        About { name: own_name, .. }: &About,
        Target { name, .. }: &Target,
        shape: &TokenStream,
        expected: &str,
        methods: &TokenStream,
    ) -> TokenStream {
        let (private, tolerant) = (&self.private, tolerant());
        quote! {
            #tolerant
            #[automatically_derived]
            impl #private::Part for #name {
                const NAME: &'static str = #own_name;
                const SHAPE: #private::Shape = #shape;
                const EXPECTED: &'static str = #expected;

                #methods
            }
        }
    }

    /// The two methods that every `Part` must have, with these bodies.
    pub(super) fn part_access(&self, read: &TokenStream, write: &TokenStream) -> TokenStream {
        let private = &self.private;
        let (value, nothing) = (self.result(quote!(Self)), self.result(quote!(())));
        quote! {
            #[inline(always)]
            fn read(slot: &#private::Slot, bytes: &[u8]) -> #value {
                #read
            }

            #[inline(always)]
            fn write(&self, slot: &#private::Slot, bytes: &mut [u8]) -> #nothing {
                #write
            }
        }
    }
}
