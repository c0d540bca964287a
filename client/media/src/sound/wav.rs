//! Reads and writes WAV, keeping the chunks that are not sound.

use std::io::{self, BufReader, BufWriter, Read, Seek, SeekFrom, Write};

use super::{
    spec::{Encoding, Shape, Spec, full_scale},
    stream::{Blocks, Decode, Header, Output, Start, Stream, Writer},
    tags::{FIELDS, Field, MAX_FIELD_BYTES, Tags},
};
use crate::{error::Error, format::Format, limits::MAX_TAG_BYTES};

const PCM: u16 = 1;
const FLOAT: u16 = 3;
const A_LAW: u16 = 6;
const MU_LAW: u16 = 7;
const EXTENSIBLE: u16 = 0xfffe;
/// What follows the codec in the identifier of an extensible header.
const GUID_TAIL: &[u8] = b"\x00\x00\x00\x00\x10\x00\x80\x00\x00\xaa\x00\x38\x9b\x71";

/// A program that writes to a pipe cannot know the length, and states zero or at least this.
const UNKNOWN_LENGTH: u64 = 0x7fff_0000;
/// Chunks that are padding, or that describe the very samples which marking changes.
const DROPPED: [&[u8]; 5] = [b"JUNK", b"fact", b"PEAK", b"levl", b"MD5 "];
/// Ends the search for chunks in what is not a chunk list at all.
const MAX_CHUNKS: usize = 1024;

/// The samples of a WAV file.
struct Decoder<'a> {
    data: io::Take<Stream<'a>>,
    codec: u16,
    /// The bytes in one stored sample.
    width: usize,
    channels: usize,
}

pub(super) fn open<'a>(start: Start<'a>) -> Result<(Header, Box<dyn Decode + 'a>), Error> {
    let mut stream = start.stream;
    let broken = |cause| Error::damaged(Format::Wav, cause);
    let chunks = Chunks::read(&mut stream).map_err(Error::Io)?;
    let (codec, width, spec) = parse_format(&chunks.format)?;
    let (start, size) = chunks.data.ok_or_else(|| broken("it has no data chunk"))?;
    let left = (stream.seek(SeekFrom::End(0))).map_err(Error::Io)? - start;
    (stream.seek(SeekFrom::Start(start))).map_err(Error::Io)?;

    let header = Header {
        format: Format::Wav,
        spec,
        length: size.map(|size| size / (width * spec.channels) as u64),
        tags: Tags { verbatim: Some(chunks.others), ..Tags::from_text(&chunks.text) },
    };
    let decoder = Decoder {
        data: stream.take(size.unwrap_or(left).min(left)),
        codec,
        width,
        channels: spec.channels,
    };
    Ok((header, Box::new(decoder)))
}

impl Decode for Decoder<'_> {
    fn skim(self: Box<Self>, check: &dyn Fn(u64) -> Result<(), Error>) -> Result<(), Error> {
        check(self.data.limit() / (self.width * self.channels) as u64)
    }

    fn next_block(&mut self) -> Result<Option<Vec<f32>>, Error> {
        let stride = self.width * self.channels;
        let mut bytes = Vec::with_capacity(4096 * stride);
        let mut block = (&mut self.data).take(4096 * stride as u64);
        block.read_to_end(&mut bytes).map_err(Error::Io)?;
        bytes.truncate(bytes.len() / stride * stride);

        let integer = |bytes| i32::from_le_bytes(bytes) as f32 / full_scale(32);
        let samples = match (self.codec, self.width) {
            (A_LAW, _) => convert(&bytes, |[a]| expand_a_law(a)),
            (MU_LAW, _) => convert(&bytes, |[a]| expand_mu_law(a)),
            (FLOAT, 4) => convert(&bytes, f32::from_le_bytes),
            (FLOAT, _) => convert(&bytes, |bytes| f64::from_le_bytes(bytes) as f32),
            (_, 1) => convert(&bytes, |[a]| integer([0, 0, 0, a ^ 0x80])),
            (_, 2) => convert(&bytes, |[a, b]| integer([0, 0, a, b])),
            (_, 3) => convert(&bytes, |[a, b, c]| integer([0, a, b, c])),
            _ => convert(&bytes, integer),
        };
        Ok((!samples.is_empty()).then_some(samples))
    }
}

fn convert<const WIDTH: usize>(bytes: &[u8], sample: impl Fn([u8; WIDTH]) -> f32) -> Vec<f32> {
    bytes.as_chunks().0.iter().copied().map(sample).collect()
}

