//! The items that a message's functions refer to: a hidden layout for each run of fields, and a
//! constant for each element, list and checksum.

use metka_spec::form::{Checksum, Order, VarintFormat};
use metka_spec::model::{Check, Element, Fixed, Layout, Repeat, Variable, VariableKind};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::{ElementBinding, Writer, local};
use crate::emit::{Binding, Emitter, Target, number, optional, tolerant};
use crate::names;

/// The binding of an element that is a field: in its own layout, or as a field of a run.
pub(super) fn binding<'a>(
    value: &ElementBinding<'a>,
    place: Option<(&'a Layout, usize)>,
) -> Option<Binding<'a>> {
    let Element::Fixed(fixed) = value.element else { return None };
    let (layout, index) = place.unwrap_or((&fixed.layout, 0));
    let field = &layout.fields[index];
    Some(Binding {
        layout,
        field,
        element: value.kind.clone(),
        with: value.with.clone(),
        member: field.is_stored().then(|| names::ident(&field.about.name)),
        visibility: syn::Visibility::Inherited,
    })
}

impl ElementBinding<'_> {
    /// The type of its value.
    pub(super) fn value_type(&self) -> TokenStream {
        match binding(self, None) {
            Some(binding) if binding.field.is_stored() => binding.member_type(),
            Some(_) => quote!(()),
            None => self.kind.clone(),
        }
    }

    /// A call of a function of `Form`, whose constant has this index.
    pub(super) fn call(
        &self,
        runtime: &TokenStream,
        index: usize,
        function: &str,
        arguments: &TokenStream,
    ) -> TokenStream {
        let (kind, form, function) =
            (self.value_type(), local("FORM", index), format_ident!("{function}"));
        quote!(#runtime::Form::<'_, #kind>::#function(#form, #arguments))
    }
}

