//! A message's parser, and the shorter one that only finds its end.

use metka_spec::model::{ByteOrder, Fixed, Formula, Part, Repeat, Run, View};
use proc_macro2::TokenStream;
use quote::quote;

use super::expression::Stage::Reading;
use super::{PartBinding, Writer, forms, local};
use crate::emit::{number, ok, optional};
use crate::names;

impl Writer<'_> {
    pub(super) fn read(&self) -> TokenStream {
        let runs = self.message.runs().into_iter().map(|run| {
            let (first, last) = (run.parts.start, run.parts.end - 1);
            let read = match &run.fixed {
                Some(fixed) => self.read_run(&run, fixed),
                None => self.read_part(first),
            };
            let (order, start, end) =
                (self.choose_order(first, Reading), local("start", first), local("end", last));
            let (checks, padding) =
                (self.verify(last), self.read_padding(last, self.parts[last].padding.is_some()));
            quote! {
                #order
                let #start = whole.len() - input.len();
                #read
                let #end = whole.len() - input.len();
                #checks
                #padding
            }
        });
        let (enter, members) =
            (self.enter(&quote!(input)), (0..self.parts.len()).map(|index| self.member(index)));
        let origin =
            self.message.is_origin.then(|| quote!(let context = context.with_origin(input);));
        let value = ok(quote!((input, Self { #(#members)* })));
        quote!(let whole = input; #enter #origin #(#runs)* #value)
    }

    fn member(&self, index: usize) -> TokenStream {
        let (runtime, PartBinding { part, value: binding, member, padding }) =
            (&self.runtime, &self.parts[index]);
        let (value, kind, right) =
            (local("value", index), binding.value_type(), local("right", index));
        let right = if part.check.is_some() { quote!(#right) } else { optional(None::<bool>) };
        let value =
            match (part.is_stored(), self.message.is_computed(index), part.condition.is_some()) {
                (false, _, false) => quote!(()),
                (false, _, true) => quote!(#value.is_some()),
                (true, false, _) => quote!(#value),
                (true, true, false) => quote!(#runtime::Holder::<#kind>::hold(#value, #right)),
                (true, true, true) => {
                    quote!(#value.map(|value| #runtime::Holder::<#kind>::hold(value, #right)))
                }
            };
        let (member, padding, kept) = (member.iter(), padding.iter(), local("padding", index));
        quote!(#(#member: #value,)* #(#padding: #kept,)*)
    }

    fn read_run(&self, run: &Run, fixed: &Fixed) -> TokenStream {
        let (runtime, size) = (&self.runtime, number(fixed.layout.size));
        let stored = || run.parts.clone().filter(|&index| self.parts[index].part.is_stored());
        let read = self.emitter.in_either_order(fixed, run.parts.start, &quote!(context.order), |layout, _| {
            let members = stored().map(|index| names::ident(&self.parts[index].part.about.name));
            quote!({ let (input, run) = #runtime::run::<#layout, #size>(input, context)?; (input, (#(run.#members,)*)) })
        });
        let values = stored().map(|index| local("value", index));
        quote!(let (input, (#(#values,)*)) = #read;)
    }

    /// Binds `input` and the part's value. `body` gives both, where the part is present.
    fn as_part(&self, index: usize, body: &TokenStream) -> TokenStream {
        let (runtime, part) = (&self.runtime, self.parts[index].part);
        let (name, value) = (&part.about.name, local("value", index));
        let body = part.condition.as_ref().map_or(quote!(#body), |condition| {
            let (condition, none) =
                (self.evaluate("value", condition, Reading, None), optional(None::<bool>));
            let absent = ok(quote!((input, #none)));
            quote! {
                if #condition == 0 {
                    return #absent;
                }
                let parsed: #runtime::Parsed<'_, _> = { #body };
                parsed.map(|(input, value)| (input, ::core::option::Option::Some(value)))
            }
        });
        quote!(let (input, #value) = #runtime::part(context, #name, || { #body })?;)
    }

    /// The statements that bind `elements` and `own`.
    fn prepare(&self, index: usize, rest: Option<&TokenStream>) -> TokenStream {
        let count =
            self.parts[index].part.count().map(|count| self.evaluate("size", count, Reading, rest));
        let elements = self.elements(index, Reading, &quote!(#count), rest);
        let own = self.own_context(index, Reading, rest);
        quote!(#elements #own)
    }

    /// The function that gives the condition of `until`.
    fn until(&self, index: usize) -> TokenStream {
        let (PartBinding { part, value, .. }, never) = (&self.parts[index], ok(quote!(0)));
        let outcome = if let Some(Repeat::Until(until)) = &part.repeat {
            self.outcome(&until.tree, Reading)
        } else {
            never
        };
        let kind = value.value_type();
        quote!(|last: &#kind| #outcome)
    }

    fn read_part(&self, index: usize) -> TokenStream {
        let (runtime, PartBinding { part, value, .. }) = (&self.runtime, &self.parts[index]);
        if let Some(view) = &part.view {
            return self.as_part(index, &self.view(index, view));
        }
        let (kind, until) = (value.value_type(), self.until(index));
        let mut read = match part.repeat {
            Some(_) => quote!(#runtime::Sequence::<'_, #kind>::read(elements, input, own, #until)),
            None => value.call(runtime, index, "read", &quote!(input, own)),
        };
        if value.is_boxed {
            read = quote!(#read.map(|(input, value)| (input, #runtime::Box::new(value))));
        }
        let length = part.length.as_ref().map(|length| {
            read = quote!(#runtime::bounded(input, own, length, |input, own| #read));
            self.evaluate("size", length, Reading, None)
        });
        let (length, prepare) = (length.into_iter(), self.prepare(index, None));
        self.as_part(index, &quote!(#(let length = #length;)* #prepare #read))
    }

    fn view(&self, index: usize, view: &View) -> TokenStream {
        let (metka, runtime, PartBinding { part, value, .. }) =
            (&self.emitter.metka, &self.runtime, &self.parts[index]);
        let (name, kind, form, rest) =
            (&part.about.name, value.value_type(), local("FORM", index), quote!(place.rest()));
        let place = match view {
            View::At(at) => {
                let offset = self.evaluate("size", at, Reading, None);
                quote!(at(#name, input, &context, #offset))
            }
            View::Overlay(under) => {
                let (start, end) = (local("start", *under), local("end", *under));
                quote!(over(#name, &whole[#start..#end]))
            }
        };
        let length =
            part.length.iter().map(|length| self.evaluate("size", length, Reading, Some(&rest)));
        let view = if part.repeat.is_some() {
            quote!(#metka::message::ListView::<#kind>::new(place, elements, own))
        } else {
            quote!(#metka::message::View::<#kind>::new(place, #form, own))
        };
        let (prepare, parsed) = (self.prepare(index, Some(&rest)), ok(quote!((input, #view))));
        quote!(let place = #runtime::Place::#place; #(let place = place.of_length(#length);)* #prepare #parsed)
    }

    /// Verifies the checksums for which this part is the last that is needed.
    fn verify(&self, last: usize) -> TokenStream {
        let runtime = &self.runtime;
        let checks = self.message.parts.iter().enumerate().filter_map(|(index, part)| {
            part.check.as_ref().filter(|check| index.max(*check.over.end()) == last)?;
            let (name, ranges) = (&part.about.name, self.checked_ranges(index));
            let (right, checker, value) = (local("right", index), local("CHECKER", index), local("value", index));
            Some(quote!(let #right = #runtime::part(context, #name, || #checker.verify(whole, &context, #ranges, &#value))?;))
        });
        checks.collect()
    }

    /// The bytes that a checksum covers, and its own.
    pub(super) fn checked_ranges(&self, index: usize) -> Option<TokenStream> {
        let over = &self.parts[index].part.check.as_ref()?.over;
        let (first, last) = (local("start", *over.start()), local("end", *over.end()));
        let (start, end) = (local("start", index), local("end", index));
        Some(quote!((#first..#last, #start..#end)))
    }

    fn read_padding(&self, index: usize, may_hold_anything: bool) -> Option<TokenStream> {
        let (runtime, part) = (&self.runtime, self.parts[index].part);
        let (align, name, padding) =
            (number(part.align?), part.padding_name(), local("padding", index));
        let value = local("value", index);
        let align = if part.condition.is_some() {
            quote!(if #value.is_some() { #align } else { 1 })
        } else {
            quote!(#align)
        };
        let read = if may_hold_anything { quote!(padding) } else { quote!(zeros) };
        Some(quote! {
            let (input, #padding) =
                #runtime::part(context, #name, || #runtime::#read(input, context, whole.len() - input.len(), #align))?;
        })
    }

    /// For each part, whether its value decides where the message ends.
    fn deciding_parts(&self) -> Vec<bool> {
        fn mark(decides: &mut [bool], formula: &Formula, own: usize) {
            formula
                .paths()
                .filter(|path| path.part != own)
                .for_each(|path| decides[path.part] = true);
        }
        let mut decides = vec![false; self.parts.len()];
        if let ByteOrder::Chosen(formula, _) = &self.message.order {
            mark(&mut decides, formula, usize::MAX);
        }
        for (index, part) in
            self.message.parts.iter().enumerate().rev().filter(|x| x.1.view.is_none())
        {
            let formulas: Vec<_> = match &part.length {
                Some(length) if !decides[index] => part.condition.iter().chain([length]).collect(),
                _ => part.formulas().collect(),
            };
            for formula in formulas {
                mark(&mut decides, formula, index);
            }
        }
        decides
    }

    pub(super) fn skip(&self) -> TokenStream {
        let decides = self.deciding_parts();
        let runs = self.message.runs().into_iter().map(|run| {
            let (first, last) = (run.parts.start, run.parts.end - 1);
            let skip = match &run.fixed {
                Some(fixed) => self.skip_run(&run, fixed, &decides),
                None if decides[first] => self.read_part(first),
                None => self.skip_part(first, self.parts[first].part),
            };
            let (order, padding) =
                (self.choose_order(first, Reading), self.read_padding(last, true));
            quote!(#order #skip #padding)
        });
        let (enter, done) = (self.enter(&quote!(input)), ok(quote!((input, ()))));
        quote!(let whole = input; #enter let context = context.skipping(); #(#runs)* #done)
    }

    fn skip_run(&self, run: &Run, fixed: &Fixed, decides: &[bool]) -> TokenStream {
        let (runtime, size, first) = (&self.runtime, number(fixed.layout.size), run.parts.start);
        let wanted = || run.parts.clone().filter(|&index| decides[index]);
        let skip =
            self.emitter.in_either_order(fixed, first, &quote!(context.order), |name, layout| {
                let bindings = wanted().filter_map(|index| {
                    forms::binding(&self.parts[index].value, Some((layout, index - first)))
                });
                let reads =
                    bindings.map(|binding| self.emitter.read(&binding, &quote!(#name)).tried());
                let fields = ok(quote!((#(#reads,)*)));
                quote!(#runtime::skip_run::<#name, _, #size>(input, context, |bytes| #fields)?)
            });
        let values = wanted().map(|index| local("value", index));
        quote!(let (input, (#(#values,)*)) = #skip;)
    }

    fn skip_part(&self, index: usize, part: &Part) -> TokenStream {
        let (runtime, prepare, until) =
            (&self.runtime, self.prepare(index, None), self.until(index));
        let skip = match (&part.length, &part.repeat) {
            _ if part.view.is_some() => return quote!(),
            (Some(length), _) => {
                let length = self.evaluate("size", length, Reading, None);
                quote!(#runtime::take(input, context, #length))
            }
            (None, Some(_)) => quote!(#prepare elements.skip(input, own, #until)),
            (None, None) => {
                let skip =
                    self.parts[index].value.call(runtime, index, "skip", &quote!(input, own));
                quote!(#prepare #skip)
            }
        };
        self.as_part(index, &skip)
    }
}
