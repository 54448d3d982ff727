//! The tables for people and for JSON: each entry in use, as words and as fields.

use std::fmt::{self, Write as _};

use serde::ser::{Error as _, SerializeMap};
use serde::{Serialize, Serializer};

use super::{Table, Tables};
use crate::Layout;
use crate::elbrus::words::{self, DeviceEntry, PackEntry, PartitionEntry, SystemNumbers, WORD};
use crate::interpret::{Codec, Raw, Reading, Value};

struct Entry {
    /// The system number in ТУС and ТВУС, and the first of the four addresses in `ТАБ_СИС_N`.
    index: usize,
    words: Vec<u64>,
    bytes: Vec<u8>,
}

#[derive(Serialize)]
struct JsonEntry {
    index: usize,
    /// The words in hex, because many JSON readers would round a 64-bit number.
    words: Vec<String>,
    /// The fields, in the JSON form that the interpreter can encode.
    fields: serde_json::Value,
}

impl Table {
    fn key(self) -> &'static str {
        match self {
            Self::SystemNumbers => "system_numbers",
            Self::Devices => "devices",
            Self::VirtualDevices => "virtual_devices",
            Self::Packs => "packs",
            Self::Partitions => "partitions",
        }
    }

    fn codec(self) -> Codec {
        let description = match self {
            Self::SystemNumbers => SystemNumbers::DESCRIPTION,
            Self::Devices | Self::VirtualDevices => DeviceEntry::DESCRIPTION,
            Self::Packs => PackEntry::DESCRIPTION,
            Self::Partitions => PartitionEntry::DESCRIPTION,
        };
        Codec::builtin(description.name()).expect("the types come from the built-in spec")
    }
}

impl Tables {
    fn entries(&self, table: Table) -> impl Iterator<Item = Entry> {
        (0..self.len(table)).filter_map(move |at| {
            let words: Vec<_> = self.entry_words(table, at).collect();
            let index = match table {
                Table::SystemNumbers => at * super::tables::NUMBERS_IN_WORD,
                Table::VirtualDevices => at + self.len(Table::Devices),
                _ => at,
            };
            let used = words.iter().any(|&word| word != 0);
            used.then(|| Entry { index, bytes: words::to_bytes(words.iter().copied()), words })
        })
    }
}

impl Serialize for Tables {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(Table::ALL.len()))?;
        for table in Table::ALL {
            let codec = table.codec();
            let mut shown = Vec::new();
            for Entry { index, words, bytes } in self.entries(table) {
                let fields = codec.decode(&bytes).map_err(S::Error::custom)?.to_json();
                let words = words.iter().map(|word| format!("{word:016x}")).collect();
                shown.push(JsonEntry { index, words, fields });
            }
            map.serialize_entry(table.key(), &shown)?;
        }
        map.end()
    }
}

/// Each word is followed by its fields that are not zero, under their names in the document.
impl fmt::Display for Tables {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for table in Table::ALL {
            let codec = table.codec();
            writeln!(f, "{table}")?;
            for Entry { index, words, bytes } in self.entries(table) {
                let fields = codec.decode(&bytes).map_err(|_| fmt::Error)?.fields;
                for (at, word) in words.iter().enumerate() {
                    match table {
                        Table::SystemNumbers => write!(f, "  {index:03X}")?,
                        _ if at == 0 => write!(f, "{index:5}")?,
                        _ => write!(f, "{:5}", "")?,
                    }
                    let own: Vec<_> =
                        fields.iter().filter(|x| x.bytes.start / WORD == at).collect();
                    let text = if table == Table::SystemNumbers {
                        numbers(index, &own)
                    } else {
                        named(&own)
                    };
                    writeln!(f, "  {}", format!("{word:016X} {text}").trim_end())?;
                }
            }
        }
        Ok(())
    }
}

fn numbers(first_address: usize, elements: &[&Reading<'_>]) -> String {
    let mut text = String::new();
    for (address, element) in (first_address..).zip(elements) {
        if let Raw::Number(number @ 1..) = element.raw {
            let _ = write!(text, " {address:03X}={number}");
        }
    }
    text
}

fn named<'a>(fields: &[&Reading<'a>]) -> String {
    // Skip the sub-fields of an address, because they are already visible as its hex digits.
    let fields: Vec<_> = fields.iter().filter(|field| !field.path.contains('.')).collect();
    let name = |field: &Reading<'a>| field.natives.first().map_or("rest", |x| x.name.as_str());
    let text = fields.chunk_by(|a, b| name(a) == name(b)).filter_map(|elements| {
        let (field, name) = (elements[0], name(elements[0]));
        let number =
            |field: &Reading<'_>| if let Raw::Number(number) = field.raw { number } else { 1 };
        Some(match &field.value {
            _ if elements.iter().all(|element| number(element) == 0) => return None,
            _ if elements.len() > 1 => {
                let digits: Vec<_> = elements.iter().map(|x| format!("{:X}", number(x))).collect();
                format!(" {name}={}", digits.join(","))
            }
            Ok(Value::Flag(_)) => format!(" {name}"),
            Ok(Value::Variant { native: Some(native), .. }) => format!(" {name}={native}"),
            Ok(Value::Layout(_)) => format!(" {name}={:03X}", number(field)),
            Ok(Value::Text(text)) => format!(" {name}={}", Raw::Text(text.to_string())),
            Ok(value) if !field.natives.is_empty() => format!(" {name}={value}"),
            _ => format!(" {name}={}", field.raw),
        })
    });
    text.collect()
}
