//! Measures the audio scheme on each folder of 16-bit WAV files that it is given, with ffmpeg as
//! the pirate. `scripts/robustness-audio` fetches the recordings and runs this.

#[path = "../tests/audio/studio.rs"]
mod studio;

use std::{collections::BTreeMap, env, fs, path::Path};

use argus_testkit::shell::{kept, shell};
use argus_watermark::{
    Format, Mark, PrivateKey, Strength, detect, embed, embed_private, embed_with, split, trace,
};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use studio::{convert, cut, filter, probe, samples, signal_to_mark};

/// How many excerpts of each length are cut from a recording.
const EXCERPTS: usize = 4;

type Edit = fn(&[u8]) -> Vec<u8>;

const EVERYDAY: &[(&str, Edit)] = &[
    ("MP3 at 64k", |copy| convert(copy, "-b:a 64k", "mp3")),
    ("AAC at 96k", |copy| convert(copy, "-b:a 96k", "m4a")),
    ("mono at 16 kHz", |copy| convert(copy, "-ac 1 -ar 16000", "wav")),
    ("volume −12 dB", |copy| filter(copy, "volume=-12dB")),
    ("low-pass at 3 kHz", |copy| filter(copy, "lowpass=3000,lowpass=3000")),
    ("speed +5%", |copy| studio::speed(copy, 1.05)),
    ("speed −5%", |copy| studio::speed(copy, 0.95)),
];

const HARSH: &[(&str, Edit)] = &[
    ("MP3 at 32k", |copy| convert(copy, "-b:a 32k", "mp3")),
    ("telephone band", studio::telephone),
    ("room echo", studio::room),
    ("tempo +5%", |copy| filter(copy, "atempo=1.05")),
    ("tempo −5%", |copy| filter(copy, "atempo=0.95")),
];

const BEYOND: &[(&str, Edit)] = &[
    ("Vorbis at quality 0", |copy| convert(copy, "-q:a 0", "ogg")),
    ("speed +2.37%, then MP3 at 128k", |copy| {
        convert(&studio::speed(copy, 1.0237), "-b:a 128k", "mp3")
    }),
    ("10 s of MP3 at 64k", |copy| convert(copy, "-ss 0.5 -t 10 -b:a 64k", "mp3")),
    ("tempo +5% by phase vocoder", |copy| convert(copy, "-t 30 -af rubberband=tempo=1.05", "wav")),
];

/// Edits that take no skill, and that a detector has to look for apart.
const TRIVIAL: &[(&str, Edit)] = &[
    ("one channel inverted", |copy| filter(copy, "aformat=cl=stereo,pan=stereo|c0=c0|c1=-1*c1")),
    ("speed 0.8", |copy| studio::speed(copy, 0.8)),
    ("speed 1.25", |copy| studio::speed(copy, 1.25)),
    ("tempo 0.8", |copy| filter(copy, "atempo=0.8")),
    ("tempo 1.25", |copy| filter(copy, "atempo=1.25")),
    ("pitch +2%", |copy| pitch(copy, 1.02)),
    ("pitch a semitone up", |copy| pitch(copy, 1.0595)),
    ("pitch a semitone down", |copy| pitch(copy, 0.9439)),
    ("pitch +2% by phase vocoder", |copy| convert(copy, "-t 30 -af rubberband=pitch=1.02", "wav")),
    ("simulated microphone", |copy| shell(copy, include_str!("../tests/formats/microphone.sh"))),
];

fn pitch(copy: &[u8], ratio: f64) -> Vec<u8> {
    filter(&studio::speed(copy, ratio), &format!("atempo={}", ratio.recip()))
}

/// What is done to a copy after its public layer was overwritten.
const AFTER_OVERWRITING: &[(&str, Edit)] = &[
    ("nothing more", <[u8]>::to_vec),
    ("MP3 at 64k", |copy| convert(copy, "-b:a 64k", "mp3")),
    ("5 s excerpt", |copy| cut(copy, 3.21, 5.0)),
    ("telephone band", studio::telephone),
    ("speed +5%", |copy| studio::speed(copy, 1.05)),
];

fn main() {
    // `cargo test --all-targets` runs this too, but with no folder.
    for folder in env::args().skip(1).filter(|word| !word.starts_with('-')) {
        let files = fs::read_dir(&folder).expect("a folder of recordings");
        let mut paths: Vec<_> = files.map(|file| file.unwrap().path()).collect();
        paths.sort();
        let mut report = Report::default();
        for (seed, path) in paths.iter().enumerate() {
            report.recording = path.file_stem().unwrap().display().to_string();
            eprintln!("{}", report.recording);
            measure(&fs::read(path).unwrap(), seed as u64, &mut report);
        }
        let name = Path::new(&folder).file_name().unwrap().display();
        println!("\n## Audio, {name}: {} recordings", paths.len());
        report.print();
    }
}

