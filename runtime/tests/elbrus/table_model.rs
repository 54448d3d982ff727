//! Compares random operations on the supervisor with a simple model: maps of who holds what.

use std::collections::HashMap;

use metka::elbrus::devices::{Assignment, Attachment, Logical, Order, Reply, Supervisor, Tables};
use metka::elbrus::disk::Pack;
use metka::elbrus::words::DeviceType;
use metka::elbrus::{Error, ErrorKind};
use proptest::prelude::*;

use crate::packs::*;
use crate::site::*;

/// Pack 0 has the first two partitions, and pack 1 the third.
const PARTITIONS: [&str; 3] = ["A", "B", "C"];
const DRIVES: [u16; 2] = [DRIVE, OTHER_DRIVE];

/// A process, and its number for a device.
type Holder = (u16, u16);

#[derive(Debug, Clone, Copy, PartialEq)]
enum Held {
    Tape,
    Window,
    Partition { which: usize, exclusive: bool, banned: bool },
}

#[derive(Debug, Clone, Copy)]
enum Operation {
    Mount { pack: usize, drive: usize },
    Unmount(usize),
    Move(usize),
    Take(Holder, Held),
    Release(Holder),
    Write(Holder, u32, u8),
    Read(Holder, u32),
}

fn operation() -> impl Strategy<Value = Operation> {
    let holder = || (3..6_u16, 0..4_u16);
    let rarely = || prop::bool::weighted(0.2);
    let held = prop_oneof![
        1 => Just(Held::Tape),
        3 => Just(Held::Window),
        5 => (0..3_usize, rarely(), rarely())
            .prop_map(|(which, exclusive, banned)| Held::Partition { which, exclusive, banned }),
    ];
    prop_oneof![
        3 => (0..2_usize, 0..2_usize).prop_map(|(pack, drive)| Operation::Mount { pack, drive }),
        1 => (0..2_usize).prop_map(Operation::Unmount),
        1 => (0..2_usize).prop_map(Operation::Move),
        8 => (holder(), held).prop_map(|(holder, held)| Operation::Take(holder, held)),
        3 => holder().prop_map(Operation::Release),
        4 => (holder(), 0..3_u32, any::<u8>()).prop_map(|(h, at, x)| Operation::Write(h, at, x)),
        4 => (holder(), 0..3_u32).prop_map(|(holder, at)| Operation::Read(holder, at)),
    ]
}

fn logical((process, number): Holder, held: Option<&Held>) -> Logical {
    let kind = match held {
        Some(Held::Tape) => DeviceType::Tape,
        Some(Held::Window) => DeviceType::TerminalWindow,
        _ => DeviceType::Partition,
    };
    Logical::new(process, kind, number)
}

#[derive(Default)]
struct Model {
    on_drive: [Option<usize>; 2],
    held: HashMap<Holder, Held>,
    blocks: HashMap<(usize, u32), u8>,
}

impl Model {
    fn count(&self, wanted: impl Fn(Held) -> bool) -> usize {
        self.held.values().filter(|&&held| wanted(held)).count()
    }

    fn users(&self, partition: usize) -> usize {
        self.count(|held| matches!(held, Held::Partition { which, .. } if which == partition))
    }

    fn knows(&self, pack: usize) -> bool {
        self.on_drive.contains(&Some(pack)) || (0..3).any(|x| x / 2 == pack && self.users(x) > 0)
    }

    fn take(&mut self, holder: Holder, wanted: Held) -> Result<(), ErrorKind> {
        let busy = match wanted {
            _ if self.held.contains_key(&holder) => true,
            Held::Tape => self.count(|held| held == wanted) == 1,
            Held::Window => self.count(|held| held == wanted) == 7,
            Held::Partition { which, .. } if !self.knows(which / 2) => {
                return Err(ErrorKind::NotFound);
            }
            Held::Partition { which, exclusive, .. } => {
                let bars = |held| matches!(held, Held::Partition { which: w, exclusive: e, .. } if w == which && (e || exclusive));
                self.count(bars) > 0
            }
        };
        if busy {
            return Err(ErrorKind::Busy);
        }
        if wanted != Held::Tape && self.count(|held| held != Held::Tape) == 9 {
            return Err(ErrorKind::Full);
        }
        self.held.insert(holder, wanted);
        Ok(())
    }

