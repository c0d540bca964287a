//! The formats in which leaks are found, and copies are not made: GIF, JPEG XL, AVIF and HEIC.

use std::{
    fs,
    io::{self, Cursor, Read},
};

use image::{ImageDecoder, codecs::gif::GifDecoder};
use jxl_oxide::{AllocTracker, JxlImage};
use memchr::memmem;

use super::{
    decode::{Reader, Request, decode},
    metadata::Metadata,
    pixels::{Picture, Shape},
    png,
};
use crate::{
    error::Error,
    external::{self, HEIF_CONVERT},
    format::Format,
    limits::MAX_FILE_BYTES,
};

pub(super) const GIF: Reader = Reader::plain(gif);
pub(super) const JPEG_XL: Reader = Reader::plain(jpeg_xl);
pub(super) const AVIF: Reader =
    Reader::plain(|content, request| heif(Format::Avif, content, request));
pub(super) const HEIC: Reader =
    Reader::plain(|content, request| heif(Format::Heic, content, request));

/// GIF's compression cannot make more pixels than this out of a byte.
const MAX_GIF_INFLATION: usize = 2_731;

/// What the decoder of JPEG XL may allocate.
const JPEG_XL_ALLOWANCE: usize = (1 << 31) - 1;

fn gif(content: &[u8], request: &Request) -> Result<Picture, Error> {
    let explain = |error| Error::damaged(Format::Gif, error);
    let decoder = GifDecoder::new(Cursor::new(content)).map_err(explain)?;
    let (width, height) = decoder.dimensions();
    request.admit([width as usize, height as usize])?;
    if width as usize * height as usize / MAX_GIF_INFLATION > content.len() {
        return Err(Error::damaged(Format::Gif, "it ends early"));
    }
    decode(Ok(decoder), explain, Metadata::default(), true)
}

fn jpeg_xl(content: &[u8], request: &Request) -> Result<Picture, Error> {
    let explain = |error| Error::damaged(Format::JpegXl, error);
    let decoder = JxlImage::builder().alloc_tracker(AllocTracker::with_limit(JPEG_XL_ALLOWANCE));
    let mut image = decoder.read(content).map_err(explain)?;
    let (width, height) = (image.width() as usize, image.height() as usize);
    request.admit([width, height])?;
    let frame = match image.num_loaded_keyframes() {
        0 => image.render_loading_frame(),
        _ => image.render_frame(0),
    };
    let frame = frame.map_err(explain)?;
    let mut stream = frame.stream();
    let shape = Shape { width, height, channels: stream.channels() as usize, depth: 1 };
    if !(1..=4).contains(&shape.channels) {
        return Err(Error::damaged(Format::JpegXl, "it has too many channels"));
    }
    let mut bytes = vec![0; shape.row_bytes() * height];
    stream.write_to_buffer::<u8>(&mut bytes);
    Ok(Picture { shape, bytes, metadata: Metadata::default() })
}

/// No decoder of these in Rust has a license that we can ship.
fn heif(format: Format, content: &[u8], request: &Request) -> Result<Picture, Error> {
    let head = &content[..content.len().min(1 << 16)];
    for at in memmem::find_iter(head, b"ispe") {
        if let Some([_, _, width, height]) = head[at..].as_chunks().0.first_chunk() {
            request.admit([width, height].map(|side| u32::from_be_bytes(*side) as usize))?;
        }
    }
    let mut file = Vec::new();
    // Of a picture that is cut into a grid, ffmpeg gives only the first piece.
    if format == Format::Avif && memmem::find(head, b"grid").is_none() {
        let options = "-frames:v 1 -c:v png -compression_level 0 -f image2pipe";
        let output = external::ffmpeg(external::spooled(content)?, (format, "mov"), options)?;
        output.take(MAX_FILE_BYTES as u64).read_to_end(&mut file).map_err(Error::Io)?;
    } else {
        let folder = tempfile::tempdir().map_err(Error::Io)?;
        fs::write(folder.path().join("in.heic"), content).map_err(Error::Io)?;
        let mut command = HEIF_CONVERT.command();
        let output = HEIF_CONVERT
            .start(command.current_dir(&folder).args(["in.heic", "out.png"]), format)?;
        io::copy(&mut output.take(1 << 16), &mut io::sink()).map_err(Error::Io)?;
        let written = ["out.png", "out-1.png"]
            .iter()
            .find_map(|name| fs::File::open(folder.path().join(name)).ok());
        if let Some(written) = written {
            written.take(MAX_FILE_BYTES as u64).read_to_end(&mut file).map_err(Error::Io)?;
        }
    }
    (png::READER.read)(&file, request).map_err(|error| match error {
        Error::Damaged { .. } => Error::damaged(format, "its decoder finds no picture in it"),
        other => other,
    })
}
