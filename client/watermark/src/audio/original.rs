//! The first pass over a recording, which learns what its copies will be like.

use std::io::{Read, Seek, Write};

use super::{
    AudioError, copy,
    marker::{Marker, Strength},
    signature::format_of,
    source::{Input, Source},
    spec::{Encoding, Shape, full_scale},
};
use crate::{Error, Format, Mark, code};

/// An `f32` holds no more bits than this.
pub(super) const MAX_RESOLUTION: u8 = 24;

/// A recording that was read once from end to end, and found fit to be marked.
pub(super) struct Original<'a> {
    pub(super) input: Input<'a>,
    /// The shape of its copies.
    pub(super) shape: Shape,
    /// Its metadata, encoded for the format of its copies.
    pub(super) tags: Vec<u8>,
    /// The bits of a sample that are in use, which can be fewer than are stored.
    pub(super) resolution: u8,
}

impl<'a> Original<'a> {
    /// Surveys a recording whose copies are to be written as `format`.
    pub(super) fn survey(input: Input<'a>, format: Format) -> Result<Self, Error> {
        if !matches!(format, Format::Wav | Format::Flac) {
            let cause = "a recording is written as WAV or FLAC".into();
            return Err(Error::Unwritable { format, cause });
        }
        let mut source = Source::open(input)?;
        let mut spec = source.header.spec;
        // FLAC has no floats, and many players refuse its 32-bit samples.
        if format == Format::Flac && spec.encoding.bits() > MAX_RESOLUTION {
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
        if used_bits == 0 && length > 0 {
            return Err(AudioError::Silent.into());
        }
        // Below 16 bits the mark itself needs all the resolution that the file can store.
        let resolution = MAX_RESOLUTION - used_bits.trailing_zeros().min(8) as u8;
        Ok(Self {
            input,
            shape: Shape {
                format,
                spec,
                length,
                overshoots: spec.encoding.is_float() && peak > 1.0,
            },
            tags: source.header.tags.into_encoded(format),
            resolution: resolution.min(spec.encoding.bits()),
        })
    }

    /// Surveys a recording for its licensees, who get WAV if it is WAV, and otherwise FLAC.
    pub(super) fn survey_for_delivery(content: &'a [u8]) -> Result<Self, Error> {
        let format = match format_of(content)? {
            Some(Format::Wav) => Format::Wav,
            _ => Format::Flac,
        };
        Self::survey(Input::Bytes(content), format)
    }

    /// What `attempt` makes of the lowest strength at which the mark reads back.
    pub(super) fn weakest<T>(
        &self,
        mut attempt: impl FnMut(Strength) -> Result<Option<T>, Error>,
    ) -> Result<T, Error> {
        let milliseconds = self.shape.length * 1000 / u64::from(self.shape.spec.rate);
        // A mark would have to be plainly audible to fit into less.
        if milliseconds >= 500 {
            for strength in Strength::ladder() {
                if let Some(result) = attempt(strength)? {
                    return Ok(result);
                }
            }
        }
        Err(match milliseconds {
            ..1000 => AudioError::TooShort { milliseconds }.into(),
            _ => Error::Unmarkable,
        })
    }

    /// Writes a copy that has the public layer only.
    pub(super) fn write_public(
        &self,
        output: impl Read + Write + Seek,
        mark: &Mark,
        strength: Strength,
    ) -> Result<(), Error> {
        let bits = code::encode(mark);
        let mut marker = Marker::new(self, None, strength)?;
        copy::write(output, &self.shape, &self.tags, || Ok(marker.next_frame()?.select(&bits)))
    }
}
