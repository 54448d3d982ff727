//! Finds out from its first blocks whether a volume is labelled, and in what code.

use super::Spot;
use super::scout::{LONGEST_GROUP, WIPED, ends_run, pass_run};
use crate::Code;
use crate::tape::Dialect;
use crate::tape::drive::{Drive, Error, ObjectKind};
use crate::tape::read::label::LENGTH;
use crate::tape::read::{Header, Label, LabelKind, Options, Volume};
use crate::tape::russian::Evidence;
use crate::tape::text::{self, Coding, is_ebcdic, to_label_code};

/// How much of each block is looked at.
const SAMPLE: usize = 512;

/// From any point on a labelled volume, a trailer follows within this many runs of blocks.
const RUNS_TO_A_TRAILER: usize = 3;

/// How a volume's labels are written.
#[derive(Debug, Clone)]
pub(super) struct Labelling {
    code: Code,
    coding: Coding,
    dialect: Dialect,
    /// The bytes before each label: one if there is a block sequence indicator.
    indicator: usize,
    /// The length of the first label, which the others are likely to share.
    length: usize,
    to_label_code: [u8; 256],
    /// Whether EBCDIC 037 is only assumed, because no label has shown another code so far.
    is_guess: bool,
}

impl Labelling {
    fn new(code: Code, coding: Coding, indicator: usize) -> Self {
        Self {
            code,
            coding,
            dialect: Dialect::Iso,
            indicator,
            length: LENGTH,
            to_label_code: table(code),
            is_guess: false,
        }
    }

    pub(super) fn is_label_sized(&self, length: usize) -> bool {
        length == LENGTH || length == self.length
    }

    pub(super) fn label(&self, block: &[u8], spot: Spot) -> Option<Label> {
        let block = block.get(self.indicator..)?;
        let label = Label::recognise(block, spot, &self.to_label_code, self.coding, self.dialect)?;
        // The first labels may be all English on a tape that has Russian names later.
        let code = match self.is_guess.then(|| shown_code(self.code, std::slice::from_ref(&label)))
        {
            Some(code) if code != self.code => code,
            Some(_) if label.has_dkoi_name() => Code::Dkoi,
            _ => return Some(label),
        };
        Label::recognise(block, spot, &table(code), Coding::Exact(code), self.dialect)
    }
}

fn table(code: Code) -> [u8; 256] {
    let mut table = [0; 256];
    for (byte, slot) in (0..=u8::MAX).zip(&mut table) {
        *slot = to_label_code(code, byte);
    }
    table
}

/// Detects the exact code of labels that parse in `family`, which is ASCII or EBCDIC 037.
fn shown_code(family: Code, labels: &[Label]) -> Code {
    let evidence = |code| Evidence::of(code, labels.iter().flat_map(Label::names));
    let mut first = labels.iter().filter(|label| label.opens_header() || label.opens_trailer());
    let declared = first.find_map(|label| Header::of(label).text_code(family));
    match declared.filter(|&code| is_ebcdic(family) && is_ebcdic(code) && code != family) {
        Some(declared) => declared,
        // DKOI needs stronger evidence than KOI-8: a wrong guess of DKOI changes the punctuation of
        // every file, while KOI-8 leaves ASCII unchanged.
        None if is_ebcdic(family) && evidence(Code::Dkoi).is_clearly_russian() => Code::Dkoi,
        None if !is_ebcdic(family) && evidence(Code::Koi8).is_russian() => Code::Koi8,
        None => family,
    }
}

/// The start of a block near the load point.
struct Sample {
    spot: Spot,
    length: usize,
    bytes: Vec<u8>,
}

