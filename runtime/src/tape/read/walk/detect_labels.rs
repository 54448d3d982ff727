//! Finds out from its first blocks whether a volume is labelled, and in what code.

use super::ObjectSpan;
use super::label_format::{LabelFormat, detect_code, translation_table};
use super::lookahead::{LONGEST_GROUP, WIPED_MARKS, ends_run, pass_run};
use crate::Code;
use crate::tape::Dialect;
use crate::tape::drive::{Drive, Error, ObjectKind};
use crate::tape::read::label::LENGTH;
use crate::tape::read::{Label, LabelKind, Options, Volume};

use crate::tape::text::{self, Coding, is_bcd, is_ebcdic, is_utf_16};

/// How much of each block is looked at.
const SAMPLE: usize = 512;

/// From any point on a labelled volume, a trailer follows within this many runs of blocks.
const RUNS_TO_A_TRAILER: usize = 3;

/// The start of a block near the load point.
struct Sample {
    span: ObjectSpan,
    length: usize,
    bytes: Vec<u8>,
}

/// Samples of the first blocks of a volume.
#[derive(Default)]
struct FirstBlocks {
    /// The first blocks.
    run: Vec<Sample>,
    /// Whether a mark, or the end, comes right after them.
    is_short: bool,
    /// The first block of the most recently examined later run.
    next: Option<Sample>,
    /// Whether the marks before that run may have closed the volume.
    is_closed: bool,
}

/// Describes the volume on `drive`, and leaves it at the load point.
pub(super) fn identify(
    drive: &mut Drive,
    index: usize,
    options: &Options,
) -> Result<(Volume, Option<LabelFormat>), Error> {
    let mut first_blocks = FirstBlocks::read(drive)?;
    let mut label_format = None;
    if !options.unlabelled {
        label_format = first_blocks.label_format(options.code);
        for _ in 0..RUNS_TO_A_TRAILER {
            if label_format.is_some() || !first_blocks.read_on(drive)? {
                break;
            }
            label_format = first_blocks.label_format(options.code);
        }
    }
    drive.rewind()?;

    let code = match (&label_format, first_blocks.run.first()) {
        (Some(label_format), _) => label_format.code,
        (None, Some(first)) if text::looks_ebcdic(&first.bytes, 0) => Code::Ebcdic037,
        (None, _) => Code::Ascii,
    };
    let mut volume = Volume {
        index,
        path: drive.name().to_owned(),
        container: drive.container(),
        dialect: label_format.as_ref().map(|label_format| label_format.dialect),
        id: None,
        owner: None,
        version: None,
        accessibility: None,
        code: options.code.filter(|_| label_format.is_none()).unwrap_or(code),
        sequence_indicator: label_format
            .as_ref()
            .is_some_and(|label_format| label_format.indicator > 0),
        user_labels: Vec::new(),
        coding: options.code.map_or(Coding::guessed(code), Coding::Exact),
    };
    if let Some(first) =
        label_format.iter().flat_map(|l| first_blocks.labels(l)).find(Label::opens_volume)
    {
        first.describe_volume(&mut volume);
    }
    Ok((volume, label_format))
}

impl FirstBlocks {
    fn read(drive: &mut Drive) -> Result<Self, Error> {
        let mut first_blocks = Self::default();
        while (first_blocks.run.len() as u64) < LONGEST_GROUP && !first_blocks.is_short {
            let (kind, sample) = sample(drive)?;
            first_blocks.run.extend(sample);
            if kind == ObjectKind::Mark && first_blocks.run.is_empty() {
                drive.skip_marks()?;
            }
            first_blocks.is_short =
                ends_run(kind) && !(kind == ObjectKind::Mark && first_blocks.run.is_empty());
        }
        Ok(first_blocks)
    }

