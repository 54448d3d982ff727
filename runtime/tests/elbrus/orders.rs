//! Transfers, the busy flag and failures.

use metka::elbrus::ErrorKind::*;
use metka::elbrus::devices::{Assignment, Attachment, Fault, Logical, Order, Reply, Supervisor};
use metka::elbrus::disk;
use metka::elbrus::words::DeviceType;
use metka::elbrus::{Error, ErrorKind};
use metka::tape::drive::Drive;
use metka::tape::image::Container;

use crate::packs::*;
use crate::site::*;

const READ: Order = Order::Read { block: 0, blocks: 1 };

fn write(supervisor: &mut Supervisor) -> Result<Reply, Error> {
    supervisor.perform(partition(1, 0), Order::Write { block: 0, data: vec![0x0F; 1024] })
}

fn first_byte(supervisor: &mut Supervisor) -> u8 {
    let Ok(Reply::Data(data)) = supervisor.perform(partition(1, 0), READ) else { panic!() };
    data[0]
}

#[test]
fn an_order_reaches_the_blocks_of_the_pack() {
    let mut supervisor = attached(&Attachment::new("B"));
    let order = |block| Order::Write { block, data: vec![7; 1025] };
    supervisor.perform(partition(1, 0), order(18)).unwrap();
    refused(supervisor.perform(partition(1, 0), order(19)), Outside, "block 20 lies outside");
    // КОД_ОТВ, bits 27-24, keeps the 4.
    assert_eq!(word(&supervisor, 9), 0x1402_0000_0200_0004);
    refused(supervisor.perform(partition(2, 0), READ), NotFound, "no partition 0 of process 2");
    refused(supervisor.perform(partition(1, 0), Order::Rewind), Invalid, "not an order for");
    // B starts at block 44.
    let stored =
        bytes_at(&mut supervisor.unmount(DRIVE).unwrap().into_image(), 62 * 1024 - 1, 1027);
    assert_eq!(stored, [&[0], &[7; 1025][..], &[0]].concat());
}

#[test]
fn the_answers_have_the_supervisors_codes() {
    let codes =
        [NotFound, Unavailable, Busy, Outside, WriteForbidden, Failed].map(ErrorKind::answer);
    assert_eq!(codes, [Some(1), Some(1), Some(2), Some(4), Some(6), None]);
}

#[test]
fn each_block_on_the_way_stops_an_order() {
    type Block = fn(&mut Supervisor, bool) -> Result<(), Error>;
    let blocks: [Block; 5] = [
        |supervisor, on| supervisor.block_device(9, on),
        |supervisor, on| supervisor.block_partition("A", 1, on),
        |supervisor, on| supervisor.block_pack("ТОМ1", on),
        |supervisor, on| supervisor.block_device(DRIVE, on),
        |supervisor, on| {
            [0, 2].into_iter().try_for_each(|x| supervisor.block_channel(DRIVE, x, on))
        },
    ];
    for block in blocks {
        let mut supervisor = attached(&Attachment::new("A"));
        block(&mut supervisor, true).unwrap();
        assert_eq!(write(&mut supervisor).unwrap_err().kind(), Unavailable);
        block(&mut supervisor, false).unwrap();
        assert_eq!(first_byte(&mut supervisor), 0);
    }
}

#[test]
fn the_write_ban_and_the_read_back() {
    let asked = || Attachment::new("A");
    refused(write(&mut attached(&asked().write_ban(true))), WriteForbidden, "НЕТ_ЗАП");
    let garbled = |asked: Attachment| {
        let mut supervisor = attached(&asked);
        supervisor.inject(DRIVE, Fault::Pack(disk::Fault::GarbledWrite)).unwrap();
        (write(&mut supervisor).map_err(|error| error.kind()), first_byte(&mut supervisor))
    };
    assert_eq!(garbled(asked()), (Ok(Reply::Done), 0x0F));
    assert_eq!(garbled(asked().report_transient(true)), (Err(Transient), 0xF0));
    assert_eq!(garbled(asked().skip_read_back(true)), (Ok(Reply::Done), 0xF0));
}

#[test]
fn transient_faults_are_retried_unless_they_are_to_be_reported() {
    let after = |faults, asked: &Attachment| {
        let mut supervisor = attached(asked);
        (0..faults).for_each(|_| supervisor.inject(DRIVE, Fault::Transient).unwrap());
        write(&mut supervisor).err().map(|error| error.kind())
    };
    let asked = Attachment::new("A");
    assert_eq!([after(2, &asked), after(3, &asked)], [None, Some(Failed)]);
    assert_eq!(after(1, &asked.clone().report_transient(true)), Some(Transient));
    assert_eq!(after(3, &asked.keep_on_failure(true)), Some(Held));
}

