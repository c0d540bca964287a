//! Edits and measures recordings with ffmpeg, for the tests and the benchmark.

use std::{fs, process::Command};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Runs `program` on files with the contents `inputs`. Returns what it wrote to `output` if that
/// is named, and otherwise what it printed.
pub fn run(program: &str, inputs: &[&[u8]], options: &str, output: Option<&str>) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(program);
    command.current_dir(&folder).args(["-v", "error"]);
    for (index, input) in inputs.iter().enumerate() {
        fs::write(folder.path().join(index.to_string()), input).unwrap();
        command.args(["-i", &index.to_string()]);
    }
    let result = command.args(options.split_whitespace()).args(output).output();
    let result = result.expect("ffmpeg is installed");
    assert!(result.status.success(), "{options}: {}", String::from_utf8_lossy(&result.stderr));
    output.map_or(result.stdout, |name| fs::read(folder.path().join(name)).unwrap())
}

/// `recording` after ffmpeg's output `options`, in the format that `extension` stands for.
pub fn convert(recording: &[u8], options: &str, extension: &str) -> Vec<u8> {
    run("ffmpeg", &[recording], options, Some(&format!("out.{extension}")))
}

pub fn filter(recording: &[u8], filters: &str) -> Vec<u8> {
    convert(recording, &format!("-af {filters}"), "wav")
}

pub fn cut(recording: &[u8], start: f64, seconds: f64) -> Vec<u8> {
    convert(recording, &format!("-ss {start:.4} -t {seconds}"), "wav")
}

/// Plays a recording faster, which raises its pitch too.
pub fn speed(recording: &[u8], factor: f64) -> Vec<u8> {
    let rate: f64 = probe(recording, "sample_rate").parse().unwrap();
    filter(recording, &format!("asetrate={:.0},aresample={rate}", rate * factor))
}

/// 300 to 3,400 Hz in μ-law at 8 kHz.
pub fn telephone(recording: &[u8]) -> Vec<u8> {
    let options = "-af highpass=300,highpass=300,lowpass=3400 -ac 1 -ar 8000 -c:a pcm_mulaw";
    convert(recording, options, "wav")
}

/// Adds the echoes of a room: 3 dB below the direct sound in all, and gone after 0.4 s.
pub fn room(recording: &[u8]) -> Vec<u8> {
    let mut random = ChaCha8Rng::seed_from_u64(0);
    let mut echo = |ms: i32| random.random_range(-1.0..1.0) * (-6.9 * f64::from(ms) / 400.0).exp();
    let echoes: Vec<_> = (10..400).step_by(3).map(|ms| (ms, echo(ms).abs())).collect();
    let energy: f64 = echoes.iter().map(|(_, gain)| gain * gain).sum();
    let (delays, gains): (Vec<_>, Vec<_>) = (echoes.iter())
        .map(|(ms, gain)| {
            let delay = f64::from(*ms) + random.random_range(0.0..3.0);
            (delay.to_string(), (gain * (0.5 / energy).sqrt()).to_string())
        })
        .unzip();
    filter(recording, &format!("aecho=1:0.3:{}:{}", delays.join("|"), gains.join("|")))
}

/// The values of comma-separated properties of a recording's sound, one on each line.
pub fn probe(recording: &[u8], properties: &str) -> String {
    let options =
        format!("-select_streams a -show_entries stream={properties} -of default=nw=1:nk=1");
    let values = run("ffprobe", &[recording], &options, None);
    String::from_utf8(values).unwrap().trim().to_owned()
}

/// The samples of all channels, interleaved, with full scale at ±1.
pub fn samples(recording: &[u8]) -> Vec<f32> {
    let bytes = run("ffmpeg", &[recording], "-f f32le -", None);
    bytes.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect()
}

/// The energy of `original` over that of everything that differs in `copy`, in dB.
pub fn signal_to_mark(original: &[u8], copy: &[u8]) -> f64 {
    let (original, copy) = (samples(original), samples(copy));
    assert_eq!(original.len(), copy.len(), "the copy's length");
    let square = |value: f32| f64::from(value).powi(2);
    let signal: f64 = original.iter().map(|&x| square(x)).sum();
    let mark: f64 = original.iter().zip(copy).map(|(x, y)| square(x - y)).sum();
    10.0 * (signal / mark).log10()
}
