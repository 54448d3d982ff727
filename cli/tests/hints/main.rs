//! The libraries name causes, and only the command names flags.

#[path = "../common/mod.rs"]
mod common;

use std::fs;
use std::path::{Path, PathBuf};

use common::Scratch;

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

fn names_flag_or_command(line: &str) -> bool {
    let has_word_after = |start: &str| {
        line.split(start).skip(1).any(|rest| rest.starts_with(|c: char| c.is_ascii_lowercase()))
    };
    has_word_after("--") || has_word_after("metka ")
}

#[test]
fn no_library_source_names_a_flag_or_a_command() {
    assert!(names_flag_or_command("use --lossy") && names_flag_or_command("run `metka check`"));
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let mut found = Vec::new();
    for path in ["runtime/src", "conformance/src"].iter().flat_map(|it| files(&root.join(it))) {
        // CSS variables start with two hyphens. The kit's README is a guide, not a message.
        if path.ends_with("page/style.css") || path.ends_with("page/kit.md") {
            continue;
        }
        let text = fs::read_to_string(&path).unwrap();
        for (number, line) in (1..).zip(text.lines()).take_while(|it| it.1 != "#[cfg(test)]") {
            // An example runs someone else's program, which has its own flags.
            if names_flag_or_command(line) && !line.contains("my-reader") {
                found.push(format!("{}:{number}: {}", path.display(), line.trim()));
            }
        }
    }
    assert!(found.is_empty(), "give a hint, and word it in hints.rs:\n{}", found.join("\n"));
}

/// Checks that the command gives `instruction` exactly once as text, and also in its JSON.
#[track_caller]
fn says(scratch: &Scratch, line: &str, instruction: &str) {
    let text = scratch.run(line);
    assert_eq!(text.to_string().matches(instruction).count(), 1, "{text}");
    let json = scratch.run(&format!("{line} --json"));
    assert!(json.json().to_string().contains(instruction), "{json}");
}

#[test]
fn the_notes_of_reading_name_their_flags() {
    let scratch = Scratch::new();
    scratch.run("kit kit").exits(0);
    for command in ["list", "extract --force -C out"] {
        says(&scratch, &format!("{command} kit/rules/beyond-end/breach-1.tap"), "use --past-end");
    }
    for command in ["list", "dump"] {
        let line = format!("{command} kit/level-1/one-file/volume-1.tap");
        says(&scratch, &line, "use --record-length");
    }
}

#[test]
fn the_notes_of_writing_name_their_flags() {
    let scratch = Scratch::new();
    scratch.write("A", b"caf\xE9\n");
    says(&scratch, "create a.tap A --force", "use --encoding");
    says(&scratch, "append a.tap A", "use --encoding");
}

#[test]
fn findings_and_reports_name_their_flags() {
    let scratch = Scratch::new();
    scratch.run("kit kit").exits(0);
    let (folder, instruction) = ("kit/rules/sequence-indicator", "use --standard bn");
    says(&scratch, &format!("check {folder}/breach-1.tap"), instruction);
    let sets = "check kit/rules/one-set/breach-1.tap kit/rules/one-set/breach-2.tap";
    says(&scratch, sets, "use `metka certify`");

    scratch.run(&format!("certify {folder} -o report")).exits(1);
    for name in ["report.json", "junit.xml", "report.html"] {
        let report = String::from_utf8(scratch.read(&format!("report/{name}"))).unwrap();
        assert!(report.contains(instruction), "{name}");
    }
}

#[test]
fn errors_name_their_flags() {
    let scratch = Scratch::new();
    let mut random = fastrand::Rng::with_seed(1);
    scratch.write("in/junk.tap", (0..5000).map(|_| random.u8(..)).collect::<Vec<_>>());
    for command in ["list", "dump", "extract", "check"] {
        let run = scratch.run(&format!("{command} in/junk.tap")).exits(2);
        assert!(run.stderr.contains("use --container"), "{run}");
    }
    says(&scratch, "certify in -o report", "use `metka check --container NAME`");
    let run = scratch.run("convert in/junk.tap out.aws").exits(2);
    assert!(run.stderr.contains("use --from") && !run.stderr.contains("--container"), "{run}");
}
