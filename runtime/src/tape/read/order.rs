//! Puts volumes in order by their labels.
//!
//! Identifiers are not enough: an archive may hold many sets called `TEST01`, and level 1 needs no
//! set identifier at all. So each volume that begins within a file is linked to the volume that
//! ends within that file.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::iter::successors;
use std::path::Path;

use rayon::prelude::*;

use super::walk::Walk;
use super::{Ending, Error, Event, Header, Options, Section};
use crate::tape::image::Image;

/// Groups images into volume sets, each in its own order.
///
/// Sets keep the order of their first volumes. An image that cannot be read is a set of its own.
pub fn sets(images: impl IntoIterator<Item = Image>) -> Vec<Vec<Image>> {
    group(images.into_iter().collect(), &Options::new())
}

/// Sorts images that the caller gave as one set. Volumes that are not linked by a continued file
/// are sorted by their file numbers.
pub(super) fn sort_one_set(images: Vec<Image>, options: &Options) -> Vec<Image> {
    let mut chains = group(images, options);
    if chains.len() > 1 {
        let start = |chain: &Vec<Image>| first_header(&chain[0], options).ok().flatten();
        let starts: Option<Vec<Header>> = chains.iter().map(start).collect();
        if let Some(starts) = starts
            && starts.iter().all(|start| start.set_id == starts[0].set_id)
        {
            let mut placed: Vec<_> = starts.iter().map(Header::sort_key).zip(chains).collect();
            placed.sort_by_key(|(place, _)| *place);
            chains = placed.into_iter().map(|(_, chain)| chain).collect();
        }
    }
    chains.concat()
}

fn group(images: Vec<Image>, options: &Options) -> Vec<Vec<Image>> {
    if images.len() == 1 {
        return vec![images];
    }
    let next = links(&images, &options.clone().past_end(false));
    let continuations: HashSet<usize> = next.iter().flatten().copied().collect();
    let set = |first: usize| {
        successors(Some(first), |&at| next[at]).map(|at| images[at].clone()).collect()
    };
    (0..images.len()).filter(|first| !continuations.contains(first)).map(set).collect()
}

/// How well the start of one volume matches the end of another. The best match is listed first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// The next section has a copy of the header (GOST 4.10), and its image is in the same folder.
    CopyBeside,
    Copy,
    NextSection,
    /// It is the next section of a file with the same name, but the file number differs.
    Misnumbered,
    /// It is later in the same file or set, so a volume between them is missing.
    Gap,
}

/// The folder, the name, the number and the section of a file, as far as a [`Fit`] compares them.
type Key<'a> = (Option<&'a Path>, Option<&'a str>, Option<u32>, Option<u32>);

impl Fit {
    const ALL: [Self; 5] =
        [Self::CopyBeside, Self::Copy, Self::NextSection, Self::Misnumbered, Self::Gap];

    /// The key under which a volume that ends before `section` matches a volume that starts with
    /// it.
    fn key<'a>(self, image: &'a Image, header: &'a Header, section: u32) -> Key<'a> {
        let (name, number) = (Some(header.name.as_str()), header.sequence_number);
        match self {
            Self::CopyBeside => (image.name().parent(), name, number, Some(section)),
            Self::Copy | Self::NextSection => (None, name, number, Some(section)),
            Self::Misnumbered => (None, name, None, Some(section)),
            Self::Gap => Key::default(),
        }
    }

    fn of(end: &Header, start: &Header, beside: bool) -> Option<Self> {
        let is_next = end.section() + 1 == start.section();
        if is_next && end.is_same_file(start) {
            let is_copy = Header { section_number: start.section_number, ..end.clone() } == *start;
            return Some(match (is_copy, beside) {
                (true, true) => Self::CopyBeside,
                (true, false) => Self::Copy,
                (false, _) => Self::NextSection,
            });
        }
        let related = end.is_same_file(start) || end.set_id == start.set_id;
        if related && is_next && end.name == start.name {
            return Some(Self::Misnumbered);
        }
        (related && end.sort_key() < start.sort_key()).then_some(Self::Gap)
    }
}

