//! `--help`, the man page and the completions.

#[path = "../common/mod.rs"]
mod common;

use common::{METKA, Scratch};

/// Every command line, from `metka` down, with its `--help`.
fn helps() -> Vec<(String, String)> {
    fn walk(scratch: &Scratch, words: &str, found: &mut Vec<(String, String)>) {
        let mut command = scratch.command(METKA);
        command.env("COLUMNS", "100").args(words.split_whitespace()).arg("--help");
        let help = String::from_utf8(command.output().unwrap().stdout).unwrap();
        let help = help.replace(&format!("metka{}", std::env::consts::EXE_SUFFIX), "metka");
        found.push((format!("metka{words}"), help.clone()));
        let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
        let names = (listed.take_while(|line| !line.is_empty()))
            .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
            .filter(|name| !["", "help"].contains(name));
        names.for_each(|name| walk(scratch, &format!("{words} {name}"), found));
    }
    let mut found = Vec::new();
    walk(&Scratch::new(), "", &mut found);
    assert!(found.iter().any(|(command, _)| command == "metka spec export"));
    found
}

/// The command line is an interface that later releases keep, so any change to it must be seen.
#[test]
fn help() {
    let helps: Vec<_> =
        helps().iter().map(|(command, help)| format!("$ {command} --help\n{help}")).collect();
    insta::assert_snapshot!(helps.join("\n"));
}

#[test]
fn every_help_ends_with_an_example_of_its_command() {
    let lacks_example = |(command, help): &&(String, String)| {
        let last = help.trim_end().rsplit("\n\n").next().unwrap();
        !(last.starts_with("Example") && last.contains(&format!("{command} ")))
    };
    let helps = helps();
    let lacking: Vec<_> = helps.iter().filter(lacks_example).map(|(command, _)| command).collect();
    assert!(lacking.is_empty(), "--help does not end with an example: {lacking:?}");
}

#[test]
fn the_man_page_has_every_command_and_flag() {
    let page = Scratch::new().run("man").exits(0).stdout.replace("\\-", "-");
    assert!(page.contains(".TH METKA 1"), "{page}");
    for (command, help) in helps().iter().filter(|(_, help)| !help.contains("\nCommands:\n")) {
        let heading = format!(".SH \"{}\"\n", command.to_uppercase());
        let (_, after) = page.split_once(&heading).unwrap_or_else(|| panic!("no {heading}"));
        let section = after.split("\n.SH ").next().unwrap();
        for flag in flags(help) {
            assert!(section.contains(flag), "{command} {flag}");
        }
    }
}

#[test]
fn each_shell_completes_every_command_and_flag() {
    let helps = helps();
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = Scratch::new().run(&format!("completions {shell}")).exits(0).stdout;
        for (command, help) in &helps {
            for word in command.split(' ').chain(flags(help)) {
                assert!(
                    script.contains(word.trim_start_matches('-')),
                    "{shell}: {command}: {word}"
                );
            }
        }
    }
}

fn flags(help: &str) -> impl Iterator<Item = &str> {
    let options = help.lines().filter(|line| line.trim_start().starts_with('-'));
    options.filter_map(|line| line.split(' ').take(8).find(|word| word.starts_with("--")))
}
