//! The steps of a scenario, as written.

use std::str::FromStr;

use serde::{Deserialize, Deserializer};

use super::Answer;
use crate::Date;
use crate::elbrus::Error;
use crate::elbrus::channel::Channel;
use crate::elbrus::devices::Logical;
use crate::elbrus::error::refuse;
use crate::elbrus::words::DeviceType;

#[derive(Debug, Deserialize)]
pub(super) struct Keys {
    pub(super) note: Option<String>,
    pub(super) expect: Option<Answer>,
    /// The action receives all other keys, and refuses unknown ones.
    #[serde(flatten)]
    pub(super) action: Action,
}

/// A type and a number: `"disk 1"` for a real device, `"partition 0"` for one of a process.
#[derive(Debug, Clone, Copy)]
pub(super) struct DeviceName {
    pub(super) kind: DeviceType,
    pub(super) number: u16,
}

impl DeviceName {
    pub(super) fn of(self, process: u16) -> Logical {
        Logical::new(process, self.kind, self.number)
    }
}

impl FromStr for DeviceName {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let parts = text.trim().rsplit_once(char::is_whitespace);
        let Some((noun, Ok(number))) = parts.map(|(noun, number)| (noun, number.parse())) else {
            refuse!(Invalid, "\"{text}\" is not a type of device and a number, such as \"disk 1\"");
        };
        Ok(Self { kind: DeviceType::called(noun)?, number })
    }
}

impl<'de> Deserialize<'de> for DeviceName {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        crate::name::deserialize(deserializer, "a type of device and a number, such as \"disk 1\"")
    }
}

#[derive(Debug, Deserialize)]
#[serde(tag = "do", rename_all = "kebab-case", deny_unknown_fields)]
pub(super) enum Action {
    Mount { medium: String, device: DeviceName },
    Unmount { device: DeviceName },
    Move { device: DeviceName, to: DeviceName },
    Block(BlockKeys),
    Unblock(BlockKeys),
    SetWorking { partition: String, variant: u8 },
    Switch { device: DeviceName, window: Option<u8> },
    Inject { device: DeviceName, fault: FaultName, cylinder: Option<u16>, head: Option<u16> },
    Mend { device: DeviceName },
    Find(FindKeys),
    Show {},
    Assign(Assign),
    Attach(Attach),
    Release { process: u16, unit: DeviceName },
    Read(Read),
    Write(Write),
    WriteMark { process: u16, unit: DeviceName },
    Rewind { process: u16, unit: DeviceName },
    Space { process: u16, unit: DeviceName, blocks: Option<i64>, files: Option<i64> },
    Finish { process: u16, unit: DeviceName },
    Cancel { process: u16, unit: DeviceName },
    Save(Save),
    Restore { process: u16, unit: DeviceName, from: DeviceName },
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct BlockKeys {
    pub(super) device: Option<DeviceName>,
    pub(super) channel: Option<Channel>,
    pub(super) pack: Option<String>,
    pub(super) partition: Option<String>,
    pub(super) variant: Option<u8>,
    pub(super) process: Option<u16>,
    pub(super) unit: Option<DeviceName>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct FindKeys {
    pub(super) address: Option<u16>,
    pub(super) system_number: Option<u16>,
    pub(super) device: Option<DeviceName>,
    pub(super) process: Option<u16>,
    pub(super) unit: Option<DeviceName>,
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum FaultName {
    Failure,
    Transient,
    GarbledWrite,
    BadTrack,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Assign {
    pub(super) process: u16,
    pub(super) unit: DeviceName,
    pub(super) device: Option<DeviceName>,
    pub(super) class: Option<u8>,
    #[serde(default)]
    pub(super) keep_on_failure: bool,
    #[serde(default)]
    pub(super) report_transient: bool,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag of the tables")]
pub(super) struct Attach {
    pub(super) process: u16,
    pub(super) unit: DeviceName,
    pub(super) partition: String,
    #[serde(default)]
    pub(super) variant: u8,
    #[serde(default)]
    pub(super) exclusive: bool,
    #[serde(default)]
    pub(super) write_ban: bool,
    #[serde(default)]
    pub(super) skip_read_back: bool,
    #[serde(default)]
    pub(super) keep_on_failure: bool,
    #[serde(default)]
    pub(super) report_transient: bool,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Read {
    pub(super) process: u16,
    pub(super) unit: DeviceName,
    pub(super) block: Option<u32>,
    pub(super) blocks: Option<u32>,
    pub(super) wait: Option<bool>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Write {
    pub(super) process: u16,
    pub(super) unit: DeviceName,
    pub(super) block: Option<u32>,
    pub(super) text: String,
    pub(super) wait: Option<bool>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Save {
    pub(super) process: u16,
    pub(super) unit: DeviceName,
    pub(super) to: DeviceName,
    pub(super) volume: String,
    pub(super) file: Option<String>,
    pub(super) created: Option<Date>,
}
