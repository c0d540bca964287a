//! Tells formats apart by their first bytes, and names the well-known ones that cannot be read.

use crate::{
    error::Error,
    format::{Format, Kind},
    limits::MAX_FILE_BYTES,
    signature,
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
    match signature::id3_length(content) {
        None => sound(content)?.ok_or_else(|| refusal(content)),
        Some(length) => {
            Ok(sound(content.get(length..).unwrap_or_default())?.unwrap_or(Format::Mp3))
        }
    }
}

/// The format of what follows any ID3 tag, or `None` if it is not sound.
pub(crate) fn sound(head: &[u8]) -> Result<Option<Format>, Error> {
    match sound_refusal(head) {
        Some(error) => Err(error),
        None => Ok(Format::find(head, |kind| kind == Kind::Sound)),
    }
}

/// The error for sound in a well-known format that cannot be read.
fn sound_refusal(head: &[u8]) -> Option<Error> {
    let has = |offset: usize, magic: &[u8]| signature::has(head, offset, magic);
    let name = match head {
        _ if signature::is_mp4(head) => return None,
        [0xff, second, ..] if second & 0xe6 == 0xe4 => "MP2 audio",
        _ if has(0, b"OggS") => {
            let packet = 27 + head.get(26).map_or(0, |&lacing| usize::from(lacing));
            match () {
                () if has(packet, b"OpusHead") => "Opus audio",
                () if has(packet, b"Speex") => "Speex audio",
                () if has(packet, b"\x7fFLAC") => "FLAC inside Ogg",
                () if has(packet, b"\x80theora") => return Some(Error::video("Ogg video")),
                () => return None,
            }
        }
        _ if has(0, b"FORM") && has(8, b"AIF") => "AIFF audio",
        _ if has(0, b"RIFX") && has(8, b"WAVE") => "big-endian WAV",
        _ if has(0, b"riff\x2e\x91\xcf\x11") => "Wave64 audio",
        _ if has(0, b"caff") => "Core Audio",
        _ if has(0, b".snd") => "Sun audio",
        _ if has(0, b"wvpk") => "WavPack audio",
        _ if has(0, b"MAC ") => "Monkey's Audio",
        _ if has(0, b"#!AMR") => "AMR audio",
        _ if has(0, b"\x30\x26\xb2\x75\x8e\x66\xcf\x11") => "Windows Media",
        _ => return None,
    };
    Some(Error::unsupported_sound(name))
}

/// The error for any other file that cannot be read, which names the format if it is a well-known one.
fn refusal(content: &[u8]) -> Error {
    const PICTURE: &str = "convert it to PNG or JPEG first; the mark survives that";
    const VIDEO: &str = "video carries no mark, but a frame saved as PNG can be read";
    const PROGRAM: &str = "only x86-64 ELF programs carry a mark";

    let has = |offset: usize, magic: &[u8]| signature::has(content, offset, magic);
    let brand = |brands: &[&[u8]]| has(4, b"ftyp") && brands.iter().any(|brand| has(8, brand));
    let (name, help) = if brand(&[b"avif", b"avis"]) {
        ("AVIF", PICTURE)
    } else if brand(&[b"hei", b"hev", b"mif1", b"msf1"]) {
        ("HEIC", PICTURE)
    } else if has(0, b"GIF8") {
        ("GIF", PICTURE)
    } else if has(0, b"BM") && has(6, &[0; 4]) {
        ("BMP", PICTURE)
    } else if has(0, &[0xff, 0x0a]) || has(4, b"JXL ") {
        ("JPEG XL", PICTURE)
    } else if has(4, b"jP  ") {
        ("JPEG 2000", PICTURE)
    } else if has(0, b"%PDF") {
        ("PDF", PICTURE)
    } else if has(4, b"ftyp") {
        ("MP4 or QuickTime video", VIDEO)
    } else if has(0, &[0x1a, 0x45, 0xdf, 0xa3]) {
        ("Matroska or WebM video", VIDEO)
    } else if has(0, b"RIFF") && has(8, b"AVI ") {
        ("AVI video", VIDEO)
    } else if has(0, b"MZ") {
        ("a Windows PE program", PROGRAM)
    } else if has(0, &[0xcf, 0xfa, 0xed, 0xfe]) {
        ("a Mach-O program", PROGRAM)
    } else {
        return Error::UnknownFormat;
    };
    Error::Unsupported { name, help }
}
