//! Measures the private layer in what a leak has beyond the original.

use std::{array, f32::consts::PI};

use super::{
    overlay::Overlay,
    tone::{BLUR, DETAIL, Original},
};
use crate::{
    image::{
        embed::Marker,
        grid::segment_at,
        pattern::{AMPLITUDES, CARRIERS, Carrier, ORDERS, WAVES, pilot_tile},
        plane::{Plane, dot},
        tally::{Response, responses},
        view::{VIEW_CELL, View},
    },
    scheme::{Finding, Measure, Shares},
};

/// The least noise in a wave, in 255ths of white squared. A surface that was wiped flat has none,
/// and no mark either.
const MIN_NOISE: f32 = 0.004;

/// What the owner knows about one whole cell.
struct Known {
    mask: f32,
    carrier: Carrier,
    segment: usize,
    position: usize,
}

/// What a leak has in a cell that it covers.
struct Seen<'a> {
    index: usize,
    known: &'a Known,
    original: Response,
    leak: Response,
    /// What the leak has beyond the prediction.
    added: Response,
}

pub(super) struct Reader<'a> {
    original: &'a Original,
    /// Row by row.
    cells: Vec<Known>,
    shares: Shares,
    /// The amplitude of the private layer, relative to the mask.
    private: f32,
    /// The pilot's response in each segment.
    pilot: Vec<Response>,
}

impl<'a> Reader<'a> {
    pub fn new(original: &'a Original, marker: &Marker, shares: Shares) -> Option<Self> {
        let (carriers, grid) = (marker.private.as_ref()?, marker.grid);
        let (positions, masks) =
            (Vec::from_iter(grid.positions(shares)), marker.mask.shrink(VIEW_CELL as f32));
        let known = |[column, row]: [usize; 2]| Known {
            mask: masks.row(row)[column],
            carrier: carriers[row * grid.columns() + column],
            segment: segment_at(column, row),
            position: positions[row * grid.columns() + column],
        };
        let cells = view(original.luma.clone()).cells().map(known).collect();
        Some(Self {
            original,
            cells,
            shares,
            private: marker.profile.private,
            pilot: waves(pilot_tile(VIEW_CELL)),
        })
    }

    pub fn finding(&self, overlay: &Overlay) -> Finding {
        let [expected, details] = overlay.details();
        let found = found(&expected, &details, overlay);
        let added = waves(details.clone().zip(&expected, |seen, expected| seen - expected));
        let original = waves(overlay.cover.detail(&self.original.luma, DETAIL));
        let (leak, cover) = (waves(details), view(overlay.cover.0.clone()));
        let is_covered = |cell| (0..VIEW_CELL).all(|y| cover.row(cell, y) == &[1.0; VIEW_CELL]);
        let covered =
            cover.cells().zip(&self.cells).enumerate().filter(|(_, (cell, _))| is_covered(*cell));
        let mut seen = Vec::from_iter(covered.map(|(index, (_, known))| Seen {
            index,
            known,
            original: original[index],
            leak: leak[index],
            added: added[index],
        }));
        self.remove_pilot(&mut seen);
        Finding::new(self.shares, self.measures(&seen), found)
    }

    /// Takes out however much of the pilot the leaker has left, or added.
    fn remove_pilot(&self, seen: &mut [Seen]) {
        let pilot = |cell: &Seen| self.pilot[cell.known.segment].map(|it| it * cell.known.mask);
        let amounts = slopes(seen, pilot, |cell| cell.added, 0.0);
        for cell in seen {
            let pilot = pilot(cell);
            cell.added = array::from_fn(|wave| cell.added[wave] - amounts[wave] * pilot[wave]);
        }
    }