#[test]
fn a_failure_ends_the_order_unless_it_is_to_be_kept() {
    let mut supervisor = attached(&Attachment::new("A"));
    supervisor.inject(DRIVE, Fault::Pack(disk::Fault::BadTrack(track(0, 0)))).unwrap();
    refused(write(&mut supervisor), Failed, "is bad");
    supervisor.release(partition(1, 0)).unwrap();

    let mut supervisor = attached(&Attachment::new("A").keep_on_failure(true));
    let quiet = supervisor.tables().clone();
    supervisor.inject(DRIVE, Fault::Failure).unwrap();
    refused(write(&mut supervisor), Held, "disk 1 has failed");
    // One order and В_РАБОТЕ; ТРБ_А on the drive.
    assert_eq!(word(&supervisor, 9), 0x1402_0002_0003_0002);
    assert_eq!(word(&supervisor, DRIVE) >> 48, 0x7C10);
    refused(supervisor.release(partition(1, 0)), Busy, "busy with an order");
    supervisor.cancel(partition(1, 0)).unwrap();
    assert_eq!(supervisor.tables(), &quiet);

    refused(write(&mut supervisor), Held, "kept");
    let pack = supervisor.unmount(DRIVE).unwrap();
    refused(supervisor.finish(partition(1, 0)), Held, "offline");
    supervisor.mount(OTHER_DRIVE, pack).unwrap();
    assert_eq!(word(&supervisor, OTHER_DRIVE) >> 48, 0x7C10);
    supervisor.finish(partition(1, 0)).unwrap();
    assert_eq!(first_byte(&mut supervisor), 0x0F);
}

#[test]
fn a_partition_queues_as_many_orders_as_its_field_can_count() {
    let mut supervisor = attached(&Attachment::new("A"));
    for byte in 1..=63 {
        supervisor.start(partition(1, 0), Order::Write { block: 0, data: vec![byte] }).unwrap();
    }
    refused(supervisor.start(partition(1, 0), READ), Invalid, "orders");
    assert_eq!(word(&supervisor, 9), 0x1402_0000_007F_0002);
    assert_eq!(word(&supervisor, DRIVE) >> 48, 0x7C02);
    (0..63).for_each(|_| assert_eq!(supervisor.finish(partition(1, 0)).unwrap(), Reply::Done));
    refused(supervisor.finish(partition(1, 0)), Invalid, "has no order");
    assert_eq!(first_byte(&mut supervisor), 63);
}

#[test]
fn printers_and_windows_take_one_order_at_a_time() {
    let printer = Logical::new(1, DeviceType::Printer, 0);
    for (logical, device) in [(printer, PRINTER), (window(1), TERMINAL)] {
        let mut supervisor = idle();
        let number = supervisor.assign(logical, Assignment::new()).unwrap();
        let (free, print) = (word(&supervisor, number), Order::Print("ИТОГО".to_owned()));
        supervisor.start(logical, print.clone()).unwrap();
        assert_eq!(word(&supervisor, number), free | 0x1_0000);
        refused(supervisor.start(logical, print), Busy, "busy with an order");
        supervisor.finish(logical).unwrap();
        assert_eq!((word(&supervisor, number), &*supervisor.take_printed(device)), (free, "ИТОГО"));
    }
}

#[test]
fn an_order_reaches_the_tape_drive() {
    let (mut supervisor, unit) = (idle(), Logical::new(2, DeviceType::Tape, 0));
    supervisor.assign(unit, Assignment::new()).unwrap();
    refused(supervisor.perform(unit, Order::Rewind), Unavailable, "nothing is mounted on tape 1");
    let mut tape = Drive::blank(Container::Simh);
    tape.fail_write(1);
    supervisor.mount_tape(TAPE, tape).unwrap();
    let block = |text: &str| text.as_bytes().to_vec();
    let steps = [
        (Order::WriteTape(block("ONE")), Reply::Done),
        (Order::WriteMark, Reply::Done),
        (Order::WriteTape(block("TWO")), Reply::Done),
        (Order::SpaceBlocks(-2), Reply::Mark),
        (Order::SpaceFiles(-1), Reply::End),
        (Order::ReadTape, Reply::Data(block("ONE"))),
        (Order::ReadTape, Reply::Mark),
        (Order::ReadTape, Reply::Data(block("TWO"))),
        (Order::ReadTape, Reply::End),
        (Order::Rewind, Reply::Done),
    ];
    for (order, reply) in steps {
        assert_eq!(supervisor.perform(unit, order).unwrap(), reply);
    }
    let mut tape = supervisor.unmount_tape(TAPE).unwrap();
    tape.set_write_ring(false).unwrap();
    tape.fail_read(0);
    supervisor.mount_tape(TAPE, tape).unwrap();
    refused(supervisor.perform(unit, Order::WriteMark), WriteForbidden, "no write ring");
    refused(supervisor.perform(unit, Order::ReadTape), Failed, "flagged");
    assert_eq!(supervisor.perform(unit, Order::ReadTape).unwrap(), Reply::Mark);
}
