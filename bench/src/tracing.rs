//! What tracing words cost a delivery, and how long a trace takes.

use std::fs;
use std::time::Instant;

use anyhow::{Result, ensure};
use argus_client::Colluders;
use argus_delivery::streaming::{self, BundleFile, Case};
use argus_delivery::{KeyTable, Manifest, Order, Seed, draw};
use argus_primitives::{Scope, Terms};
use argus_testkit::samples::PHOTO;
use argus_watermark::slots::{self, Work};
use argus_watermark::tracing::RISK;
use argus_watermark::{Format, Mark, embed};

use crate::clock;
use crate::license::{self, License, TERMS, VERSIONS};
use crate::report::{Report, Target, megabytes};

const LICENSES: u16 = 1_000;

pub fn measure(report: &mut Report) -> Result<()> {
    let delivery = |name: &str, colluders| {
        let license = License::with(VERSIONS, colluders)?;
        let order = license.order()?;
        let seconds = clock::on_all_cores(11, || license.answer(&order))?.as_secs_f64();
        let bytes = order.query().len() + order.answer_len();
        report.figure(
            format!("a delivery {name}"),
            format!("{seconds:.2} s, {:.2} MB", megabytes(bytes)),
        );
        anyhow::Ok([seconds, bytes as f64])
    };
    let (first, default) =
        (delivery("in format 1", None)?, delivery("against 4", Some(Colluders::Four))?);
    delivery("against 8", Some(Colluders::Eight))?;
    report.ratio("tracing_delivery", default[0] / first[0], Target::AtMost(6.0));
    report.ratio("tracing_traffic", default[1] / first[1], Target::AtMost(3.0));

    for colluders in [Colluders::One, Colluders::Four, Colluders::Eight] {
        let (resists, bundle, seconds) = trace(colluders)?;
        report.figure(
            format!("coffee.png against {resists}: bundle, and a trace among 10⁷"),
            format!("{:.2} MB, {seconds:.1} s", megabytes(bundle)),
        );
    }
    Ok(())
}

/// How many colluders the photo resists, the bytes in its bundle, and the seconds in which the last of
/// many licensees is found to have leaked an overwritten copy.
fn trace(colluders: Colluders) -> Result<(u8, usize, f64)> {
    let (folder, mut rng, silent) = (tempfile::tempdir()?, license::rng(), &|_, _| ());
    let [original, leak] = ["original", "leak"].map(|name| folder.path().join(name));
    fs::write(&original, PHOTO)?;
    let (seed, original, mut bytes) =
        (Seed::generate(&mut rng), Work::open(&original)?, Vec::new());
    let sealed = streaming::seal(
        &original,
        (&seed, slots::Order { colluders, ..Default::default() }),
        (&mut bytes, &leak),
        &mut rng,
        silent,
    )?;
    let mut bundle = BundleFile::verify(std::io::Cursor::new(&bytes), &sealed.hash, silent)?;

    let licensees = Vec::from_iter(
        (0..LICENSES).map(|number| std::array::from_fn(|i| number.to_le_bytes()[i % 2])),
    );
    let (leaker, scope, header) =
        (&licensees[licensees.len() - 1], Scope([1; 16]), *bundle.header());
    let (opening, evidence) = draw(VERSIONS, &mut rng);
    let order = Order::for_bundle(&opening, VERSIONS, &header, &mut rng)?;
    let table = KeyTable::for_bundle(&seed, &header, &scope, leaker, &evidence, VERSIONS)?;
    let answer = table.answer(order.query().into())?;
    let manifest =
        Manifest::build(&seed.license(&scope, leaker), &scope, &Terms { periods: 1, ..TERMS });
    let copy = order.receive(&answer)?.open_file(
        &opening,
        (&mut bundle, &manifest),
        (&scope, 1),
        &leak,
        silent,
    )?;
    fs::write(&leak, embed(&fs::read(copy.path())?, &Mark::from_bytes([1; 16]), Format::Jpeg)?)?;

    let start = Instant::now();
    let case = Case::open(&seed, &header, [&original, &Work::open(&leak)?], silent)?;
    let sources = case.sources((&scope, VERSIONS), &licensees, RISK, silent);
    ensure!(sources.iter().map(|source| &source.licensee).eq([leaker]), "the trace went wrong");
    Ok((sealed.resists, bytes.len(), start.elapsed().as_secs_f64()))
}
