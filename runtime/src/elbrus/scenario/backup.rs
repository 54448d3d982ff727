//! Saves a partition to a labelled tape and restores it. The tape has one file, with one record for
//! each block.
//!
//! The labelled tape is built and parsed in memory. Each of its blocks is then passed to or from
//! the process's device as an order, so that ownership, write bans and faults apply.

use std::fmt::Display;

use super::step::Save;
use crate::elbrus::devices::{Logical, Order, Reply, Supervisor};
use crate::elbrus::disk::BLOCK_LENGTH;
use crate::elbrus::error::refuse;
use crate::elbrus::name::Name;
use crate::elbrus::{Error, ErrorKind};
use crate::tape::drive::{Drive, ObjectKind};
use crate::tape::image::{Container, Image};
use crate::tape::read::{Event, Reader};
use crate::tape::write::{Destination, NewFile, NewSet, RecordFormat, Writer};

fn invalid(error: impl Display) -> Error {
    Error::new(ErrorKind::Invalid, error)
}

pub(super) fn save(supervisor: &mut Supervisor, keys: &Save) -> Result<String, Error> {
    let (disk, tape) = (keys.unit.of(keys.process), keys.to.of(keys.process));
    let partition = supervisor.partition(disk)?;
    supervisor.perform(tape, Order::Rewind)?;
    if supervisor.perform(tape, Order::ReadTape)? != Reply::End {
        refuse!(WriteForbidden, "{tape} is not blank");
    }
    let name = keys.file.clone().unwrap_or_else(|| Name::from(partition.name).to_string());
    let mut set = NewSet::new().volume_id(&keys.volume);
    if let Some(date) = keys.created {
        set = set.today(date);
    }
    // Unlike F, format D can hold a block that is all padding characters.
    let file = NewFile::new(&name).format(RecordFormat::D).binary(true);
    let mut writer = Writer::create(&set, Destination::memory(Container::Simh)).map_err(invalid)?;
    let mut records = writer.file(&file).map_err(invalid)?;
    for block in 0..partition.blocks {
        if let Reply::Data(data) = supervisor.perform(disk, Order::Read { block, blocks: 1 })? {
            records.write_record(&data).map_err(invalid)?;
        }
    }
    for image in writer.finish().map_err(invalid)?.images {
        record(supervisor, tape, &image)?;
    }
    Ok(format!("{} blocks as file {name} of volume {}", partition.blocks, keys.volume))
}

fn record(supervisor: &mut Supervisor, tape: Logical, image: &Image) -> Result<(), Error> {
    let mut original = image.mount().map_err(invalid)?;
    loop {
        let order = match original.read().map_err(invalid)?.kind {
            ObjectKind::Block { .. } => Order::WriteTape(original.block().to_vec()),
            ObjectKind::Mark => Order::WriteMark,
            _ => return Ok(()),
        };
        supervisor.perform(tape, order)?;
    }
}

/// Restores a partition from a tape. Nothing is written until the whole file has been read and is
/// known to fit.
pub(super) fn restore(
    supervisor: &mut Supervisor,
    disk: Logical,
    tape: Logical,
) -> Result<String, Error> {
    supervisor.partition(disk)?;
    let mut reader = Reader::new([play_back(supervisor, tape)?]).map_err(invalid)?;
    let mut data = Vec::new();
    let file = loop {
        match reader.next_event().map_err(invalid)? {
            Some(Event::Block(_)) => reader.pieces().for_each(|piece| data.extend(piece.data)),
            Some(Event::FileEnd(file)) => break file,
            Some(_) => {}
            None => refuse!(Failed, "{tape} holds no file"),
        }
    };
    if !file.complete {
        refuse!(Failed, "file {} on {tape} is incomplete", file.full_name());
    }
    let blocks = data.len().div_ceil(BLOCK_LENGTH);
    supervisor.perform(disk, Order::Write { block: 0, data })?;
    Ok(format!("{blocks} blocks from file {}", file.full_name()))
}

/// Copies the tape up to its fourth mark: a labelled file has three, and one more closes the set.
fn play_back(supervisor: &mut Supervisor, tape: Logical) -> Result<Image, Error> {
    let (mut copy, mut marks) = (Drive::blank(Container::Simh), 0);
    supervisor.perform(tape, Order::Rewind)?;
    while marks < 4 {
        let copied = match supervisor.perform(tape, Order::ReadTape)? {
            Reply::Data(block) => copy.write_block(&block),
            Reply::Mark => {
                marks += 1;
                copy.write_mark()
            }
            _ if copy.at_load_point() => refuse!(Failed, "{tape} is blank"),
            _ => break,
        };
        copied.map_err(invalid)?;
    }
    copy.image().map_err(invalid)
}
