//! What a format needs to be written, and the steps that the `image` crate's encoders share.

use std::borrow::Cow;

use image::{ColorType, ImageEncoder, ImageResult};

use super::pixels::{Picture, Shape};

pub(super) const OTHER_TEXTS: &str =
    "comments and texts other than title, author, description and copyright";
pub(super) const DEPTH: &str = "the lower 8 of 16 bits";

/// How one format is written.
pub(crate) struct Writer {
    /// Writes a picture into an empty file or, if the format `has_pages`, after the others.
    pub write: fn(&Picture, &mut Vec<u8>) -> ImageResult<()>,
    pub has_pages: bool,
    /// What a picture has that the format has no place for.
    pub losses: fn(&Picture) -> Vec<&'static str>,
}

pub(super) fn encode(
    encoder: impl ImageEncoder,
    Picture { shape, bytes, .. }: &Picture,
) -> ImageResult<()> {
    use ColorType::*;
    let colors = [[L8, La8, Rgb8, Rgba8], [L16, La16, Rgb16, Rgba16]];
    let color = colors[shape.depth - 1][shape.channels - 1];
    encoder.write_image(bytes, shape.width as u32, shape.height as u32, color.into())
}

/// The picture with other channels or fewer bits. If it loses its alpha, it is put on white.
pub(super) fn convert(picture: &Picture, channels: usize, depth: usize) -> Cow<'_, Picture> {
    let from = picture.shape;
    let shape = Shape { channels, depth, ..from };
    if shape == from {
        return Cow::Borrowed(picture);
    }
    let mut bytes = vec![0; shape.row_bytes() * shape.height];
    let (mut old, mut new) = (Vec::new(), Vec::new());
    for (source, target) in
        picture.bytes.chunks(from.row_bytes()).zip(bytes.chunks_mut(shape.row_bytes()))
    {
        from.load(source, &mut old);
        new.clear();
        for pixel in old.chunks_exact(from.channels) {
            let level = |channel: usize| {
                pixel.get(channel).map_or(1.0, |&s| f32::from(s) / f32::from(from.white()))
            };
            let alpha = level(from.colors());
            let cover = if shape.has_alpha() { 1.0 } else { alpha };
            let colors =
                (0..shape.colors()).map(|color| 1.0 - cover * (1.0 - level(color % from.colors())));
            let levels = colors.chain(shape.has_alpha().then_some(alpha));
            new.extend(levels.map(|level| (level * f32::from(shape.white()) + 0.5) as u16));
        }
        shape.store(&new, target);
    }
    Cow::Owned(Picture { shape, bytes, metadata: picture.metadata.clone() })
}