    /// Samples the first block of the next run. Returns `false` if the search should stop. This
    /// finds a trailer label when the start of the volume is lost.
    fn read_on(&mut self, drive: &mut Drive) -> Result<bool, Error> {
        if self.is_closed {
            return Ok(false);
        } else if !self.is_short || self.next.is_some() {
            pass_run(drive)?;
        }
        let mut marks = 1;
        loop {
            match sample(drive)? {
                (_, Some(block)) => break self.next = Some(block),
                (ObjectKind::Mark, _) => marks += 1 + drive.skip_marks()?,
                (kind, _) if ends_run(kind) => return Ok(false),
                _ => {}
            }
        }
        self.is_closed = (2..WIPED_MARKS).contains(&marks);
        // Two marks may be an empty file. After a few more marks, only old data can follow.
        Ok(marks == 2 || !self.is_closed)
    }

    fn labels<'a>(&'a self, label_format: &'a LabelFormat) -> impl Iterator<Item = Label> + 'a {
        self.run.iter().chain(&self.next).filter_map(|block| block.label(label_format))
    }

    fn label_format(&self, named: Option<Code>) -> Option<LabelFormat> {
        let candidates = [0, 1].into_iter().flat_map(|indicator| {
            [Code::Ascii, Code::Ebcdic037].map(|code| LabelFormat::candidate(code, indicator))
        });
        let found = candidates.into_iter().find(|candidate| self.matches_format(candidate))?;
        let labels: Vec<Label> = self.labels(&found).collect();
        let first = labels.first()?;

        // IBM leaves the version blank, and writes nothing but EBCDIC.
        let is_ibm = is_ebcdic(found.code) && !first.gives_version();
        let guess = detect_code(found.code, &labels);
        let named = named.filter(|&code| {
            !is_bcd(code) && !is_utf_16(code) && is_ebcdic(code) == is_ebcdic(guess)
        });
        let is_guess = named.is_none() && guess == Code::Ebcdic037;
        let (code, coding) = match named {
            Some(Code::Koi7N1) => (Code::Koi7N0, Coding::Exact(Code::Koi7N0)),
            Some(code) => (code, Coding::Exact(code)),
            None => (guess, Coding::guessed(guess)),
        };
        let length =
            self.run.iter().chain(&self.next).find(|block| block.span.offset == first.offset);
        Some(LabelFormat {
            dialect: if is_ibm { Dialect::Ibm } else { Dialect::Iso },
            length: length.map_or(LENGTH, |block| block.length - found.indicator),
            // GOST allows Cyrillic, so accept DKOI letters even in a name that is too short to
            // detect DKOI.
            to_label_code: translation_table(if is_guess && !is_ibm { Code::Dkoi } else { code }),
            is_guess,
            code,
            coding,
            indicator: found.indicator,
        })
    }

    /// Whether the volume has labels in this format. `VOL1` alone is not enough, because a deck of
    /// cards may start with it.
    fn matches_format(&self, label_format: &LabelFormat) -> bool {
        let label = |block: &Sample| block.label(label_format);
        let labels: Vec<Label> = self.run.iter().filter_map(label).collect();
        let first = self.run.first().and_then(label).filter(Label::opens_volume);
        let is_group = self.is_short && labels.len() + 1 >= self.run.len();
        let starts = self.run.first().filter(|_| is_group).into_iter().chain(&self.next);
        let mut trailers = starts.filter_map(label).filter(Label::opens_trailer);

        first.as_ref().is_some_and(|first| {
            let has_user_labels = labels.iter().any(|label| label.kind == LabelKind::Uvl);
            first.is_plausible() && (is_group || has_user_labels)
        }) || ((first.is_some() || is_group)
            && labels.iter().any(|label| label.kind == LabelKind::Hdr && label.is_plausible()))
            || trailers.any(|trailer| trailer.is_plausible())
    }
}

impl Sample {
    fn label(&self, label_format: &LabelFormat) -> Option<Label> {
        label_format.label(&self.bytes, self.span)
    }
}

fn sample(drive: &mut Drive) -> Result<(ObjectKind, Option<Sample>), Error> {
    let position = drive.position();
    let object = drive.read()?;
    let block = drive.block();
    let sample = matches!(object.kind, ObjectKind::Block { .. }).then(|| Sample {
        span: ObjectSpan { position, offset: object.offset, end: object.end },
        length: block.len(),
        bytes: block[..block.len().min(SAMPLE)].to_vec(),
    });
    Ok((object.kind, sample))
}
