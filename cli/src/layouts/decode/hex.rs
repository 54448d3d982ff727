//! Bytes as people paste them.

use anyhow::{bail, ensure};

/// Reads pairs of hex digits, in groups that may each start with `0x`.
pub(super) fn parse(text: &str) -> anyhow::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    for group in text.split(|c: char| c.is_whitespace() || matches!(c, ',' | ':' | '_' | '-')) {
        let digits = group.strip_prefix("0x").or(group.strip_prefix("0X")).unwrap_or(group);
        let mut values = Vec::new();
        for character in digits.chars() {
            match character.to_digit(16) {
                Some(value) => values.push(u8::try_from(value)?),
                None if character.is_ascii() => {
                    bail!("--hex: {character:?} in `{group}` is not a hex digit")
                }
                None => bail!(
                    "--hex: {character:?} in `{group}` is U+{:04X}, not a Latin hex digit",
                    u32::from(character)
                ),
            }
        }
        let (pairs, odd) = values.as_chunks();
        ensure!(odd.is_empty(), "--hex: `{group}` has an odd number of digits; a byte takes two");
        bytes.extend(pairs.iter().map(|[high, low]| high << 4 | low));
    }
    Ok(bytes)
}
