//! A picture that somebody else decodes, and hands over frame by frame.

use std::mem;

use super::{
    detect::Reader,
    embed,
    pattern::VIEW,
    search::{CHUNK, Frame},
    sheet,
};
use crate::{
    code::{Decoder, Mark},
    tip::{Noise, Preview},
};

/// Reads the mark in the frames of one leak.
pub struct Screening {
    rate: f32,
    reader: Reader,
    decoder: Decoder,
    chunk: Vec<Frame>,
    /// How many frames have come, and those of them that a preview shows.
    count: usize,
    stills: Vec<Frame>,
}

impl Screening {
    /// For frames that come at a constant `rate`.
    pub fn new(rate: f32) -> Self {
        let (reader, decoder) = (Reader::new(rate), Decoder::new());
        Self { rate, reader, decoder, chunk: Vec::new(), count: 0, stills: Vec::new() }
    }

    /// Takes a plane of brightness, which is shown after so many quarter `turns` clockwise, and for so
    /// many `frames`. Returns the mark once it is known.
    pub fn push(
        &mut self,
        luma: &[u8],
        size: [usize; 2],
        turns: u8,
        frames: usize,
    ) -> Option<Mark> {
        let frame = upright(luma, size, turns);
        let gap = (f64::from(self.rate) * sheet::GAP).ceil() as usize;
        (0..frames).find_map(|_| {
            if self.count.is_multiple_of(gap) && self.stills.len() < sheet::FRAMES {
                self.stills.push(frame.clone());
            }
            self.count += 1;
            self.chunk.push(frame.clone());
            (self.chunk.len() == CHUNK).then(|| self.finish()).flatten()
        })
    }

    /// Reads the frames that have not been read yet.
    pub fn finish(&mut self) -> Option<Mark> {
        let chunk = mem::take(&mut self.chunk);
        (!chunk.is_empty() && self.reader.offer(&chunk, &mut self.decoder))
            .then(|| self.decoder.found.take())
            .flatten()
    }

    pub(crate) fn preview(&self, noise: Noise) -> Preview {
        sheet::of(&self.stills, noise)
    }
}

fn upright(luma: &[u8], size: [usize; 2], turns: u8) -> Frame {
    let [width, height] = VIEW;
    let stored = embed::shrunk(luma, size, if turns % 2 == 1 { [height, width] } else { VIEW });
    let place = |at: usize| match (turns % 4, at % width, at / width) {
        (0, ..) => at,
        (1, x, y) => (width - 1 - x) * height + y,
        (2, ..) => width * height - 1 - at,
        (_, x, y) => x * height + height - 1 - y,
    };
    (0..width * height).map(|at| (stored.values[place(at)] + 0.5) as u8).collect()
}
