//! Decodes the compressed formats: FLAC, MP3, AAC and Ogg Vorbis.

use std::{
    io::{self, Cursor, ErrorKind, Read, Seek, SeekFrom},
    ops::Range,
};

use symphonia::{
    core::{
        audio::Channels,
        codecs::audio::{
            AudioDecoder, AudioDecoderOptions,
            well_known::{CODEC_ID_AAC, CODEC_ID_VORBIS},
        },
        errors::Error as CodecError,
        formats::{
            FormatOptions, FormatReader, TrackType,
            probe::{Hint, Probe},
        },
        io::{MediaSourceStream, ReadOnlySource},
        meta::{MetadataOptions, MetadataReader, MetadataRevision},
        packet::Packet,
    },
    default::{
        formats::{AdtsReader, FlacReader, IsoMp4Reader, MpaReader, OggReader},
        meta::Id3v2Reader,
    },
};

use super::{
    flac, id3, mp4,
    ogg::{self, Codebooks},
    spec::{Encoding, Spec},
    stream::{Decode, Header, Start, Stream},
    tags::{self, Tags},
};
use crate::{
    error::{Error, contained},
    format::Format,
    signature,
};

/// The samples that each channel gets from a packet of AAC, whatever the file's index says.
const AAC_PACKET_LENGTH: u64 = 1024;

type Container<'a> = Box<dyn FormatReader + 'a>;

/// The samples of a compressed file.
struct Decoder<'a> {
    packets: Packets<'a>,
    spec: Spec,
    /// Decoded early, because only the samples tell the rate and the channels for certain.
    first: Option<Vec<f32>>,
}

pub(super) fn open<'a>(start: Start<'a>) -> Result<(Header, Box<dyn Decode + 'a>), Error> {
    let Start { mut stream, format, ref head, id3 } = start;
    let locate = || {
        let bytes = stream.stream_position()?..stream.seek(SeekFrom::End(0))?;
        let tag = id3.map(|tag| {
            stream.seek(SeekFrom::Start(tag.start))?;
            id3::read_text(&mut stream, (tag.end - tag.start) as usize)
        });
        stream.seek(SeekFrom::Start(bytes.start))?;
        io::Result::Ok((bytes, tag.transpose()?))
    };
    let (bytes, id3) = locate().map_err(Error::Io)?;
    let file_bytes = bytes.end;
    let (container, blocks) = contained(format, || open_container(stream, bytes, format, head))?;
    if !signature::has_audio_brand(head) && container.first_track(TrackType::Video).is_some() {
        return Err(Error::video("MP4 or QuickTime video"));
    }
    let (mut packets, bits, length) =
        contained(format, || Packets::open(container, format, file_bytes))?;
    let first = contained(format, || packets.next())?;
    let first = first.ok_or_else(|| Error::damaged(format, "it has no samples"))?;
    let spec = Spec {
        rate: first.rate,
        channels: first.channels,
        encoding: Encoding::Integer(bits),
        speakers: first.speakers,
    };
    let mut tags = contained(format, || Ok(packets.tags(id3)))?;
    tags.verbatim = blocks;
    let header = Header { format, spec: spec.checked()?, length, tags };
    let first = Some(first.samples);
    Ok((header, Box::new(Decoder { packets, spec, first })))
}

