//! Compares the drive with a simple model: a list and an index.

use metka::tape::drive::{Capacity, Drive, ObjectKind, Stop};
use metka::tape::image::Container;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::images::{Item, item, read_all};

#[derive(Debug, Clone)]
enum Operation {
    Write(Item),
    Erase,
    Read,
    ReadBackward,
    SpaceBlocks(i64),
    SpaceFiles(i64),
    Rewind,
    Remember,
    Return,
}

fn operation() -> impl Strategy<Value = Operation> {
    let data =
        prop_oneof![prop::collection::vec(0..4_u8, 1..40), (1..300_usize).prop_map(|n| vec![0; n])];
    prop_oneof![
        6 => data.prop_map(|data| Operation::Write(Item::Block(data))),
        3 => Just(Operation::Write(Item::Mark)),
        2 => (-4..4_i64).prop_map(Operation::SpaceBlocks),
        2 => (-2..3_i64).prop_map(Operation::SpaceFiles),
        6 => prop::sample::select(vec![
            Operation::Erase,
            Operation::Read,
            Operation::ReadBackward,
            Operation::Rewind,
            Operation::Remember,
            Operation::Return,
        ]),
    ]
}

#[derive(Default)]
struct Model {
    tape: Vec<Item>,
    head: usize,
}

impl Model {
    const END: Item = Item::Other(ObjectKind::End);

    fn step(&mut self, forward: bool) -> Item {
        let index = if forward { self.head } else { self.head.wrapping_sub(1) };
        let Some(item) = self.tape.get(index) else { return Self::END };
        self.head = index + usize::from(forward);
        item.clone()
    }

    fn space(&mut self, count: i64, files: bool) -> (u64, Option<Stop>) {
        let mut passed = 0;
        while passed < count.unsigned_abs() {
            match self.step(count > 0) {
                Item::Mark if !files => return (passed, Some(Stop::Mark)),
                Item::Mark => passed += 1,
                Item::Block(_) => passed += u64::from(!files),
                _ => return (passed, Some(if count > 0 { Stop::End } else { Stop::LoadPoint })),
            }
        }
        (passed, None)
    }

    fn used(&self) -> usize {
        let size = |item: &Item| if let Item::Block(data) = item { data.len() + 8 } else { 4 };
        self.tape[..self.head].iter().map(size).sum()
    }
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(25752),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn the_drive_does_as_the_model_does(
        container in prop::sample::select(Container::ALL),
        operations in prop::collection::vec(operation(), 1..60),
    ) {
        let (mut drive, mut model) = (Drive::blank(container), Model::default());
        drive.set_capacity(Capacity::bytes(400))?;
        let mut remembered = (drive.position(), 0);
        for operation in operations {
            match operation {
                Operation::Write(item) => {
                    match &item {
                        Item::Block(data) => drive.write_block(data)?,
                        _ => drive.write_mark()?,
                    }
                    model.tape.splice(model.head.., [item]);
                    model.head += 1;
                }
                Operation::Erase => {
                    drive.erase(0)?;
                    model.tape.truncate(model.head);
                }
                Operation::Read => {
                    let kind = drive.read()?.kind;
                    prop_assert_eq!(item(&drive, kind), model.step(true));
                }
                Operation::ReadBackward => {
                    let kind = drive.read_backward()?.kind;
                    prop_assert_eq!(item(&drive, kind), model.step(false));
                }
                Operation::SpaceBlocks(count) => {
                    let spaced = drive.space_blocks(count)?;
                    prop_assert_eq!((spaced.passed, spaced.stop), model.space(count, false));
                }
                Operation::SpaceFiles(count) => {
                    let spaced = drive.space_files(count)?;
                    prop_assert_eq!((spaced.passed, spaced.stop), model.space(count, true));
                }
                Operation::Rewind => {
                    drive.rewind()?;
                    model.head = 0;
                }
                Operation::Remember => remembered = (drive.position(), model.head),
                Operation::Return => {
                    drive.seek(remembered.0)?;
                    model.head = remembered.1.min(model.tape.len());
                }
            }
            prop_assert_eq!(drive.position().objects(), model.head as u64);
            prop_assert_eq!(drive.at_load_point(), model.head == 0);
            prop_assert_eq!(drive.past_end_of_tape(), model.used() >= 400);
        }
        prop_assert_eq!(read_all(&mut drive.image()?.mount_with_ring()?), model.tape);
    }
}
