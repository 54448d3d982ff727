//! TPC: a 16-bit length, then the data padded to an even length.
//!
//! Each length is stored only once, so truncation is the only damage that can be detected.

use std::io;

use super::encode::FrameBuffer;
use super::frame::{Cursor, Frame};
use super::object::{Fault, ObjectKind};
use super::window::Window;
use crate::{Layout, Message};

use crate::tape::frames::{TpcFrame, TpcHeader, TpcHeaderView};

pub(super) const HEADER: usize = TpcHeader::SIZE;

pub(super) fn frame(window: &mut Window, at: u64) -> io::Result<Frame> {
    let (bytes, data) = (window.buffered(at, HEADER)?, at + HEADER as u64);
    if let Ok((rest, TpcFrame { data: block @ [_, ..], .. })) = TpcFrame::parse(bytes) {
        let next = Cursor::at(at + (bytes.len() - rest.len()) as u64);
        return Ok(Frame::block(data, data + block.len() as u64, None, next));
    }
    let Some(header) = bytes.first_chunk() else { return Ok(Frame::last(at, bytes.len())) };
    let length = usize::from(TpcHeaderView::new(header).length());
    if length == 0 {
        return Ok(Frame::bare(ObjectKind::Mark, Cursor::at(data)));
    }
    let present = window.load(data, length.next_multiple_of(2))?.len();
    // 0xFFFF is the end-of-medium marker only at the very end. Elsewhere it is a block length.
    if present == 0 && length == usize::from(u16::MAX) {
        return Ok(Frame::bare(ObjectKind::EndOfMedium, Cursor::at(data)));
    }
    let fault = (present < length).then_some(Fault::Cut);
    let next = Cursor::at(data + present as u64);
    Ok(Frame::block(data, data + present.min(length) as u64, fault, next))
}

/// Writes a block whose length fits in 16 bits. Empty `data` writes a mark.
pub(super) fn write(out: &mut FrameBuffer, data: &[u8]) {
    let length = u16::try_from(data.len()).unwrap_or(u16::MAX);
    out.put(&TpcFrame::new(TpcHeader { length }, data));
}
