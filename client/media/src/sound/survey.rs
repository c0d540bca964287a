//! The first pass over a recording, which learns what its copies will be like.

use super::{
    codec, flac,
    source::Source,
    spec::{Encoding, Shape, full_scale},
    stream::Input,
    tags::TOO_LARGE,
};
use crate::{error::Error, format::Format, purpose::Purpose};

/// An `f32` holds no more bits than this.
pub const MAX_RESOLUTION: u8 = 24;

/// What was learned of a recording by reading it once from end to end.
pub struct Survey {
    /// The shape of its copies.
    pub shape: Shape,
    /// Its metadata, encoded for the format of its copies.
    pub tags: Vec<u8>,
    /// What its file had, and its copies will not.
    pub dropped: Vec<&'static str>,
    /// The bits of a sample that are in use, which can be fewer than are stored. They count as 16
    /// at least, if that many are stored, to leave room for a faint change.
    pub resolution: u8,
    /// Whether it has samples, and all of them are zero.
    pub is_silent: bool,
}

impl Survey {
    /// Surveys a recording whose copies are to be written as `format`.
    pub fn of(input: Input, format: Format, purpose: Purpose) -> Result<Self, Error> {
        let writer = codec::writer::<Error>(format)?;
        let mut source = Source::open(input, purpose)?;
        let mut spec = source.header.spec;
        if !writer.is_deep && spec.encoding.bits() > MAX_RESOLUTION {
            spec.encoding = Encoding::Integer(MAX_RESOLUTION);
        }
        let check_size = |length| match input {
            Input::Bytes(_) => spec.check_size(length),
            Input::File(_) => Ok(()),
        };
        check_size(source.header.length.unwrap_or(0))?;
        source.look_ahead(|length| spec.check_duration(length).and(check_size(length)))?;

        let (mut peak, mut used_bits, mut samples) = (0f32, 0, 0);
        while let Some(block) = source.next_block()? {
            for sample in &block {
                peak = peak.max(sample.abs());
                used_bits |= (sample * full_scale(MAX_RESOLUTION)) as i64;
            }
            samples += block.len() as u64;
            check_size(samples / spec.channels as u64)?;
        }
        let length = source.finish()?;
        let resolution = MAX_RESOLUTION - used_bits.trailing_zeros().min(8) as u8;
        let mut tags = source.header.tags;
        source.decoder.conclude(&mut tags);
        let verbatim = tags.verbatim.take().filter(|_| source.header.format == format);
        if verbatim.is_some() {
            tags.dropped.retain(|&what| what == TOO_LARGE);
        }
        (spec.encoding != source.header.spec.encoding)
            .then(|| tags.lose("what samples have beyond 24 bits"));
        if format == Format::Flac {
            flac::name_speakers(spec.speakers, &mut tags);
        }
        Ok(Self {
            shape: Shape { spec, length, overshoots: spec.encoding.is_float() && peak > 1.0 },
            tags: verbatim.unwrap_or_else(|| (writer.encode_tags)(&tags)),
            dropped: tags.dropped,
            resolution: resolution.min(spec.encoding.bits()),
            is_silent: used_bits == 0 && length > 0,
        })
    }
}
