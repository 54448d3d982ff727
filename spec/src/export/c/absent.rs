//! The functions `has` and `clear` of an optional field.

use metka_form::Absent;

use super::bits::Bits;
use super::field::{Accessor, byte_address, byte_arguments};
use super::{each, fill, literal};
use crate::model::Field;

/// A field that is a number has its `bits`. Any other is whole bytes.
pub(super) fn accessors(field: &Field, absent: Absent, bits: Option<&Bits>) -> [Accessor; 2] {
    let (at, length) = (byte_address(field), field.length());
    let (has, clear) = match (bits, field.absent_byte(absent)) {
        (Some(bits), _) => of_bits(field, absent, bits),
        (None, Some(byte)) => (
            vec![format!("return !metka_all({}, {byte:#04x});", byte_arguments(field))],
            vec![format!("memset({at}, {byte:#04x}, {length});")],
        ),
        (None, None) => {
            let space = literal(&field.code.encode_text(" ").unwrap_or_default());
            let has = [
                format!("for (size_t i = 0; i < {length}; i += 2)"),
                format!("    if (memcmp({at} + i, {space}, 2) != 0)"),
                "        return true;".to_owned(),
                "return false;".to_owned(),
            ];
            (has.into(), vec![fill(field, ' ', &at, "0", length)])
        }
    };
    [("bool", has), ("void", clear)]
        .map(|(result, lines)| Accessor(result.to_owned(), String::new(), lines))
}

fn of_bits(field: &Field, absent: Absent, bits: &Bits) -> (Vec<String>, Vec<String>) {
    let storage = &field.form.storage;
    let none = if absent == Absent::Ones { storage.largest() } else { 0 };
    let has = format!("metka_get({}) != UINT64_C({none})", bits.arguments);
    let clear = bits.stored(&format!("metka_set({}, UINT64_C({none}))", bits.arguments));
    let clear = bits.before(&[&format!("(void)({clear});")]);
    if storage.words == 1 {
        return (bits.before(&[&format!("return {has};")]), clear);
    }
    let has = bits.before(&[&format!("if ({has})"), "    return true;"]);
    (vec![each(storage.words, &has), "return false;".to_owned()], vec![each(storage.words, &clear)])
}
