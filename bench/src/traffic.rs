//! The bytes that one delivery moves.

use anyhow::Result;
use argus_delivery::{Bundle, Manifest, Seed};
use argus_testkit::samples::{PHOTO, SPEECH};

use crate::license::{self, License, VERSIONS};
use crate::report::{Report, megabytes};

pub fn measure(report: &mut Report) -> Result<()> {
    let license = License::new(VERSIONS)?;
    let order = license.order()?;
    let (query, answer) = (order.query().len(), license.answer(&order)?.len());
    let in_base_64 = 4 * (query.div_ceil(3) + answer.div_ceil(3));
    let manifest = Manifest::len_for(VERSIONS);
    for (what, bytes) in [
        ("query", query),
        ("answer", answer),
        ("both in base 64", in_base_64),
        ("with the manifest: all but the bundle", in_base_64 + manifest),
    ] {
        report.figure(what, format!("{:.2} MB", megabytes(bytes)));
    }

    let mut rng = license::rng();
    for (name, content) in [("coffee.png", PHOTO), ("speech.flac", SPEECH)] {
        let bundle = Bundle::seal(content, &Seed::generate(&mut rng), &mut rng)?.as_bytes().len();
        let (size, times) = (megabytes(bundle), bundle as f64 / content.len() as f64);
        report.figure(format!("bundle of {name}"), format!("{size:.2} MB, {times:.2} × the file"));
    }
    Ok(())
}
