//! Carries a recording's tags over to its copies.
//!
//! A copy in the format of its original gets all metadata byte for byte. In another format it gets
//! every text field and cover.

mod names;

use symphonia::core::meta::{MetadataRevision, RawValue, StandardVisualKey};

pub(super) use self::names::{FRAMES, INFO};

/// The most fields that a decoder is shown. It keeps each, however short, in over a hundred bytes.
pub(super) const MAX_FIELDS: usize = 100_000;

/// The most fields that are carried over to another format, and the most bytes in one. Together they
/// then fit a FLAC block, whose length has 24 bits, and so does a cover.
const MAX_CARRIED: usize = 200;
const MAX_FIELD_BYTES: usize = 1 << 16;
pub(super) const MAX_COVER_BYTES: usize = 15 << 20;
const MAX_COVERS: usize = 3;

/// What even a copy in the same format loses.
pub(super) const TOO_LARGE: &str = "tags beyond the first 64 MiB";

pub(super) const BULK: &str = "tags that are not text, or are too large or too many";

/// A recording's metadata.
#[derive(Default)]
pub(super) struct Tags {
    /// For a copy in the same format: whole RIFF chunks, or whole FLAC blocks with none flagged as
    /// the last.
    pub verbatim: Option<Vec<u8>>,
    /// For a copy in another format: each field under its name in a Vorbis comment.
    pub text: Vec<(String, String)>,
    pub covers: Vec<Cover>,
    /// What such a copy does not get.
    pub dropped: Vec<&'static str>,
}

pub(super) struct Cover {
    /// What it shows, in the numbers that ID3 and FLAC share.
    pub kind: u8,
    pub media_type: String,
    pub bytes: Vec<u8>,
}

impl Tags {
    pub fn lose(&mut self, what: &'static str) {
        if !self.dropped.contains(&what) {
            self.dropped.push(what);
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.text.iter().any(|field| field.0 == name)
    }

    pub fn add(&mut self, name: &str, value: &str) {
        let value = value.trim_end_matches('\0');
        if value.len() + name.len() > MAX_FIELD_BYTES || self.text.len() == MAX_CARRIED {
            return self.lose(BULK);
        }
        let allowed = |it: char| {
            if it != '=' && (' '..'~').contains(&it) { it.to_ascii_uppercase() } else { '_' }
        };
        let field = (name.chars().map(allowed).collect(), value.to_owned());
        if !value.is_empty() && !self.text.contains(&field) {
            self.text.push(field);
        }
    }

    pub fn add_cover(&mut self, kind: u8, media_type: &str, bytes: &[u8]) {
        if bytes.len() > MAX_COVER_BYTES || media_type.len() > 64 || self.covers.len() == MAX_COVERS
        {
            return self.lose(BULK);
        }
        self.covers.push(Cover { kind, media_type: media_type.into(), bytes: bytes.to_vec() });
    }

    /// Adds what a decoder has found.
    pub fn add_all(&mut self, revision: &MetadataRevision) {
        for part in revision.per_track.iter().map(|track| &track.metadata).chain([&revision.media])
        {
            for (name, value) in
                part.tags.iter().filter_map(|tag| names::of(tag).map(|it| (it, &tag.raw.value)))
            {
                match (name, value) {
                    ((name, Some(text)), _) => self.add(&name, &text),
                    (_, RawValue::Binary(_) | RawValue::Flag) => self.lose(BULK),
                    ((name, _), RawValue::StringList(all)) => {
                        all.iter().for_each(|text| self.add(&name, text))
                    }
                    ((name, _), other) => self.add(&name, &other.to_string()),
                }
            }
            for visual in &part.visuals {
                let kind = match visual.usage {
                    None | Some(StandardVisualKey::FrontCover) => 3,
                    Some(StandardVisualKey::BackCover) => 4,
                    _ => 0,
                };
                self.add_cover(
                    kind,
                    visual.media_type.as_deref().unwrap_or("image/"),
                    &visual.data,
                );
            }
        }
    }
}

/// How many fields the Vorbis comment that starts with `bytes` claims to have.
pub(super) fn comment_count(bytes: &[u8]) -> Option<usize> {
    let number = |at: usize| Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?) as usize);
    // The count follows the name of the encoder.
    number(4 + number(0)?)
}