/// For each image, finds the index of the image that follows it. Better matches are linked before
/// worse ones.
fn links(images: &[Image], options: &Options) -> Vec<Option<usize>> {
    let mut next = vec![None; images.len()];
    let starts: Vec<Option<Header>> =
        images.par_iter().map(|image| continued_file(image, options)).collect();
    let mut waiting: Vec<(usize, &Header)> =
        starts.iter().enumerate().filter_map(|(at, start)| Some((at, start.as_ref()?))).collect();
    if waiting.is_empty() {
        return next;
    }
    waiting.sort_by_key(|(_, start)| start.sort_key());
    let ends: Vec<Option<Box<Section>>> =
        images.par_iter().map(|image| unfinished_section(image, options).ok().flatten()).collect();

    let folders: Vec<_> = images.iter().map(|image| image.name().parent()).collect();
    for wanted in Fit::ALL {
        // Each start is compared only with the ends that have its key, which keeps time linear.
        let mut unlinked: HashMap<Key<'_>, Vec<(usize, &Section)>> = HashMap::new();
        for (at, end) in ends.iter().enumerate().filter(|&(at, _)| next[at].is_none()) {
            if let Some(end) = end.as_deref() {
                let key = wanted.key(&images[at], &end.header, end.header.section() + 1);
                unlinked.entry(key).or_default().push((at, end));
            }
        }
        waiting.retain(|&(later, start)| {
            let key = wanted.key(&images[later], start, start.section());
            let candidates =
                unlinked.get(&key).into_iter().flatten().filter_map(|&(earlier, end)| {
                    let Section { header: end, ending, .. } = end;
                    let beside = folders[earlier] == folders[later];
                    // Refuse a link that closes a loop, because a loop of volumes has no first
                    // volume.
                    let fits = next[earlier].is_none()
                        && Fit::of(end, start, beside)? == wanted
                        && successors(Some(later), |&at| next[at]).all(|at| at != earlier);
                    let similarity = (
                        end.set_id == start.set_id,
                        end.created == start.created,
                        beside,
                        end.sort_key(),
                        *ending == Ending::Volume,
                        Reverse(later.abs_diff(earlier + 1)),
                    );
                    fits.then_some((similarity, earlier))
                });
            let found = candidates.max();
            if let Some((_, earlier)) = found {
                next[earlier] = Some(later);
            }
            found.is_none()
        });
    }
    next
}

/// The header of the volume's first section, if that section continues a file from an earlier
/// volume.
fn continued_file(image: &Image, options: &Options) -> Option<Header> {
    first_header(image, options).ok()?.filter(|header| header.section() > 1)
}

fn first_header(image: &Image, options: &Options) -> Result<Option<Header>, Error> {
    let mut walk = Walk::start(image, 0, options)?.skipping_data();
    while let Some(event) = walk.next_event()? {
        if let Event::SectionStart(section) = event {
            return Ok(Some(section.header));
        }
    }
    Ok(None)
}

/// The volume's last section, if its file continues on another volume or the volume is damaged.
fn unfinished_section(image: &Image, options: &Options) -> Result<Option<Box<Section>>, Error> {
    let mut walk = Walk::start(image, 0, options)?.skipping_data();
    if walk.volume().dialect.is_none() {
        return Ok(None);
    }
    let (mut last, mut unfinished) = (None, false);
    while let Some(event) = walk.next_event()? {
        match event {
            Event::SectionEnd(section) => {
                unfinished = section.ending != Ending::File;
                last = Some(section);
            }
            Event::Problem(problem) => unfinished |= problem.is_damage(),
            _ => {}
        }
    }
    Ok(last.filter(|_| unfinished))
}
