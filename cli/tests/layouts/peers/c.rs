//! The C header, compiled by the system's compiler.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs::File;

use heck::ToSnakeCase;
use metka::FieldKind;
use metka::host::Hex;
use metka::interpret::{Codec, Raw, Reading, Value};
use metka_spec::Spec;
use metka_spec::form::{self, Unit};
use metka_spec::model::{Field, Item, Layout};

use super::{output, samples, specs, unhex};
use crate::common::Scratch;

const STRICT: &str = "-Wall -Wextra -Wconversion -Wshadow -pedantic -Werror";
const SAMPLES: usize = 30;

#[test]
#[ignore = "needs a C compiler"]
fn accessors_read_and_write_what_rust_does() {
    let (scratch, mut rng) = (crate::with_specs(), fastrand::Rng::with_seed(1));
    for (name, argument, spec) in specs() {
        scratch.run(&format!("spec export {argument} --as c -C .")).exits(0);
        let mut cases = Vec::new();
        for (number, layout) in spec.layouts.iter().enumerate() {
            let codec = Codec::new(&spec, &layout.about.name).unwrap();
            // Few strings of digits are valid by chance, and each notation has many spellings.
            let rough = if layout.about.name == "Numbers" { 100 * SAMPLES } else { SAMPLES };
            let mut records: Vec<_> =
                (0..rough).map(|_| samples::plausible(&spec, layout, &mut rng)).collect();
            records.extend((0..SAMPLES).map(|_| samples::valid(&spec, layout, &codec, &mut rng)));
            cases.extend(records.into_iter().map(|bytes| (number, codec.clone(), bytes)));
        }
        let input: Vec<_> =
            cases.iter().map(|(number, _, bytes)| format!("{number} {}", Hex(bytes))).collect();
        scratch.write("input", input.join("\n"));
        let printed = compile_and_run(&scratch, &Driver { prefix: name, spec: &spec }.source());

        assert_eq!(printed.lines().count(), cases.len());
        for ((_, codec, bytes), line) in cases.iter().zip(printed.lines()) {
            compare(codec, bytes, line);
        }
    }
}

#[test]
#[ignore = "needs a C compiler"]
fn accessors_give_the_documented_words_and_refuse_what_does_not_fit() {
    let scratch = crate::with_specs();
    for (_, argument, _) in specs() {
        scratch.run(&format!("spec export {argument} --as c -C .")).exits(0);
    }
    scratch.write("input", "");
    assert_eq!(compile_and_run(&scratch, include_str!("by_hand.c")), "done\n");
    output(scratch.command("c++").args(STRICT.split(' ')).args(["-x", "c++", "-c", "driver.c"]));
}

#[test]
#[ignore = "needs a C compiler"]
fn awkward_names_compile() {
    let scratch = Scratch::new();
    scratch.write("9 имён.toml", include_str!("../fixtures/awkward.toml")).write("input", "");
    let header = scratch.run_args(&["spec", "export", "9 имён.toml", "--as", "c"]).exits(0).stdout;
    compile_and_run(&scratch, &format!("{header}\nint main(void) {{ return 0; }}\n"));
}

fn compile_and_run(scratch: &Scratch, source: &str) -> String {
    scratch.write("driver.c", source);
    output(
        scratch
            .command("cc")
            .args(STRICT.split(' '))
            .args(["-std=c99", "driver.c", "-o", "driver"]),
    );
    let input = File::open(scratch.path("input")).unwrap();
    output(scratch.command(scratch.path("driver").to_str().unwrap()).stdin(input))
}

/// A line is `path=value` for each getter, then the record that the setters made of those values.
fn compare(codec: &Codec, bytes: &[u8], line: &str) {
    let context = format!("{} {}", codec.name(), Hex(bytes));
    let (got, copy) = line.rsplit_once(' ').unwrap();
    let got: BTreeMap<_, _> =
        got.split_whitespace().map(|pair| pair.split_once('=').unwrap()).collect();
    let wanted = values(codec, bytes);
    let wanted: BTreeMap<_, _> =
        wanted.iter().map(|(path, value)| (path.as_str(), value.as_str())).collect();
    assert_eq!(got, wanted, "{context}");

    if codec.decode(bytes).unwrap().errors().next().is_none() {
        let copy = unhex(copy);
        assert_eq!(values(codec, &copy), values(codec, bytes), "{context}");
        let json = codec.decode(&copy).unwrap().to_json().to_string();
        assert!(!json.contains("$raw"), "{context}: C does not write {json} as Rust does");
    }
}

/// What the getters should give.
fn values(codec: &Codec, bytes: &[u8]) -> Vec<(String, String)> {
    let value = |field: &Reading<'_>| {
        let stored = Hex(&bytes[field.bytes.clone()]).to_string();
        Some(match (field.kind, &field.raw, &field.value) {
            (FieldKind::Constant | FieldKind::Blank | FieldKind::Reserved, ..) => return None,
            (.., Ok(Value::Layout(name))) => (*name).to_owned(),
            (.., Ok(Value::Absent)) => "absent".to_owned(),
            (FieldKind::Text | FieldKind::Date | FieldKind::Bytes, ..) => stored,
            (.., Ok(Value::Integer(number))) => number.to_string(),
            (.., Ok(Value::Decimal(number))) => number.units().to_string(),
            (.., Ok(Value::Flag(flag))) => u8::from(*flag).to_string(),
            // C gives an enum's number, whether or not it has a name.
            (_, Raw::Number(number), _) => number.to_string(),
            (FieldKind::Named, Raw::Text(text), _) if text.parse::<u64>().is_ok() => text.clone(),
            (.., Ok(Value::Variant { name, .. })) => (*name).to_owned(),
            _ => "invalid".to_owned(),
        })
    };
    let decoded = codec.decode(bytes).unwrap();
    decoded.fields.iter().filter_map(|field| Some((field.path.clone(), value(field)?))).collect()
}

