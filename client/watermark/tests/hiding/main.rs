//! Leakers who hide, alone or together. `scripts/robustness-hiding` measures many more.

mod campaign;
mod slots;
#[allow(dead_code, reason = "the tests of recordings measure more")]
#[path = "../audio/studio.rs"]
mod studio;
mod ways;

use std::{ops::Range, sync::LazyLock};

use argus_testkit::samples::{MUSIC, PHOTO, SPEECH};
use argus_watermark::{
    detect,
    tracing::{Colluders, RISK, Untraced, Version},
};

use self::{
    campaign::{Campaign, Numbered},
    studio::{convert, filter, speed},
    ways::{Blend, Samples, bent, blend, minority, overwritten, without_pilot},
};

/// 15 s of stereo.
static SONG: LazyLock<Vec<u8>> = LazyLock::new(|| convert(MUSIC, "-ar 44100", "wav"));

/// Fails unless some of the `leakers`, and none of a thousand others, are named among 50,000 versions.
#[track_caller]
fn assert_named(campaign: &Campaign, leakers: Range<u64>, leak: &[u8]) {
    let named = campaign.named(&campaign.read(leak), 0..1_000, 50_000, RISK);
    assert!(!named.is_empty() && named.iter().all(|it| leakers.contains(&it.0)), "{named:?}");
}

#[track_caller]
fn doubt(campaign: &Campaign, leak: &[u8]) -> Untraced {
    let traces = campaign.read(leak);
    assert_eq!(campaign.named(&traces, 0..1_000, 50_000, RISK), []);
    traces.doubt()
}

fn cropped_jpeg(picture: &[u8]) -> Vec<u8> {
    convert(picture, "-vf crop=iw-31:ih-22:9:14 -q:v 3", "jpg")
}

fn mp3(recording: &[u8]) -> Vec<u8> {
    convert(recording, "-ss 0.7 -b:a 128k", "mp3")
}

fn copies(campaign: &Campaign, count: u64) -> Vec<Samples> {
    (0..count).map(|version| Samples::of(&campaign.copy(version))).collect()
}

#[test]
fn whatever_is_done_to_the_public_layer_of_a_picture_its_leaker_is_named() {
    for colluders in [Colluders::One, Colluders::Four] {
        let campaign = Campaign::new(PHOTO, colluders);
        let copy = campaign.copy(7);
        assert_eq!(detect(&copy).unwrap(), Some(Numbered(7).mark()));
        let turned =
            convert(&without_pilot(&copy), "-vf hflip,negate,rotate=0.2,scale=iw*0.8:-1", "png");
        for leak in [without_pilot(&copy), overwritten(&bent(&copy, 4.0), 1), turned] {
            assert_named(&campaign, 7..8, &cropped_jpeg(&leak));
        }
    }
}

#[test]
fn of_four_who_mix_a_picture_one_is_named() {
    let campaign = Campaign::new(PHOTO, Colluders::Four);
    let copies = copies(&campaign, 4);
    assert_named(&campaign, 0..3, &cropped_jpeg(&blend(&copies[..3], Blend::Outlier)));
    for how in [Blend::Average(0.5), Blend::Median, Blend::Splice(32)] {
        assert_named(&campaign, 0..4, &cropped_jpeg(&blend(&copies, how)));
    }
    assert_named(&campaign, 0..4, &campaign.mixed(0..4, minority()));
}

#[test]
fn a_recording_is_traced_through_changes_of_tempo_and_pitch_and_through_wow() {
    for (original, colluders) in
        [(&SONG[..], Colluders::Four), (&convert(SPEECH, "", "wav"), Colluders::One)]
    {
        let campaign = Campaign::new(original, colluders);
        let hidden = overwritten(&campaign.copy(7), 1);
        let shifted = filter(&speed(&hidden, 1.02), "atempo=0.9804");
        for leak in
            [filter(&hidden, "atempo=1.03"), shifted, filter(&hidden, "vibrato=f=0.6:d=0.9")]
        {
            assert_named(&campaign, 7..8, &mp3(&leak));
        }
    }
}

#[test]
fn of_four_who_mix_a_recording_one_is_named() {
    let campaign = Campaign::new(&SONG, Colluders::Four);
    let copies = copies(&campaign, 4);
    assert_named(&campaign, 0..3, &blend(&copies[..3], Blend::Outlier));
    for how in [Blend::Average(0.0), Blend::Splice(300)] {
        assert_named(&campaign, 0..4, &blend(&copies, how));
    }
}

#[test]
fn a_trace_that_names_nobody_says_why() {
    let other_picture =
        studio::run("ffmpeg", &[], "-f lavfi -i mandelbrot -frames 1", Some("out.png"));
    for (original, other) in [(PHOTO, &other_picture[..]), (&SONG, SPEECH)] {
        let campaign = Campaign::new(original, Colluders::Four);
        assert_eq!(doubt(&campaign, other), Untraced::NotThisWork);
        assert_eq!(
            doubt(&campaign, if other == SPEECH { PHOTO } else { SPEECH }),
            Untraced::NotThisWork
        );
        assert_eq!(doubt(&campaign, original), Untraced::TooLittle);
        assert_eq!(doubt(&campaign, &campaign.mixed(0..30, minority())), Untraced::Mixed);
    }
}

#[test]
fn a_trace_says_how_much_of_the_work_it_found() {
    let (picture, song) =
        (Campaign::new(PHOTO, Colluders::Four), Campaign::new(&SONG, Colluders::Four));
    let part = convert(&picture.copy(0), "-vf crop=400:300:111:47", "png");
    assert!((0.45..0.55).contains(&picture.read(&part).found()));
    assert!((0.28..0.38).contains(&song.read(&studio::cut(&song.copy(0), 4.3, 5.0)).found()));
}

#[test]
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn a_program_that_is_too_worn_to_read_is_still_traced() {
    let original = std::fs::read("/usr/bin/sort").unwrap();
    let campaign = Campaign::new(&original, Colluders::Four);
    assert_eq!(campaign.code.bits(), 0);

    // The unmarked code is back in three stretches of four.
    let mut worn = campaign.copy(7);
    let pieces = worn.chunks_mut(1_024).zip(original.chunks(1_024)).enumerate();
    pieces
        .filter(|(index, _)| index % 4 > 0)
        .for_each(|(_, (worn, original))| worn.copy_from_slice(original));
    assert_eq!(detect(&worn).unwrap(), None);
    assert_named(&campaign, 7..8, &worn);
    assert_eq!(doubt(&campaign, &std::fs::read("/usr/bin/env").unwrap()), Untraced::NotThisWork);
}
