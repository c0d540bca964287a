//! Takes the packets of a container's sound track, and decodes them.

use std::{io::ErrorKind, mem};

use symphonia::core::{
    audio::Channels,
    codecs::audio::{
        AudioDecoder, AudioDecoderOptions,
        well_known::{CODEC_ID_AAC, CODEC_ID_ALAC, CODEC_ID_FLAC, CODEC_ID_VORBIS},
    },
    errors::Error as CodecError,
    formats::{FormatReader, TrackType},
    packet::Packet,
};

use super::ogg::{self, Codebooks};
use crate::{
    error::Error,
    format::Format,
    sound::{joint::Block, tags::Tags},
};

/// The samples that each channel gets from a packet of AAC, whatever the file's index says.
const AAC_PACKET_LENGTH: u64 = 1024;

/// The decoder of ALAC allocates for as many as its file says. Encoders write 4,096.
const MAX_PACKET_LENGTH: u32 = 1 << 16;

pub(super) type Container<'a> = Box<dyn FormatReader + 'a>;

pub(super) struct Packets<'a> {
    pub format: Format,
    /// Those of the last block.
    pub speakers: u32,
    /// Whether a packet after the first sound did not decode.
    pub has_gaps: bool,
    /// The samples that were decoded so far, and those of them that are the sound.
    played: u64,
    sound: std::ops::Range<u64>,
    /// What the last packets had beyond the end of their page, if it is still to be kept. Only at the
    /// end of a stream is that padding: ffmpeg writes pages that state too early an end.
    pub overhang: Option<Vec<f32>>,
    container: Container<'a>,
    track: u32,
    codec: Box<dyn AudioDecoder>,
    codebooks: Codebooks,
    /// The bytes of the file that no packet has had yet. An index can list the same ones for ever.
    unused_bytes: u64,
}

impl<'a> Packets<'a> {
    /// Also returns the bits that a sample deserves, and the length if it can be relied on.
    pub fn open(
        container: Container<'a>,
        format: Format,
        file_bytes: u64,
    ) -> Result<(Self, u8, Option<u64>), Error> {
        let mut codebooks = Codebooks::for_file(file_bytes);
        let (track, codec) = open_track(&*container, format, &mut codebooks)?;

        let parameters = codec.codec_params();
        let stated = match parameters.codec {
            CODEC_ID_FLAC => parameters.bits_per_sample,
            CODEC_ID_ALAC => alac_settings(parameters.extra_data.as_deref()).map(|it| it[5].into()),
            _ => None,
        };
        let bits = stated.unwrap_or(16).clamp(8, 32).next_multiple_of(8) as u8;
        let length = container
            .tracks()
            .iter()
            .find_map(|track| track.num_frames)
            .filter(|_| format == Format::Flac);
        let packets = Self {
            format,
            speakers: 0,
            has_gaps: false,
            played: 0,
            sound: 0..u64::MAX,
            overhang: None,
            container,
            track,
            codec,
            codebooks,
            unused_bytes: file_bytes,
        };
        Ok((packets, bits, length))
    }

    /// Leaves out what an encoder of AAC adds around the sound: as iTunes says, or else before the
    /// edit list's `start` and after the track's end.
    pub fn trim(&mut self, start: u64) {
        let Some(track) = self.container.tracks().iter().find(|track| track.id == self.track)
        else {
            return;
        };
        let rate = self.codec.codec_params().sample_rate.unwrap_or(0);
        let scale = track.time_base.map_or(rate, |base| base.denom.get()).max(1);
        let samples = |time: u64| time.saturating_mul(rate.into()) / u64::from(scale);
        // A file in fragments states no end.
        self.sound =
            samples(start)..track.num_frames.filter(|&end| end > 0).map_or(u64::MAX, samples);

        let mut metadata = self.container.metadata();
        let mut all =
            metadata.skip_to_latest().into_iter().flat_map(|revision| &revision.media.tags);
        let text =
            all.find(|tag| tag.raw.key.ends_with("iTunSMPB")).map(|tag| tag.raw.value.to_string());
        let numbers = Vec::from_iter(
            text.iter()
                .flat_map(|it| it.split_whitespace())
                .map_while(|it| u64::from_str_radix(it, 16).ok()),
        );
        if let [_, priming @ 0..=16_384, _, length @ 1..=u64::MAX, ..] = numbers[..] {
            self.sound = priming..priming.saturating_add(length);
        }
    }

