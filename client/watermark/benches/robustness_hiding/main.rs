//! Prints how often a leaker who hides is named. `scripts/robustness-hiding` prepares and runs it.
//!
//! Takes ImageMagick's command, a picture of a web page, a text that the names of the wanted rows
//! contain, and the originals: PNG files, or WAV files of 16 bits. It fails if an innocent version is
//! named, or more often than the bound says once the threshold is loosened.

#[path = "../../tests/hiding/campaign.rs"]
mod campaign;
#[allow(dead_code, reason = "the other benchmark has more edits")]
#[path = "../robustness_images/edits.rs"]
mod edits;
mod pictures;
mod recordings;
#[allow(dead_code, reason = "the tests measure more")]
#[path = "../../tests/audio/studio.rs"]
mod studio;
mod table;
#[path = "../../tests/hiding/ways.rs"]
mod ways;

use std::{cell::LazyCell, env, fs, path::Path};

use argus_watermark::{
    Format,
    tracing::{Colluders, bits_against},
};

use self::{
    campaign::Campaign,
    table::Table,
    ways::{Blend, Samples, blend, minority},
};

/// What leakers do in one medium.
trait Medium: 'static {
    /// The sizes of the pieces that copies are spliced from, and their unit.
    const SPLICES: ([usize; 3], &str);
    /// What one leaker does to hide.
    const ALONE: &[(&str, Way<Self>)];

    /// What every leak goes through before it is found.
    fn usual(&self, leak: &[u8]) -> Vec<u8>;

    /// One of the everyday edits, which take turns.
    fn everyday(&self, leak: &[u8], turn: usize) -> (&'static str, Vec<u8>);
}

type Way<M> = fn(&M, &[u8]) -> Vec<u8>;

fn main() {
    let arguments = Vec::from_iter(env::args().skip(1).filter(|word| word != "--bench"));
    // `cargo test --all-targets` runs this too, but with no arguments.
    let [magick, page, only, originals @ ..] = &arguments[..] else {
        return;
    };
    let (mut table, pictures) =
        (Table::new(only), pictures::Pictures { magick: magick.clone(), page: page.clone() });
    for path in originals.iter().map(Path::new) {
        table.original = path.file_stem().unwrap().display().to_string();
        let original = fs::read(path).unwrap();
        match Format::of(&original).unwrap() {
            Format::Wav => measure(&recordings::Recordings, &original, &mut table),
            _ => measure(&pictures, &original, &mut table),
        }
    }
    table.finish();
}

fn measure<M: Medium>(medium: &M, original: &[u8], table: &mut Table) {
    for colluders in [Colluders::Four, Colluders::One, Colluders::Eight] {
        let (campaign, count) =
            (LazyCell::new(|| Campaign::new(original, colluders)), u64::from(colluders.count()));
        let copies =
            LazyCell::new(|| Vec::from_iter((0..count).map(|it| Samples::of(&campaign.copy(it)))));
        let mut try_out = |row: &str, leakers: u64, hide: &dyn Fn() -> Vec<u8>| {
            let row = format!("{row} (`--colluders {count}`)");
            if table.wants(&row) && campaign.code.bits() == bits_against(colluders) {
                let leak = hide();
                table.add(&row, 0, "", &campaign, leakers, &medium.usual(&leak));
                let (edit, leak) = medium.everyday(&leak, table.turn());
                table.add(&row, 1, edit, &campaign, leakers, &leak);
            }
        };
        if colluders != Colluders::Eight {
            let ways = if colluders == Colluders::One { &M::ALONE[..3] } else { M::ALONE };
            for (name, way) in ways {
                try_out(name, 1, &|| way(medium, &campaign.copy(0)));
            }
        }
        if colluders == Colluders::Four {
            try_out("3 keep the value that differs", 3, &|| blend(&copies[..3], Blend::Outlier));
        }
        if colluders != Colluders::One {
            let (sizes, unit) = M::SPLICES;
            let splices =
                sizes.map(|size| (format!("splice pieces of {size} {unit}"), Blend::Splice(size)));
            let others = [
                ("average", Blend::Average(0.0)),
                ("average, and add noise as strong as their differences", Blend::Average(1.0)),
                ("take the median", Blend::Median),
            ];
            for (name, how) in
                others.map(|(name, how)| (name.into(), how)).into_iter().chain(splices)
            {
                try_out(&format!("{count} {name}"), count, &|| blend(&copies, how));
            }
            for (name, flip) in [("majority", true), ("minority", false)] {
                try_out(&format!("{count} take each slot by {name}"), count, &|| {
                    let mut rarer = minority();
                    campaign.mixed(0..count, |ones, all| rarer(ones, all) != flip)
                });
            }
        }
    }
}
