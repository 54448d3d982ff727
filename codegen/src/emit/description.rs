//! The constants that describe a layout and its fields at run time.

use metka_spec::form;
use metka_spec::model::{About, Content, Field, Stored};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use super::{Binding, Emitter, docs, number, ok, optional};
use crate::names;

pub(super) fn hex(bits: u64) -> Literal {
    format!("{bits:#X}").parse().expect("it is a literal")
}

impl Binding<'_> {
    pub(super) fn position(&self) -> String {
        self.layout.position_of(self.field)
    }

    /// Its Rust type, if that is an enum, a layout or a family.
    pub(crate) fn named(&self) -> Option<&TokenStream> {
        (self.field.type_name().is_some() && self.field.constant.is_none()).then_some(&self.element)
    }
}

impl Emitter {
    pub(super) fn about(&self, about: &About) -> TokenStream {
        let (private, name) = (&self.private, &about.name);
        let languages = about.natives.iter().map(|x| x.language.as_deref().unwrap_or_default());
        let natives = about.natives.iter().map(|native| &native.name);
        let (doc, source) = (optional(about.doc.as_ref()), optional(about.source.as_ref()));
        quote! {
            #private::About {
                name: #name,
                natives: &[#((#languages, #natives)),*],
                doc: #doc,
                source: #source,
            }
        }
    }

    pub(super) fn field_constant(&self, binding: &Binding<'_>) -> TokenStream {
        let Self { metka, private, .. } = self;
        let Binding { layout, field, .. } = binding;
        let (name, position) = (names::constant(&field.about.name), binding.position());
        let (layout_name, layout_size) = (&layout.about.name, number(layout.size));
        let (docs, about) = (docs::brief(&field.about, &position), self.about(&field.about));
        let (slot, rule) = (self.slot(binding), rule(field));
        let expected =
            match (binding.named(), self.conversion(binding, "EXPECTED"), field.expected()) {
                (Some(named), ..) => quote!(<#named as #private::Named>::EXPECTED),
                (_, Some(expected), _) => expected,
                (.., expected) => quote!(#expected),
            };
        let largest = optional(field.largest().map(Literal::u64_unsuffixed));
        let count = optional(field.count.map(number));
        let read = self.read(binding, &quote!(Self));
        let check = if read.fallible {
            let read = read.code;
            quote!(|bytes| #read.map(|_| ()))
        } else {
            let fine = ok(quote!(()));
            quote!(|_| #fine)
        };
        quote! {
            #docs
            pub const #name: #metka::Field = #metka::Field(#private::FieldParts {
                layout: #layout_name,
                layout_size: #layout_size,
                about: #about,
                position: #position,
                expected: #expected,
                largest: #largest,
                count: #count,
                slot: #slot,
                rule: #private::Rule::#rule,
                check: #check,
            });
        }
    }

    /// The constant expression of a form, or of a part of one.
    pub(super) fn form(&self, value: &impl form::Literal) -> TokenStream {
        let (private, module) = (&self.private, Ident::new(form::MODULE, Span::call_site()));
        let text = std::fmt::from_fn(|f| value.write(f)).to_string();
        let value: TokenStream = text.parse().expect("a form is written as Rust");
        quote!({ use #private::form as #module; #value })
    }

    fn slot(&self, Binding { field, element, .. }: &Binding<'_>) -> TokenStream {
        let Self { metka, private, .. } = self;
        let (form, code) = (self.form(&field.form), names::ident(&field.code.variant));
        let completed = matches!(field.content, Content::Rust(_))
            .then(|| quote!(.holding(<#element as #private::Named>::SHAPE)));
        quote!(#private::Slot::new(#form, #metka::Code::#code) #completed)
    }
}

fn rule(field: &Field) -> TokenStream {
    match (field.stored_constant(), field.tag_class()) {
        (Some(Stored::Number(number)), _) => quote!(Number(#number)),
        (Some(Stored::Bytes(bytes)), _) => {
            let bytes = Literal::byte_string(&bytes);
            quote!(Bytes(#bytes))
        }
        (None, Some(class)) => {
            let class = class.map(hex);
            quote!(Class(&[#(#class),*]))
        }
        (None, None) => quote!(NoTag),
    }
}
