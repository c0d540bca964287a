//! A strong mark survives what is done to a leak.

use std::sync::LazyLock;

use argus_watermark::{Format, Strength, embed_with};
use image::{
    DynamicImage, Rgb, RgbImage,
    imageops::{FilterType, interpolate_bilinear, overlay},
};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{COFFEE, jpeg, mark, open, png, psnr, read};

/// The sample at half a megapixel, the smallest size that the edits are promised for.
static PHOTO: LazyLock<DynamicImage> = LazyLock::new(|| resize(&open(COFFEE), 870, 580));
static COPY: LazyLock<DynamicImage> = LazyLock::new(|| copy(1));

fn copy(number: u8) -> DynamicImage {
    open(&embed_with(&png(&PHOTO), &mark(number), Format::Png, Strength::Strong).unwrap().0)
}

fn resize(picture: &DynamicImage, width: u32, height: u32) -> DynamicImage {
    picture.resize_exact(width, height, FilterType::CatmullRom)
}

/// The copy with each pixel taken from where `source` says. Both count from the center.
fn distort(source: impl Fn(f32, f32) -> (f32, f32)) -> DynamicImage {
    let copy = COPY.to_rgb8();
    let pixel = |x: u32, y: u32| {
        let (x, y) = source(x as f32 - 435.0, y as f32 - 290.0);
        interpolate_bilinear(&copy, x + 435.0, y + 290.0).unwrap_or(Rgb([0; 3]))
    };
    RgbImage::from_fn(870, 580, pixel).into()
}

fn rotate(degrees: f32) -> DynamicImage {
    let (sin, cos) = degrees.to_radians().sin_cos();
    distort(|x, y| (x * cos - y * sin, x * sin + y * cos))
}

#[track_caller]
fn assert_survives(leak: &[u8]) {
    assert_eq!(read(leak), Some(mark(1)));
}

#[test]
fn a_copy_keeps_41_db() {
    assert!(psnr(&PHOTO, &COPY) >= 41.0);
}

#[test]
fn compression() {
    assert_survives(&jpeg(&COPY, 50));
    assert_survives(&jpeg(&COPY, 20));
}

#[test]
fn scaling() {
    for (width, height) in [(435, 290), (261, 174), (696, 580), (2610, 1740)] {
        assert_survives(&png(&resize(&COPY, width, height)));
    }
}

#[test]
fn cropping() {
    assert_survives(&png(&COPY.crop_imm(241, 163, 615, 410)));
    assert_survives(&png(&COPY.crop_imm(271, 93, 275, 184)));
    assert_survives(&jpeg(&resize(&COPY.crop_imm(77, 45, 696, 464), 522, 348), 75));
}

#[test]
fn every_quarter_turn_and_mirror_image() {
    for side in [COPY.clone(), COPY.fliph()] {
        for leak in [side.rotate90(), side.rotate180(), side.rotate270(), side] {
            assert_survives(&png(&leak));
        }
    }
}

#[test]
fn rotation_shear_and_perspective() {
    assert_survives(&png(&rotate(3.0)));
    assert_survives(&png(&rotate(37.0).crop_imm(174, 116, 522, 348)));
    assert_survives(&png(&distort(|x, y| (1.1 * x + 0.15 * y, y))));
    assert_survives(&png(&distort(|x, y| (x / (1.0 + y / 5800.0), y / (1.0 + y / 5800.0)))));
}

#[test]
fn tone_blur_and_noise() {
    assert_survives(&png(&COPY.grayscale().brighten(40)));
    assert_survives(&png(&COPY.blur(2.5)));
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut noisy = COPY.to_rgb8();
    noisy
        .iter_mut()
        .for_each(|sample| *sample = sample.saturating_add_signed(rng.random_range(-9..=9)));
    assert_survives(&png(&noisy.into()));
}

#[test]
fn a_page_around_the_picture() {
    let ink = |x: u32, y: u32| y % 24 < 10 && (x * x / 7 + y / 3) % 5 < 2;
    let mut page = RgbImage::from_fn(1600, 1000, |x, y| Rgb([if ink(x, y) { 30 } else { 255 }; 3]));
    overlay(&mut page, &resize(&COPY, 609, 406).to_rgb8(), 211, 173);
    assert_survives(&png(&page.into()));
}

#[test]
fn a_collage_of_two_copies_gives_one_of_their_marks() {
    let mut collage = DynamicImage::new_rgb8(1750, 580);
    overlay(&mut collage, &*COPY, 0, 0);
    overlay(&mut collage, &copy(2), 880, 0);
    assert!([Some(mark(1)), Some(mark(2))].contains(&read(&png(&collage))));
}

#[test]
fn two_copies_spliced_or_averaged_never_give_a_third_mark() {
    let (first, second) = (COPY.to_rgb8(), copy(2).to_rgb8());
    let spliced =
        RgbImage::from_fn(870, 580, |x, y| if x < 435 { first[(x, y)] } else { second[(x, y)] });
    let mut averaged = first.clone();
    averaged.iter_mut().zip(second.iter()).for_each(|(a, b)| *a = a.midpoint(*b));
    for leak in [spliced, averaged] {
        assert!([Some(mark(1)), Some(mark(2)), None].contains(&read(&png(&leak.into()))));
    }
}

#[test]
fn unmarked_and_hopeless_pictures_give_no_mark() {
    assert_eq!(read(COFFEE), None);
    assert_eq!(read(&png(&resize(&COPY, 60, 40))), None);
    for (width, height) in [(1, 1), (5000, 1), (48, 3000), (500, 500)] {
        assert_eq!(read(&png(&DynamicImage::new_luma8(width, height))), None);
    }
}
