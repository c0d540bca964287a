//! What a field is called in a Vorbis comment, and in the other kinds of tag.

use symphonia::core::meta::{StandardTag, Tag};

/// In WAV's `INFO` list. Its `ISRC` is a source, and no recording code.
pub(crate) const INFO: [(&str, &[u8; 4]); 12] = [
    ("TITLE", b"INAM"),
    ("ARTIST", b"IART"),
    ("ALBUM", b"IPRD"),
    ("TRACKNUMBER", b"IPRT"),
    ("DATE", b"ICRD"),
    ("GENRE", b"IGNR"),
    ("COMMENT", b"ICMT"),
    ("COPYRIGHT", b"ICOP"),
    ("ENGINEER", b"IENG"),
    ("SOURCE", b"ISRC"),
    ("SUBJECT", b"ISBJ"),
    ("ENCODER", b"ISFT"),
];

/// In ID3.
pub(crate) const FRAMES: [(&str, &[u8; 4]); 16] = [
    ("TITLE", b"TIT2"),
    ("ARTIST", b"TPE1"),
    ("ALBUM", b"TALB"),
    ("ALBUMARTIST", b"TPE2"),
    ("TRACKNUMBER", b"TRCK"),
    ("DISCNUMBER", b"TPOS"),
    ("DATE", b"TDRC"),
    ("GENRE", b"TCON"),
    ("COPYRIGHT", b"TCOP"),
    ("ISRC", b"TSRC"),
    ("COMPOSER", b"TCOM"),
    ("LYRICIST", b"TEXT"),
    ("CONDUCTOR", b"TPE3"),
    ("LABEL", b"TPUB"),
    ("BPM", b"TBPM"),
    ("ENCODER", b"TSSE"),
];

/// A decoded tag's name, and its text if its meaning is known. `None` for one that says only how its
/// own file is coded.
pub(super) fn of(tag: &Tag) -> Option<(String, Option<String>)> {
    use StandardTag::*;
    let known = |name: &str, value: &dyn ToString| Some((name.to_owned(), Some(value.to_string())));
    let Some(standard) = &tag.std else {
        // ID3 has a user's own name for a field beside it, and MP4 after its author's.
        let own = tag.raw.sub_fields.iter().flatten().find(|it| it.field == "DESCRIPTION");
        let name = own.map_or(tag.raw.key.clone(), |it| it.value.to_string());
        let name = name.rsplit(':').next().unwrap_or_default();
        return (!name.starts_with("iTun")).then(|| (name.into(), None));
    };
    match standard {
        TrackTitle(text) => known("TITLE", text),
        RecordingDate(text) | ReleaseDate(text) => known("DATE", text),
        RecordingYear(year) => known("DATE", year),
        IdentIsrc(text) => known("ISRC", text),
        TrackNumber(number) => known("TRACKNUMBER", number),
        TrackTotal(number) => known("TRACKTOTAL", number),
        DiscNumber(number) => known("DISCNUMBER", number),
        DiscTotal(number) => known("DISCTOTAL", number),
        Genre(text) => known("GENRE", text),
        CompilationFlag(flag) => known("COMPILATION", &u8::from(*flag)),
        // Players know these by their own spelling.
        _ if tag.raw.key.contains('_') => Some((tag.raw.key.rsplit(':').next()?.into(), None)),
        // The others are called as in a Vorbis comment, such as `AlbumArtist` and `Copyright`.
        other => Some((format!("{other:?}").split('(').next()?.into(), None)),
    }
}
