//! Sharpens an alignment by following the pilot, which also bends it to fit a perspective.

use std::{array, f32::consts::TAU, sync::LazyLock};

use rustfft::num_complex::Complex32;

use crate::image::{
    pattern::{TONE_COUNT, TONES, pilot_tile, row_in_tile, tile_of_tones},
    plane::{Plane, dot},
    view::{Alignment, VIEW_CELL, View},
    warp::Warp,
};

/// A homography's degrees of freedom.
const UNKNOWNS: usize = 8;

/// The side, in cells, of the blocks whose displacements are measured.
const BLOCK: usize = 6;

/// Tiles of the pilot and of its slopes across and down. The slopes are scaled so that their
/// correlation with a displaced pilot, over the pilot's own, is the displacement in cells.
static PROBES: LazyLock<[Plane; 3]> = LazyLock::new(|| {
    let speed = |tone: usize, axis: usize| TAU * TONES[tone].per_cell()[axis];
    let curvature =
        (0..TONE_COUNT).map(|tone| speed(tone, 0).powi(2)).sum::<f32>() / TONE_COUNT as f32;
    let slope =
        |axis| tile_of_tones(VIEW_CELL, |tone| -Complex32::I * speed(tone, axis) / curvature);
    [pilot_tile(VIEW_CELL), slope(0), slope(1)]
});

/// One Gauss-Newton step toward the warp under which `evidence` looks most like the pilot.
pub(super) fn refine(evidence: &Plane, alignment: Alignment) -> Alignment {
    let view = View::of(evidence, alignment);
    let [columns, rows] =
        [view.plane.width, view.plane.height].map(|n| n.div_ceil(BLOCK * VIEW_CELL));
    let mut blocks = vec![[0.0; 3]; columns * rows];
    for cell @ [column, row] in view.cells() {
        let segment = view.segment(cell);
        for (sum, probe) in blocks[row / BLOCK * columns + column / BLOCK].iter_mut().zip(&*PROBES)
        {
            let line = |y| dot(view.row(cell, y), row_in_tile(probe, segment, y));
            *sum += (0..VIEW_CELL).map(line).sum::<f32>();
        }
    }

    // Positions are measured from the center in units of the reach, to keep the system well scaled.
    let to_cells = Warp::shift(alignment.center) * Warp::scale(alignment.reach);
    let mut system = [[0.0; UNKNOWNS + 1]; UNKNOWNS];
    for (index, &[strength, pull_x, pull_y]) in blocks.iter().enumerate() {
        let middle = |axis: usize, block: usize| {
            view.origin[axis] as f32 + (block as f32 + 0.5) * BLOCK as f32
        };
        let [x, y] =
            to_cells.inverse().apply([middle(0, index % columns), middle(1, index / columns)]);
        let across = [x, y, 1.0, 0.0, 0.0, 0.0, -x * x, -x * y];
        let down = [0.0, 0.0, 0.0, x, y, 1.0, -x * y, -y * y];
        for (slopes, pull) in [(across, pull_x), (down, pull_y)] {
            for (equation, slope) in system.iter_mut().zip(slopes) {
                for (entry, other) in equation.iter_mut().zip(slopes) {
                    *entry += strength.max(0.0) * slope * other;
                }
                equation[UNKNOWNS] += slope * pull / alignment.reach;
            }
        }
    }
    let [a, b, c, d, e, f, g, h] = solve(system);
    let step = Warp([[1.0 + a, b, c], [d, 1.0 + e, f], [g, h, 1.0]]);
    let warp = alignment.warp * to_cells * step * to_cells.inverse();
    // The inverse's common factor would otherwise pile up from step to step.
    let unit = warp.0[2][2];
    Alignment { warp: Warp(warp.0.map(|row| row.map(|entry| entry / unit))), ..alignment }
}

/// Solves normal equations, damped so that what the picture leaves undetermined stays put.
fn solve(mut system: [[f32; UNKNOWNS + 1]; UNKNOWNS]) -> [f32; UNKNOWNS] {
    let damping = 2e-4 * (0..UNKNOWNS).map(|i| system[i][i]).sum::<f32>() + f32::EPSILON;
    for (i, equation) in system.iter_mut().enumerate() {
        equation[i] += damping;
    }
    for i in 0..UNKNOWNS {
        let pivot = system[i].map(|entry| entry / system[i][i]);
        for equation in &mut system {
            *equation = array::from_fn(|j| equation[j] - equation[i] * pivot[j]);
        }
        system[i] = pivot;
    }
    system.map(|equation| equation[UNKNOWNS])
}
