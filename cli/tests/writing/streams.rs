//! `-` is a stream, and never the name of a file.

use crate::DATED;
use crate::common::Scratch;

const SPEC: &str =
    "format = 1\n[layouts.A]\nlength = 1\nfields = [{ name = 'a', columns = '1' }]\n";

#[test]
fn tapes_pass_through_pipes() {
    let dir = Scratch::new();
    dir.write("STDIN", "ONE\nTWO\n").run(&format!("create file.tap STDIN {DATED}")).exits(0);
    dir.pipe("STDIN", &format!("create - - {DATED}"), "piped.tap").exits(0);
    assert_eq!(dir.read("piped.tap"), dir.read("file.tap"));

    dir.run("convert file.tap file.aws").exits(0);
    dir.pipe("piped.tap", "convert - - --to aws", "piped.aws").exits(0);
    assert_eq!(dir.read("piped.aws"), dir.read("file.aws"));

    dir.pipe("STDIN", "append file.aws -", "log").exits(0);
    assert_eq!(
        dir.pipe("file.aws", "extract - -C -", "log").exits(0).stdout,
        "ONE\nTWO\n".repeat(2)
    );
    for command in ["list", "dump", "check"] {
        assert!(
            dir.pipe("piped.aws", &format!("{command} -"), "log").exits(0).stdout.contains("STDIN")
        );
    }
    assert!(!dir.path("-").exists());
}

#[test]
fn typed_files_come_from_standard_input() {
    let dir = Scratch::new();
    dir.write("spec", SPEC).write("A", "X").write("plan", "format = 1\nfiles = [{ path = 'A' }]");
    for line in [
        "spec check -",
        "spec list -",
        "spec show A --spec -",
        "spec export - --as c -C -",
        "decode A A --spec -",
    ] {
        assert!(!dir.pipe("spec", line, "log").exits(0).stdout.is_empty());
    }
    assert_eq!(
        dir.pipe("plan", "create a.tap --plan - --json", "log").exits(0).json()["files"][0]["name"],
        "A"
    );
    assert!(dir.pipe("spec", "decode A --spec -", "log").exits(2).stderr.contains("twice"));
    assert!(!dir.path("-").exists());
}

#[test]
fn packs_and_tables_pass_through_pipes() {
    let dir = Scratch::new();
    dir.write("data", "BYTES")
        .pipe("data", "disk format - --model ec-100m --name A", "a.pack")
        .exits(0);
    dir.run("disk add a.pack P --blocks 0x10").exits(0);
    dir.pipe("data", "disk write a.pack P -", "log").exits(0);
    let read = dir.pipe("a.pack", "disk read - P -o -", "log").exits(0).stdout;
    assert_eq!(read, format!("{:\0<16384}", "BYTES"));

    dir.write("scenario", "format = 1\nmachine.tapes = [{ address = 0x580 }]");
    dir.run("devices run scenario --dump file.dump").exits(0);
    dir.pipe("scenario", "devices run - --dump -", "piped.dump").exits(0);
    assert_eq!(dir.read("piped.dump"), dir.read("file.dump"));
    dir.pipe("piped.dump", "devices check -", "log").exits(0);
    assert!(!dir.path("-").exists());
}

#[test]
fn where_no_stream_can_serve_a_dash_is_refused() {
    let dir = Scratch::new();
    dir.write("A", crate::bytes(9000)).run("create a.tap A").exits(0);
    for (line, reason) in [
        ("append - A", "stream"),
        ("create - A --capacity 3000", "a stream holds one"),
        ("create - A --json", "both the data and JSON"),
        ("kit -", "stream"),
        ("certify a.tap -o -", "stream"),
        ("certify --reader true --keep -", "stream"),
        ("disk add - P --blocks 1", "stream"),
        ("devices run A --tapes -", "stream"),
    ] {
        assert!(dir.refuses(line).split_once('\n').unwrap().1.contains(reason), "{line}");
    }
}
