//! The mark in a video's picture.

use std::sync::LazyLock;

use argus_testkit::{samples::film, shell::shell};
use argus_watermark::{
    Error, Format, detect, embed,
    tracing::{Colluders, RISK, Untraced, Version},
};

use crate::{
    assert_named,
    campaign::{Campaign, Numbered},
};

/// Long enough for slots of four frames.
static MASTER: LazyLock<Vec<u8>> = LazyLock::new(|| film(88, "-an out.mp4"));
pub static CAMPAIGN: LazyLock<Campaign> = LazyLock::new(|| Campaign::new(&MASTER, Colluders::Four));
pub static COPY: LazyLock<Vec<u8>> = LazyLock::new(|| CAMPAIGN.copy(7));

fn edited(video: &[u8], options: &str) -> Vec<u8> {
    shell(video, &format!("ffmpeg -i in -preset ultrafast -crf 20 {options}"))
}

#[test]
fn a_mark_is_read_from_the_picture_after_everyday_edits() {
    for options in [
        "-c copy out.ts",
        "-ss 7.3 -vf hflip,fps=30 out.mkv",
        "-vf crop=iw*0.8:ih*0.8,hue=s=0 out.mov",
        "-vf pad=iw:ih+60:0:30,eq=gamma=1.3 out.mp4",
    ] {
        assert_eq!(detect(&edited(&COPY, options)).unwrap(), Some(Numbered(7).mark()), "{options}");
    }
    assert_eq!(detect(&COPY[..COPY.len() * 7 / 8]).unwrap(), Some(Numbered(7).mark()));
}

#[test]
fn a_master_has_no_mark_and_names_nobody() {
    assert_eq!(detect(&MASTER).unwrap(), None);
    let traces = CAMPAIGN.read(&MASTER);
    assert_eq!(CAMPAIGN.named(&traces, 0..1_000, 50_000, RISK), []);
    assert_eq!(traces.doubt(), Untraced::TooLittle);
}

#[test]
fn forty_seconds_name_a_leaker_who_overwrote_the_mark() {
    let overwritten = embed(&COPY, &Numbered(5_000).mark(), Format::Mp4).unwrap();
    assert_named(
        &CAMPAIGN,
        7..8,
        &edited(&overwritten, "-ss 31 -t 40 -vf crop=290:160:9:14 out.mp4"),
    );
}

#[test]
fn of_two_who_average_or_switch_one_is_named() {
    assert_eq!(CAMPAIGN.plan.resists(), 2);
    let (both, len) = ([&COPY[..], &CAMPAIGN.copy(8)].concat(), COPY.len());
    for mix in ["mix", "overlay=enable=lt(mod(t\\,6)\\,3)"] {
        let script = format!(
            "head -c {len} in >a; tail -c +{} in >b
             ffmpeg -i a -i b -lavfi '{mix}' -preset ultrafast -crf 20 out.mp4",
            len + 1
        );
        assert_named(&CAMPAIGN, 7..9, &shell(&both, &script));
    }
}

#[test]
fn the_size_of_a_copy_says_nothing_of_its_version() {
    let other = CAMPAIGN.copy(8);
    assert!(other.len() == COPY.len() && other != *COPY);
}

#[test]
fn a_dishonest_owner_gets_an_error_or_a_file_but_no_panic() {
    let honest = Vec::from_iter(CAMPAIGN.variants(0..1, |_, _| true).take(9).chain([Vec::new()]));
    let join = |slot: usize, variant: &[u8]| {
        let mut variants = honest.clone();
        variants[slot] = variant.into();
        CAMPAIGN.join(variants.into_iter())
    };
    for contents in [
        "",
        r#"{"seconds":4000000000,"frames":1,"sound":[],"subtitles":[]}"#,
        r#"{"seconds":1,"frames":4000000000,"sound":[],"subtitles":[]}"#,
    ] {
        let layout = [&honest[0][..3], contents.as_bytes()].concat();
        assert!(matches!(join(0, &layout), Err(Error::MalformedLayout)), "{contents}");
    }
    // In place of the header, a playlist is not followed.
    let listed = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&listed, &*MASTER).unwrap();
    let playlist = format!("ffconcat version 1.0\nfile '{}'\n", listed.path().display());
    assert!(join(2, playlist.as_bytes()).is_err());
    assert!(detect(playlist.as_bytes()).is_err());
}
