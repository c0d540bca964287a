//! Reads the public layer, one window of a recording after another.

use super::{
    fold::{Fold, Lock},
    pattern::PERIOD_SAMPLES,
    resample::Downmix,
    source::{Input, Source},
    spec::Spec,
    speed, tempo,
    whiten::Whitener,
};
use crate::{Error, Mark, code::Decoder};

/// About 20 s. It is a whole number of periods, so the folds of all windows line up.
pub(super) const WINDOW: usize = 20 * PERIOD_SAMPLES;
/// The searches cost far more than the rest. Each runs in this many windows, and from then on in
/// one window of [`SEARCH_SPACING`], or for as long as the pilot is found.
const FIRST_SPEED_SEARCHES: usize = 4;
const FIRST_TEMPO_SEARCHES: usize = 2;
const SEARCH_SPACING: usize = 8;
/// A recording's real length is checked after its first window, or after this many samples.
const MAX_UNCHECKED_SAMPLES: usize = 1 << 22;

/// The mark in a file. Of a damaged one, as much is read as there is.
pub(super) fn read(input: Input) -> Result<Option<Mark>, Error> {
    let mut source = Source::open(input)?;
    let spec = source.header.spec;
    // Most marks are in the first window, and are read without a pass over the whole file.
    let mut patience = Some((25 * spec.rate as usize * spec.channels).min(MAX_UNCHECKED_SAMPLES));
    let mark = Reader::new(spec).read(|| {
        if patience.take_if(|samples| *samples == 0).is_some() {
            source.look_ahead(|length| spec.check_duration(length))?;
        }
        let block = source.next_block()?;
        patience = patience.map(|left| left.saturating_sub(block.as_ref().map_or(0, Vec::len)));
        Ok(block)
    })?;
    if mark.is_none() {
        source.finish()?;
    }
    Ok(mark)
}

/// Gathers evidence until it decodes.
pub(super) struct Reader {
    downmix: Downmix,
    decoder: Decoder,
    /// All windows so far. A faint mark shows here when it shows in no single window.
    whole: Fold,
    /// The windows in which the pilot was found, each aligned by itself. This adds up across cuts
    /// and changes of speed.
    locked: Lock,
    /// How many windows with sound were read.
    windows: usize,
    /// Whether the pilot was found in the last of them.
    promising: bool,
}

impl Reader {
    pub(super) fn new(spec: Spec) -> Self {
        Self {
            downmix: Downmix::new(spec),
            decoder: Decoder::new(),
            whole: Fold::new(),
            locked: Lock::new(),
            windows: 0,
            promising: false,
        }
    }

    pub(super) fn read(
        mut self,
        mut next_block: impl FnMut() -> Result<Option<Vec<f32>>, Error>,
    ) -> Result<Option<Mark>, Error> {
        let whitener = Whitener::new();
        loop {
            let samples = self.downmix.take(WINDOW, &mut next_block)?;
            if samples.is_empty() {
                return Ok(None);
            }
            if samples.iter().any(|&sample| sample != 0.0) {
                if let Some(mark) = self.read_window(&whitener.apply(&samples)) {
                    return Ok(Some(mark));
                }
                self.windows += 1;
            }
        }
    }

    fn read_window(&mut self, white: &[f32]) -> Option<Mark> {
        let due = |first| {
            self.promising || self.windows < first || self.windows.is_multiple_of(SEARCH_SPACING)
        };
        let periods =
            due(FIRST_SPEED_SEARCHES).then_some(white).into_iter().flat_map(speed::periods);
        let tempos = due(FIRST_TEMPO_SEARCHES).then_some(white).into_iter().filter_map(tempo::fold);
        let mut unchanged = Fold::new();
        unchanged.add(0, white.iter().copied());
        self.whole.add(0, white.iter().copied());

        // The chain is lazy, so a search runs only if nothing before it decoded.
        let speeds = periods.map(|period| Fold::at_period(white, period));
        let mut folds = [unchanged].into_iter().chain(speeds).chain(tempos);
        let mut best = None;
        if let Some(mark) = folds.find_map(|fold| self.consider(&fold, &mut best)) {
            return Some(mark);
        }
        self.promising = best.is_some();
        if let Some(best) = &best {
            self.locked.merge(best);
        }
        if self.windows == 0 {
            return None;
        }
        let whole = self.whole.lock();
        let mut sums = whole.iter().chain(self.promising.then_some(&self.locked));
        sums.find_map(|lock| lock.decode(&mut self.decoder))
    }

    /// Decodes a fold if its pilot is the clearest of the window so far, and keeps it as `best`.
    fn consider(&mut self, fold: &Fold, best: &mut Option<Lock>) -> Option<Mark> {
        let lock = fold.lock()?;
        if best.as_ref().is_some_and(|best| best.score >= lock.score) {
            return None;
        }
        best.insert(lock).decode(&mut self.decoder)
    }
}