    fn measures(&self, seen: &[Seen]) -> Vec<Measure> {
        // The edits are taken to leave as much of a mark's wave as of the original's.
        let overall = slopes(seen, |cell| cell.original, |cell| cell.leak, 1.0);
        let sense = overall.iter().sum::<f32>().signum();
        let length = dot(&AMPLITUDES, &AMPLITUDES).sqrt();
        let left: Response = array::from_fn(|w| {
            sense * (sense * overall[w]).clamp(0.1, 1.5) * AMPLITUDES[w] / length
        });

        // Waves are scaled so that each has the same noise, and cells are weighted by theirs.
        let mut spread = [1.0; WAVES];
        let without_public = |cell: &Seen, spread: &Response| {
            let [added, shape] = [cell.added, left].map(|it| array::from_fn(|w| it[w] / spread[w]));
            let public = CARRIERS[cell.known.segment].signed(&shape);
            (shed(&added, &public), cell.known.carrier.signed(&shape), public)
        };
        let mut sums = [f32::MIN_POSITIVE; WAVES];
        for (rest, ..) in seen.iter().map(|cell| without_public(cell, &spread)) {
            let total = dot(&rest, &rest) + WAVES as f32 * MIN_NOISE;
            sums.iter_mut().zip(rest).for_each(|(sum, it)| *sum += (it * it + MIN_NOISE) / total);
        }
        spread = sums.map(|sum| (sum * WAVES as f32 / sums.iter().sum::<f32>()).sqrt());

        let [columns, rows] =
            [self.original.luma.width, self.original.luma.height].map(|it| it / VIEW_CELL);
        let (mut noises, mut counts) = (Plane::new(columns, rows), Plane::new(columns, rows));
        for cell in seen {
            let (rest, ..) = without_public(cell, &spread);
            noises.values[cell.index] = dot(&rest, &rest) / (WAVES - 1) as f32 + MIN_NOISE;
            counts.values[cell.index] = 1.0;
        }
        let around = noises.map(|it| if it > 0.0 { it.ln() } else { 0.0 }).blur(0.8);
        let around = around.zip(&counts.blur(0.8), |sum, count| (sum / count).exp());

        let mut measures = vec![Measure::default(); self.shares.positions()];
        for cell in seen {
            let (rest, private, public) = without_public(cell, &spread);
            let noise = 0.5 * (noises.values[cell.index] + around.values[cell.index]);
            // A cell with less in it than its private layer alone has lost part of that.
            let full = self.private * cell.known.mask;
            let most = (noise * (WAVES - 1) as f32 / dot(&private, &private)).sqrt();
            let (gain, measure) = (full.min(most), &mut measures[cell.known.position]);
            for wave in 0..WAVES {
                measure.halves[(wave + wave / ORDERS) % 2] +=
                    gain * private[wave] * rest[wave] / noise;
            }
            measure.weight += gain * gain * dot(&shed(&private, &public), &private) / noise;
        }
        measures
    }
}

fn view(plane: Plane) -> View {
    View { plane, origin: [0, 0] }
}

/// The amplitude of each wave in each cell, as it was before the [`BLUR`].
fn waves(plane: Plane) -> Vec<Response> {
    let kept =
        |order: usize| (-0.5 * (PI * BLUR * (order + 1) as f32 / VIEW_CELL as f32).powi(2)).exp();
    let units: Response =
        array::from_fn(|w| (VIEW_CELL * VIEW_CELL) as f32 * kept(w % ORDERS) * kept(w / ORDERS));
    responses(&view(plane)).map(|response| array::from_fn(|w| response[w] / units[w])).collect()
}

/// `response` without its part along `carrier`.
fn shed(response: &Response, carrier: &Response) -> Response {
    let along = dot(response, carrier) / dot(carrier, carrier);
    array::from_fn(|wave| response[wave] - along * carrier[wave])
}

/// For each wave, the factor from `cause` to `effect`, or `otherwise` if there is no cause. Cells that
/// differ wildly do not outvote the others.
fn slopes(
    seen: &[Seen],
    cause: impl Fn(&Seen) -> Response,
    effect: impl Fn(&Seen) -> Response,
    otherwise: f32,
) -> Response {
    let (mut common, mut power) = ([otherwise; WAVES], [1.0; WAVES]);
    for cell in seen {
        let (cause, effect, weight) =
            (cause(cell), effect(cell), (dot(&cell.added, &cell.added) + 1.0).recip());
        for wave in 0..WAVES {
            common[wave] += weight * cause[wave] * effect[wave];
            power[wave] += weight * cause[wave] * cause[wave];
        }
    }
    array::from_fn(|wave| common[wave] / power[wave])
}

/// The share of the original in which the leak has the `expected` details. Smooth parts count only
/// if some detail is recognized, since any two of them are alike.
fn found(expected: &Plane, seen: &Plane, overlay: &Overlay) -> f32 {
    /// More than any mark and any everyday noise add to a sample's square.
    const NOISE: f32 = 12.0;
    let local = |a: &Plane, b: &Plane| a.clone().zip(b, |a, b| a * b).shrink(8.0).blur(1.0);
    let (common, ours, theirs) =
        (local(expected, seen), local(expected, expected), local(seen, seen));
    let cover = overlay.cover.0.shrink(8.0);
    let (mut recognized, mut alike) = (0.0, 0.0);
    for (at, cover) in cover.values.iter().enumerate() {
        let (common, ours, theirs) = (common.values[at], ours.values[at], theirs.values[at]);
        let is_recognized = common > 0.8 * (ours * theirs).sqrt() + 0.01;
        recognized += if is_recognized { *cover } else { 0.0 };
        alike += if is_recognized || ours + theirs - 2.0 * common < NOISE { *cover } else { 0.0 };
    }
    if recognized > 0.02 * cover.values.iter().sum::<f32>() + 4.0 {
        alike / cover.values.len() as f32
    } else {
        0.0
    }
}
