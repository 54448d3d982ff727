//! Carries out one step.

use std::collections::{BTreeMap, HashMap};

use super::backup;
use super::media::Medium;
use super::step::{Action, Assign, Attach, BlockKeys, DeviceName, FaultName, FindKeys};
use crate::Code;
use crate::elbrus::Error;
use crate::elbrus::devices::tables::{address_number, address_of};
use crate::elbrus::devices::{Assignment, Attachment, Fault, Logical, Order, Reply, Supervisor};
use crate::elbrus::disk::{self, Track};
use crate::elbrus::error::refuse;
use crate::elbrus::words::DeviceType;

/// How many characters of a block are shown in a step's message.
const SHOWN: usize = 48;

#[derive(Debug)]
pub(super) struct Player {
    pub(super) supervisor: Supervisor,
    /// The media that are on no device, by name.
    pub(super) unmounted: BTreeMap<String, Medium>,
    /// The name of the medium on each device.
    pub(super) mounted: HashMap<u16, String>,
}

impl Player {
    /// Carries out an action, and returns its message, which may be empty.
    pub(super) fn act(&mut self, action: &Action) -> Result<String, Error> {
        let silent = |()| String::new();
        match *action {
            Action::Mount { ref medium, device } => self.mount(medium, self.real(device)?),
            Action::Unmount { device } => self.unmount(self.real(device)?).map(silent),
            Action::Move { device, to } => {
                let (from, to) = (self.real(device)?, self.real(to)?);
                self.supervisor.move_pack(from, to)?;
                let moved = self.mounted.remove(&from).map(|name| (to, name));
                self.mounted.extend(moved);
                Ok(String::new())
            }
            Action::Block(ref subject) => self.block(subject, true).map(silent),
            Action::Unblock(ref subject) => self.block(subject, false).map(silent),
            Action::SetWorking { ref partition, variant } => {
                self.supervisor.set_working(partition, variant).map(silent)
            }
            Action::Switch { device, window } => {
                self.supervisor.switch_window(self.real(device)?, window).map(numbered)
            }
            Action::Inject { device, fault, cylinder, head } => {
                self.supervisor.inject(self.real(device)?, fault.with(cylinder, head)?).map(silent)
            }
            Action::Mend { device } => {
                self.supervisor.mend(self.real(device)?);
                Ok(String::new())
            }
            Action::Find(ref keys) => self.find(keys),
            Action::Show {} => Ok(String::new()),
            Action::Assign(ref keys) => self.assign(keys).map(numbered),
            Action::Attach(ref keys) => self.attach(keys).map(numbered),
            Action::Release { process, unit } => {
                self.supervisor.release(unit.of(process)).map(silent)
            }
            Action::Read(ref keys) => {
                self.order(keys.unit.of(keys.process), keys.order()?, keys.wait)
            }
            Action::Write(ref keys) => {
                self.order(keys.unit.of(keys.process), keys.order()?, keys.wait)
            }
            Action::WriteMark { process, unit } => {
                self.order(unit.of(process), Order::WriteMark, None)
            }
            Action::Rewind { process, unit } => self.order(unit.of(process), Order::Rewind, None),
            Action::Space { process, unit, blocks, files } => match (blocks, files) {
                (Some(count), None) => {
                    self.order(unit.of(process), Order::SpaceBlocks(count), None)
                }
                (None, Some(count)) => self.order(unit.of(process), Order::SpaceFiles(count), None),
                _ => refuse!(Invalid, "give either `blocks` or `files`"),
            },
            Action::Finish { process, unit } => {
                self.supervisor.finish(unit.of(process)).map(describe_reply)
            }
            Action::Cancel { process, unit } => {
                self.supervisor.cancel(unit.of(process)).map(silent)
            }
            Action::Save(ref keys) => backup::save(&mut self.supervisor, keys),
            Action::Restore { process, unit, from } => {
                backup::restore(&mut self.supervisor, unit.of(process), from.of(process))
            }
        }
    }

