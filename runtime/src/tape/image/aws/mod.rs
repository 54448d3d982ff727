//! The AWS and HET containers. Each chunk header gives the length of its own chunk and of the
//! previous one.

mod header;
mod recover;

use std::io;

use header::{HEADER, Header};

use super::MAX_BLOCK;
use super::compression::Method;
use super::encode::FrameBuffer;
use super::frame::{Cursor, Data, Frame};
use super::object::{Fault, ObjectKind};
use super::offset::length_between;
use super::window::Window;
use crate::{Layout, Message};

use crate::tape::frames::AwsChunk;

/// Frames the object at `at`. `compressed` says that the image is known to hold compressed blocks.
#[inline]
pub(super) fn frame(
    window: &mut Window,
    at: Cursor,
    joined: &mut Vec<u8>,
    compressed: bool,
) -> io::Result<Frame> {
    let offset = at.offset;
    if offset < at.broken_until {
        return recover::salvage(window, offset, at.broken_until, compressed);
    }
    let bytes = window.buffered(offset, Header::SIZE)?;
    if let Some(frame) = sound_block(offset, bytes) {
        return Ok(frame);
    }
    let Some(&bytes) = bytes.first_chunk() else { return Ok(Frame::last(offset, bytes.len())) };
    let header = Header::of(bytes);
    if !recover::is_plausible(window, offset, header)? {
        return recover::resume(window, offset, compressed);
    }
    if header.mark() {
        return Ok(Frame::bare(ObjectKind::Mark, Cursor::at(offset + HEADER)));
    }
    let (end, fault) = chunk_end(window, offset, header)?;
    let whole = header.last() || fault.is_some();
    let fault = fault.or((!header.first()).then_some(Fault::Framing));
    let frame = if whole {
        Frame::block(offset + HEADER, end, fault, after_chunk(offset, end))
    } else {
        join(window, offset, end, fault, joined)?
    };
    let is_block = matches!(frame.kind, ObjectKind::Block { .. });
    Ok(Frame { method: header.method().filter(|_| is_block), ..frame })
}

/// The block at the start of `bytes`, if it is one chunk and the next header confirms its length.
#[inline]
fn sound_block(offset: u64, bytes: &[u8]) -> Option<Frame> {
    let (rest, AwsChunk { header, .. }) = AwsChunk::parse(bytes).ok()?;
    let is_block = header.first() && header.last() && !header.mark() && header.is_strictly_valid();
    (is_block && Header::of(*rest.first_chunk()?).previous == header.length).then(|| {
        let end = header.end(offset);
        let frame = Frame::block(offset + HEADER, end, None, after_chunk(offset, end));
        Frame { method: header.method(), ..frame }
    })
}

/// Joins the chunks of a block whose first chunk is `start..end`.
fn join(
    window: &mut Window,
    mut start: u64,
    mut end: u64,
    first_fault: Option<Fault>,
    joined: &mut Vec<u8>,
) -> io::Result<Frame> {
    joined.clear();
    let (mut last, mut fault, mut too_long) = (false, None, false);
    loop {
        let chunk = window.load(start + HEADER, length_between(start + HEADER, end))?;
        too_long |= joined.len() + chunk.len() > MAX_BLOCK;
        if !too_long {
            joined.extend_from_slice(chunk);
        }
        if last || fault.is_some() {
            break;
        }
        match Header::at(window, end)? {
            Some(header) if header.is_valid() && !header.first() && !header.mark() => {
                (start, last) = (end, header.last());
                (end, fault) = chunk_end(window, start, header)?;
            }
            other => {
                fault = Some(if other.is_some() { Fault::Framing } else { Fault::Cut });
                break;
            }
        }
    }
    if too_long {
        return Ok(Frame::lost(Fault::TooLong, after_chunk(start, end)));
    }
    let kind = ObjectKind::Block { length: Some(joined.len()), fault: fault.or(first_fault) };
    Ok(Frame { data: Data::Joined, ..Frame::bare(kind, after_chunk(start, end)) })
}

/// Finds the end of the chunk at `offset`. The next header must confirm its length.
#[inline]
fn chunk_end(window: &mut Window, offset: u64, header: Header) -> io::Result<(u64, Option<Fault>)> {
    let end = header.end(offset);
    match Header::at(window, end)? {
        Some(next) if next.previous == header.length => Ok((end, None)),
        next => recover::unconfirmed_end(window, offset, header, next),
    }
}

/// Whether the image starts with two linked chunks of one block.
pub(super) fn opens_with_long_block(window: &mut Window) -> io::Result<bool> {
    let opening = |it: &Header| it.opens() && it.previous == 0 && !it.mark() && !it.last();
    let Some(first) = Header::at(window, 0)?.filter(opening) else { return Ok(false) };
    let second = Header::at(window, first.end(0))?;
    Ok(second.is_some_and(|second| second.is_valid() && second.previous == first.length))
}

fn after_chunk(start: u64, end: u64) -> Cursor {
    Cursor { previous: u16::try_from(end - start - HEADER).unwrap_or(0), ..Cursor::at(end) }
}

pub(super) fn write_mark(out: &mut FrameBuffer, previous: &mut u16) {
    let mut header = Header::default();
    header.set_mark(true);
    write_chunk(out, previous, header, &[]);
}

/// Writes a block in as few chunks as will hold it. `method` is how `data` has been compressed.
pub(super) fn write_block(
    out: &mut FrameBuffer,
    previous: &mut u16,
    mut data: &[u8],
    method: Option<Method>,
) {
    let mut header = Header::default();
    header.set_first(true);
    header.set_zlib(matches!(method, Some(Method::Zlib | Method::BusTech)));
    header.set_bzip2(method == Some(Method::Bzip2));
    while data.len() > usize::from(u16::MAX) {
        let (chunk, rest) = data.split_at(usize::from(u16::MAX));
        write_chunk(out, previous, header, chunk);
        header.set_first(false);
        data = rest;
    }
    header.set_last(true);
    write_chunk(out, previous, header, data);
}

fn write_chunk(out: &mut FrameBuffer, previous: &mut u16, header: Header, data: &[u8]) {
    out.put(&AwsChunk { header: Header { previous: *previous, ..header }, data });
    *previous = u16::try_from(data.len()).unwrap_or(u16::MAX);
}
