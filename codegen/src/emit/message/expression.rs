//! Expressions, and the steps of a part that reading and writing share.

use metka_spec::form::Order;
use metka_spec::model::{ByteOrder, Element, Expression, Formula, Path, Repeat};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::{Writer, local};
use crate::emit::{ok, optional};
use crate::names;

/// Where the values of the parts are, for an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    /// In locals.
    Reading,
    /// In the members, or in copies that are being computed.
    Computing,
    /// There too, but those of a nested message are read back from the output.
    Writing,
}

impl Stage {
    /// Where an error lies.
    pub(super) fn position(self) -> TokenStream {
        if self == Self::Reading { quote!(input) } else { quote!(&*output) }
    }
}

/// A number or a text, or in a derive the path of a variant.
pub(super) fn literal(runtime: &TokenStream, value: &Expression) -> Option<TokenStream> {
    Some(match value {
        Expression::Number(number) => {
            let number = Literal::i128_suffixed(*number);
            quote!(#runtime::Operand::Number(#number))
        }
        Expression::Text(text) => quote!(#runtime::Operand::Literal(#text)),
        Expression::Variant(path) => {
            let path: TokenStream = path.parse().ok()?;
            quote!(#runtime::variant(&#path))
        }
        _ => return None,
    })
}

impl Writer<'_> {
    /// Whether a value within the part is computed when the message is written.
    pub(super) fn is_target(&self, index: usize) -> bool {
        self.message.solutions().any(|solution| solution.target.part == index)
    }

    /// Whether an expression must read the part back to see what was computed in it.
    pub(super) fn is_read_back(&self, index: usize) -> bool {
        matches!(self.parts[index].value.element, Element::Message(..) | Element::Rust(_))
            && self.message.formulas().flat_map(Formula::paths).any(|path| path.part == index)
    }

    /// The place that holds a part's value while the message is written.
    pub(super) fn place(&self, index: usize) -> TokenStream {
        let (member, copy) = (&self.parts[index].member, local("computed", index));
        if self.is_target(index) { quote!(#copy) } else { quote!(self.#member) }
    }

    fn path(&self, path: &Path, stage: Stage) -> TokenStream {
        let (runtime, part) = (&self.runtime, self.parts[path.part].part);
        let (value, read_back) = (local("value", path.part), local("read_back", path.part));
        let mut place = match stage {
            Stage::Writing if self.is_read_back(path.part) => {
                quote!((*#read_back.as_ref().map_err(|problem| *problem)?))
            }
            _ if part.repeat.is_some() => quote!((*last)),
            Stage::Reading => quote!(#value),
            Stage::Computing | Stage::Writing => self.place(path.part),
        };

        for step in &path.steps {
            let (name, call) = (names::ident(&step.name), step.is_sub_field.then(|| quote!(())));
            place = quote!(#runtime::Outer(&#place).present()?.#name #call);
        }
        let operand = quote!(#runtime::Term::operand(&#place)?);
        // The value of a method does not outlive its statement.
        let is_method = path.steps.last().is_some_and(|step| step.is_sub_field);
        if is_method {
            quote!(#runtime::Operand::Number(#runtime::number(#operand)?))
        } else {
            operand
        }
    }

    fn operand(&self, expression: &Expression, stage: Stage) -> TokenStream {
        let runtime = &self.runtime;
        literal(runtime, expression).unwrap_or_else(|| {
            if let Expression::Value(path) = expression {
                return self.path(path, stage);
            }
            let number = self.number(expression, stage);
            quote!(#runtime::Operand::Number(#number))
        })
    }

    /// An `i128`, in a function that returns a `Problem`.
    fn number(&self, expression: &Expression, stage: Stage) -> TokenStream {
        let (runtime, private) = (&self.runtime, &self.emitter.private);
        match expression {
            Expression::Number(number) => {
                let number = Literal::i128_suffixed(*number);
                quote!(#number)
            }
            Expression::Rest => quote!((rest as i128)),
            Expression::Argument(name) => quote!(context.argument(#name)),
            Expression::Text(_) | Expression::Variant(_) | Expression::Value(_) => {
                let operand = self.operand(expression, stage);
                quote!(#runtime::number(#operand)?)
            }
            Expression::Binary(operator, operands) => {
                let [left, right] = operands.each_ref().map(|x| self.number(x, stage));
                let operator = format_ident!("{}", format!("{operator:?}"));
                quote!(#runtime::apply(#private::form::Operator::#operator, #left, #right)?)
            }
            Expression::Same(operands) => {
                let [left, right] = operands.each_ref().map(|x| self.operand(x, stage));
                quote!((#left.is(#right) as i128))
            }
            Expression::Choice(operands) => {
                let [condition, then, otherwise] =
                    operands.each_ref().map(|x| self.number(x, stage));
                quote!((if #condition != 0 { #then } else { #otherwise }))
            }
        }
    }

    fn attempt(&self, value: &TokenStream) -> TokenStream {
        let (runtime, value) = (&self.runtime, ok(value));
        quote!((|| -> ::core::result::Result<_, #runtime::Problem> { use #runtime::AlwaysPresent as _; #value })())
    }

    /// The number or the `Problem` that an expression gives.
    pub(super) fn outcome(&self, expression: &Expression, stage: Stage) -> TokenStream {
        self.attempt(&self.number(expression, stage))
    }

    /// The statements that give a formula `rest` and the parts that it reads back.
    pub(super) fn prelude(
        &self,
        formula: &Formula,
        stage: Stage,
        rest: Option<&TokenStream>,
    ) -> TokenStream {
        let position = stage.position();
        let rest = rest.cloned().unwrap_or(quote!(context.rest(#position)?));
        let rest = formula.uses_rest().then(|| quote!(let rest = #rest;));
        let mut indices: Vec<_> = formula.paths().map(|path| path.part).collect();
        indices.sort_unstable();
        indices.dedup();
        let read_back = indices
            .into_iter()
            .filter(|&x| stage == Stage::Writing && self.is_read_back(x))
            .map(|index| {
                let (value, written, kind) = (
                    local("read_back", index),
                    local("written", index),
                    &self.parts[index].value.kind,
                );
                let is_last = self.parts[index].part.repeat.is_some();
                let written = if is_last {
                    optional(Some(quote!(written)))
                } else {
                    quote!(#written.as_ref())
                };
                quote!(let #value = output.read_back::<#kind>(#written);)
            });
        quote!(#rest #(#read_back)*)
    }

    /// The value of a formula, by a method of the context that makes its `Problem` an error.
    pub(super) fn evaluate(
        &self,
        method: &str,
        formula: &Formula,
        stage: Stage,
        rest: Option<&TokenStream>,
    ) -> TokenStream {
        let (prelude, outcome) =
            (self.prelude(formula, stage, rest), self.outcome(&formula.tree, stage));
        let (method, position, source) =
            (format_ident!("{method}"), stage.position(), &formula.source);
        quote!(({ #prelude let value = context.#method(#position, #outcome, #source)?; value }))
    }

    /// The statement that changes the byte order, if it is chosen just before this part.
    pub(super) fn choose_order(&self, index: usize, stage: Stage) -> Option<TokenStream> {
        let ByteOrder::Chosen(formula, first) = &self.message.order else { return None };
        let (little, big) = (self.emitter.order(Order::Little), self.emitter.order(Order::Big));
        let is_little = (*first == index).then(|| self.evaluate("value", formula, stage, None))?;
        Some(quote!(let context = context.in_order(if #is_little != 0 { #little } else { #big });))
    }

    /// The statement that makes `elements` those of a repeated part. `count` is their number.
    pub(super) fn elements(
        &self,
        index: usize,
        stage: Stage,
        count: &TokenStream,
        rest: Option<&TokenStream>,
    ) -> Option<TokenStream> {
        let (runtime, part) = (&self.runtime, self.parts[index].part);
        let end = match part.repeat.as_ref()? {
            Repeat::Count(_) => quote!(Count(#count)),
            Repeat::Rest => quote!(Rest),
            Repeat::Terminator(_) => quote!(Terminator),
            Repeat::Until(Formula { source, .. }) => quote!(Until(#source)),
        };
        let each = optional(part.each.as_ref().map(|each| {
            let (size, source) = (self.evaluate("size", each, stage, rest), &each.source);
            quote!((#size, #source))
        }));
        let (form, repeated) = (local("FORM", index), local("PART", index));
        Some(
            quote!(let elements = #runtime::Elements { part: &#repeated, form: #form, end: #runtime::End::#end, each: #each };),
        )
    }

    /// The statements that make `own` the context of a part's elements.
    pub(super) fn own_context(
        &self,
        index: usize,
        stage: Stage,
        rest: Option<&TokenStream>,
    ) -> TokenStream {
        let (runtime, part, kind) =
            (&self.runtime, self.parts[index].part, &self.parts[index].value.kind);
        let names = part.args.iter().map(|arg| &arg.0);
        let values = part.args.iter().map(|arg| self.evaluate("narrow", &arg.1, stage, rest));
        let own = if part.args.is_empty() {
            quote!(let own = context.without_args();)
        } else {
            quote!(let args = #runtime::Args::new(&[#(#names),*], [#(#values),*]); let own = context.with_args(&args);)
        };
        let order = part.order.map(|order| self.emitter.order(order)).into_iter();
        let switch = part.switch.as_ref().map(|formula| {
            let (prelude, outcome) = (
                self.prelude(formula, stage, rest),
                self.attempt(&self.operand(&formula.tree, stage)),
            );
            let (position, source) = (stage.position(), &formula.source);
            quote!(#prelude let own = own.switch::<_, #kind>(#position, #outcome, &#source)?;)
        });
        quote!(#own #(let own = own.in_order(#order);)* #switch)
    }
}
