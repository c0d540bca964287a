//! Adds a slot's pattern to frames, under the mask that pictures have.

use std::{array, f32::consts::TAU, ops::Range};

use rustfft::num_complex::Complex32;

use super::{
    pattern::{self, Book, CELL, Chips, GRID, VIEW},
    schedule::{Bit, Schedule},
};
use crate::{
    image::shared::{Plane, Profile, TONES, add_scaled, amplitudes},
    scheme::Strength,
};

/// The shares of the power that the pilot and the two layers have. Where a slot shows no public layer,
/// the private one has its share too.
const PILOT: f32 = 0.15;
const PUBLIC: f32 = 0.6;
const PRIVATE: f32 = 0.25;

/// A slot with fewer frames is marked more strongly, since an encoder drops what is brief.
pub(super) const BRIEF: usize = 4;

/// Patterns and amplitudes are in steps of one part in so many.
const ONE: f32 = 32.0;

/// No pixel gets darker than black. One that is black stays so, as in the bars of a wide film.
const BLACK: i16 = 16;

pub(super) struct Marker {
    size: [usize; 2],
    schedule: Schedule,
    profile: Profile,
    public: Book,
    private: Option<Book>,
    pilot: Plane,
    /// The slot that was marked last, and what it adds for `false` and for `true`.
    shown: Option<(usize, [Vec<i8>; 2])>,
}

impl Marker {
    /// For frames of a `size`, with a `private` layer if there is one.
    pub fn new(
        size: [usize; 2],
        schedule: Schedule,
        strength: Strength,
        private: Option<Book>,
    ) -> Self {
        let (profile, public) = (Profile::moving(strength), Book::public());
        Self { size, schedule, profile, public, private, pilot: pilot(size), shown: None }
    }

    /// The frame with this `number`, as it is for each of some `bits`.
    pub fn mark(&mut self, number: usize, frame: &[u8], bits: &[bool]) -> Vec<Vec<u8>> {
        let ([width, height], slot) = (self.size, number / self.schedule.frames);
        let shown =
            self.shown.take().filter(|it| it.0 == slot).unwrap_or_else(|| (slot, self.draw(slot)));
        let mask = self.mask(frame);
        let mut marked = Vec::from_iter(bits.iter().map(|_| frame.to_vec()));
        let mut gains = vec![0; width];
        for y in 0..height {
            let (above, share) = between(y, height, VIEW[1]);
            let share = (16.0 * share) as i16;
            for ((gain, a), b) in gains.iter_mut().zip(&mask[above]).zip(&mask[above + 1]) {
                *gain = (a * (16 - share) + b * share) >> 4;
            }
            for (marked, &bit) in marked.iter_mut().zip(bits) {
                let pattern = &shown.1[usize::from(bit)];
                add(&mut marked[y * width..], &pattern[y * width..], &gains);
            }
        }
        self.shown = Some(shown);
        marked
    }

    /// The amplitude along each row of the view, at the frame's own width.
    fn mask(&self, frame: &[u8]) -> Vec<Vec<i16>> {
        let gain = ONE * (BRIEF as f32 / self.schedule.frames as f32).max(1.0).powf(0.2);
        let mask = amplitudes(&shrunk(frame, self.size, VIEW), CELL, self.profile);
        let places = Vec::from_iter((0..self.size[0]).map(|x| between(x, self.size[0], VIEW[0])));
        let widen = |y| {
            let row = Vec::from_iter(mask.row(y).iter().map(|it| (gain * it).min(250.0)));
            places
                .iter()
                .map(|&(x, share)| (row[x] + share * (row[x + 1] - row[x])) as i16)
                .collect()
        };
        (0..VIEW[1]).map(widen).collect()
    }

    fn draw(&self, slot: usize) -> [Vec<i8>; 2] {
        let [width, height] = self.size;
        let (chips, mut planes) =
            (self.chips(slot), [vec![0; width * height], vec![0; width * height]]);
        let across = Vec::from_iter((0..width).map(|x| in_cell(x, width, GRID[0])));
        for y in 0..height {
            let (row, down) = in_cell(y, height, GRID[1]);
            let weights: [[f32; 2]; GRID[0]] = array::from_fn(|column| {
                let cell = &chips[4 * (row * GRID[0] + column)..];
                array::from_fn(|wave| down[0] * cell[wave] + down[1] * cell[2 + wave])
            });
            let [no, yes] = planes.each_mut().map(|plane| &mut plane[y * width..]);
            let pixels = no.iter_mut().zip(yes).zip(self.pilot.row(y)).zip(&across);
            for (((no, yes), pilot), &(column, waves)) in pixels {
                let data = weights[column][0] * waves[0] + weights[column][1] * waves[1];
                (*no, *yes) = ((ONE * (pilot - data)) as i8, (ONE * (pilot + data)) as i8);
            }
        }
        planes
    }

