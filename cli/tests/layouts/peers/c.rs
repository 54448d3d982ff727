//! The C header, compiled by the system's compiler.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs::File;

use heck::ToSnakeCase;
use metka::host::Hex;
use metka::interpret::{Codec, Raw, Reading, Value};
use metka_spec::Spec;
use metka_spec::form::{self, Fill, ScaledBinary, Unit};
use metka_spec::model::{Field, Item, Layout};
use serde_json::Value as Json;

use super::{number, output, readings, samples, specs, unhex, words};
use crate::common::Scratch;

const STRICT: &str = "-Wall -Wextra -Wconversion -Wshadow -pedantic -Werror";
const SAMPLES: usize = 30;

#[test]
#[ignore = "needs a C compiler"]
fn accessors_read_and_write_what_rust_does() {
    let (scratch, mut rng) = (crate::with_all_types(), fastrand::Rng::with_seed(1));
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
            cases.extend(records.into_iter().map(|bytes| (number, codec.clone(), bytes, None)));
            cases.extend((0..SAMPLES).map(|_| {
                let json = samples::usual(&spec, layout, &codec, &mut rng);
                (number, codec.clone(), codec.encode(&json).unwrap(), Some(json))
            }));
        }
        let input: Vec<_> =
            cases.iter().map(|(number, _, bytes, _)| format!("{number} {}", Hex(bytes))).collect();
        scratch.write("input", input.join("\n"));
        let printed = compile_and_run(&scratch, &Driver { prefix: name, spec: &spec }.source());

        assert_eq!(printed.lines().count(), cases.len());
        for ((number, codec, bytes, usual), line) in cases.iter().zip(printed.lines()) {
            let (line, new) = line.rsplit_once(' ').unwrap();
            let (got, copy) = line.rsplit_once(' ').unwrap();
            compare(&spec, codec, bytes, got, &unhex(copy));
            if let Some(json) = usual {
                assert_eq!(copy, Hex(bytes).to_string(), "{} {json}", codec.name());
                compare_new(&spec.layouts[*number], codec, json.clone(), &unhex(new));
            }
        }
    }
}

#[test]
#[ignore = "needs a C compiler"]
fn accessors_give_the_documented_words_and_refuse_what_does_not_fit() {
    let scratch = crate::with_all_types();
    for (_, argument, _) in specs() {
        scratch.run(&format!("spec export {argument} --as c -C .")).exits(0);
    }
    scratch.write("input", "");
    assert_eq!(compile_and_run(&scratch, include_str!("by_hand.c")), "done\n");
}

#[test]
#[ignore = "needs a C compiler"]
fn awkward_names_compile() {
    let scratch = Scratch::new();
    scratch.write("9 имён.toml", include_str!("../fixtures/awkward.toml")).write("input", "");
    let header = scratch.run_args(&["spec", "export", "9 имён.toml", "--as", "c"]).exits(0).stdout;
    compile_and_run(&scratch, &format!("{header}\nint main(void) {{ return 0; }}\n"));
}

/// What the program prints, which is the same whether it is compiled as C or as C++.
fn compile_and_run(scratch: &Scratch, source: &str) -> String {
    scratch.write("driver.c", source);
    let [c, cpp] = [("cc", "-std=c99"), ("c++", "-xc++")].map(|(compiler, language)| {
        let arguments = [language, "driver.c", "-o", "driver"];
        output(scratch.command(compiler).args(STRICT.split(' ')).args(arguments));
        let input = File::open(scratch.path("input")).unwrap();
        output(scratch.command(scratch.path("driver").to_str().unwrap()).stdin(input))
    });
    assert!(c == cpp, "C and C++ differ");
    c
}

/// `got` is `path=value` for each getter, and `copy` is what the setters made of those values.
fn compare(spec: &Spec, codec: &Codec, bytes: &[u8], got: &str, copy: &[u8]) {
    let context = format!("{} {}", codec.name(), Hex(bytes));
    let got = got.split_whitespace().map(|pair| pair.split_once('=').unwrap());
    let got: BTreeMap<_, _> =
        got.map(|(path, value)| (path.to_owned(), value.to_owned())).collect();
    assert_eq!(got, values(spec, codec, bytes), "{context}");

    if codec.decode(bytes).unwrap().errors().next().is_none() {
        assert_eq!(values(spec, codec, copy), got, "{context}");
        let json = codec.decode(copy).unwrap().to_json();
        for field in &spec.layout(codec.name()).unwrap().fields {
            let is_rewritten = is_digits(field) && !is_bytes(field);
            let is_usual = !json[&field.about.name].to_string().contains("$raw");
            assert!(is_usual || !is_rewritten, "{context}: C does not write {json} as Rust does");
        }
    }
}

