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
