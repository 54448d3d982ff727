//! Deblocks arbitrary blocks in each record format.

use metka::Code;
use metka::tape::deblock::Blocking;
use metka::tape::drive::Drive;
use metka::tape::image::Container;
use metka::tape::read::Options;
use metka::tape::{Dialect, Format};

/// The longest control word.
const CONTROL: usize = 5;

/// Three bytes choose the blocking, and the rest is blocks that end at a line feed.
pub fn run(data: &[u8]) {
    let Some((&[choice, record_length, prefix_length], data)) = data.split_first_chunk() else {
        return;
    };
    let format = [Format::F, Format::D, Format::S, Format::U, Format::V][usize::from(choice % 5)];
    let prefix_length = prefix_length % 8;
    let mut blocking = Blocking::new(format);
    (blocking.record_length, blocking.prefix_length) = (record_length.into(), prefix_length.into());
    if choice >= 128 {
        (blocking.dialect, blocking.code) = (Some(Dialect::Ibm), Code::Ebcdic037);
    }

    let mut drive = Drive::blank(Container::Simh);
    for block in data.split(|&byte| byte == b'\n').filter(|block| !block.is_empty()) {
        loses_nothing(blocking, block);
        drive.write_block(block).expect("memory can be written");
    }
    drive.write_mark().expect("memory can be written");
    let options = Options::new().unlabelled(true).amend(move |header| {
        header.format = Some(format);
        header.record_length = Some(record_length.into());
        header.prefix_length = Some(prefix_length.into());
    });
    crate::reader::read(&options, vec![drive.image().expect("memory can be written")]);
}

/// Checks that each byte is in one part, or in the control word just before it.
fn loses_nothing(blocking: Blocking, block: &[u8]) {
    let parts: Vec<_> = blocking.parts(block).collect();
    let ends = parts.iter().skip(1).map(|part| part.start).chain([block.len()]);
    assert_eq!(parts[0].start, 0);
    for (part, end) in parts.iter().zip(ends) {
        let whole = &block[part.start..end];
        assert!(whole.ends_with(part.data) && whole.len() - part.data.len() <= CONTROL);
    }
}
