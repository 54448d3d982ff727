//! A message's size, and its writer.
//!
//! Lengths and counts are computed first, into copies of their parts. Then the parts are written,
//! and every expression is checked. Checksums are filled in last.

use metka_spec::model::{Element, Fixed, Formula, Repeat, Run, Solution, WhenAbsent};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::expression::Stage::{Computing, Writing};
use super::{PartBinding, Writer, local};
use crate::emit::{number, ok, optional};
use crate::names;

fn solved(index: usize, is_count: bool) -> proc_macro2::Ident {
    local(if is_count { "count_is_solved" } else { "length_is_solved" }, index)
}

impl Writer<'_> {
    /// A reference to the part's value, in an `Option` if it has a condition.
    fn given(&self, index: usize) -> TokenStream {
        let (PartBinding { part, value, .. }, place) = (&self.parts[index], self.place(index));
        match (part.condition.is_some(), part.is_stored(), value.is_boxed) {
            (false, false, _) => quote!(&()),
            (true, false, _) => quote!(#place.then_some(&())),
            (false, true, false) => quote!(&#place),
            (false, true, true) => quote!(&*#place),
            (true, true, false) => quote!(#place.as_ref()),
            (true, true, true) => quote!(#place.as_deref()),
        }
    }

    /// What `measure` makes of the part's `value`, unless it is absent.
    fn if_present(&self, index: usize, measure: &TokenStream) -> TokenStream {
        let given = self.given(index);
        let given =
            if self.parts[index].part.condition.is_some() { given } else { optional(Some(given)) };
        quote!(#given.map(|value| #measure))
    }

    /// The statement that binds the bytes of a part, without its padding, unless it is absent.
    fn measure(&self, index: usize) -> TokenStream {
        let (runtime, PartBinding { part, value, .. }) = (&self.runtime, &self.parts[index]);
        let (kind, form, repeated, size) =
            (value.value_type(), local("FORM", index), local("PART", index), local("size", index));
        let measure = match (value.element, &part.repeat) {
            (_, Some(_)) => quote!(#runtime::Elements::size::<#kind>(&#repeated, #form, value)),
            (Element::Fixed(fixed), None) => {
                let size = fixed.layout.size;
                quote!(#size)
            }
            (_, None) => value.call(runtime, index, "size", &quote!(value)),
        };
        let measure = self.if_present(index, &measure);
        quote!(let #size = #measure;)
    }

    /// Whether `compute` binds the size of the part.
    fn is_measured(&self, index: usize) -> bool {
        self.parts[index].part.solutions.iter().any(|solution| !solution.is_count)
    }

    fn compute(&self) -> TokenStream {
        let runtime = &self.runtime;
        let copies = (0..self.parts.len()).filter(|&index| self.is_target(index)).map(|index| {
            let PartBinding { part, value, member, .. } = &self.parts[index];
            let (copy, kind) = (local("computed", index), value.value_type());
            let value = match (self.message.is_computed(index), &part.condition) {
                (true, None) => quote!(#runtime::Holder::<#kind>::held(&self.#member)),
                (true, Some(_)) => {
                    quote!(self.#member.as_ref().map(#runtime::Holder::<#kind>::held))
                }
                (false, _) => quote!(::core::clone::Clone::clone(&self.#member)),
            };
            quote!(let mut #copy = #value;)
        });
        let solutions = self.message.solutions_in_order().into_iter();
        copies.chain(solutions.map(|(index, solution)| self.solve(index, solution))).collect()
    }

    fn solve(&self, index: usize, solution: &Solution) -> TokenStream {
        let (runtime, kind, size) =
            (&self.runtime, self.parts[index].value.value_type(), local("size", index));
        let (measured, measure) = if solution.is_count {
            (None, self.if_present(index, &quote!(#runtime::Sequence::<'_, #kind>::count(value))))
        } else {
            (Some(self.measure(index)), quote!(#size))
        };
        let steps = solution.target.steps.iter().map(|step| names::ident(&step.name));
        let (copy, factor) =
            (local("computed", solution.target.part), Literal::i128_suffixed(solution.factor));
        let (others, solved, none) = (
            self.outcome(&solution.others, Computing),
            solved(index, solution.is_count),
            optional(None::<bool>),
        );
        let target = quote!(#copy #(.#steps)*);
        let (measure, when_absent) = match solution.when_absent {
            WhenAbsent::Kept => (measure, None),
            WhenAbsent::Absent => (measure, Some(quote!(#target = #none;))),
            WhenAbsent::Zero => {
                let holds = self.parts[index]
                    .part
                    .condition
                    .as_ref()
                    .map(|x| self.outcome(&x.tree, Computing));
                (quote!(#measure.or(#holds.is_ok_and(|holds| holds != 0).then_some(0))), None)
            }
        };
        quote! {
            #measured
            let #solved = match #measure {
                ::core::option::Option::Some(measure) => {
                    let number = #runtime::solve(measure, #factor, #others);
                    #runtime::set_solution(&mut #target, number)
                }
                #none => { #when_absent true }
            };
        }
    }

    pub(super) fn size(&self) -> TokenStream {
        let metka = &self.emitter.metka;
        let runs = self.message.runs().into_iter().filter(|run| self.parts[run.parts.start].part.view.is_none()).map(|run| {
            let (first, part) = (run.parts.start, self.parts[run.parts.end - 1].part);
            let (measure, size) = match (&run.fixed, local("size", first)) {
                (Some(fixed), _) => (None, optional(Some(fixed.layout.size))),
                (None, size) => ((!self.is_measured(first)).then(|| self.measure(first)), quote!(#size)),
            };
            let align = part.align.into_iter();
            quote! {
                #measure
                if let ::core::option::Option::Some(size) = #size {
                    total = total.saturating_add(size);
                    #(total = total.saturating_add(#metka::message::Padding::size(total, #align));)*
                }
            }
        });
        let compute = self.compute();
        quote!(#compute let mut total = 0_usize; #(#runs)* total)
    }

    pub(super) fn write(&self) -> TokenStream {
        let runs = self.message.runs().into_iter().map(|run| {
            let (first, last) = (run.parts.start, run.parts.end - 1);
            let write = match &run.fixed {
                Some(fixed) => self.write_run(&run, fixed),
                None if self.parts[first].part.view.is_some() => self.check_view(first),
                None => self.write_part(first),
            };
            let (order, start, end) = (self.choose_order(first, Writing), local("start", first), local("end", last));
            let padding = self.write_padding(last);
            quote!(#order let #start = output.position(); #write let #end = output.position(); #padding)
        });
        let checks = self.message.checks.iter().map(|&index| {
            let (name, ranges) = (&self.parts[index].part.about.name, self.checked_ranges(index));
            let (checker, form, context) = (local("CHECKER", index), local("FORM", index), local("context", index));
            let fill = self.if_present(index, &quote!(output.part(#name, |output| output.checksum((&#checker, #form), #context, #ranges, value))));
            quote!(#fill.transpose()?;)
        });
        let (enter, compute, done) =
            (self.enter(&Writing.position()), self.compute(), ok(quote!(())));
        quote!(let whole = output.position(); #enter #compute #(#runs)* #(#checks)* #done)
    }

    fn write_run(&self, run: &Run, fixed: &Fixed) -> TokenStream {
        let write = self.emitter.in_either_order(
            fixed,
            run.parts.start,
            &quote!(context.order),
            |layout, _| {
                let members = run
                    .parts
                    .clone()
                    .filter(|&index| self.parts[index].part.is_stored())
                    .map(|index| {
                        let (name, place) =
                            (names::ident(&self.parts[index].part.about.name), self.place(index));
                        quote!(#name: ::core::clone::Clone::clone(&#place))
                    });
                quote!(output.layout(&#layout { #(#members),* }, true))
            },
        );
        // A member that is `()` would otherwise be reported as never read.
        let units = self.parts[run.parts.clone()]
            .iter()
            .filter(|x| !x.part.is_stored())
            .filter_map(|x| x.member.as_ref());
        quote!(#(let () = self.#units;)* #write?;)
    }

    /// Makes sure that a formula gives what the part measures.
    fn agrees(&self, index: usize, formula: &Formula, is_count: bool) -> TokenStream {
        let (runtime, is_solved) = (&self.runtime, solved(index, is_count));
        let has_solution =
            self.parts[index].part.solutions.iter().any(|solution| solution.is_count == is_count);
        let is_solved = if has_solution { quote!(#is_solved) } else { quote!(true) };
        let (measure, actual) =
            if is_count { ("Elements", quote!(count)) } else { ("Bytes", quote!(size)) };
        let (prelude, outcome) =
            (self.prelude(formula, Writing, None), self.outcome(&formula.tree, Writing));
        let (measure, source) = (format_ident!("{measure}"), &formula.source);
        quote!({ #prelude output.agrees((#runtime::Measure::#measure, #actual), #is_solved, #outcome, #source)?; })
    }

    fn write_part(&self, index: usize) -> TokenStream {
        let (runtime, PartBinding { part, value, .. }) = (&self.runtime, &self.parts[index]);
        let (name, kind, given) = (&part.about.name, value.value_type(), self.given(index));
        let (size, written, context) =
            (local("size", index), local("written", index), local("context", index));
        let (none, done) = (optional(None::<bool>), ok(quote!(())));
        let presence = part.condition.as_ref().map(|condition| {
            let (holds, source) =
                (self.evaluate("value", condition, Writing, None), &condition.source);
            quote! {
                output.presence(value.is_some(), #holds, #source)?;
                let ::core::option::Option::Some(value) = value else { return #done };
            }
        });
        let mut write = match (&part.repeat, value.element) {
            (Some(repeat), _) => {
                let until = if let Repeat::Until(until) = repeat {
                    let (prelude, outcome) =
                        (self.prelude(until, Writing, None), self.outcome(&until.tree, Writing));
                    quote!({ #prelude let outcome = #outcome; outcome })
                } else {
                    ok(quote!(0))
                };
                quote!(elements.write::<#kind>(value, output, own, |last, output, written| #until))
            }
            (None, Element::Fixed(fixed)) if part.check.is_some() => {
                let size = fixed.layout.size;
                quote!(output.reserve(#size))
            }
            (None, _) => value.call(runtime, index, "write", &quote!(value, output, own)),
        };
        let measure =
            (part.length.is_some() && !self.is_measured(index)).then(|| self.measure(index));
        let length = part.length.as_ref().map(|length| {
            write = quote!(output.bounded(size, |output| #write));
            let agrees = self.agrees(index, length, false);
            quote!(let size = #size.unwrap_or(0); #agrees)
        });
        let count = part.count().map(|count| {
            let agrees = self.agrees(index, count, true);
            quote!(let count = #runtime::Sequence::<'_, #kind>::count(value); #agrees)
        });
        let (elements, own) = (
            self.elements(index, Writing, &quote!(count), None),
            self.own_context(index, Writing, None),
        );
        let (start, is_bounded) = (local("start", index), part.length.is_some());
        let keep = (self.is_read_back(index) && part.repeat.is_none())
            .then(|| quote!(#written = ::core::option::Option::Some(output.written(#start, #is_bounded, own));));
        quote! {
            #measure
            let (mut #written, #context): (::core::option::Option<#runtime::Written>, _) = (#none, context);
            output.part(#name, |output| {
                let value = #given;
                #presence #count #length #elements #own
                #write?;
                #keep
                #done
            })?;
        }
    }

    /// A view is not written, but its message is read only if its expressions have values.
    fn check_view(&self, index: usize) -> TokenStream {
        let (part, done) = (self.parts[index].part, ok(quote!(())));
        if part.formulas().any(Formula::uses_rest) {
            return quote!();
        }
        let condition = part.condition.iter().map(|x| self.evaluate("value", x, Writing, None));
        let sizes = part.view_sizes().map(|size| self.evaluate("size", size, Writing, None));
        let (name, own) = (&part.about.name, self.own_context(index, Writing, None));
        quote!(output.part(#name, |output| { #(if #condition == 0 { return #done; })* #(#sizes;)* #own #done })?;)
    }

    fn write_padding(&self, index: usize) -> Option<TokenStream> {
        let PartBinding { part, padding, .. } = &self.parts[index];
        let kept = padding
            .as_ref()
            .map_or(quote!(::core::default::Default::default()), |x| quote!(self.#x));
        let align = number(part.align?);
        let write = self.if_present(index, &quote!(output.padding(#kept, whole, #align)));
        Some(quote!(#write.transpose()?;))
    }
}
