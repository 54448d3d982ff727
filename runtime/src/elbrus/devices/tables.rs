//! The five tables, as packed words.

use std::fmt;

use crate::Layout;
use crate::elbrus::Error;
use crate::elbrus::error::refuse;
use crate::elbrus::words::{
    self, DeviceEntry, PackEntry, PartitionEntry, PhysicalAddress, SystemNumbers, WORD,
};

/// Section 2: `ТАБ_СИС_N` is indexed by the addresses 000 to 7FF.
const ADDRESSES: u16 = 0x800;
pub(super) const NUMBERS_IN_WORD: usize = SystemNumbers::SIZE / size_of::<u16>();
/// The most entries of ТУС and ТВУС together (section 1.3). `N_РАЗДЕЛА` can index the same number
/// of partitions.
pub(super) const MOST_ENTRIES: usize = 1 << u16::BITS;

/// One of the supervisor's tables. It displays as its name in the document.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Table {
    /// `ТАБ_СИС_N`: the system number for each physical address, four to a word.
    SystemNumbers,
    /// ТУС: a word for each real device, by system number. Entry 0 is unused.
    Devices,
    /// ТВУС: a word for each virtual device. Its system numbers continue those of ТУС.
    VirtualDevices,
    /// `ПАКЕТЫ_МД`: two parallel arrays, one after the other. Entry 0 is unused.
    Packs,
    /// `РАЗДЕЛЫ_МД`: four parallel arrays, one after the other. Entry 0 is unused.
    Partitions,
}

impl Table {
    pub(super) const ALL: [Self; 5] =
        [Self::SystemNumbers, Self::Devices, Self::VirtualDevices, Self::Packs, Self::Partitions];

    /// The number of parallel arrays in the table. An entry has one word in each.
    pub(super) fn arrays(self) -> usize {
        match self {
            Self::Packs => PackEntry::SIZE / WORD,
            Self::Partitions => PartitionEntry::SIZE / WORD,
            Self::SystemNumbers | Self::Devices | Self::VirtualDevices => 1,
        }
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::SystemNumbers => "ТАБ_СИС_N",
            Self::Devices => "ТУС",
            Self::VirtualDevices => "ТВУС",
            Self::Packs => "ПАКЕТЫ_МД",
            Self::Partitions => "РАЗДЕЛЫ_МД",
        })
    }
}

/// The device tables of one machine (sections 2 to 5).
///
/// The words are the only state: every look-up decodes them. An entry whose first word is zero is
/// free. The tables display, and serialize, as each entry in use with its words and its fields.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Tables([Vec<u64>; Table::ALL.len()]);

impl Tables {
    /// Builds the tables from their words, for example from an emulator's memory. Only the lengths
    /// are validated here; [`check`](Self::check) validates the rest.
    ///
    /// # Errors
    ///
    /// A table has a length that it cannot have.
    pub fn from_words(words: impl FnMut(Table) -> Vec<u64>) -> Result<Self, Error> {
        let tables = Self(Table::ALL.map(words));
        for table in Table::ALL {
            let (length, arrays) = (tables.words(table).len(), table.arrays());
            let allowed = match table {
                Table::SystemNumbers => Self::NUMBER_WORDS..=Self::NUMBER_WORDS,
                Table::VirtualDevices => 0..=MOST_ENTRIES - tables.len(Table::Devices),
                _ => 1..=MOST_ENTRIES,
            };
            if !length.is_multiple_of(arrays) {
                refuse!(
                    Invalid,
                    "{table} has {length} words, which do not make {arrays} equal arrays"
                );
            }
            if !allowed.contains(&tables.len(table)) {
                let (length, (least, most)) = (tables.len(table), allowed.into_inner());
                refuse!(Invalid, "{table} has {length} entries, and can have {least} to {most}");
            }
        }
        Ok(tables)
    }

    pub(super) const NUMBER_WORDS: usize = ADDRESSES as usize / NUMBERS_IN_WORD;

    /// The words of a table.
    pub fn words(&self, table: Table) -> &[u64] {
        &self.0[table as usize]
    }

    /// The number of entries in a table, including the free ones.
    pub(super) fn len(&self, table: Table) -> usize {
        self.words(table).len() / table.arrays()
    }

    /// The words of an entry, one from each array. There are none beyond the table's end.
    pub(super) fn entry_words(&self, table: Table, index: usize) -> impl Iterator<Item = u64> {
        let length = self.len(table);
        let words = if index < length { &self.words(table)[index..] } else { &[] };
        words.iter().step_by(length.max(1)).copied()
    }

    fn get<L: Layout>(&self, table: Table, index: usize) -> Option<L> {
        self.entry_words(table, index).next().filter(|&first| first != 0)?;
        words::decode(&words::to_bytes(self.entry_words(table, index))).ok()
    }

    fn set<L: Layout>(
        &mut self,
        table: Table,
        index: usize,
        entry: Option<&L>,
    ) -> Result<(), Error> {
        let bytes = entry.map_or(Ok(vec![0; L::SIZE]), words::encode)?;
        let length = self.len(table);
        let places = self.0[table as usize][index..].iter_mut().step_by(length);
        places.zip(words::from_bytes(&bytes)).for_each(|(place, word)| *place = word);
        Ok(())
    }

