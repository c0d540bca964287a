//! How the owner's work, the traffic and a reveal's weight grow with N, as a table and a plot.

use std::path::Path;
use std::time::Duration;

use anyhow::Result;
use argus_primitives::Terms;
use plotters::prelude::*;

use crate::chain::{self, Node};
use crate::license::License;
use crate::report::{Report, megabytes};
use crate::{clock, costs};

const VERSIONS: [u32; 9] = [10, 30, 100, 300, 1_000, 3_000, 10_000, 30_000, Terms::MAX_VERSIONS];

/// A line of the plot: its title, and its value for each of [`VERSIONS`].
type Curve = (&'static str, Vec<f64>);

pub fn measure(report: &mut Report) -> Result<()> {
    let mut curves = [
        "Set-up of a license (ms)",
        "Answer to an order (ms)",
        "Query and answer (MB)",
        "Weight of a first reveal (ms)",
    ]
    .map(|title| (title, Vec::new()));
    let weights = chain::run(async |node: &Node| {
        let weight = async |versions| costs::first_reveal(node, versions).await;
        futures::future::try_join_all(VERSIONS.map(weight)).await
    })?;
    for (versions, weight) in VERSIONS.into_iter().zip(weights) {
        let license = License::new(versions)?;
        let order = license.order()?;
        let set_up = clock::on_all_cores(3, || Ok(license.set_up()))?;
        let answer = clock::on_all_cores(9, || license.answer(&order))?;
        let traffic = megabytes(order.query().len() + order.answer_len());

        let figures = format!("{set_up:>8.1?} {answer:>8.1?} {traffic:>5.2} MB {weight:>9.3?}");
        report.figure(format!("N = {versions}: set-up, answer, traffic, weight"), figures);
        let milliseconds = |time: Duration| time.as_secs_f64() * 1e3;
        let values = [milliseconds(set_up), milliseconds(answer), traffic, milliseconds(weight)];
        curves.iter_mut().zip(values).for_each(|((_, curve), value)| curve.push(value));
    }

    let path = report.folder().join("performance-growth.svg");
    plot(&curves, &path)?;
    report.figure("plot", path.display());
    Ok(())
}

/// Draws the curves side by side, on logarithmic axes.
fn plot(curves: &[Curve], path: &Path) -> Result<()> {
    let page = SVGBackend::new(path, (300 * curves.len() as u32, 280)).into_drawing_area();
    page.fill(&WHITE)?;
    for (panel, (title, values)) in page.split_evenly((1, curves.len())).iter().zip(curves) {
        let exponents = || values.iter().map(|value| value.log10());
        let low = 10f64.powf(exponents().fold(f64::MAX, f64::min).floor());
        let high = 10f64.powf(exponents().fold(f64::MIN, f64::max).ceil());
        let mut chart = ChartBuilder::on(panel)
            .caption(title, ("sans-serif", 17))
            .margin(18)
            .x_label_area_size(36)
            .y_label_area_size(36)
            .build_cartesian_2d((10.0..1e5).log_scale(), (low..high).log_scale())?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .label_style(("sans-serif", 13))
            .x_desc("versions N")
            .x_labels(5)
            .y_labels(6)
            .x_label_formatter(&|x| format!("{x:.0}"))
            .y_label_formatter(&|&y| format!("{}", y as f32))
            .draw()?;
        let points = VERSIONS.map(f64::from).into_iter().zip(values.iter().copied());
        chart.draw_series(LineSeries::new(points, BLUE.filled().stroke_width(2)).point_size(3))?;
    }
    Ok(page.present()?)
}
