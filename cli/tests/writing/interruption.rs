//! Signals, kills and failing renames.

use std::collections::BTreeSet;
use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::process::{Output, Stdio};

use crate::DATED;
use crate::common::{METKA, Scratch};

fn hidden_files(dir: &Scratch, folder: &str) -> usize {
    dir.names(folder).iter().filter(|name| name.starts_with(".metka-")).count()
}

fn stderr(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into()
}

#[test]
fn a_signal_removes_the_part_file_and_frees_the_image() {
    for (name, number) in [("INT", 2), ("TERM", 15)] {
        let dir = Scratch::new();
        dir.write("A", "ONE\n").run("create old.tap A").exits(0);
        let old = dir.read("old.tap");
        // The command now waits for its input. It has locked the image and started the new one.
        let mut child = dir.command(METKA);
        child
            .args(["append", "old.tap", "/dev/stdin"])
            .stdin(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = child.spawn().unwrap();
        let _input = child.stdin.take();
        while hidden_files(&dir, "") == 0 {
            assert_eq!(child.try_wait().unwrap(), None);
            std::thread::yield_now();
        }
        assert!(dir.run("append old.tap A").exits(2).stderr.contains("in use by another program"));

        let kill = format!("kill -{name} {}", child.id());
        assert!(dir.command("sh").args(["-c", &kill]).status().unwrap().success());
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.signal(), Some(number));
        assert_eq!(stderr(&output), "error: interrupted; no file was written\n");
        assert_eq!((hidden_files(&dir, ""), dir.read("old.tap")), (0, old));
        dir.run("append old.tap A").exits(0);
    }
}

#[test]
fn an_extraction_that_fails_says_what_it_had_written() {
    let dir = Scratch::new();
    dir.write("A", "ONE\n").write("B", crate::bytes(900_000)).run("create set.tap A B").exits(0);
    let script = "trap '' XFSZ; ulimit -f 100; exec \"$0\" extract set.tap -C out";
    let output = dir.command("sh").args(["-c", script, METKA]).output().unwrap();
    assert!(stderr(&output).ends_with("1 file was already written, and is whole:\n  out/A\n"));
    assert_eq!((output.status.code(), dir.names("out")), (Some(2), vec!["A".to_owned()]));
}

/// Runs a command with a fault injected at some of its system calls of one kind. Returns `None` if
/// it made too few calls to reach the fault.
fn with_fault(dir: &Scratch, call: &str, fault: &str, line: &str) -> Option<Output> {
    let (trace, inject) = (format!("trace={call}"), format!("inject={call}:{fault}"));
    let mut strace = dir.command("strace");
    strace
        .args(["-f", "-o", "trace.log", "-e", &trace, "-e", &inject, METKA])
        .args(line.split(' '));
    let output = strace.output().unwrap();
    (!output.status.success()).then_some(output)
}

const CALLS: [&str; 2] = ["?rename,?renameat", "fsync"];

/// Replaces a set of three volumes by one with the same labels, with a fault at each step in turn.
/// `check` gets what the set then reads as.
fn at_each_step(fault: impl Fn(u32) -> String, mut check: impl FnMut(&Scratch, &Output, &str)) {
    let create = |from| format!("create set/s.tap {from}/F --capacity 3000 --force {DATED}");
    for call in CALLS {
        for step in 1.. {
            let dir = Scratch::new();
            let [old, new] = ["o", "n"].map(|letter| (letter.repeat(79) + "\n").repeat(100));
            dir.write("old/F", &old).write("new/F", &new).write("set/other", "");
            dir.run(&create("old")).exits(0);
            let Some(output) = with_fault(&dir, call, &fault(step), &create("new")) else { break };

            let status = dir.run("extract set/s.tap set/s-2.tap set/s-3.tap -C out").status;
            let state = match status {
                0 if dir.read("out/F") == old.as_bytes() => "old",
                0 if dir.read("out/F") == new.as_bytes() => "new",
                1 => "damaged",
                _ => panic!("{call} {step}: status {status}, or a mix of both sets"),
            };
            check(&dir, &output, state);
            dir.run(&create("new")).exits(0);
        }
    }
}

#[test]
#[ignore = "needs strace"]
fn a_kill_at_any_step_leaves_the_old_set_or_the_new_or_damage() {
    let mut states = BTreeSet::new();
    at_each_step(
        |step| format!("signal=KILL:when={step}"),
        |_, _, state| {
            states.insert(state.to_owned());
        },
    );
    assert_eq!(Vec::from_iter(states), ["damaged", "new", "old"]);
}

#[test]
#[ignore = "needs strace"]
fn an_error_at_any_step_says_what_is_left() {
    for (from_then_on, expected) in [("", &["new", "old"][..]), ("+", &["damaged", "new", "old"])] {
        let mut states = BTreeSet::new();
        at_each_step(
            |step| format!("error=EIO:when={step}{from_then_on}"),
            |dir, output, state| {
                let words = match state {
                    "old" => "the old set is unchanged",
                    "new" => "the new set is in place",
                    _ => "reads as damaged; the old set/s.tap is kept as",
                };
                assert!(stderr(output).contains(words), "{state}: {}", stderr(output));
                assert_eq!(hidden_files(dir, "set") > 0, state == "damaged");
                states.insert(state.to_owned());
            },
        );
        assert_eq!(Vec::from_iter(states), expected);
    }
}

#[test]
#[ignore = "needs strace"]
fn a_new_image_and_its_folder_are_synced() {
    let dir = Scratch::new();
    dir.write("A", "ONE\n");
    for line in
        ["create a.tap A", "convert a.tap a.aws", "disk format a.pack --model ec-100m --name A"]
    {
        let mut strace = dir.command("strace");
        strace.args(["-y", "-o", "trace.log", "-e", "trace=fsync,/^rename", METKA]);
        assert!(strace.args(line.split(' ')).output().unwrap().status.success());
        let log = fs::read_to_string(dir.path("trace.log")).unwrap();
        let calls: Vec<_> = log.lines().map(|call| (&call[..5], call.contains(".part"))).collect();
        assert_eq!(calls[..3], [("fsync", true), ("renam", true), ("fsync", false)], "{log}");
    }
}

#[test]
#[ignore = "needs strace"]
fn an_interrupted_disk_write_says_which_blocks_it_wrote() {
    let dir = Scratch::new();
    dir.write("data", vec![7; 20_000 << 10])
        .run("disk format a.pack --model ec-100m --name A")
        .exits(0);
    dir.run("disk add a.pack P --blocks 20000").exits(0);
    let output =
        with_fault(&dir, "write", "signal=TERM:when=3", "disk write a.pack P data").unwrap();
    dir.run("disk read a.pack P -o back").exits(0);
    let last = dir.read("back").iter().rposition(|&byte| byte == 7).unwrap() / 1024;
    let told = format!("blocks 0 to {last} of partition \"P\" variant 1 were already written");
    assert!(stderr(&output).contains(&told), "{}", stderr(&output));
}
