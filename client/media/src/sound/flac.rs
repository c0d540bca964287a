//! Writes FLAC, and copies its metadata blocks without interpreting them.

use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};

use flac_codec::encode::{FlacSampleWriter, Options};

use super::{
    spec::{Shape, full_scale},
    stream::{self, Output, Writer},
    tags::{MAX_FIELDS, TOO_LARGE, Tags, comment_count},
};
use crate::{error::Error, format::Format, limits::MAX_TAG_BYTES};

const STREAM_INFO: u8 = 0;
const PADDING: u8 = 1;
const SEEK_TABLE: u8 = 3;
const COMMENT: u8 = 4;
const PICTURE: u8 = 6;
/// Set in the kind of the block that the sound follows.
const LAST: u8 = 0x80;
/// An empty block that only ends the metadata.
const END: [u8; 4] = [LAST | PADDING, 0, 0, 0];
/// The signature and the stream information, with which every file starts.
const START_BYTES: usize = 42;
/// Encoders write about four.
const MAX_BLOCKS: usize = 1024;

/// The field that says which speakers the channels feed, if not the usual ones for their number.
const SPEAKERS: &str = "WAVEFORMATEXTENSIBLE_CHANNEL_MASK";

pub(super) fn name_speakers(speakers: u32, tags: &mut Tags) {
    if speakers != 0 {
        tags.text.insert(0, (SPEAKERS.into(), format!("{speakers:#x}")));
    }
}

/// Takes the speakers out of `tags`, if they name as many as there are `channels`.
pub(super) fn take_speakers(tags: &mut Tags, channels: usize) -> Option<u32> {
    let (_, mask) = tags.text.extract_if(.., |field| field.0 == SPEAKERS).last()?;
    let mask = u32::from_str_radix(mask.to_lowercase().strip_prefix("0x")?, 16).ok()?;
    (mask.count_ones() as usize == channels).then_some(mask)
}

/// What a file has before its sound.
pub(super) struct Blocks {
    /// Those that hold for a copy too.
    pub(super) kept: Vec<u8>,
    /// The start of a file with only what the decoder needs: it keeps whatever it is shown.
    pub(super) essentials: Vec<u8>,
}

/// Reads from the signature of a file up to its sound.
pub(super) fn read_blocks(stream: &mut (impl Read + Seek), tags: &mut Tags) -> io::Result<Blocks> {
    stream.seek(SeekFrom::Current(4))?;
    let (mut kept, mut information, mut comment) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..MAX_BLOCKS {
        let mut header = [0; 4];
        stream.read_exact(&mut header)?;
        let [flagged, a, b, c] = header;
        let (kind, size) = (flagged & !LAST, u32::from_be_bytes([0, a, b, c]));
        let mut append_to = |blocks: &mut Vec<u8>| {
            blocks.extend([kind, a, b, c]);
            stream.take(size.into()).read_to_end(blocks)
        };
        let start = kept.len();
        let fits = start + size as usize <= MAX_TAG_BYTES;
        if kind == STREAM_INFO && information.is_empty() {
            append_to(&mut information)?;
        } else if fits && !matches!(kind, STREAM_INFO | PADDING | SEEK_TABLE) {
            append_to(&mut kept)?;
            let is_short = comment_count(&kept[start + 4..]).is_some_and(|n| n <= MAX_FIELDS);
            if kind == COMMENT && comment.is_empty() && is_short {
                comment = kept[start..].to_vec();
            } else if kind != PICTURE || read_picture(&kept[start + 4..], tags).is_none() {
                tags.lose("blocks that only FLAC has, such as a cue sheet");
            }
        } else {
            (!fits && kind != PADDING).then(|| tags.lose(TOO_LARGE));
            stream.seek(SeekFrom::Current(size.into()))?;
        }
        if flagged & LAST != 0 {
            let essentials = [&b"fLaC"[..], &information, &comment, &END].concat();
            return Ok(Blocks { kept, essentials });
        }
    }
    Err(io::Error::other("it has too many metadata blocks"))
}

