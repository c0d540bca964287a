//! Lays frames of a leak over the original's, which takes nothing that a leaker can erase.

use std::array;

use rayon::prelude::*;

use crate::{
    image::shared::{Flow, Plane, Warp},
    video::{
        pattern::VIEW,
        search::{Frame, Quad, plane},
    },
};

/// A still has half the view's size.
pub(crate) const STILL: [usize; 2] = [VIEW[0] / 2, VIEW[1] / 2];

/// So many places in a chunk are looked up.
const PLACES: usize = 3;

/// Two frames whose details have a lower correlation show different things.
const ALIKE: f32 = 0.75;

/// The middle of a frame in 12×8 samples, with a mean of 0 and a length of 1.
type Thumbnail = [f32; 96];

/// A few frames from each second of the original.
pub(crate) struct Stills {
    frames: Vec<Vec<u8>>,
    thumbnails: Vec<Thumbnail>,
}

impl Stills {
    pub fn new(frames: Vec<Vec<u8>>) -> Self {
        let of = |frame: &Vec<u8>| thumbnail(&plane_of(frame).blur(2.0), Warp::scale(1.0));
        Self { thumbnails: frames.par_iter().map(of).collect(), frames }
    }

    /// Where the original's frame lies, at each place of a `chunk` that is recognized.
    pub fn locate(&self, chunk: &[Frame], rate: f32) -> Vec<Quad> {
        let span = ((rate / 2.0).ceil() as usize).min(chunk.len());
        let start = |place: usize| (chunk.len() - span) * (2 * place + 1) / (2 * PLACES);
        (0..PLACES).filter_map(|place| self.find(&chunk[start(place)..][..span])).collect()
    }

    /// One of these `frames`, which follow one another, should be a still.
    fn find(&self, frames: &[Frame]) -> Option<Quad> {
        let halves = Vec::from_iter(frames.iter().map(|frame| plane(frame).halve()));
        let blurred = Vec::from_iter(halves.iter().step_by(3).map(|it| it.blur(2.2)));
        let rate = |quad: Quad| {
            let warp = Warp::scale(0.5) * quad.warp() * Warp::scale(2.0);
            let seen = Vec::from_iter(blurred.iter().map(|it| thumbnail(it, warp)));
            let likeness =
                |own: &Thumbnail| seen.iter().map(|it| product(it, own)).fold(0.0, f32::max);
            let (still, likeness) = self
                .thumbnails
                .iter()
                .map(likeness)
                .enumerate()
                .max_by(|a, b| a.1.total_cmp(&b.1))?;
            Some((likeness, still, warp))
        };
        let (_, still, warp) =
            crops().into_par_iter().filter_map(rate).max_by(|a, b| a.0.total_cmp(&b.0))?;
        let still = plane_of(&self.frames[still]);
        let settled = halves.par_iter().map(|leak| settle(&still, leak, warp));
        let (likeness, warp) =
            settled.filter(|it| it.0.is_finite()).max_by(|a, b| a.0.total_cmp(&b.0))?;
        (likeness > ALIKE).then(|| Quad::of(Warp::scale(2.0) * warp * Warp::scale(0.5)))
    }
}

fn plane_of(still: &[u8]) -> Plane {
    Plane { width: STILL[0], height: STILL[1], values: still.iter().map(|&it| it.into()).collect() }
}

/// Crops and borders, close enough together that the flow leads from one of them to any other.
fn crops() -> Vec<Quad> {
    let mut all = Vec::new();
    for (share, steps) in [(1.3, 1), (1.15, 1), (1.0, 0), (0.9, 1), (0.8, 2), (0.7, 3), (0.6, 3)] {
        for (x, y) in (-steps..=steps).flat_map(|x| (-steps..=steps).map(move |y| (x, y))) {
            let off = [x, y].map(|it: i8| 0.05 * f32::from(it));
            all.extend([
                Quad::zoomed(share, off),
                Quad::zoomed(share, [-off[0], off[1]]).mirrored(),
            ]);
        }
    }
    all
}

fn thumbnail(luma: &Plane, warp: Warp) -> Thumbnail {
    let samples: [_; 96] = array::from_fn(|it| {
        let [x, y] = [((it % 12) as f32 + 0.5) / 12.0, ((it / 12) as f32 + 0.5) / 8.0];
        luma.at(warp.apply([(0.2 + 0.6 * x) * STILL[0] as f32, (0.2 + 0.6 * y) * STILL[1] as f32]))
    });
    let mean =
        samples.iter().flatten().sum::<f32>() / samples.iter().flatten().count().max(1) as f32;
    let centered = samples.map(|it| it.map_or(0.0, |it| it - mean));
    let length = product(&centered, &centered).sqrt() + 1.0;
    centered.map(|it| it / length)
}

fn product(a: &[f32], b: &[f32]) -> f32 {
    let mut lanes = [0.0; 8];
    for (a, b) in a.as_chunks::<8>().0.iter().zip(b.as_chunks::<8>().0) {
        lanes = array::from_fn(|lane| lanes[lane] + a[lane] * b[lane]);
    }
    lanes.iter().sum()
}

/// Follows the flow from coarse details to fine ones. Returns their correlation, and the warp.
fn settle(still: &Plane, leak: &Plane, mut warp: Warp) -> (f32, Warp) {
    let mut likeness = 0.0;
    for sigma in [2.5, 2.5, 2.0, 1.5, 1.5, 1.0, 1.0, 0.7, 0.7, 0.7, 0.7] {
        let (mut seen, mut cover) = (still.clone(), Plane::new(STILL[0], STILL[1]));
        for (at, (seen, cover)) in seen.values.iter_mut().zip(&mut cover.values).enumerate() {
            let point = warp.apply([at % STILL[0], at / STILL[0]].map(|it| it as f32 + 0.5));
            (*seen, *cover) = leak.sharply_at(point).map_or((*seen, 0.0), |it| (it, 1.0));
        }
        let inner = cover.blur(sigma).map(|it| f32::from(it > 0.98));
        let band =
            |it: &Plane| it.blur(sigma).detail(2.0 * sigma).zip(&inner, |it, inner| it * inner);
        let (expected, seen) = (band(still), band(&seen));
        let [own, theirs] =
            [&expected, &seen].map(|it| product(&it.values, &it.values).sqrt() + 1.0);
        likeness = product(&expected.values, &seen.values) / (own * theirs)
            * f32::from(inner.mean() > 0.2);
        warp = warp * Flow::between(&expected, &seen.map(|it| it * own / theirs), &inner).rigid();
    }
    (likeness, warp)
}
