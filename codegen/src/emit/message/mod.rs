//! What goes with a message's struct, and with the enum of a part's cases.
//!
//! `forms` defines what the functions refer to. `read` and `write` write those functions, which
//! call the combinators in `metka::message`. `types` defines the types of a spec file.

mod cases;
mod expression;
mod forms;
mod read;
mod serial;
mod types;
mod write;

use metka_spec::form::Order;
use metka_spec::model::{ByteOrder, Element, Message, Part};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

pub(crate) use cases::CaseBinding;

use super::{Emitter, number, optional, tolerant};

/// The Rust type of a message or of cases.
pub(crate) struct Owner {
    pub(crate) name: Ident,
    pub(crate) borrows: bool,
}

/// An element of the model, and what it is in Rust.
pub(crate) struct ElementBinding<'a> {
    pub(crate) element: &'a Element,
    /// Its type, with `'_` for any lifetime. For a field it is that of [`Binding::element`](super::Binding).
    pub(crate) kind: TokenStream,
    /// As [`Binding::with`](super::Binding).
    pub(crate) with: Option<TokenStream>,
    pub(crate) is_boxed: bool,
    /// Whether its type has a length that only the compiler knows.
    pub(crate) has_unseen_length: bool,
    /// Where an error about its type is shown.
    pub(crate) span: Span,
}

/// A part of the model, and what it is in Rust.
pub(crate) struct PartBinding<'a> {
    pub(crate) part: &'a Part,
    pub(crate) value: ElementBinding<'a>,
    /// Its member. For a constant or a blank that is `()`, or `bool` if it has a condition.
    pub(crate) member: Option<Ident>,
    /// The member that keeps the padding after it, which otherwise must be zeros.
    pub(crate) padding: Option<Ident>,
}

/// Writes the code of one message.
struct Writer<'a> {
    emitter: &'a Emitter,
    /// The path of what the runtime keeps for the code of messages.
    runtime: TokenStream,
    message: &'a Message,
    parts: &'a [PartBinding<'a>],
}

/// A local or an item that belongs to the part with this index.
fn local(name: &str, index: usize) -> Ident {
    format_ident!("__{name}_{index}")
}

