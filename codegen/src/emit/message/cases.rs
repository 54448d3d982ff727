//! What goes with the enum of the cases of a `switch`.

use metka_spec::model::Expression;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::expression::literal;
use super::{ElementBinding, Functions, Owner};
use crate::emit::{Emitter, ok, optional};

/// A case, and its variant.
pub(crate) struct CaseBinding<'a> {
    /// What errors call it.
    pub(crate) name: String,
    pub(crate) variant: Ident,
    /// What it holds. In a derive it may hold nothing.
    pub(crate) value: Option<ElementBinding<'a>>,
    pub(crate) values: &'a [Expression],
    pub(crate) is_default: bool,
}

impl Emitter {
    pub(crate) fn cases(&self, owner: &Owner, cases: &[CaseBinding<'_>]) -> TokenStream {
        let (runtime, name) = (self.runtime(), owner.with_lifetime(&quote!('_)));
        let numbers: Vec<_> = (0..cases.len()).map(Literal::usize_unsuffixed).collect();
        let variants: Vec<_> = cases.iter().map(|case| &case.variant).collect();
        let names = cases.iter().map(|case| &case.name);
        let held = || {
            cases.iter().enumerate().filter_map(|(index, case)| Some((index, case.value.as_ref()?)))
        };
        let forms = held().map(|(index, value)| self.element_form(value, index));
        let least =
            cases.iter().map(|case| case.value.as_ref().map_or(quote!(0), |x| x.least(&runtime)));
        let is_open = held().map(|(_, value)| value.is_open(&runtime));
        let args = held().filter_map(|(_, value)| value.item_constant(&runtime, "ARGS"));
        let constants = quote! {
            const LEAST: usize = #runtime::least_of(&[#(#least),*]);
            const IS_OPEN: bool = false #(|| #is_open)*;
            const IS_CASES: bool = true;
            const ARGS: &'static [&'static [&'static str]] = &[#(#args[0]),*];
        };
        let item = self.item_impl(owner, &constants, self.case_functions(cases));
        let choices = cases.iter().zip(&numbers).map(|(case, number)| {
            let (values, chosen) =
                (case.values.iter().filter_map(|x| literal(&runtime, x)), optional(Some(number)));
            quote!(#(if _value.is(#values) { return #chosen; })*)
        });
        let otherwise =
            optional(cases.iter().position(|case| case.is_default).map(|index| &numbers[index]));
        quote! {
            const _: () = {
                #(#forms)*
                #item

                #[automatically_derived]
                impl #runtime::Cases for #name {
                    const NAMES: &'static [&'static str] = &[#(#names),*];

                    #[inline(always)]
                    fn choose(_value: #runtime::Operand<'_>) -> ::core::option::Option<u16> {
                        #(#choices)*
                        #otherwise
                    }

                    #[inline]
                    fn case(&self) -> u16 {
                        match self { #(Self::#variants { .. } => #numbers,)* }
                    }
                }
            };
        }
    }

    fn case_functions(&self, cases: &[CaseBinding<'_>]) -> Functions {
        let runtime = self.runtime();
        let (mut read, mut skip, mut size, mut write) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (index, CaseBinding { variant, value, .. }) in cases.iter().enumerate() {
            let number = Literal::usize_unsuffixed(index);
            let chosen = if index + 1 < cases.len() { quote!(#number) } else { quote!(_) };
            let Some(value) = value else {
                let (parsed, skipped, done) =
                    (ok(quote!((input, Self::#variant))), ok(quote!((input, ()))), ok(quote!(())));
                read.push(quote!(#chosen => #parsed));
                skip.push(quote!(#chosen => #skipped));
                size.push(quote!(Self::#variant => 0));
                write.push(quote!(Self::#variant => #done));
                continue;
            };
            let (made, given) = if value.is_boxed {
                (quote!(#runtime::Box::new(value)), quote!(&**value))
            } else {
                (quote!(value), quote!(value))
            };
            let call = |function, arguments| value.call(&runtime, index, function, &arguments);
            let (parsed, skipped) =
                (call("read", quote!(input, context)), call("skip", quote!(input, context)));
            let (measured, written) =
                (call("size", quote!(#given)), call("write", quote!(#given, output, context)));
            read.push(
                quote!(#chosen => #parsed.map(|(input, value)| (input, Self::#variant(#made)))),
            );
            skip.push(quote!(#chosen => #skipped));
            size.push(quote!(Self::#variant(value) => #measured));
            write.push(quote!(Self::#variant(value) => #written));
        }
        Functions {
            read: quote!(match context.case.index { #(#read,)* }),
            skip: quote!(match context.case.index { #(#skip,)* }),
            size: quote!(match self { #(#size,)* }),
            write: quote!(output.is_case(self, &context)?; match self { #(#write,)* }),
        }
    }
}
