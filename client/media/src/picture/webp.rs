//! Reads and writes WebP, and checks a file before its decoder sees it.
//!
//! The decoder allocates what a chunk or a frame claims before it compares that with anything.

use std::{io::Cursor, iter};

use image::{
    ImageResult,
    codecs::webp::{WebPDecoder, WebPEncoder},
};

use super::{
    decode::{Reader, Request, decode},
    encode::{DEPTH, OTHER_TEXTS, Writer, convert, encode},
    metadata::{Metadata, exif},
    pixels::{Picture, Shape},
};
use crate::{error::Error, format::Format};

/// A chunk's name and size.
const CHUNK_HEADER: usize = 8;

/// The place and timing of an animation's frame, which its own chunks follow.
const FRAME_HEADER: usize = 16;

pub(super) const READER: Reader =
    Reader { stated_size: |head, _| stated_size(head), is_animated, ..Reader::plain(read) };

pub(super) const WRITER: Writer = Writer {
    write,
    has_pages: false,
    losses: |Picture { shape, metadata, .. }| {
        let iptc = (!metadata.iptc.is_empty()).then_some("IPTC, which WebP has no place for");
        let all = [
            iptc,
            metadata.has_other_texts().then_some(OTHER_TEXTS),
            (shape.depth > 1).then_some(DEPTH),
        ];
        all.into_iter().flatten().collect()
    },
};

fn read(content: &[u8], request: &Request) -> Result<Picture, Error> {
    let filled = filled(content).filter(|_| request.purpose.is_leak());
    let content = filled.as_deref().unwrap_or(content);
    request.admit(size(content)?)?;
    let (mut metadata, content) = (Metadata::default(), trimmed(content)?);
    if let Some((_, packet)) = chunks(content.get(CHUNK_HEADER + 4..).unwrap_or_default())
        .flatten()
        .find(|chunk| chunk.0 == b"XMP ")
    {
        metadata.keep_xmp(packet);
    }
    decode(WebPDecoder::new(Cursor::new(content)), damaged, metadata, false)
}

/// A file that was cut, with zeros up to its stated end, unless that would be most of it.
fn filled(content: &[u8]) -> Option<Vec<u8>> {
    let stated = CHUNK_HEADER + u32::from_le_bytes(*content.get(4..)?.first_chunk()?) as usize;
    (content.len() + 1..4 * content.len())
        .contains(&stated)
        .then(|| [content, &vec![0; stated - content.len()]].concat())
}

fn write(picture: &Picture, file: &mut Vec<u8>) -> ImageResult<()> {
    let Picture { shape, metadata, .. } = picture;
    encode(WebPEncoder::new_lossless(&mut *file), &convert(picture, shape.channels, 1))?;
    let exif = exif::block(&metadata.fields(&|_| true));
    let parts =
        [(b"ICCP", &metadata.profile, 0x20), (b"EXIF", &exif, 8), (b"XMP ", &metadata.xmp, 4)];
    let flags: u8 = parts.iter().filter(|part| !part.1.is_empty()).map(|part| part.2).sum();
    if flags > 0 {
        let [width, height] =
            [shape.width, shape.height].map(|side| (side as u32 - 1).to_le_bytes());
        let header = chunk(
            b"VP8X",
            &[&[flags + 0x10 * u8::from(shape.has_alpha()), 0, 0, 0], &width[..3], &height[..3]]
                .concat(),
        );
        let [profile, exif, xmp] = parts
            .map(|(name, body, _)| if body.is_empty() { Vec::new() } else { chunk(name, body) });
        *file = chunk(
            b"RIFF",
            &[b"WEBP", &header[..], &profile, &file[CHUNK_HEADER + 4..], &exif, &xmp].concat(),
        );
    }
    Ok(())
}

fn chunk(name: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [name, &(body.len() as u32).to_le_bytes(), body, &[0][..body.len() % 2]].concat()
}