/// Samples of the first blocks of a volume.
#[derive(Default)]
struct Opening {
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
) -> Result<(Volume, Option<Labelling>), Error> {
    let mut opening = Opening::read(drive)?;
    let mut labelling = None;
    if !options.unlabelled {
        labelling = opening.labelling(options.code);
        for _ in 0..RUNS_TO_A_TRAILER {
            if labelling.is_some() || !opening.read_on(drive)? {
                break;
            }
            labelling = opening.labelling(options.code);
        }
    }
    drive.rewind()?;

    let code = match (&labelling, opening.run.first()) {
        (Some(labelling), _) => labelling.code,
        (None, Some(first)) if text::looks_ebcdic(&first.bytes) => Code::Ebcdic037,
        (None, _) => Code::Ascii,
    };
    let mut volume = Volume {
        index,
        path: drive.name().to_owned(),
        container: drive.container(),
        dialect: labelling.as_ref().map(|labelling| labelling.dialect),
        id: None,
        owner: None,
        version: None,
        accessibility: None,
        code: options.code.filter(|_| labelling.is_none()).unwrap_or(code),
        sequence_indicator: labelling.as_ref().is_some_and(|labelling| labelling.indicator > 0),
        user_labels: Vec::new(),
        coding: options.code.map_or(Coding::guessed(code), Coding::Exact),
    };
    if let Some(first) = labelling.iter().flat_map(|l| opening.labels(l)).find(Label::opens_volume)
    {
        first.describe_volume(&mut volume);
    }
    Ok((volume, labelling))
}

impl Opening {
    fn read(drive: &mut Drive) -> Result<Self, Error> {
        let mut opening = Self::default();
        while (opening.run.len() as u64) < LONGEST_GROUP && !opening.is_short {
            let (kind, sample) = sample(drive)?;
            opening.run.extend(sample);
            if kind == ObjectKind::Mark && opening.run.is_empty() {
                drive.skip_marks()?;
            }
            opening.is_short =
                ends_run(kind) && !(kind == ObjectKind::Mark && opening.run.is_empty());
        }
        Ok(opening)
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
        self.is_closed = (2..WIPED).contains(&marks);
        // Two marks may be an empty file. After a few more marks, only old data can follow.
        Ok(marks == 2 || !self.is_closed)
    }

    fn labels<'a>(&'a self, labelling: &'a Labelling) -> impl Iterator<Item = Label> + 'a {
        self.run.iter().chain(&self.next).filter_map(|block| block.label(labelling))
    }

    fn labelling(&self, named: Option<Code>) -> Option<Labelling> {
        let candidates = [0, 1].into_iter().flat_map(|indicator| {
            [Code::Ascii, Code::Ebcdic037]
                .map(|code| Labelling::new(code, Coding::guessed(code), indicator))
        });
        let found = candidates.into_iter().find(|candidate| self.bears_out(candidate))?;
        let labels: Vec<Label> = self.labels(&found).collect();
        let first = labels.first()?;

        // IBM leaves the version blank, and writes nothing but EBCDIC.
        let is_ibm = is_ebcdic(found.code) && !first.gives_version();
        let guess = shown_code(found.code, &labels);
        let named = named.filter(|&code| is_ebcdic(code) == is_ebcdic(guess));
        let is_guess = named.is_none() && guess == Code::Ebcdic037;
        let (code, coding) = match named {
            Some(Code::Koi7N1) => (Code::Koi7N0, Coding::Exact(Code::Koi7N0)),
            Some(code) => (code, Coding::Exact(code)),
            None => (guess, Coding::guessed(guess)),
        };
        let length =
            self.run.iter().chain(&self.next).find(|block| block.spot.offset == first.offset);
        Some(Labelling {
            dialect: if is_ibm { Dialect::Ibm } else { Dialect::Iso },
            length: length.map_or(LENGTH, |block| block.length - found.indicator),
            // GOST allows Cyrillic, so accept DKOI letters even in a name that is too short to
            // detect DKOI.
            to_label_code: table(if is_guess && !is_ibm { Code::Dkoi } else { code }),
            is_guess,
            ..Labelling::new(code, coding, found.indicator)
        })
    }

    /// Whether the volume has labels in this format. `VOL1` alone is not enough, because a deck of
    /// cards may start with it.
    fn bears_out(&self, labelling: &Labelling) -> bool {
        let label = |block: &Sample| block.label(labelling);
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
    fn label(&self, labelling: &Labelling) -> Option<Label> {
        labelling.label(&self.bytes, self.spot)
    }
}

fn sample(drive: &mut Drive) -> Result<(ObjectKind, Option<Sample>), Error> {
    let position = drive.position();
    let object = drive.read()?;
    let block = drive.block();
    let sample = matches!(object.kind, ObjectKind::Block { .. }).then(|| Sample {
        spot: Spot { position, offset: object.offset, end: object.end },
        length: block.len(),
        bytes: block[..block.len().min(SAMPLE)].to_vec(),
    });
    Ok((object.kind, sample))
}
