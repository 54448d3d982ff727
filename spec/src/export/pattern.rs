//! Constants and tags as conditions on single bytes, which any language can test.

use std::ops::RangeInclusive;

use crate::model::{Family, Field, Layout, Stored};

/// What some bits of a byte must be.
#[derive(Debug)]
pub(super) struct ByteTest {
    offset: usize,
    mask: u8,
    allowed: Vec<RangeInclusive<u8>>,
}

impl ByteTest {
    /// The test as an expression on the array `bytes`, with a language's words for "and" and "or".
    pub(super) fn expression(&self, bytes: &str, and: &str, or: &str) -> String {
        let byte = match self.mask {
            u8::MAX => format!("{bytes}[{}]", self.offset),
            mask => format!("({bytes}[{}] & {mask:#04x})", self.offset),
        };
        let terms: Vec<String> = (self.allowed.iter())
            .map(|range| match (*range.start(), *range.end()) {
                (low, high) if low == high => format!("{byte} == {low:#04x}"),
                (0, high) => format!("{byte} <= {high:#04x}"),
                (low, u8::MAX) => format!("{byte} >= {low:#04x}"),
                (low, high) => format!("({byte} >= {low:#04x} {and} {byte} <= {high:#04x})"),
            })
            .collect();
        match &terms[..] {
            [] => "false".to_owned(),
            [only] => only.clone(),
            _ => format!("({})", terms.join(&format!(" {or} "))),
        }
    }
}

/// The tests that all pass when bytes are this member of the family.
pub(super) fn tag_tests(family: &Family, member: &Layout) -> Vec<ByteTest> {
    let tags = member.fields.iter().filter(|field| family.tags.contains(&field.about.name));
    tags.flat_map(|tag| match tag.tag_class() {
        Some(class) => class_tests(tag, class),
        None => constant_tests(tag),
    })
    .collect()
}

fn class_tests(field: &Field, class: [u64; 4]) -> Vec<ByteTest> {
    let admitted: Vec<u8> = (0..=u8::MAX)
        .filter(|byte| class[usize::from(byte / 64)] >> (byte % 64) & 1 == 1)
        .collect();
    if admitted.len() > usize::from(u8::MAX) {
        return Vec::new();
    }
    let runs = admitted.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..=run[run.len() - 1]);
    let test = |offset| ByteTest { offset, mask: u8::MAX, allowed: runs.clone().collect() };
    field.form.storage.range().map(test).collect()
}

/// The tests that all pass when a field holds its constant.
pub(super) fn constant_tests(field: &Field) -> Vec<ByteTest> {
    let exact = |offset, mask, value| ByteTest { offset, mask, allowed: vec![value..=value] };
    let storage = &field.form.storage;
    match field.stored_constant() {
        None => Vec::new(),
        Some(Stored::Bytes(bytes)) => {
            storage.range().zip(bytes).map(|(at, byte)| exact(at, u8::MAX, byte)).collect()
        }
        Some(Stored::Number(number)) => (storage.range())
            .map(|at| exact(at, storage.byte_of(u64::MAX, at), storage.byte_of(number, at)))
            .filter(|test| test.mask != 0)
            .collect(),
    }
}
