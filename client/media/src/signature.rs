//! What the start of a file looks like, where that takes more than a line in the table.

use memchr::memmem;

/// Whether `magic` stands at `offset`.
pub(crate) fn has(head: &[u8], offset: usize, magic: &[u8]) -> bool {
    head.get(offset..).is_some_and(|rest| rest.starts_with(magic))
}

pub(crate) fn is_tiff(head: &[u8]) -> bool {
    matches!(head, [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..])
}

pub(crate) fn is_wav(head: &[u8]) -> bool {
    (has(head, 0, b"RIFF") || has(head, 0, b"RF64")) && has(head, 8, b"WAVE")
}

pub(crate) fn is_mp3(head: &[u8]) -> bool {
    matches!(head, [0xff, second, ..] if second & 0xe6 == 0xe2) && !is_mp4(head)
}

pub(crate) fn is_aac(head: &[u8]) -> bool {
    match is_mp4(head) {
        true => is_mp4_audio(head),
        false => matches!(head, [0xff, second, ..] if second & 0xf6 == 0xf0),
    }
}

/// Such a file starts with a size, which may look like another signature.
pub(crate) fn is_mp4(head: &[u8]) -> bool {
    has(head, 4, b"ftyp")
}

/// Whether a file that is laid out like MP4 has one of these brands, or one that starts so.
pub(crate) fn has_brand(head: &[u8], brands: &[&[u8]]) -> bool {
    is_mp4(head) && brands.iter().any(|brand| has(head, 8, brand))
}

pub(crate) fn is_ogg(head: &[u8]) -> bool {
    has(head, 0, b"OggS") && !is_mp4(head)
}

/// Whether the first packet of an Ogg file starts with `magic`.
pub(crate) fn has_ogg_packet(head: &[u8], magic: &[u8]) -> bool {
    is_ogg(head) && head.get(26).is_some_and(|&lacing| has(head, 27 + usize::from(lacing), magic))
}

/// What `ffmpeg` calls the format of a file that only it can read. None of these names further files.
pub(crate) fn demuxer(head: &[u8]) -> Option<&'static str> {
    let has = |offset: usize, magic: &[u8]| has(head, offset, magic);
    let has_packets =
        |size: usize| (0..size).any(|first| (0..8).all(|i| has(first + i * size, b"G")));
    Some(match head {
        _ if is_mp4(head)
            || [b"moov", b"mdat", b"wide", b"styp"].iter().any(|kind| has(4, *kind)) =>
        {
            "mov"
        }
        _ if [&b"OpusHead"[..], b"Speex", b"\x7fFLAC", b"\x80theora", b"fishead"]
            .iter()
            .any(|it| has_ogg_packet(head, it)) =>
        {
            "ogg"
        }
        _ if is_ogg(head) => return None,
        _ if has(0, &[0x1a, 0x45, 0xdf, 0xa3]) => "matroska",
        _ if has(0, b"RIFF") && has(8, b"AVI ") => "avi",
        _ if has(0, b"RIFX") && has(8, b"WAVE") => "wav",
        _ if has(0, b"riff\x2e\x91\xcf\x11") => "w64",
        _ if has(0, b"caff") => "caf",
        _ if has(0, b".snd") => "au",
        _ if has(0, b"wvpk") => "wv",
        _ if has(0, b"MAC ") => "ape",
        _ if has(0, b"#!AMR") => "amr",
        _ if has(0, b"FLV\x01") => "flv",
        _ if has(0, b"\x30\x26\xb2\x75\x8e\x66\xcf\x11") => "asf",
        _ if has(0, b"\x06\x0e\x2b\x34\x02\x05\x01\x01\x0d\x01\x02") => "mxf",
        _ if has(0, b"\0\0\x01\xba") => "mpeg",
        _ if has(0, b"\x1f\x07\0") => "dv",
        _ if has(0, b"nut/multimedia") => "nut",
        _ if has(0, b"YUV4MPEG2 ") => "yuv4mpegpipe",
        _ if has(0, b"DKIF") => "ivf",
        _ if has_packets(188) || has_packets(192) => "mpegts",
        [0xff, second, ..] if second & 0xe6 == 0xe4 => "mp3",
        _ => return None,
    })
}

pub(crate) fn is_other_video(head: &[u8]) -> bool {
    match demuxer(head) {
        Some("ogg") => has_ogg_packet(head, b"\x80theora") || has_ogg_packet(head, b"fishead"),
        name => matches!(
            name,
            Some("avi" | "flv" | "asf" | "mpeg" | "dv" | "nut" | "yuv4mpegpipe" | "ivf")
        ),
    }
}

/// The length of the ID3v2 tag that `head` starts with.
pub(crate) fn id3_length(head: &[u8]) -> Option<usize> {
    const HEADER: usize = 10;
    let &[b'I', b'D', b'3', 2..=4, _, flags, ref size @ ..] = head.first_chunk::<HEADER>()? else {
        return None;
    };
    let size = (size.iter()).fold(0, |size, byte| size << 7 | usize::from(byte & 0x7f));
    let footer = if flags & 0x10 == 0 { 0 } else { HEADER };
    Some(HEADER + size + footer)
}

/// Whether an MP4 file says that it is audio. Its only pictures are then covers and chapters.
pub(crate) fn has_audio_brand(head: &[u8]) -> bool {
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
pub(crate) fn box_header(bytes: &[u8]) -> Option<(usize, &[u8; 4])> {
    let (size, rest) = bytes.split_first_chunk()?;
    let (kind, rest) = rest.split_first_chunk()?;
    let size = match u32::from_be_bytes(*size) {
        1 => u64::from_be_bytes(*rest.first_chunk()?),
        size => size.into(),
    };
    Some((size.try_into().ok()?, kind))
}
