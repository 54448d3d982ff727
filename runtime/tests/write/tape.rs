//! Writes small sets, and looks at them through the bare drive.

use metka::Date;
use metka::tape::drive::ObjectKind;
use metka::tape::image::{Container, Image};
use metka::tape::read::{Event, Reader};
use metka::tape::write::{Destination, Error, NewFile, NewSet, RecordFormat, Writer, Written};

pub(crate) type Records = Vec<Vec<u8>>;

pub(crate) fn day(text: &str) -> Date {
    text.parse().unwrap()
}

pub(crate) fn set() -> NewSet {
    NewSet::new().today(day("1984-02-01"))
}

pub(crate) fn fixed(name: &str, length: usize) -> NewFile {
    NewFile::new(name).format(RecordFormat::F).record_length(length)
}

pub(crate) fn records(texts: &[&str]) -> Records {
    texts.iter().map(|text| text.as_bytes().to_vec()).collect()
}

pub(crate) fn in_memory(set: &NewSet) -> Writer {
    Writer::create(set, Destination::memory(Container::Simh)).unwrap()
}

pub(crate) fn fill(mut writer: Writer, files: &[(NewFile, Records)]) -> Result<Written, Error> {
    for (file, records) in files {
        let mut file = writer.file(file)?;
        records.iter().try_for_each(|record| file.write_record(record))?;
    }
    writer.finish()
}

pub(crate) fn write(set: &NewSet, files: &[(NewFile, Records)]) -> Result<Written, Error> {
    fill(Writer::create(set, Destination::memory(Container::Simh))?, files)
}

/// The blocks between each mark and the next.
pub(crate) fn runs(image: &Image) -> Vec<Records> {
    let (mut drive, mut runs, mut run) = (image.mount().unwrap(), Vec::new(), Vec::new());
    loop {
        match drive.read().unwrap().kind {
            ObjectKind::Block { fault: None, .. } => run.push(drive.block().to_vec()),
            ObjectKind::Mark => runs.push(std::mem::take(&mut run)),
            ObjectKind::End if run.is_empty() => return runs,
            other => panic!("{other:?}"),
        }
    }
}

pub(crate) fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

/// The data blocks of one file with these records.
pub(crate) fn blocks(set: &NewSet, file: NewFile, records: Records) -> Records {
    runs(&write(set, &[(file, records)]).unwrap().images[0]).swap_remove(1)
}

/// Each volume in the notation of GOST 5.1.2, with a dash for a data block.
pub(crate) fn structure(written: &Written) -> Vec<String> {
    let run = |(index, run): (usize, Records)| {
        let name = |block: &Vec<u8>| if index % 3 == 1 { "-".into() } else { text(&block[..4]) };
        run.iter().map(name).collect::<Vec<_>>().join(" ") + "*"
    };
    written
        .images
        .iter()
        .map(|image| runs(image).into_iter().enumerate().map(run).collect())
        .collect()
}

/// Reads the records of each file, and checks that the reader finds no problem.
pub(crate) fn read_back(images: &[Image]) -> Vec<Records> {
    let mut reader = Reader::new(images.iter().rev().cloned()).unwrap();
    let (mut files, mut record) = (Vec::<Records>::new(), Vec::new());
    while let Some(event) = reader.next_event().unwrap() {
        match event {
            Event::FileStart(_) => files.push(Vec::new()),
            Event::Block(_) => reader.pieces().for_each(|piece| {
                record.extend_from_slice(piece.data);
                if piece.ends_record {
                    files.last_mut().unwrap().push(std::mem::take(&mut record));
                }
            }),
            Event::Problem(problem) => panic!("{problem}"),
            _ => {}
        }
    }
    files
}
