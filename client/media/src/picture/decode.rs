//! What a format needs to be read, and the steps that the `image` crate's decoders share.

use std::io::{Read, Seek};

use image::{
    ColorType, DynamicImage, ImageDecoder, ImageError, ImageResult, Limits, metadata::Orientation,
};

use super::{
    metadata::Metadata,
    pixels::{Picture, Shape},
};
use crate::{error::Error, purpose::Purpose};

/// A width and a height that are within the limits.
pub(super) type Size = [usize; 2];

/// What is asked of a file.
pub(super) struct Request<'a> {
    pub page: usize,
    pub purpose: Purpose,
    /// Refuses a size before any pixel is decoded.
    pub wanted: &'a dyn Fn(Size) -> Result<(), Error>,
}

impl Request<'_> {
    /// Refuses a size that is over the limits, or is not wanted.
    pub fn admit(&self, size: Size) -> Result<(), Error> {
        Shape::check_size(size[0], size[1])?;
        (self.wanted)(size)
    }
}

/// A file that is still on its disk.
pub(super) trait File: Read + Seek {}

impl<T: Read + Seek> File for T {}

/// How one format is read.
pub(super) struct Reader {
    /// The size in a file's header, given its head and the file just after that.
    pub stated_size: fn(&[u8], &mut dyn File) -> Result<Size, Error>,
    pub is_animated: fn(&[u8]) -> bool,
    pub pages: fn(&[u8]) -> usize,
    pub read: fn(&[u8], &Request) -> Result<Picture, Error>,
}

impl Reader {
    /// A format with one still picture, whose header is not looked at before the file is read.
    pub const fn plain(read: fn(&[u8], &Request) -> Result<Picture, Error>) -> Self {
        Self { stated_size: |_, _| Ok([0, 0]), is_animated: |_| false, pages: |_| 1, read }
    }
}

/// Decodes a picture, and adds its profile and Exif block to `metadata`. If the file `is_cut`, an error
/// only ends the picture.
pub(super) fn decode(
    decoder: ImageResult<impl ImageDecoder>,
    explain: fn(ImageError) -> Error,
    mut metadata: Metadata,
    is_cut: bool,
) -> Result<Picture, Error> {
    let mut decoder = decoder.map_err(explain)?;
    // The limits must hold even where the decoder reads another size than was checked.
    let (width, height) = decoder.dimensions();
    Shape::check_size(width as usize, height as usize)?;

    // Broken metadata is no reason to refuse sound pixels.
    metadata.keep_profile(&decoder.icc_profile().ok().flatten().unwrap_or_default());
    metadata.keep_exif(&decoder.exif_metadata().ok().flatten().unwrap_or_default());
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);

    // The size has been checked, so the default allowance only has to cover what is not pixels.
    let mut limits = Limits::default();
    limits.max_alloc = limits.max_alloc.map(|other| other + 3 * decoder.total_bytes());
    decoder.set_limits(limits).map_err(explain)?;
    if !is_cut {
        let image = DynamicImage::from_decoder(decoder).map_err(explain)?;
        return Picture::new(image, metadata, orientation);
    }

    let (color, mut bytes): (ColorType, _) =
        (decoder.color_type(), vec![0; decoder.total_bytes() as usize]);
    if let Err(error) = decoder.read_image(&mut bytes) {
        if bytes[bytes.len() / 10..].iter().all(|&byte| byte == 0) {
            return Err(explain(error));
        }
        // PNG's samples are put in order only at the end.
        if color.bytes_per_pixel() > color.channel_count() {
            bytes
                .as_chunks_mut()
                .0
                .iter_mut()
                .for_each(|it| *it = u16::from_be_bytes(*it).to_ne_bytes());
        }
    }
    let (channels, pixel) =
        (usize::from(color.channel_count()), usize::from(color.bytes_per_pixel()));
    let shape =
        Shape { width: width as usize, height: height as usize, channels, depth: pixel / channels };
    Picture { shape, bytes, metadata }.turned(orientation)
}