    fn real(&self, device: DeviceName) -> Result<u16, Error> {
        self.supervisor.tables().by_type(device.kind, device.number)
    }

    fn mount(&mut self, name: &str, device: u16) -> Result<String, Error> {
        let mounted = match self.unmounted.remove(name) {
            Some(Medium::Pack(pack)) => (self.supervisor.mount(device, *pack))
                .map(|volume| format!("N_ТОМА {volume}"))
                .map_err(|rejected| (rejected.error, Medium::Pack(rejected.medium))),
            Some(Medium::Tape(tape)) => (self.supervisor.mount_tape(device, *tape))
                .map(|()| String::new())
                .map_err(|rejected| (rejected.error, Medium::Tape(rejected.medium))),
            None => refuse!(Busy, "{name} is mounted already"),
        };
        match mounted {
            Ok(said) => {
                self.mounted.insert(device, name.to_owned());
                Ok(said)
            }
            Err((error, medium)) => {
                self.unmounted.insert(name.to_owned(), medium);
                Err(error)
            }
        }
    }

    pub(super) fn unmount(&mut self, device: u16) -> Result<(), Error> {
        let medium = match self.supervisor.unmount_tape(device) {
            Ok(tape) => Medium::Tape(Box::new(tape)),
            Err(error) if !self.mounted.contains_key(&device) => return Err(error),
            Err(_) => Medium::Pack(Box::new(self.supervisor.unmount(device)?)),
        };
        self.unmounted.extend(self.mounted.remove(&device).map(|name| (name, medium)));
        Ok(())
    }

    fn block(&mut self, subject: &BlockKeys, blocked: bool) -> Result<(), Error> {
        let BlockKeys { device, channel, ref pack, ref partition, variant, process, unit } =
            *subject;
        match ((device, channel), pack, (partition, variant), (process, unit)) {
            ((Some(device), None), None, (None, None), (None, None)) => {
                self.supervisor.block_device(self.real(device)?, blocked)
            }
            ((Some(device), Some(channel)), None, (None, None), (None, None)) => {
                self.supervisor.block_channel(self.real(device)?, channel.0, blocked)
            }
            ((None, None), Some(pack), (None, None), (None, None)) => {
                self.supervisor.block_pack(pack, blocked)
            }
            ((None, None), None, (Some(name), variant), (None, None)) => {
                self.supervisor.block_partition(name, variant.unwrap_or(0), blocked)
            }
            ((None, None), None, (None, None), (Some(process), Some(unit))) => {
                self.supervisor.block_device(self.supervisor.by_logical(unit.of(process))?, blocked)
            }
            _ => refuse!(
                Invalid,
                "give one of: `device` and any `channel`; `pack`; `partition` and any `variant`; \
                 `process` and `unit`"
            ),
        }
    }

    fn find(&self, keys: &FindKeys) -> Result<String, Error> {
        let tables = self.supervisor.tables();
        let number = match (keys.address, keys.system_number, keys.device, keys.process, keys.unit)
        {
            (Some(address), None, None, None, None) => tables.by_address(address_of(address)?)?,
            (None, Some(number), None, None, None) => tables.known(number).map(|_| number)?,
            (None, None, Some(device), None, None) => self.real(device)?,
            (None, None, None, Some(process), Some(unit)) => {
                self.supervisor.by_logical(unit.of(process))?
            }
            _ => refuse!(
                Invalid,
                "give one of: `address`; `system_number`; `device`; `process` and `unit`"
            ),
        };
        let route = tables.route(number).and_then(address_number);
        let route = route.map(|address| format!(", reached at {address:03X}")).unwrap_or_default();
        Ok(format!("{}, {}{route}", numbered(number), tables.title(number)))
    }

