//! Puts volumes in order by their labels.
//!
//! Identifiers alone cannot do it: an archive may hold many sets called `TEST01`, and level 1 needs
//! no set identifier at all. So each volume that begins within a file is chained to the volume that
//! ends within that file.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::walk::Walk;
use super::{Ending, Error, Event, Header, Options};
use crate::tape::image::Image;

/// Groups images into volume sets, each in its own order.
///
/// Sets keep the order of their first volumes. An image that cannot be read is a set of its own.
pub fn sets(images: impl IntoIterator<Item = Image>) -> Vec<Vec<Image>> {
    group(images.into_iter().collect(), &Options::new())
}

pub(super) fn group(images: Vec<Image>, options: &Options) -> Vec<Vec<Image>> {
    if images.len() == 1 {
        return vec![images];
    }
    let options = options.clone().past_end(false);
    let starts: Vec<Option<Header>> =
        images.par_iter().map(|image| continued_file(image, &options).ok().flatten()).collect();
    let mut next = vec![None; images.len()];
    let mut chained = vec![false; images.len()];

    if starts.iter().any(Option::is_some) {
        let ends: Vec<Option<Header>> = images
            .par_iter()
            .map(|image| unfinished_file(image, &options).ok().flatten())
            .collect();
        let mut continuations: Vec<(usize, &Header)> = starts
            .iter()
            .enumerate()
            .filter_map(|(at, start)| Some((at, start.as_ref()?)))
            .collect();
        continuations.sort_by_key(|(_, start)| start.place());

        // Every exact match is made before any gap is bridged.
        for exact in [true, false] {
            for &(later, start) in &continuations {
                let candidates = ends.iter().enumerate().filter_map(|(earlier, end)| {
                    let end = end.as_ref().filter(|_| next[earlier].is_none())?;
                    let adjoins = end.is_same_file(start) && end.section() + 1 == start.section();
                    let related = end.is_same_file(start) || end.set_id == start.set_id;
                    let fits = if exact { adjoins } else { related && end.place() < start.place() };
                    let likeness = (
                        end.set_id == start.set_id,
                        end.created == start.created,
                        images[earlier].name().parent() == images[later].name().parent(),
                        end.place(),
                        Reverse(later.abs_diff(earlier + 1)),
                    );
                    // In a ring of forged labels no volume would come first.
                    let forward =
                        starts[earlier].as_ref().is_none_or(|s| s.place() < start.place());
                    (fits && forward).then_some((likeness, earlier))
                });
                if !chained[later]
                    && let Some((_, earlier)) = candidates.max()
                {
                    next[earlier] = Some(later);
                    chained[later] = true;
                }
            }
        }
    }

    (0..images.len())
        .filter(|&first| !chained[first])
        .map(|first| {
            std::iter::successors(Some(first), |&at| next[at])
                .map(|at| images[at].clone())
                .collect()
        })
        .collect()
}

/// The file that a volume takes up from an earlier one.
fn continued_file(image: &Image, options: &Options) -> Result<Option<Header>, Error> {
    let mut walk = Walk::start(image, 0, options)?;
    while let Some(event) = walk.next_event()? {
        if let Event::SectionStart(section) = event {
            return Ok(Some(section.header).filter(|header| header.section() > 1));
        }
    }
    Ok(None)
}

/// The file that a volume leaves to a later one, or in which it breaks off.
fn unfinished_file(image: &Image, options: &Options) -> Result<Option<Header>, Error> {
    let mut walk = Walk::start(image, 0, options)?;
    let (mut last, mut unfinished) = (None, false);
    while let Some(event) = walk.next_event()? {
        match event {
            Event::SectionEnd(section) => {
                unfinished = section.ending != Ending::File;
                last = Some(section.header);
            }
            Event::Problem(problem) => unfinished |= problem.is_damage(),
            _ => {}
        }
    }
    Ok(last.filter(|_| unfinished))
}
