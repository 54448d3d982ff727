//! The generated code, kept where a change to it can be read.

use metka_spec::{Source, Spec};
use proc_macro2::TokenStream;

use crate::emit::Emitter;

fn pretty(items: TokenStream) -> String {
    prettyplease::unparse(&syn::parse2(items).unwrap())
}

fn generated(text: &str) -> String {
    let spec = Spec::parse(&Source::new("made-up.toml", text)).unwrap();
    pretty(Emitter::new(syn::parse_quote!(::metka)).spec(&spec))
}

#[test]
fn record() {
    let code = generated(
        r#"
        format = 1
        [layouts.Card]
        doc = "A *payroll* card."
        source = "Payroll manual, table 2"
        length = 12
        fields = [
          { name = "tag", columns = "1", const = "P" },
          { name = "name", columns = "2-8", chars = "A-Z ", native = "ИМЯ" },
          { name = "hours", columns = "9-12", type = "decimal" },
        ]
        "#,
    );
    insta::assert_snapshot!(code);
}

#[test]
fn family_of_words() {
    let code = generated(
        r#"
        format = 1
        [enums.Model]
        open = true
        values = [{ name = "Small", value = 1 }]
        [layouts.Unit]
        word = 16
        numbering = "lsb1"
        fields = [{ name = "kind", bits = "16-13", const = 3 }, { name = "model", bits = "4-1", type = "Model" }]
        [families.Entry]
        tag = "kind"
        members = ["Unit"]
        "#,
    );
    insta::assert_snapshot!(code);
}

#[test]
fn message() {
    let code = generated(
        r#"
        format = 1
        [messages.Name]
        parts = [{ name = "size", type = "u8" }, { name = "bytes", type = "bytes", length = "size - 1" }]
        "#,
    );
    insta::assert_snapshot!(code);
}
