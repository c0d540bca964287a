//! Prints the robustness tables for pictures. `scripts/robustness-images` prepares and runs it.
//!
//! Takes ImageMagick's command; a folder that holds `page.png`, `photos/`, `held-out/` and `pages/`; the
//! tables that are wanted, with commas between them; and the names of the pictures, if not all. It fails if a wrong
//! mark is ever read or a target is missed.

#[allow(dead_code, reason = "the other benchmark traces")]
#[path = "../../tests/hiding/campaign.rs"]
mod campaign;
mod edits;
mod table;

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, bail, ensure};
use argus_testkit::shell::kept;
use argus_watermark::{
    Fidelity, Format, Mark, PrivateKey, Strength, detect, embed_private, embed_with, trace,
    tracing::{Colluders, Version},
};
use image::{RgbImage, imageops};
use sha2::{Digest, Sha256};
use ssimulacra2::{ColorPrimaries, Rgb, TransferCharacteristic, compute_frame_ssimulacra2};

use self::{
    campaign::{Campaign, Numbered},
    edits::{AFTER_OVERWRITING, EVERYDAY, Edit, HARSH, List, TRIVIAL},
    table::{Figures, Survival},
};

/// A name, a seed and a file.
type Picture = (String, [u8; 32], Vec<u8>);

struct Bench {
    magick: String,
    folder: PathBuf,
    names: Vec<String>,
}

const SCORE: &str = "SSIMULACRA2";

fn main() -> Result<()> {
    let mut arguments = env::args().skip(1).filter(|word| word != "--bench");
    let mut argument = || arguments.next().context("run scripts/robustness-images instead");
    let (magick, folder, tables) = (argument()?, argument()?.into(), argument()?);
    let (bench, mut missed) = (Bench { magick, folder, names: arguments.collect() }, Vec::new());
    for table in tables.split(',') {
        let (set, name) = table.split_once('/').unwrap_or(("photos", table));
        // The least mean and lowest score, and the least share of marks that each list of edits leaves.
        let is_met = match name {
            "faint" => bench.copies(set, Strength::Faint, [88.0, 0.0], &[(EVERYDAY, 0.95)])?,
            "normal" => bench.copies(
                set,
                Strength::Normal,
                [80.0, 72.0],
                &[(EVERYDAY, 1.0), (HARSH, 0.7), (TRIVIAL, 0.0)],
            )?,
            "strong" => {
                bench.copies(set, Strength::Strong, [0.0; 2], &[(EVERYDAY, 1.0), (HARSH, 0.9)])?
            }
            "pages" => bench.copies("pages", Strength::Normal, [0.0; 2], &[(EVERYDAY, 1.0)])?,
            "format-1" => bench.format_1()?,
            _ => bail!("there is no table {table}"),
        };
        missed.extend((!is_met).then_some(table));
    }
    ensure!(missed.is_empty(), "a target is missed in: {}", missed.join(", "));
    Ok(())
}

impl Bench {
    fn paths(&self, kind: &str) -> Result<Vec<PathBuf>> {
        let mut paths = fs::read_dir(self.folder.join(kind))?
            .map(|entry| Ok(entry?.path()))
            .collect::<Result<Vec<_>>>()?;
        paths.sort();
        Ok(paths)
    }

    fn pictures(&self, kind: &str) -> Result<Vec<Picture>> {
        let name = |path: &Path| path.file_stem().unwrap_or_default().display().to_string();
        let wanted = self
            .paths(kind)?
            .into_iter()
            .filter(|path| self.names.is_empty() || self.names.contains(&name(path)));
        wanted
            .map(|path| Ok((name(&path), Sha256::digest(name(&path)).into(), fs::read(path)?)))
            .collect()
    }

    /// Measures a licensee's copy of each picture, and returns whether the targets are met.
    fn copies(
        &self,
        kind: &str,
        strength: Strength,
        [mean, lowest]: [f64; 2],
        lists: &[(List, f64)],
    ) -> Result<bool> {
        let (mut figures, mut stronger) = (Figures::default(), Vec::new());
        let mut tables = Vec::from_iter(lists.iter().map(|_| Survival::new("edit")));
        for (name, seed, original) in self.pictures(kind)? {
            let (campaign, version) =
                (Campaign::at(strength, &original, Colluders::Four), u64::from(seed[0]));
            let (copy, mark) = (campaign.copy(version), Numbered(version).mark());
            let score = ssimulacra2(&original, &copy)?;
            eprintln!("{score:.1} {name}");
            figures.add(SCORE, score);
            figures.add("PSNR, dB", psnr(&original, &copy)?);
            stronger
                .extend((campaign.plan.outcome.fidelity != Fidelity::Full).then(|| name.clone()));
            for ((list, _), table) in lists.iter().zip(&mut tables) {
                for edit in list.edits {
                    let leak = kept(&format!("pictures-{}", list.name), self.edit(&copy, edit)?);
                    table.add(
                        edit.0,
                        &name,
                        figures.time("detect in an edited copy, ms", || detect(&leak))?,
                        &mark,
                    )?;
                }
            }
            if strength == Strength::Normal {
                let found = figures.time("detect in an unmarked one, ms", || detect(&original))?;
                ensure!(found.is_none(), "a mark was read in {name}, which has none");
            }
        }
        println!("## {kind}, {strength:?}\n\n{figures}\nStronger than was asked: {stronger:?}\n");
        tables.iter().for_each(|table| println!("{table}"));
        let survives = lists.iter().zip(&tables).all(|((_, least), table)| table.share() >= *least);
        Ok(survives && figures.mean(SCORE) >= mean && figures.lowest(SCORE) >= lowest)
    }

