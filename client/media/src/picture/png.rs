//! Reads and writes PNG, and checks a file before its decoder sees it.

use std::{borrow::Cow, io::Cursor};

use image::{
    ImageEncoder, ImageResult, Limits,
    codecs::png::{PngDecoder, PngEncoder},
};
use miniz_oxide::inflate::decompress_to_vec_zlib_with_limit;

use super::{
    decode::{Reader, Request, decode},
    encode::{Writer, encode},
    metadata::{
        BULK, MAX_NOTICE_BYTES, MAX_PROFILE_BYTES, Metadata, chunk, chunks, notices, parts,
    },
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

/// So many chunks of text are looked into.
const MAX_TEXTS: usize = 64;

const XMP: &str = "XML:com.adobe.xmp";
/// Where ImageMagick and ExifTool put IPTC, in hex.
const IPTC: &str = "Raw profile type iptc";

const INCHES_A_METER: f32 = 39.370_08;

pub(super) const READER: Reader = Reader {
    stated_size: |head, _| size(head),
    is_animated: |content| has(content, b"acTL"),
    ..Reader::plain(read)
};

pub(super) const WRITER: Writer = Writer { write, has_pages: false, losses: |_| Vec::new() };

fn read(content: &[u8], request: &Request) -> Result<Picture, Error> {
    request.admit(size(content)?)?;
    let is_cut = !has(content, b"IEND");
    if is_cut && !request.purpose.is_leak() {
        return Err(Error::damaged(Format::Png, "it ends early"));
    }
    let mut limits = Limits::default();
    limits.max_alloc = Some(ALLOWANCE);
    let decoder = PngDecoder::with_limits(Cursor::new(trimmed(content)), limits);
    decode(decoder, |error| Error::damaged(Format::Png, error), metadata(content), is_cut)
}

fn metadata(content: &[u8]) -> Metadata {
    let mut metadata = Metadata::default();
    metadata.keep_png_hints(body(content));
    if let Some((&[across, down], [1])) = metadata.hint(b"pHYs").map(<[u8]>::as_chunks) {
        let density =
            |dots| (u32::from_be_bytes(dots) as f32 / INCHES_A_METER * 10.0).round() / 10.0;
        metadata.keep_density(Some([across, down].map(density)));
    }
    let texts = chunks(body(content)).map(parts).filter(|(name, _)| name.ends_with(b"Xt"));
    for (index, (name, body)) in texts.enumerate().take(MAX_TEXTS + 1) {
        match text(name, body).filter(|_| index < MAX_TEXTS) {
            Some((XMP, packet)) => metadata.keep_xmp(&packet),
            Some((IPTC | "Raw profile type 8bim", text)) => {
                let digits = text.split(|&byte| byte == b'\n').skip(3).flatten().copied();
                let block = hex::decode(Vec::from_iter(digits)).unwrap_or_default();
                let datasets =
                    notices::iptc_in(&block).or(block.starts_with(&[0x1c]).then_some(&block[..]));
                datasets.inspect(|datasets| metadata.keep_iptc(datasets));
            }
            Some((keyword, text)) if !keyword.starts_with("Raw profile") => {
                metadata.keep_text(keyword, &text)
            }
            _ => metadata.lose(BULK),
        }
    }
    metadata
}

/// The keyword and the text in a chunk of any of the three kinds.
fn text<'a>(name: &[u8; 4], body: &'a [u8]) -> Option<(&'a str, Vec<u8>)> {
    let field =
        |bytes: &'a [u8]| memchr::memchr(0, bytes).map(|end| (&bytes[..end], &bytes[end + 1..]));
    let (keyword, rest) = field(body)?;
    let (is_deflated, text) = match (name, rest) {
        (b"zTXt", [_, text @ ..]) => (true, text),
        (b"iTXt", [flag, _, rest @ ..]) => (*flag == 1, field(field(rest)?.1)?.1),
        _ => (false, rest),
    };
    let text = match is_deflated {
        true => decompress_to_vec_zlib_with_limit(text, MAX_NOTICE_BYTES).ok()?,
        false => (text.len() <= MAX_NOTICE_BYTES).then(|| text.to_vec())?,
    };
    Some((str::from_utf8(keyword).ok()?, text))
}

fn write(picture: &Picture, file: &mut Vec<u8>) -> ImageResult<()> {
    let (mut encoder, metadata) = (PngEncoder::new(&mut *file), &picture.metadata);
    (!metadata.profile.is_empty()).then(|| encoder.set_icc_profile(metadata.profile.clone()));
    (!metadata.exif.is_empty()).then(|| encoder.set_exif_metadata(metadata.exif.clone()));
    encode(encoder, picture)?;

    let mut others = metadata.png_hints.clone();
    if let (Some(density), None) = (metadata.density, metadata.hint(b"pHYs")) {
        let dots = density.map(|it| ((it * INCHES_A_METER).round() as u32).to_be_bytes());
        others.extend(chunk(b"pHYs", &[dots.as_flattened(), &[1]].concat()));
    }
    let unicode =
        |keyword: &str, text: &[u8]| chunk(b"iTXt", &[keyword.as_bytes(), &[0; 5], text].concat());
    let plain = |keyword: &str, text: &str| chunk(b"tEXt", format!("{keyword}\0{text}").as_bytes());
    if !metadata.xmp.is_empty() {
        others.extend(unicode(XMP, &metadata.xmp));
    }
    if !metadata.iptc.is_empty() {
        let block = notices::resource_of(&metadata.iptc);
        others
            .extend(plain(IPTC, &format!("\niptc\n{:8}\n{}\n", block.len(), hex::encode(&block))));
    }
    for (keyword, text) in &metadata.texts {
        others.extend(if text.is_ascii() {
            plain(keyword, text)
        } else {
            unicode(keyword, text.as_bytes())
        });
    }
    file.splice(HEADER_END..HEADER_END, others);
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
    if stored / MAX_INFLATION > content.len() {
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
    // What is left of a chunk that was cut.
    file.extend(&body(content)[all().map(<[u8]>::len).sum()..]);
    Cow::Owned(file)
}
