//! After a text is edited to another length, in Rust and in JSON, the format's own tool takes the file.

use std::fs;
use std::path::Path;
use std::process::Command;

use fixed::Message;
use metka_example::gallery::gzip::Gzip;
use metka_example::gallery::png::{ChunkData, Png};
use metka_example::gallery::ustar::{MemberData, Tar};
use serde_json::{Value as Json, json};

use crate::{codec, hex, interpreted, sample};

/// What the tool prints for the bytes. It must succeed without a warning.
#[track_caller]
fn output(program: &str, arguments: &[&str], bytes: &[u8]) -> String {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("edited-for-{program}"));
    fs::write(&path, bytes).unwrap();
    let mut command = Command::new(program);
    command.args(arguments).arg(path);
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success() && output.stderr.is_empty(), "{command:?}: {output:?}");
    String::from_utf8_lossy(&output.stdout).into_owned()
}

/// Removes computed values, so that `encode` computes them again.
fn remove(object: &mut Json, keys: &[&str]) {
    for key in keys {
        object.as_object_mut().unwrap().remove(*key).unwrap();
    }
}

#[test]
#[ignore = "needs pngcheck"]
fn pngcheck_shows_an_edited_title() {
    let (codec, bytes) = (codec("png", "Png"), sample("pillow.png"));
    for title in ["A title that is longer than it was", "Z"] {
        let mut png = Png::from_bytes(&bytes).unwrap();
        let ChunkData::Text(text) = &mut png.chunks.to_mut().unwrap()[1].data else { panic!() };
        text.text = title.into();

        let mut json = interpreted(&codec, &bytes);
        json["chunks"][1]["data"]["Text"]["text"] = json!(title);
        remove(&mut json["chunks"][1], &["length", "crc"]);

        for edited in [png.to_vec().unwrap(), codec.encode(&json).unwrap()] {
            let report = output("pngcheck", &["-t"], &edited);
            assert!(report.contains(&format!("Title:\n    {title}\n")), "{report}");
        }
    }
}

#[test]
#[ignore = "needs GNU tar"]
fn tar_extracts_an_edited_file_and_the_one_after_it() {
    let codec = codec("ustar", "Tar");
    for (file, next) in [("ustar.tar", ""), ("gnu.tar", "long\n"), ("pax.tar", "long\n")] {
        for text in ["This takes more than one block.\n".repeat(20), "Hi\n".to_owned()] {
            let (bytes, name) = (sample(file), "another-name.txt");
            let mut tar = Tar::from_bytes(&bytes).unwrap();
            let member = &mut tar.members.to_mut().unwrap()[0];
            member.header.name = name.parse().unwrap();
            member.data = MemberData::Unknown(text.as_bytes());

            let mut json = interpreted(&codec, &bytes);
            let member = &mut json["members"][0];
            member["header"]["name"] = json!(name);
            member["data"]["Unknown"] = json!(hex(&text));
            remove(&mut member["header"], &["size", "checksum"]);

            for edited in [tar.to_vec().unwrap(), codec.encode(&json).unwrap()] {
                assert_eq!(output("tar", &["-tf"], &edited).lines().next(), Some(name));
                assert_eq!(output("tar", &["-xOf"], &edited), format!("{text}{next}"));
            }
        }
    }
}

#[test]
#[ignore = "needs gzip"]
fn gzip_lists_an_edited_name() {
    let (codec, bytes) = (codec("gzip", "Gzip"), sample("hello.txt.gz"));
    for name in ["a-name-that-is-longer.txt", "z"] {
        let mut gzip = Gzip::from_bytes(&bytes).unwrap();
        gzip.name = Some(name.into());

        let mut json = interpreted(&codec, &bytes);
        json["name"] = json!(name);

        for edited in [gzip.to_vec().unwrap(), codec.encode(&json).unwrap()] {
            let list = output("gzip", &["--list", "--name"], &edited);
            assert!(list.ends_with(&format!("/{name}\n")), "{list}");
            assert_eq!(output("gzip", &["-dc"], &edited), "Hello, world\n");
        }
    }
}