    /// Both layers of a slot, for `true`.
    fn chips(&self, slot: usize) -> Chips {
        let powers = match self.schedule.bit(slot) {
            Bit::Segment(_) => [PUBLIC, PRIVATE],
            Bit::Word(_) => [0.0, PUBLIC + PRIVATE],
        };
        let mut chips = [0.0; pattern::CHIPS];
        for (book, power) in [&self.public].into_iter().chain(&self.private).zip(powers) {
            add_scaled(&mut chips, &book.pattern(slot), (power / 4.0).sqrt());
        }
        chips
    }
}

/// Marks one row. It has no branches, so that the compiler takes many pixels at once.
#[inline(never)]
fn add(pixels: &mut [u8], pattern: &[i8], gains: &[i16]) {
    for ((pixel, &step), gain) in pixels.iter_mut().zip(pattern).zip(gains) {
        let old = i16::from(*pixel);
        let new = (old + ((i16::from(step) * gain + 512) >> 10)).clamp(BLACK, 255);
        *pixel = (old + (new - old) * i16::from(old > BLACK)) as u8;
    }
}

/// The cell that a pixel is in, of so many along a side of some `length`, and the waves there.
fn in_cell(pixel: usize, length: usize, cells: usize) -> (usize, [f32; 2]) {
    let place = (pixel as f32 + 0.5) * cells as f32 / length as f32;
    (place as usize, pattern::waves(place.fract()))
}

/// The sample before a pixel, of so many along a side of some `length`, and the share of the next.
fn between(pixel: usize, length: usize, samples: usize) -> (usize, f32) {
    let place = ((pixel as f32 + 0.5) * samples as f32 / length as f32 - 0.5).max(0.0);
    let before = (place as usize).min(samples - 2);
    (before, (place - before as f32).min(1.0))
}

/// The pilot of pictures, stretched with the cells.
fn pilot([width, height]: [usize; 2]) -> Plane {
    let mut plane = Plane::new(width, height);
    for tone in TONES.iter() {
        let turn = |axis: usize, pixel: usize, length: usize| {
            let cells = (pixel as f32 + 0.5) * GRID[axis] as f32 / length as f32;
            Complex32::cis(TAU * tone.per_cell()[axis] * cells)
        };
        let (cosines, sines): (Vec<_>, Vec<_>) =
            (0..width).map(|x| turn(0, x, width)).map(|z| (z.re, z.im)).unzip();
        for (y, row) in plane.rows_mut().enumerate() {
            let start = (2.0 * PILOT / TONES.len() as f32).sqrt() * tone.phase * turn(1, y, height);
            add_scaled(row, &cosines, start.re);
            add_scaled(row, &sines, -start.im);
        }
    }
    plane
}

/// The mean brightness under each sample of a `view` of a frame.
pub(super) fn shrunk(frame: &[u8], size: [usize; 2], view: [usize; 2]) -> Plane {
    let under = |axis: usize, sample: usize| -> Range<usize> {
        let start = sample * size[axis] / view[axis];
        start..((sample + 1) * size[axis] / view[axis]).max(start + 1)
    };
    let columns = Vec::from_iter((0..view[0]).map(|x| under(0, x)));
    let (mut plane, mut sums) = (Plane::new(view[0], view[1]), vec![0u32; size[0]]);
    for (y, row) in plane.rows_mut().enumerate() {
        let lines = under(1, y);
        sums.fill(0);
        for line in lines.clone() {
            sums.iter_mut()
                .zip(&frame[line * size[0]..])
                .for_each(|(sum, &it)| *sum += u32::from(it));
        }
        for (mean, columns) in row.iter_mut().zip(&columns) {
            *mean = sums[columns.clone()].iter().sum::<u32>() as f32
                / (columns.len() * lines.len()) as f32;
        }
    }
    plane
}
