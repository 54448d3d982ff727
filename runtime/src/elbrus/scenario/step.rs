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
pub(super) struct Named {
    pub(super) kind: DeviceType,
    pub(super) number: u16,
}

impl Named {
    pub(super) fn of(self, process: u16) -> Logical {
        Logical::new(process, self.kind, self.number)
    }
}

impl FromStr for Named {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let parts = text.trim().rsplit_once(char::is_whitespace);
        let Some((noun, Ok(number))) = parts.map(|(noun, number)| (noun, number.parse())) else {
            refuse!(Invalid, "\"{text}\" is not a type of device and a number, such as \"disk 1\"");
        };
        Ok(Self { kind: DeviceType::called(noun)?, number })
    }
}

impl<'de> Deserialize<'de> for Named {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        crate::name::deserialize(deserializer, "a type of device and a number, such as \"disk 1\"")
    }
}

#[derive(Debug, Deserialize)]
#[serde(tag = "do", rename_all = "kebab-case", deny_unknown_fields)]
pub(super) enum Action {
    Mount { medium: String, device: Named },
    Unmount { device: Named },
    Move { device: Named, to: Named },
    Block(Subject),
    Unblock(Subject),
    SetWorking { partition: String, variant: u8 },
    Switch { device: Named, window: Option<u8> },
    Inject { device: Named, fault: FaultName, cylinder: Option<u16>, head: Option<u16> },
    Mend { device: Named },
    Find(Sought),
    Show {},
    Assign(Assign),
    Attach(Attach),
    Release { process: u16, unit: Named },
    Read(Read),
    Write(Write),
    WriteMark { process: u16, unit: Named },
    Rewind { process: u16, unit: Named },
    Space { process: u16, unit: Named, blocks: Option<i64>, files: Option<i64> },
    Finish { process: u16, unit: Named },
    Cancel { process: u16, unit: Named },
    Save(Save),
    Restore { process: u16, unit: Named, from: Named },
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Subject {
    pub(super) device: Option<Named>,
    pub(super) channel: Option<Channel>,
    pub(super) pack: Option<String>,
    pub(super) partition: Option<String>,
    pub(super) variant: Option<u8>,
    pub(super) process: Option<u16>,
    pub(super) unit: Option<Named>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Sought {
    pub(super) address: Option<u16>,
    pub(super) system_number: Option<u16>,
    pub(super) device: Option<Named>,
    pub(super) process: Option<u16>,
    pub(super) unit: Option<Named>,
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
    pub(super) unit: Named,
    pub(super) device: Option<Named>,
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
    pub(super) unit: Named,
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
    pub(super) unit: Named,
    pub(super) block: Option<u32>,
    pub(super) blocks: Option<u32>,
    pub(super) wait: Option<bool>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Write {
    pub(super) process: u16,
    pub(super) unit: Named,
    pub(super) block: Option<u32>,
    pub(super) text: String,
    pub(super) wait: Option<bool>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Save {
    pub(super) process: u16,
    pub(super) unit: Named,
    pub(super) to: Named,
    pub(super) volume: String,
    pub(super) file: Option<String>,
    pub(super) created: Option<Date>,
}
