//! The volume-set writer, with the end-of-tape marker at every position of a set.

use std::fmt::Write;

use metka::Standard;
use metka::tape::drive::Capacity;
use metka::tape::image::{Container, Image};
use metka::tape::read::{Event, Reader};
use metka::tape::write::{Destination, NewFile, NewSet, RecordFormat, Writer, Written};
use metka_conformance::Checker;

type Records = Vec<Vec<u8>>;

/// Three files of a few blocks. The middle one is empty.
fn contents(format: RecordFormat) -> Vec<Records> {
    let lengths: [&[usize]; 3] = match format {
        RecordFormat::F => [&[20; 5], &[], &[20; 3]],
        RecordFormat::D => [&[30, 0, 1, 36, 7], &[], &[36, 2]],
        _ => [&[3, 90, 0], &[], &[36, 2]],
    };
    let record = |(&length, letter): (&usize, u8)| vec![letter; length];
    lengths.map(|lengths| lengths.iter().zip(b'A'..).map(record).collect()).into()
}

fn write(set: &NewSet, format: RecordFormat) -> Written {
    let mut writer = Writer::create(set, Destination::memory(Container::E11)).unwrap();
    for (name, records) in ["A", "B", "C"].into_iter().zip(contents(format)) {
        let mut file = NewFile::new(name).format(format).block_length(40);
        if format == RecordFormat::F {
            file = file.record_length(20);
        }
        if name == "C" {
            file = file.system_label("SYSTEM").header_label('H', "USER").trailer_label('T', "USER");
        }
        let mut file = writer.file(&file).unwrap();
        for record in records {
            file.write_record(&record).unwrap();
        }
    }
    writer.finish().unwrap()
}

/// The records, and each volume in the notation of GOST 5.1.2 with a dash for a data block.
fn read(images: &[Image]) -> (Vec<Records>, Vec<String>) {
    let mut reader = Reader::new(images.iter().cloned()).unwrap();
    let (mut files, mut record, mut picture) = (Vec::<Records>::new(), Vec::new(), String::new());
    while let Some(event) = reader.next_event().unwrap() {
        match event {
            Event::FileStart(_) => files.push(Vec::new()),
            Event::Label(label) => match &label.to_string()[..5] {
                tag if tag.starts_with("VOL1") => picture += "VOL1 ",
                tag if &tag[3..4] == "1" => {
                    write!(picture, "{}({})", &tag[..4], &tag[4..]).unwrap();
                }
                _ => {}
            },
            Event::Mark(_) => picture.push('*'),
            Event::VolumeEnd(_) => picture.push('\n'),
            Event::Block(_) => {
                picture.push('-');
                for piece in reader.pieces() {
                    record.extend_from_slice(piece.data);
                    files
                        .last_mut()
                        .unwrap()
                        .extend(piece.ends_record.then(|| std::mem::take(&mut record)));
                }
            }
            Event::Problem(problem) => panic!("{problem}"),
            _ => {}
        }
    }
    (files, picture.lines().map(str::to_owned).collect())
}

/// Returns each different layout, under the least capacity that gives it.
fn sweep(standard: Standard, format: RecordFormat) -> String {
    let set = NewSet::new().standard(standard).today("1984-02-01".parse().unwrap());
    let set = set.sequence_indicator(standard == Standard::Bn);
    let bytes = |images: &[Image]| images.iter().map(|it| it.bytes().unwrap().to_vec()).collect();
    let length = write(&set, format).images[0].bytes().unwrap().len() as u64;
    let (mut layouts, mut previous) = (String::new(), Records::new());
    // No object on a tape is shorter than a mark, so steps of a mark's size still reach every
    // object.
    let step = if standard == Standard::Gost { 1 } else { 4 };
    for capacity in (1..=length + 1).step_by(step) {
        let Written { images, levels, .. } =
            write(&set.clone().capacity(Capacity::bytes(capacity)), format);
        if std::mem::replace(&mut previous, bytes(&images)) == previous {
            continue;
        }
        let (files, volumes) = read(&images);
        assert_eq!(files, contents(format), "capacity {capacity}");
        let report = Checker::new().standard(standard).check(images).unwrap();
        assert!(report.findings.is_empty(), "capacity {capacity}: {report}");
        assert_eq!(report.levels, levels, "capacity {capacity}");
        writeln!(layouts, "from {capacity} bytes\n  {}", volumes.join("\n  ")).unwrap();
    }
    let figure_2 = "-*EOV1(A)**\n  VOL1 HDR1(A)**EOF1(A)*HDR1(B)";
    let figure_3 = "*EOF1(B)*HDR1(C)**EOV1(C)**\n  VOL1 HDR1(C)*-";
    assert!(layouts.contains(figure_2) && layouts.contains(figure_3), "{layouts}");
    layouts
}

#[test]
fn fixed_records_under_gost() {
    insta::assert_snapshot!(sweep(Standard::Gost, RecordFormat::F));
}

#[test]
fn variable_records_under_gost() {
    insta::assert_snapshot!(sweep(Standard::Gost, RecordFormat::D));
}

#[test]
fn spanned_records_under_gost() {
    insta::assert_snapshot!(sweep(Standard::Gost, RecordFormat::S));
}

#[test]
fn every_format_under_bn_with_the_sequence_indicator() {
    for format in [RecordFormat::F, RecordFormat::D, RecordFormat::S] {
        sweep(Standard::Bn, format);
    }
}
