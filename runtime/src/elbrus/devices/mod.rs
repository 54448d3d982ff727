//! The device tables, and a model of the supervisor that uses them.
//!
//! An operation that is refused leaves the tables as they were, and
//! [`ErrorKind::answer`](super::ErrorKind::answer) gives the code that the process would get.
//!
//! ```
//! use metka::elbrus::devices::{Attachment, Logical, Machine, Order, Supervisor};
//! use metka::elbrus::disk::{NewPack, NewPartition, Pack};
//! use metka::elbrus::words::{DeviceType, DiskModel};
//!
//! let machine: Machine = r#"
//!     format = 1
//!     [machine]
//!     disks = [{ model = "ec-100m", unit = 0, controllers = { c0 = 1 } }]
//! "#
//! .parse()?;
//! let mut supervisor = Supervisor::new(machine);
//!
//! let mut pack = Pack::format_in_memory(&NewPack::new(DiskModel::Ec100m, "АРХИВ"))?;
//! pack.add(&NewPartition::new("ЗАРПЛАТА", 40))?;
//! let drive = supervisor.tables().by_type(DeviceType::Disk, 1)?;
//! supervisor.mount(drive, pack)?;
//!
//! let [first, second] = [1, 2].map(|process| Logical::new(process, DeviceType::Partition, 0));
//! supervisor.attach(first, &Attachment::new("ЗАРПЛАТА").exclusive(true))?;
//! supervisor.perform(first, Order::Write { block: 0, data: b"HELLO".to_vec() })?;
//! let refusal = supervisor.attach(second, &Attachment::new("ЗАРПЛАТА")).unwrap_err();
//! assert_eq!(refusal.kind().answer(), Some(2));
//! # Ok::<(), metka::elbrus::Error>(())
//! ```

mod assign;
mod attach;
mod dump;
mod entry;
mod invariants;
mod listing;
mod lookup;
pub(super) mod machine;
mod mount;
mod operator;
mod orders;
pub(super) mod tables;
mod transfer;
mod windows;

use std::collections::{HashMap, HashSet, VecDeque};

pub use assign::Assignment;
pub use attach::Attachment;
pub use lookup::Logical;
use lookup::Shifts;
pub use machine::Machine;
pub use mount::Rejected;
pub use orders::{Order, Reply};
pub use tables::{Table, Tables};
pub use transfer::Fault;

use super::Error;
use super::disk::Pack;
use crate::tape::drive::Drive;

/// The tables of a running machine, with the packs, tapes and orders that they describe.
///
/// Real devices are named by system number, and a process's devices by [`Logical`].
#[derive(Debug)]
pub struct Supervisor {
    tables: Tables,
    shifts: Shifts,
    // These fields hold the state that the tables do not store, by system number.
    packs: HashMap<u16, Pack>,
    tapes: HashMap<u16, Drive>,
    printed: HashMap<u16, String>,
    faults: HashMap<u16, transfer::Faults>,
    orders: HashMap<u16, VecDeque<Order>>,
    held: HashSet<u16>,
}

impl Supervisor {
    /// A machine with every device free and every drive empty.
    pub fn new(machine: Machine) -> Self {
        Self {
            tables: machine.tables,
            shifts: machine.shifts,
            packs: HashMap::new(),
            tapes: HashMap::new(),
            printed: HashMap::new(),
            faults: HashMap::new(),
            orders: HashMap::new(),
            held: HashSet::new(),
        }
    }

    /// Resumes from saved tables. Processes keep their devices. Orders, shifts and media are not in
    /// the tables, so busy flags are cleared, and each pack is offline until it is mounted again.
    ///
    /// # Errors
    ///
    /// The tables break an invariant.
    pub fn resume(tables: Tables) -> Result<Self, Error> {
        let problems = tables.check();
        if !problems.is_empty() {
            return Err(Error::damaged("the tables are not sound", problems));
        }
        let (devices, packs): (Vec<_>, Vec<_>) =
            (tables.devices().collect(), tables.packs().collect());
        let mut supervisor = Self::new(Machine { tables, shifts: Shifts::default() });
        devices.iter().try_for_each(|&(number, _)| supervisor.count_orders(number, 0))?;
        supervisor.note_transfers();
        for (index, _) in packs {
            supervisor.tables.link_to_drive(index, 0)?;
            supervisor.tables.forget_if_idle(index)?;
        }
        Ok(supervisor)
    }

    /// The current tables.
    pub fn tables(&self) -> &Tables {
        &self.tables
    }
}
