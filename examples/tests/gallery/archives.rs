//! gzip, tar, cpio and ar.

use metka_example::gallery::{ar::Ar, cpio::Cpio, gzip::Gzip, ustar::Tar};
use serde_json::{Value as Json, json};

use crate::{check, codec, hex, sample};

const HELLO: &str = "Hello, world\n";
/// 2001-09-09 01:46:40 UTC.
const MODIFIED: u32 = 1_000_000_000;

#[test]
fn gzip_has_the_values_that_gzip_lists() {
    let expected =
        json!({ "name": "hello.txt", "modified": MODIFIED, "crc": 0x475a_3fa6, "size": 13 });
    check::<Gzip>(&codec("gzip", "Gzip"), &sample("hello.txt.gz"), &expected);
}

/// Every tar sample starts with the same file.
fn check_tar(file: &str, [user, group]: [&str; 2], others: &[Json]) {
    let header = json!({
        "name": "hello.txt", "kind": "0", "mode": 0o644, "size": 13, "modified": MODIFIED,
        "user": user, "uid": 1000, "group": group, "gid": 50,
    });
    let first = json!({ "header": header, "data": { "Unknown": hex(HELLO) } });
    let members = [&[first], others].concat();
    check::<Tar>(&codec("ustar", "Tar"), &sample(file), &json!({ "members": members }));
}

#[test]
fn ustar_has_the_members_that_tar_lists() {
    let link = json!({ "name": "link", "kind": "2", "mode": 0o777, "link": "hello.txt" });
    check_tar("ustar.tar", ["ada", "staff"], &[json!({ "header": link })]);
}

#[test]
fn gnu_and_pax_have_the_long_name_that_tar_lists() {
    let name = "long".repeat(26) + ".txt";
    let file = json!({ "header": { "size": 5 }, "data": { "Unknown": hex("long\n") } });
    check_tar(
        "gnu.tar",
        ["", ""],
        &[json!({ "data": { "LongName": { "name": name } } }), file.clone()],
    );
    let records = json!([{ "entry": { "keyword": "path", "value": name } }]);
    check_tar(
        "pax.tar",
        ["ada", "staff"],
        &[json!({ "data": { "PaxHeader": { "records": records } } }), file],
    );
}

#[test]
fn cpio_has_the_entries_that_cpio_lists() {
    let sum: u32 = HELLO.bytes().map(u32::from).sum();
    for (file, checksum) in [("newc.cpio", None), ("crc.cpio", Some(sum))] {
        let expected = json!({ "entries": [
            {
                "name": "hello.txt", "mode": 0o100_644, "links": 1, "uid": 1000, "gid": 50,
                "modified": MODIFIED, "size": 13, "checksum": checksum, "data": hex(HELLO),
            },
            { "name": "link", "mode": 0o120_777, "size": 9, "data": hex("hello.txt") },
            { "name": "TRAILER!!!" },
        ] });
        check::<Cpio>(&codec("cpio", "Cpio"), &sample(file), &expected);
    }
}

#[test]
fn ar_has_the_members_and_symbols_that_ar_and_nm_list() {
    // `ar tO` gives the offset of the data, which follows a header of 60 bytes.
    let expected = json!({ "members": [
        { "data": { "Symbols": { "names": ["_start"], "offsets": [0x12c - 60] } } },
        { "data": { "LongNames": { "text": "a-long-member-name.o/\n" } } },
        { "name": "hello.txt/", "mode": 0o644, "size": 13, "data": { "Unknown": hex(HELLO) } },
        { "name": "/0", "uid": 0, "gid": 0, "modified": 0, "size": 624 },
    ] });
    check::<Ar>(&codec("ar", "Ar"), &sample("gnu.a"), &expected);
}
