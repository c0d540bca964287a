//! How the copies of one picture are made.

use argus_media::picture::Picture;

use super::{
    embed::{Brush, Marker, Profile},
    grid::Grid,
    page,
};
use crate::{
    code,
    error::Error,
    scheme::{Bits, PrivateKey, Strength},
};

/// What a tracer has to be told of a work's copies.
#[derive(Clone, Copy)]
pub(super) struct Style {
    /// `None` in format 1, where the mark is strong and a page is a picture like any other.
    pub strength: Option<Strength>,
    /// Whether cells follow the blocks of a JPEG.
    pub on_blocks: bool,
}

impl Style {
    pub const FORMAT_1: Self = Self { strength: None, on_blocks: false };

    pub fn to_byte(self) -> u8 {
        self.strength.unwrap_or(Strength::Strong).to_byte() | u8::from(self.on_blocks) << 4
    }

    pub fn from_byte(byte: u8) -> Self {
        Self { strength: Some(Strength::from_byte(byte)), on_blocks: byte >> 4 == 1 }
    }
}

/// An original that is ready to be marked, and the plan of its mark.
pub(super) struct Design {
    pub original: Picture,
    pub marker: Marker,
}

impl Design {
    /// `gain` scales the mark's amplitude.
    pub fn new(
        mut original: Picture,
        key: Option<&PrivateKey>,
        style: Style,
        gain: f32,
    ) -> Result<Self, Error> {
        let is_page =
            style.strength.is_some() && page::is_page(&original) && page::has_even_ink(&original);
        let mut profile = style.strength.map_or(Profile::STRONG, Profile::of);
        if is_page {
            page::make_room(&mut original);
            profile = profile.on_paper();
        }
        let grids = if style.on_blocks {
            Grid::on_blocks(original.shape)
        } else {
            Grid::choices(original.shape)
        };
        let marker = Marker::new(&original, key, (grids, profile, gain), is_page, |reading| {
            code::correct(reading).is_some()
        })?;
        Ok(Self { original, marker })
    }

    /// The copy that carries `bits` in both layers.
    pub fn into_copy(self, bits: &Bits) -> Picture {
        Brush::new(&self.marker).apply(self.original, bits)
    }
}

/// Why a picture's mark does not read back.
pub(super) fn refusal(picture: &Picture) -> Error {
    if page::is_faint(picture) { Error::TooTransparent } else { Error::Unmarkable }
}
