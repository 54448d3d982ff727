//! A file of the kit: its records and its blocks, built without the volume writer.

use metka::Field;
use metka::labels::Hdr2;

#[derive(Debug, Clone)]
pub(super) struct File {
    pub(super) name: &'static str,
    pub(super) records: Vec<Vec<u8>>,
    pub(super) blocks: Vec<Vec<u8>>,
    /// The fields of HDR1 that differ from the usual.
    pub(super) first: Vec<(&'static Field, String)>,
    /// The fields of HDR2, if there is one.
    pub(super) second: Option<Vec<(&'static Field, String)>>,
    /// The numbers of its further system labels.
    pub(super) further: &'static str,
    /// The numbers of its user labels.
    pub(super) users: &'static str,
    /// The blocks in each section but the last.
    pub(super) cuts: &'static [usize],
}

/// A record that differs from every other, and neither begins nor ends with a space.
pub(crate) fn record(file: &str, index: usize, length: usize) -> Vec<u8> {
    let letters = (b'A'..=b'Z').cycle().skip(index % 26);
    format!("{}.{file}.", index + 1).bytes().chain(letters).take(length).collect()
}

/// A record for format D or S. Some records have blanks or `^` at their ends, which careless
/// software would trim.
pub(crate) fn ragged_record(file: &str, index: usize, length: usize) -> Vec<u8> {
    let mut record = record(file, index, length);
    match (index % 4, &mut record[..]) {
        (1, [first, .., last]) => (*first, *last) = (b' ', b' '),
        (2, [_, .., last]) => *last = b'^',
        _ => {}
    }
    record
}

/// Records of 40 characters that contain every graphic character of the 7-bit code, and blanks at
/// either end.
pub(crate) fn every_character() -> Vec<Vec<u8>> {
    let graphic: Vec<u8> = (b'!'..=b'~').collect();
    let mut records: Vec<_> = graphic.chunks(40).map(<[u8]>::to_vec).collect();
    records.extend([&b"  two blanks come first"[..], b"", &[b'x'; 39]].map(<[u8]>::to_vec));
    for record in &mut records {
        record.resize(40, b' ');
    }
    records.push_mut(vec![b'y'; 39]).push(b'^');
    records
}

impl File {
    fn new(name: &'static str, records: Vec<Vec<u8>>, blocks: Vec<Vec<u8>>) -> Self {
        let (first, second) = (Vec::new(), None);
        Self { name, records, blocks, first, second, further: "", users: "", cuts: &[] }
    }

    /// A file without HDR2, whose blocks are its records.
    pub(super) fn plain(name: &'static str, blocks: &[impl AsRef<[u8]>]) -> Self {
        let blocks: Vec<_> = blocks.iter().map(|block| block.as_ref().to_vec()).collect();
        Self::new(name, blocks.clone(), blocks)
    }

    /// A file without HDR2 that has this many cards.
    pub(super) fn cards(name: &'static str, count: usize) -> Self {
        Self::plain(name, &(0..count).map(|index| record(name, index, 80)).collect::<Vec<_>>())
    }

    /// Format F: `count` records of 40 characters, three to a block.
    pub(super) fn fixed(name: &'static str, count: usize) -> Self {
        let records: Vec<_> = (0..count).map(|index| record(name, index, 40)).collect();
        let blocks = records.chunks(3).map(<[_]>::concat).collect();
        Self::new(name, records, blocks).declared('F', 120, 40)
    }

    /// Format D, from the length fields of each block: `0024+0011 0030` is two blocks.
    pub(super) fn variable(name: &'static str, words: &str) -> Self {
        let file = Self::framed(name, words, |word| (true, word));
        let longest = words.split([' ', '+']).map(number).max().unwrap_or(0);
        file.declared_as_built('D', longest)
    }

    /// Format S, from the control words of each block: `12048 30150+11898` is two blocks.
    pub(super) fn spanned(name: &'static str, words: &str) -> Self {
        let file = Self::framed(name, words, |word| (word.starts_with(['0', '1']), &word[1..]));
        let longest = file.records.iter().map(Vec::len).max().unwrap_or(0);
        // Zero stands for a length that the field cannot hold (GOST table 4).
        let fits = longest.to_string().len() <= Hdr2::RECORD_LENGTH.bytes().len();
        file.declared_as_built('S', if fits { longest } else { 0 })
    }

    /// Builds a file from its control words. `read` returns whether a word starts a record, and the
    /// digits of its length.
    fn framed(name: &'static str, words: &str, read: fn(&str) -> (bool, &str)) -> Self {
        let mut file = Self::new(name, Vec::new(), Vec::new());
        let mut segments = 0;
        for block_words in words.split(' ') {
            let mut block = Vec::new();
            for word in block_words.split('+') {
                let (starts, digits) = read(word);
                let data = ragged_record(name, segments, number(digits) - word.len());
                block.extend(word.bytes().chain(data.iter().copied()));
                match file.records.last_mut() {
                    Some(open) if !starts => open.extend(data),
                    _ => file.records.push(data),
                }
                segments += 1;
            }
            file.blocks.push(block);
        }
        file
    }

    /// Gives it an HDR2.
    pub(super) fn declared(self, format: char, block_length: usize, record_length: usize) -> Self {
        Self { second: Some(Vec::new()), ..self }
            .second(&Hdr2::RECORD_FORMAT, &format.to_string())
            .second_number(&Hdr2::BLOCK_LENGTH, block_length)
            .second_number(&Hdr2::RECORD_LENGTH, record_length)
            .second_number(&Hdr2::PREFIX_LENGTH, 0)
    }

    fn declared_as_built(self, format: char, record_length: usize) -> Self {
        self.declared(format, 0, record_length).with_true_block_length()
    }

    fn with_true_block_length(self) -> Self {
        let longest = self.blocks.iter().map(Vec::len).max().unwrap_or(0);
        self.second_number(&Hdr2::BLOCK_LENGTH, longest)
    }

    /// Puts `prefix` before the records of each block.
    pub(super) fn prefixed(mut self, prefix: &str) -> Self {
        for block in &mut self.blocks {
            block.splice(..0, prefix.bytes());
        }
        self.second_number(&Hdr2::PREFIX_LENGTH, prefix.len()).with_true_block_length()
    }

    /// Pads each block to a multiple of `unit`.
    pub(super) fn padded(mut self, unit: usize, fill: u8) -> Self {
        for block in &mut self.blocks {
            block.resize(block.len().next_multiple_of(unit), fill);
        }
        self.with_true_block_length()
    }

    /// Appends a block unchanged.
    pub(super) fn then(mut self, block: impl AsRef<[u8]>) -> Self {
        self.blocks.push(block.as_ref().to_vec());
        self
    }

    /// Sets a field in HDR1, EOV1 and EOF1.
    pub(super) fn first(mut self, field: &'static Field, text: &str) -> Self {
        self.first.push((field, text.into()));
        self
    }

    /// Sets a field in HDR2, EOV2 and EOF2.
    pub(super) fn second(mut self, field: &'static Field, text: &str) -> Self {
        self.second.get_or_insert_default().push((field, text.into()));
        self
    }

    fn second_number(self, field: &'static Field, value: usize) -> Self {
        self.second(field, &digits(field, value))
    }

    pub(super) fn further(self, further: &'static str) -> Self {
        Self { further, ..self }
    }

    pub(super) fn users(self, users: &'static str) -> Self {
        Self { users, ..self }
    }

    /// Ends a volume after each of these numbers of blocks.
    pub(super) fn cut(self, cuts: &'static [usize]) -> Self {
        Self { cuts, ..self }
    }
}

/// A number as wide as its field.
pub(super) fn digits(field: &Field, value: usize) -> String {
    format!("{value:0width$}", width = field.bytes().len())
}

fn number(digits: &str) -> usize {
    digits.parse().expect("the kit's own control words are digits")
}
