//! What a copy keeps of its original besides the pixels, and what it cannot.
//!
//! Only what is listed here is kept, because thumbnails and previews would not show a change to the pixels.

pub(super) mod exif;
pub(super) mod notices;

use std::iter;

use super::ifd::{self, Directory, Fields, Value};

pub(super) const MAX_PROFILE_BYTES: usize = 4 << 20;

/// The most bytes in XMP, in IPTC, and in all texts together.
pub(super) const MAX_NOTICE_BYTES: usize = 1 << 20;

const MAX_TEXTS: usize = 256;

/// The PNG chunks that say how to show the pixels, with their sizes.
const PNG_HINTS: [(&[u8; 4], usize); 7] = [
    (b"gAMA", 4),
    (b"cHRM", 32),
    (b"sRGB", 1),
    (b"cICP", 4),
    (b"pHYs", 9),
    (b"mDCV", 24),
    (b"cLLI", 8),
];

/// A PNG chunk's length, name and checksum.
const CHUNK_FRAME: usize = 12;

pub(super) const PREVIEW: &str = "a thumbnail or preview, which would show the work unmarked";
pub(super) const BULK: &str = "bulky or broken metadata, such as a maker's note";

/// What is kept beside the pixels. Each part is empty if the picture has none.
#[derive(Clone, Default)]
pub struct Metadata {
    /// The ICC profile.
    pub(super) profile: Vec<u8>,
    pub(super) exif: Vec<u8>,
    /// Whole PNG chunks, one after another.
    pub(super) png_hints: Vec<u8>,
    pub(super) xmp: Vec<u8>,
    pub(super) iptc: Vec<u8>,
    /// PNG's texts by keyword, and JPEG's comments.
    pub(super) texts: Vec<(String, String)>,
    /// The pixels to an inch, across and down.
    pub(super) density: Option<[f32; 2]>,
    /// What the file had that is not kept.
    pub(super) dropped: Vec<&'static str>,
}

impl Metadata {
    pub(super) fn lose(&mut self, what: &'static str) {
        if !self.dropped.contains(&what) {
            self.dropped.push(what);
        }
    }

    pub(super) fn keep_profile(&mut self, profile: &[u8]) {
        match profile.get(16..20) {
            Some(b"RGB " | b"GRAY") if profile.len() <= MAX_PROFILE_BYTES => {
                self.profile = profile.to_vec()
            }
            // It does not describe the RGB pixels that its picture was decoded to.
            Some(b"CMYK") => {}
            Some(_) => self.lose("an unusable color profile"),
            None => {}
        }
    }

    pub(super) fn keep_exif(&mut self, block: &[u8]) {
        match exif::open(block) {
            Some((directory, has_thumbnail)) => {
                self.keep_fields(&directory, &|_| true);
                has_thumbnail.then(|| self.lose(PREVIEW));
            }
            None => _ = (!block.is_empty()).then(|| self.lose(BULK)),
        }
    }

    /// Keeps the `wanted` fields of an Exif block's or a TIFF file's main directory.
    pub(super) fn keep_fields(&mut self, directory: &Directory, wanted: &dyn Fn(u16) -> bool) {
        let (mut fields, mut has_lost) = exif::fields(directory, wanted, 0);
        if exif::block(&fields).len() > exif::MAX_BYTES {
            fields.retain(|tag, _| [exif::ARTIST, exif::COPYRIGHT].contains(tag));
            has_lost = true;
        }
        has_lost.then(|| self.lose(BULK));
        // In a PNG the chunk counts, and in other formats Exif would overrule it.
        if let Some(density) = self.density
            && self.hint(b"pHYs").is_some()
            && exif::density(directory).is_some()
        {
            exif::set_density(&mut fields, density);
        }
        self.exif = exif::block(&fields);
        self.keep_density(self.density.or(exif::density(directory)));
    }

    pub(super) fn keep_density(&mut self, density: Option<[f32; 2]>) {
        self.density = density.filter(|both| both.iter().all(|it| (1.0..65_535.0).contains(it)));
    }

    pub(super) fn keep_xmp(&mut self, packet: &[u8]) {
        if packet.len() > MAX_NOTICE_BYTES {
            return self.lose(BULK);
        }
        self.xmp = notices::xmp_without_pictures(packet);
        (self.xmp.len() < packet.len()).then(|| self.lose(PREVIEW));
    }

    pub(super) fn keep_iptc(&mut self, datasets: &[u8]) {
        let is_whole;
        (self.iptc, is_whole) =
            notices::iptc_without_pictures(&datasets[..datasets.len().min(MAX_NOTICE_BYTES)]);
        (!is_whole).then(|| self.lose(BULK));
    }

    pub(super) fn keep_text(&mut self, keyword: &str, text: &[u8]) {
        let used: usize = self.texts.iter().map(|(_, text)| text.len()).sum();
        let fits = self.texts.len() < MAX_TEXTS && used + text.len() <= MAX_NOTICE_BYTES;
        let is_keyword = (1..80).contains(&keyword.len())
            && keyword.bytes().all(|it| (b' '..=b'~').contains(&it));
        if !(fits && is_keyword) || notices::xmp_without_pictures(text).len() < text.len() {
            return self.lose(BULK);
        }
        // What is not UTF-8 is taken for Latin-1.
        let text = String::from_utf8(text.to_vec())
            .unwrap_or_else(|_| text.iter().map(|&it| char::from(it)).collect());
        self.texts.push((keyword.into(), text.trim_end_matches('\0').into()));
    }

