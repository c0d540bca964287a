//! Reads and writes TIFF.
//!
//! The `tiff` crate is not used: it has no palettes, subsampled YCbCr, group 3 or reversed bits, panics
//! on planes in tiles, and trusts the sizes of tiles. A tile here is also a strip, which is a tile as wide
//! as the picture.

mod colors;
mod fax;
mod raster;
mod tags;
mod tiles;
mod write;

use std::io::{Read, SeekFrom};

use image::metadata::Orientation;

pub(super) use self::write::WRITER;
use self::{colors::Model, raster::Raster, tags::*};
use super::{
    decode::{File, Reader, Request, Size},
    ifd::{self, Directory, damaged, ends_early},
    metadata::{Metadata, PREVIEW, exif, notices},
    pixels::{Picture, Shape},
};
use crate::{error::Error, limits::MAX_PAGES};

/// Room for 65,535 entries.
const MAX_DIRECTORY_BYTES: u64 = 20 << 16;

pub(super) const READER: Reader =
    Reader { stated_size, pages: |content| pages(content).count().max(1), ..Reader::plain(read) };

/// The offsets of the directories, up to the first that comes again, and one more than is allowed.
fn directories(content: &[u8]) -> impl Iterator<Item = usize> {
    let mut seen = std::collections::BTreeSet::from([0]);
    ifd::chain(content)
        .map(|(_, offset)| offset)
        .take_while(move |&it| seen.insert(it))
        .take(2 * MAX_PAGES + 1)
}

/// Those that are neither a smaller version of another, nor a mask.
fn pages(content: &[u8]) -> impl Iterator<Item = usize> {
    directories(content)
        .filter(|&at| ifd::leading(content, at, KIND).is_none_or(|kind| kind & 5 == 0))
}

fn read(content: &[u8], request: &Request) -> Result<Picture, Error> {
    let offset = pages(content).nth(request.page).or_else(|| directories(content).next());
    let directory = Directory::at(content, offset.ok_or_else(ends_early)?)?;
    let size = size(&directory)?;
    request.admit(size)?;

    let mut metadata = metadata(&directory);
    (pages(content).count() < directories(content).count() || directory.has(CHILDREN))
        .then(|| metadata.lose(PREVIEW));
    let model = Model::of(&directory, &mut metadata)?;
    let raster = Raster::read(&directory, size, model.channels(), request.purpose)?;
    let orientation =
        u8::try_from(directory.number(ORIENTATION, 1)?).ok().and_then(Orientation::from_exif);
    let (shape, bytes) = model.develop(raster.shape, raster.bytes);
    Picture { shape, bytes, metadata }.turned(orientation.unwrap_or(Orientation::NoTransforms))
}

fn metadata(directory: &Directory) -> Metadata {
    let (mut metadata, bytes) =
        (Metadata::default(), |tag| directory.bytes(tag).unwrap_or_default());
    metadata.keep_profile(bytes(PROFILE));
    metadata.keep_fields(directory, &|tag| exif::DESCRIPTIVE.contains(&tag));
    metadata.keep_xmp(bytes(XMP));
    metadata.keep_iptc(if directory.has(IPTC) {
        bytes(IPTC)
    } else {
        notices::iptc_in(bytes(PHOTOSHOP)).unwrap_or_default()
    });
    (directory.has(PHOTOSHOP) || directory.has(LAYERS))
        .then(|| metadata.lose("Photoshop's layers, paths and settings"));
    metadata
}

fn size(directory: &Directory) -> Result<Size, Error> {
    let (width, height) = (directory.number(WIDTH, 0)?, directory.number(HEIGHT, 0)?);
    Shape::check_size(width, height)?;
    if width == 0 || height == 0 {
        Err(Error::EmptyPicture { width, height })
    } else {
        Ok([width, height])
    }
}

/// The width and height in the first directory of a `file`, if they are within the limits.
fn stated_size(head: &[u8], file: &mut dyn File) -> Result<Size, Error> {
    let (_, offset) = ifd::chain(head).next().ok_or_else(ends_early)?;
    let mut entries = Vec::new();
    file.seek(SeekFrom::Start(offset as u64)).map_err(damaged)?;
    file.take(MAX_DIRECTORY_BYTES).read_to_end(&mut entries).map_err(damaged)?;
    size(&Directory::read(head, &entries)?)
}