fn measure(original: &[u8], seed: u64, report: &mut Report) {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mark = Mark::from_bytes(random.random());
    let seconds: f64 = probe(original, "duration").parse().unwrap();
    let reads = |leak: &[u8]| is_right(detect(leak).unwrap(), &mark);

    let copy = report.time("embed", || embed(original, &mark, Format::Wav).unwrap());
    report.figure("signal to mark, dB", signal_to_mark(original, &copy));
    assert!(report.time("detect, marked", || reads(&copy)));
    let found = report.time("detect, unmarked", || detect(original).unwrap());
    assert_eq!(found, None, "a mark in an original");

    for (group, edits) in
        [("everyday", EVERYDAY), ("harsh", HARSH), ("beyond", BEYOND), ("trivial", TRIVIAL)]
    {
        for (name, edit) in edits {
            let leak = kept(&format!("recordings-{group}"), edit(&copy));
            report.outcome(group, name, reads(&leak));
        }
    }
    for (strength, group, edits) in
        [(Strength::Faint, "everyday, faint", EVERYDAY), (Strength::Strong, "harsh, strong", HARSH)]
    {
        let (copy, _) = embed_with(original, &mark, Format::Wav, strength).unwrap();
        report
            .figure(&format!("signal to mark, {strength:?}, dB"), signal_to_mark(original, &copy));
        edits.iter().for_each(|(name, edit)| report.outcome(group, name, reads(&edit(&copy))));
    }
    for (group, length) in [("everyday", 10.0), ("harsh", 5.0), ("harsh", 2.0)] {
        for _ in 0..EXCERPTS {
            let excerpt = cut(&copy, random.random_range(0.0..seconds - length), length);
            report.outcome(group, &format!("{length} s excerpt"), reads(&excerpt));
        }
    }
    for _ in 0..EXCERPTS {
        let clip = cut(original, random.random_range(0.0..seconds - 1.0), 1.0);
        if samples(&clip).iter().all(|&sample| sample == 0.0) {
            continue;
        }
        let copy = embed(&clip, &mark, Format::Wav).ok();
        report.outcome("one second", "marked and read", copy.as_deref().is_some_and(reads));
        let ratio = copy.map(|copy| signal_to_mark(&clip, &copy));
        report.outcome("one second", "at 36 dB or more", ratio >= Some(36.0));
        ratio.inspect(|&ratio| report.figure("signal to mark in one second, dB", ratio));
    }

    let key = PrivateKey::from_bytes(random.random());
    let licensed = embed_private(original, &mark, &key).unwrap();
    report.figure("signal to both layers, dB", signal_to_mark(original, &licensed));
    let forged = embed(&licensed, &Mark::from_bytes(random.random()), Format::Wav).unwrap();
    for (name, edit) in AFTER_OVERWRITING {
        let found = trace(original, &edit(&forged), &key).unwrap();
        report.outcome("traced after overwriting", name, is_right(found, &mark));
    }
    let segments = report.time("split", || split(original, &key).unwrap().segments);
    let size = segments.iter().flatten().map(Vec::len).sum::<usize>() as f64;
    let flac = convert(original, "", "flac").len() as f64;
    report.figure("all variants, as a multiple of FLAC", size / flac);
}

/// Whether the mark was found. A wrong one ends the run.
fn is_right(found: Option<Mark>, mark: &Mark) -> bool {
    found.inspect(|found| assert!(found == mark, "a wrong mark")).is_some()
}

/// For each edit of a group, its tries, and the recordings on which it failed.
type Rows = BTreeMap<String, (usize, Vec<String>)>;

#[derive(Default)]
struct Report {
    /// The recording that is being measured.
    recording: String,
    groups: BTreeMap<&'static str, Rows>,
    figures: BTreeMap<String, Vec<f64>>,
}

impl Report {
    fn outcome(&mut self, group: &'static str, edit: &str, found: bool) {
        let row = self.groups.entry(group).or_default().entry(edit.into());
        let (tries, failures) = row.or_default();
        *tries += 1;
        failures.extend((!found).then(|| self.recording.clone()));
    }

    fn figure(&mut self, name: &str, value: f64) {
        self.figures.entry(name.into()).or_default().push(value);
    }

    /// Records the CPU time of `work`, which runs on this thread alone.
    fn time<T>(&mut self, name: &str, work: impl FnOnce() -> T) -> T {
        let clock = || {
            let statistics = fs::read_to_string("/proc/thread-self/schedstat").unwrap();
            statistics.split(' ').next().unwrap().parse::<f64>().unwrap() / 1e9
        };
        let start = clock();
        let result = work();
        self.figure(&format!("CPU seconds to {name}"), clock() - start);
        result
    }

    fn print(&self) {
        for (group, rows) in &self.groups {
            println!("\n| {group} | read | failed on |\n|---|---|---|");
            let mut mean = 0.0;
            for (edit, (tries, failures)) in rows {
                let (read, mut names) = (tries - failures.len(), failures.clone());
                names.dedup();
                println!("| {edit} | {read} of {tries} | {} |", names.join(", "));
                mean += 100.0 * read as f64 / (tries * rows.len()) as f64;
            }
            println!("| mean of the rows | {mean:.0}% | |");
        }
        println!("\n| | least | mean | most |\n|---|---|---|---|");
        for (name, values) in &self.figures {
            let [least, most] =
                [f64::min, f64::max].map(|pick| values.iter().copied().fold(f64::NAN, pick));
            let mean = values.iter().sum::<f64>() / values.len() as f64;
            println!("| {name} | {least:.2} | {mean:.2} | {most:.2} |");
        }
    }
}