    /// The table and the index in it that a system number stands for.
    pub(super) fn place(&self, system_number: u16) -> (Table, usize) {
        match usize::from(system_number).checked_sub(self.len(Table::Devices)) {
            Some(index) => (Table::VirtualDevices, index),
            None => (Table::Devices, system_number.into()),
        }
    }

    /// The entry of ТУС or ТВУС with a system number, if it is in use.
    pub fn device(&self, system_number: u16) -> Option<DeviceEntry> {
        let (table, index) = self.place(system_number);
        self.get(table, index).filter(|_| system_number != 0)
    }

    /// An entry of `ПАКЕТЫ_МД`, if it is in use.
    pub fn pack(&self, index: u16) -> Option<PackEntry> {
        self.get(Table::Packs, index.into()).filter(|_| index != 0)
    }

    /// An entry of `РАЗДЕЛЫ_МД`, if it is in use.
    pub fn partition(&self, index: u16) -> Option<PartitionEntry> {
        self.get(Table::Partitions, index.into()).filter(|_| index != 0)
    }

    /// The entries of ТУС and ТВУС that are in use, with their system numbers.
    pub fn devices(&self) -> impl Iterator<Item = (u16, DeviceEntry)> {
        self.system_numbers().filter_map(|number| Some((number, self.device(number)?)))
    }

    /// The entries of `ПАКЕТЫ_МД` that are in use, with their indexes.
    pub fn packs(&self) -> impl Iterator<Item = (u16, PackEntry)> {
        self.indexes(Table::Packs).filter_map(|index| Some((index, self.pack(index)?)))
    }

    /// The entries of `РАЗДЕЛЫ_МД` that are in use, with their indexes.
    pub fn partitions(&self) -> impl Iterator<Item = (u16, PartitionEntry)> {
        self.indexes(Table::Partitions).filter_map(|index| Some((index, self.partition(index)?)))
    }

    pub(super) fn system_numbers(&self) -> impl Iterator<Item = u16> + use<> {
        (1..=u16::MAX).take(self.len(Table::Devices) + self.len(Table::VirtualDevices) - 1)
    }

    pub(super) fn indexes(&self, table: Table) -> impl Iterator<Item = u16> + use<> {
        (1..=u16::MAX).take(self.len(table) - 1)
    }

    pub(super) fn set_device(
        &mut self,
        number: u16,
        entry: Option<&DeviceEntry>,
    ) -> Result<(), Error> {
        let (table, index) = self.place(number);
        self.set(table, index, entry)
    }

    pub(super) fn set_pack(&mut self, index: u16, entry: Option<&PackEntry>) -> Result<(), Error> {
        self.set(Table::Packs, index.into(), entry)
    }

    pub(super) fn set_partition(
        &mut self,
        index: u16,
        entry: Option<&PartitionEntry>,
    ) -> Result<(), Error> {
        self.set(Table::Partitions, index.into(), entry)
    }

    /// The system number that `ТАБ_СИС_N` has for an address, or 0 if there is none.
    pub(super) fn number_at(&self, address: u16) -> u16 {
        let (word, element) = Self::element(address);
        let numbers: Option<SystemNumbers> = self.get(Table::SystemNumbers, word);
        numbers.map_or(0, |word| word.numbers[element])
    }

    /// The addresses for which `ТАБ_СИС_N` has a number.
    pub(super) fn listed_addresses(&self) -> impl Iterator<Item = u16> {
        let words = self.words(Table::SystemNumbers);
        (0..ADDRESSES).filter(|&at| words[Self::element(at).0] != 0 && self.number_at(at) != 0)
    }

    pub(super) fn set_number_at(&mut self, address: u16, number: u16) -> Result<(), Error> {
        let (word, element) = Self::element(address);
        let mut numbers: SystemNumbers = self.get(Table::SystemNumbers, word).unwrap_or_default();
        numbers.numbers[element] = number;
        self.set(Table::SystemNumbers, word, Some(&numbers))
    }

    fn element(address: u16) -> (usize, usize) {
        (usize::from(address) / NUMBERS_IN_WORD, usize::from(address) % NUMBERS_IN_WORD)
    }

    /// Applies a change atomically: if it fails, the tables stay as they were.
    pub(super) fn change<T>(
        &mut self,
        change: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut changed = self.clone();
        let result = change(&mut changed)?;
        *self = changed;
        Ok(result)
    }
}

/// An address as the number that indexes `ТАБ_СИС_N`.
pub(in crate::elbrus) fn address_number(address: PhysicalAddress) -> Result<u16, Error> {
    Ok(words::encode(&address)?.into_iter().fold(0, |high, low| high << u8::BITS | u16::from(low)))
}

pub(in crate::elbrus) fn address_of(number: u16) -> Result<PhysicalAddress, Error> {
    if number >= ADDRESSES {
        refuse!(
            Invalid,
            "there is no address {number:X}; they run from 0 to {:X} in hex",
            ADDRESSES - 1
        );
    }
    words::decode(&number.to_be_bytes())
}
