//! How the accessors of a binary field reach its bits.

use metka_form::Order;

use crate::export::elements;
use crate::model::Field;

/// The arguments that `metka_get` and `metka_set` take for a field, and the code around them.
pub(super) struct Bits {
    /// `bytes, start, width, little`
    pub(super) arguments: String,
    /// For bits that are not neighbours: the declarations, and the arguments of `metka_collect`.
    scattered: Option<(String, String)>,
}

impl Bits {
    /// The number has `zeros` low bits that are not stored.
    pub(super) fn of(field: &Field, zeros: u8) -> Self {
        let storage = &field.form.storage;
        let (start, width, run) = (field.extent().start, storage.width, storage.run);
        if zeros == 0 && storage.split.is_none() && storage.word.spare == 0 {
            let start = match (elements(field), reversed_run(field)) {
                (None, _) => start.to_string(),
                _ if storage.words > 1 => format!("{start} + index * {}", 8 * storage.word.size),
                (_, 1) => format!("{start} + index * {width}"),
                _ => format!(
                    "{start} + (index / {run} * {run} + {} - index % {run}) * {width}",
                    run - 1
                ),
            };
            let little = storage.word.order == Order::Little;
            return Self {
                arguments: format!("bytes, {start}, {width}, {little}"),
                scattered: None,
            };
        }
        let places = (0..run).flat_map(|index| (0..width).map(move |bit| (index, bit)));
        let places = places.filter_map(|(index, bit)| {
            let byte = |at| storage.element(index).byte_of(1 << bit, storage.offset + at);
            let at = (0..storage.word.size).find(|&at| byte(at) != 0)?;
            Some((8 * at + byte(at).trailing_zeros() as usize).to_string())
        });
        let places = places.collect::<Vec<_>>().join(", ");
        let (word, element) = match elements(field) {
            Some(_) => (
                format!(" + index / {run} * {}", storage.word.size),
                format!(" + index % {run} * {width}"),
            ),
            None => Default::default(),
        };
        let declarations =
            format!("static const uint8_t places[] = {{{places}}};\n    uint8_t number[8];");
        let call =
            format!("bytes + {}{word}, places{element}, {width}, {zeros}, number", storage.offset);
        let arguments = format!("number, 0, {}, true", width + usize::from(zeros));
        Self { arguments, scattered: Some((declarations, call)) }
    }

    pub(super) fn is_scattered(&self) -> bool {
        self.scattered.is_some()
    }

    /// These statements, after those that make the arguments ready.
    pub(super) fn before(&self, statements: &[&str]) -> Vec<String> {
        let ready = self.scattered.iter().flat_map(|(declarations, call)| {
            [declarations.clone(), format!("metka_collect({call});")]
        });
        ready.chain(statements.iter().map(|&line| line.to_owned())).collect()
    }

    /// An expression that makes this call to a setter, and stores what it has set.
    pub(super) fn stored(&self, set: &str) -> String {
        let spread = self.scattered.iter().map(|(_, call)| format!(" && metka_spread({call})"));
        [set.to_owned()].into_iter().chain(spread).collect()
    }
}

/// How many elements of an array lie in reverse of their stored order, as in a little-endian word.
pub(super) fn reversed_run(field: &Field) -> usize {
    let storage = &field.form.storage;
    if storage.word.order == Order::Little { storage.run } else { 1 }
}
