//! Carries a recording's tags over to its copies.
//!
//! A copy in the format of its original gets all metadata byte for byte. In the other format it
//! gets the common text fields.

use symphonia::core::meta::{StandardTag, Tag};

/// The most fields that a decoder is shown. It keeps each, however short, in over a hundred bytes.
pub(super) const MAX_FIELDS: usize = 100_000;

/// Text of this length is not carried over to the other format.
pub(super) const MAX_FIELD_BYTES: usize = 1 << 16;

/// A text field that both formats have: its name in a Vorbis comment, and in WAV's `INFO` list.
pub(super) type Field = (&'static str, &'static [u8; 4]);

const TITLE: Field = ("TITLE", b"INAM");
const ARTIST: Field = ("ARTIST", b"IART");
const ALBUM: Field = ("ALBUM", b"IPRD");
const TRACK: Field = ("TRACKNUMBER", b"IPRT");
const DATE: Field = ("DATE", b"ICRD");
const GENRE: Field = ("GENRE", b"IGNR");
const COMMENT: Field = ("COMMENT", b"ICMT");
const COPYRIGHT: Field = ("COPYRIGHT", b"ICOP");
pub(super) const FIELDS: [Field; 8] =
    [TITLE, ARTIST, ALBUM, TRACK, DATE, GENRE, COMMENT, COPYRIGHT];

/// A recording's metadata.
pub(super) struct Tags {
    /// For a copy in the same format: whole RIFF chunks, or whole FLAC blocks with none flagged as
    /// the last.
    pub(super) verbatim: Option<Vec<u8>>,
    /// For a copy in another format.
    pub(super) text: Vec<(Field, String)>,
}

impl Tags {
    pub(super) fn from_text(text: &[(Field, String)]) -> Self {
        // Together the fields then fit one FLAC block, whose length has 24 bits.
        let short = text.iter().filter(|(_, value)| value.len() < MAX_FIELD_BYTES);
        Self { verbatim: None, text: short.take(64).cloned().collect() }
    }
}

/// How many fields the Vorbis comment that starts with `bytes` claims to have.
pub(super) fn comment_count(bytes: &[u8]) -> Option<usize> {
    let number = |at: usize| Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?) as usize);
    // The count follows the name of the encoder.
    number(4 + number(0)?)
}

/// A decoded tag as a text field, if it is a common one.
pub(super) fn text(tag: &Tag) -> Option<(Field, String)> {
    Some(match tag.std.as_ref()? {
        StandardTag::TrackTitle(value) => (TITLE, value.to_string()),
        StandardTag::Artist(value) => (ARTIST, value.to_string()),
        StandardTag::Album(value) => (ALBUM, value.to_string()),
        StandardTag::TrackNumber(value) => (TRACK, value.to_string()),
        StandardTag::RecordingDate(value) | StandardTag::ReleaseDate(value) => {
            (DATE, value.to_string())
        }
        StandardTag::RecordingYear(value) => (DATE, value.to_string()),
        StandardTag::Genre(value) => (GENRE, value.to_string()),
        StandardTag::Comment(value) => (COMMENT, value.to_string()),
        StandardTag::Copyright(value) => (COPYRIGHT, value.to_string()),
        _ => return None,
    })
}
