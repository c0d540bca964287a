//! The bytes of a recording's variants.
//!
//! A segment or a slot is the coefficients that carry its bits. The rest, pilots and bins outside the
//! band, is the same in every copy. Each is a stream of [`rice`] codes, fitted by the [`model`].

mod model;
mod rice;

use argus_media::sound::full_scale;

use self::model::Model;
use super::{
    frame::{Coefficients, Frame},
    layout::Layout,
    pattern,
};
use crate::{
    error::Error,
    scheme::{SEGMENTS, Shares},
};

/// Which stream each coefficient goes to.
#[derive(Clone, Copy)]
pub(super) enum Deal {
    /// One for each segment. They take the common coefficients in turn, frame by frame.
    Segments,
    /// One for the common coefficients, and then one for each position.
    Slots(Shares),
}

impl Deal {
    pub(super) fn streams(self) -> usize {
        match self {
            Self::Segments => SEGMENTS,
            Self::Slots(shares) => 1 + shares.positions(),
        }
    }

    fn variants(self, stream: usize) -> usize {
        match (self, stream) {
            (Self::Segments, _) => 2,
            (Self::Slots(_), 0) => 1,
            (Self::Slots(shares), _) => shares.variants().len(),
        }
    }

    fn stream(self, frame: usize, bin: usize, segment: Option<usize>) -> usize {
        match (self, segment) {
            (Self::Segments, _) => segment.unwrap_or(frame % SEGMENTS),
            (Self::Slots(_), None) => 0,
            (Self::Slots(shares), Some(segment)) => {
                1 + pattern::position(shares, frame, bin, segment)
            }
        }
    }
}

/// Writes frames into every variant of every stream.
pub(super) struct Packer {
    deal: Deal,
    steps: f32,
    models: Vec<Model>,
    streams: Vec<Vec<rice::Writer>>,
}

impl Packer {
    pub(super) fn new(layout: &Layout, deal: Deal) -> Self {
        let writers = |stream| (0..deal.variants(stream)).map(|_| rice::Writer::new()).collect();
        Self {
            deal,
            steps: full_scale(layout.resolution),
            models: Model::for_each_channel(layout.shape.spec),
            streams: (0..deal.streams()).map(writers).collect(),
        }
    }

    pub(super) fn push(&mut self, frame: &Frame) {
        for (channel, model) in self.models.iter_mut().enumerate() {
            let variants = Vec::from_iter(frame.variants.iter().map(|it| &it[channel][..]));
            let audible = variants.iter().copied().flatten().any(|&value| value != 0.0);
            for writer in &mut self.streams[self.deal.stream(frame.index, 0, None)] {
                writer.flag(audible);
            }
            if audible {
                model.walk(frame.index, |bin, segment, magnitude| {
                    let value = |variant: &[f32]| (variant[bin] * self.steps) as i64;
                    let writers = &mut self.streams[self.deal.stream(frame.index, bin, segment)];
                    for (writer, variant) in writers.iter_mut().zip(&variants) {
                        writer.put(value(variant), magnitude);
                    }
                    Some(value(variants[0]))
                });
            }
        }
    }

    /// The variants of each stream.
    pub(super) fn finish(self) -> impl Iterator<Item = Vec<Vec<u8>>> {
        self.streams
            .into_iter()
            .map(|writers| writers.into_iter().map(rice::Writer::finish).collect())
    }
}

/// Reads frames from one variant of every stream.
pub(super) struct Unpacker {
    deal: Deal,
    steps: f32,
    models: Vec<Model>,
    streams: Vec<rice::Reader>,
}

impl Unpacker {
    pub(super) fn new(layout: &Layout, deal: Deal, variants: Vec<Vec<u8>>) -> Self {
        Self {
            deal,
            steps: full_scale(layout.resolution),
            models: Model::for_each_channel(layout.shape.spec),
            streams: variants.into_iter().map(rice::Reader::new).collect(),
        }
    }

    /// Frames have to be read in order.
    pub(super) fn frame(&mut self, index: usize) -> Result<Coefficients, Error> {
        let channel = |model: &mut Model| {
            let mut coefficients = vec![0.0; model.history.len()];
            if self.streams[self.deal.stream(index, 0, None)].flag()? {
                model.walk(index, |bin, segment, magnitude| {
                    let value =
                        self.streams[self.deal.stream(index, bin, segment)].get(magnitude)?;
                    coefficients[bin] = value as f32 / self.steps;
                    Some(value)
                })?;
            }
            Some(coefficients)
        };
        let channels: Option<_> = self.models.iter_mut().map(channel).collect();
        channels.ok_or(Error::MalformedVariant)
    }

    /// Checks that no variant has anything left over.
    pub(super) fn finish(mut self) -> Result<(), Error> {
        let used_up = self.streams.iter_mut().all(rice::Reader::is_at_end);
        used_up.then_some(()).ok_or(Error::MalformedVariant)
    }
}
