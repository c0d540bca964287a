//! A leak, resampled so that it lies exactly on the original.

use argus_media::picture::Picture;
use rayon::prelude::*;

use super::{
    flow::{Flow, NODE},
    tone::{self, Cover, DETAIL, Original},
};
use crate::image::{plane::Plane, warp::Warp};

/// The rounds of refining a perspective: how many times the pictures are halved for each.
const RIGID: [u8; 7] = [2, 2, 1, 1, 1, 0, 0];

/// The rounds of bending: the halvings, and the window in samples that are left after them.
#[rustfmt::skip]
const BENDS: [(u8, f32); 11] = [
    (3, 6.0), (2, 8.0), (2, 5.0), (2, 5.0), (1, 8.0), (1, 5.0), (1, 5.0), (1, 5.0), (0, 8.0), (0, 6.0), (0, 6.0),
];

pub(super) struct Overlay<'a> {
    original: &'a Original,
    source: Plane,
    /// From the samples of the view, once they are displaced, to those of the source.
    warp: Warp,
    /// How far each sample is displaced, across and down.
    displacement: [Plane; 2],
    /// The leak's brightness at each sample of the view.
    pub leak: Plane,
    pub cover: Cover,
}

impl<'a> Overlay<'a> {
    /// `None` if under this `guess` the leak is too small to hold any of a mark, or misses the original.
    pub fn new(original: &'a Original, leak: &Picture, guess: Warp) -> Option<Self> {
        let blank = Plane::new(original.luma.width, original.luma.height);
        let middle = |dx: f32, dy: f32| {
            guess.apply([blank.width as f32 / 2.0 + dx, blank.height as f32 / 2.0 + dy])
        };
        let [[x, y], [ax, ay], [bx, by]] = [middle(0.0, 0.0), middle(1.0, 0.0), middle(0.0, 1.0)];
        let step = ((ax - x) * (by - y) - (ay - y) * (bx - x)).abs().sqrt();
        if !(0.1..1e3).contains(&step) {
            return None;
        }
        let (source, own) = tone::source(leak, step, None);
        let mut overlay = Self {
            original,
            source,
            warp: Warp::scale(own.recip()) * guess,
            displacement: [blank.clone(), blank.clone()],
            leak: blank.clone(),
            cover: Cover(blank),
        };
        overlay.resample();
        (overlay.share() > 0.0).then_some(overlay)
    }

    /// The share of the original that is covered, whether or not by the same content.
    pub fn share(&self) -> f32 {
        self.cover.0.mean()
    }

    /// The details that the leak would have without a mark, and those that it has.
    pub fn details(&self) -> [Plane; 2] {
        let seen = self.cover.detail(&self.leak, DETAIL);
        [self.original.predict(&self.leak, &seen, &self.cover), seen]
    }

    /// Refines the perspective.
    pub fn settle(&mut self) {
        for halvings in RIGID {
            let size = f32::from(1u8 << halvings);
            self.warp = self.warp
                * Warp::scale(size)
                * self.flow(halvings).rigid()
                * Warp::scale(size.recip());
            self.resample();
        }
    }

    /// Follows whatever smooth distortion is left.
    pub fn bend(&mut self) {
        for (halvings, window) in BENDS {
            let size = f32::from(1u8 << halvings);
            let field = self.flow(halvings).field(window);
            for (total, step) in self.displacement.iter_mut().zip(field) {
                let step = step.resample((size * NODE).recip(), [total.width, total.height]);
                total
                    .values
                    .iter_mut()
                    .zip(step.values)
                    .for_each(|(total, step)| *total += size * step);
            }
            self.resample();
        }
    }

    fn flow(&self, halvings: u8) -> Flow {
        if halvings == 0 {
            let [expected, seen] = self.details();
            return Flow::between(&expected, &seen, &self.cover.0);
        }
        let [original, leak, cover] = [&self.original.luma, &self.leak, &self.cover.0]
            .map(|it| it.shrink(f32::from(1u8 << halvings)));
        let cover = Cover(cover.map(|it| f32::from(it > 0.99)));
        let [expected, seen] =
            [&tone::toned(&original, &leak, &cover.0), &leak].map(|it| cover.detail(it, DETAIL));
        Flow::between(&expected, &seen, &cover.0)
    }

    fn resample(&mut self) {
        let Self { source, warp, displacement: [across, down], leak, cover, .. } = self;
        let rows = leak
            .values
            .par_chunks_mut(across.width)
            .zip(cover.0.values.par_chunks_mut(across.width));
        rows.enumerate().for_each(|(y, (values, covers))| {
            for (x, (value, cover)) in values.iter_mut().zip(covers).enumerate() {
                let point = [x as f32 + 0.5 + across.row(y)[x], y as f32 + 0.5 + down.row(y)[x]];
                (*value, *cover) =
                    source.sharply_at(warp.apply(point)).map_or((0.0, 0.0), |it| (it, 1.0));
            }
        });
    }
}
