//! Decodes FLAC, AAC, ALAC and Ogg Vorbis with Symphonia.

mod mp4;
mod ogg;
mod packets;

use std::{
    io::{Cursor, Read, Seek, SeekFrom},
    ops::Range,
};

use symphonia::{
    core::{
        formats::{
            FormatOptions, TrackType,
            probe::{Hint, Probe},
        },
        io::{MediaSourceStream, ReadOnlySource},
        meta::MetadataOptions,
    },
    default::formats::{AdtsReader, FlacReader, IsoMp4Reader, OggReader},
};

use self::packets::{Container, Packets};
use super::{
    flac, foreign, id3,
    joint::{Block, Joint},
    spec::{Encoding, Spec},
    stream::{Decode, Header, Start, Stream},
    tags::Tags,
};
use crate::{
    error::{Error, contained},
    format::Format,
    purpose::Purpose,
    signature,
};

/// The samples of a compressed file.
struct Decoder<'a> {
    packets: Packets<'a>,
    joint: Joint,
    /// Decoded early, because only the samples tell the rate and the channels for certain.
    first: Option<Block>,
}

pub(super) fn open<'a>(start: Start<'a>) -> Result<(Header, Box<dyn Decode + 'a>), Error> {
    let Start { input, purpose, format, .. } = start;
    let (head, is_mp4) = (start.head.clone(), signature::is_mp4(&start.head));
    let open_otherwise = || {
        let stream = input.stream().map_err(Error::Io)?;
        foreign::open(Start { stream, input, purpose, format, head, id3: None })
    };
    match open_natively(start) {
        Err(Error::OnlyLeaks(Format::Mp4) | Error::Unsupported { .. }) if purpose.is_leak() => {
            open_otherwise()
        }
        // Symphonia gives up on an MP4 that was cut short.
        Err(cause @ Error::Damaged { .. }) if purpose.is_leak() && is_mp4 => {
            let mut stream = input.stream().map_err(Error::Io)?;
            let end = stream.seek(SeekFrom::End(0)).map_err(Error::Io)?;
            mp4::check_index(stream, 0..end)?;
            open_otherwise().map_err(|_| cause)
        }
        opened => opened,
    }
}

fn open_natively<'a>(start: Start<'a>) -> Result<(Header, Box<dyn Decode + 'a>), Error> {
    let Start { mut stream, format, purpose, ref head, id3, .. } = start;
    let mut tags = Tags::default();
    let locate = || {
        let bytes = stream.stream_position()?..stream.seek(SeekFrom::End(0))?;
        stream.seek(SeekFrom::Start(bytes.start))?;
        id3::read_at(&mut stream, id3, &mut tags).map(|()| bytes)
    };
    let bytes = locate().map_err(Error::Io)?;
    let (file_bytes, may_be_video) =
        (bytes.end, signature::is_mp4(head) && !signature::has_audio_brand(head));
    let (container, priming) = match contained(format, || {
        open_container(stream, bytes, format, head, &mut tags)
    }) {
        Ok((container, _)) if may_be_video && container.first_track(TrackType::Video).is_some() => {
            Err(Error::OnlyLeaks(Format::Mp4))
        }
        opened => opened,
    }?;
    let (mut packets, bits, length) =
        contained(format, || Packets::open(container, format, file_bytes))?;
    packets.overhang = (format == Format::Ogg && purpose != Purpose::OldMaster).then(Vec::new);
    contained(format, || {
        packets.add_tags(&mut tags);
        (purpose == Purpose::Master && signature::is_mp4(head)).then(|| packets.trim(priming));
        Ok(())
    })?;
    let first = contained(format, || packets.next())?
        .ok_or_else(|| Error::damaged(format, "it has no samples"))?;
    if format == Format::Aac && !signature::is_mp4(head) && first.rate <= 24_000 {
        tags.lose("the treble, if this is HE-AAC: convert it to WAV with ffmpeg to keep that");
    }
    let spec = Spec {
        rate: first.rate,
        channels: first.channels,
        encoding: Encoding::Integer(bits),
        speakers: flac::take_speakers(&mut tags, first.channels).unwrap_or(packets.speakers),
    };
    let header = Header { format, spec: spec.checked()?, length, tags };
    Ok((
        header,
        Box::new(Decoder { packets, joint: Joint::new(&first, purpose), first: Some(first) }),
    ))
}

impl Decode for Decoder<'_> {
    fn next_block(&mut self) -> Result<Option<Vec<f32>>, Error> {
        let next = || contained(self.packets.format, || self.packets.next());
        let block = self.first.take().map_or_else(next, |first| Ok(Some(first)))?;
        block.map(|block| self.joint.conform(block)).transpose()
    }

    /// Applies `check` to the growing length of the packets. Damage is left for decoding to find.
    fn skim(mut self: Box<Self>, check: &dyn Fn(u64) -> Result<(), Error>) -> Result<(), Error> {
        let mut length =
            self.first.take().map_or(0, |first| first.samples.len() / first.channels) as u64;
        while let Ok(Some(more)) = contained(self.packets.format, || self.packets.skip()) {
            length += more;
            check(length)?;
        }
        Ok(())
    }

    fn conclude(&self, tags: &mut Tags) {
        self.packets.has_gaps.then(|| tags.lose("damaged stretches, which do not decode"));
    }
}

/// Checks the `bytes` of `stream`, and opens them as `format` and as nothing else. Also returns
/// the samples that come before the sound.
fn open_container<'a>(
    mut stream: Stream<'a>,
    bytes: Range<u64>,
    format: Format,
    head: &[u8],
    tags: &mut Tags,
) -> Result<(Container<'a>, u64), Error> {
    let (mut probe, mut priming) = (Probe::new(), 0);
    match format {
        Format::Flac => {
            let blocks = flac::read_blocks(&mut stream, tags);
            let blocks = blocks.map_err(|error| Error::damaged(format, error))?;
            let file = ReadOnlySource::new(Cursor::new(blocks.essentials).chain(stream));
            let file = MediaSourceStream::new(Box::new(file), Default::default());
            let reader = FlacReader::try_new(file, FormatOptions::default());
            let reader = reader.map_err(|error| Error::damaged(format, error))?;
            tags.verbatim = Some(blocks.kept);
            return Ok((Box::new(reader), 0));
        }
        Format::Ogg => {
            ogg::check_comments(&mut stream)?;
            probe.register_format::<OggReader>();
        }
        _ if signature::is_mp4(head) => {
            priming = mp4::check_index(&mut stream, bytes.clone())?;
            probe.register_format::<IsoMp4Reader>();
        }
        _ => probe.register_format::<AdtsReader>(),
    }
    let mut stream = MediaSourceStream::new(stream, Default::default());
    stream.seek(SeekFrom::Start(bytes.start)).map_err(Error::Io)?;
    let (formats, metadata) = (FormatOptions::default(), MetadataOptions::default());
    let container = probe.probe(&Hint::new(), stream, formats, metadata);
    let explain = |error| match signature::is_mp4(head) && !signature::has_audio_brand(head) {
        // Symphonia knows few kinds of video.
        true => Error::unsupported_sound("a video, or an MP4 that is damaged"),
        false => Error::damaged(format, error),
    };
    Ok((container.map_err(explain)?, priming))
}
