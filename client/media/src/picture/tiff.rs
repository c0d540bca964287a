//! Reads and writes TIFF, and checks a file before its decoder sees it.
//!
//! The decoder trusts the sizes of tiles and of the JPEG inside them, and lets any number of them
//! share their bytes. A tile here is also a strip, which is a tile as wide as the picture.

use std::{
    collections::BTreeMap,
    io::{self, BufRead, Cursor, Read, Seek, SeekFrom},
};

use image::{
    ImageDecoder, ImageError, ImageFormat, ImageReader, ImageResult,
    codecs::{jpeg::JpegDecoder, tiff::TiffEncoder},
};

use super::{
    decode::{Reader, Wanted, decode},
    encode::{convert, encode},
    jpeg,
    metadata::MAX_PROFILE_BYTES,
    pixels::{Picture, Shape},
};
use crate::{error::Error, format::Format};

const WIDTH: u16 = 256;
const HEIGHT: u16 = 257;
const COMPRESSION: u16 = 259;
const STRIP_OFFSETS: u16 = 273;
const SAMPLES: u16 = 277;
const STRIP_ROWS: u16 = 278;
const STRIP_BYTES: u16 = 279;
const TILE_WIDTH: u16 = 322;
const TILE_HEIGHT: u16 = 323;
const TILE_OFFSETS: u16 = 324;
const TILE_BYTES: u16 = 325;
const JPEG_TABLES: u16 = 347;
const PROFILE: u16 = 34_675;

/// The other tags that the decoder reads, all of which are lists of small numbers.
const SAMPLING: [u16; 8] = [258, 262, 274, 284, 317, 338, 339, 530];

const UNCOMPRESSED: usize = 1;
const JPEG: usize = 7;

/// The bytes in a value of each type, from 0 on. Types that do not exist have none.
const TYPE_BYTES: [usize; 19] = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];
const TEXT: usize = 2;

/// Room for 65,535 entries.
const MAX_DIRECTORY_BYTES: u64 = 20 << 16;

/// Enough for a strip for each row and channel of the tallest picture.
const MAX_TILES: usize = 1 << 18;
const MAX_TILE_SIDE: usize = 1 << 16;
const MAX_SAMPLES: usize = 64;

/// How many pixels tiles may have beyond four times those of the picture.
const MAX_PADDING: usize = 1 << 24;

/// Encoders write under 600 bytes of tables, and they are parsed again for each tile.
const MAX_JPEG_TABLE_BYTES: usize = 2048;

pub(super) const READER: Reader =
    Reader { stated_size: |head, file| stated_size(head, file), is_animated: |_| false, read };

fn read(content: &[u8], wanted: Wanted) -> Result<Picture, Error> {
    let tiff = Tiff::check(content)?;
    wanted(tiff.size)?;
    let decoder = ImageReader::with_format(tiff.reader, ImageFormat::Tiff).into_decoder();
    let explain = |error| match error {
        ImageError::Unsupported(_) => Error::Unsupported {
            name: "an unusual kind of TIFF, such as one with a palette",
            help: "convert it to PNG first; the mark survives that",
        },
        other => damaged(other),
    };
    decode(decoder, explain, tiff.has_profile, &[])
}

pub(super) fn write(picture: &Picture, file: &mut Vec<u8>) -> ImageResult<()> {
    let shape = picture.shape;
    // The encoder has no gray with alpha.
    let channels = if shape.has_alpha() { 4 } else { shape.channels };
    encode(TiffEncoder::new(Cursor::new(file)), &convert(picture, channels, shape.depth))
}

/// A file whose first picture is within the limits, and whose tiles fit that picture.
struct Tiff<'a> {
    size: [usize; 2],
    /// Whether it has a profile small enough to keep. The decoder takes 32 bytes for each of its bytes.
    has_profile: bool,
    reader: Fenced<'a>,
}

