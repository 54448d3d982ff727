//! The constants that describe a layout and its fields at run time.

use metka_spec::model::{About, Digits, Field, Form, Notation, Place, Stored};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::{Binding, Emitter, docs, number, ok, optional};
use crate::names;

/// The model and the runtime give these variants the same names.
pub(super) fn variant(value: impl std::fmt::Debug) -> proc_macro2::Ident {
    format_ident!("{}", format!("{value:?}"))
}

pub(super) fn hex(bits: u64) -> Literal {
    format!("{bits:#X}").parse().expect("it is a literal")
}

impl Binding<'_> {
    pub(super) fn position(&self) -> String {
        self.layout.position_of(self.field)
    }

    /// Its Rust type, if that is an enum, a layout or a family.
    pub(crate) fn part(&self) -> Option<&TokenStream> {
        let named = matches!(self.field.form, Form::Named { .. }) && self.field.is_stored();
        named.then_some(&self.element)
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
        let (kind, slot, rule) = (kind(field), self.slot(binding), rule(field));
        let expected = field.expected();
        let expected = binding
            .part()
            .map_or_else(|| quote!(#expected), |part| quote!(<#part as #private::Part>::EXPECTED));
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
                kind: #metka::FieldKind::#kind,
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

    fn slot(&self, binding: &Binding<'_>) -> TokenStream {
        let Self { metka, private, .. } = self;
        let field = binding.field;
        let Place { offset, size, shift, run, in_word, .. } = binding.layout.place(field);
        let [offset, size, shift, width, run] = [offset, size, shift, field.width, run].map(number);
        let (order, code) = (variant(field.order), names::ident(&field.code.variant));
        let shown = match field.form {
            Form::Digits(Digits { notation: Notation::Packed, .. }) => quote!(Bytes),
            _ if field.is_binary() => quote!(Number),
            _ => quote!(Characters),
        };
        let spelling = match &field.form {
            Form::Text(_) if field.constant.is_none() => {
                let class = field.class_bits().map(hex);
                Some(quote!(.with_class([#(#class),*])))
            }
            Form::Marks(marks) => {
                let marks = marks.iter().filter_map(|&mark| field.code.encode(mark));
                Some(quote!(.with_marks([#(#marks),*])))
            }
            Form::Digits(digits) if !digits.is_bare() => {
                let Digits { spaces, scale, .. } = digits;
                let notation = variant(digits.notation);
                let sign = digits.sign.map_or_else(|| format_ident!("Unsigned"), variant);
                Some(quote!(.with_digits(#private::Digits {
                    notation: #private::Notation::#notation,
                    sign: #private::Sign::#sign,
                    spaces: #spaces,
                    scale: #scale,
                })))
            }
            _ => binding.part().map(|part| quote!(.holding(<#part as #private::Part>::SHAPE))),
        };
        let padding = (field.pad == '\0').then(|| quote!(.nul_padded()));
        quote! {
            #private::Slot::new(
                #private::Place {
                    offset: #offset,
                    size: #size,
                    order: #private::Order::#order,
                    shift: #shift,
                    width: #width,
                    run: #run,
                    in_word: #in_word,
                },
                #private::Shown::#shown,
                #metka::Code::#code,
            ) #spelling #padding
        }
    }
}

fn kind(field: &Field) -> TokenStream {
    match field.form {
        _ if field.constant.is_some() => quote!(Constant),
        Form::Flag | Form::Marks(_) => quote!(Flag),
        Form::Unsigned | Form::Signed | Form::Digits(_) => quote!(Number),
        Form::Text(_) => quote!(Text),
        Form::Date => quote!(Date),
        Form::Bytes => quote!(Bytes),
        Form::Blank => quote!(Blank),
        Form::Reserved | Form::Rest { .. } => quote!(Reserved),
        Form::Named { .. } => quote!(Named),
    }
}

fn rule(field: &Field) -> TokenStream {
    match (field.stored_constant(), &field.form) {
        (Some(Stored::Number(number)), _) => quote!(Number(#number)),
        (Some(Stored::Bytes(bytes)), _) => {
            let bytes = Literal::byte_string(&bytes);
            quote!(Bytes(#bytes))
        }
        (None, Form::Text(_)) if field.count.is_none() && !field.optional => quote!(Class),
        (None, _) => quote!(NoTag),
    }
}
