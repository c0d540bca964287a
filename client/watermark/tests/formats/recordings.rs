//! Each decoder of recordings hears what ffmpeg hears.

use argus_media::{
    Purpose,
    sound::{Input, Source},
};
use argus_testkit::{
    samples::MUSIC,
    shell::{printed, shell},
};
use argus_watermark::Format;

use crate::{marked, refusal};

/// Every channel gets a tone of its own, so that none can stand for another.
const SURROUND: &str =
    "-af aeval='val(0)|val(1)|sin(900*t)/4|sin(300*t)/4|sin(2000*t)/4|sin(5000*t)/4':c=5.1";

fn as_ffmpeg_hears(file: &[u8]) -> Vec<f32> {
    shell(file, "ffmpeg -i in -f f32le -")
        .as_chunks()
        .0
        .iter()
        .copied()
        .map(f32::from_le_bytes)
        .collect()
}

fn as_we_hear(file: &[u8]) -> Vec<f32> {
    let mut source = Source::open(Input::Bytes(file), Purpose::Master).unwrap();
    std::iter::from_fn(|| source.next_block().unwrap()).flatten().collect()
}

fn decibels(truth: &[f32], other: &[f32]) -> f32 {
    let noise: f32 = truth.iter().zip(other).map(|(a, b)| (a - b).powi(2)).sum();
    10.0 * (truth.iter().map(|it| it * it).sum::<f32>() / noise).log10()
}

#[test]
fn every_variant_of_each_format_has_the_same_samples() {
    for (options, extension) in [
        ("", "aiff"),
        ("-c:a pcm_s24be -ac 1", "aiff"),
        ("-c:a pcm_s8", "aiff"),
        ("-c:a pcm_s16le", "aiff"),
        ("-c:a pcm_f32be", "aiff"),
        ("-c:a pcm_mulaw", "aiff"),
        ("-c:a alac -sample_fmt s16p", "m4a"),
        ("-c:a alac -sample_fmt s32p -ar 96000", "m4a"),
        (&format!("-c:a alac {SURROUND}"), "m4a"),
        ("", "m4a"),
        ("-ac 1 -ar 22050", "m4a"),
        ("", "aac"),
        ("", "mp3"),
        ("-q:a 4 -ac 1 -ar 22050", "mp3"),
        ("-ar 8000 -write_xing 0", "mp3"),
        ("", "ogg"),
        ("-ac 3", "ogg"),
        (SURROUND, "ogg"),
        (SURROUND, "flac"),
        (SURROUND, "wav"),
    ] {
        let file = shell(MUSIC, &format!("ffmpeg -t 1.3 -i in {options} out.{extension}"));
        let (truth, ours) = (as_ffmpeg_hears(&file), as_we_hear(&file));
        // ffmpeg leaves the padding at the end of AAC and of Vorbis.
        let slack = if ["m4a", "ogg"].contains(&extension) { 6 * 1_024 } else { 0 };
        assert!(
            (ours.len()..=ours.len() + slack).contains(&truth.len()),
            "{options} {extension}: {} of {}",
            ours.len(),
            truth.len()
        );
        // The noise that AAC substitutes is each decoder's own.
        let least = if ["m4a", "aac"].contains(&extension) && !options.contains("alac") {
            25.0
        } else if extension == "mp3" {
            // ffmpeg's own two decoders differ by 69 dB.
            65.0
        } else {
            80.0
        };
        assert!(
            decibels(&truth, &ours) > least,
            "{options} {extension}: {}",
            decibels(&truth, &ours)
        );
    }
}

#[test]
fn an_ogg_page_that_states_too_early_an_end_loses_nothing() {
    let (truth, ours) = (as_ffmpeg_hears(MUSIC), as_we_hear(MUSIC));
    assert_eq!(ours.len(), truth.len());
    assert!(decibels(&truth, &ours) > 60.0);
}

#[test]
fn a_copy_of_aac_is_as_long_as_what_was_encoded() {
    let original = shell(MUSIC, "ffmpeg -i in -ar 44100 -af atrim=end=2 out.m4a");
    assert_eq!(as_ffmpeg_hears(&marked(&original, Format::Flac).0).len(), 2 * 2 * 44_100);
}

#[test]
fn a_copy_in_surround_feeds_the_same_speakers() {
    let original = shell(MUSIC, &format!("ffmpeg -t 2 -i in {SURROUND} out.ogg"));
    for format in [Format::Flac, Format::Wav] {
        let (copy, _) = marked(&original, format);
        assert!(decibels(&as_ffmpeg_hears(&original), &as_ffmpeg_hears(&copy)) >= 36.0);
        assert_eq!(
            printed(&copy, "ffprobe -v error -show_entries stream=channel_layout -of csv=p=0 in"),
            "5.1"
        );
    }
}

#[test]
fn joined_files_are_kept_whole_or_refused() {
    let joined = |second: &str| {
        shell(
            MUSIC,
            &format!(
                "ffmpeg -t 2 -i in a.mp3; ffmpeg -ss 2 -t 5 -i in {second} b.mp3; cat a.mp3 b.mp3 >out"
            ),
        )
    };
    let seconds = printed(
        &marked(&joined(""), Format::Wav).0,
        "ffprobe -v error -show_entries stream=duration -of csv=p=0 in",
    );
    assert!((7.0..7.1).contains(&seconds.parse::<f32>().unwrap()), "{seconds}");
    for second in ["-ar 32000", "-ac 1"] {
        assert!(refusal(&joined(second), Format::Wav).contains("differ in rate or channels"));
    }
}
