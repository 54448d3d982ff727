//! Detects the container from the content of the image.
//!
//! The tests run from the strongest to the weakest: consistent framing at the load point, the
//! signature of another file type, a TPC image with no damage, framing that resumes after early
//! damage, and finally a TPC image that is truncated or has junk at its end.

use std::io;
use std::sync::Arc;

use super::foreign::Foreign;
use super::frame::Cursor;
use super::framer::Framer;
use super::object::{Fault, ObjectKind};
use super::offset::length_between;
use super::store::Store;
use super::window::Window;
use super::{Container, aws, foreign, simh, tpc};
use crate::tape::frames::{SimhClass, SimhWordView};

/// The sample sizes to try. The small one is enough for an undamaged image.
const SAMPLES: [usize; 2] = [4 << 10, 1 << 20];
/// This many sound blocks in a row are enough to identify a container.
const ENOUGH: usize = 3;
const SELF_CONFIRMING: [Container; 2] = [Container::Simh, Container::Aws];

/// Returns the container, or else the kind of file that this seems to be.
pub(super) fn container(window: &mut Window) -> io::Result<Result<Container, Foreign>> {
    let start = window.load(0, SAMPLES[0])?;
    if let Some(chain) = best_chain(start, false)?.filter(|chain| chain.leading >= ENOUGH) {
        return Ok(Ok(chain.container));
    }
    let sample = window.load(0, SAMPLES[1])?.to_vec();
    let whole = sample.len() < SAMPLES[1];
    let chain = best_chain(&sample, whole)?;
    if let Some(chain) = chain.filter(|chain| chain.leading > 0) {
        return Ok(Ok(chain.container));
    }
    if opens_with_long_block(window, &sample)? {
        return Ok(Ok(Container::Simh));
    }
    if aws::opens_with_long_block(window)? {
        return Ok(Ok(Container::Aws));
    }
    if let Some(kind) = foreign::by_signature(&sample) {
        return Ok(Err(Foreign::Known(kind)));
    }
    let tpc = TpcWalk::over(&sample, whole)?;
    let resumed = chain.filter(Chain::resumes);
    // An AWS header with one wrong length can look like a TPC header that is followed by a label.
    if tpc.label_at.is_some_and(|block| block == 0 || resumed.is_none()) || tpc.is_sound() {
        return Ok(Ok(Container::Tpc));
    }
    if let Some(chain) = resumed {
        return Ok(Ok(chain.container));
    }
    Ok(match foreign::by_content(&sample) {
        Some(kind) => Err(Foreign::Known(kind)),
        None if tpc.is_likely() => Ok(Container::Tpc),
        None => Err(Foreign::Unknown),
    })
}

/// The result of reading a sample as SIMH or AWS. Both store each length twice, so it can be
/// checked.
#[derive(Debug, Clone, Copy)]
struct Chain {
    container: Container,
    /// The number of confirmed objects before the first damage.
    leading: usize,
    /// The longest run of confirmed objects anywhere in the sample.
    longest: usize,
    /// Whether any block, even a damaged one, starts like a label or has the signature of its
    /// compression method.
    recognised: bool,
    /// Whether sound objects cover at least a quarter of the sample.
    covers_sample: bool,
}

impl Chain {
    fn over(sample: &[u8], whole: bool, container: Container) -> io::Result<Self> {
        let mut framer = Framer::detected(window_on(sample), container);
        let mut chain =
            Self { container, leading: 0, longest: 0, recognised: false, covers_sample: false };
        let mut covered = 0;
        let (mut at, mut run, mut damaged, mut markers) = (Cursor::default(), 0, false, false);
        // An AWS header is confirmed only by the next one.
        let mut unconfirmed = 0;
        while chain.leading < 4 * ENOUGH {
            let frame = framer.frame(at)?;
            let sound = match frame.kind {
                ObjectKind::End => {
                    if whole && !damaged {
                        chain.leading = run + unconfirmed + usize::from(markers);
                    }
                    break;
                }
                ObjectKind::Block { fault, length } => {
                    let data = framer.load(frame.data)?;
                    let plausible = fault != Some(Fault::Cut) || at.offset == 0;
                    let packed = frame.method.is_some_and(|method| method.starts(data));
                    chain.recognised |= plausible && (packed || foreign::starts_like_label(data));
                    // A file that repeats one small number looks like a chain of tiny blocks.
                    let trivial = length < Some(14) && damaged && !packed;
                    matches!(fault, None | Some(Fault::Flagged)) && !trivial
                }
                ObjectKind::Mark if container == Container::Aws => true,
                ObjectKind::Lost(fault) => fault == Fault::Flagged,
                other => {
                    markers |= matches!(other, ObjectKind::Gap | ObjectKind::EndOfMedium)
                        && sample.len() < SAMPLES[0];
                    at = frame.next;
                    continue;
                }
            };
            if !sound {
                (run, unconfirmed, damaged) = (0, 0, true);
            } else if container == Container::Aws && unconfirmed == 0 {
                unconfirmed = 1;
            } else {
                run += 1;
            }
            covered += if sound { length_between(at.offset, frame.next.offset) } else { 0 };
            chain.longest = chain.longest.max(run);
            if !damaged {
                chain.leading = run;
            }
            at = frame.next;
        }
        chain.container = framer.container();
        chain.covers_sample = covered * 4 >= sample.len();
        Ok(chain)
    }

