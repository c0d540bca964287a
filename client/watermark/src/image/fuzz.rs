//! Pictures, for the fuzz targets.

use argus_media::picture::{self, Metadata};

use crate::{error::Error, format::Format};

/// The width and height of a picture with at most `max_pixels`, after decoding all of it.
///
/// Panics unless its metadata comes through a layout unchanged.
pub fn decode_picture(content: &[u8], max_pixels: usize) -> Result<[usize; 2], Error> {
    let picture = picture::read_if(content, |[width, height]| match width * height {
        pixels if pixels <= max_pixels => Ok(()),
        _ => Err(argus_media::Error::PictureTooLarge { width, height, limit: "this run" }),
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
    let original = picture::read(content)?;
    let copy = picture::read(&picture::write(&original, format.inner())?).expect("a copy decodes");
    assert_eq!(
        (copy.shape.width, copy.shape.height),
        (original.shape.width, original.shape.height)
    );
    assert!(format != Format::Png || copy.bytes == original.bytes);
    Ok(())
}
