//! GOST figures 1 to 3. With no HDR2 a label takes 88 bytes of tape, a mark 4 and a block here 100.

use metka::Standard;
use metka::tape::drive::{self, Capacity, Density, Drive};
use metka::tape::image::Container;
use metka::tape::write::{Destination, Error, NewFile, RecordFormat, Writer, Written};

use crate::tape::{fill, fixed, in_memory, read_back, runs, set, structure, text, write};

/// Writes files with these numbers of blocks, with the end-of-tape marker after `capacity`.
fn laid_out(capacity: u64, blocks: &[usize]) -> Written {
    let file = |(&count, name): (&usize, &str)| {
        (fixed(name, 92).blocked(false).second_labels(false), vec![vec![b'X'; 92]; count])
    };
    let files: Vec<_> = blocks.iter().zip(["A", "B", "C"]).map(file).collect();
    write(&set().capacity(Capacity::bytes(capacity)), &files).unwrap()
}

#[test]
fn the_four_configurations_of_figure_1() {
    assert_eq!(structure(&laid_out(9999, &[2])), ["VOL1 HDR1*- -*EOF1**"]);
    assert_eq!(structure(&laid_out(350, &[3])), ["VOL1 HDR1*- -*EOV1**", "VOL1 HDR1*-*EOF1**"]);
    assert_eq!(structure(&laid_out(9999, &[1, 1])), ["VOL1 HDR1*-*EOF1*HDR1*-*EOF1**"]);
    assert_eq!(
        structure(&laid_out(600, &[1, 8, 1])),
        [
            "VOL1 HDR1*-*EOF1*HDR1*- -*EOV1**",
            "VOL1 HDR1*- - - - -*EOV1**",
            "VOL1 HDR1*-*EOF1*HDR1*-*EOF1**"
        ]
    );
}

#[test]
fn a_marker_in_the_last_block_gives_figure_2() {
    for capacity in [381, 480] {
        assert_eq!(
            structure(&laid_out(capacity, &[3, 0])),
            ["VOL1 HDR1*- - -*EOV1**", "VOL1 HDR1**EOF1*HDR1**EOF1**"]
        );
    }
}

#[test]
fn a_marker_in_a_trailer_or_the_next_header_gives_figure_3() {
    for capacity in [281, 376, 377, 468] {
        assert_eq!(
            structure(&laid_out(capacity, &[1, 1])),
            ["VOL1 HDR1*-*EOF1*HDR1**EOV1**", "VOL1 HDR1*-*EOF1**"]
        );
    }
}

#[test]
fn a_marker_in_the_last_trailer_changes_nothing() {
    assert_eq!(structure(&laid_out(281, &[1])), ["VOL1 HDR1*-*EOF1**"]);
}

#[test]
fn volumes_too_short_for_their_labels_still_take_a_block_each() {
    assert_eq!(
        structure(&laid_out(1, &[1])),
        ["VOL1 HDR1**EOV1**", "VOL1 HDR1*-*EOV1**", "VOL1 HDR1**EOF1**"]
    );
}

#[test]
fn volumes_and_sections_count_on() {
    let written = laid_out(600, &[1, 8, 1]);
    let labels = written.images.iter().flat_map(|image| {
        let runs = runs(image).into_iter().enumerate().filter(|(index, _)| index % 3 != 1);
        runs.flat_map(|(_, run)| run).map(|label| text(&label).trim_end().to_owned())
    });
    insta::assert_snapshot!(labels.collect::<Vec<_>>().join("\n"));
}

#[test]
fn a_record_may_be_larger_than_a_reel() {
    let record: Vec<u8> = (0..=250).cycle().take(100_000).collect();
    let mut writer = in_memory(&set().capacity(Capacity::reel(1, Density::Rows32, 15)));
    let mut file = writer.file(&NewFile::new("A").format(RecordFormat::S)).unwrap();
    record.chunks(777).for_each(|part| file.write_part(part).unwrap());
    file.write_record(&[]).unwrap();
    let images = writer.finish().unwrap().images;
    // After the labels a metre has room for 12 of the 49 blocks.
    assert_eq!(images.len(), 5);
    assert_eq!(read_back(&images), [[record]]);
}

#[test]
fn a_section_never_passes_999_999_blocks() {
    let mut writer = Writer::create(&set(), Destination::memory(Container::Tpc)).unwrap();
    let mut file = writer.file(&fixed("A", 1).blocked(false)).unwrap();
    (0..1_000_000).for_each(|_| file.write_record(b"X").unwrap());
    let images = writer.finish().unwrap().images;
    let trailer = |volume: usize| {
        let bytes = images[volume].bytes().unwrap();
        text(&bytes[bytes.len() - 166..][..60])
    };
    assert_eq!(images.len(), 2);
    assert_eq!(trailer(0), "EOV1A                TAPE0100010001000100 84032 00000 999999");
    assert_eq!(trailer(1), "EOF1A                TAPE0100020001000100 84032 00000 000001");
}

#[test]
fn an_initialised_volume_has_no_files() {
    let iso = write(&set(), &[]).unwrap();
    assert_eq!(structure(&iso), ["VOL1**"]);
    let ibm = write(&set().standard(Standard::Ibm), &[]).unwrap();
    let [run] = &runs(&ibm.images[0])[..] else { panic!("one mark is due") };
    assert_eq!(run[1], [&b"\xC8\xC4\xD9\xF1"[..], &[0xF0; 76]].concat());
    assert!(read_back(&iso.images).is_empty() && read_back(&ibm.images).is_empty());
}

#[test]
fn a_failed_write_ends_the_set() {
    let failing = Destination::drives(|_| {
        let mut drive = Drive::blank(Container::Aws);
        drive.fail_write(4);
        Some(drive)
    });
    let mut writer = Writer::create(&set(), failing).unwrap();
    let mut file = writer.file(&fixed("A", 1).blocked(false)).unwrap();
    assert!(matches!(file.write_record(b"X"), Err(Error::Drive(drive::Error::WriteFailed { .. }))));
    assert!(matches!(writer.finish(), Err(Error::Abandoned)));
}

#[test]
fn the_caller_may_run_out_of_reels() {
    let one = Destination::drives(|number| (number == 1).then(|| Drive::blank(Container::Simh)));
    let writer = Writer::create(&set().capacity(Capacity::bytes(300)), one).unwrap();
    let error = fill(writer, &[(fixed("A", 80), vec![vec![b'X'; 80]])]).unwrap_err();
    assert!(matches!(error, Error::NoVolume { number: 2, .. }), "{error}");
}