    fn resumes(&self) -> bool {
        self.recognised || self.longest >= if self.covers_sample { ENOUGH - 1 } else { 4 * ENOUGH }
    }
}

fn best_chain(sample: &[u8], whole: bool) -> io::Result<Option<Chain>> {
    let mut chains = Vec::new();
    for container in SELF_CONFIRMING {
        let chain = Chain::over(sample, whole, container)?;
        if chain.leading >= ENOUGH {
            return Ok(Some(chain));
        }
        chains.push(chain);
    }
    Ok(chains
        .into_iter()
        .rev()
        .max_by_key(|chain| (chain.leading, chain.longest, chain.recognised)))
}

/// Whether the first SIMH block is sound, though it ends beyond the sample.
fn opens_with_long_block(window: &mut Window, sample: &[u8]) -> io::Result<bool> {
    let mut words = sample.as_chunks::<4>().0.iter().zip((0..).step_by(4)).take(ENOUGH);
    let Some((&word, offset)) = words.find(|(word, _)| **word != [0; 4]) else { return Ok(false) };
    let view = SimhWordView::new(&word);
    let length = u64::from(view.length());
    let trailer = offset + simh::WORD + length;
    Ok(matches!(view.class(), Ok(SimhClass::Good))
        && length >= SAMPLES[0] as u64
        && word[..2] != word[2..]
        && (window.peek(trailer)? == Some(word) || window.peek(trailer + 1)? == Some(word)))
}

fn window_on(sample: &[u8]) -> Window {
    Window::new(Store::Memory(Arc::new(sample.to_vec())))
}

/// The result of reading a sample as TPC. Any bytes parse as TPC, so only regular lengths are
/// evidence.
#[derive(Debug, Default)]
struct TpcWalk {
    /// How many blocks come before the first label, if that is near the start.
    label_at: Option<usize>,
    blocks: usize,
    /// The number of blocks that are as long as the previous block.
    repeats: usize,
    /// The number of blocks whose length is rare on tapes but common in random bytes.
    odd_sized: usize,
    /// The number of marks between blocks. In a table of 32-bit numbers, a mark follows every
    /// block.
    single_marks: usize,
    /// Whether two marks in a row were found. Counting stops there, because junk may follow.
    closed: bool,
    /// The number of marks at the end of the image, if the last object ends exactly there.
    final_marks: Option<usize>,
    has_end_marker: bool,
}

impl TpcWalk {
    const USUAL_LENGTHS: std::ops::RangeInclusive<usize> = 10..=10_240;
    /// A longer run of marks between blocks is taken as zeros in some other kind of file.
    const USUAL_MARKS: usize = 3;

    fn over(sample: &[u8], whole: bool) -> io::Result<Self> {
        let mut window = window_on(sample);
        let (mut walk, mut at, mut marks, mut last) = (Self::default(), 0, 0, 0);
        loop {
            let frame = tpc::frame(&mut window, at)?;
            match frame.kind {
                ObjectKind::Mark => {
                    marks += 1;
                    walk.closed |= marks > 1 && walk.blocks > 0;
                }
                ObjectKind::Block { length: Some(length), fault } if marks <= Self::USUAL_MARKS => {
                    let data = window.load(at + tpc::HEADER as u64, length)?;
                    if walk.blocks < ENOUGH && foreign::starts_like_label(data) {
                        walk.label_at.get_or_insert(walk.blocks);
                    }
                    if fault.is_some() {
                        return Ok(walk);
                    }
                    if !walk.closed {
                        walk.single_marks += usize::from(marks > 0 && walk.blocks > 0);
                        walk.blocks += 1;
                        // A file of one repeated byte also has equal "lengths", so it does not
                        // count.
                        let uniform = data.windows(3).all(|bytes| bytes[0] == bytes[2]);
                        walk.repeats += usize::from(length == last && (!uniform || length < 257));
                        walk.odd_sized += usize::from(!Self::USUAL_LENGTHS.contains(&length));
                    }
                    (marks, last) = (0, length);
                }
                ObjectKind::EndOfMedium => walk.has_end_marker = whole,
                ObjectKind::End => {
                    walk.final_marks = whole.then_some(marks);
                    return Ok(walk);
                }
                _ => return Ok(walk),
            }
            at = frame.next.offset;
        }
    }

    fn is_sound(&self) -> bool {
        let closing = usize::from(!self.has_end_marker)..=Self::USUAL_MARKS;
        self.blocks > 0 && self.final_marks.is_some_and(|marks| closing.contains(&marks))
    }

    fn is_likely(&self) -> bool {
        let regular = self.blocks >= ENOUGH && self.repeats * 2 >= self.blocks;
        let enough = if self.final_marks.is_some() { 1 } else { 2 * ENOUGH };
        let usual = self.odd_sized == 0 && self.blocks >= enough;
        (regular || usual) && self.single_marks * 2 <= self.blocks
    }
}
