//! Tells audio formats apart by the start of a file.

use memchr::memmem;

use crate::{Error, Format};

const CONVERT: &str = "convert it to WAV or FLAC first; the mark survives that";

/// The error for audio in a format or codec that cannot be read.
pub(super) fn unsupported(name: &'static str) -> Error {
    Error::Unsupported { name, help: CONVERT }
}

/// The error for a container that turns out to hold video.
pub(super) fn video(name: &'static str) -> Error {
    Error::Unsupported {
        name,
        help: "video carries no mark, but its sound track saved as WAV can be read",
    }
}

/// The format of the file that starts with `head`, or `None` if it is not audio.
///
/// Where `head` ends too early to tell, inside a large ID3 tag or before an MP4 file's index, this
/// is the likeliest format. Opening the file settles it.
pub(crate) fn format_of(head: &[u8]) -> Result<Option<Format>, Error> {
    match id3_length(head) {
        None => untagged(head),
        Some(length) => {
            let format = untagged(head.get(length..).unwrap_or_default())?;
            Ok(format.or(Some(Format::Mp3)))
        }
    }
}

/// The length of the ID3v2 tag that `head` starts with.
pub(super) fn id3_length(head: &[u8]) -> Option<usize> {
    const HEADER: usize = 10;
    let &[b'I', b'D', b'3', 2..=4, _, flags, ref size @ ..] = head.first_chunk::<HEADER>()? else {
        return None;
    };
    let size = (size.iter()).fold(0, |size, byte| size << 7 | usize::from(byte & 0x7f));
    let footer = if flags & 0x10 == 0 { 0 } else { HEADER };
    Some(HEADER + size + footer)
}

/// Like [`format_of`], for what follows any ID3 tag.
pub(super) fn untagged(head: &[u8]) -> Result<Option<Format>, Error> {
    let has = |offset: usize, magic: &[u8]| {
        head.get(offset..).is_some_and(|rest| rest.starts_with(magic))
    };
    let name = match head {
        _ if (has(0, b"RIFF") || has(0, b"RF64")) && has(8, b"WAVE") => {
            return Ok(Some(Format::Wav));
        }
        _ if has(0, b"fLaC") => return Ok(Some(Format::Flac)),
        _ if has(4, b"ftyp") => return Ok(is_mp4_audio(head).then_some(Format::Aac)),
        [0xff, second, ..] if second & 0xf6 == 0xf0 => return Ok(Some(Format::Aac)),
        [0xff, second, ..] if second & 0xe6 == 0xe2 => return Ok(Some(Format::Mp3)),
        [0xff, second, ..] if second & 0xe6 == 0xe4 => "MP2 audio",
        _ if has(0, b"OggS") => {
            let packet = 27 + head.get(26).map_or(0, |&lacing| usize::from(lacing));
            match () {
                () if has(packet, b"OpusHead") => "Opus audio",
                () if has(packet, b"Speex") => "Speex audio",
                () if has(packet, b"\x7fFLAC") => "FLAC inside Ogg",
                () if has(packet, b"\x80theora") => return Err(video("Ogg video")),
                () => return Ok(Some(Format::Ogg)),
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
        _ => return Ok(None),
    };
    Err(unsupported(name))
}

/// Whether an MP4 file says that it is audio. Its only pictures are then covers and chapters.
pub(super) fn has_audio_brand(head: &[u8]) -> bool {
    matches!(head.get(8..12), Some(b"M4A " | b"M4B "))
}

fn is_mp4_audio(head: &[u8]) -> bool {
    if !matches!(head.get(8..11), Some(b"iso" | b"mp4" | b"das" | b"3gp")) {
        return has_audio_brand(head);
    }
    let mut rest = head;
    while let Some((size, kind)) = box_header(rest) {
        if kind == b"moov" {
            let index = &rest[..size.min(rest.len())];
            let has_track = |handler: &[u8]| {
                memmem::find_iter(index, b"hdlr")
                    .any(|at| index.get(at + 12..at + 16) == Some(handler))
            };
            return has_track(b"soun") && !has_track(b"vide");
        }
        match rest.get(size..) {
            Some(next) if size >= 8 => rest = next,
            _ => return kind == b"mdat",
        }
    }
    false
}

/// The size and the kind of the MP4 box that `bytes` start with.
pub(super) fn box_header(bytes: &[u8]) -> Option<(usize, &[u8; 4])> {
    let (size, rest) = bytes.split_first_chunk()?;
    let (kind, rest) = rest.split_first_chunk()?;
    let size = match u32::from_be_bytes(*size) {
        1 => u64::from_be_bytes(*rest.first_chunk()?),
        size => size.into(),
    };
    Some((size.try_into().ok()?, kind))
}