    fn assign(&mut self, keys: &Assign) -> Result<u16, Error> {
        let mut asked = Assignment::new()
            .keep_on_failure(keys.keep_on_failure)
            .report_transient(keys.report_transient);
        if let Some(device) = keys.device {
            asked = asked.device(self.real(device)?);
        }
        if let Some(class) = keys.class {
            asked = asked.class(class);
        }
        self.supervisor.assign(keys.unit.of(keys.process), asked)
    }

    fn attach(&mut self, keys: &Attach) -> Result<u16, Error> {
        let asked = Attachment::new(&keys.partition)
            .variant(keys.variant)
            .exclusive(keys.exclusive)
            .write_ban(keys.write_ban)
            .skip_read_back(keys.skip_read_back)
            .keep_on_failure(keys.keep_on_failure)
            .report_transient(keys.report_transient);
        self.supervisor.attach(keys.unit.of(keys.process), &asked)
    }

    fn order(
        &mut self,
        logical: Logical,
        order: Order,
        wait: Option<bool>,
    ) -> Result<String, Error> {
        if wait == Some(false) {
            return self.supervisor.start(logical, order).map(|()| "started".to_owned());
        }
        self.supervisor.perform(logical, order).map(describe_reply)
    }
}

impl super::step::Read {
    fn order(&self) -> Result<Order, Error> {
        match (self.unit.kind, self.block, self.blocks) {
            (DeviceType::Partition, block, blocks) => {
                Ok(Order::Read { block: block.unwrap_or(0), blocks: blocks.unwrap_or(1) })
            }
            (_, None, None) => Ok(Order::ReadTape),
            _ => refuse!(Invalid, "`block` and `blocks` are for a partition"),
        }
    }
}

impl super::step::Write {
    fn order(&self) -> Result<Order, Error> {
        let byte = |character| match Code::Koi8.encode(character) {
            Some(byte) => Ok(byte),
            None => refuse!(Invalid, "the text has '{character}', which KOI-8 lacks"),
        };
        let data = self.text.chars().map(byte).collect::<Result<_, Error>>()?;
        match (self.unit.kind, self.block) {
            (DeviceType::Partition, block) => Ok(Order::Write { block: block.unwrap_or(0), data }),
            (_, Some(_)) => refuse!(Invalid, "`block` is for a partition"),
            (DeviceType::Tape, None) => Ok(Order::WriteTape(data)),
            (_, None) => Ok(Order::Print(self.text.clone())),
        }
    }
}

impl FaultName {
    fn with(self, cylinder: Option<u16>, head: Option<u16>) -> Result<Fault, Error> {
        Ok(match (self, cylinder, head) {
            (Self::Failure, None, None) => Fault::Failure,
            (Self::Transient, None, None) => Fault::Transient,
            (Self::GarbledWrite, None, None) => Fault::Pack(disk::Fault::GarbledWrite),
            (Self::BadTrack, Some(cylinder), Some(head)) => {
                Fault::Pack(disk::Fault::BadTrack(Track { cylinder, head }))
            }
            _ => {
                refuse!(Invalid, "`bad-track` takes `cylinder` and `head`, and no other fault does")
            }
        })
    }
}

fn numbered(system_number: u16) -> String {
    format!("system number {system_number}")
}

fn describe_reply(reply: Reply) -> String {
    let data = match reply {
        Reply::Data(data) => data,
        Reply::Done => return String::new(),
        Reply::Mark => return "a tape mark".to_owned(),
        Reply::End => return "the end of the tape's data, or its load point".to_owned(),
        Reply::EndOfTape => return "past the end-of-tape marker".to_owned(),
    };
    let Some(last) = data.iter().rposition(|&byte| byte != 0) else {
        return format!("{} bytes of zeros", data.len());
    };
    let graphic = |&byte| Code::Koi8.decode(byte).filter(|c| !c.is_control()).unwrap_or('·');
    let text: String = data[..=last].iter().take(SHOWN).map(graphic).collect();
    format!("{} bytes: \"{text}{}\"", data.len(), if last < SHOWN { "" } else { "…" })
}
