//! Reads the public layer, one window of a recording after another.

mod fold;
mod pitch;
mod resample;
mod speed;
mod tempo;
mod whiten;

use std::iter;

use argus_media::sound::Spec;

pub(super) use self::resample::{Downmix, Interpolator};
use self::{
    fold::{Fold, Lock},
    whiten::Whitener,
};
use super::pattern::PERIOD_SAMPLES;
use crate::{error::Error, scheme::Judge};

/// About 20 s. It is a whole number of periods, so the folds of all windows line up.
const WINDOW: usize = 20 * PERIOD_SAMPLES;
/// The searches cost far more than the rest. Each runs in this many windows, and from then on in
/// one window of [`SEARCH_SPACING`], or for as long as the pilot is found.
const FIRST_SPEED_SEARCHES: usize = 4;
const FIRST_TEMPO_SEARCHES: usize = 2;
const SEARCH_SPACING: usize = 8;

/// Gathers evidence until a reading is accepted.
pub(super) struct Reader<'a> {
    downmix: Downmix,
    judge: &'a mut dyn Judge,
    /// All windows so far. A faint mark shows here when it shows in no single window.
    whole: Fold,
    /// The windows in which the pilot was found, each aligned by itself. This adds up across cuts
    /// and changes of speed.
    locked: Lock,
    /// How many windows with sound were read.
    windows: usize,
    /// Whether the pilot was found in the last of them.
    promising: bool,
    /// By how much the pitch was raised, once that is known.
    pitch: Option<f64>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(spec: Spec, judge: &'a mut dyn Judge) -> Self {
        Self {
            downmix: Downmix::new(spec),
            judge,
            whole: Fold::new(),
            locked: Lock::new(),
            windows: 0,
            promising: false,
            pitch: None,
        }
    }

    pub(super) fn search(
        mut self,
        mut next_block: impl FnMut() -> Result<Option<Vec<f32>>, Error>,
    ) -> Result<bool, Error> {
        let whitener = Whitener::new();
        loop {
            let samples = self.downmix.take(WINDOW, &mut next_block)?;
            if samples.is_empty() {
                return Ok(false);
            }
            if samples.iter().any(|&sample| sample != 0.0) {
                if self.read_window(&whitener.apply(&samples)) {
                    return Ok(true);
                }
                self.windows += 1;
            }
        }
    }

    fn read_window(&mut self, white: &[f32]) -> bool {
        let (promising, windows) = (self.promising, self.windows);
        let due = |first| promising || windows < first || windows.is_multiple_of(SEARCH_SPACING);
        let periods = |range| {
            due(FIRST_SPEED_SEARCHES).then(|| speed::periods(white, range)).into_iter().flatten()
        };
        let (usual, rare) =
            (iter::once(speed::USUAL).flat_map(periods), speed::RARE.into_iter().flat_map(periods));
        let tempos = due(FIRST_TEMPO_SEARCHES).then_some(white).into_iter().flat_map(tempo::folds);
        let mut unchanged = Fold::new();
        unchanged.add(0, white.iter().copied());
        self.whole.add(0, white.iter().copied());

        // The chain is lazy, so a search runs only if nothing before it was accepted.
        let at_period = |period| Fold::at_period(white, period);
        let mut folds = iter::once(unchanged)
            .chain(usual.map(at_period))
            .chain(tempos)
            .chain(rare.map(at_period));
        let mut best = None;
        if folds.any(|fold| self.consider(&fold, &mut best)) {
            return true;
        }
        if self.pitch.is_none()
            && (windows == 0 || windows.is_power_of_two() && windows >= 2 * SEARCH_SPACING)
        {
            self.pitch = pitch::shift(white);
        }
        let shifted =
            self.pitch.filter(|_| due(FIRST_SPEED_SEARCHES)).map(|ratio| pitch::undo(white, ratio));
        if shifted
            .iter()
            .flat_map(|white| tempo::folds(white))
            .any(|fold| self.consider(&fold, &mut best))
        {
            return true;
        }
        self.promising = best.is_some();
        if let Some(best) = &best {
            self.locked.merge(best);
        }
        if self.windows == 0 {
            return false;
        }
        let whole = self.whole.lock();
        let mut sums = whole.iter().chain(self.promising.then_some(&self.locked));
        sums.any(|lock| lock.offer(self.judge))
    }

    /// Offers a fold unless the window has had one with a far clearer pilot, and keeps the `best`.
    fn consider(&mut self, fold: &Fold, best: &mut Option<Lock>) -> bool {
        let record = best.as_ref().map_or(0.0, |best| best.score);
        let Some(lock) = fold.lock().filter(|lock| lock.score > 0.25 * record) else {
            return false;
        };
        let is_accepted = lock.offer(self.judge);
        if lock.score > record {
            *best = Some(lock);
        }
        is_accepted
    }
}
