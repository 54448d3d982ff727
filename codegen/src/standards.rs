//! The labelling standards and levels of `metka-spec`, as enums and their tables.

use metka_spec::standards::{Level, Standard, Standards};
use proc_macro2::{Span, TokenStream};
use quote::quote;

use crate::emit::optional;
use crate::names::{constant, ident};

pub(crate) fn expand() -> syn::Result<TokenStream> {
    let refused = |error| syn::Error::new(Span::call_site(), error);
    let file = Standards::builtin().map_err(refused)?;
    let standards: Vec<_> = file.standards.iter().map(|x| ident(&x.variant)).collect();
    let titles = file.standards.iter().map(|x| format!("{}.", x.title));
    let standard_rows = file.standards.iter().map(|x| Ok(standard(x, &file.class(x)?)));
    let standard_rows = standard_rows.collect::<Result<Vec<_>, _>>().map_err(refused)?;
    let levels: Vec<_> = file.levels.iter().map(|x| ident(&x.variant)).collect();
    let docs = file.levels.iter().map(|x| &x.doc);
    let level_rows = (1..).zip(&file.levels).map(|(number, x)| level(number, x, &file));
    Ok(quote! {
        /// A standard for labelled tapes. The default is the first.
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Standard {
            #[default]
            #(#[doc = #titles] #standards,)*
        }

        impl Standard {
            /// Every standard.
            pub const ALL: &'static [Self] = &[#(Self::#standards),*];
        }

        static STANDARDS: [StandardRow; Standard::ALL.len()] = [#(#standard_rows),*];

        /// A level of labelling. A volume set may meet a higher one and not a lower.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Level {
            #(#[doc = #docs] #levels,)*
        }

        impl Level {
            /// Every level, from the lowest.
            pub const ALL: &'static [Self] = &[#(Self::#levels),*];
        }

        static LEVELS: [LevelRow; Level::ALL.len()] = [#(#level_rows),*];
    })
}

fn formats(names: &[String]) -> TokenStream {
    let names = names.iter().map(|name| ident(name));
    quote!(&[#(RecordFormat::#names),*])
}

fn standard(row: &Standard, class: &[u8]) -> TokenStream {
    let Standard { name, title, tolerated_versions, century, levels, .. } = row;
    let Standard { block_sequence_indicator, further_volume_labels, .. } = row;
    let (version, record_formats) = (optional(row.version), formats(&row.record_formats));
    let (min, max) = (optional(row.min_block_length), optional(row.max_block_length));
    let characters = (0..=u8::MAX).map(|byte| class.contains(&byte));
    quote! {
        StandardRow {
            name: #name,
            title: #title,
            version: #version,
            tolerated_versions: &[#(#tolerated_versions),*],
            characters: [#(#characters),*],
            record_formats: #record_formats,
            min_block_length: #min,
            max_block_length: #max,
            block_sequence_indicator: #block_sequence_indicator,
            century: #century,
            further_volume_labels: #further_volume_labels,
            levels: #levels,
        }
    }
}

fn level(number: u8, row: &Level, file: &Standards) -> TokenStream {
    let labels = |set: &String| file.sets[set].iter().map(|label| ident(label));
    let fields = |set: &String, name: &str| {
        let name = constant(name);
        labels(set).map(|label| quote!(super::#label::#name)).collect::<Vec<_>>()
    };
    let required_labels = row.required.keys().flat_map(labels);
    let required_fields =
        row.required.iter().flat_map(|(set, names)| names.iter().flat_map(|x| fields(set, x)));
    let defaults = row.defaults.iter().flat_map(|(set, values)| {
        values.iter().flat_map(|(name, value)| {
            fields(set, name).into_iter().map(move |field| quote!((#field, #value)))
        })
    });
    let clauses = file.standards.iter().filter_map(|standard| {
        let clauses = row.clauses.get(&standard.name)?;
        let (topics, clauses) = (clauses.keys().map(|topic| ident(topic)), clauses.values());
        let standard = ident(&standard.variant);
        Some(quote!((Standard::#standard, Clauses { #(#topics: #clauses),* })))
    });
    let (name, several_files) = (number.to_string(), row.several_files);
    let record_formats = formats(&row.record_formats);
    quote! {
        LevelRow {
            name: #name,
            several_files: #several_files,
            record_formats: #record_formats,
            required_labels: &[#(<super::#required_labels as crate::Layout>::DESCRIPTION),*],
            required_fields: &[#(#required_fields),*],
            defaults: &[#(#defaults),*],
            clauses: &[#(#clauses),*],
        }
    }
}
