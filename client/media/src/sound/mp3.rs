//! Reads MP3: the frames of any number of joined files, past whatever stands between them.
//!
//! Symphonia decodes the frames. Its own reader stops at the length that the first file states.

use std::io::{self, Read};

use symphonia::{
    core::{
        codecs::audio::{
            AudioCodecParameters, AudioDecoder, AudioDecoderOptions, well_known::CODEC_ID_MP3,
        },
        packet::Packet,
    },
    default::codecs::MpaDecoder,
};

use super::{
    id3,
    joint::{Block, Joint},
    spec::{Encoding, Spec},
    stream::{Decode, Header, Start, Stream},
    tags::Tags,
};
use crate::{
    error::{Error, contained},
    format::Format,
    mpeg::{Frame, MAX_FRAME_BYTES},
    purpose::Purpose,
    signature,
};

/// By so many samples a decoder lags.
const DELAY: usize = 529;

/// So many frames in a row are no accident.
const RUN: usize = 3;

/// A stretch between frames that is longer than this is told of.
const MAX_PADDING: usize = 256;

pub(super) fn open<'a>(mut start: Start<'a>) -> Result<(Header, Box<dyn Decode + 'a>), Error> {
    let mut tags = Tags::default();
    id3::read_at(&mut start.stream, start.id3, &mut tags).map_err(Error::Io)?;
    open_frames(start.stream.take(u64::MAX), start.purpose, tags)
}

pub(super) fn open_frames<'a>(
    stream: io::Take<Stream<'a>>,
    purpose: Purpose,
    mut tags: Tags,
) -> Result<(Header, Box<dyn Decode + 'a>), Error> {
    let frames = Frames {
        stream,
        buffer: Vec::new(),
        at: 0,
        is_in_step: false,
        junk: 0,
        trailer: Vec::new(),
    };
    let mut parts = Parts { frames, purpose, codec: None, silence: 0, left: None };
    let first = parts.next()?.ok_or_else(|| Error::damaged(Format::Mp3, "it has no samples"))?;
    let spec = Spec {
        rate: first.rate,
        channels: first.channels,
        encoding: Encoding::Integer(16),
        speakers: 0,
    };
    tags.verbatim = None;
    let header = Header { format: Format::Mp3, spec: spec.checked()?, length: None, tags };
    Ok((
        header,
        Box::new(Decoder { joint: Joint::new(&first, purpose), first: Some(first), parts }),
    ))
}

struct Decoder<'a> {
    parts: Parts<'a>,
    joint: Joint,
    first: Option<Block>,
}

impl Decode for Decoder<'_> {
    fn next_block(&mut self) -> Result<Option<Vec<f32>>, Error> {
        let block = self.first.take().map_or_else(|| self.parts.next(), |first| Ok(Some(first)))?;
        block.map(|block| self.joint.conform(block)).transpose()
    }

    fn skim(mut self: Box<Self>, check: &dyn Fn(u64) -> Result<(), Error>) -> Result<(), Error> {
        let (rate, mut length) = (self.first.map_or(1, |first| first.rate), 0);
        while let Some((frame, _)) = self.parts.frames.next().map_err(Error::Io)? {
            length += frame.samples() as u64 * u64::from(rate) / u64::from(frame.rate);
            check(length)?;
        }
        Ok(())
    }

    fn conclude(&self, tags: &mut Tags) {
        id3::read_version_1(&self.parts.frames.trailer, tags);
        (self.parts.frames.junk > MAX_PADDING)
            .then(|| tags.lose("damaged stretches or APE tags, which hold no sound"));
    }
}

/// The samples of each file, without the silence that its encoder put around them.
struct Parts<'a> {
    frames: Frames<'a>,
    purpose: Purpose,
    codec: Option<(MpaDecoder, (u32, bool))>,
    /// The samples that are still to be skipped, and then the samples and frames that the file has left, if
    /// it says so.
    silence: usize,
    left: Option<(usize, usize)>,
}

