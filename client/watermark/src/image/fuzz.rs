//! Pictures, for the fuzz targets.

use super::{decode, encode, metadata::Metadata, picture::Shape};
use crate::{Error, Format};

/// The width and height of a picture with at most `max_pixels`, after decoding all of it.
///
/// Panics unless its metadata comes through a layout unchanged.
pub fn decode_picture(content: &[u8], max_pixels: usize) -> Result<[usize; 2], Error> {
    let picture = decode::picture_if(content, |[width, height]| match width * height {
        pixels if pixels <= max_pixels => Ok(()),
        _ => Err(Error::PictureTooLarge { width, height, limit: "this run" }),
    })?;
    let shape = picture.shape;
    assert_eq!(picture.bytes.len(), shape.row_bytes() * shape.height);

    let (mut written, mut again) = (Vec::new(), Vec::new());
    picture.metadata.write(&mut written);
    Metadata::read(&written).expect("a layout takes the metadata").write(&mut again);
    assert_eq!(written, again);
    Ok([shape.width, shape.height])
}

/// Writes a picture as `format` without a mark. Panics unless that reads back as the same picture.
pub fn rewrite_picture(content: &[u8], format: Format) -> Result<(), Error> {
    let original = decode::picture(content)?;
    let copy = decode::picture(&encode::file(&original, format)?).expect("a copy decodes");
    assert_eq!(
        (copy.shape.width, copy.shape.height),
        (original.shape.width, original.shape.height)
    );
    assert!(format != Format::Png || copy.bytes == original.bytes);
    Ok(())
}

pub(crate) fn stated_pixels(layout: &[u8]) -> Option<usize> {
    let sides = layout.as_chunks().0.first_chunk()?;
    let [width, height] = sides.map(|side| usize::from(u16::from_le_bytes(side)));
    Shape::check_size(width, height).ok().map(|()| width * height)
}