impl<'a> Tiff<'a> {
    fn check(content: &'a [u8]) -> Result<Self, Error> {
        let entries = Directory::offset(content).and_then(|offset| content.get(offset..));
        let directory = Directory::read(content, entries.ok_or_else(ends_early)?)?;
        let [width, height] = directory.size()?;
        SAMPLING.iter().try_for_each(|&tag| directory.count(tag).map(drop))?;

        let (tile, offsets, lengths) = if directory.fields.contains_key(&TILE_OFFSETS) {
            let tile = [directory.number(TILE_WIDTH, 0)?, directory.number(TILE_HEIGHT, 0)?];
            (tile, TILE_OFFSETS, TILE_BYTES)
        } else {
            let rows = directory.number(STRIP_ROWS, height)?;
            ([width, rows.min(height)], STRIP_OFFSETS, STRIP_BYTES)
        };
        if !tile.iter().all(|side| (1..=MAX_TILE_SIDE).contains(side))
            || directory.number(SAMPLES, 1)? > MAX_SAMPLES
        {
            return Err(damaged("its tiles have an impossible size"));
        }
        let pixels = width.next_multiple_of(tile[0]) * height.next_multiple_of(tile[1]);
        if pixels > 4 * width * height + MAX_PADDING {
            return Err(damaged("its tiles are far larger than the picture"));
        }

        let mut reader = Fenced { content, ends: BTreeMap::new(), part: Cursor::new(content) };
        let (offsets, lengths) = (directory.numbers(offsets)?, directory.numbers(lengths)?);
        let compression = directory.number(COMPRESSION, UNCOMPRESSED)?;
        // Plain tiles cost no more than their pixels, and some programs misstate their lengths.
        if compression != UNCOMPRESSED {
            // Blank tiles may share their bytes.
            let mut allowed = content.len() + pixels;
            for (&offset, &length) in offsets.iter().zip(&lengths) {
                let rest = content.get(offset..).ok_or_else(ends_early)?;
                let bytes = &rest[..length.min(rest.len())];
                allowed = (allowed.checked_sub(bytes.len()))
                    .ok_or_else(|| damaged("its tiles overlap"))?;
                if compression == JPEG {
                    check_jpeg(directory.bytes(JPEG_TABLES)?, bytes, tile)?;
                }
                let end = reader.ends.entry(offset as u64).or_insert(usize::MAX);
                *end = (offset + bytes.len()).min(*end);
            }
        }
        let profile = directory.fields.get(&PROFILE);
        let has_profile = profile.is_some_and(|p| p.kind != TEXT && p.count <= MAX_PROFILE_BYTES);
        Ok(Self { size: [width, height], has_profile, reader })
    }
}

/// The width and height in the first directory of a `file`, if they are within the limits.
fn stated_size(head: &[u8], mut file: impl Read + Seek) -> Result<[usize; 2], Error> {
    let offset = Directory::offset(head).ok_or_else(ends_early)?;
    let mut entries = Vec::new();
    file.seek(SeekFrom::Start(offset as u64)).map_err(damaged)?;
    file.take(MAX_DIRECTORY_BYTES).read_to_end(&mut entries).map_err(damaged)?;
    Directory::read(head, &entries)?.size()
}

fn check_jpeg(tables: &[u8], bytes: &[u8], tile: [usize; 2]) -> Result<(), Error> {
    // The tables end, and the tile starts, with a marker of two bytes that the decoder drops.
    let file = match tables.len() {
        0 => bytes.to_vec(),
        length @ 2..=MAX_JPEG_TABLE_BYTES => {
            [&tables[..length - 2], bytes.get(2..).ok_or_else(ends_early)?].concat()
        }
        _ => return Err(damaged("its JPEG tables have an impossible size")),
    };
    let (width, height) = JpegDecoder::new(Cursor::new(file)).map_err(damaged)?.dimensions();
    let (width, height) = (width as usize, height as usize);
    // Encoders may round a tile up to whole blocks.
    if width > tile[0].next_multiple_of(32) || height > tile[1].next_multiple_of(32) {
        return Err(damaged("a JPEG in it is larger than its tile"));
    }
    jpeg::can_hold(bytes, width * height).then_some(()).ok_or_else(ends_early)
}

struct Field<'a> {
    kind: usize,
    count: usize,
    /// The values if they fit here, and otherwise their offset.
    place: &'a [u8],
}

struct Directory<'a> {
    content: &'a [u8],
    fields: BTreeMap<u16, Field<'a>>,
}

impl<'a> Directory<'a> {
    /// Where the first one is.
    fn offset(content: &[u8]) -> Option<usize> {
        let word = word_bytes(content);
        Some(parse(content, content.get(word..2 * word)?))
    }