impl Parts<'_> {
    fn next(&mut self) -> Result<Option<Block>, Error> {
        while let Some((frame, bytes)) = self.frames.next().map_err(Error::Io)? {
            let (sampling, is_old) =
                ((frame.rate, frame.is_mono), self.purpose == Purpose::OldMaster);
            let changes = self.codec.as_ref().is_some_and(|codec| codec.1 != sampling);
            if is_old && (changes || self.left.is_some_and(|(_, frames)| frames == 0)) {
                break;
            }
            if let Some(summary) = Summary::of(frame, bytes) {
                let length = |frames: usize| {
                    (frames * frame.samples()).saturating_sub(summary.delay + summary.padding)
                };
                (self.codec, self.silence) = (None, summary.delay);
                self.left = summary.frames.map(|frames| (length(frames), frames));
                continue;
            }
            if changes || self.codec.is_none() {
                let codec = MpaDecoder::try_new(
                    AudioCodecParameters::new().for_codec(CODEC_ID_MP3),
                    &AudioDecoderOptions::default(),
                );
                self.codec =
                    Some((codec.map_err(|error| Error::damaged(Format::Mp3, error))?, sampling));
            }
            let (packet, channels) =
                (Packet::new(0, 0.into(), 0u32.into(), bytes), if frame.is_mono { 1 } else { 2 });
            // A frame that does not decode, as after a cut, is silent.
            let mut samples = vec![0.0f32; frame.samples() * channels];
            contained(Format::Mp3, || {
                let decoded = self.codec.as_mut().and_then(|(codec, _)| codec.decode(&packet).ok());
                decoded.inspect(|decoded| decoded.copy_to_vec_interleaved(&mut samples));
                Ok(())
            })?;
            let skipped = self.silence.min(samples.len() / channels);
            self.silence -= skipped;
            samples.drain(..skipped * channels);
            // Frames beyond the stated number are those of a file that has no summary.
            if let Some((length, frames @ 1..)) = &mut self.left {
                samples.truncate(*length * channels);
                (*length, *frames) = (*length - samples.len() / channels, *frames - 1);
            }
            if !samples.is_empty() {
                // A lossy codec overshoots full scale, where a player clips it.
                samples.iter_mut().for_each(|sample| *sample = sample.clamp(-1.0, 1.0));
                return Ok(Some(Block { rate: frame.rate, channels, samples }));
            }
        }
        Ok(None)
    }
}

/// What an encoder says of its file, in a first frame that has no sound.
#[derive(Default)]
struct Summary {
    frames: Option<usize>,
    delay: usize,
    padding: usize,
}

impl Summary {
    fn of(frame: Frame, bytes: &[u8]) -> Option<Self> {
        if signature::has(bytes, 36, b"VBRI") {
            return Some(Self::default());
        }
        let side =
            [[17, 9], [32, 17]][usize::from(frame.rate >= 32_000)][usize::from(frame.is_mono)];
        let &[name, [.., flags], frames] =
            bytes.get(4 + side..)?.as_chunks::<4>().0.first_chunk()?;
        [b"Xing", b"Info"].contains(&&name).then_some(())?;
        let fields: usize = [4, 4, 100, 4]
            .iter()
            .enumerate()
            .map(|(bit, size)| size * usize::from(flags >> bit & 1))
            .sum();
        let (delay, padding) =
            match bytes.get(4 + side + 8 + fields..).and_then(<[u8]>::first_chunk::<24>) {
                Some(&[b'L', b'A' | b'a', .., a, b, c]) => {
                    let both = u32::from_be_bytes([0, a, b, c]) as usize;
                    ((both >> 12) + DELAY, (both & 0xfff).saturating_sub(DELAY))
                }
                _ => (0, 0),
            };
        Some(Self {
            frames: (flags & 1 == 1).then_some(u32::from_be_bytes(frames) as usize),
            delay,
            padding,
        })
    }
}

struct Frames<'a> {
    stream: io::Take<Stream<'a>>,
    buffer: Vec<u8>,
    at: usize,
    /// Whether a frame has just ended.
    is_in_step: bool,
    /// The bytes so far that were neither in a frame nor in an ID3 tag.
    junk: usize,
    /// The first tag of ID3's version 1.
    trailer: Vec<u8>,
}

impl Frames<'_> {
    fn next(&mut self) -> io::Result<Option<(Frame, &[u8])>> {
        const AHEAD: usize = (RUN + 1) * MAX_FRAME_BYTES;
        loop {
            if self.at + AHEAD > self.buffer.len() {
                let beyond = self.at.saturating_sub(self.buffer.len());
                io::copy(&mut (&mut self.stream).take(beyond as u64), &mut io::sink())?;
                self.buffer.drain(..std::mem::take(&mut self.at) - beyond);
                (&mut self.stream).take(1 << 16).read_to_end(&mut self.buffer)?;
            }
            let rest = &self.buffer[self.at..];
            let frame = Frame::at(rest).filter(|frame| frame.bytes <= rest.len());
            if let Some(frame) = frame.filter(|it| {
                self.is_in_step || it.bytes == rest.len() || Frame::starts_run(rest, RUN)
            }) {
                (self.at, self.is_in_step) = (self.at + frame.bytes, true);
                return Ok(Some((frame, &self.buffer[self.at - frame.bytes..self.at])));
            } else if rest.is_empty() {
                return Ok(None);
            }
            let trailer = rest.get(..id3::VERSION_1_BYTES).filter(|it| it.starts_with(b"TAG"));
            if let Some(trailer) = trailer.filter(|_| self.trailer.is_empty()) {
                self.trailer = trailer.to_vec();
            }
            // Junk may hold what looks like a tag.
            let tag = signature::id3_length(rest)
                .or(trailer.map(<[u8]>::len))
                .filter(|_| self.is_in_step);
            let junk = 1 + memchr::memchr(0xff, &rest[1..]).unwrap_or(rest.len() - 1);
            self.junk += if tag.is_some() {
                0
            } else {
                rest[..junk].iter().filter(|&&byte| byte != 0).count()
            };
            (self.at, self.is_in_step) = (self.at + tag.unwrap_or(junk), tag.is_some());
        }
    }
}
