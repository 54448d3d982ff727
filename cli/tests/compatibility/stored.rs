use std::fs::File;
use std::io::{Seek, SeekFrom, Write};

use serde_json::json;

use crate::format_1;

#[test]
fn a_spec_means_what_it_did() {
    let scratch = format_1();
    let card = json!({
        "name": "АДА", "shop": "AC", "hours": 160, "balance": -12.5, "change": -12, "zoned": -12,
        "packed": -123, "paid": "1984-02-01", "active": true, "grade": "Senior",
        "model": { "Unknown": 9 }, "counts": [1, 256], "delta": -2, "raw": "00ff", "reserved": "3f3f",
    });
    let card_hex = "504159 e1e4e120 c1c3 313630 2d31323530 2031322d 314b 123d 203834303332 59 53 09 \
                    01000001 fe 00ff 3f3f 20";
    let disk = json!({ "Disk": { "state": 128, "model": "Large", "pack": "СИС" } });
    let printer = json!({ "Printer": { "margins": [-1, 7], "spare": [1, 0, 0] } });
    for (layout, hex, value) in [
        ("Card", card_hex, card),
        ("Device", "1802f3e9f300", disk),
        ("Device", "2001ffff0007", printer),
    ] {
        let hex = hex.replace(' ', "");
        let decoded = scratch.run(&format!("decode {layout} --spec spec.toml --json --hex {hex}"));
        assert_eq!(decoded.exits(0).json(), value);
        scratch.write("value.json", value.to_string());
        let encoded = scratch.run(&format!("encode {layout} value.json --spec spec.toml --hex"));
        assert_eq!(encoded.exits(0).stdout.trim(), hex);
    }
}

#[test]
fn a_plan_writes_the_tape_that_it_did() {
    let scratch = format_1();
    scratch.run("create new.tap --plan plan.toml").exits(0);
    assert_eq!(scratch.read("new.tap"), scratch.read("plan.tap"));
}

#[test]
fn tapes_give_back_their_files() {
    for (images, text, levels) in [
        ("plan.tap --standard bn", "cards.txt", json!([4])),
        ("gost-2.e11 gost.e11", "text.txt", json!([4])),
        ("koi7.tpc", "text.txt", json!([3, 4])),
        ("iso4.het", "cards.txt", json!([])),
        ("ibm.aws", "text.txt", json!([])),
    ] {
        let scratch = format_1();
        assert_eq!(scratch.run(&format!("check {images} --json")).json()["levels"], levels);
        let images = images.split(" --").next().unwrap();
        let listing = scratch.run(&format!("extract {images} -C out --json")).exits(0).json();
        let files = listing["files"].as_array().unwrap().iter();
        let contents: Vec<_> =
            files.map(|file| scratch.read(file["path"].as_str().unwrap())).collect();
        assert_eq!(contents, [scratch.read(text), scratch.read("bytes.bin")], "{images}");
    }
}

#[test]
fn a_pack_opens_with_its_catalogue_and_its_spare() {
    const BLOCK: u64 = 1024;
    let scratch = format_1();
    let mut pack = File::create(scratch.path("old.pack")).unwrap();
    pack.set_len(77_900 * BLOCK).unwrap();
    let label = scratch.read("label.bin");
    // Block 10 is on the track that was replaced by the first spare.
    for (block, bytes) in [(0, &label[..]), (76_751, &label), (76_760, b"ON THE SPARE")] {
        pack.seek(SeekFrom::Start(block * BLOCK)).unwrap();
        pack.write_all(bytes).unwrap();
    }
    drop(pack);

    scratch.run("disk check old.pack").exits(0);
    scratch.run("disk read old.pack ЗАРПЛАТА -o first").exits(0);
    scratch.run("disk read old.pack ЗАРПЛАТА --variant 2 -o second").exits(0);
    let [first, second] = ["first", "second"].map(|name| scratch.read(name));
    assert_eq!((first.len(), second.len()), (20 * 1024, 7 * 1024));
    assert!(first[1024..].starts_with(b"ON THE SPARE"));
}

#[test]
fn a_scenario_gives_the_answers_and_the_tables_that_it_did() {
    let scratch = format_1();
    scratch.run("devices check tables.bin").exits(0);
    scratch.run("devices run scenario.toml --dump new.bin").exits(0);
    let [old, new] =
        ["tables.bin", "new.bin"].map(|dump| scratch.run(&format!("devices show {dump}")));
    assert!(old.stdout.contains("ЗАРПЛАТА"), "{old}");
    assert_eq!(old.exits(0).stdout, new.exits(0).stdout);
}
