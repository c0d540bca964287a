//! Prints the robustness tables for pictures. `scripts/robustness-images` prepares and runs it.
//!
//! Takes ImageMagick's command, and a folder that holds `page.png` and `photos/*.png`. It fails if
//! a wrong mark is ever read or a target is missed.

mod edits;
mod table;

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, ensure};
use argus_watermark::{Format, Mark, PrivateKey, detect, embed, embed_private, split, trace};
use sha2::{Digest, Sha256};

use self::{
    edits::{AFTER_OVERWRITING, EVERYDAY, Edit, HARSH},
    table::{Figures, Survival},
};

struct Bench {
    magick: String,
    folder: PathBuf,
    figures: Figures,
    everyday: Survival,
    harsh: Survival,
    traced: Survival,
}

const PUBLIC_PSNR: &str = "PSNR of the public layer, dB";
const PRIVATE_PSNR: &str = "PSNR of both layers, dB";

fn main() -> Result<()> {
    let mut arguments = env::args().skip(1);
    let mut argument = || arguments.next().context("run scripts/robustness-images instead");
    let mut bench = Bench {
        magick: argument()?,
        folder: argument()?.into(),
        figures: Figures::default(),
        everyday: Survival::new("everyday edit"),
        harsh: Survival::new("harsh edit"),
        traced: Survival::new("traced after overwriting, and"),
    };
    let entries = fs::read_dir(bench.folder.join("photos"))?;
    let mut photos = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    photos.sort();
    for (index, photo) in photos.iter().enumerate() {
        eprintln!("{}/{} {}", index + 1, photos.len(), photo.display());
        bench.measure(photo).with_context(|| photo.display().to_string())?;
    }

    let Bench { figures, everyday, harsh, traced, .. } = bench;
    println!("{} photos\n\n{figures}\n{everyday}\n{harsh}\n{traced}", photos.len());
    ensure!(figures.lowest(PUBLIC_PSNR) >= 41.0, "a public layer is under 41 dB");
    ensure!(figures.lowest(PRIVATE_PSNR) >= 40.0, "a copy with both layers is under 40 dB");
    ensure!(everyday.share() >= 1.0, "an everyday edit lost the mark");
    ensure!(harsh.share() >= 0.8, "fewer than 80% of harsh edits kept the mark");
    Ok(())
}

impl Bench {
    fn measure(&mut self, photo: &Path) -> Result<()> {
        let name = &*photo.file_stem().context("no name")?.to_string_lossy();
        let seed: [u8; 32] = Sha256::digest(name).into();
        let mark = Mark::from_bytes(seed[..16].try_into()?);
        let original = fs::read(photo)?;

        let found = self.figures.time("detect in an unmarked photo, ms", || detect(&original))?;
        ensure!(found.is_none(), "a mark was read in an unmarked photo");
        let copy = self.figures.time("embed, ms", || embed(&original, &mark, Format::Png))?;
        self.figures.add(PUBLIC_PSNR, psnr(&original, &copy)?);
        for edit in EVERYDAY.iter().chain(HARSH) {
            let leak = self.edit(&copy, edit)?;
            let found = self.figures.time("detect in an edited copy, ms", || detect(&leak))?;
            let table = if HARSH.contains(edit) { &mut self.harsh } else { &mut self.everyday };
            table.add(edit.0, name, found, &mark)?;
        }

        let key = PrivateKey::from_bytes(seed);
        let copy = embed_private(&original, &mark, &key)?;
        self.figures.add(PRIVATE_PSNR, psnr(&original, &copy)?);
        let variants: usize = split(&original, &key)?.segments.iter().flatten().map(Vec::len).sum();
        self.figures
            .add("all variants ÷ the original's PNG", variants as f64 / original.len() as f64);
        self.figures.add("all variants ÷ a copy's PNG", variants as f64 / copy.len() as f64);

        let overwritten = embed(&copy, &Mark::from_bytes(seed[16..].try_into()?), Format::Png)?;
        for edit in AFTER_OVERWRITING {
            let leak = self.edit(&overwritten, edit)?;
            let found = self.figures.time("trace, ms", || trace(&original, &leak, &key))?;
            self.traced.add(edit.0, name, found, &mark)?;
        }
        Ok(())
    }

    fn edit(&self, copy: &[u8], (name, arguments): &Edit) -> Result<Vec<u8>> {
        let input = self.folder.join("copy.png");
        let output =
            self.folder.join(if arguments.contains("-quality") { "leak.jpg" } else { "leak.png" });
        fs::write(&input, copy)?;
        let (width, height) = image::image_dimensions(&input)?;

        let mut command = Command::new(&self.magick);
        command.arg(input);
        for argument in arguments.split(' ') {
            match argument {
                "@page" => command.arg(self.folder.join("page.png")),
                "@corners" => command.arg(edits::corners(width, height)),
                _ => command.arg(argument),
            };
        }
        // Compressing the PNG would take longer than everything else together.
        command.args(["+repage", "-depth", "8", "-define", "png:compression-level=0"]);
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
