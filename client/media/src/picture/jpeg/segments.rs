//! The segments that a JPEG has before its pixels, and the metadata in them.

use std::iter;

use crate::picture::metadata::{Metadata, notices};

const JFIF: (u8, &[u8]) = (0xe0, b"JFIF\0");
const EXIF: (u8, &[u8]) = (0xe1, b"Exif\0\0");
const XMP: (u8, &[u8]) = (0xe1, b"http://ns.adobe.com/xap/1.0/\0");
const PROFILE: (u8, &[u8]) = (0xe2, b"ICC_PROFILE\0");
const PHOTOSHOP: (u8, &[u8]) = (0xed, b"Photoshop 3.0\0");
const COMMENT: (u8, &[u8]) = (0xfe, b"");
const FURTHER_PICTURES: (u8, &[u8]) = (0xe2, b"MPF\0");
const ADOBE: (u8, &[u8]) = (0xee, b"Adobe");

/// What fits in a segment after any of those names.
const MAX_BYTES: usize = 65_490;

pub const OTHER_PICTURES: &str =
    "a gain map, a preview or a film that follows the picture, and would show it unmarked";

/// The marker and the body of each, up to the first scan.
pub fn segments(content: &[u8]) -> impl Iterator<Item = (u8, &[u8])> {
    let mut rest = content.get(2..).unwrap_or_default();
    iter::from_fn(move || {
        rest = &rest[rest.windows(2).position(|pair| matches!(pair, [0xff, 1..=0xfe]))?..];
        let &[_, marker, high, low] = rest.first_chunk().filter(|it| it[1] != 0xda)?;
        Some((
            marker,
            rest.split_off(..2 + usize::from(u16::from_be_bytes([high, low])))?.get(4..)?,
        ))
    })
}

pub fn segment(marker: u8, body: &[u8]) -> Vec<u8> {
    [&[0xff, marker], &(body.len() as u16 + 2).to_be_bytes(), body].concat()
}

/// All but the profile, which the decoder joins.
pub fn read_metadata(content: &[u8]) -> Metadata {
    let (mut metadata, mut resources) = (Metadata::default(), Vec::<u8>::new());
    for (marker, body) in segments(content).filter(|(marker, _)| *marker >= 0xe0) {
        let named = |(kind, name): (u8, &[u8])| body.strip_prefix(name).filter(|_| kind == marker);
        if let Some(&[_, _, unit, a, b, c, d, ..]) = named(JFIF) {
            let inch = [0.0, 1.0, 2.54].get(usize::from(unit)).unwrap_or(&0.0);
            metadata.keep_density(Some(
                [[a, b], [c, d]].map(|it| f32::from(u16::from_be_bytes(it)) * inch),
            ));
        } else if let Some(block) = named(EXIF) {
            metadata.exif.is_empty().then(|| metadata.keep_exif(block));
        } else if let Some(packet) = named(XMP) {
            metadata.xmp.is_empty().then(|| metadata.keep_xmp(packet));
        } else if let Some(part) = named(PHOTOSHOP) {
            (resources.len() < 16 << 20).then(|| resources.extend(part));
        } else if let Some(text) = named(COMMENT) {
            metadata.keep_text("Comment", text);
        } else if named(FURTHER_PICTURES).is_some() {
            metadata.lose(OTHER_PICTURES);
        } else if named(PROFILE).or(named(ADOBE)).is_none() {
            metadata.lose("the private data of a camera or an editor");
        }
    }
    metadata.keep_iptc(notices::iptc_in(&resources).unwrap_or_default());
    metadata
}

/// The start of a file, up to its tables.
pub fn start(metadata: &Metadata) -> Vec<u8> {
    let mut file = vec![0xff, 0xd8];
    let mut put = |(marker, name): (u8, &[u8]), body: &[u8]| {
        if (1..=MAX_BYTES).contains(&body.len()) {
            file.extend(segment(marker, &[name, body].concat()));
        }
    };
    let density = metadata.density.unwrap_or([1.0; 2]).map(|it| (it.round() as u16).to_be_bytes());
    put(
        JFIF,
        &[&[1, 2, metadata.density.is_some().into()][..], density.as_flattened(), &[0; 2]].concat(),
    );
    put(EXIF, &metadata.exif);
    put(XMP, &metadata.xmp);
    let parts = metadata.profile.chunks(MAX_BYTES - 2);
    for (number, part) in (1..).zip(parts.clone()) {
        put(PROFILE, &[&[number, parts.len() as u8], part].concat());
    }
    if !metadata.iptc.is_empty() {
        notices::resource_of(&metadata.iptc)
            .chunks(MAX_BYTES)
            .for_each(|part| put(PHOTOSHOP, part));
    }
    for (keyword, text) in &metadata.texts {
        let comment =
            if keyword == "Comment" { text.clone() } else { format!("{keyword}: {text}") };
        comment.as_bytes().chunks(MAX_BYTES).for_each(|part| put(COMMENT, part));
    }
    file
}

/// What [`start`] leaves out.
pub fn loss(metadata: &Metadata) -> Option<&'static str> {
    (metadata.xmp.len() > MAX_BYTES).then_some("the XMP packet, which is too large for a JPEG")
}