impl Decode for Decoder<'_> {
    fn next_block(&mut self) -> Result<Option<Vec<f32>>, Error> {
        if let Some(first) = self.first.take() {
            return Ok(Some(first));
        }
        let format = self.packets.format;
        match contained(format, || self.packets.next())? {
            Some(block) if (block.rate, block.channels) != (self.spec.rate, self.spec.channels) => {
                Err(Error::unsupported_sound("audio that changes its sampling"))
            }
            block => Ok(block.map(|block| block.samples)),
        }
    }

    /// Applies `check` to the growing length of the packets. Damage is left for decoding to find.
    fn skim(mut self: Box<Self>, check: &dyn Fn(u64) -> Result<(), Error>) -> Result<(), Error> {
        let mut length =
            self.first.take().map_or(0, |first| first.len() / self.spec.channels) as u64;
        let packets = &mut self.packets;
        while let Ok(Some(packet)) = contained(packets.format, || packets.next_packet()) {
            length += match packets.codec.codec_params().codec {
                CODEC_ID_AAC => AAC_PACKET_LENGTH,
                _ => packet.dur.get().min(u16::MAX.into()),
            };
            check(length)?;
        }
        Ok(())
    }
}

/// Checks the `bytes` of `stream`, and opens them as `format` and as nothing else. Also returns
/// the metadata blocks of FLAC.
fn open_container<'a>(
    mut stream: Stream<'a>,
    bytes: Range<u64>,
    format: Format,
    head: &[u8],
) -> Result<(Container<'a>, Option<Vec<u8>>), Error> {
    let mut probe = Probe::new();
    match format {
        Format::Flac => {
            let blocks = flac::read_blocks(&mut stream);
            let blocks = blocks.map_err(|error| Error::damaged(format, error))?;
            let file = ReadOnlySource::new(Cursor::new(blocks.essentials).chain(stream));
            let file = MediaSourceStream::new(Box::new(file), Default::default());
            let reader = FlacReader::try_new(file, FormatOptions::default());
            let reader = reader.map_err(|error| Error::damaged(format, error))?;
            return Ok((Box::new(reader), Some(blocks.kept)));
        }
        Format::Ogg => {
            ogg::check_comments(&mut stream)?;
            probe.register_format::<OggReader>();
        }
        _ if signature::is_mp4(head) => {
            mp4::check_index(&mut stream, bytes.clone())?;
            probe.register_format::<IsoMp4Reader>();
        }
        _ => {
            probe.register_format::<AdtsReader>();
            probe.register_format::<MpaReader>();
        }
    }
    let mut stream = MediaSourceStream::new(stream, Default::default());
    stream.seek(SeekFrom::Start(bytes.start)).map_err(Error::Io)?;
    let (formats, metadata) = (FormatOptions::default(), MetadataOptions::default());
    let container = probe.probe(&Hint::new(), stream, formats, metadata);
    Ok((container.map_err(|error| Error::damaged(format, error))?, None))
}

struct Block {
    rate: u32,
    channels: usize,
    speakers: u32,
    samples: Vec<f32>,
}

struct Packets<'a> {
    format: Format,
    container: Container<'a>,
    track: u32,
    codec: Box<dyn AudioDecoder>,
    codebooks: Codebooks,
    /// The bytes of the file that no packet has had yet. An index can list the same ones for ever.
    unused_bytes: u64,
}

impl<'a> Packets<'a> {
    /// Also returns the bits that a sample deserves, and the length if it can be relied on.
    fn open(
        container: Container<'a>,
        format: Format,
        file_bytes: u64,
    ) -> Result<(Self, u8, Option<u64>), Error> {
        let mut codebooks = Codebooks::for_file(file_bytes);
        let (track, codec) = open_track(&*container, format, &mut codebooks)?;

        let (mut bits, mut length) = (16, None);
        if format == Format::Flac {
            let stated = codec.codec_params().bits_per_sample.unwrap_or(16);
            bits = stated.clamp(8, 32).next_multiple_of(8) as u8;
            length = container.tracks().iter().find_map(|track| track.num_frames);
        }
        let packets = Self { format, container, track, codec, codebooks, unused_bytes: file_bytes };
        Ok((packets, bits, length))
    }

