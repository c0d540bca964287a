//! What a tip shows of a leak. `scripts/robustness-previews` measures more.

use std::fs;

use argus_testkit::samples::{MUSIC, PHOTO};
use argus_watermark::{slots::Work, tip::Preview, tracing::Colluders};

use crate::{
    campaign::Campaign,
    shown::{enlarged, preview},
    video::{CAMPAIGN, COPY},
};

#[test]
fn the_tracer_finds_no_version_in_a_preview_even_at_a_risk_of_one_in_a_hundred() {
    let [picture, song] = [PHOTO, MUSIC].map(|it| Campaign::new(it, Colluders::Four));
    for (campaign, copy) in
        [(&picture, picture.copy(7)), (&song, song.copy(7)), (&CAMPAIGN, COPY.clone())]
    {
        let traces = campaign.read(&enlarged(&preview(&copy, 1), &copy));
        assert_eq!(campaign.named(&traces, 7..8, 1, 0.01), []);
    }
}

#[test]
fn a_picture_s_preview_looks_like_it_and_has_fresh_noise() {
    let [Preview::Picture(first, 48), Preview::Picture(second, 48)] =
        [1, 2].map(|it| preview(PHOTO, it))
    else {
        panic!("it is no picture of 48 pixels");
    };
    let small = image::load_from_memory(PHOTO).unwrap().thumbnail_exact(48, 32).into_rgb8();
    let distance = |a: &[u8], b: &[u8]| {
        a.iter().zip(b).map(|(a, b)| usize::from(a.abs_diff(*b))).sum::<usize>() / a.len()
    };
    assert!((8..14).contains(&distance(&first, &small)) && distance(&first, &second) > 10);
}

#[test]
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn all_copies_of_a_program_have_one_preview_which_tells_what_it_is() {
    let campaign = Campaign::new(&fs::read("/usr/bin/sort").unwrap(), Colluders::One);
    let previews = [0, 1, 2].map(|version| preview(&campaign.copy(version), version as u8));
    assert!(previews.iter().all(|it| *it == previews[0]));
    assert!(matches!(&previews[0], Preview::Text(text) if text.contains("sort")));
}

#[test]
fn a_preview_is_read_back_whole_or_not_at_all() {
    for content in [PHOTO, MUSIC] {
        let made = preview(content, 0);
        assert_eq!(Preview::parse(&made.to_bytes()), Some(made));
    }
    for broken in [&[][..], &[1, 0], &[1, 2, 9, 9, 9], &[1, 1], &[4], &[2; 70_000]] {
        assert_eq!(Preview::parse(broken), None);
    }
    let folder = tempfile::tempdir().unwrap();
    assert!(Work::open(folder.path()).unwrap().preview([0; 32]).is_err());
}