    fn block(&mut self, holder: Holder, block: u32, writing: bool) -> Result<&mut u8, ErrorKind> {
        match self.held.get(&holder) {
            Some(Held::Partition { banned: true, .. }) if writing => Err(ErrorKind::WriteForbidden),
            Some(Held::Partition { .. }) if block >= 2 => Err(ErrorKind::Outside),
            Some(&Held::Partition { which, .. }) if self.on_drive.contains(&Some(which / 2)) => {
                Ok(self.blocks.entry((which, block)).or_default())
            }
            Some(Held::Partition { .. }) => Err(ErrorKind::Unavailable),
            _ => Err(ErrorKind::NotFound),
        }
    }

    fn compare(&self, tables: &Tables) {
        assert_eq!(tables.check(), []);
        for (which, name) in PARTITIONS.into_iter().enumerate() {
            let found = tables.partitions().find(|(_, entry)| entry.name == name);
            let found =
                found.map(|(_, x)| (x.attached as usize, tables.pack(x.volume).unwrap().drive));
            let drive = self.on_drive.iter().position(|&pack| pack == Some(which / 2));
            let expected = (self.users(which), drive.map_or(0, |drive| DRIVES[drive]));
            assert_eq!(found, self.knows(which / 2).then_some(expected));
        }
    }
}

fn kind<T>(result: Result<T, Error>) -> Result<T, ErrorKind> {
    result.map_err(|error| error.kind())
}

fn apply(
    real: &mut Supervisor,
    shelf: &mut [Option<Pack>; 2],
    model: &mut Model,
    operation: Operation,
) {
    match operation {
        Operation::Mount { pack, drive } => {
            let Some(medium) = shelf[pack].take() else { return };
            shelf[pack] = real.mount(DRIVES[drive], medium).err().map(|rejected| *rejected.medium);
            assert_eq!(shelf[pack].is_some(), model.on_drive[drive].is_some());
            model.on_drive[drive].get_or_insert(pack);
        }
        Operation::Unmount(drive) => match model.on_drive[drive].take() {
            Some(pack) => shelf[pack] = Some(real.unmount(DRIVES[drive]).unwrap()),
            None => assert!(real.unmount(DRIVES[drive]).is_err()),
        },
        Operation::Move(from) => {
            let possible = model.on_drive[from].is_some() && model.on_drive[1 - from].is_none();
            assert_eq!(real.move_pack(DRIVES[from], DRIVES[1 - from]).is_ok(), possible);
            model.on_drive.rotate_left(possible.into());
        }
        Operation::Take(holder, held) => {
            let logical = logical(holder, Some(&held));
            let taken = match held {
                Held::Partition { which, exclusive, banned } => {
                    let asked = Attachment::new(PARTITIONS[which]);
                    real.attach(logical, &asked.exclusive(exclusive).write_ban(banned))
                }
                _ => real.assign(logical, Assignment::new()),
            };
            assert_eq!(kind(taken).map(drop), model.take(holder, held));
        }
        Operation::Release(holder) => {
            let held = model.held.remove(&holder);
            assert_eq!(real.release(logical(holder, held.as_ref())).is_ok(), held.is_some());
        }
        Operation::Write(holder, block, byte) => {
            let order = Order::Write { block, data: vec![byte; 1024] };
            let expected = model.block(holder, block, true).map(|stored| *stored = byte);
            assert_eq!(kind(real.perform(logical(holder, None), order)).map(drop), expected);
        }
        Operation::Read(holder, block) => {
            let expected = model.block(holder, block, false).map(|x| Reply::Data(vec![*x; 1024]));
            assert_eq!(
                kind(real.perform(logical(holder, None), Order::Read { block, blocks: 1 })),
                expected
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_supervisor_agrees_with_the_model(operations in prop::collection::vec(operation(), 20..120)) {
        let (mut real, mut model) = (idle(), Model::default());
        let packs = [pack_with("P0", &[("A", 1, 2), ("B", 1, 2)]), pack_with("P1", &[("C", 1, 2)])];
        let mut shelf = packs.map(Some);
        for operation in operations {
            apply(&mut real, &mut shelf, &mut model, operation);
            model.compare(real.tables());
        }
    }
}