    pub(super) fn keep_png_hints(&mut self, all: &[u8]) {
        let hints = PNG_HINTS.iter().filter_map(|&(name, size)| {
            chunks(all).find(|chunk| chunk[4..8] == *name && chunk.len() == CHUNK_FRAME + size)
        });
        self.png_hints = hints.flatten().copied().collect();
    }

    /// The body of one of PNG's hints.
    pub(super) fn hint(&self, name: &[u8; 4]) -> Option<&[u8]> {
        chunks(&self.png_hints).map(parts).find(|chunk| chunk.0 == name).map(|chunk| chunk.1)
    }

    /// Whether only PNG's hints say that its colors are not those of sRGB, as in HDR.
    pub(super) fn needs_png(&self) -> bool {
        let gamma =
            self.hint(b"gAMA").and_then(<[u8]>::first_chunk).map(|it| u32::from_be_bytes(*it));
        match self.hint(b"cICP") {
            Some([_, 16 | 18, ..]) => true,
            _ if !self.profile.is_empty() => false,
            Some(code) => code != [1, 13, 0, 1],
            None => {
                self.hint(b"sRGB").is_none()
                    && gamma.is_some_and(|it| !(43_000..48_000).contains(&it))
            }
        }
    }

    /// The `wanted` Exif fields, with all that a format which has no other place for it can add to them.
    pub(super) fn fields(&self, wanted: &dyn Fn(u16) -> bool) -> Fields {
        let own =
            exif::open(&self.exif).map(|(directory, _)| exif::fields(&directory, wanted, 0).0);
        let mut fields = own.unwrap_or_default();
        self.density.inspect(|&density| exif::set_density(&mut fields, density));
        for (keyword, text) in &self.texts {
            if let Some(tag) = tag_of(keyword) {
                fields
                    .entry(tag)
                    .or_insert(Value::Plain(ifd::TEXT, [text.as_bytes(), &[0]].concat()));
            }
        }
        fields
    }

    /// Whether it has texts that [`Self::fields`] leaves out.
    pub(super) fn has_other_texts(&self) -> bool {
        self.texts.iter().any(|(keyword, _)| tag_of(keyword).is_none())
    }

    /// Appends the profile, the Exif block and a list of chunks to `bytes`, each after its length as a
    /// little-endian `u32`. What is not one of PNG's hints has a chunk of its own, which release 1 skips.
    pub fn write(&self, bytes: &mut Vec<u8>) {
        let density =
            self.density.map(|both| both.map(f32::to_le_bytes).concat()).unwrap_or_default();
        let texts = self
            .texts
            .iter()
            .map(|(keyword, text)| (b"text", format!("{keyword}\0{text}").into_bytes()));
        let others =
            [(b"xmp ", self.xmp.clone()), (b"iptc", self.iptc.clone()), (b"dpi ", density)];
        let others = others.into_iter().chain(texts).filter(|(_, body)| !body.is_empty());
        let all = self
            .png_hints
            .iter()
            .copied()
            .chain(others.flat_map(|(name, body)| chunk(name, &body)));
        for part in [&self.profile, &self.exif, &all.collect()] {
            bytes.extend((part.len() as u32).to_le_bytes());
            bytes.extend(part);
        }
    }

    /// The inverse of [`Self::write`], for bytes that are not trusted.
    pub fn read(mut bytes: &[u8]) -> Option<Self> {
        let mut part = || {
            let (length, rest) = bytes.split_first_chunk()?;
            let (part, rest) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
            bytes = rest;
            Some(part)
        };
        let (profile, exif, all) = (part()?, part()?, part()?);
        if !bytes.is_empty() || exif.len() > exif::MAX_BYTES || all.len() > 8 * MAX_NOTICE_BYTES {
            return None;
        }
        let mut metadata = Self { exif: exif.to_vec(), ..Self::default() };
        metadata.keep_profile(profile);
        metadata.keep_png_hints(all);
        for (name, body) in chunks(all).map(parts).take(2 * MAX_TEXTS) {
            match name {
                b"xmp " => metadata.keep_xmp(body),
                b"iptc" => metadata.keep_iptc(body),
                b"dpi " => metadata.keep_density(
                    body.as_chunks().0.first_chunk().map(|it| it.map(f32::from_le_bytes)),
                ),
                b"text" => {
                    let (keyword, text) = str::from_utf8(body).ok()?.split_once('\0')?;
                    metadata.keep_text(keyword, text.as_bytes());
                }
                _ => {}
            }
        }
        Some(metadata)
    }
}

/// The Exif tag that means the same as a PNG keyword.
fn tag_of(keyword: &str) -> Option<u16> {
    let tags = [
        ("Copyright", exif::COPYRIGHT),
        ("Author", exif::ARTIST),
        ("Title", 269),
        ("Description", 270),
    ];
    tags.into_iter().find(|it| it.0.eq_ignore_ascii_case(keyword)).map(|it| it.1)
}

/// The whole PNG chunks at the start of `bytes`.
pub(super) fn chunks(mut bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    iter::from_fn(move || {
        let size = u32::from_be_bytes(*bytes.first_chunk()?) as usize;
        bytes.split_off(..size.checked_add(CHUNK_FRAME)?)
    })
}

/// The name and the body of a whole chunk.
pub(super) fn parts(chunk: &[u8]) -> (&[u8; 4], &[u8]) {
    (&chunk.as_chunks().0[1], &chunk[8..chunk.len() - 4])
}

/// The inverse of [`parts`].
pub(super) fn chunk(name: &[u8; 4], body: &[u8]) -> Vec<u8> {
    let checked = [name, body].concat();
    [&(body.len() as u32).to_be_bytes(), &checked[..], &crc32fast::hash(&checked).to_be_bytes()]
        .concat()
}