fn expand_a_law(code: u8) -> f32 {
    let code = code ^ 0x55;
    let mantissa = i32::from(code & 15) << 4 | 8;
    let magnitude = match code >> 4 & 7 {
        0 => mantissa,
        exponent => (mantissa | 0x100) << (exponent - 1),
    };
    (if code >= 0x80 { magnitude } else { -magnitude }) as f32 / full_scale(16)
}

fn expand_mu_law(code: u8) -> f32 {
    let code = !code;
    let magnitude = ((i32::from(code & 15) << 3 | 0x84) << (code >> 4 & 7)) - 0x84;
    (if code >= 0x80 { -magnitude } else { magnitude }) as f32 / full_scale(16)
}

/// The codec, the bytes in a stored sample, and the sampling that a format chunk states.
fn parse_format(chunk: &[u8]) -> Result<(u16, usize, Spec), Error> {
    let broken = |cause| Error::damaged(Format::Wav, cause);
    let short = |at: usize| match chunk.get(at..at + 2) {
        Some(&[low, high]) => Ok(u16::from_le_bytes([low, high])),
        _ => Err(broken("its format chunk is missing or incomplete")),
    };
    let long = |at| Ok::<_, Error>(u32::from(short(at)?) | u32::from(short(at + 2)?) << 16);

    let (codec, speakers) = match short(0)? {
        EXTENSIBLE => (short(24)?, long(20)?),
        codec => (codec, 0),
    };
    let width = short(14)?.div_ceil(8);
    let encoding = match codec {
        PCM | FLOAT => Encoding::new(codec == FLOAT, width.saturating_mul(8)),
        A_LAW | MU_LAW => (width == 1).then_some(Encoding::Integer(16)),
        _ => return Err(Error::unsupported_sound("compressed WAV, such as ADPCM")),
    };
    let spec = Spec {
        rate: long(4)?,
        channels: short(2)?.into(),
        encoding: encoding.ok_or_else(|| broken("its samples have an impossible size"))?,
        speakers,
    };
    Ok((codec, width.into(), spec.checked()?))
}

#[derive(Default)]
struct Chunks {
    format: Vec<u8>,
    /// Where the samples start, and their size unless they run to the end of the file.
    data: Option<(u64, Option<u64>)>,
    others: Vec<u8>,
    text: Vec<(Field, String)>,
}

impl Chunks {
    fn read(stream: &mut Stream) -> io::Result<Self> {
        let mut position = stream.stream_position()? + 12;
        let end = stream.seek(SeekFrom::End(0))?;
        let mut stream = BufReader::new(stream);
        let mut chunks = Self::default();
        let mut large_size = None;
        for _ in 0..MAX_CHUNKS {
            let Some(left) = end.checked_sub(position.saturating_add(8)) else {
                break;
            };
            let (mut id, mut size) = ([0; 4], [0; 4]);
            stream.seek(SeekFrom::Start(position))?;
            stream.read_exact(&mut id)?;
            stream.read_exact(&mut size)?;
            let mut size = u64::from(u32::from_le_bytes(size));

            if &id == b"data" && chunks.data.is_none() {
                size = large_size.unwrap_or(size);
                let unknown = size == 0 || (size >= UNKNOWN_LENGTH && size > left);
                chunks.data = Some((position + 8, (!unknown).then_some(size)));
                if unknown {
                    break;
                }
            } else if size > left || !id.iter().all(|byte| (b' '..=b'~').contains(byte)) {
                break;
            } else if size <= MAX_TAG_BYTES.saturating_sub(chunks.others.len()) as u64
                && !DROPPED.contains(&&id[..])
            {
                let mut body = vec![0; size as usize];
                stream.read_exact(&mut body)?;
                match &id {
                    b"fmt " => chunks.format = body,
                    b"ds64" => {
                        large_size = body.as_chunks().0.get(1).map(|&n| u64::from_le_bytes(n))
                    }
                    b"data" => {}
                    _ => chunks.keep(&id, &body),
                }
            }
            position += 8 + size + size % 2;
        }
        Ok(chunks)
    }

