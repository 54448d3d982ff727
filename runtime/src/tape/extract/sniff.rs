//! Looks at a file's records before they are extracted.
//!
//! The result may depend on a file's last byte, and the file may be larger than memory. So a second
//! reader goes ahead of the one that extracts.

use super::contents::{ContentStats, Contents, NotText};
use crate::Code;
use crate::tape::read::{Error, Event, File, ProblemKind, Reader, Topic, Volume};
use crate::tape::russian::{Evidence, may_be_russian};
use crate::tape::text::{Coding, looks_ebcdic};

#[derive(Debug)]
pub(super) struct Sniffer {
    reader: Reader,
    /// The number of files whose start this reader has passed.
    passed: usize,
    /// The statistics of the latest file, if it was only partly read and its code is a guess.
    unfinished: Option<ContentStats>,
}

impl Sniffer {
    pub(super) fn new(reader: Reader) -> Self {
        Self { reader, passed: 0, unfinished: None }
    }

    /// Examines the file at `index`, which must come after the files examined earlier. It reads the
    /// first `sample` bytes, or without a `sample`, enough to tell whether the whole file is text.
    pub(super) fn contents(
        &mut self,
        index: usize,
        file: &File,
        sample: Option<u64>,
    ) -> Result<Contents, Error> {
        while self.passed <= index
            && let Some(event) = self.reader.next_event()?
        {
            self.passed += usize::from(matches!(event, Event::FileStart(_)));
        }
        let (coding, is_guess) = first_coding(file, &self.reader);
        let mut stats =
            ContentStats::new(coding, is_guess, has_russian_labels(file, self.reader.volume()));
        let (mut read, mut is_at_end) = (0, false);
        while !is_at_end && sample.map_or(!stats.is_final(), |sample| read < sample) {
            let event = self.reader.next_event()?;
            if let Some(Event::Block(block)) = &event {
                if read == 0 && is_guess {
                    let start = self.reader.pieces().next().map(|piece| piece.data);
                    match (coding, start.unwrap_or_default()) {
                        // IBM's systems put ISO labels on EBCDIC data too.
                        (Coding::AsciiOrKoi, start) if looks_ebcdic(start, usize::MAX) => {
                            stats = ContentStats::new(Coding::Exact(Code::Ebcdic037), true, false);
                        }
                        (Coding::Exact(_), start) if is_ascii_text(start) => {
                            stats.rule_out_text(NotText::OtherCode(Code::Ascii));
                        }
                        _ => {}
                    }
                }
                read += block.length as u64;
            }
            is_at_end = !self.add(event, &mut stats);
        }
        let unfinished = (is_guess && !is_at_end).then(|| stats.clone());
        let contents = stats.conclude(file);
        self.unfinished = unfinished.filter(|_| contents.alternative.is_none());
        Ok(contents)
    }

    /// Reads the rest of the latest file, if its code was guessed from its start with no
    /// alternative.
    pub(super) fn whole_contents(&mut self, file: &File) -> Result<Option<Contents>, Error> {
        let Some(mut stats) = self.unfinished.take() else { return Ok(None) };
        loop {
            let event = self.reader.next_event()?;
            if !self.add(event, &mut stats) {
                return Ok(Some(stats.conclude(file)));
            }
        }
    }

    /// Adds the reader's latest event to `stats`. Returns `false` at the end of the file.
    fn add(&self, event: Option<Event>, stats: &mut ContentStats) -> bool {
        match event {
            Some(Event::Block(block)) => {
                stats.add_block(self.reader.block(), block.fault.is_none(), self.reader.pieces());
            }
            Some(Event::Problem(problem))
                if problem.kind == ProblemKind::NotAsDeclared && problem.topic == Topic::Format =>
            {
                stats.rule_out_text(NotText::ControlWords);
            }
            Some(Event::FileEnd(_)) | None => return false,
            Some(_) => {}
        }
        true
    }
}

fn is_ascii_text(record: &[u8]) -> bool {
    record.contains(&b' ')
        && record.iter().all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace())
}

fn has_russian_labels(file: &File, volume: &Volume) -> bool {
    volume.code == Code::Koi8
        || volume.id.iter().chain(&volume.owner).any(|name| Evidence::of_text(name).is_russian())
        || may_be_russian(&file.header.name)
}

/// The initial coding of a file's text, from the caller or the labels, and whether it is a guess.
fn first_coding(file: &File, reader: &Reader) -> (Coding, bool) {
    let (volume, is_guess) = (reader.volume(), reader.named_code().is_none());
    let has_dkoi_name =
        volume.code == Code::Ebcdic037 && Evidence::of_text(&file.header.name).is_clearly_russian();
    let of_labels = if has_dkoi_name { Code::Dkoi } else { volume.code };
    match file.header.text_code(of_labels).filter(|_| is_guess) {
        // Use the coding that reads the shared byte as `$`, not as `¤`, so that `$` survives a
        // round trip.
        Some(Code::Ascii | Code::Koi8 | Code::Koi7N0) => (Coding::AsciiOrKoi, false),
        Some(code) => (Coding::Exact(code), false),
        None if is_guess && has_dkoi_name => (Coding::Exact(Code::Dkoi), true),
        None => (volume.coding, is_guess),
    }
}
