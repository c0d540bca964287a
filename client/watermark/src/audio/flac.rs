//! Writes FLAC, and copies its metadata blocks without interpreting them.

use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};

use flac_codec::encode::{FlacSampleWriter, Options};

use super::{
    AudioError,
    spec::{Shape, full_scale},
    tags::{Field, MAX_TAG_BYTES},
};
use crate::{Error, Format};

const STREAM_INFO: u8 = 0;
const PADDING: u8 = 1;
const SEEK_TABLE: u8 = 3;
const COMMENT: u8 = 4;
/// Set in the kind of the block that the sound follows.
const LAST: u8 = 0x80;
/// The signature and the stream information, with which every file starts.
const START_BYTES: usize = 42;

/// The metadata blocks of the file at the stream's position that hold for a copy too.
pub(super) fn read_blocks(stream: &mut (impl Read + Seek)) -> io::Result<Vec<u8>> {
    stream.seek(SeekFrom::Current(4))?;
    let mut blocks = Vec::new();
    loop {
        let mut header = [0; 4];
        stream.read_exact(&mut header)?;
        let [flagged, a, b, c] = header;
        let (kind, size) = (flagged & !LAST, u32::from_be_bytes([0, a, b, c]));
        let fits = blocks.len() + size as usize <= MAX_TAG_BYTES;
        if fits && !matches!(kind, STREAM_INFO | PADDING | SEEK_TABLE) {
            blocks.extend([kind, a, b, c]);
            stream.take(size.into()).read_to_end(&mut blocks)?;
        } else {
            stream.seek(SeekFrom::Current(size.into()))?;
        }
        if flagged & LAST != 0 {
            return Ok(blocks);
        }
    }
}

/// The block that holds `text`, or nothing if there is none.
pub(super) fn comment_block(text: &[(Field, String)]) -> Vec<u8> {
    if text.is_empty() {
        return Vec::new();
    }
    // An empty vendor string, then the count of fields.
    let mut body = [[0; 4], (text.len() as u32).to_le_bytes()].concat();
    for ((name, _), value) in text {
        let field = format!("{name}={value}");
        body.extend((field.len() as u32).to_le_bytes());
        body.extend(field.bytes());
    }
    [&[COMMENT], &(body.len() as u32).to_be_bytes()[1..], &body].concat()
}

/// Writes a file of the given shape, whose samples are integers. `tags` are whole blocks.
pub(super) fn write(
    mut output: impl Read + Write + Seek,
    shape: &Shape,
    tags: &[u8],
    mut next_block: impl FnMut() -> Result<Option<Vec<f32>>, Error>,
) -> Result<(), Error> {
    let blocks = [tags, &[LAST | PADDING, 0, 0, 0]].concat();
    output.write_all(&blocks).map_err(AudioError::Io)?;

    let (spec, bits) = (shape.spec, shape.spec.encoding.bits());
    let mut buffer = BufWriter::with_capacity(1 << 16, &mut output);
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
    buffer.flush().map_err(AudioError::Io)?;
    drop(buffer);
    Ok(move_start_before(&blocks, output).map_err(AudioError::Io)?)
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
        flac_codec::Error::Io(error) => AudioError::Io(error).into(),
        error => Error::Unwritable { format: Format::Flac, cause: error.to_string() },
    }
}
