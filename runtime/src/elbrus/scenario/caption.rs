//! Describes a step in words.

use std::fmt::{self, Display};

use super::step::{Action, BlockKeys, DeviceName, FaultName, FindKeys};

impl Display for DeviceName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.kind.noun(), self.number)
    }
}

/// Formats `value` after the text `before`, or returns an empty string if there is no value.
fn part(before: &str, value: Option<impl Display>) -> String {
    value.map(|value| format!("{before}{value}")).unwrap_or_default()
}

impl Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let by = |process: &u16, action: String| format!("process {process}: {action}");
        f.write_str(&match self {
            Self::Mount { medium, device } => format!("mount {medium} on {device}"),
            Self::Unmount { device } => format!("unmount {device}"),
            Self::Move { device, to } => format!("move the pack on {device} to {to}"),
            Self::Block(subject) => format!("block{subject}"),
            Self::Unblock(subject) => format!("unblock{subject}"),
            Self::SetWorking { partition, variant } => {
                format!("make variant {variant} of {partition} the working one")
            }
            Self::Switch { device, window } => {
                format!("switch {device}{}", part(" to window ", *window))
            }
            Self::Inject { device, fault, .. } => format!("inject {fault} into {device}"),
            Self::Mend { device } => format!("mend {device}"),
            Self::Find(keys) => format!("find{keys}"),
            Self::Show {} => "show the tables".to_owned(),
            Self::Assign(keys) => {
                let which = part(" on ", keys.device) + &part(" of class ", keys.class);
                by(&keys.process, format!("assign {}{which}", keys.unit))
            }
            Self::Attach(keys) => {
                let variant = part(" variant ", Some(keys.variant).filter(|&variant| variant != 0));
                let alone = if keys.exclusive { ", exclusive" } else { "" };
                by(
                    &keys.process,
                    format!("attach {}{variant} as {}{alone}", keys.partition, keys.unit),
                )
            }
            Self::Release { process, unit } => by(process, format!("release {unit}")),
            Self::Read(keys) => {
                by(&keys.process, format!("read {}{}", keys.unit, part(", block ", keys.block)))
            }
            Self::Write(keys) => {
                by(&keys.process, format!("write {}{}", keys.unit, part(", block ", keys.block)))
            }
            Self::WriteMark { process, unit } => by(process, format!("write a mark on {unit}")),
            Self::Rewind { process, unit } => by(process, format!("rewind {unit}")),
            Self::Space { process, unit, .. } => by(process, format!("space {unit}")),
            Self::Finish { process, unit } => by(process, format!("finish the order of {unit}")),
            Self::Cancel { process, unit } => by(process, format!("cancel the order of {unit}")),
            Self::Save(keys) => by(&keys.process, format!("save {} to {}", keys.unit, keys.to)),
            Self::Restore { process, unit, from } => {
                by(process, format!("restore {unit} from {from}"))
            }
        })
    }
}

impl Display for BlockKeys {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = [
            part(" ", self.device),
            part(" on channel ", self.channel.map(|channel| channel.0)),
            part(" pack ", self.pack.as_ref()),
            part(" ", self.partition.as_ref()),
            part(" variant ", self.variant),
            part(" ", self.unit),
            part(" of process ", self.process),
        ];
        f.write_str(&parts.concat())
    }
}

impl Display for FindKeys {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = [
            part(" address ", self.address.map(|address| format!("{address:03X}"))),
            part(" system number ", self.system_number),
            part(" ", self.device),
            part(" ", self.unit),
            part(" of process ", self.process),
        ];
        f.write_str(&parts.concat())
    }
}

impl Display for FaultName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Failure => "a failure",
            Self::Transient => "a transient fault",
            Self::GarbledWrite => "a garbled write",
            Self::BadTrack => "a bad track",
        })
    }
}
