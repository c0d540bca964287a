//! What it costs to refuse files that are past a limit, and how the cost of sound files grows.
//!
//! Each case runs in a process of its own, which reports its CPU time and its peak memory as Linux
//! counts them. The program fails if a case is over either bound, or ends otherwise than expected.

// The tests build some files that no case needs.
#![allow(dead_code)]

#[path = "../tests/limits/pictures.rs"]
mod pictures;
#[path = "../tests/limits/programs.rs"]
mod programs;
#[path = "../tests/limits/recordings.rs"]
mod recordings;

use std::{
    env, fs,
    io::Cursor,
    path::Path,
    process::{Command, ExitCode},
};

use anyhow::{Context, Result, ensure};
use argus_watermark::{Mark, PrivateKey, SEGMENTS, assemble, file, select, split};
use image::{ImageFormat, imageops::FilterType};

use self::{pictures::*, programs::*, recordings::*};

const MAX_SECONDS: f64 = 1.0;
const MAX_MEGABYTES: f64 = 256.0;

/// What a file gives if only its metadata is past a limit.
const READ: &str = "read, no mark";

const MUSIC: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../samples/audio/music.ogg");

enum Input {
    Detect(Vec<u8>),
    /// A file that goes on with zeros up to this many MiB.
    DetectPadded(Vec<u8>, u64),
    Split(Vec<u8>),
    /// A layout and its first variant. The others are empty.
    Assemble(Vec<u8>, Vec<u8>),
}

/// A name, what the outcome has to say, and the input.
type Case = (&'static str, &'static str, fn() -> Input);

