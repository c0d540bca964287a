//! Reads and writes WAV, keeping the chunks that are not sound.

use std::io::{self, BufReader, BufWriter, Read, Seek, SeekFrom, Write};

use super::{
    foreign, id3, mp3,
    pcm::{Codec, Decoder, Storage},
    spec::{Encoding, Shape, Spec, full_scale},
    stream::{Blocks, Decode, Header, Output, Start, Stream, Writer},
    tags::{BULK, INFO, TOO_LARGE, Tags},
};
use crate::{error::Error, format::Format, limits::MAX_TAG_BYTES};

const PCM: u16 = 1;
const FLOAT: u16 = 3;
const A_LAW: u16 = 6;
const MU_LAW: u16 = 7;
const MP3: u16 = 0x55;
const EXTENSIBLE: u16 = 0xfffe;
/// What follows the codec in the identifier of an extensible header.
const GUID_TAIL: &[u8] = b"\x00\x00\x00\x00\x10\x00\x80\x00\x00\xaa\x00\x38\x9b\x71";

/// A program that writes to a pipe cannot know the length, and states zero or at least this.
const UNKNOWN_LENGTH: u64 = 0x7fff_0000;
/// Chunks that are padding, or that describe the very samples which marking changes.
const DROPPED: [&[u8]; 5] = [b"JUNK", b"fact", b"PEAK", b"levl", b"MD5 "];
/// Ends the search for chunks in what is not a chunk list at all.
const MAX_CHUNKS: usize = 1024;

pub(super) fn open<'a>(mut start: Start<'a>) -> Result<(Header, Box<dyn Decode + 'a>), Error> {
    let Chunks { format, data, others, tags } =
        Chunks::read(&mut start.stream).map_err(Error::Io)?;
    let plain = parse_format(&format)?;
    let (offset, size) = data.ok_or_else(|| Error::damaged(Format::Wav, "it has no data chunk"))?;
    let left = start.stream.seek(SeekFrom::End(0)).map_err(Error::Io)? - offset;
    start.stream.seek(SeekFrom::Start(offset)).map_err(Error::Io)?;
    let bytes = size.unwrap_or(left).min(left);
    let Some((storage, spec)) = plain else {
        return match format.starts_with(&MP3.to_le_bytes()) {
            true => mp3::open_frames(start.stream.take(bytes), start.purpose, tags),
            false if start.purpose.is_leak() => foreign::open(start),
            false => Err(Error::unsupported_sound("compressed WAV, such as ADPCM")),
        };
    };
    let length = size.map(|size| size / storage.stride() as u64);
    let header =
        Header { format: Format::Wav, spec, length, tags: Tags { verbatim: Some(others), ..tags } };
    Ok((header, Box::new(Decoder(storage, start.stream.take(bytes)))))
}

/// What a format chunk states, unless the samples are compressed.
fn parse_format(chunk: &[u8]) -> Result<Option<(Storage, Spec)>, Error> {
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
    let codec = match codec {
        PCM if width == 1 => Codec::Unsigned,
        PCM => Codec::Signed,
        FLOAT => Codec::Float,
        A_LAW => Codec::ALaw,
        MU_LAW => Codec::MuLaw,
        _ => return Ok(None),
    };
    let encoding = match codec {
        Codec::ALaw | Codec::MuLaw => (width == 1).then_some(Encoding::Integer(16)),
        _ => Encoding::new(codec == Codec::Float, width.saturating_mul(8)),
    };
    let spec = Spec {
        rate: long(4)?,
        channels: short(2)?.into(),
        encoding: encoding.ok_or_else(|| broken("its samples have an impossible size"))?,
        speakers,
    };
    let storage =
        Storage { codec, width: width.into(), channels: spec.channels, is_big_endian: false };
    Ok(Some((storage, spec.checked()?)))
}

#[derive(Default)]
struct Chunks {
    format: Vec<u8>,
    /// Where the samples start, and their size unless they run to the end of the file.
    data: Option<(u64, Option<u64>)>,
    others: Vec<u8>,
    tags: Tags,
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
            } else if size > MAX_TAG_BYTES.saturating_sub(chunks.others.len()) as u64 {
                chunks.tags.lose(TOO_LARGE);
            } else if !DROPPED.contains(&&id[..]) {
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
        let mut list = match (id, body.strip_prefix(b"INFO")) {
            (b"LIST", Some(list)) => list,
            (b"id3 " | b"ID3 ", _) => return id3::read(body, &mut self.tags),
            _ => {
                return self
                    .tags
                    .lose("chunks that only WAV has, such as broadcast notes and cue points");
            }
        };
        while let Some((&[ref id @ .., a, b, c, d], rest)) = list.split_first_chunk::<8>() {
            let size = u32::from_le_bytes([a, b, c, d]) as usize;
            let Some(value) = rest.get(..size) else { break };
            match INFO.iter().find(|field| field.1 == id && size < 1 << 16) {
                Some((name, _)) => self.tags.add(name, &String::from_utf8_lossy(value)),
                None => self.tags.lose(BULK),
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
    Writer { is_deep: true, encode_tags: tag_chunks, write }
}

/// The `INFO` list, which every program reads, and an ID3 tag if that cannot hold all.
fn tag_chunks(tags: &Tags) -> Vec<u8> {
    let item = |(name, value): &(String, String)| {
        INFO.iter()
            .find(|field| field.0 == name)
            .map(|(_, id)| chunk(id, &[value.as_bytes(), &[0]].concat()))
    };
    let items = Vec::from_iter(tags.text.iter().filter_map(item));
    let list =
        (!items.is_empty()).then(|| chunk(b"LIST", &[b"INFO", &items.concat()[..]].concat()));
    let id3 = (items.len() < tags.text.len() || !tags.covers.is_empty())
        .then(|| chunk(b"id3 ", &id3::write(tags)));
    list.into_iter().chain(id3).flatten().collect()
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
