//! Prints how much a tip's preview tells an owner of its version. `scripts/robustness-previews` runs it.
//!
//! Takes the originals. It fails if the tracer does better on previews than luck allows.

#[allow(dead_code, reason = "the tests use more")]
#[path = "../tests/hiding/campaign.rs"]
mod campaign;
#[path = "../tests/works/shown.rs"]
mod shown;

use std::{env, fs, path::Path};

use argus_watermark::tracing::Colluders;

use self::{
    campaign::Campaign,
    shown::{enlarged, preview},
};

/// So many versions of each original are previewed, and each is ranked among so many innocent ones.
const LEAKS: u64 = 8;
const INNOCENTS: u64 = 99;

fn main() {
    let originals = Vec::from_iter(env::args().skip(1).filter(|word| word != "--bench"));
    for path in &originals {
        let campaign = Campaign::new(&fs::read(path).unwrap(), Colluders::Four);
        let (mut found, mut ranks) = (0, Vec::new());
        for version in 0..LEAKS {
            let copy = campaign.copy(version);
            let traces = campaign.read(&enlarged(&preview(&copy, version as u8), &copy));
            found += usize::from(traces.found() > 0.0);
            // The threshold is as loose as it goes. Versions that fall short of it are tied.
            let chance = |version| {
                campaign
                    .named(&traces, version..version + 1, 1, 0.99)
                    .first()
                    .map_or(1.0, |it| it.1)
            };
            let (own, others) = (chance(version), (LEAKS..LEAKS + INNOCENTS).map(chance));
            ranks.push(
                1.0 + others.map(|it| f64::from(own.total_cmp(&it) as i8 + 1) / 2.0).sum::<f64>(),
            );
        }
        let (name, mean) = (
            Path::new(path).file_stem().unwrap().display(),
            ranks.iter().sum::<f64>() / LEAKS as f64,
        );
        println!(
            "| {name} | aligned {found} of {LEAKS} | mean rank {mean:.0} of {} |",
            INNOCENTS + 1
        );
        // By luck the mean is 50, with a standard deviation of 10 at most.
        assert!(mean > 20.0, "the preview tells the version");
    }
}