#[rustfmt::skip]
fn cases() -> Vec<Case> {
    use Input::*;
    const SIDE: u32 = LARGEST as u32;
    vec![
        ("file over 1 GiB", "the limit is", || DetectPadded(png_with(&[]), 1025)),
        ("PNG, 144 MP, deflate bomb", "128 megapixels", || Detect(png(12_000, 12_000, &[], &zlib_zeros(412)))),
        ("PNG, 144 MP, 500 MiB", "128 megapixels", || DetectPadded(png(12_000, 12_000, &[], &[]), 500)),
        ("PNG, 2^30 wide", "65,535 pixels", || Detect(png(1 << 30, 1, &[], &zlib_zeros(1)))),
        ("PNG, 128 MP, no data", "ends early", || Detect(png(SIDE, SIDE, &[], &zlib_zeros(1)))),
        ("PNG, 1 pixel, 1 GiB in IDAT", READ, || Detect(png(1, 1, &[], &zlib_zeros(1024)))),
        ("PNG, 1 GiB in iCCP", READ, || Detect(png_with_bomb(b"iCCP"))),
        ("PNG, 1 GiB in zTXt", READ, || Detect(png_with_bomb(b"zTXt"))),
        ("PNG, 4 million texts", READ, || Detect(png_with(&png_chunk(b"tEXt", b"a\0b").repeat(4 << 20)))),
        ("PNG, 60 MiB of Exif", READ, || Detect(png_with(&png_chunk(b"eXIf", &vec![0; 60 << 20])))),
        ("JPEG, 144 MP, 500 MiB", "128 megapixels", || DetectPadded(jpeg(12_000), 500)),
        ("JPEG, 128 MP, no data", "ends early", || Detect(jpeg(LARGEST))),
        ("JPEG, 128 MP, 10,000 scans", "too many scans", || Detect(jpeg_with_scans(10_000))),
        ("WebP, 268 MP, 500 MiB", "128 megapixels", || DetectPadded(webp(16_383, &lossy_frame(16_383)), 500)),
        ("WebP, 268 MP frame in 16×16", "larger than", || Detect(webp(16, &lossy_frame(16_383)))),
        ("WebP, lossy, 128 MP, no data", "damaged", || Detect(webp(SIDE, &lossy_frame(LARGEST)))),
        ("WebP, lossless, 128 MP, no data", "damaged", || Detect(webp(SIDE, &lossless_frame(LARGEST)))),
        ("WebP, profile claims 4 GiB", "ends early", || Detect(webp_with_endless_profile())),
        ("TIFF, 144 MP, 500 MiB", "128 megapixels", || DetectPadded(tiff(12_000, UNCOMPRESSED, &[0; 99_999], &[]), 500)),
        ("TIFF, 128 MP, no data", "damaged", || Detect(tiff(SIDE, DEFLATE, &zlib_zeros(1), &[]))),
        ("TIFF, 128 MP JPEG, no data", "ends early", || Detect(tiff(SIDE, JPEG, &jpeg(LARGEST), &[]))),
        ("TIFF, 8×8, 1 GiB in its strip", READ, || Detect(tiff(8, DEFLATE, &zlib_zeros(1024), &[]))),
        ("TIFF, 256 MP JPEG in 8×8", "larger than", || Detect(tiff(8, JPEG, &jpeg(16_000), &[]))),
        ("TIFF, tile 2^30 wide", "impossible size", || Detect(tiff_with_huge_tile())),
        ("TIFF, 8 million strips", "too many tiles", || DetectPadded(tiff(8, UNCOMPRESSED, &[], &[(273, 8_000_000, 8)]), 32)),
        ("TIFF, strips share 1 MB", "overlap", || Detect(tiff_with_shared_strips(None))),
        ("TIFF, strips run on into 1 MB", "damaged", || Detect(tiff_with_shared_strips(Some(8)))),
        ("WAV, 9 channels", "9 channels", || Detect(wav(9, 8000, &[], 0))),
        ("WAV, 385 kHz", "385000 Hz", || Detect(wav(1, 385_000, &[], 0))),
        ("WAV, 25 hours", "24 hours", || DetectPadded(wav(1, 6000, &[], 1_080_000_000), 1030)),
        ("WAV, 25 hours, unstated", "24 hours", || DetectPadded(wav(1, 6000, &[], 0), 1030)),
        ("WAV, a million chunks", "no data chunk", || Detect(wav(1, 8000, &riff_chunk(b"note", &[]).repeat(1 << 20), 0))),
        ("WAV, title of 63 MiB", READ, || Detect(wav_with_title(63 << 20))),
        ("WAV, title of 65 MiB", READ, || Detect(wav_with_title(65 << 20))),
        ("FLAC, states 25 hours", "24 hours", || Detect(flac(1, 8000, 25 * 3600 * 8000, &[], 1))),
        ("FLAC, a day, 6 kHz, unstated", "24 hours", || Detect(endless_flac(1, 6000, 0))),
        ("FLAC, a day, 8×384 kHz, unstated", "24 hours", || Detect(endless_flac(8, 384_000, 0))),
        ("FLAC, a day, states 1 s", "24 hours", || Detect(endless_flac(2, 44_100, 44_100))),
        ("FLAC, 2 GiB of samples, to split", "decodes to more", || Split(flac(1, 48_000, 0, &[], 16_384))),
        ("FLAC, 3 million comments", READ, || Detect(flac_with(&flac_block(4, &comments(3_000_000))))),
        ("FLAC, 300 MiB of tags", READ, || Detect(flac_with(&flac_block(2, &vec![0; 15 << 20]).repeat(20)))),
        ("FLAC, a million blocks", "too many", || Detect(flac_with(&flac_block(1, &[]).repeat(1 << 20)))),
        ("MP3, a day", "24 hours", || Detect(endless_mp3())),
        ("MP3, 9 million tags", READ, || Detect(mp3_with(&b"TIT2\0\0\0\x02\0\0\0a".repeat(9_000_000)))),
        ("MP3, chapters 100,000 deep", READ, || Detect(mp3_with(&nested_chapters(100_000)))),
        ("AAC, a day", "24 hours", || Detect(endless_aac())),
        ("MP4, 4 billion packets", "more than it holds", || Detect(mp4_with_packets(&[(u32::MAX, 0)]))),
        ("MP4, 2 million tags", "too many tags", || Detect(mp4_with_tags(2_000_000))),
        ("MP4, 5,000 tracks", "too many tracks", || Detect(mp4_with_tracks(5000))),
        ("Ogg, a day", "24 hours", || Detect(endless_ogg())),
        ("Ogg, 3 million comments", "too many comments", || Detect(ogg_with_comments(3_000_000))),
        ("Ogg, 3 GiB of codebooks", "too large", || Detect(ogg_with_huge_codebooks(31))),
        ("ELF, 300 MiB of code", "bytes of code", || DetectPadded(elf(1, 300 << 20), 300)),
        ("ELF, 65,000 regions", "make no sense", || Detect(elf(65_000, 64))),
        ("layout, 144 MP", "128 megapixels", || Assemble(picture_layout(12_000, 0), vec![])),
        ("layout, 60 MiB of Exif", "layout is malformed", || Assemble(picture_layout(LARGEST, 60 << 20), vec![])),
        ("layout, 128 MP, empty variants", "does not fit", || Assemble(picture_layout(LARGEST, 0), vec![])),
        ("variant, 1 GiB of deflate", "does not fit", || Assemble(picture_layout(LARGEST, 0), deflated_zeros(1024))),
        ("layout, 2 GiB of samples", "layout is malformed", || Assemble(recording_layout(1 << 30), vec![])),
        ("layout, 1 GiB of samples, no data", "does not fit", || Assemble(recording_layout(1 << 29), vec![0; 5])),
        ("variant, 65 MiB of tags", "does not fit", || Assemble(recording_layout(1), [&[0, 0, 16, 4], &vec![0; 66 << 20][..]].concat())),
        ("layout, program of 2 GiB", "layout is malformed", || Assemble(layout(0, 2048, true), vec![])),
        ("layout, 2 GiB, unstated", "layout is malformed", || Assemble(layout(0, 2048, false), vec![])),
        ("layout, 2^27 holes in nothing", "layout is malformed", || Assemble(layout(1 << 27, 896, true), vec![])),
        ("layout, 2^28 holes", "layout is malformed", || Assemble(layout(1 << 28, 2560, true), vec![])),
        ("variant, 2 GiB of Zstandard", "does not fit", || Assemble(layout(0, 1, true), zstd_zeros(&[], 2048, true))),
    ]
}

