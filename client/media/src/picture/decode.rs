//! What a format needs to be read, and the steps that the `image` crate's decoders share.

use std::io::{Read, Seek};

use image::{DynamicImage, ImageDecoder, ImageError, ImageResult, Limits, metadata::Orientation};

use super::{
    metadata::Metadata,
    pixels::{Picture, Shape},
};
use crate::error::Error;

/// A width and a height that are within the limits.
pub(super) type Size = [usize; 2];

/// Refuses a size before any pixel is decoded.
pub(super) type Wanted<'a> = &'a dyn Fn(Size) -> Result<(), Error>;

/// A file that is still on its disk.
pub(super) trait File: Read + Seek {}

impl<T: Read + Seek> File for T {}

/// How one format is read.
pub(super) struct Reader {
    /// The size in a file's header, given its head and the file just after that.
    pub stated_size: fn(&[u8], &mut dyn File) -> Result<Size, Error>,
    pub is_animated: fn(&[u8]) -> bool,
    pub read: fn(&[u8], Wanted) -> Result<Picture, Error>,
}

pub(super) fn decode(
    decoder: ImageResult<impl ImageDecoder>,
    explain: fn(ImageError) -> Error,
    with_profile: bool,
    png_chunks: &[u8],
) -> Result<Picture, Error> {
    let mut decoder = decoder.map_err(explain)?;
    // The limits must hold even where the decoder reads another size than was checked.
    let (width, height) = decoder.dimensions();
    Shape::check_size(width as usize, height as usize)?;

    // Broken metadata is no reason to refuse sound pixels.
    let profile = with_profile.then(|| decoder.icc_profile().ok()?).flatten().unwrap_or_default();
    let exif = decoder.exif_metadata().ok().flatten().unwrap_or_default();
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);

    // The size has been checked, so the default allowance only has to cover what is not pixels.
    let mut limits = Limits::default();
    limits.max_alloc = limits.max_alloc.map(|other| other + 3 * decoder.total_bytes());
    decoder.set_limits(limits).map_err(explain)?;
    let mut image = DynamicImage::from_decoder(decoder).map_err(explain)?;
    image.apply_orientation(orientation);
    Picture::new(image, Metadata::new(&profile, &exif, png_chunks))
}