/// `init` leaves a field that is optional or has a default as Rust does when JSON leaves it out.
fn compare_new(layout: &Layout, codec: &Codec, mut json: Json, new: &[u8]) {
    let not_written = ["Floats.short_ibm", "Written.mode", "Written.seen", "Ten.name"];
    let names = (layout.fields.iter())
        .filter(|field| field.is_stored() && (field.is_optional() || field.default.is_some()))
        .map(|field| &field.about.name)
        .filter(|name| !not_written.contains(&&*format!("{}.{name}", layout.about.name)));
    let got = codec.decode(new).unwrap().to_json();
    for name in names {
        json.as_object_mut().unwrap().remove(name);
        let wanted = codec.decode(&codec.encode(&json).unwrap()).unwrap().to_json();
        assert_eq!(got[name], wanted[name], "{}.{name}", layout.about.name);
    }
}

fn is_digits(field: &Field) -> bool {
    matches!(field.form.codec, form::Codec::Digits(_) | form::Codec::PlainDigits(_))
}

/// Whether C gives the field's bytes.
fn is_bytes(field: &Field) -> bool {
    match field.form.codec {
        _ if field.form.storage.in_word => false,
        form::Codec::Binary(_) | form::Codec::ScaledBinary(_) => field.width() > 64,
        form::Codec::Float(float) => !float.format.is_ieee(),
        form::Codec::Digits(digits) if digits.fill == Fill::SpacesAfter => true,
        _ if is_digits(field) => field.code.name == "bcd",
        form::Codec::Mark(_) => false,
        _ => field.type_name().is_none(),
    }
}

/// What the getters should give.
fn values(spec: &Spec, codec: &Codec, bytes: &[u8]) -> BTreeMap<String, String> {
    let value = |field: &Field, reading: &Reading<'_>| match (&reading.value, field.form.codec) {
        (Ok(Value::Layout(name)), _) => (*name).to_owned(),
        (Ok(Value::Absent), _) => "absent".to_owned(),
        _ if is_bytes(field) => Hex(&bytes[reading.bytes.clone()]).to_string(),
        (Ok(value), _) if let Some(number) = number(field, value) => number.to_string(),
        (Ok(Value::Variant { name, .. }), _) => (*name).to_owned(),
        (Ok(Value::Float(float)), _) => float.to_bits().to_string(),
        // C gives an enum's number, whether or not it has a name.
        (_, form::Codec::WordText(_) | form::Codec::Binary(_)) => {
            words(field, reading).iter().map(u64::to_string).collect::<Vec<_>>().join(",")
        }
        _ => match &reading.raw {
            Raw::Text(text) if field.enumeration().is_some() && text.parse::<u64>().is_ok() => {
                text.clone()
            }
            _ => "invalid".to_owned(),
        },
    };
    let readings = readings(spec, codec, bytes);
    readings.iter().map(|(field, reading)| (reading.path.clone(), value(field, reading))).collect()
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
            writeln!(table, "{{visit_{name}, {stem}_init, {}_SIZE}},", stem.to_uppercase())
                .unwrap();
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
        let is_signed = match field.form.codec {
            form::Codec::Binary(binary)
            | form::Codec::ScaledBinary(ScaledBinary { binary, .. }) => binary.signed,
            _ => false,
        };
        let integer = || binary(if is_signed { "SIGNED" } else { "UNSIGNED" });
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
                Item::Enum(_) if field.form.storage.unit == Unit::Bits => integer(),
                Item::Enum(_) => fallible("int64_t", "SIGNED(v)"),
                item => {
                    let size = format!("{}_SIZE", self.stem(name).to_uppercase());
                    // The inner layout's constants may not be what an overlay lies over.
                    let copy = if field.form.overlay { 'v' } else { 'w' };
                    format!(
                        "{{ uint8_t v[{size}], w[{size}]; {get}, v); {} assert({set}, {copy})); }}",
                        self.nested(item)
                    )
                }
            },
            form::Codec::Text(_) | form::Codec::LabelDate(_) | form::Codec::PatternDate(_) => {
                copied(&format!(", {length}"))
            }
            _ if is_bytes(field) => copied(""),
            _ if is_digits(field) => fallible("int64_t", "SIGNED(v)"),
            form::Codec::Mark(_) => fallible("bool", "UNSIGNED(v)"),
            form::Codec::Float(float) if float.format.is_ieee() => {
                let (kind, bits) = (if length == 4 { "float" } else { "double" }, 8 * length);
                format!(
                    "{{ {kind} v = {get}); uint{bits}_t raw; memcpy(&raw, &v, sizeof v); UNSIGNED(raw); assert({set}, v)); }}"
                )
            }
            _ if let count @ 2.. = field.form.storage.words => format!(
                "for (size_t i = 0; i < {count}; i++) {{ if (i) printf(\",\"); UNSIGNED({get}, i)); assert({set}, i, {get}, i))); }}"
            ),
            _ => integer(),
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
