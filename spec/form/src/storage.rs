//! Where a field lies, and how its bits are loaded and stored.
#![expect(clippy::inline_always, reason = "in generated code a storage is a constant")]

use core::ops::Range;

data! {
    /// Some bits of a word, or some whole bytes.
    pub struct Storage {
        /// What the stored content is, and so how an error shows it.
        pub unit: Unit,
        /// The first byte of the word that holds the element, or else of the element itself.
        pub offset: usize,
        /// That word, or else the element as if it were a word.
        pub word: Word,
        /// How far right the word is shifted to bring the element down.
        pub shift: usize,
        /// The bits of the element. If it takes several words, its bits in each of them.
        pub width: usize,
        /// The elements of an array in one word. Each lies to the right of the one before.
        pub run: usize,
        /// The words that one element takes. Only text that is packed into words takes several.
        pub words: usize,
        /// Whether the element is cut from a word of the layout.
        pub in_word: bool,
        /// The ranges of a number that is split within its word. They replace `shift`.
        pub split: Option<Split>,
    }

    /// What a field stores.
    pub enum Unit {
        /// A binary number.
        Bits,
        /// Bytes that are not characters.
        Bytes,
        /// Characters of the field's code.
        Characters,
    }

    /// How a word lies in bytes.
    pub struct Word {
        /// Its bytes.
        pub size: usize,
        /// Their order.
        pub order: Order,
        /// The bits of those bytes that are not part of the word. They count as lying above it.
        pub spare: usize,
        /// Where they are stored.
        pub packing: Packing,
    }

    /// The order of the bytes of a number.
    pub enum Order {
        /// The most significant byte comes first.
        Big,
        /// The least significant byte comes first.
        Little,
    }

    /// Where a word lies in bytes that have more bits than it needs.
    pub enum Packing {
        /// At the least significant end.
        Low,
        /// At the most significant end.
        High,
        /// In whole bytes from the most significant end, then in the low bits of the last byte.
        CoreDump,
    }

    /// The ranges of a split number, the most significant first.
    pub struct Split {
        /// The ranges. Those that are not needed have no bits.
        pub ranges: [BitRange; Split::MAX_RANGES],
    }

    /// Neighbouring bits of a word.
    pub struct BitRange {
        /// The weight of the lowest.
        pub shift: u8,
        /// How many there are.
        pub width: u8,
    }
}

impl Split {
    /// The most ranges in a split number.
    pub const MAX_RANGES: usize = 8;
}

/// A number whose lowest `count` bits are ones.
#[inline(always)]
const fn ones(count: usize) -> u64 {
    if count == 0 { 0 } else { u64::MAX >> (64 - count) }
}

impl Word {
    /// A word that fills its bytes.
    #[inline(always)]
    pub const fn of_bytes(size: usize, order: Order) -> Self {
        Self { size, order, spare: 0, packing: Packing::Low }
    }

    /// The bits of the word itself.
    pub const fn bits(self) -> usize {
        8 * self.size - self.spare
    }

    /// Whether the word is other than the plain number that its bytes make.
    #[inline(always)]
    pub const fn is_repacked(self) -> bool {
        !matches!(self.packing, Packing::Low)
    }

    /// The word at the start of the bytes.
    #[inline(always)]
    pub fn load(self, bytes: &[u8]) -> u64 {
        let mut word = [0; 8];
        word[..self.size].copy_from_slice(&bytes[..self.size]);
        self.unpack(self.ordered(u64::from_le_bytes(word)))
    }

    /// Writes the word at the start of the bytes.
    #[inline(always)]
    pub fn store(self, bytes: &mut [u8], word: u64) {
        let word = self.ordered(self.pack(word)).to_le_bytes();
        bytes[..self.size].copy_from_slice(&word[..self.size]);
    }

    /// The bytes of the word, of which there are `N`.
    #[inline(always)]
    pub fn to_bytes<const N: usize>(self, word: u64) -> [u8; N] {
        let mut bytes = [0; N];
        self.store(&mut bytes, word);
        bytes
    }

    /// Converts between the word's order and little-endian. The usual sizes have swaps of their
    /// own, which the compiler cancels in pairs.
    #[inline(always)]
    #[expect(clippy::cast_possible_truncation, reason = "the word has that size")]
    const fn ordered(self, word: u64) -> u64 {
        match (self.order, self.size) {
            (Order::Little, _) | (_, 1) => word,
            (Order::Big, 2) => (word as u16).swap_bytes() as u64,
            (Order::Big, 4) => (word as u32).swap_bytes() as u64,
            (Order::Big, size) => word.swap_bytes() >> (64 - 8 * size),
        }
    }

