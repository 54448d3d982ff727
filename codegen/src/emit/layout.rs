//! A layout's parser and writer.
//!
//! Both take a fast path that only knows whether all is well. When it is not, the fields are tried
//! again one by one.

use metka_spec::model::{About, Form, Layout};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::access::Access;
use super::description::variant;
use super::{Binding, Emitter, Target, docs, err, number, ok, optional, screen, tolerant};
use crate::names;

impl Emitter {
    /// Everything that goes with a layout's struct. There is a binding for each of its fields.
    pub(crate) fn layout(
        &self,
        layout: &Layout,
        target: &Target,
        bindings: &[Binding<'_>],
    ) -> TokenStream {
        let Self { metka, private } = self;
        let (name, view, tolerant) = (&target.name, names::view(&target.name), tolerant());
        let (size, about) = (number(layout.size), self.about(&layout.about));
        let constants = bindings.iter().map(|binding| self.field_constant(binding));
        let fields = bindings.iter().map(|binding| binding.constant(&quote!(Self)));
        let sub_fields = bindings.iter().filter_map(|binding| self.sub_field(binding, bindings));
        let screen = self.screen(layout);
        let reader = self.reader(layout, bindings, screen.is_some());
        let writer = self.writer(layout, bindings);
        let word = layout.words.zip(layout.significant_bits()).map(|(words, bits)| {
            let (order, bits) = (variant(words.order), number(bits));
            quote!((#private::Order::#order, #bits))
        });
        let word = optional(word);
        let shape = quote!(#private::Shape::Layout { size: #size, word: #word });
        let part = self.nestable(&layout.about, target, &shape);
        let views = self.views(layout, target, bindings);
        quote! {
            #tolerant
            impl #name {
                #(#constants)*
                #(#sub_fields)*
                #screen
            }

            #tolerant
            #[automatically_derived]
            impl #metka::Layout for #name {
                const SIZE: usize = #size;
                const DESCRIPTION: &'static #metka::Description =
                    &#metka::Description::new(#about, #size, &[#(#fields),*], &[]);
                type Bytes = [u8; #size];
                type View<'a> = #view<'a>;

                #reader
                #writer

                #[inline]
                fn view(bytes: &[u8; #size]) -> #view<'_> {
                    #view::new(bytes)
                }
            }

            #part
            #views
        }
    }

    /// An `Err` that is worked out away from the fast path.
    pub(super) fn failure(&self, error: &TokenStream) -> TokenStream {
        let private = &self.private;
        err(quote!(#private::slowly(move || #error)))
    }

    /// The statement that makes `bytes` an array.
    pub(super) fn whole(&self, size: &TokenStream) -> TokenStream {
        let metka = &self.metka;
        let wrong =
            self.failure(&quote!(<Self as #metka::Layout>::DESCRIPTION.wrong_length(bytes)));
        quote! {
            let ::core::option::Option::Some(bytes) = bytes.as_array::<#size>() else {
                return #wrong;
            };
        }
    }

    fn reader(&self, layout: &Layout, bindings: &[Binding<'_>], screened: bool) -> TokenStream {
        let (metka, size) = (&self.metka, number(layout.size));
        let (whole, result) = (self.whole(&quote!(#size)), self.result(quote!(Self)));
        let local = |index| format_ident!("__field_{index}");
        let screen = screened.then(|| {
            quote!(if !Self::__screen(bytes) {
                break 'fast;
            })
        });
        let fields = bindings.iter().enumerate().filter_map(|(index, binding)| {
            let (Access { code, fallible }, local) = (self.fast_read(binding)?, local(index));
            Some(if fallible {
                quote!(let ::core::result::Result::Ok(#local) = #code else { break 'fast };)
            } else {
                quote!(let #local = #code;)
            })
        });
        let members = bindings.iter().enumerate().filter_map(|(index, binding)| {
            let (member, local) = (binding.member.as_ref()?, local(index));
            Some(if binding.field.is_stored() {
                quote!(#member: #local)
            } else {
                quote!(#member: ())
            })
        });
        let value = ok(quote!(Self { #(#members),* }));
        let failure =
            self.failure(&quote!(<Self as #metka::Layout>::DESCRIPTION.first_error(bytes)));
        quote! {
            #[inline]
            #[allow(unreachable_code, unused_labels)]
            fn from_bytes(bytes: &[u8]) -> #result {
                #whole
                'fast: {
                    #screen
                    #(#fields)*
                    return #value;
                }
                #failure
            }
        }
    }

    /// Reads a field after the screen, unless nothing is left to do for it.
    fn fast_read(&self, binding: &Binding<'_>) -> Option<Access> {
        let (metka, owner, field) = (&self.metka, quote!(Self), binding.field);
        let (slot, element) = (binding.slot(&owner), &binding.element);
        if field.parent.is_some() {
            return None;
        } else if field.count.is_some() {
            return Some(self.read(binding, &owner));
        } else if !screen::covers(binding.layout, field) {
            return Some(self.element(binding, &owner, false));
        }
        let code = match field.form {
            _ if !field.is_stored() => return None,
            Form::Text(_) => quote!(#metka::Text::of(#slot.any_text(bytes))),
            Form::Date => quote!(#slot.screened_date(bytes)),
            _ => quote!(#slot.screened_plain::<#element>(bytes)),
        };
        Some(Access { code, fallible: field.form == Form::Date })
    }

    fn writer(&self, layout: &Layout, bindings: &[Binding<'_>]) -> TokenStream {
        let (private, owner, size) = (&self.private, quote!(Self), number(layout.size));
        let result = self.result(quote!([u8; #size]));
        let is_screened_text = |Binding { field, .. }: &Binding<'_>| {
            let is_text = matches!(field.form, Form::Text(_));
            is_text && field.is_stored() && screen::covers(layout, field)
        };
        let written = || {
            bindings.iter().filter_map(|binding| match (&binding.member, binding.field) {
                (Some(member), field) if field.is_stored() => {
                    Some((binding, Some(quote!(let value = &self.#member;))))
                }
                (_, field) if field.constant.is_some() || field.form == Form::Blank => {
                    Some((binding, None))
                }
                _ => None,
            })
        };
        let fast = written().map(|(binding, value)| {
            let Access { code, fallible } = match binding.field.count {
                Some(_) => self.write(binding, &owner),
                None => self.write_element(binding, &owner, is_screened_text(binding)),
            };
            if fallible {
                quote!(#value if #code.is_err() { break 'fast; })
            } else {
                quote!(#value #code;)
            }
        });
        let slow = written().map(|(binding, value)| {
            let write = self.write(binding, &owner).tried();
            quote!(#value #write;)
        });
        let screen = bindings.iter().any(is_screened_text);
        let screen = screen.then(|| {
            quote!(if !Self::__screen(bytes) {
                break 'fast;
            })
        });
        // A member that is `()` would otherwise be reported as never read.
        let unstored = bindings.iter().filter(|binding| !binding.field.is_stored());
        let (units, done) = (unstored.filter_map(|x| x.member.as_ref()), ok(quote!(*bytes)));
        quote! {
            #[inline]
            #[allow(unreachable_code, unused_labels)]
            fn to_bytes(&self) -> #result {
                #(let () = self.#units;)*
                'fast: {
                    let bytes = &mut [0; #size];
                    #(#fast)*
                    #screen
                    return #done;
                }
                #private::slowly(move || {
                    let bytes = &mut [0; #size];
                    #(#slow)*
                    #done
                })
            }
        }
    }

    /// The methods that reach a sub-field through its parent's member.
    fn sub_field(&self, binding: &Binding<'_>, all: &[Binding<'_>]) -> Option<TokenStream> {
        let parent = &all[binding.field.parent?];
        let (private, owner, member) = (&self.private, quote!(Self), parent.member.as_ref()?);
        let Binding { field, element, visibility, .. } = binding;
        let (getter, setter) = (names::ident(&field.about.name), names::setter(&field.about.name));
        let (slot, parent_slot) = (binding.slot(&owner), parent.slot(&owner));
        let slot = quote!(#slot.inside(&#parent_slot));
        let bytes = quote!(<u64 as ::core::convert::From<_>>::from(self.#member).to_be_bytes());
        let constant = binding.constant(&owner);
        let none = optional(None::<bool>);
        let checked = quote!(.map_err(|error| error.within(&#constant, #none))?);
        let (get, set, checked) = match field.form {
            Form::Flag => (quote!(flag), quote!(set_flag), None),
            Form::Signed => (quote!(signed), quote!(set_signed), Some(checked)),
            _ => (quote!(unsigned), quote!(set_unsigned), Some(checked)),
        };
        let result = self.result(quote!(()));
        let (returns, done) =
            checked.as_ref().map(|_| (quote!(-> #result), ok(quote!(())))).unzip();
        let place = format!("{}, within `{}`", binding.position(), parent.field.about.name);
        let (docs, set_docs) = (docs::of(&field.about, &place), format!(" Sets `{getter}`."));
        Some(quote! {
            #docs
            #[inline]
            #visibility fn #getter(&self) -> #element {
                #slot.#get(&#bytes)
            }

            #[doc = #set_docs]
            #[inline]
            #visibility fn #setter(&mut self, value: #element) #returns {
                let mut bytes = #bytes;
                #slot.#set(&mut bytes, value) #checked;
                self.#member = #private::Integer::narrow(u64::from_be_bytes(bytes) as i128);
                #done
            }
        })
    }

    /// Lets a layout or family be the type of a field.
    pub(super) fn nestable(
        &self,
        about: &About,
        target: &Target,
        shape: &TokenStream,
    ) -> TokenStream {
        let expected = format!("a `{}`", about.name);
        let (read, write) = (quote!(slot.nested(bytes)), quote!(slot.set_nested(bytes, self)));
        self.part(about, target, shape, &expected, &read, &write)
    }

    pub(super) fn part(
        &self,
        About { name: own_name, .. }: &About,
        Target { name, .. }: &Target,
        shape: &TokenStream,
        expected: &str,
        read: &TokenStream,
        write: &TokenStream,
    ) -> TokenStream {
        let (private, tolerant) = (&self.private, tolerant());
        let (value, nothing) = (self.result(quote!(Self)), self.result(quote!(())));
        quote! {
            #tolerant
            #[automatically_derived]
            impl #private::Part for #name {
                const NAME: &'static str = #own_name;
                const SHAPE: #private::Shape = #shape;
                const EXPECTED: &'static str = #expected;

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
}
