use std::fs;

use metka::tape::drive::Drive;
use metka::tape::image::{Container, Image};
use metka::tape::read::Severity;
use metka::tape::write::{Conversion, Error};

use crate::tape::runs;

fn tape(container: Container, record: impl FnOnce(&mut Drive)) -> Image {
    let mut drive = Drive::blank(container);
    record(&mut drive);
    drive.write_mark().unwrap();
    drive.write_mark().unwrap();
    drive.image().unwrap()
}

#[test]
fn every_container_becomes_every_other() {
    let sample = |drive: &mut Drive| {
        drive.write_block(b"ODD").unwrap();
        drive.write_mark().unwrap();
        drive.write_block(&vec![7; 65535]).unwrap();
    };
    let folder = tempfile::tempdir().unwrap();
    for &from in Container::ALL {
        for &to in Container::ALL {
            let path = folder.path().join(format!("{from}.{to}"));
            let converted = Conversion::new(tape(from, sample)).write(&path).unwrap();
            assert_eq!((converted.blocks, converted.marks, converted.problems.len()), (2, 3, 0));
            assert_eq!(
                fs::read(path).unwrap(),
                tape(to, sample).bytes().unwrap(),
                "{from} to {to}"
            );
        }
    }
}

#[test]
fn what_the_container_cannot_hold_is_refused_unless_the_caller_allows_it() {
    let original = tape(Container::Simh, |drive| {
        drive.write_flagged_block(b"BAD!").unwrap();
        drive.write_block(&vec![7; 65536]).unwrap();
    });
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("copy.tpc");
    let refusal = Conversion::new(original.clone()).write(&path).unwrap_err();
    assert!(matches!(refusal, Error::Unconvertible { offset: 0, .. }), "{refusal}");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);

    let converted = Conversion::new(original).lossy(true).write(&path).unwrap();
    let lengths: Vec<_> = runs(&Image::file(path))[0].iter().map(Vec::len).collect();
    assert_eq!(lengths, [4, 65535, 1]);
    let problems: Vec<_> =
        converted.problems.iter().map(|it| (it.offset, it.severity == Severity::Damage)).collect();
    assert_eq!(problems, [(0, true), (12, false)]);
}

#[test]
fn flags_gaps_and_private_records_survive_where_they_can() {
    let bytes = b"\x02\0\0\x80AB\x02\0\0\x80\xFE\xFF\xFF\xFF\x02\0\0\x10PR\x02\0\0\x10\0\0\0\0\xFF\xFF\xFF\xFF";
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("copy.e11");
    Conversion::new(Image::memory("odd", *bytes).container(Container::Simh)).write(&path).unwrap();
    assert_eq!(fs::read(path).unwrap(), bytes);
}

#[test]
fn long_work_reports_its_progress() {
    let original = tape(Container::Aws, |drive| {
        (0..50).for_each(|_| drive.write_block(&vec![0; 50000]).unwrap());
    });
    let (folder, mut reports) = (tempfile::tempdir().unwrap(), Vec::new());
    let conversion = Conversion::new(original).progress(|done, total| reports.push((done, total)));
    conversion.write(folder.path().join("copy.tap")).unwrap();
    let total = Some(50 * 50006 + 12);
    assert_eq!(reports, [(21 * 50006, total), (42 * 50006, total)]);
}

#[test]
fn what_hercules_misreads_is_copied_with_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    for (length, to, warning) in [
        (0, "het", Some("take it for a tape mark")),
        (2 << 20, "aws", None),
        ((2 << 20) + 1, "aws", Some("over 2 MiB")),
        ((2 << 20) + 1, "tap", None),
    ] {
        let original = tape(Container::Aws, |drive| drive.write_block(&vec![7; length]).unwrap());
        let converted =
            Conversion::new(original).write(folder.path().join(format!("{length}.{to}"))).unwrap();
        assert_eq!(
            (converted.blocks, converted.problems.len()),
            (1, usize::from(warning.is_some()))
        );
        for (problem, warning) in converted.problems.iter().zip(warning) {
            assert!(problem.severity == Severity::Note && problem.message.contains(warning));
        }
    }
}

#[test]
fn a_long_run_of_marks_is_copied_exactly() {
    let sample = |drive: &mut Drive| {
        drive.write_block(b"ONE").unwrap();
        (0..10_000).for_each(|_| drive.write_mark().unwrap());
        drive.write_block(b"TWO").unwrap();
    };
    let folder = tempfile::tempdir().unwrap();
    for from in [Container::Simh, Container::Tpc] {
        for &to in Container::ALL {
            let path = folder.path().join(format!("{from}.{to}"));
            assert_eq!(Conversion::new(tape(from, sample)).write(&path).unwrap().marks, 10_002);
            assert!(fs::read(path).unwrap() == tape(to, sample).bytes().unwrap(), "{from} to {to}");
        }
    }
}