impl Owner {
    fn with_lifetime(&self, lifetime: &TokenStream) -> TokenStream {
        let name = &self.name;
        if self.borrows { quote!(#name<#lifetime>) } else { quote!(#name) }
    }
}

impl ElementBinding<'_> {
    /// A constant of its `Item`, unless it is not one or may hold its own holder.
    fn item_constant(&self, runtime: &TokenStream, name: &str) -> Option<TokenStream> {
        let (kind, name) = (&self.kind, format_ident!("{name}"));
        let is_item = !matches!(self.element, Element::Fixed(_) | Element::Variable(_));
        (is_item && (!self.is_boxed || name == "ARGS"))
            .then(|| quote!(<#kind as #runtime::Item<'_>>::#name))
    }

    fn least(&self, runtime: &TokenStream) -> TokenStream {
        let own = number(match self.element {
            Element::Fixed(fixed) => fixed.layout.size,
            Element::Variable(variable) => variable.least(),
            _ => 0,
        });
        self.item_constant(runtime, "LEAST").unwrap_or(quote!(#own))
    }

    fn is_open(&self, runtime: &TokenStream) -> TokenStream {
        let own =
            matches!(self.element, Element::Variable(variable) if variable.fills_its_length());
        self.item_constant(runtime, "IS_OPEN").unwrap_or(quote!(#own))
    }
}

/// The bodies of the functions of `Item`.
struct Functions {
    read: TokenStream,
    skip: TokenStream,
    size: TokenStream,
    write: TokenStream,
}

impl Emitter {
    fn runtime(&self) -> TokenStream {
        let private = &self.private;
        quote!(#private::message)
    }

    fn order(&self, order: Order) -> TokenStream {
        let private = &self.private;
        match order {
            Order::Big => quote!(#private::form::Order::Big),
            Order::Little => quote!(#private::form::Order::Little),
        }
    }

    fn item_impl(
        &self,
        owner: &Owner,
        constants: &TokenStream,
        functions: Functions,
    ) -> TokenStream {
        let (runtime, tolerant) = (self.runtime(), tolerant());
        let (name, Functions { read, skip, size, write }) =
            (owner.with_lifetime(&quote!('__a)), functions);
        let own_name = owner.name.to_string().trim_start_matches("r#").to_owned();
        quote! {
            #tolerant
            #[allow(unused, unreachable_code, clippy::all, clippy::pedantic)]
            #[automatically_derived]
            impl<'__a> #runtime::Item<'__a> for #name {
                const ITEM_NAME: &'static str = #own_name;
                #constants

                #[inline]
                fn read_item(input: &'__a [u8], context: #runtime::Context<'__a, '_>) -> #runtime::Parsed<'__a, Self> {
                    #read
                }

                #[inline]
                fn skip_item<'__b>(input: &'__b [u8], context: #runtime::Context<'__b, '_>) -> #runtime::Parsed<'__b, ()> {
                    #skip
                }

                #[inline]
                fn item_size(&self) -> usize {
                    #size
                }

                #[inline]
                fn write_item(
                    &self,
                    output: &mut #runtime::Output<'_>,
                    context: #runtime::Context<'static, '_>,
                ) -> #runtime::Outcome {
                    #write
                }
            }
        }
    }

    /// Everything that goes with a message's struct. There is a binding for each of its parts.
    pub(crate) fn message(
        &self,
        message: &Message,
        owner: &Owner,
        parts: &[PartBinding<'_>],
    ) -> TokenStream {
        let writer = Writer { emitter: self, runtime: self.runtime(), message, parts };
        let (metka, name, args) = (&self.metka, owner.with_lifetime(&quote!('__a)), &message.args);
        let (least, is_open) = (writer.least(), writer.is_open());
        let constants = quote! {
            const LEAST: usize = #least;
            const IS_OPEN: bool = #is_open;
            const ARGS: &'static [&'static [&'static str]] = &[&[#(#args),*]];
        };
        let functions = Functions {
            read: writer.read(),
            skip: writer.skip(),
            size: writer.size(),
            write: writer.write(),
        };
        let (forms, item) = (writer.forms(), self.item_impl(owner, &constants, functions));
        let assertions = (0..parts.len()).map(|index| writer.assertions(index));
        let public = args.is_empty().then(
            || quote!(#[automatically_derived] impl<'__a> #metka::Message<'__a> for #name {}),
        );
        quote! {
            const _: () = {
                #forms
                #(#assertions)*
                #item
                #public
            };
        }
    }

    /// What stands in for the code of a type whose derive has failed, so that it causes no more errors.
    /// The error is the value of `ARGS`, so no holder's `args` are compared with that.
    pub(crate) fn message_stub(&self, owner: &Owner, error: &TokenStream) -> TokenStream {
        let (metka, runtime, name) =
            (&self.metka, self.runtime(), owner.with_lifetime(&quote!('__a)));
        let never = || quote!(::core::unreachable!());
        let functions = Functions { read: never(), skip: never(), size: never(), write: never() };
        let (item, never) = (
            self.item_impl(
                owner,
                &quote!(
                    const LEAST: usize = 1;
                    const ARGS: &'static [&'static [&'static str]] = #error;
                ),
                functions,
            ),
            never(),
        );
        quote! {
            #item
            impl<'__a> #metka::Message<'__a> for #name {}
            impl<'__a> #runtime::Cases for #name {
                const NAMES: &'static [&'static str] = &[];
                fn choose(_: #runtime::Operand<'_>) -> ::core::option::Option<u16> { #never }
                fn case(&self) -> u16 { #never }
            }
        }
    }

    /// The `Default` of a message, from the `default` of each part.
    pub(crate) fn message_default(&self, owner: &Owner, parts: &[PartBinding<'_>]) -> TokenStream {
        let plain = quote!(::core::default::Default::default());
        let members = parts.iter().map(|PartBinding { part, value, member, padding }| {
            let is_field = part.condition.is_none()
                && part.repeat.is_none()
                && part.view.is_none()
                && part.is_stored();
            let runtime = self.runtime();
            let own = forms::binding(value, None).filter(|_| is_field).map(|binding| {
                let (value, kind, none) =
                    (self.default(&binding), binding.member_type(), optional(None::<bool>));
                quote!(#runtime::Holder::<#kind>::hold(#value, #none))
            });
            let (own, member, padding) =
                (own.unwrap_or(plain.clone()), member.iter(), padding.iter());
            quote!(#(#member: #own,)* #(#padding: #plain,)*)
        });
        let name = owner.with_lifetime(&quote!('_));
        quote! {
            #[automatically_derived]
            impl ::core::default::Default for #name {
                fn default() -> Self {
                    Self { #(#members)* }
                }
            }
        }
    }
}

impl Writer<'_> {
    fn least(&self) -> TokenStream {
        let (mut own, mut elements) = (0_usize, Vec::new());
        for PartBinding { part, value, .. } in self.parts {
            let (bytes, count) = part.least_terms();
            own = own.saturating_add(bytes).min(u32::MAX as usize);
            elements.extend((count > 0).then(|| value.least(&self.runtime)));
        }
        quote!(#own #(.saturating_add(#elements))*)
    }

    fn is_open(&self) -> TokenStream {
        let own = self.message.parts.iter().any(Part::fills);
        let unbounded =
            self.parts.iter().filter(|x| !x.part.is_bounded() && x.part.repeat.is_none());
        let held = unbounded.filter_map(|x| x.value.item_constant(&self.runtime, "IS_OPEN"));
        quote!(#own #(|| #held)*)
    }

    /// What validation cannot check for a type that only the compiler knows.
    fn assertions(&self, index: usize) -> TokenStream {
        let (runtime, PartBinding { part, value, .. }) = (&self.runtime, &self.parts[index]);
        let (Element::Rust(kind), name) = (value.element, &part.about.name) else {
            return quote!();
        };
        let constant = |name| value.item_constant(runtime, name);
        let is_followed = self.message.parts[index + 1..].iter().any(|later| later.view.is_none());
        let key = if part.repeat.is_some() { "each" } else { "length" };
        let needs_bound = !part.bounds_elements()
            && (part.repeat.is_some() || is_followed || part.align.is_some());
        let given = part.args.iter().map(|arg| &arg.0);
        let tests = [
            (
                constant("ARGS")
                    .map(|needed| quote!(#runtime::takes_args(#needed, &[#(#given),*]))),
                format!("the `args` of `{name}` are not those that `{kind}` lists"),
            ),
            (
                constant("IS_CASES")
                    .filter(|_| part.switch.is_none())
                    .map(|is_cases| quote!(!#is_cases)),
                format!("`{kind}` has cases, so `{name}` needs a `switch`"),
            ),
            (
                constant("IS_OPEN").filter(|_| needs_bound).map(|is_open| quote!(!#is_open)),
                format!(
                    "`{kind}` reads to the end, but nothing bounds it in `{name}`; add `{key}`"
                ),
            ),
            (
                constant("LEAST")
                    .filter(|_| part.repeat.is_some() && part.each.is_none())
                    .map(|least| quote!(#least > 0)),
                format!(
                    "an element of `{name}` may take no bytes; give `{kind}` a part that is always there"
                ),
            ),
        ];
        let assert = |(test, message): (Option<TokenStream>, String)| {
            test.map(
                |test| quote_spanned!(value.span=> const _: () = ::core::assert!(#test, #message);),
            )
        };
        tests.into_iter().filter_map(assert).collect()
    }

    /// The statement that makes `context` that of this message. `at` is where it starts.
    fn enter(&self, at: &TokenStream) -> TokenStream {
        let depth = optional(self.message.depth);
        let order = match self.message.order {
            ByteOrder::Fixed(order) => Some(self.emitter.order(order)),
            ByteOrder::Chosen(..) => Some(self.emitter.order(Order::Big)),
            ByteOrder::Inherited => None,
        };
        let order = order.into_iter();
        quote!(let context = context.enter(#at, #depth)? #(.in_order(#order))*;)
    }
}