    /// Passes over a packet, and returns its length.
    pub fn skip(&mut self) -> Result<Option<u64>, Error> {
        Ok(self.next_packet()?.map(|packet| match self.codec.codec_params().codec {
            CODEC_ID_AAC => AAC_PACKET_LENGTH,
            _ => packet.dur.get().min(u16::MAX.into()),
        }))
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
                    self.overhang.iter_mut().for_each(Vec::clear);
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

    pub fn next(&mut self) -> Result<Option<Block>, Error> {
        while let Some(mut packet) = self.next_packet()? {
            let beyond =
                self.overhang.as_ref().map_or(0, |_| mem::take(&mut packet.trim_end).get());
            // A stream that was cut starts with packets that do not decode. Players skip them.
            let Ok(decoded) = self.codec.decode(&packet) else {
                self.has_gaps |= self.played > 0;
                continue;
            };
            let (rate, channels, mut samples) =
                (decoded.spec().rate(), decoded.spec().channels().count(), Vec::<f32>::new());
            self.speakers = speakers(decoded.spec().channels());
            decoded.copy_to_vec_interleaved(&mut samples);
            let length = decoded.frames() as u64;
            // Padding is shorter than two packets. Anything later is sound, whatever the file says.
            let end = if self.played > self.sound.end.saturating_add(2 * length) {
                u64::MAX
            } else {
                self.sound.end
            };
            let [first, last] = [self.sound.start, end]
                .map(|at| at.saturating_sub(self.played).min(length) as usize);
            self.played += length;
            samples.truncate(last * channels);
            samples.drain(..first.min(last) * channels);
            if let Some(overhang) = &mut self.overhang {
                let tail = samples.split_off(length.saturating_sub(beyond) as usize * channels);
                if !samples.is_empty() || overhang.len() > MAX_PACKET_LENGTH as usize {
                    samples.splice(..0, mem::take(overhang));
                }
                overhang.extend(tail);
            }
            // A lossy codec overshoots full scale, where a player clips it.
            samples.iter_mut().for_each(|sample| *sample = sample.clamp(-1.0, 1.0));
            return Ok(Some(Block { rate, channels, samples }));
        }
        Ok(None)
    }

    pub fn add_tags(&mut self, tags: &mut Tags) {
        self.container.metadata().skip_to_latest().inspect(|revision| tags.add_all(revision));
        self.container.chapters().inspect(|_| tags.lose("chapters"));
        (self.container.tracks().len() > 1)
            .then(|| tags.lose("all tracks but the first that has sound"));
    }
}

/// ALAC's settings, after any boxes that they are wrapped in.
fn alac_settings(data: Option<&[u8]>) -> Option<&[u8; 24]> {
    let mut data = data?;
    while let Some(b"frma" | b"alac") = data.get(4..8) {
        data = data.get(12..)?;
    }
    data.first_chunk()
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
    let mut parameters = parameters.clone();
    if parameters.codec == CODEC_ID_VORBIS {
        let headers = parameters.extra_data.as_deref_mut().unwrap_or_default();
        codebooks.admit(headers).map_err(|cause| Error::damaged(format, cause))?;
        ogg::reverse_couplings(headers);
    } else if parameters.codec == CODEC_ID_ALAC {
        let length = alac_settings(parameters.extra_data.as_deref())
            .map(|it| u32::from_be_bytes(it.as_chunks().0[0]));
        length
            .filter(|&it| it <= MAX_PACKET_LENGTH)
            .ok_or_else(|| Error::damaged(format, "its packets have an impossible length"))?;
    }
    let codecs = symphonia::default::get_codecs();
    match codecs.make_audio_decoder(&parameters, &AudioDecoderOptions::default()) {
        Ok(codec) => Ok((track, codec)),
        Err(CodecError::Unsupported(_)) if format == Format::Aac => Err(Error::unsupported_sound(
            "MP4 audio other than ALAC and mono or stereo AAC-LC, such as HE-AAC",
        )),
        Err(error) => Err(Error::damaged(format, error)),
    }
}
