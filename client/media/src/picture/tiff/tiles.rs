//! Undoes the compression of one tile. None gives more bytes than the tile has room for.

use std::borrow::Cow;

use jpeg_decoder::{ColorTransform, Decoder};
use miniz_oxide::inflate::decompress_to_vec_zlib_with_limit;

use super::{fax, tags::*};
use crate::{
    error::Error,
    picture::{
        ifd::{Directory, damaged, ends_early},
        jpeg,
    },
};

/// Encoders write under 600 bytes of tables, and they are parsed again for each tile.
const MAX_JPEG_TABLE_BYTES: usize = 2048;

/// The size of a tile.
#[derive(Clone, Copy)]
pub struct Tile {
    pub width: usize,
    pub rows: usize,
    pub samples: usize,
    pub bytes: usize,
}

pub enum Compression<'a> {
    None,
    Fax(fax::Coding),
    Lzw,
    Jpeg { tables: &'a [u8], is_y_cb_cr: bool },
    Deflate,
    PackBits,
}

impl<'a> Compression<'a> {
    pub fn of(directory: &Directory<'a>) -> Result<Self, Error> {
        Ok(match directory.number(COMPRESSION, UNCOMPRESSED)? {
            UNCOMPRESSED => Self::None,
            2 => Self::Fax(fax::Coding::Runs),
            3 => {
                Self::Fax(fax::Coding::Group3 { mixed: directory.number(FAX_OPTIONS, 0)? & 1 == 1 })
            }
            4 => Self::Fax(fax::Coding::Group4),
            5 => Self::Lzw,
            6 => return Err(unusual("a TIFF with the withdrawn kind of JPEG compression")),
            JPEG => Self::Jpeg {
                tables: directory.bytes(JPEG_TABLES)?,
                is_y_cb_cr: directory.number(PHOTOMETRIC, 1)? == Y_CB_CR,
            },
            DEFLATE | 32_946 => Self::Deflate,
            32_773 => Self::PackBits,
            _ => return Err(unusual("a TIFF with a rare compression, such as Zstandard or LZMA")),
        })
    }

    /// As much of a tile as its `bytes` hold.
    pub fn expand<'b>(&self, bytes: &'b [u8], tile: Tile) -> Result<Cow<'b, [u8]>, Error> {
        Ok(Cow::Owned(match *self {
            Self::None => return Ok(Cow::Borrowed(&bytes[..bytes.len().min(tile.bytes)])),
            Self::Fax(coding) => fax::decode(bytes, coding, [tile.width, tile.rows]),
            Self::Lzw => lzw(bytes, tile.bytes),
            Self::Jpeg { tables, is_y_cb_cr } => from_jpeg(tables, bytes, is_y_cb_cr, tile)?,
            Self::Deflate => match decompress_to_vec_zlib_with_limit(bytes, tile.bytes) {
                Ok(plain) => plain,
                Err(error) if error.status == miniz_oxide::inflate::TINFLStatus::HasMoreOutput => {
                    error.output
                }
                Err(_) => Vec::new(),
            },
            Self::PackBits => unpack_bits(bytes, tile.bytes),
        }))
    }
}

fn lzw(mut bytes: &[u8], most: usize) -> Vec<u8> {
    let mut decoder = weezl::decode::Decoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8);
    let (mut plain, mut length) = (vec![0; most], 0);
    loop {
        let step = decoder.decode_bytes(bytes, &mut plain[length..]);
        (bytes, length) = (&bytes[step.consumed_in..], length + step.consumed_out);
        if length == most || !matches!(step.status, Ok(weezl::LzwStatus::Ok)) {
            plain.truncate(length);
            return plain;
        }
    }
}

fn unpack_bits(mut bytes: &[u8], most: usize) -> Vec<u8> {
    let mut plain = Vec::new();
    while plain.len() < most
        && let Some(&count) = bytes.split_off_first()
    {
        let taken = if count < 128 { usize::from(count) + 1 } else { usize::from(count > 128) };
        let Some(part) = bytes.split_off(..taken) else { break };
        plain.extend(part.repeat(if count > 128 { 257 - usize::from(count) } else { 1 }));
    }
    plain.truncate(most);
    plain
}

fn from_jpeg(tables: &[u8], bytes: &[u8], is_y_cb_cr: bool, tile: Tile) -> Result<Vec<u8>, Error> {
    // The tables end, and the tile starts, with a marker of two bytes that is dropped.
    let file = match (tables.len(), bytes.get(2..)) {
        (_, None) => return Ok(Vec::new()),
        (0, _) => bytes.to_vec(),
        (length @ 2..=MAX_JPEG_TABLE_BYTES, Some(rest)) => [&tables[..length - 2], rest].concat(),
        _ => return Err(damaged("its JPEG tables have an impossible size")),
    };
    let mut decoder = Decoder::new(&file[..]);
    decoder.read_info().map_err(damaged)?;
    let info = decoder.info().ok_or_else(ends_early)?;
    let (width, height) = (usize::from(info.width), usize::from(info.height));
    // Encoders may round a tile up to whole blocks.
    if width > tile.width.next_multiple_of(32) || height > tile.rows.next_multiple_of(32) {
        return Err(damaged("a JPEG in it is larger than its tile"));
    } else if width < tile.width || info.pixel_format.pixel_bytes() != tile.samples {
        return Err(damaged("a JPEG in it does not fill its tile"));
    } else if !jpeg::is_whole(&file, width * height) {
        return Ok(Vec::new());
    }
    decoder.set_color_transform(match tile.samples {
        3 if is_y_cb_cr => ColorTransform::YCbCr,
        3 => ColorTransform::RGB,
        4 => ColorTransform::CMYK,
        _ => ColorTransform::Grayscale,
    });
    let pixels = decoder.decode().map_err(damaged)?;
    let rows = pixels.chunks_exact(width * tile.samples).take(tile.rows);
    // The decoder inverts four channels, as a JPEG file of its own needs.
    let flip = if tile.samples == 4 { 0xff } else { 0 };
    Ok(rows.flat_map(|row| &row[..tile.width * tile.samples]).map(|byte| byte ^ flip).collect())
}
