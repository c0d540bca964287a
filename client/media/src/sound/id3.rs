//! Cuts an ID3v2 tag down to its text.
//!
//! The tag's parser keeps every frame at many times its size, and follows chapters inside chapters
//! until the stack ends.

use std::io::{self, Read};

use crate::limits::MAX_TAG_BYTES;

const HEADER_BYTES: usize = 10;
const UNSYNCHRONIZED: u8 = 0x80;
const EXTENDED: u8 = 0x40;

/// Room for the longest field that is carried over, in UTF-16, and for the others beside it.
const MAX_TEXT_BYTES: usize = 256 << 10;

/// A tag with only the text frames of the one of this `length` that `stream` is at.
pub(super) fn read_text(stream: impl Read, length: usize) -> io::Result<Vec<u8>> {
    let mut tag = Vec::new();
    stream.take(length.min(MAX_TAG_BYTES) as u64).read_to_end(&mut tag)?;
    let Some(&[_, _, _, version, _, flags, ..]) = tag.first_chunk::<HEADER_BYTES>() else {
        return Ok(Vec::new());
    };
    tag.drain(..HEADER_BYTES);
    // From version 4 on, each frame is unsynchronized by itself.
    if flags & UNSYNCHRONIZED != 0 && version < 4 {
        let mut last = 0;
        tag.retain(|&byte| [std::mem::replace(&mut last, byte), byte] != [0xff, 0]);
    }

    let (name_bytes, header_bytes) = if version == 2 { (3, 6) } else { (4, 10) };
    let bits = if version == 4 { 7 } else { 8 };
    let number = |bytes: &[u8]| {
        bytes.iter().fold(0, |number, &byte| (number << bits) | (usize::from(byte) % (1 << bits)))
    };
    let extension = match tag.get(..4) {
        Some(size) if flags & EXTENDED != 0 => number(size) + if version == 4 { 0 } else { 4 },
        _ => 0,
    };
    let mut rest = tag.get(extension..).unwrap_or_default();
    let mut text = Vec::new();
    while let Some(header @ [1..=0xff, ..]) = rest.get(..header_bytes) {
        let size = header_bytes + number(&header[name_bytes..2 * name_bytes]);
        let Some(frame) = rest.split_off(..size) else { break };
        let is_text = frame.starts_with(b"T") || frame.starts_with(b"COM");
        if is_text && text.len() + size <= MAX_TEXT_BYTES {
            text.extend(frame);
        }
    }
    let size = [21, 14, 7, 0].map(|shift| (text.len() >> shift & 0x7f) as u8);
    Ok([&b"ID3"[..], &[version, 0, 0], &size, &text].concat())
}