/// A program that calls every getter on each record of its input, and every setter on a copy.
struct Driver<'a> {
    prefix: &'a str,
    spec: &'a Spec,
}

impl Driver<'_> {
    fn source(&self) -> String {
        let (mut declarations, mut bodies, mut table) =
            (String::new(), String::new(), String::new());
        for layout in &self.spec.layouts {
            let (name, stem) = (&layout.about.name, self.stem(&layout.about.name));
            let head = format!(
                "static void visit_{name}(const char *path, const uint8_t *in, uint8_t *out)"
            );
            let fields: String =
                layout.fields.iter().map(|field| self.field(layout, field)).collect();
            writeln!(declarations, "{head};").unwrap();
            writeln!(bodies, "{head} {{\n{stem}_init(out);\n{fields}}}").unwrap();
            writeln!(table, "{{visit_{name}, {}_SIZE}},", stem.to_uppercase()).unwrap();
        }
        include_str!("driver.c")
            .replace("HEADER", &format!("\"{}.h\"", self.prefix))
            .replace("VISITORS", &(declarations + &bodies))
            .replace("LAYOUTS", &table)
    }

    fn stem(&self, name: &str) -> String {
        format!("{}_{}", self.prefix, name.to_snake_case())
    }

    fn field(&self, layout: &Layout, field: &Field) -> String {
        if field.constant.is_some() || field.is_unused() {
            return String::new();
        }
        let (stem, name) = (self.stem(&layout.about.name), &field.about.name);
        let element = |index: Option<usize>| {
            let argument = index.map(|index| format!(", {index}")).unwrap_or_default();
            let call = |verb, bytes| format!("{stem}_{verb}_{name}({bytes}{argument}");
            let mut code = self.step(field, &call("get", "in"), &call("set", "out"));
            if field.is_optional() {
                code = format!(
                    "if ({})) {code} else {{ printf(\"absent\"); {}); }}",
                    call("has", "in"),
                    call("clear", "out")
                );
            }
            let index = index.map(|index| format!("[{index}]")).unwrap_or_default();
            format!("{{ FIELD(\"{name}{index}\"); {code} }}\n")
        };
        field
            .count
            .map_or_else(|| element(None), |count| (0..count).map(Some).map(element).collect())
    }

    /// Prints what `get` gives, and hands it to `set`. Both calls lack their closing bracket.
    fn step(&self, field: &Field, get: &str, set: &str) -> String {
        let length = field.length();
        let fallible = |kind: &str, print: &str| {
            format!(
                "{{ {kind} v; if ({get}, &v)) {{ {print}; assert({set}, v)); }} else printf(\"invalid\"); }}"
            )
        };
        let binary = |print: &str| format!("{{ {print}({get})); assert({set}, {get}))); }}");
        let copied = |more: &str| {
            format!(
                "{{ uint8_t v[{length}]; {get}, v); hex(v, {length}); assert({set}, v{more})); }}"
            )
        };
        match field.form.codec {
            _ if let Some(name) = field.type_name() => match self.spec.item(name).unwrap() {
                Item::Enum(choice) if choice.is_text() => {
                    let cases = choice.variants.iter().map(|variant| {
                        let variant = &variant.about.name;
                        let constant = format!("{}_{}", self.stem(name), variant.to_snake_case());
                        format!("v == {} ? \"{variant}\" : ", constant.to_uppercase())
                    });
                    fallible("int", &format!("printf(\"%s\", {}\"?\")", cases.collect::<String>()))
                }
                Item::Enum(_) if field.form.storage.unit == Unit::Bits => binary("UNSIGNED"),
                Item::Enum(_) => fallible("int64_t", "SIGNED(v)"),
                item => {
                    let size = format!("{}_SIZE", self.stem(name).to_uppercase());
                    format!(
                        "{{ uint8_t v[{size}], w[{size}]; {get}, v); {} assert({set}, w)); }}",
                        self.nested(item)
                    )
                }
            },
            form::Codec::Binary(number) if number.signed => binary("SIGNED"),
            form::Codec::Flag(_) | form::Codec::Binary(_) => binary("UNSIGNED"),
            form::Codec::Mark(_) => fallible("bool", "UNSIGNED(v)"),
            form::Codec::Digits(_) | form::Codec::PlainDigits(_) => {
                fallible("int64_t", "SIGNED(v)")
            }
            form::Codec::Text(_) | form::Codec::LabelDate(_) => copied(&format!(", {length}")),
            _ => copied(""),
        }
    }

    fn nested(&self, item: Item<'_>) -> String {
        let visit = |name| format!("{{ printf(\"{name}\"); visit_{name}(inner, v, w); }}");
        let Item::Family(family) = item else { return visit(&item.about().name) };
        let stem = self.stem(&family.about.name);
        let members = family.members.iter().map(|member| {
            let constant = format!("{stem}_is_{}", member.to_snake_case()).to_uppercase();
            format!("if ({stem}_member(v) == {constant}) {} else ", visit(member))
        });
        members.collect::<String>() + "{ printf(\"Unknown\"); memcpy(w, v, sizeof w); }"
    }
}
