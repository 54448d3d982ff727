//! A failed write never leaves a partial image, and never harms an existing one.

use crate::bytes;
use crate::common::Scratch;

#[test]
fn what_is_there_is_protected() {
    let dir = Scratch::new();
    dir.write("A", "ONE\n")
        .write("B", bytes(5000))
        .write("notes.tap", "my notes\n")
        .write("new-2.tap", "mine\n");
    dir.write("closed.toml", "format = 1\nset.accessibility = \"X\"");
    dir.run("create old.tap A --volume OLD001").exits(0);
    dir.run("create kept.tap A --expires 2040-01-01").exits(0);
    dir.run("create closed.tap --plan closed.toml").exits(0);
    let refusals = [
        "create old.tap A",
        "create old.tap A --force --volume NEW001",
        "create old.tap old.tap --force",
        "create old.tap A missing --force",
        "create notes.tap A",
        "create new.tap B --capacity 3000 --force",
        "create kept.tap A --force --relabel --today 2039-12-31",
        "create closed.tap A",
    ];
    insta::assert_snapshot!(refusals.map(|line| dir.refuses(line)).concat());
    dir.run("create old.tap A --force --volume NEW001 --relabel").exits(0);
    dir.run("create kept.tap A --force --today 2040-01-01").exits(0);
    dir.run("create closed.tap A --consent").exits(0);
}

/// A limit on the size of files stands in for a full disk. Its signal kills the command in the
/// midst of a write, unless it is ignored.
#[cfg(unix)]
#[test]
fn neither_a_full_disk_nor_a_kill_harms_an_image() {
    for (trap, status) in [("trap '' XFSZ;", Some(2)), ("", None)] {
        let dir = Scratch::new();
        dir.write("A", "ONE\n").write("B", bytes(900_000));
        dir.run("create old.tap A").exits(0);
        dir.run("create big.tap B").exits(0);
        let (old, names) = (dir.read("old.tap"), dir.names(""));
        for line in [
            "create new.tap B",
            "create old.tap B --force",
            "append old.tap B",
            "convert big.tap old.tap --force",
        ] {
            let script = format!("{trap} ulimit -c 0; ulimit -f 100; exec \"$0\" {line}");
            let output =
                dir.command("sh").args(["-c", &script, crate::common::METKA]).output().unwrap();
            assert_eq!(output.status.code(), status, "{line}");
            assert_eq!(dir.read("old.tap"), old, "{line}");
            let mut left = dir.names("");
            left.retain(|name| status.is_some() || !name.starts_with(".metka-"));
            assert_eq!(left, names, "{line}");
        }
    }
}

#[test]
fn a_read_only_image_has_no_write_ring() {
    let dir = Scratch::new();
    dir.write("A", "ONE\n").run("create old.tap A").exits(0);
    let mut permissions = dir.path("old.tap").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(dir.path("old.tap"), permissions).unwrap();
    assert!(dir.refuses("create old.tap A --force").contains("no write ring"));
    dir.refuses("append old.tap A");
}