impl Emitter {
    /// Code for the hidden layout that has this index, in the byte order that `order` gives.
    pub(super) fn in_either_order(
        &self,
        fixed: &Fixed,
        index: usize,
        order: &TokenStream,
        code: impl Fn(&Ident, &Layout) -> TokenStream,
    ) -> TokenStream {
        let usual = code(&local("Run", index), &fixed.layout);
        let Some(little) = &fixed.little else { return usual };
        let (other, little) = (code(&local("LittleRun", index), little), self.order(Order::Little));
        quote!((if #order == #little { #other } else { #usual }))
    }

    fn hidden_layouts(
        &self,
        fixed: &Fixed,
        index: usize,
        values: &[&ElementBinding<'_>],
    ) -> TokenStream {
        let layouts = [("Run", Some(&fixed.layout)), ("LittleRun", fixed.little.as_ref())];
        let layouts = layouts.into_iter().filter_map(|(name, layout)| {
            let (layout, name) = (layout?, local(name, index));
            let bindings = values
                .iter()
                .enumerate()
                .filter_map(|(index, x)| binding(x, Some((layout, index))));
            let mut bindings: Vec<_> = bindings.collect();
            let target = Target { name: name.clone(), visibility: syn::Visibility::Inherited };
            let conversions: TokenStream =
                bindings.iter_mut().filter_map(|x| self.assert_converts(&target, x)).collect();
            let checks = bindings.iter().zip(values).map(|(binding, value)| {
                let (fits, length) = (
                    self.assert_fits(&target, binding),
                    value.has_unseen_length.then(|| Self::assert_length(binding)),
                );
                quote!(#fits #length)
            });
            let members = bindings.iter().filter_map(|binding| {
                let (member, kind) = (binding.member.as_ref()?, binding.member_type());
                Some(quote!(#member: #kind))
            });
            let (codec, tolerant) =
                (self.layout_codec(layout, &target, &bindings, None), tolerant());
            Some(quote!(#tolerant struct #name { #(#members),* } #conversions #(#checks)* #codec))
        });
        layouts.collect()
    }

    /// The constant that reads and writes an element.
    pub(super) fn element_form(&self, value: &ElementBinding<'_>, index: usize) -> TokenStream {
        let (metka, runtime, name) = (&self.metka, self.runtime(), local("FORM", index));
        let fixed = match value.element {
            Element::Fixed(fixed) => fixed,
            Element::Variable(variable) => {
                let variable = self.variable(variable);
                return quote!(const #name: &#runtime::Variable<'static> = &#variable;);
            }
            _ => return quote!(const #name: #runtime::Own = #runtime::Own;),
        };
        let member: Vec<_> =
            binding(value, None).and_then(|binding| binding.member).into_iter().collect();
        let read = self.in_either_order(fixed, index, &quote!(_order), |run, _| {
            quote!(<#run as #metka::Layout>::from_bytes(bytes).map(|_run| { #(_run.#member)* }))
        });
        let write = self.in_either_order(fixed, index, &quote!(_order), |run, _| {
            quote!(output.layout(&#run { #(#member: ::core::clone::Clone::clone(_value))* }, false))
        });
        let (layouts, kind, size) = (
            self.hidden_layouts(fixed, index, &[value]),
            value.value_type(),
            number(fixed.layout.size),
        );
        quote! {
            #layouts
            #[allow(unused_parens)]
            const #name: #runtime::Fixed<#kind> =
                #runtime::Fixed { size: #size, read: |bytes, _order| #read, write: |_value, output, _order| #write };
        }
    }

    fn variable(&self, variable: &Variable) -> TokenStream {
        let (Self { metka, private, .. }, runtime) = (self, self.runtime());
        let number = if let VariableKind::Number(format, is_signed) = variable.kind {
            let format = match format {
                VarintFormat::Leb128 => quote!(Leb128),
                VarintFormat::Vlq => quote!(Vlq),
                VarintFormat::Binary => quote!(Binary),
                VarintFormat::Digits { base, lowercase } => {
                    quote!(Digits { base: #base, lowercase: #lowercase })
                }
            };
            Some(quote!((#private::form::VarintFormat::#format, #is_signed)))
        } else {
            None
        };
        let (form, code) =
            (self.form(&variable.text.form), names::ident(&variable.text.code.variant));
        let (number, terminator, expected) =
            (optional(number), Literal::byte_string(&variable.terminator), variable.expected());
        quote! {
            #runtime::Variable {
                slot: #private::Slot::new(#form, #metka::Code::#code),
                number: #number,
                terminator: #terminator,
                expected: #expected,
            }
        }
    }

    fn checker(&self, check: &Check, index: usize) -> TokenStream {
        let (private, runtime, constant) = (&self.private, self.runtime(), local("CHECKER", index));
        let Check { name, source, blank, largest, .. } = check;
        let sum = match check.checksum {
            Checksum::Crc(index) => {
                quote!(Crc(&#runtime::Crc::new(&const { #private::form::CRCS[#index].1 })))
            }
            Checksum::Internet => quote!(Internet),
            Checksum::Adler32 => quote!(Adler32),
            Checksum::Sum => quote!(Bytes(#largest)),
        };
        quote! {
            const #constant: #runtime::Checker<'static> =
                #runtime::Checker { sum: #runtime::Sum::#sum, blank: #blank, name: #name, over: #source };
        }
    }
}

impl Writer<'_> {
    pub(super) fn forms(&self) -> TokenStream {
        let (emitter, runtime) = (self.emitter, &self.runtime);
        let of_run = |run: metka_spec::model::Run| {
            let (index, binding) = (run.parts.start, &self.parts[run.parts.start]);
            if let Some(fixed) = &run.fixed {
                let values: Vec<_> =
                    self.parts[run.parts].iter().map(|binding| &binding.value).collect();
                return emitter.hidden_layouts(fixed, index, &values);
            }
            let repeated = binding.part.repeat.as_ref().map(|repeat| {
                let (constant, name) = (local("PART", index), &binding.part.about.name);
                let terminator = Literal::byte_string(if let Repeat::Terminator(bytes) = repeat { bytes } else { &[] });
                quote!(static #constant: #runtime::Repeated = #runtime::Repeated { name: #name, terminator: #terminator };)
            });
            let checker = binding.part.check.as_ref().map(|check| emitter.checker(check, index));
            let form = emitter.element_form(&binding.value, index);
            quote!(#form #repeated #checker)
        };
        self.message.runs().into_iter().map(of_run).collect()
    }
}
