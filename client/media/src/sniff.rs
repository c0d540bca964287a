//! Tells formats apart by their first bytes, and names the well-known ones that cannot be read.

use crate::{
    error::Error,
    format::{Format, Kind},
    limits::MAX_FILE_BYTES,
    mpeg, signature,
};

/// The format of a file, found from its bytes or from the first of them.
///
/// Where they end too early to tell, inside a large ID3 tag or before an MP4 file's index, this is
/// the likeliest format. Opening the file settles it.
pub fn format_of(content: &[u8]) -> Result<Format, Error> {
    if content.len() > MAX_FILE_BYTES {
        return Err(Error::FileTooLarge(content.len()));
    }
    // Sound comes last: its signatures are the vaguest, and a tag may stand before them.
    if let Some(format) = Format::find(content, |kind| kind != Kind::Sound) {
        return Ok(format);
    }
    if let Some(length) = signature::id3_length(content) {
        return Ok(sound(content.get(length..).unwrap_or_default()).unwrap_or(Format::Mp3));
    }
    match (sound(content), refusal(content)) {
        (Some(format), _) => Ok(format),
        (None, Some(refusal)) => Err(refusal),
        (None, None) => {
            mpeg::has_frames(content).then_some(Format::Mp3).ok_or(Error::UnknownFormat)
        }
    }
}

/// The format of what follows any ID3 tag, or `None` if it is not sound.
pub(crate) fn sound(head: &[u8]) -> Option<Format> {
    match Format::find(head, |kind| kind == Kind::Sound)? {
        // An MP3 that was cut may start with bytes that look like another kind of frame.
        Format::Aac | Format::OtherSound if head[0] == 0xff && mpeg::has_frames(head) => {
            Some(Format::Mp3)
        }
        format => Some(format),
    }
}

/// The error for a well-known format that cannot be read.
fn refusal(content: &[u8]) -> Option<Error> {
    const PICTURE: &str = "convert it to PNG or JPEG first; the mark survives that";
    const PROGRAM: &str = "only x86-64 ELF programs carry a mark";

    let has = |offset: usize, magic: &[u8]| signature::has(content, offset, magic);
    let (name, help) = match () {
        () if has(0, b"BM") && has(6, &[0; 4]) => ("BMP", PICTURE),
        () if has(4, b"jP  ") => ("JPEG 2000", PICTURE),
        () if has(0, b"%PDF") => ("PDF", PICTURE),
        () if has(0, b"MZ") => ("a Windows PE program", PROGRAM),
        () if has(0, &[0xcf, 0xfa, 0xed, 0xfe]) => ("a Mach-O program", PROGRAM),
        () => return None,
    };
    Some(Error::Unsupported { name, help })
}
