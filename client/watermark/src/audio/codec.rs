//! Decodes the compressed formats: FLAC, MP3, AAC and Ogg Vorbis.

use std::{
    io::ErrorKind,
    panic::{AssertUnwindSafe, catch_unwind},
};

use symphonia::core::{
    audio::Channels,
    codecs::audio::{AudioDecoder, AudioDecoderOptions},
    errors::Error as CodecError,
    formats::{FormatOptions, FormatReader, TrackType, probe::Hint},
    io::MediaSourceStream,
    meta::MetadataOptions,
};

use super::{
    AudioError, signature,
    source::{Header, Stream, damaged},
    spec::{Encoding, Spec},
    tags::{self, Tags},
};
use crate::{Error, Format};

/// The samples of a compressed file.
pub(super) struct Decoder<'a> {
    packets: Packets<'a>,
    spec: Spec,
    /// Decoded early, because only the samples tell the rate and the channels for certain.
    first: Option<Vec<f32>>,
}

impl<'a> Decoder<'a> {
    pub(super) fn open(
        stream: Stream<'a>,
        format: Format,
        may_be_video: bool,
    ) -> Result<(Header, Self), Error> {
        let (mut packets, bits, length) =
            contained(format, || Packets::open(stream, format, may_be_video))?;
        let first = contained(format, || packets.next())?;
        let first = first.ok_or_else(|| damaged(format, "it has no samples"))?;
        let spec = Spec {
            rate: first.rate,
            channels: first.channels,
            encoding: Encoding::Integer(bits),
            speakers: first.speakers,
        };
        let header = Header { format, spec: spec.checked()?, length, tags: packets.tags() };
        let first = Some(first.samples);
        let decoder = Self { packets, spec, first };
        Ok((header, decoder))
    }

    pub(super) fn next_block(&mut self) -> Result<Option<Vec<f32>>, Error> {
        if let Some(first) = self.first.take() {
            return Ok(Some(first));
        }
        let format = self.packets.format;
        match contained(format, || self.packets.next())? {
            Some(block) if (block.rate, block.channels) != (self.spec.rate, self.spec.channels) => {
                Err(signature::unsupported("audio that changes its sampling"))
            }
            block => Ok(block.map(|block| block.samples)),
        }
    }
}

struct Block {
    rate: u32,
    channels: usize,
    speakers: u32,
    samples: Vec<f32>,
}

struct Packets<'a> {
    format: Format,
    container: Box<dyn FormatReader + 'a>,
    track: u32,
    codec: Box<dyn AudioDecoder>,
}

impl<'a> Packets<'a> {
    /// Also returns the bits that a sample deserves, and the length if it can be relied on.
    fn open(
        stream: Stream<'a>,
        format: Format,
        may_be_video: bool,
    ) -> Result<(Self, u8, Option<u64>), Error> {
        let stream = MediaSourceStream::new(stream, Default::default());
        let (formats, metadata) = (FormatOptions::default(), MetadataOptions::default());
        let container = symphonia::default::get_probe()
            .probe(&Hint::new(), stream, formats, metadata)
            .map_err(|error| damaged(format, error))?;
        if may_be_video && container.first_track(TrackType::Video).is_some() {
            return Err(signature::video("MP4 or QuickTime video"));
        }
        let (track, codec) = open_track(&*container, format)?;

        let (mut bits, mut length) = (16, None);
        if format == Format::Flac {
            let stated = codec.codec_params().bits_per_sample.unwrap_or(16);
            bits = stated.clamp(8, 32).next_multiple_of(8) as u8;
            length = container.tracks().iter().find_map(|track| track.num_frames);
        }
        let packets = Self { format, container, track, codec };
        Ok((packets, bits, length))
    }

    fn next(&mut self) -> Result<Option<Block>, Error> {
        loop {
            let packet = match self.container.next_packet() {
                Ok(Some(packet)) if packet.track_id == self.track => packet,
                Ok(Some(_)) => continue,
                Ok(None) => return Ok(None),
                // Ogg files that were joined end to end.
                Err(CodecError::ResetRequired) => {
                    (self.track, self.codec) = open_track(&*self.container, self.format)?;
                    continue;
                }
                Err(CodecError::IoError(error)) => match error.kind() {
                    ErrorKind::UnexpectedEof => return Ok(None),
                    _ => return Err(AudioError::Io(error).into()),
                },
                Err(error) => return Err(damaged(self.format, error)),
            };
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
    }

    fn tags(&mut self) -> Tags {
        let mut metadata = self.container.metadata();
        let revision = metadata.skip_to_latest();
        let found = revision.iter().flat_map(|revision| {
            let tracks = revision.per_track.iter().map(|track| &track.metadata);
            tracks.chain([&revision.media]).flat_map(|part| &part.tags)
        });
        Tags::from_text(&found.filter_map(tags::text).collect::<Vec<_>>())
    }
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
) -> Result<(u32, Box<dyn AudioDecoder>), Error> {
    let (track, parameters) = container
        .default_track(TrackType::Audio)
        .and_then(|track| Some((track.id, track.codec_params.as_ref()?.audio()?)))
        .ok_or_else(|| damaged(format, "it has no sound track"))?;
    let codecs = symphonia::default::get_codecs();
    match codecs.make_audio_decoder(parameters, &AudioDecoderOptions::default()) {
        Ok(codec) => Ok((track, codec)),
        Err(CodecError::Unsupported(_)) if format == Format::Aac => Err(signature::unsupported(
            "MP4 audio other than mono or stereo AAC-LC, such as ALAC or HE-AAC",
        )),
        Err(error) => Err(damaged(format, error)),
    }
}

/// Runs a step of the decoding library, whose parsers must not take the caller down with them.
fn contained<T>(format: Format, step: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(step))
        .unwrap_or_else(|_| Err(damaged(format, "its decoder gave up")))
}
