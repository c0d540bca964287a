//! Reads AIFF and AIFF-C.

use std::io::{BufReader, Read, Seek, SeekFrom};

use super::{
    id3,
    pcm::{Codec, Decoder, Storage},
    spec::{Encoding, Spec},
    stream::{Decode, Header, Start},
    tags::Tags,
};
use crate::{error::Error, format::Format, limits::MAX_TAG_BYTES};

/// Ends the search for chunks in what is not a chunk list at all.
const MAX_CHUNKS: usize = 1024;

const TEXTS: [(&[u8; 4], &str); 4] =
    [(b"NAME", "TITLE"), (b"AUTH", "ARTIST"), (b"(c) ", "COPYRIGHT"), (b"ANNO", "COMMENT")];

pub(super) fn open<'a>(start: Start<'a>) -> Result<(Header, Box<dyn Decode + 'a>), Error> {
    let mut stream = BufReader::new(start.stream);
    let mut position = stream.stream_position().map_err(Error::Io)? + 12;
    let end = stream.seek(SeekFrom::End(0)).map_err(Error::Io)?;
    let (mut common, mut data, mut speakers) = (Vec::new(), None, 0);
    let (mut tags, mut allowance) = (Tags::default(), MAX_TAG_BYTES as u64);
    for _ in 0..MAX_CHUNKS {
        let mut header = [[0; 4]; 2];
        if stream
            .seek(SeekFrom::Start(position))
            .and_then(|_| stream.read_exact(header.as_flattened_mut()))
            .is_err()
        {
            break;
        }
        let (name, size, mut body) =
            (&header[0], u64::from(u32::from_be_bytes(header[1])), Vec::new());
        let wanted = if name == b"SSND" { 4 } else { size.min(allowance) };
        allowance = allowance.saturating_sub(wanted);
        (&mut stream).take(wanted).read_to_end(&mut body).map_err(Error::Io)?;
        let number = |at: usize| Some(u32::from_be_bytes(*body.get(at..)?.first_chunk()?));
        match (name, TEXTS.iter().find(|text| text.0 == name)) {
            (b"COMM", _) => common = body,
            (b"SSND", _) => data = number(0).map(|offset| position + 16 + u64::from(offset)),
            (b"ID3 " | b"id3 ", _) => id3::read(&body, &mut tags),
            // Of Apple's layouts, only that for 5.1 and those that give a mask are in WAV's order.
            (b"CHAN", _) => match number(0) {
                Some(0x1_0000) => speakers = number(4).unwrap_or(0),
                Some(0x79_0006) => speakers = 0x3f,
                Some(0x64_0001 | 0x65_0002) => {}
                _ => tags.lose("the names of the speakers"),
            },
            (_, Some((_, field))) => tags.add(field, &String::from_utf8_lossy(&body)),
            (b"FVER" | b"FLLR", _) => {}
            _ => tags.lose("markers, loops and an editor's notes"),
        }
        position += 8 + size + size % 2;
    }

    let (storage, spec, length) = parse_common(&common, start.head.get(11) == Some(&b'C'))?;
    let data = data.ok_or_else(|| Error::damaged(Format::Aiff, "it has no sound chunk"))?;
    // A program that writes to a pipe cannot know the length.
    let length = (length > 0).then_some(length);
    let size =
        length.map_or(u64::MAX, |it| it * storage.stride() as u64).min(end.saturating_sub(data));
    stream.seek(SeekFrom::Start(data)).map_err(Error::Io)?;
    let header = Header { format: Format::Aiff, spec: Spec { speakers, ..spec }, length, tags };
    Ok((header, Box::new(Decoder(storage, stream.take(size)))))
}

fn parse_common(chunk: &[u8], names_codec: bool) -> Result<(Storage, Spec, u64), Error> {
    let broken = |cause| Error::damaged(Format::Aiff, cause);
    let chunk = chunk
        .get(..if names_codec { 22 } else { 18 })
        .ok_or_else(|| broken("its common chunk is missing or incomplete"))?;
    let number = |at: usize, size: usize| {
        chunk[at..][..size].iter().fold(0, |number, &byte| number << 8 | u64::from(byte))
    };
    let stated = number(6, 2).div_ceil(8) as usize;
    let (codec, width) = match &chunk[18..] {
        b"" | b"NONE" | b"twos" | b"sowt" | b"in24" | b"in32" => (Codec::Signed, stated),
        b"raw " => (Codec::Unsigned, 1),
        b"fl32" | b"FL32" => (Codec::Float, 4),
        b"fl64" | b"FL64" => (Codec::Float, 8),
        b"alaw" | b"ALAW" => (Codec::ALaw, 1),
        b"ulaw" | b"ULAW" => (Codec::MuLaw, 1),
        _ => return Err(Error::unsupported_sound("compressed AIFF, such as ADPCM")),
    };
    let bits =
        if matches!(codec, Codec::ALaw | Codec::MuLaw) { 16 } else { 8 * width.min(9) as u16 };
    let spec = Spec {
        // A float of 80 bits.
        rate: (number(10, 8) as f64 * 2f64.powi(number(8, 2) as i32 - 16_446)).round() as u32,
        channels: number(0, 2) as usize,
        encoding: Encoding::new(codec == Codec::Float, bits)
            .ok_or_else(|| broken("its samples have an impossible size"))?,
        speakers: 0,
    };
    let storage =
        Storage { codec, width, channels: spec.channels, is_big_endian: &chunk[18..] != b"sowt" };
    Ok((storage, spec.checked()?, number(2, 4)))
}
