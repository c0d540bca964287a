//! The table of media, and the two bytes that start every layout: a version and the medium's number.

use argus_media::{Format, Kind};

use crate::{error::Error, medium::Medium, outlet, scheme::Shares};

/// Of content that is split into segments.
const LAYOUT_VERSION: u8 = 1;
/// Of a work that is cut into slots. A third byte has the number of shares.
const SLOTS_VERSION: u8 = 2;

/// The first two bytes in the first slot of a folder, whose number is no medium's.
pub(crate) const FOLDER_PREFIX: [u8; 2] = [SLOTS_VERSION, 128];

/// Each row has a medium's number in layouts, the kind of its files and what one is called, and
/// then its feature and its implementation.
macro_rules! media {
    ($($number:literal, $kind:ident, $name:literal, $feature:literal => $medium:expr;)*) => {
        const NUMBERS: &[(u8, Kind)] = &[$(($number, Kind::$kind)),*];

        fn number(kind: Kind) -> u8 {
            match kind {
                $(Kind::$kind => $number,)*
            }
        }

        fn medium(kind: Kind) -> Result<&'static dyn Medium, Error> {
            match kind {$(
                #[cfg(feature = $feature)]
                Kind::$kind => Ok(&$medium),
                #[cfg(not(feature = $feature))]
                Kind::$kind => Err(Error::Unsupported {
                    name: $name,
                    help: concat!("use a build with the feature `", $feature, "` of argus-watermark"),
                }),
            )*}
        }
    };
}

media! {
    1, Picture, "a picture", "image" => crate::image::Image;
    2, Sound, "a recording", "audio" => crate::audio::Audio;
    3, Program, "a program", "executable" => crate::executable::Executable;
    4, Video, "a video", "video" => crate::video::Video;
}

/// The medium of the files in a format.
pub(crate) fn medium_of(format: Format) -> Result<&'static dyn Medium, Error> {
    medium(format.kind())
}

/// The layout of a file in `format`, given its medium's own part.
pub(crate) fn layout(format: Format, own: &[u8]) -> Vec<u8> {
    [&[LAYOUT_VERSION, number(format.kind())], own].concat()
}

/// The first two bytes in the first slot of a work in `format`.
pub(crate) fn slots_prefix(format: Format) -> [u8; 2] {
    [SLOTS_VERSION, number(format.kind())]
}

/// The medium of a layout, and that medium's own part.
pub(crate) fn open_layout(layout: &[u8]) -> Result<(&'static dyn Medium, &[u8]), Error> {
    open(LAYOUT_VERSION, layout)
}

/// The medium of a work's first slot, its shares, and the medium's own part.
pub(crate) fn open_slots(layout: &[u8]) -> Result<(&'static dyn Medium, Shares, &[u8]), Error> {
    let (medium, rest) = open(SLOTS_VERSION, layout)?;
    outlet::split_shares(rest).map(|(shares, own)| (medium, shares, own))
}

fn open(expected: u8, layout: &[u8]) -> Result<(&'static dyn Medium, &[u8]), Error> {
    match layout {
        [version, number, own @ ..] if *version == expected => {
            let row = NUMBERS.iter().find(|row| row.0 == *number).ok_or(Error::MalformedLayout)?;
            Ok((medium(row.1)?, own))
        }
        [version, ..] if *version > expected => Err(Error::LayoutVersion(*version)),
        _ => Err(Error::MalformedLayout),
    }
}
