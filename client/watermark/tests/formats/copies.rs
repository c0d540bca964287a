//! What a licensee's copy is like.

use std::fs;

use argus_testkit::{
    samples::{MUSIC, PHOTO},
    shell::shell,
};
use argus_watermark::{
    Fidelity, Format, Strength, detect, embed_with, file,
    slots::Draft,
    tracing::{Colluders, RISK, Version},
};

use crate::{
    campaign::{Campaign, Numbered},
    mark, marked, psnr, refusal,
};

/// Lines of ink on white, like a script's.
const TEXT: &str = "seq 7919 37 99999 | tr '\\n' ' ' | fold -w 90 | head -40 >text
    magick -size 900x800 xc:white paper.png
    ffmpeg -i paper.png -vf format=rgb24,drawtext=textfile=text:fontsize=15:line_spacing=7:x=30:y=30,format=gray out.png";

#[test]
fn a_copy_comes_in_the_format_of_its_original_and_is_traced() {
    for extension in ["jpg", "webp", "tif"] {
        let original = shell(PHOTO, &format!("magick in -quality 90 out.{extension}"));
        let campaign = Campaign::new(&original, Colluders::Four);
        let copy = campaign.copy(3);
        assert_eq!(Format::of(&copy).unwrap(), Format::of(&original).unwrap());
        assert_eq!(detect(&copy).unwrap(), Some(Numbered(3).mark()));
        assert!(psnr(&original, &copy) > 40.0, "{extension}");
        let leak = shell(
            &marked(&copy, Format::Png).0,
            "magick in -crop 560x370+21+13 -quality 85 out.jpg",
        );
        assert_eq!(
            Vec::from_iter(
                campaign.named(&campaign.read(&leak), 0..100, 50_000, RISK).iter().map(|it| it.0)
            ),
            [3]
        );
    }
}

#[test]
fn the_variants_of_a_jpeg_are_at_most_six_times_as_large() {
    for options in
        ["-quality 75", "-quality 92 -sampling-factor 1x1", "-colorspace Gray -interlace plane"]
    {
        let original = shell(PHOTO, &format!("magick in -resize 1203x801! {options} out.jpg"));
        let campaign = Campaign::new(&original, Colluders::Four);
        let bytes: usize =
            campaign.slots.iter().flat_map(|slot| &slot.variants).map(Vec::len).sum();
        assert!(bytes <= 6 * original.len(), "{options}: {bytes} for {}", original.len());
        assert!(psnr(&original, &campaign.copy(0)) > 42.0);
    }
}

#[test]
fn a_name_picks_the_format_or_is_made_true() {
    let folder = tempfile::tempdir().unwrap();
    let (picture, song) = (marked(PHOTO, Format::Png).0, marked(MUSIC, Format::Flac).0);
    for (copy, asked, name, format) in [
        (&picture, "a.JPG", "a.JPG", Format::Jpeg),
        (&picture, "b.dat", "b.dat", Format::Png),
        (&picture, "c.gif", "c.gif.png", Format::Png),
        (&song, "d.wav", "d.wav", Format::Wav),
        (&song, "e.mp3", "e.mp3.flac", Format::Flac),
    ] {
        let asked = folder.path().join(asked);
        let (path, _) = Draft::of(copy, &asked).unwrap().save_as(&asked).unwrap();
        assert_eq!(
            (&path, Format::of(&fs::read(&path).unwrap()).unwrap()),
            (&folder.path().join(name), format)
        );
        assert_eq!(file::detect(&path).unwrap(), Some(mark()));
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 5);
}

#[test]
fn each_strength_changes_more_than_the_last() {
    let strengths = [Strength::Faint, Strength::Normal, Strength::Strong];
    let photo = shell(PHOTO, "magick in -resize 870x580 out.png");
    let pictures =
        strengths.map(|it| psnr(&photo, &embed_with(&photo, &mark(), Format::Png, it).unwrap().0));
    assert!(pictures.windows(2).all(|pair| pair[0] > pair[1] + 2.0), "{pictures:?}");

    let song = shell(MUSIC, "ffmpeg -i in out.wav");
    let samples = |file: &[u8]| shell(file, "ffmpeg -i in -f s16le -");
    let changes = strengths.map(|it| {
        let [original, copy] =
            [&song[..], &embed_with(&song, &mark(), Format::Wav, it).unwrap().0].map(samples);
        let pairs = original.as_chunks().0.iter().zip(copy.as_chunks().0);
        pairs
            .map(|(a, b)| u64::from(i16::from_le_bytes(*a).abs_diff(i16::from_le_bytes(*b))))
            .sum::<u64>()
    });
    assert!(changes.windows(2).all(|pair| 5 * pair[0] < 4 * pair[1]), "{changes:?}");
}

#[test]
fn a_page_keeps_its_mark_through_jpeg_and_more_brightness() {
    let (copy, outcome) = marked(&shell(&[], TEXT), Format::Png);
    assert_eq!(outcome.fidelity, Fidelity::Reduced);
    for edit in [
        "-quality 50 out.jpg",
        "-evaluate multiply 1.02 out.png",
        "-evaluate multiply 1.2 out.png",
        "-resize 50% out.png",
    ] {
        assert_eq!(
            detect(&shell(&copy, &format!("magick in {edit}"))).unwrap(),
            Some(mark()),
            "{edit}"
        );
    }
}

#[test]
fn screentone_keeps_its_mark_through_blur_and_scaling() {
    let page = shell(
        PHOTO,
        "magick in -resize 1200x800 -colorspace Gray -gamma 2.2 -ordered-dither h8x8a out.png",
    );
    let (copy, _) = marked(&page, Format::Png);
    for edit in ["-blur 0x1 out.png", "-crop 80%x80%+9+5 +repage -resize 75% -quality 75 out.jpg"] {
        assert_eq!(
            detect(&shell(&copy, &format!("magick in {edit}"))).unwrap(),
            Some(mark()),
            "{edit}"
        );
    }
}

#[test]
fn a_black_object_on_white_is_no_page_and_keeps_its_shadows() {
    let script = "magick in -evaluate multiply 0.2 -bordercolor white -border 120 out.png";
    let photo = shell(PHOTO, script);
    assert!(psnr(&photo, &marked(&photo, Format::Png).0) > 40.0);
}

#[test]
fn a_few_strokes_on_nothing_are_refused_for_that() {
    let drawing = shell(
        &[],
        "magick -size 600x600 xc:none -stroke black -fill none -draw 'circle 300,300 300,40' out.png",
    );
    assert!(refusal(&drawing, Format::Png).contains("too little opaque area"));
}
