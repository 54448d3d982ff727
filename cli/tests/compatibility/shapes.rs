//! The keys and types of all JSON. A later release may add to them, and must keep them all.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use serde_json::Value;

use crate::common::{METKA, Scratch};
use crate::format_1;

/// Each command, with runs that between them show every key.
const COMMANDS: &[(&str, &[&str])] = &[
    ("list", &["plan.tap", "cut.tap", "gost.e11", "ibm.aws", "ibm.aws --unlabelled"]),
    ("dump", &["plan.tap --hex", "cut.tap", "ibm.aws", "iso4.het"]),
    ("extract", &["plan.tap -C one", "cut.tap -C two --file 1"]),
    ("create", &["new.tap --plan plan.toml", "new.aws cards.txt --standard ibm"]),
    ("append", &["koi7.tpc cards.txt"]),
    ("convert", &["cut.tap cut.aws --lossy"]),
    ("check", &["plan.tap --level 1", "cut.tap", "ibm.aws"]),
    ("check --explain", &["", "trailer-block-count"]),
    ("certify", &["archive missing.tap -o report --level 3"]),
    ("kit", &["kit"]),
    ("spec check", &["spec.toml cards.txt"]),
    ("spec list", &["", "spec.toml"]),
    ("spec show", &["Card --spec spec.toml", "Disk --spec spec.toml", "DeviceEntry", "DiskModel"]),
    ("spec export", &["spec.toml --as c -C exported"]),
    ("disk format", &["new.pack --model ec-100m --name A"]),
    ("disk add", &["new.pack B --blocks 20", "new.pack C --blocks 2 --at 9 --overlap"]),
    ("disk write", &["new.pack B cards.txt"]),
    ("disk read", &["new.pack B -o read.bin"]),
    ("disk remap", &["new.pack --cylinder 1 --head 1"]),
    ("disk list", &["new.pack"]),
    ("disk check", &["new.pack", "new.pack --repair"]),
    ("disk remove", &["new.pack C"]),
    ("devices run", &["scenario.toml"]),
    ("devices show", &["tables.bin"]),
    ("devices check", &["tables.bin", "broken.bin"]),
];

#[derive(Default)]
struct Shape(BTreeMap<String, BTreeSet<&'static str>>);

impl Shape {
    fn add_text(&mut self, text: &str) {
        assert!(!text.is_empty());
        for value in serde_json::Deserializer::from_str(text).into_iter() {
            self.add("", &value.unwrap());
        }
    }

    fn add(&mut self, path: &str, value: &Value) {
        let kind = match value {
            Value::Null => "null",
            Value::Bool(_) => "boolean",
            Value::Number(_) => "number",
            Value::String(_) => "string",
            Value::Array(items) => {
                for item in items {
                    self.add(&format!("{path}[]"), item);
                }
                "array"
            }
            // The keys of `fields` are names in a spec.
            Value::Object(_) if path.ends_with(".fields") => "object",
            Value::Object(members) => {
                return members
                    .iter()
                    .for_each(|(key, member)| self.add(&format!("{path}.{key}"), member));
            }
        };
        self.0.entry(path.to_owned()).or_default().insert(kind);
    }

    fn print(self, title: &str, out: &mut String) {
        writeln!(out, "{title}").unwrap();
        for (path, kinds) in self.0 {
            writeln!(out, "  {path}: {}", Vec::from_iter(kinds).join(" or ")).unwrap();
        }
    }
}

fn with_damaged_files() -> Scratch {
    let scratch = format_1();
    let (tape, mut tables) = (scratch.read("plan.tap"), scratch.read("tables.bin"));
    scratch.write("cut.tap", &tape[..1500]).write("archive/cut.tap", &tape[..1500]);
    scratch
        .write("archive/whole.tpc", scratch.read("koi7.tpc"))
        .write("archive/notes.txt", "Notes");
    *tables.last_mut().unwrap() = 1;
    scratch.write("broken.bin", tables);
    scratch
}

#[test]
fn json() {
    let (scratch, mut shapes) = (with_damaged_files(), String::new());
    for (command, runs) in COMMANDS {
        let mut shape = Shape::default();
        for arguments in *runs {
            let run = scratch.run(&format!("{command} {arguments} --json"));
            assert!(run.status < 2, "{command} {arguments}: {run}");
            shape.add_text(&run.stdout);
        }
        shape.print(command, &mut shapes);
    }

    let mut shape = Shape::default();
    for (role, command) in [("--reader", "extract --as blocks -C"), ("--writer", "create")] {
        let command = format!("{} {command}", shlex::try_quote(METKA).unwrap());
        shape.add_text(&scratch.run_args(&["certify", role, &command, "--json"]).stdout);
    }
    shape.print("certify --reader, --writer", &mut shapes);

    scratch.run("extract plan.tap -C records --as jsonl").exits(0);
    for (title, files) in [
        ("extract --as jsonl", &["records/CARDS.jsonl", "records/BYTES.jsonl"][..]),
        ("kit.json", &["kit/kit.json"]),
    ] {
        let mut shape = Shape::default();
        for file in files {
            shape.add_text(&String::from_utf8(scratch.read(file)).unwrap());
        }
        shape.print(title, &mut shapes);
    }
    insta::assert_snapshot!(shapes);
}
