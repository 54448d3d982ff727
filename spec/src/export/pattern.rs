//! Constants and tags as conditions on single bytes, which any language can test.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::storage::order;
use crate::model::{Family, Field, Layout, Order, Stored};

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
    tags.flat_map(|tag| match tag.constant {
        Some(_) => constant_tests(member, tag),
        None => class_tests(tag),
    })
    .collect()
}

fn class_tests(field: &Field) -> Vec<ByteTest> {
    let admitted: Vec<u8> = (0..=u8::MAX).filter(|&byte| field.admits(byte)).collect();
    if admitted.len() > usize::from(u8::MAX) {
        return Vec::new();
    }
    let runs = admitted.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..=run[run.len() - 1]);
    let test = |offset| ByteTest { offset, mask: u8::MAX, allowed: runs.clone().collect() };
    (field.start / 8..field.extent().end / 8).map(test).collect()
}

/// The tests that all pass when a field holds its constant.
pub(super) fn constant_tests(layout: &Layout, field: &Field) -> Vec<ByteTest> {
    let exact = |offset, mask, value| ByteTest { offset, mask, allowed: vec![value..=value] };
    let number = match field.stored_constant() {
        None => return Vec::new(),
        Some(Stored::Number(number)) => number,
        Some(Stored::Bytes(bytes)) => {
            let offsets = field.start / 8..;
            return offsets.zip(bytes).map(|(offset, byte)| exact(offset, u8::MAX, byte)).collect();
        }
    };
    let mut bytes = BTreeMap::<usize, (u8, u8)>::new();
    for (index, bit) in field.extent().enumerate() {
        let (in_number, in_byte) = match order(layout, field) {
            Order::Big => (field.width - 1 - index, 7 - bit % 8),
            Order::Little => (index, bit % 8),
        };
        let (mask, value) = bytes.entry(bit / 8).or_default();
        *mask |= 1 << in_byte;
        *value |= u8::from(number >> in_number & 1 == 1) << in_byte;
    }
    bytes.into_iter().map(|(offset, (mask, value))| exact(offset, mask, value)).collect()
}