    /// Decodes the private layer of copies in bundle format 1, without a list of marks.
    fn format_1(&self) -> Result<bool> {
        let (mut figures, mut traced) =
            (Figures::default(), Survival::new("traced after overwriting, and"));
        for (name, seed, original) in self.pictures("photos")? {
            let (key, [mark, other]) = (
                PrivateKey::from_bytes(seed),
                [0, 1].map(|i| Mark::from_bytes(seed.as_chunks().0[i])),
            );
            let copy = embed_private(&original, &mark, &key)?;
            figures.add("PSNR, dB", psnr(&original, &copy)?);
            let (overwritten, _) = embed_with(&copy, &other, Format::Png, Strength::Strong)?;
            for edit in AFTER_OVERWRITING {
                let leak = self.edit(&overwritten, edit)?;
                traced.add(
                    edit.0,
                    &name,
                    figures.time("trace, ms", || trace(&original, &leak, &key))?,
                    &mark,
                )?;
            }
        }
        println!("## format 1\n\n{figures}\n{traced}");
        Ok(figures.lowest("PSNR, dB") >= 40.0)
    }

    fn others(&self, width: u32, height: u32) -> Result<PathBuf> {
        let path = self.folder.join(format!("others-{width}x{height}.tiff"));
        if !path.exists() {
            let mut sheet = RgbImage::new(3 * width, 3 * height);
            for (place, photo) in (1..9).zip(self.paths("photos")?.iter().step_by(4)) {
                let photo =
                    image::open(photo)?.resize_exact(width, height, imageops::Nearest).into_rgb8();
                imageops::replace(
                    &mut sheet,
                    &photo,
                    (place % 3 * width).into(),
                    (place / 3 * height).into(),
                );
            }
            sheet.save(&path)?;
        }
        Ok(path)
    }

    fn edit(&self, copy: &[u8], (name, arguments): &Edit) -> Result<Vec<u8>> {
        let input = self.folder.join("copy.png");
        let output =
            self.folder.join(if arguments.contains("-quality") { "leak.jpg" } else { "leak.png" });
        fs::write(&input, copy)?;
        let (width, height) = image::image_dimensions(&input)?;

        let mut command = Command::new(&self.magick);
        command.arg("-quiet").arg(input);
        for argument in arguments.split(' ') {
            match argument {
                "@page" => command.arg(self.folder.join("page.png")),
                "@others" => command.arg(self.others(width, height)?),
                "@corners" => command.arg(edits::corners(width, height)),
                _ => command.arg(argument),
            };
        }
        // Compressing the PNG would take longer than everything else together.
        command.args([
            "+repage",
            "-depth",
            "8",
            "-define",
            "png:compression-level=0",
            "-define",
            "png:compression-filter=0",
            "-define",
            "png:color-type=2",
        ]);
        ensure!(command.arg(&output).status()?.success(), "ImageMagick failed at: {name}");
        Ok(fs::read(output)?)
    }
}

/// The peak signal-to-noise ratio over the red, green and blue samples.
fn psnr(original: &[u8], copy: &[u8]) -> Result<f64> {
    let original = image::load_from_memory(original)?.into_rgb8();
    let copy = image::load_from_memory(copy)?.into_rgb8();
    let squares = original.iter().zip(copy.iter()).map(|(a, b)| f64::from(a.abs_diff(*b)).powi(2));
    Ok(10.0 * (255.0 * 255.0 * original.len() as f64 / squares.sum::<f64>()).log10())
}

/// From 100 down. At 90 nobody can tell the two apart.
fn ssimulacra2(original: &[u8], copy: &[u8]) -> Result<f64> {
    let frame = |file| -> Result<Rgb> {
        let pixels = image::load_from_memory(file)?.into_rgb32f();
        let (width, height) = (pixels.width() as usize, pixels.height() as usize);
        Ok(Rgb::new(
            pixels.as_chunks().0.to_vec(),
            width,
            height,
            TransferCharacteristic::SRGB,
            ColorPrimaries::BT709,
        )?)
    };
    Ok(compute_frame_ssimulacra2(frame(original)?, frame(copy)?)?)
}
