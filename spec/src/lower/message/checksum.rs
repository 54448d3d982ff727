//! `check` and `over`.

use metka_form::{CRCS, Checksum, Unit};

use super::draft::{self, PartDraft};
use crate::model::{Check, Content, Part};
use crate::syntax::At;
use crate::{Error, advice};

/// The names that are not those of the catalogue, each with the one that is.
const SHORT_NAMES: [(&str, &str); 2] = [("crc32", "crc32isohdlc"), ("crc32c", "crc32iscsi")];

/// A name without its case and its punctuation, so that `CRC-16/XMODEM` is `crc16_xmodem`.
fn folded(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

fn named(key: &At<String>) -> Result<Checksum, Error> {
    let name = folded(key);
    let name = SHORT_NAMES.iter().find(|short| short.0 == name).map_or(&*name, |short| short.1);
    match (name, CRCS.iter().position(|crc| folded(crc.0) == name)) {
        (_, Some(index)) => Ok(Checksum::Crc(index)),
        ("internet", _) => Ok(Checksum::Internet),
        ("adler32", _) => Ok(Checksum::Adler32),
        ("sum", _) => Ok(Checksum::Sum),
        _ => {
            let shown = |crc: &str| {
                crc.to_lowercase().replacen('_', "-", 1).replacen('_', "/", 1).replace('_', "-")
            };
            let alike = CRCS.iter().filter(|crc| name.len() > 3 && folded(crc.0).starts_with(name));
            let alike: Vec<_> = alike.map(|crc| shown(crc.0)).collect();
            let help = if alike.is_empty() {
                advice(key, ["crc32", "crc32c", "crc-16/xmodem", "internet", "adler32", "sum"])
            } else {
                format!("name one of {}", alike.join(", "))
            };
            Err(key.error(format!("unknown checksum `{}`", **key)).with_help(help))
        }
    }
}

pub(super) fn of(part: &PartDraft, parts: &[PartDraft]) -> Result<Option<Check>, Error> {
    let (Some(key), Some(over)) = (&part.keys.own.check, &part.keys.own.over) else {
        return Ok(None);
    };
    let checksum = named(key)?;
    let (first, last) = over.split_once("..").unwrap_or((over, over));
    let [first, last] = [first, last].map(|name| draft::find(parts, &over.with(name.trim())));
    let (first, last) = (first?, last?);
    if first > last {
        return Err(over
            .error("the range runs backwards")
            .with_help("name the earlier part first"));
    } else if parts[first].is_view() || parts[last].is_view() {
        return Err(over.error("a checksum covers parts that keep their bytes, and not a view"));
    } else if first == last && parts[first].about.name == part.about.name {
        return Err(over.error("the checksum covers only itself"));
    }
    let field = part.element.field().filter(|field| {
        let is_single = field.count.is_none() && !field.is_optional() && !part.is_list;
        is_single && field.is_stored() && matches!(field.content, Content::Scalar)
    });
    let numbers = field.and_then(|field| field.facts().numbers);
    let numbers = numbers.filter(|x| x.lowest == 0 && x.step == 1 && x.scale == 0);
    let largest = numbers.and_then(|numbers| u64::try_from(numbers.highest).ok());
    let fits = |largest: &u64| *largest >= u64::MAX >> (64 - checksum.bits());
    let Some((field, largest)) = field.zip(largest.filter(fits)) else {
        let bits = checksum.bits().next_power_of_two().max(8);
        let message = format!("`{}` cannot hold every value of {}", part.about.name, **key);
        return Err(key.error(message).with_help(format!(
            "make it a number of {bits} bits without a sign: `type = \"u{bits}\"`"
        )));
    };
    let blank = field.code.encode(' ').filter(|_| field.form.storage.unit == Unit::Characters);
    let (name, source) = (key.value.clone(), over.value.clone());
    Ok(Some(Check {
        checksum,
        name,
        over: first..=last,
        source,
        blank: blank.unwrap_or(0),
        largest,
    }))
}

/// The indices of the parts that hold checksums, each after those that it covers.
pub(super) fn in_order(parts: &[Part]) -> Result<Vec<usize>, Error> {
    /// The most checksums in a message. Each may read all of it.
    const MAX_CHECKS: usize = 16;

    let checks = parts.iter().enumerate().filter_map(|(index, x)| Some((index, x.check.as_ref()?)));
    let (mut waiting, mut ordered): (Vec<_>, _) = (checks.collect(), Vec::new());
    let refuse = |index: usize, message| Err(Error::at(parts[index].about.span.clone(), message));
    if let Some(&(index, _)) = waiting.get(MAX_CHECKS) {
        return refuse(index, format!("a message has at most {MAX_CHECKS} checksums"));
    }
    while let Some(&(first, _)) = waiting.first() {
        let is_ready = |(own, check): &(usize, &Check)| {
            waiting.iter().all(|(other, _)| other == own || !check.over.contains(other))
        };
        let Some(next) = waiting.iter().position(is_ready) else {
            return refuse(
                first,
                "checksums cover each other, so none can be computed first".to_owned(),
            );
        };
        ordered.push(waiting.remove(next).0);
    }
    Ok(ordered)
}
