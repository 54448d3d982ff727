//! `list`, `dump` and `extract`, as a user meets them.

#[path = "../common/mod.rs"]
mod common;

use std::io::{Read, Write};
use std::process::Stdio;

use common::{METKA, Scratch};
use flate2::Compression;
use flate2::write::GzEncoder;
use insta::assert_snapshot;

fn simh(objects: &[&[u8]]) -> Vec<u8> {
    let framed = objects.iter().flat_map(|block| {
        let word = u32::try_from(block.len()).unwrap().to_le_bytes();
        let tail = if block.is_empty() { &[][..] } else { &word };
        [&word, *block, &[0][..block.len() % 2], tail].concat()
    });
    framed.collect()
}

/// A volume of D files, each of one block.
fn tape(files: &[(&str, &[u8])]) -> Vec<u8> {
    let label = |text: String| simh(&[format!("{text:<80}").as_bytes()]);
    let mut image = label(format!("VOL1{:<75}3", "TEST01"));
    for (number, (name, block)) in (1..).zip(files) {
        let group = |tag: &str, blocks: u8| {
            let first =
                format!("{tag}1{name:<17}TEST010001{number:04}000100 84032 00000 {blocks:06}");
            [label(first), label(format!("{tag}2{:<46}00", "D0204800084")), simh(&[b""])].concat()
        };
        image.extend([group("HDR", 0), simh(&[block, b""]), group("EOF", 1)].concat());
    }
    [image, simh(&[b""])].concat()
}

fn sound() -> Vec<u8> {
    tape(&[("HELLO.TXT", b"0009HELLO0009WORLD"), ("CODE.BIN", b"0007\x00\x01\xFF")])
}

fn with(image: impl AsRef<[u8]>) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("a.tap", image);
    scratch
}

#[test]
fn list() {
    let scratch = with(sound());
    assert_snapshot!("list", scratch.run("list a.tap"));
    assert_snapshot!("list_json", scratch.run("list a.tap --json"));
}

#[test]
fn dump() {
    let scratch = with(tape(&[("HELLO.TXT", b"0009HELLO0009WORLD")]));
    assert_snapshot!("dump", scratch.run("dump a.tap --hex"));
    assert_snapshot!("dump_json", scratch.run("dump a.tap --json --hex"));
}

#[test]
fn dump_reads_99365_as_never_only_in_an_expiry_date() {
    let mut image = tape(&[("A", b"0005A")]);
    let dates = image.windows(12).position(|found| found == b" 84032 00000").unwrap();
    image[dates..dates + 12].copy_from_slice(b" 99365 99365");
    let shown = with(image).run("dump a.tap").exits(0).stdout;
    let lines: Vec<_> = shown.lines().filter(|line| line.contains("99365")).collect();
    assert!(lines[0].ends_with("1999-12-31") && lines[1].ends_with("never"), "{shown}");
}

#[test]
fn extract_says_how_it_wrote_each_file() {
    let scratch = with(sound());
    assert_snapshot!("extract", scratch.run("extract a.tap -C out").to_string().replace('\\', "/"));
    assert_eq!(scratch.read("out/HELLO.TXT"), b"HELLO\nWORLD\n");
    assert_eq!(scratch.read("out/CODE.BIN"), b"\x00\x01\xFF");
    assert_eq!(scratch.read("a.tap"), sound());

    let refusal = scratch.run("extract a.tap -C out --as blocks").exits(2);
    assert!(refusal.stderr.contains("--force"), "{refusal}");
    assert_eq!(scratch.read("out/HELLO.TXT"), b"HELLO\nWORLD\n");
    scratch.run("extract a.tap -C out --as blocks --force --file 1").exits(0);
    assert_eq!(scratch.read("out/HELLO.TXT"), b"0009HELLO0009WORLD");
}

#[test]
fn a_cut_image_gives_what_it_has_and_status_1() {
    let scratch = with(&sound()[..268 + 4 + 16]);
    let run = scratch.run("extract a.tap -C out --json");
    assert_snapshot!("extract_cut_json", run.to_string().replace("\\\\", "/"));
    assert_eq!(scratch.read("out/HELLO.TXT"), b"HELLO\nWOR\n");
}

