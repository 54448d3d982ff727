//! The tables in a file: a [`DumpHeader`], then the words of each table.

use std::io::{Read, Write};

use super::tables::MOST_ENTRIES;
use super::{Table, Tables};
use crate::Layout;
use crate::elbrus::error::refuse;
use crate::elbrus::words::{self, DumpHeader, WORD};
use crate::elbrus::{Error, Problem};

const FORMAT: u32 = 1;

fn length_in(header: &mut DumpHeader, table: Table) -> &mut u32 {
    match table {
        Table::SystemNumbers => &mut header.system_number_words,
        Table::Devices => &mut header.device_words,
        Table::VirtualDevices => &mut header.virtual_device_words,
        Table::Packs => &mut header.pack_words,
        Table::Partitions => &mut header.partition_words,
    }
}

impl Tables {
    /// Writes the raw words, most significant byte first, after a header with their numbers.
    ///
    /// # Errors
    ///
    /// Writing fails.
    pub fn save(&self, mut out: impl Write) -> Result<(), Error> {
        let mut header = DumpHeader { format: FORMAT, ..DumpHeader::default() };
        for table in Table::ALL {
            *length_in(&mut header, table) =
                u32::try_from(self.words(table).len()).unwrap_or(u32::MAX);
        }
        let mut bytes = words::encode(&header)?;
        bytes.extend(words::to_bytes(Table::ALL.iter().flat_map(|&x| self.words(x)).copied()));
        out.write_all(&bytes).map_err(|cause| Error::io("cannot write the tables", &cause))
    }

    /// Reads what [`save`](Self::save) wrote. Use [`check`](Self::check) to validate the contents.
    ///
    /// # Errors
    ///
    /// Reading fails, the input is not a dump, or its length is wrong.
    pub fn load(input: impl Read) -> Result<Self, Error> {
        let most = DumpHeader::SIZE
            + Table::ALL.map(Table::arrays).iter().sum::<usize>() * MOST_ENTRIES * WORD;
        let mut bytes = Vec::new();
        let read = input.take(most as u64).read_to_end(&mut bytes);
        read.map_err(|cause| Error::io("cannot read the tables", &cause))?;
        let parts = bytes.split_at_checked(DumpHeader::SIZE);
        let Some((Ok(mut header), body)) =
            parts.map(|(head, body)| (DumpHeader::from_bytes(head), body))
        else {
            refuse!(Foreign, "this is not a dump of the device tables");
        };
        if header.format != FORMAT {
            refuse!(
                Foreign,
                "the dump is of format {}; this release reads format {FORMAT}",
                header.format
            );
        }
        let damaged =
            |flaw: String| Error::damaged("the dump is damaged", vec![Problem::damage(flaw)]);
        let promised: u64 = Table::ALL.map(|x| u64::from(*length_in(&mut header, x))).iter().sum();
        if body.len() as u64 != promised * WORD as u64 {
            let found = body.len();
            return Err(damaged(format!(
                "its header declares {promised} words, but {found} bytes follow"
            )));
        }
        let mut words = words::from_bytes(body);
        Self::from_words(|table| {
            words.by_ref().take(*length_in(&mut header, table) as usize).collect()
        })
        .map_err(|error| damaged(error.to_string()))
    }
}
