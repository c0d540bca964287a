//! The Exif fields that describe a picture, without any thumbnail or preview, which would show the original.

use crate::picture::ifd::{self, Directory, Fields, Value};

/// What fits in a JPEG's Exif segment.
pub(super) const MAX_BYTES: usize = 65_000;

/// The most bytes in a text, and in any other value: enough for a caption, and too little for a picture.
const MAX_VALUE_BYTES: [usize; 2] = [8_192, 512];

const MAX_FIELDS: usize = 256;

/// The tags that point to the directories of exposure, location and interoperability.
const DIRECTORIES: [u16; 3] = [0x8769, 0x8825, 0xa005];

/// Orientation and size, which decoding has changed; the offsets of embedded pictures; and the
/// maker's note, which has offsets of its own.
const DROPPED: [u16; 9] = [0x112, 0xa002, 0xa003, 0x111, 0x117, 0x14a, 0x201, 0x202, MAKERS_NOTE];
const MAKERS_NOTE: u16 = 0x927c;

/// Of a main directory, the tags that say nothing of how pixels are stored: name, description, make,
/// model, page, software, date, artist, host, rating, copyright, exposure, location, and Windows's five.
pub(crate) const DESCRIPTIVE: [u16; 18] = [
    269, 270, 271, 272, 285, 305, 306, ARTIST, 316, 0x4746, COPYRIGHT, 0x8769, 0x8825, 0x9c9b,
    0x9c9c, 0x9c9d, 0x9c9e, 0x9c9f,
];
pub(super) const ARTIST: u16 = 315;
pub(super) const COPYRIGHT: u16 = 33_432;

const X_RESOLUTION: u16 = 282;
const Y_RESOLUTION: u16 = 283;
const RESOLUTION_UNIT: u16 = 296;

/// The main directory of a block, and whether a thumbnail's follows it.
pub(super) fn open(exif: &[u8]) -> Option<(Directory<'_>, bool)> {
    let block = exif.strip_prefix(b"Exif\0\0").unwrap_or(exif);
    let mut offsets = matches!(block.get(..4)?, b"MM\0*" | b"II*\0").then(|| ifd::chain(block))?;
    let main = Directory::at(block, offsets.next()?.1).ok()?;
    Some((main, offsets.next().is_some_and(|(_, offset)| offset > 0)))
}

/// The `wanted` fields that are safe to keep, and whether a bulky or broken one was left out.
pub(super) fn fields(
    directory: &Directory,
    wanted: &dyn Fn(u16) -> bool,
    depth: usize,
) -> (Fields, bool) {
    let (mut kept, mut has_lost) = (Fields::new(), directory.has(MAKERS_NOTE));
    for tag in
        directory.tags().filter(|&tag| wanted(tag) && !DROPPED.contains(&tag)).take(MAX_FIELDS)
    {
        let value = if DIRECTORIES.contains(&tag) {
            let offset = directory.number(tag, 0).ok().filter(|_| depth < 2);
            offset.and_then(|offset| Directory::at(directory.content(), offset).ok()).map(|inner| {
                let (inner, lost) = fields(&inner, &|_| true, depth + 1);
                has_lost |= lost;
                Value::Directory(inner)
            })
        } else {
            directory.value(tag, MAX_VALUE_BYTES)
        };
        has_lost |= value.is_none();
        kept.extend(value.map(|value| (tag, value)));
    }
    (kept, has_lost)
}

/// The block with these fields, which is empty if they are none.
pub(crate) fn block(fields: &Fields) -> Vec<u8> {
    let mut block = Vec::new();
    if !fields.is_empty() {
        block.extend(ifd::HEADER);
        ifd::append(&mut block, fields);
    }
    block
}

/// The pixels to an inch, across and down.
pub(super) fn density(directory: &Directory) -> Option<[f32; 2]> {
    let inch = *[1.0, 2.54].get(directory.number(RESOLUTION_UNIT, 2).ok()?.checked_sub(2)?)?;
    Some(
        [directory.ratios::<1>(X_RESOLUTION)?, directory.ratios(Y_RESOLUTION)?]
            .map(|[it]| it * inch),
    )
}

pub(super) fn set_density(fields: &mut Fields, [across, down]: [f32; 2]) {
    fields.extend([(X_RESOLUTION, Value::ratio(across)), (Y_RESOLUTION, Value::ratio(down))]);
    fields.insert(RESOLUTION_UNIT, Value::shorts(&[2]));
}

#[cfg(test)]
mod tests {
    use super::*;

    fn copy(exif: &[u8]) -> (Vec<u8>, bool) {
        let (kept, has_lost) = fields(&open(exif).unwrap().0, &|_| true, 0);
        (block(&kept), has_lost)
    }

    #[test]
    fn a_directory_is_copied_with_its_values_from_either_byte_order() {
        let big = b"MM\0*\0\0\0\x08\0\x01\x87\x69\0\x04\0\0\0\x01\0\0\0\x1a\0\0\0\0\
            \0\x01\xa4\x34\0\x02\0\0\0\x06\0\0\0\x2c\0\0\0\0a lens";
        let little = b"II*\0\x08\0\0\0\x01\0\x69\x87\x04\0\x01\0\0\0\x1a\0\0\0\0\0\0\0\
            \x01\0\x34\xa4\x02\0\x06\0\0\0\x2c\0\0\0\0\0\0\0a lens";
        for block in [big, little] {
            assert_eq!(copy(&[&block[..], b"stray bytes"].concat()), (little.to_vec(), false));
        }
    }

    #[test]
    fn a_directory_that_points_to_itself_is_cut_short() {
        let (block, has_lost) =
            copy(b"MM\0*\0\0\0\x08\0\x01\x87\x69\0\x04\0\0\0\x01\0\0\0\x08\0\0\0\0");
        assert!(has_lost && block.len() < 64);
    }
}