    /// The directory of `content` that `bytes` start with.
    fn read(content: &'a [u8], bytes: &'a [u8]) -> Result<Self, Error> {
        let word = word_bytes(content);
        let (count, entries) =
            bytes.split_at_checked(if word == 8 { 8 } else { 2 }).ok_or_else(ends_early)?;
        let count =
            u16::try_from(parse(content, count)).map_err(|_| damaged("it has too many tags"))?;
        let entry_bytes = 4 + 2 * word;
        let entries = entries.get(..usize::from(count) * entry_bytes).ok_or_else(ends_early)?;
        let mut fields = BTreeMap::new();
        for entry in entries.chunks(entry_bytes) {
            let [tag, kind, count] =
                [0..2, 2..4, 4..4 + word].map(|part| parse(content, &entry[part]));
            if TYPE_BYTES.get(kind).is_some_and(|&bytes| bytes > 0) {
                fields.insert(tag as u16, Field { kind, count, place: &entry[4 + word..] });
            } else if word == 8 {
                // The decoder loses its place after such an entry, and reads others than these.
                return Err(damaged("a tag has an unknown type"));
            }
        }
        Ok(Self { content, fields })
    }

    fn size(&self) -> Result<[usize; 2], Error> {
        let (width, height) = (self.number(WIDTH, 0)?, self.number(HEIGHT, 0)?);
        Shape::check_size(width, height)?;
        Ok([width, height])
    }

    fn count(&self, tag: u16) -> Result<usize, Error> {
        match self.fields.get(&tag) {
            Some(field) if field.kind == TEXT => Err(damaged("it has text in place of a number")),
            Some(field) if field.count > MAX_TILES => Err(damaged("it has too many tiles")),
            field => Ok(field.map_or(0, |field| field.count)),
        }
    }

    /// The values of a tag as they are stored, or nothing if it is missing.
    fn bytes(&self, tag: u16) -> Result<&'a [u8], Error> {
        let Some(field) = self.fields.get(&tag) else {
            return Ok(&[]);
        };
        let size = self.count(tag)? * TYPE_BYTES[field.kind];
        let elsewhere = || self.content.get(parse(self.content, field.place)..)?.get(..size);
        field.place.get(..size).or_else(elsewhere).ok_or_else(ends_early)
    }

    fn numbers(&self, tag: u16) -> Result<Vec<usize>, Error> {
        let unit = self.fields.get(&tag).map_or(1, |field| TYPE_BYTES[field.kind]);
        Ok(self.bytes(tag)?.chunks(unit).map(|bytes| parse(self.content, bytes)).collect())
    }

    fn number(&self, tag: u16, default: usize) -> Result<usize, Error> {
        Ok(self.numbers(tag)?.first().copied().unwrap_or(default))
    }
}

/// The bytes in an offset, of which BigTIFF has eight.
fn word_bytes(content: &[u8]) -> usize {
    if content[2..4].contains(&43) { 8 } else { 4 }
}

/// The number in `bytes`, in the byte order of `content`.
fn parse(content: &[u8], bytes: &[u8]) -> usize {
    let append = |number: usize, byte: &u8| number << 8 | usize::from(*byte);
    match content[0] {
        b'M' => bytes.iter().fold(0, append),
        _ => bytes.iter().rfold(0, append),
    }
}

/// A file that seems to end with the compressed tile that was last sought. The decoder would
/// otherwise inflate past the tile's stated length.
struct Fenced<'a> {
    content: &'a [u8],
    /// Where the tile that starts at each offset ends.
    ends: BTreeMap<u64, usize>,
    part: Cursor<&'a [u8]>,
}

impl Seek for Fenced<'_> {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        if let SeekFrom::Start(offset) = target {
            let end = self.ends.get(&offset).copied().unwrap_or(self.content.len());
            self.part = Cursor::new(&self.content[..end]);
        }
        self.part.seek(target)
    }
}

impl Read for Fenced<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.part.read(buffer)
    }
}

impl BufRead for Fenced<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.part.fill_buf()
    }

    fn consume(&mut self, amount: usize) {
        self.part.consume(amount);
    }
}

fn ends_early() -> Error {
    damaged("it ends early")
}

fn damaged(cause: impl ToString) -> Error {
    Error::damaged(Format::Tiff, cause)
}