    /// The number of the word's bits that are stored below its spare bits.
    #[inline(always)]
    const fn below_spare(self) -> usize {
        match self.packing {
            Packing::Low => self.bits(),
            Packing::High => 0,
            Packing::CoreDump => 8 - self.spare,
        }
    }

    #[inline(always)]
    const fn unpack(self, stored: u64) -> u64 {
        if !self.is_repacked() {
            return stored;
        }
        let (low, spare) = (self.below_spare(), self.spare);
        stored & ones(low)
            | stored >> (low + spare) << low
            | (stored >> low & ones(spare)) << self.bits()
    }

    #[inline(always)]
    const fn pack(self, word: u64) -> u64 {
        if !self.is_repacked() {
            return word;
        }
        let (low, bits) = (self.below_spare(), self.bits());
        word & ones(low) | (word & ones(bits)) >> low << (low + self.spare) | word >> bits << low
    }
}

impl Storage {
    /// All of a word that stands alone, with its spare bits.
    #[inline(always)]
    pub const fn of_word(word: Word) -> Self {
        Self {
            unit: Unit::Bits,
            offset: 0,
            word,
            shift: 0,
            width: 8 * word.size,
            run: 1,
            words: 1,
            in_word: true,
            split: None,
        }
    }

    /// The storage of one element of an array.
    #[must_use]
    #[inline(always)]
    pub const fn element(mut self, index: usize) -> Self {
        self.offset += index / self.run * self.word.size;
        self.shift -= index % self.run * self.width;
        self
    }

    /// The bytes that hold any of the element's bits.
    #[inline(always)]
    pub const fn range(&self) -> Range<usize> {
        let Self { offset, word: Word { size, order, .. }, shift, width, words, .. } = *self;
        if words > 1 || self.split.is_some() || self.word.is_repacked() {
            return offset..offset + words * size;
        }
        let (low, high) = (shift / 8, (shift + width).div_ceil(8));
        match order {
            Order::Big => offset + size - high..offset + size - low,
            Order::Little => offset + low..offset + high,
        }
    }

    /// The largest number that the element's bits make. There are at most 64.
    #[inline(always)]
    pub const fn largest(&self) -> u64 {
        u64::MAX >> (64 - self.width)
    }

    /// The whole word that holds the element.
    #[inline(always)]
    pub fn load(&self, bytes: &[u8]) -> u64 {
        self.word.load(&bytes[self.offset..])
    }

    /// Replaces the masked bits of that word.
    #[inline(always)]
    pub fn merge(&self, bytes: &mut [u8], mask: u64, bits: u64) {
        let word = self.load(bytes) & !mask | bits;
        self.word.store(&mut bytes[self.offset..], word);
    }

    /// The element's bits.
    #[inline(always)]
    pub fn get(&self, bytes: &[u8]) -> u64 {
        let word = self.load(bytes);
        let Some(split) = &self.split else { return word >> self.shift & self.largest() };
        split.ranges.iter().fold(0, |number, &BitRange { shift, width }| {
            number << width | word >> shift & ones(width.into())
        })
    }

    /// Writes the element's bits, and ignores any higher ones of the number.
    #[inline(always)]
    pub fn set(&self, bytes: &mut [u8], number: u64) {
        self.merge(bytes, self.placed(u64::MAX), self.placed(number));
    }

    /// A number's bits at the element's place in the word.
    #[inline(always)]
    pub const fn placed(&self, mut number: u64) -> u64 {
        let Some(split) = &self.split else { return (number & self.largest()) << self.shift };
        let (mut word, mut index) = (0, Split::MAX_RANGES);
        while index > 0 {
            index -= 1;
            let BitRange { shift, width } = split.ranges[index];
            word |= (number & ones(width as usize)) << shift;
            number >>= width;
        }
        word
    }

    /// The byte at `offset` in the layout, if the element holds this number and all else is zero.
    pub const fn byte_of(&self, number: u64, offset: usize) -> u8 {
        self.word.ordered(self.word.pack(self.placed(number))).to_le_bytes()[offset - self.offset]
    }
}
