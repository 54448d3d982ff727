//! Volumes of any blocks and marks, through the reader and the conformance rules.

use metka::tape::image::{Container, Image};
use metka::tape::read::{Event, Options};

/// The `container` target tests framing, so here a block simply ends at one of these bytes.
const BLOCK: u8 = b'\n';
const FLAGGED: u8 = b'\r';
const VOLUME: u8 = b'\x0C';

/// The first byte chooses the options. An empty line is a mark.
pub fn run(data: &[u8]) {
    let Some((flags, data)) = data.split_first() else { return };
    let images: Vec<Image> = data.split(|&byte| byte == VOLUME).take(4).map(volume).collect();
    let options = Options::new().past_end(flags & 1 == 1).unlabelled(flags & 6 == 6);
    read(&options, images.clone());
    if let Ok(report) = metka_conformance::check(images.clone()) {
        let is_sound = read(&Options::new().stop_at_closing_marks(), images);
        assert!(is_sound || report.levels.is_empty(), "damage got a level");
    }
}

fn volume(lines: &[u8]) -> Image {
    let mut image = Vec::new();
    for line in lines.split_inclusive(|byte| [BLOCK, FLAGGED].contains(byte)) {
        let Some((&end, block)) = line.split_last() else { continue };
        let class = if end == FLAGGED { 8 << 28 } else { 0 };
        let word = (class | u32::try_from(block.len()).expect("a short input")).to_le_bytes();
        image.extend(word);
        if !block.is_empty() {
            image.extend(block.iter().chain(&word));
        }
    }
    Image::memory("fuzz", image).container(Container::E11)
}

/// Checks that the reader's events come in the documented order, and returns whether the set is
/// sound.
pub(crate) fn read(options: &Options, images: Vec<Image>) -> bool {
    let Ok(mut reader) = options.open(images) else { return false };
    let (mut in_file, mut in_section, mut in_record) = (false, false, false);
    let (mut records, mut sound) = (0, true);
    while let Some(event) = reader.next_event().expect("memory can be read") {
        match event {
            Event::FileStart(_) => {
                assert!(!in_file);
                (in_file, in_record, records) = (true, false, 0);
            }
            Event::SectionStart(_) => assert!(in_file && !std::mem::replace(&mut in_section, true)),
            Event::SectionEnd(_) => assert!(std::mem::take(&mut in_section)),
            Event::FileEnd(file) => {
                assert!(!in_section && std::mem::take(&mut in_file));
                assert_eq!(file.records, records);
                assert_eq!(file.complete, file.losses.is_empty());
                assert!(file.complete || !sound, "a loss went unreported");
                assert!(!(file.complete && in_record), "a complete file ends within a record");
            }
            Event::Block(block) => {
                assert!(in_section && block.length == reader.block().len());
                for piece in reader.pieces() {
                    records += u64::from(!std::mem::replace(&mut in_record, !piece.ends_record));
                }
            }
            Event::Problem(problem) => {
                sound &= !problem.is_damage();
                assert!(!problem.to_string().contains(char::is_control));
            }
            _ => {}
        }
    }
    assert!(!in_file);
    sound
}