    fn keep(&mut self, id: &[u8; 4], body: &[u8]) {
        self.others.extend(chunk(id, body));
        let (b"LIST", Some(mut list)) = (id, body.strip_prefix(b"INFO")) else {
            return;
        };
        while let Some((&[ref id @ .., a, b, c, d], rest)) = list.split_first_chunk::<8>() {
            let size = u32::from_le_bytes([a, b, c, d]) as usize;
            let Some(value) = rest.get(..size) else { break };
            let field = FIELDS.into_iter().find(|field| field.1 == id && size <= MAX_FIELD_BYTES);
            if let Some(field) = field.filter(|field| self.text.iter().all(|old| old.0 != *field)) {
                let value = String::from_utf8_lossy(value);
                self.text.push((field, value.trim_end_matches('\0').into()));
            }
            list = rest.get(size + size % 2..).unwrap_or_default();
        }
    }
}

fn chunk(id: &[u8; 4], body: &[u8]) -> Vec<u8> {
    let size = (body.len() as u32).to_le_bytes();
    [id, &size, body, &[0][..body.len() % 2]].concat()
}

pub(super) fn writer<E: From<Error>>() -> Writer<E> {
    Writer { is_deep: true, encode_text: info_chunk, write }
}

/// The chunk that holds `text`, or nothing if there is none.
fn info_chunk(text: &[(Field, String)]) -> Vec<u8> {
    if text.is_empty() {
        return Vec::new();
    }
    let mut list = b"INFO".to_vec();
    for ((_, id), value) in text {
        list.extend(chunk(id, &[value.as_bytes(), &[0]].concat()));
    }
    chunk(b"LIST", &list)
}

/// Writes a file of the given shape. `tags` are whole chunks.
fn write<E: From<Error>>(
    output: &mut dyn Output,
    shape: &Shape,
    tags: &[u8],
    next_block: Blocks<E>,
) -> Result<(), E> {
    let mut output = BufWriter::with_capacity(1 << 16, output);
    let size = shape.length * shape.spec.stride() as u64;
    let chunks = [b"WAVE", &format_chunk(shape.spec)[..], tags, b"data"].concat();
    let total = u32::try_from(chunks.len() as u64 + 4 + size + size % 2);
    let total = total.map_err(|_| Error::Unwritable {
        format: Format::Wav,
        cause: "it holds at most 4 GiB".into(),
    })?;
    let mut put = |bytes: &[u8]| output.write_all(bytes).map_err(Error::Io);
    put(&[b"RIFF", &total.to_le_bytes(), &chunks[..]].concat())?;
    put(&(size as u32).to_le_bytes())?;

    while let Some(block) = next_block()? {
        let integer = |sample: f32| ((sample * full_scale(32)) as i32).to_le_bytes();
        put(&match shape.spec.encoding {
            Encoding::Float(32) => store(&block, f32::to_le_bytes),
            Encoding::Float(_) => store(&block, |sample| f64::from(sample).to_le_bytes()),
            Encoding::Integer(8) => store(&block, |sample| [integer(sample)[3] ^ 0x80]),
            Encoding::Integer(16) => store(&block, |sample| top::<2>(integer(sample))),
            Encoding::Integer(24) => store(&block, |sample| top::<3>(integer(sample))),
            Encoding::Integer(_) => store(&block, integer),
        })?;
    }
    put(&[0][..(size % 2) as usize])?;
    Ok(output.flush().map_err(Error::Io)?)
}

fn store<const WIDTH: usize>(samples: &[f32], bytes: impl Fn(f32) -> [u8; WIDTH]) -> Vec<u8> {
    let samples: Vec<_> = samples.iter().copied().map(bytes).collect();
    samples.into_flattened()
}

fn top<const WIDTH: usize>(bytes: [u8; 4]) -> [u8; WIDTH] {
    std::array::from_fn(|i| bytes[4 - WIDTH + i])
}

fn format_chunk(spec: Spec) -> Vec<u8> {
    let codec = if spec.encoding.is_float() { FLOAT } else { PCM };
    let extensible = spec.speakers != 0 || spec.channels > 2;
    let bits = u16::from(spec.encoding.bits());
    let mut body = Vec::new();
    body.extend((if extensible { EXTENSIBLE } else { codec }).to_le_bytes());
    body.extend((spec.channels as u16).to_le_bytes());
    body.extend(spec.rate.to_le_bytes());
    body.extend((spec.rate * spec.stride() as u32).to_le_bytes());
    body.extend((spec.stride() as u16).to_le_bytes());
    body.extend(bits.to_le_bytes());
    if extensible {
        body.extend(22u16.to_le_bytes());
        body.extend(bits.to_le_bytes());
        body.extend(spec.speakers.to_le_bytes());
        body.extend(codec.to_le_bytes());
        body.extend(GUID_TAIL);
    }
    chunk(b"fmt ", &body)
}