#[test]
fn a_gzip_image_opens_as_it_is() {
    let mut packed = GzEncoder::new(Vec::new(), Compression::default());
    packed.write_all(&sound()).unwrap();
    let mut packed = packed.finish().unwrap();
    let scratch = with(&packed);
    scratch.run("extract a.tap -C out").exits(0);
    assert_eq!(scratch.read("out/HELLO.TXT"), b"HELLO\nWORLD\n");

    let checksum = packed.len() - 8;
    packed[checksum] ^= 1;
    let listing = with(packed).run("list a.tap --json").exits(1).json();
    assert!(listing["files"].as_array().unwrap().iter().all(|file| file["complete"] == false));
}

#[test]
fn what_is_no_image_gets_one_line_and_status_2() {
    let scratch = Scratch::new();
    let mut tar = vec![0; 1024];
    tar[..4].copy_from_slice(b"name");
    tar[257..262].copy_from_slice(b"ustar");
    scratch.write("empty", "").write("letter", "Dear archivist,\n").write("tar", tar);
    scratch.write("zip", b"PK\x03\x04\x14\0\0\0").write("folder/file", "");
    let mut refusals = String::new();
    for name in ["missing", "empty", "letter", "tar", "zip", "folder"] {
        let [list, dump, extract] = ["list", "dump", "extract -C out"]
            .map(|verb| scratch.run(&format!("{verb} {name}")).exits(2));
        assert_eq!((list.stdout.as_str(), list.stderr.lines().count()), ("", 1));
        assert_eq!([&dump.stderr, &extract.stderr], [&list.stderr; 2]);
        refusals += &list.stderr;
    }
    assert!(!scratch.path("out").exists());
    assert_snapshot!(refusals);
}

#[test]
fn names_stay_in_the_folder_and_apart() {
    let names = ["../UP", "/ROOT", "TWIN", "TWIN"];
    let scratch = with(tape(&names.map(|name| (name, &b"0005X"[..]))));
    scratch.run("extract a.tap -C out").exits(0);
    assert_eq!(scratch.names("."), ["a.tap", "out"]);
    assert_eq!(scratch.names("out"), ["TWIN", "TWIN~2", "_.._UP", "_ROOT"]);
}

#[test]
fn no_control_character_reaches_the_terminal() {
    let scratch = with(tape(&[("\x1B[2J\x07\r\n\x7F", b"0008\x1B[2J")]));
    for verb in ["list", "dump", "dump --hex", "extract -C out --force", "check"] {
        for json in ["", "--json"] {
            let mut command = scratch.command(METKA);
            let output =
                command.args(format!("{verb} a.tap {json}").split_whitespace()).output().unwrap();
            let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
            assert!(printed.contains("[2J"), "{verb} {json}: {printed}");
            assert!(!printed.contains(|c: char| c.is_control() && c != '\n'), "{verb} {json}");
        }
    }
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let scratch = with(simh(&vec![&[b'X'; 80][..]; 20_000]));
    let mut command = scratch.command(METKA);
    command.args(["dump", "a.tap"]).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));

    // The exit status is kept even if the pipe's reader has closed it.
    let scratch = with(&sound()[..300]);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output =
        scratch.command(METKA).args(["list", "a.tap", "--json"]).stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(1), Vec::new()));
}

#[test]
fn flags_override_hdr2() {
    let scratch = with(sound());
    scratch
        .run("extract a.tap --file hello.txt --format f --record-length 8 --prefix-length 2")
        .exits(0);
    assert_eq!(scratch.read("HELLO.TXT"), b"09HELLO0\n009WORLD\n");
}

#[test]
fn a_table_needs_a_layout_that_exists() {
    let scratch = with(sound());
    scratch.write(
        "s.toml",
        "format = 1\n[layouts.Word]\nlength = 5\nfields = [{ name = 'word', columns = '1-5' }]",
    );
    let refusals = [
        "--as csv",
        "--spec s.toml --layout Wort",
        "--spec s.toml --layout Word --as text",
        "--file 3",
    ]
    .map(|flags| scratch.run(&format!("extract a.tap -C out {flags}")).exits(2).stderr);
    assert_snapshot!(refusals.concat());
    assert!(!scratch.path("out").exists());

    scratch.run("extract a.tap --spec s.toml --layout Word --file 1").exits(0);
    assert_eq!(scratch.read("HELLO.TXT.csv"), b"word\nHELLO\nWORLD\n");
}
