//! Reads and writes ID3 tags.
//!
//! The parser is shown only text and covers. It keeps every frame at many times its size, and follows
//! chapters inside chapters until the stack ends.

use std::{
    borrow::Cow,
    io::{self, Cursor, Read, Seek, SeekFrom},
    ops::Range,
};

use symphonia::{
    core::{
        io::MediaSourceStream,
        meta::{MetadataOptions, MetadataReader},
    },
    default::meta::Id3v2Reader,
};

use super::tags::{BULK, FRAMES, MAX_COVER_BYTES, Tags};
use crate::{error::contained, format::Format, limits::MAX_TAG_BYTES};

pub(super) const VERSION_1_BYTES: usize = 128;

const HEADER_BYTES: usize = 10;
const UNSYNCHRONIZED: u8 = 0x80;
const EXTENDED: u8 = 0x40;

/// Room for the longest field that is carried over, in UTF-16, and for the others beside it.
const MAX_TEXT_BYTES: usize = 256 << 10;

/// Adds what the tag in some `part` of a `stream` has, and leaves the stream where it was.
pub(super) fn read_at(
    mut stream: impl Read + Seek,
    part: Option<Range<u64>>,
    tags: &mut Tags,
) -> io::Result<()> {
    let Some(part) = part else { return Ok(()) };
    let (position, mut tag) = (stream.stream_position()?, Vec::new());
    stream.seek(SeekFrom::Start(part.start))?;
    (&mut stream).take((part.end - part.start).min(MAX_TAG_BYTES as u64)).read_to_end(&mut tag)?;
    read(&tag, tags);
    stream.seek(SeekFrom::Start(position)).map(drop)
}

pub(super) fn read(tag: &[u8], tags: &mut Tags) {
    let stream =
        MediaSourceStream::new(Box::new(Cursor::new(cut_down(tag, tags))), Default::default());
    let parse = || {
        Ok(Id3v2Reader::try_new(stream, MetadataOptions::default())
            .and_then(|mut it| it.read_all()))
    };
    match contained(Format::Mp3, parse) {
        Ok(Ok(found)) => tags.add_all(&found.revision),
        _ => tags.lose("an ID3 tag that is damaged"),
    }
}

/// Adds the fields that `tags` lack.
pub(super) fn read_version_1(tag: &[u8], tags: &mut Tags) {
    for (name, part) in [
        ("TITLE", 3..33),
        ("ARTIST", 33..63),
        ("ALBUM", 63..93),
        ("DATE", 93..97),
        ("COMMENT", 97..127),
    ] {
        let bytes = tag.get(part).unwrap_or_default().iter().take_while(|&&byte| byte != 0);
        (!tags.has(name))
            .then(|| tags.add(name, String::from_iter(bytes.map(|&byte| char::from(byte))).trim()));
    }
}

/// A tag of version 4.
pub(super) fn write(tags: &Tags) -> Vec<u8> {
    const UTF_8: &[u8] = &[3];
    let frame = |name: &[u8; 4], parts: &[&[u8]]| {
        let body = [UTF_8, &parts.concat()].concat();
        [name, &size(body.len())[..], &[0; 2], &body].concat()
    };
    let texts =
        tags.text.iter().flat_map(|(name, value)| match FRAMES.iter().find(|it| it.0 == name) {
            Some((_, id)) => frame(id, &[value.as_bytes()]),
            None => frame(b"TXXX", &[name.as_bytes(), &[0], value.as_bytes()]),
        });
    let covers = tags
        .covers
        .iter()
        .flat_map(|it| frame(b"APIC", &[it.media_type.as_bytes(), &[0, it.kind, 0], &it.bytes]));
    tag(4, &Vec::from_iter(texts.chain(covers)))
}

fn tag(version: u8, frames: &[u8]) -> Vec<u8> {
    [&b"ID3"[..], &[version, 0, 0], &size(frames.len()), frames].concat()
}

fn size(bytes: usize) -> [u8; 4] {
    [21, 14, 7, 0].map(|shift| (bytes >> shift & 0x7f) as u8)
}

/// The tag with only its text and its covers.
fn cut_down(whole: &[u8], tags: &mut Tags) -> Vec<u8> {
    let Some((&[_, _, _, version, _, flags, ..], body)) = whole.split_first_chunk::<HEADER_BYTES>()
    else {
        return Vec::new();
    };
    let mut tag = Cow::Borrowed(body);
    // From version 4 on, each frame is unsynchronized by itself.
    if flags & UNSYNCHRONIZED != 0 && version < 4 {
        let mut last = 0;
        tag.to_mut().retain(|&byte| [std::mem::replace(&mut last, byte), byte] != [0xff, 0]);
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
    let (mut kept, mut room) = (Vec::new(), [MAX_TEXT_BYTES, MAX_COVER_BYTES]);
    while let Some(header @ [1..=0xff, ..]) = rest.get(..header_bytes) {
        let size = header_bytes + number(&header[name_bytes..2 * name_bytes]);
        let Some(frame) = rest.split_off(..size) else { break };
        let kind = match frame {
            [b'T' | b'W', ..] | [b'C', b'O', b'M', ..] | [b'U', b'S' | b'L', ..] => Some((0, size)),
            [b'A', b'P', b'I', b'C', ..] | [b'P', b'I', b'C', ..] => Some((1, size.max(1 << 16))),
            _ => None,
        };
        match kind.filter(|&(kind, cost)| cost <= room[kind]) {
            Some((kind, cost)) => {
                room[kind] -= cost;
                kept.extend(frame);
            }
            None => tags.lose(if frame.starts_with(b"CHAP") { "chapters" } else { BULK }),
        }
    }
    self::tag(version, &kept)
}