    fn next_packet(&mut self) -> Result<Option<Packet>, Error> {
        loop {
            let packet = match self.container.next_packet() {
                Ok(Some(packet)) => packet,
                Ok(None) => return Ok(None),
                // Ogg files that were joined end to end.
                Err(CodecError::ResetRequired) => {
                    (self.track, self.codec) =
                        open_track(&*self.container, self.format, &mut self.codebooks)?;
                    continue;
                }
                Err(CodecError::IoError(error)) => match error.kind() {
                    ErrorKind::UnexpectedEof => return Ok(None),
                    _ => return Err(Error::Io(error)),
                },
                Err(error) => return Err(Error::damaged(self.format, error)),
            };
            self.unused_bytes = (self.unused_bytes.checked_sub(packet.data.len().max(1) as u64))
                .ok_or_else(|| Error::damaged(self.format, "its index lists more than it holds"))?;
            if packet.track_id == self.track {
                return Ok(Some(packet));
            }
        }
    }

    fn next(&mut self) -> Result<Option<Block>, Error> {
        while let Some(packet) = self.next_packet()? {
            // A stream that was cut starts with packets that do not decode. Players skip them.
            let Ok(decoded) = self.codec.decode(&packet) else {
                continue;
            };
            let mut samples = Vec::<f32>::new();
            decoded.copy_to_vec_interleaved(&mut samples);
            // A lossy codec overshoots full scale, where a player clips it.
            (samples.iter_mut()).for_each(|sample| *sample = sample.clamp(-1.0, 1.0));
            return Ok(Some(Block {
                rate: decoded.spec().rate(),
                channels: decoded.spec().channels().count(),
                speakers: speakers(decoded.spec().channels()),
                samples,
            }));
        }
        Ok(None)
    }

    /// The container's own tags, or else those in `id3`.
    fn tags(&mut self, id3: Option<Vec<u8>>) -> Tags {
        let id3 = id3.and_then(parse_id3);
        let mut metadata = self.container.metadata();
        let revision = metadata.skip_to_latest().or(id3.as_ref());
        let found = revision.iter().flat_map(|revision| {
            let tracks = revision.per_track.iter().map(|track| &track.metadata);
            tracks.chain([&revision.media]).flat_map(|part| &part.tags)
        });
        Tags::from_text(&found.filter_map(tags::text).collect::<Vec<_>>())
    }
}

fn parse_id3(tag: Vec<u8>) -> Option<MetadataRevision> {
    let stream = MediaSourceStream::new(Box::new(Cursor::new(tag)), Default::default());
    let mut reader = Id3v2Reader::try_new(stream, MetadataOptions::default()).ok()?;
    Some(reader.read_all().ok()?.revision)
}

/// WAV's mask for `channels`, whose positions are numbered alike. Mono and stereo need none.
fn speakers(channels: &Channels) -> u32 {
    match channels {
        Channels::Positioned(positions) if channels.count() > 2 => positions.bits() as u32,
        _ => 0,
    }
}

fn open_track(
    container: &dyn FormatReader,
    format: Format,
    codebooks: &mut Codebooks,
) -> Result<(u32, Box<dyn AudioDecoder>), Error> {
    let (track, parameters) = container
        .default_track(TrackType::Audio)
        .and_then(|track| Some((track.id, track.codec_params.as_ref()?.audio()?)))
        .ok_or_else(|| Error::damaged(format, "it has no sound track"))?;
    if parameters.codec == CODEC_ID_VORBIS {
        let headers = parameters.extra_data.as_deref().unwrap_or_default();
        codebooks.admit(headers).map_err(|cause| Error::damaged(format, cause))?;
    }
    let codecs = symphonia::default::get_codecs();
    match codecs.make_audio_decoder(parameters, &AudioDecoderOptions::default()) {
        Ok(codec) => Ok((track, codec)),
        Err(CodecError::Unsupported(_)) if format == Format::Aac => Err(Error::unsupported_sound(
            "MP4 audio other than mono or stereo AAC-LC, such as ALAC or HE-AAC",
        )),
        Err(error) => Err(Error::damaged(format, error)),
    }
}
