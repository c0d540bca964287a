//! Embedding and detecting in files like the paper's three.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use anyhow::{Result, ensure};
use argus_delivery::{Bundle, Seed};
use argus_watermark::{Mark, file};

use crate::report::{Report, megabytes};
use crate::{clock, license};

const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../samples");

pub fn measure(report: &mut Report) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let path = |name| folder.path().join(name);
    let gray_square = "-vf crop=400:400,scale=512:512 -pix_fmt gray";
    convert("coffee.png", gray_square, &path("image.png"))?;
    convert("audio/music.ogg", "-ss 2 -t 1 -ar 44100 -ac 2 -c:a pcm_f32le", &path("audio.wav"))?;
    let argus = env::current_exe()?.with_file_name("argus");
    clock::run(Command::new("strip").arg("-o").args([path("program"), argus]))?;

    let mark = Mark::from_bytes([7; 16]);
    for name in ["image.png", "audio.wav", "program"] {
        let (original, marked) = (path(name), folder.path().join(format!("marked-{name}")));
        let embed = clock::on_all_cores(5, || Ok(file::embed(&original, &marked, &mark)?))?;
        let detect = clock::on_all_cores(5, || {
            ensure!(file::detect(&marked)?.as_ref() == Some(&mark), "{name} lost its mark");
            Ok(())
        })?;

        let (content, mut rng) = (fs::read(original)?, license::rng());
        let bundle = Bundle::seal(&content, &Seed::generate(&mut rng), &mut rng)?.as_bytes().len();
        let (size, times) = (megabytes(content.len()), bundle as f64 / content.len() as f64);
        let figures = format!("{embed:>6.0?} {detect:>6.0?} {times:>5.2} × the file");
        report.figure(format!("{name}, {size:.2} MB: embed, detect, bundle"), figures);
    }
    Ok(())
}

fn convert(sample: &str, options: &str, to: &Path) -> Result<()> {
    let mut ffmpeg = Command::new("ffmpeg");
    ffmpeg.arg("-i").arg(Path::new(SAMPLES).join(sample)).args(options.split(' ')).arg(to);
    clock::run(&mut ffmpeg).map(drop)
}
