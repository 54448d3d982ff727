//! Recovers from broken AWS framing, using the lengths that link each chunk to the previous one.

use std::io;

use super::super::compression::Method;
use super::super::frame::{Cursor, Frame};
use super::super::object::Fault;
use super::super::window::Window;
use super::header::{HEADER, Header};

/// Whether `header`, which was read where a header is expected, looks like a real header.
#[inline]
pub(super) fn is_plausible(window: &mut Window, offset: u64, header: Header) -> io::Result<bool> {
    Ok(header.opens() || (header.is_valid() && links_forward(window, offset, header)?))
}

/// Decides where a chunk ends when `next`, the header after it, does not confirm its length.
#[cold]
pub(super) fn unconfirmed_end(
    window: &mut Window,
    offset: u64,
    header: Header,
    next: Option<Header>,
) -> io::Result<(u64, Option<Fault>)> {
    let end = header.end(offset);
    // Some writers get the backward length wrong.
    if let Some(next) = next
        && next.opens()
        && !links_back(window, end, next)?
    {
        return Ok((end, None));
    }
    let is_last = next.is_none() && window.reaches(end)?;
    let limit = end + HEADER + u64::from(u16::MAX) + 1;
    Ok(match search_outer(window, offset + HEADER, limit, offset)? {
        Ok((found, later)) => match later.predecessor(found) {
            Some(start) if start == offset => (found, Some(Fault::Framing)),
            Some(start) if start == end => (end, None),
            _ if is_last => (end, None),
            _ => (end.min(found), Some(Fault::Framing)),
        },
        Err(image_end) if image_end < end => (image_end, Some(Fault::Cut)),
        Err(_) => (end, None),
    })
}

/// Frames the bytes at `offset`, where a header is expected but missing.
#[cold]
pub(super) fn resume(window: &mut Window, offset: u64, compressed: bool) -> io::Result<Frame> {
    let next = match search_outer(window, offset + 1, u64::MAX, offset)? {
        Ok((found, header)) => match header.predecessor(found).filter(|_| header.previous > 0) {
            Some(start) if start == offset => return salvage(window, offset, found, compressed),
            Some(start) if start > offset => Cursor { broken_until: found, ..Cursor::at(start) },
            _ => Cursor::at(found),
        },
        Err(end) => Cursor::at(end),
    };
    Ok(Frame::lost(Fault::Framing, next))
}

/// Recovers the data of the chunk `start..end`, whose header is destroyed.
#[cold]
pub(super) fn salvage(
    window: &mut Window,
    start: u64,
    end: u64,
    compressed: bool,
) -> io::Result<Frame> {
    let data = start + HEADER;
    let signature = window.load(data, 3)?;
    let method = Method::by_signature(signature).filter(|_| compressed);
    Ok(Frame { method, ..Frame::block(data, end, Some(Fault::Framing), Cursor::at(end)) })
}

/// Like [`search`], but skips the chunks of a nested image that is stored as the data of the chunk
/// at `origin`.
fn search_outer(
    window: &mut Window,
    from: u64,
    limit: u64,
    origin: u64,
) -> io::Result<Result<(u64, Header), u64>> {
    let found = search(window, from, limit, origin)?;
    let follows = |&(offset, header): &(u64, Header)| {
        header.previous > 0 && header.predecessor(offset) == Some(origin)
    };
    let Some((mut offset, mut header)) = found.ok().filter(|found| !follows(found)) else {
        return Ok(found);
    };
    let reach = origin + HEADER + u64::from(u16::MAX);
    while offset <= reach && !follows(&(offset, header)) {
        (offset, header) = match Header::at(window, header.end(offset))? {
            Some(next) if links_forward(window, offset, header)? => (header.end(offset), next),
            _ => {
                return Ok(search(window, offset + 1, reach + 1, origin)?
                    .ok()
                    .filter(follows)
                    .map_or(found, Ok));
            }
        };
    }
    Ok(found)
}

/// Finds the next header that links forward, or links back to `origin`. If there is none, the `Err`
/// holds the offset at which the search stopped.
fn search(
    window: &mut Window,
    mut from: u64,
    limit: u64,
    origin: u64,
) -> io::Result<Result<(u64, Header), u64>> {
    let candidate = |bytes| Header::of(bytes).is_strictly_valid();
    loop {
        let (offset, header) = match window.find(from, limit, candidate)? {
            Ok((offset, bytes)) => (offset, Header::of(bytes)),
            Err(end) => return Ok(Err(end)),
        };
        let (opens, follows) = (header.opens(), header.predecessor(offset) == Some(origin));
        // Accept a header that passes two of three tests: it starts an object, links back, links
        // forward.
        if (opens && follows) || ((opens || follows) && links_forward(window, offset, header)?) {
            return Ok(Ok((offset, header)));
        }
        from = offset + 1;
    }
}

/// Whether the next header, or the very end of the image, confirms this one.
fn links_forward(window: &mut Window, offset: u64, header: Header) -> io::Result<bool> {
    let end = header.end(offset);
    Ok(match Header::at(window, end)? {
        Some(next) => next.previous == header.length && next.is_valid(),
        None => window.reaches(end)? && !window.reaches(end + 1)?,
    })
}

fn links_back(window: &mut Window, offset: u64, header: Header) -> io::Result<bool> {
    let Some(start) = header.predecessor(offset) else { return Ok(false) };
    let before = Header::at(window, start)?;
    Ok(before.is_some_and(|before| before.length == header.previous && before.is_valid()))
}
