//! Tells formats apart by their first bytes, and names the well-known ones that cannot be read.

use std::{
    fs::File,
    io::{Read, Seek, SeekFrom},
    ops::Range,
};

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
    // Sound and video come last: their signatures are the vaguest, and a tag may stand before them.
    if let Some(format) = Format::find(content, |kind| !kind.has_sound()) {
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

/// The format of a `file` that starts with `head`. An MP4's index is looked up, wherever it is.
pub fn format_of_file(head: &[u8], mut file: &File) -> Result<Format, Error> {
    let format = format_of(head)?;
    if format != Format::Aac || !signature::is_mp4(head) || signature::has_audio_brand(head) {
        return Ok(format);
    }
    // A pipe has no position, and is read whole later.
    let Ok(position) = file.stream_position() else { return Ok(format) };
    let is_video =
        has_picture(file, 0..u64::MAX, &[b"moov", b"trak", b"mdia", b"hdlr"], &mut 4_096);
    file.seek(SeekFrom::Start(position)).map_err(Error::Io)?;
    Ok(if is_video { Format::Mp4 } else { format })
}

/// Whether a `path` of boxes in these `bytes` leads to the handler of a picture, within so many `steps`.
fn has_picture(mut file: &File, mut bytes: Range<u64>, path: &[&[u8; 4]], steps: &mut u32) -> bool {
    let mut head = [0; 20];
    while !bytes.is_empty()
        && *steps > 0
        && file.seek(SeekFrom::Start(bytes.start)).and_then(|_| file.read_exact(&mut head)).is_ok()
        && let Some((size @ 8.., kind)) = signature::box_header(&head)
    {
        *steps -= 1;
        let end = bytes.start.saturating_add(size as u64);
        let is_found = match path {
            [last] => kind == *last && signature::has(&head, 16, b"vide"),
            _ => kind == path[0] && has_picture(file, bytes.start + 8..end, &path[1..], steps),
        };
        if is_found {
            return true;
        }
        bytes.start = end;
    }
    false
}

/// The format of what follows any ID3 tag, or `None` if it cannot have sound.
pub(crate) fn sound(head: &[u8]) -> Option<Format> {
    match Format::find(head, Kind::has_sound)? {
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