/// The file without whatever follows its stated end.
fn trimmed(content: &[u8]) -> Result<&[u8], Error> {
    let (_, body) = chunks(content).next().ok_or_else(ends_early)??;
    Ok(&content[..CHUNK_HEADER + body.len()])
}

/// The width and height in a file's header, if they are within the limits.
fn stated_size(head: &[u8]) -> Result<[usize; 2], Error> {
    let [width, height] = match (head.get(12..16), head.get(20..).unwrap_or_default()) {
        (Some(b"VP8X"), header) => extended_size(header, 4).ok_or_else(ends_early)?,
        (Some(b"VP8L"), &[_, a, b, c, d, ..]) => {
            [0, 14].map(|shift| (u32::from_le_bytes([a, b, c, d]) >> shift & 0x3fff) as usize + 1)
        }
        (Some(b"VP8 "), frame) => lossy_size(frame)?,
        _ => return Err(damaged("it has no header")),
    };
    Shape::check_size(width, height)?;
    Ok([width, height])
}

/// The width and height of a file that is within the limits, and whose chunks fit it.
fn size(content: &[u8]) -> Result<[usize; 2], Error> {
    let body = trimmed(content)?.get(CHUNK_HEADER + 4..).unwrap_or_default();
    let canvas = stated_size(content)?;
    let check_lossy = |frame| match lossy_size(frame)? {
        [width, height] if width <= canvas[0] && height <= canvas[1] => Ok([width, height]),
        _ => Err(damaged("a frame is larger than the picture")),
    };
    for chunk in chunks(body) {
        match chunk? {
            (b"VP8 ", frame) => _ = check_lossy(frame)?,
            (b"ANMF", frame) => {
                let mut parts = chunks(frame.get(FRAME_HEADER..).unwrap_or_default());
                match [parts.next().transpose()?, parts.next().transpose()?] {
                    [Some((b"VP8L", _)), _] => {}
                    [Some((b"VP8 ", lossy)), _] | [Some((b"ALPH", _)), Some((b"VP8 ", lossy))] => {
                        if Some(check_lossy(lossy)?) != extended_size(frame, 6) {
                            return Err(damaged("a frame does not have its stated size"));
                        }
                    }
                    _ => return Err(damaged("a frame has no pixels")),
                }
            }
            _ => {}
        }
    }
    Ok(canvas)
}

fn is_animated(content: &[u8]) -> bool {
    matches!(content.get(12..21), Some([b'V', b'P', b'8', b'X', .., flags]) if flags & 2 != 0)
}

/// The size of a canvas or of an animation's frame, which stands at `offset` in its header.
fn extended_size(header: &[u8], offset: usize) -> Option<[usize; 2]> {
    let &[w0, w1, w2, h0, h1, h2] = header.get(offset..)?.first_chunk()?;
    Some([[w0, w1, w2, 0], [h0, h1, h2, 0]].map(|side| u32::from_le_bytes(side) as usize + 1))
}

fn lossy_size(frame: &[u8]) -> Result<[usize; 2], Error> {
    let &[.., w0, w1, h0, h1] = frame.first_chunk::<10>().ok_or_else(ends_early)?;
    Ok([[w0, w1], [h0, h1]].map(|side| usize::from(u16::from_le_bytes(side) & 0x3fff)))
}

/// The name and the body of each chunk in `bytes`.
fn chunks(mut bytes: &[u8]) -> impl Iterator<Item = Result<(&[u8; 4], &[u8]), Error>> {
    iter::from_fn(move || {
        let (name, rest) = bytes.split_first_chunk()?;
        let (size, rest) = rest.split_first_chunk()?;
        let size = u32::from_le_bytes(*size) as usize;
        bytes = rest.get(size + size % 2..).unwrap_or_default();
        Some(rest.get(..size).map(|body| (name, body)).ok_or_else(ends_early))
    })
}

fn ends_early() -> Error {
    damaged("it ends early")
}

fn damaged(cause: impl ToString) -> Error {
    Error::damaged(Format::WebP, cause)
}
