//! Turns CMYK into sRGB.

use moxcms::{ColorProfile, DataColorSpace, Layout, TransformOptions};

pub(super) const SEPARATION: &str = "the separation into CMYK inks: copies are RGB";

/// The colors of `inks` of 16 bits, as a profile says that they print. Without one they act as ideal
/// filters, which is what viewers assume.
pub(super) struct Press(Option<std::sync::Arc<moxcms::Transform16BitExecutor>>);

impl Press {
    pub fn new(profile: &[u8]) -> Self {
        let press = ColorProfile::new_from_slice(profile)
            .ok()
            .filter(|it| it.color_space == DataColorSpace::Cmyk);
        let (screen, options) = (ColorProfile::new_srgb(), TransformOptions::default());
        Self(press.and_then(|it| {
            it.create_transform_16bit(Layout::Rgba, &screen, Layout::Rgb, options).ok()
        }))
    }

    pub fn print(&self, inks: &[[u16; 4]]) -> Vec<[u16; 3]> {
        let mut colors = vec![[0; 3]; inks.len()];
        if self
            .0
            .as_ref()
            .is_some_and(|it| it.transform(inks.as_flattened(), colors.as_flattened_mut()).is_ok())
        {
            return colors;
        }
        let color = |&[cyan, magenta, yellow, black]: &[u16; 4]| {
            [cyan, magenta, yellow]
                .map(|ink| ((u32::from(!ink) * u32::from(!black) + 0x7fff) / 0xffff) as u16)
        };
        inks.iter().map(color).collect()
    }
}

/// A sample of 16 bits as one of 8.
pub(super) fn narrow(sample: u16) -> u8 {
    ((u32::from(sample) + 128) / 257) as u8
}
