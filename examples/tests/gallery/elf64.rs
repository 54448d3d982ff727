//! ELF, whose tables are views. The values are those of `readelf -hlSW`.

use fixed::Message;
use metka_example::gallery::elf64::Elf64;
use serde_json::{Value as Json, json};

use crate::{assert_holds, check, codec, hex, interpreted, sample};

fn check_elf(file: &str, header: &Json, segment: &Json, sections: &Json) {
    let (codec, bytes) = (codec("elf64", "Elf64"), sample(file));
    check::<Elf64>(&codec, &bytes, header);

    let expected = json!({ "segments": [segment], "sections": { "headers": sections } });
    assert_holds(&interpreted(&codec, &bytes), &expected, "interpreted");

    // serde leaves views out, so they are read here.
    let elf = Elf64::from_bytes(&bytes).unwrap();
    let headers = elf.sections.unwrap().get().unwrap().headers.get().unwrap();
    let headers = headers.iter().map(|section| {
        let mut json = json!(section);
        json["name"] = json!(section.name.get().unwrap());
        json["data"] = json!(section.data.map(|data| hex(data.get().unwrap())));
        json
    });
    let found = json!({
        "segments": elf.segments.get().unwrap(),
        "sections": { "headers": headers.collect::<Vec<_>>() },
    });
    assert_holds(&found, &expected, "generated");
}

#[test]
fn a_little_endian_file_has_the_tables_that_readelf_lists() {
    check_elf(
        "x86-64.elf",
        &json!({ "byte_order": "Little", "kind": "Executable", "machine": 62, "entry": 0x40_0078 }),
        &json!({ "kind": 1, "flags": 7, "offset": 0x78, "file_size": 0x1006, "memory_size": 0x2008 }),
        &json!([
            { "name": "", "kind": 0 },
            { "name": ".text", "address": 0x40_0078, "offset": 0x78, "size": 1 },
            { "name": ".data", "address": 0x40_1079, "data": hex("Hello") },
            { "name": ".bss", "size": 0x1002, "data": null },
            { "name": ".shstrtab", "offset": 0x107e, "size": 0x1c },
        ]),
    );
}

#[test]
fn a_big_endian_file_has_the_tables_that_readelf_lists() {
    check_elf(
        "s390x.elf",
        &json!({ "byte_order": "Big", "kind": "Executable", "machine": 22, "entry": 0x100_0078 }),
        &json!({ "kind": 1, "flags": 7, "offset": 0x78, "file_size": 0x100c, "memory_size": 0x2010 }),
        &json!([
            { "name": "", "kind": 0 },
            { "name": ".text", "address": 0x100_0078, "offset": 0x78, "size": 4 },
            { "name": ".data", "address": 0x100_107c, "data": hex("Hello\0\0\0") },
            { "name": ".bss", "size": 0x1004, "data": null },
            { "name": ".shstrtab", "offset": 0x1084, "size": 0x1c },
        ]),
    );
}
