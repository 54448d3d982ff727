//! Runs the commands that the README and the docs show, and compares what they print.
//!
//! Each page has a scratch folder with a copy of `samples/`. A `console` block is a transcript, in
//! which a line `...` stands for any lines left out. A block after `<!-- file: NAME -->` is written
//! to that file.

#[path = "../common/mod.rs"]
mod common;

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use common::{METKA, Scratch};

enum Step {
    Write { name: String, text: String },
    Run { line: usize, command: String, shown: Vec<String> },
}

fn steps(page: &str) -> Vec<Step> {
    let mut steps = Vec::new();
    let mut lines = (1..).zip(page.lines());
    let mut file = None;
    while let Some((_, line)) = lines.next() {
        if let Some(name) = line.strip_prefix("<!-- file: ") {
            file = name.strip_suffix(" -->");
        }
        let Some(language) = line.strip_prefix("```") else { continue };
        let block: Vec<_> = lines.by_ref().take_while(|(_, line)| *line != "```").collect();
        if let Some(name) = file.take() {
            let text = block.iter().flat_map(|(_, line)| [line, "\n"]).collect();
            steps.push(Step::Write { name: name.into(), text });
        } else if language == "console" {
            for (line, text) in block {
                match (text.strip_prefix("$ "), steps.last_mut()) {
                    (Some(command), _) => {
                        steps.push(Step::Run { line, command: command.into(), shown: Vec::new() });
                    }
                    (None, Some(Step::Run { shown, .. })) => shown.push(text.into()),
                    (None, _) => panic!("line {line}: output without a command"),
                }
            }
        }
    }
    steps
}

/// Both streams in the order that a terminal shows them, and the exit status.
fn metka(scratch: &Scratch, args: &[&str]) -> (String, i32) {
    let (mut reader, writer) = io::pipe().unwrap();
    // So that a command which runs `metka` by name finds this one.
    let path = std::env::var_os("PATH").unwrap_or_default();
    let folders = Path::new(METKA).parent().map(PathBuf::from).into_iter();
    let path = std::env::join_paths(folders.chain(std::env::split_paths(&path))).unwrap();
    let mut command = scratch.command(METKA);
    command.args(args).env("PATH", path).stdout(writer.try_clone().unwrap()).stderr(writer);
    let mut child = command.spawn().unwrap();
    drop(command);
    let mut printed = String::new();
    reader.read_to_string(&mut printed).unwrap();
    (printed, child.wait().unwrap().code().unwrap())
}

fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        [gap, rest @ ..] if gap.trim() == "..." => {
            (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..]))
        }
        [line, rest @ ..] => printed.first() == Some(line) && matches(rest, &printed[1..]),
    }
}

fn lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

/// Gives the number of commands run, and adds those that print something else to `stale`.
fn play(root: &Path, page: &Path, stale: &mut Vec<String>) -> usize {
    let scratch = Scratch::new();
    for sample in files(&root.join("samples")) {
        let name = sample.strip_prefix(root).unwrap().to_str().unwrap();
        scratch.write(name, fs::read(&sample).unwrap());
    }
    let (mut run, mut status) = (0, 0);
    for step in steps(&fs::read_to_string(page).unwrap()) {
        let (line, command, shown) = match step {
            Step::Write { name, text } => {
                scratch.write(&name, text);
                continue;
            }
            Step::Run { line, command, shown } => (line, command, shown.join("\n")),
        };
        let words = shlex::split(&command).unwrap();
        let printed;
        (printed, status) = match &words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["metka", args @ ..] | ["cargo", "run", "-q", "--", args @ ..] => metka(&scratch, args),
            ["cat", name] => (String::from_utf8(scratch.read(name)).unwrap(), 0),
            ["echo", "$?"] => (status.to_string(), 0),
            _ => panic!("{}:{line}: cannot run `{command}`", page.display()),
        };
        if !matches(&lines(&shown), &lines(&printed)) {
            stale.push(format!("{}:{line}\n$ {command}\n{printed}", page.display()));
        }
        run += 1;
    }
    run
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn pages() -> Vec<PathBuf> {
    let mut pages = files(&root().join("docs"));
    pages.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.push(root().join("README.md"));
    pages
}

#[test]
fn every_transcript_is_what_the_command_prints() {
    let mut stale = Vec::new();
    let run: usize = pages().iter().map(|page| play(root(), page, &mut stale)).sum();
    assert!(stale.is_empty(), "these print something else:\n\n{}", stale.join("\n"));
    assert!(run > 0);
}

#[test]
fn every_link_leads_to_a_file() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        for link in prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            let found = link.contains("://") || page.parent().unwrap().join(link).exists();
            assert!(found, "{} links to {link}", page.display());
        }
    }
}

#[test]
fn the_sample_tapes_are_what_their_plan_writes() {
    let (scratch, samples) = (Scratch::new(), root().join("samples"));
    let plan = samples.join("payroll/plan.toml");
    scratch.run_args(&["create", "new.tap", "--plan", plan.to_str().unwrap()]).exits(0);
    let mut image = scratch.read("new.tap");
    assert_eq!(image, fs::read(samples.join("payroll.tap")).unwrap());

    // The class in both length words of the block at 850.
    (image[853], image[937]) = (0x80, 0x80);
    assert_eq!(image[..1440], fs::read(samples.join("damaged.tap")).unwrap());
}