/// The layout of a 16-bit RGBA square, with `exif` bytes of Exif.
fn picture_layout(side: u16, exif: usize) -> Vec<u8> {
    let start = [[1, 1], side.to_le_bytes(), side.to_le_bytes(), [4, 2]].concat();
    let cell = (side / 128) as u8;
    [&start[..], &[cell, 0, 0, 0, 0], &(exif as u32).to_le_bytes(), &vec![0; exif + 4]].concat()
}

/// The layout of 16-bit mono with this many samples.
fn recording_layout(length: u32) -> Vec<u8> {
    [vec![1, 2, 0, 1, 16, 16], [48_000, 0, length].map(u32::to_le_bytes).concat()].concat()
}

fn main() -> Result<ExitCode> {
    let arguments: Vec<_> = env::args().collect();
    if let [_, flag, step, folder] = &arguments[..]
        && flag == "--step"
    {
        let outcome = run(step, Path::new(folder)).unwrap_or_else(|error| error.to_string());
        let (seconds, megabytes) = own_cost().context("this needs Linux's /proc")?;
        println!("{seconds}\n{megabytes}\n{}", outcome.replace(&format!("{folder}/input: "), ""));
        return Ok(ExitCode::SUCCESS);
    }
    let folder = tempfile::tempdir()?;
    let all_hold = print_refusals(folder.path())?;
    print_growth(folder.path())?;
    Ok(if all_hold { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn print_refusals(folder: &Path) -> Result<bool> {
    println!("| case | refusal | CPU s | peak MB | |\n|---|---|--:|--:|---|");
    let (input, mut all_hold) = (folder.join("input"), true);
    for (name, expected, make) in cases() {
        let step = match make() {
            Input::Detect(content) => fs::write(&input, content).map(|()| "detect")?,
            Input::DetectPadded(start, mebibytes) => {
                fs::write(&input, start)?;
                fs::File::options().write(true).open(&input)?.set_len(mebibytes << 20)?;
                "detect"
            }
            Input::Split(content) => fs::write(&input, content).map(|()| "split")?,
            Input::Assemble(layout, first) => {
                let variants = [&first[..]].into_iter().chain([&[][..]; SEGMENTS - 1]);
                save(folder, &layout, variants).map(|()| "assemble")?
            }
        };
        let (outcome, seconds, megabytes) = measure(step, folder).context(name)?;
        let holds =
            outcome.contains(expected) && seconds < MAX_SECONDS && megabytes <= MAX_MEGABYTES;
        let cause = outcome.split(';').next().unwrap_or_default();
        let verdict = if holds { "ok" } else { "FAILS" };
        println!("| {name} | {cause} | {seconds:.2} | {megabytes:.0} | {verdict} |");
        all_hold &= holds;
    }
    Ok(all_hold)
}

fn print_growth(folder: &Path) -> Result<()> {
    println!("\nCPU seconds and peak MB:\n");
    println!("| content | file MB | split | assemble | detect |\n|---|--:|--:|--:|--:|");
    for make in [write_picture, write_recording, write_program] {
        for scale in [1, 10] {
            let input = folder.join("input");
            let name = make(&input, scale)?;
            print!("| {name} | {:.1} |", fs::metadata(&input)?.len() as f64 / 1e6);
            // Each step leaves what the next one reads.
            for (step, expected) in
                [("split", "split"), ("assemble", "assembled"), ("detect", "found")]
            {
                let (outcome, seconds, megabytes) = measure(step, folder)?;
                ensure!(outcome == expected, "{name}: {outcome}");
                print!(" {seconds:.2} s, {megabytes:.0} MB |");
            }
            println!();
        }
    }
    Ok(())
}

fn write_picture(path: &Path, scale: u32) -> Result<String> {
    let [width, height] = [1732.0, 1155.0].map(|side| (side * f64::from(scale).sqrt()) as u32);
    let photo = image::load_from_memory(argus_testkit::samples::PHOTO)?.resize_exact(
        width,
        height,
        FilterType::Triangle,
    );
    let mut content = Cursor::new(Vec::new());
    photo.write_to(&mut content, ImageFormat::Png)?;
    fs::write(path, content.into_inner())?;
    Ok(format!("PNG, {} MP", 2 * scale))
}

fn write_recording(path: &Path, scale: u32) -> Result<String> {
    let seconds = (60 * scale).to_string();
    let mut ffmpeg = Command::new("ffmpeg");
    ffmpeg.args(["-v", "error", "-y", "-stream_loop", "-1", "-i", MUSIC, "-t", &seconds]);
    ffmpeg.args(["-ar", "44100", "-sample_fmt", "s16", "-f", "flac"]).arg(path);
    ensure!(ffmpeg.status().context("this needs ffmpeg")?.success());
    Ok(format!("FLAC, stereo, {scale} min"))
}

fn write_program(path: &Path, scale: u32) -> Result<String> {
    let step = "add %esi, %edi; xor %edi, %eax; test %eax, %eax; je 1f; imul $77777, %eax; 1:";
    let function = format!(".cfi_startproc\n.rept 18\n{step}\n.endr\nret\n.cfi_endproc");
    let source = path.with_extension("s");
    fs::write(&source, format!(".rept {}\n{function}\n.endr\n", 4000 * scale))?;
    let mut gcc = Command::new("gcc");
    gcc.args(["-shared", "-nostdlib", "-o"]).arg(path).arg(source);
    ensure!(gcc.status().context("this needs gcc")?.success());
    Ok(format!("ELF, {scale} MB of code"))
}

/// The outcome, the CPU seconds and the peak megabytes of a step in a process of its own.
fn measure(step: &str, folder: &Path) -> Result<(String, f64, f64)> {
    let output = Command::new(env::current_exe()?).args(["--step", step]).arg(folder).output()?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let report = String::from_utf8(output.stdout)?;
    let mut lines = report.lines();
    let mut next = || lines.next().context("the report ends early");
    let (seconds, megabytes) = (next()?.parse()?, next()?.parse()?);
    Ok((next()?.to_owned(), seconds, megabytes))
}

fn run(step: &str, folder: &Path) -> Result<String> {
    let input = folder.join("input");
    let outcome = match step {
        "detect" => file::detect(&input)?.map_or(READ, |_| "found"),
        "split" => {
            let split = split(&file::read(&input)?, &PrivateKey::from_bytes([9; 32]))?;
            let pairs = split.segments.iter().zip(select(&Mark::from_bytes([1; 16])));
            save(folder, &split.layout, pairs.map(|(pair, bit)| &pair[usize::from(bit)][..]))?;
            "split"
        }
        _ => {
            let variants = (0..SEGMENTS).map(|index| fs::read(folder.join(index.to_string())));
            let variants = variants.collect::<Result<Vec<_>, _>>()?;
            fs::write(&input, assemble(&fs::read(folder.join("layout"))?, &variants)?)?;
            "assembled"
        }
    };
    Ok(outcome.to_owned())
}

fn save<'a>(folder: &Path, layout: &[u8], variants: impl Iterator<Item = &'a [u8]>) -> Result<()> {
    for (index, variant) in variants.enumerate() {
        fs::write(folder.join(index.to_string()), variant)?;
    }
    Ok(fs::write(folder.join("layout"), layout)?)
}

/// The CPU seconds of all of this process's threads, and its peak resident megabytes.
fn own_cost() -> Option<(f64, f64)> {
    const TICKS_PER_SECOND: f64 = 100.0;
    let stat = fs::read_to_string("/proc/self/stat").ok()?;
    let times = stat.rsplit(')').next()?.split_whitespace().skip(11).take(2);
    let ticks = times.map(|ticks| ticks.parse::<f64>().ok()).sum::<Option<f64>>()?;
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let peak = status.split("VmHWM:").nth(1)?.split_whitespace().next()?;
    Some((ticks / TICKS_PER_SECOND, peak.parse::<f64>().ok()? * 1024.0 / 1e6))
}
