//! The types that messages need and Kaitai lacks. Each is written only if it is used.

use metka_form::VarintFormat;

use super::Types;
use super::yaml::Map;

pub(super) fn attribute(id: &str) -> Map {
    Map::default().bare("id", id)
}

pub(super) fn instance(id: &str, value: &str) -> (String, Map) {
    (id.to_owned(), Map::default().text("value", value))
}

impl Types<'_> {
    /// The keys of an attribute that takes no bytes, and keeps a number as its `value`.
    pub(super) fn mark(&self, value: &str) -> Map {
        let name = self.define("mark", || {
            Map::default()
                .text("doc", "Takes no bytes. Keeps a number as it was at this place.")
                .list("params", vec![attribute("value").bare("type", "s8")])
        });
        Map::default().text("type", &format!("{name}({value})"))
    }

    /// The keys of an attribute that takes no bytes, and has those at an offset as its `bytes`.
    pub(super) fn peek(&self, offset: &str, size: usize) -> Map {
        let name = self.define("peek", || {
            let bytes = Map::default().bare("pos", "offset").bare("size", "len_bytes");
            Map::default()
                .text("doc", "Takes no bytes. Looks at those that are to come.")
                .list(
                    "params",
                    ["offset", "len_bytes"].map(|id| attribute(id).bare("type", "s8")).into(),
                )
                .map("instances", Map::default().map("bytes", bytes))
        });
        Map::default().text("type", &format!("{name}({offset}, {size})"))
    }

    /// The name of a type that cannot be read.
    pub(super) fn stop(&self) -> String {
        self.define("stop", || {
            let never = attribute("never")
                .bare("size", 0)
                .map("valid", Map::default().text("expr", "false"));
            Map::default().text("doc", "Stops the parser with an error.").list("seq", vec![never])
        })
    }

    /// The name of the type of a binary number in as many bytes as it needs. One that does not end
    /// by itself fills its stream, and takes whether it is little-endian.
    pub(super) fn varint(&self, format: VarintFormat, signed: bool) -> String {
        let (name, doc, bits) = match (format, signed) {
            (VarintFormat::Leb128, false) => ("leb128", "7 bits to a byte, the lowest first", 7),
            (VarintFormat::Leb128, true) => ("sleb128", "7 bits to a byte, the lowest first", 7),
            (VarintFormat::Vlq, _) => ("vlq", "7 bits to a byte, the highest first", 7),
            (_, false) => ("var_uint", "all the bytes that it is given", 8),
            (_, true) => ("var_int", "all the bytes that it is given", 8),
        };
        self.define(name, || {
            let doc = format!("{} number in {doc}.", if signed { "A signed" } else { "A" });
            Map::default().text("doc", &doc).then(varint(format, signed, bits))
        })
    }
}

fn varint(format: VarintFormat, signed: bool, bits: usize) -> Map {
    // The group of bits that has this place, from the lowest.
    let group = |place: &str| match format {
        VarintFormat::Leb128 => format!("groups[{place}]"),
        VarintFormat::Vlq => format!("groups[groups.size - 1 - {place}]"),
        _ => format!("groups[is_little ? {place} : groups.size - 1 - {place}]"),
    };
    // A negative number is added up from its complement, which JavaScript keeps exact.
    let (mask, flip) = ((1 << bits) - 1, if signed { " ^ flip" } else { "" });
    let terms = (0..64_usize.div_ceil(bits)).map(|place| {
        let (group, weight) = (group(&place.to_string()), 1_u64 << (bits * place));
        format!("(groups.size > {place} ? (({group}{flip}) & {mask}).as<u8> * {weight} : 0)")
    });
    let sum = terms.collect::<Vec<_>>().join(" + ");
    let instances = if signed {
        let (top, sign) = (group("(groups.size - 1)"), 1 << (bits - 1));
        vec![
            instance("flip", &format!("({top} & {sign}) != 0 ? {mask} : 0")),
            instance("sum", &format!("({sum}).as<s8>")),
            instance("value", "(flip != 0 ? -1 - sum : sum).as<s8>"),
        ]
    } else {
        vec![instance("value", &format!("({sum}).as<u8>"))]
    };
    let groups = attribute("groups").bare("type", "u1");
    let (params, groups) = if format.ends_itself() {
        (Vec::new(), groups.bare("repeat", "until").text("repeat-until", "_ < 128"))
    } else {
        (vec![attribute("is_little").bare("type", "bool")], groups.bare("repeat", "eos"))
    };
    Map::default()
        .list("params", params)
        .list("seq", vec![groups])
        .map("instances", instances.into_iter().collect())
}