fn read_picture(mut rest: &[u8], tags: &mut Tags) -> Option<()> {
    let kind = *rest.get(3)?;
    let mut field = |skipped: usize| {
        let (size, after) = rest.get(skipped..)?.split_first_chunk()?;
        rest = after;
        rest.split_off(..u32::from_be_bytes(*size) as usize)
    };
    let (media_type, _description, bytes) = (field(4)?, field(0)?, field(16)?);
    tags.add_cover(kind, str::from_utf8(media_type).ok()?, bytes);
    Some(())
}

pub(super) fn writer<E: From<Error>>() -> Writer<E> {
    // FLAC has no floats, and many players refuse its 32-bit samples.
    Writer { is_deep: false, encode_tags: tag_blocks, write }
}

fn tag_blocks(tags: &Tags) -> Vec<u8> {
    let block = |kind: u8, body: Vec<u8>| {
        [&[kind], &(body.len() as u32).to_be_bytes()[1..], &body].concat()
    };
    // An empty vendor string, then the count of fields.
    let mut body = [[0; 4], (tags.text.len() as u32).to_le_bytes()].concat();
    for field in tags.text.iter().map(|(name, value)| format!("{name}={value}")) {
        body.extend((field.len() as u32).to_le_bytes());
        body.extend(field.bytes());
    }
    let sized = |bytes: &[u8]| [&(bytes.len() as u32).to_be_bytes(), bytes].concat();
    // The description and the size in pixels may be left empty.
    let pictures = tags.covers.iter().map(|it| {
        block(
            PICTURE,
            [
                &[0, 0, 0, it.kind],
                &sized(it.media_type.as_bytes())[..],
                &[0; 20],
                &sized(&it.bytes),
            ]
            .concat(),
        )
    });
    (!tags.text.is_empty())
        .then(|| block(COMMENT, body))
        .into_iter()
        .chain(pictures)
        .flatten()
        .collect()
}

/// Writes a file of the given shape, whose samples are integers. `tags` are whole blocks.
fn write<E: From<Error>>(
    output: &mut dyn Output,
    shape: &Shape,
    tags: &[u8],
    next_block: stream::Blocks<E>,
) -> Result<(), E> {
    let blocks = [tags, &END].concat();
    output.write_all(&blocks).map_err(Error::Io)?;

    let (spec, bits) = (shape.spec, shape.spec.encoding.bits());
    let mut buffer = BufWriter::with_capacity(1 << 16, &mut *output);
    let options = Options::default().no_padding().no_seektable();
    let channels = spec.channels as u8;
    let mut encoder =
        FlacSampleWriter::new(&mut buffer, options, spec.rate, bits.into(), channels, None)
            .map_err(refusal)?;
    while let Some(block) = next_block()? {
        let integers = block.iter().map(|sample| (sample * full_scale(bits)) as i32);
        (encoder.write(&integers.collect::<Vec<_>>())).map_err(refusal)?;
    }
    encoder.finalize().map_err(refusal)?;
    buffer.flush().map_err(Error::Io)?;
    drop(buffer);
    Ok(move_start_before(&blocks, output).map_err(Error::Io)?)
}

/// The encoder takes no raw blocks, so it wrote its file after them. This swaps the two.
fn move_start_before(blocks: &[u8], mut output: impl Read + Write + Seek) -> io::Result<()> {
    let mut start = [0; START_BYTES];
    output.seek(SeekFrom::Start(blocks.len() as u64))?;
    output.read_exact(&mut start)?;
    start[4] &= !LAST;
    output.rewind()?;
    output.write_all(&start)?;
    output.write_all(blocks)
}

fn refusal(error: flac_codec::Error) -> Error {
    match error {
        flac_codec::Error::Io(error) => Error::Io(error),
        error => Error::Unwritable { format: Format::Flac, cause: error.to_string() },
    }
}
