//! Reads and writes PNG, and checks a file before its decoder sees it.

use std::{borrow::Cow, io::Cursor};

use image::{
    ImageResult, Limits,
    codecs::png::{PngDecoder, PngEncoder},
};

use super::{
    decode::{Reader, Wanted, decode},
    encode::encode,
    metadata::{MAX_PROFILE_BYTES, chunks},
    pixels::{Picture, Shape},
};
use crate::{error::Error, format::Format};

const SIGNATURE_BYTES: usize = 8;

/// Where the first chunk, the header, ends.
const HEADER_END: usize = 33;

/// What the decoder may allocate besides the pixels. It stops inflating a profile there.
const ALLOWANCE: u64 = 8 * MAX_PROFILE_BYTES as u64;

/// The most text that the decoder is shown. It keeps all of it, at many times its size.
const MAX_TEXT_BYTES: usize = 1 << 20;

/// Deflate cannot make more bytes than this out of one.
const MAX_INFLATION: usize = 1032;

pub(super) const READER: Reader = Reader {
    stated_size: |head, _| size(head),
    is_animated: |content| has(content, b"acTL"),
    read,
};

fn read(content: &[u8], wanted: Wanted) -> Result<Picture, Error> {
    wanted(size(content)?)?;
    let mut limits = Limits::default();
    limits.max_alloc = Some(ALLOWANCE);
    let decoder = PngDecoder::with_limits(Cursor::new(trimmed(content)), limits);
    decode(decoder, |error| Error::damaged(Format::Png, error), true, body(content))
}

pub(super) fn write(picture: &Picture, file: &mut Vec<u8>) -> ImageResult<()> {
    encode(PngEncoder::new(&mut *file), picture)?;
    file.splice(HEADER_END..HEADER_END, picture.metadata.png_hints.iter().copied());
    Ok(())
}

/// The width and height of a file that is within the limits, and can hold that many pixels.
fn size(content: &[u8]) -> Result<[usize; 2], Error> {
    let ends_early = || Error::damaged(Format::Png, "it ends early");
    let header = chunks(body(content)).next().ok_or_else(ends_early)?;
    let Some(&[b'I', b'H', b'D', b'R', w0, w1, w2, w3, h0, h1, h2, h3, bits, color]) =
        header.get(4..18)
    else {
        return Err(Error::damaged(Format::Png, "it has no header"));
    };
    let [width, height] = [[w0, w1, w2, w3], [h0, h1, h2, h3]].map(u32::from_be_bytes);
    let [width, height] = [width as usize, height as usize];
    Shape::check_size(width, height)?;
    let channels = [1, 1, 3, 1, 2, 1, 4].get(usize::from(color)).unwrap_or(&1);
    let stored = width * height / 8 * channels * usize::from(bits);
    if stored / MAX_INFLATION > content.len() || !has(content, b"IEND") {
        return Err(ends_early());
    }
    Ok([width, height])
}

/// What follows the signature.
fn body(content: &[u8]) -> &[u8] {
    content.get(SIGNATURE_BYTES..).unwrap_or_default()
}

fn has(content: &[u8], name: &[u8; 4]) -> bool {
    chunks(body(content)).any(|chunk| chunk[4..8] == *name)
}

/// The file without the metadata that would stop its decoder, and that the pixels do not need.
fn trimmed(content: &[u8]) -> Cow<'_, [u8]> {
    let is_bulk = |chunk: &&[u8]| match &chunk[4..8] {
        b"tEXt" | b"zTXt" | b"iTXt" => true,
        b"IDAT" | b"fdAT" => false,
        _ => chunk.len() > MAX_PROFILE_BYTES + MAX_TEXT_BYTES,
    };
    // The decoder gives up on a wrong value in these, and viewers do not. A leak could hide so.
    let is_touchy = |chunk: &&[u8]| matches!(&chunk[4..8], b"cICP" | b"mDCV" | b"cLLI" | b"bKGD");

    let all = || chunks(body(content));
    let bulk: usize = all().filter(is_bulk).map(<[u8]>::len).sum();
    if bulk <= MAX_TEXT_BYTES && !all().any(|chunk| is_touchy(&chunk)) {
        return Cow::Borrowed(content);
    }
    let mut file = content[..SIGNATURE_BYTES].to_vec();
    all().filter(|chunk| !is_bulk(chunk) && !is_touchy(chunk)).for_each(|chunk| file.extend(chunk));
    Cow::Owned(file)
}
