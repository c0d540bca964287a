//! Ordinary files come back as they were, apart from the mark.

use std::io::Cursor;

use argus_watermark::{Format, assemble, embed, select, split};
use image::{
    DynamicImage, GrayImage, ImageDecoder, ImageEncoder, ImageReader, Luma,
    codecs::jpeg::JpegEncoder,
};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{COFFEE, key, mark, open, png, psnr, read};

/// An odd-sized photo that fades out to the left, with and without color, alpha and 16 bits.
pub fn every_color_type() -> [DynamicImage; 8] {
    let mut photo = open(COFFEE).crop_imm(90, 0, 401, 399).into_rgba8();
    photo.enumerate_pixels_mut().for_each(|(x, _, pixel)| pixel[3] = x.min(255) as u8);
    let photo = DynamicImage::from(photo);
    [
        photo.to_luma8().into(),
        photo.to_luma_alpha8().into(),
        photo.to_rgb8().into(),
        photo.to_luma16().into(),
        photo.to_luma_alpha16().into(),
        photo.to_rgb16().into(),
        photo.to_rgba16().into(),
        photo,
    ]
}

fn contains(file: &[u8], text: &[u8]) -> bool {
    file.windows(text.len()).any(|window| window == text)
}

#[test]
fn a_png_keeps_its_color_type_and_its_alpha() {
    let alpha = |picture: &DynamicImage| -> Vec<u16> {
        picture.to_rgba16().pixels().map(|p| p[3]).collect()
    };
    for original in every_color_type() {
        let copy = open(&embed(&png(&original), &mark(1), Format::Png).unwrap());
        assert_eq!(copy.color(), original.color());
        assert!(alpha(&copy) == alpha(&original));
        assert!(psnr(&original, &copy) >= 41.0);
    }
}

#[test]
fn every_color_type_is_written_in_every_format() {
    for original in every_color_type() {
        for format in [Format::Jpeg, Format::WebP, Format::Tiff] {
            let copy = embed(&png(&original), &mark(1), format).unwrap();
            assert_eq!(Format::of(&copy).unwrap(), format);
            assert_eq!(Format::from_extension(&format.extension().to_uppercase()).unwrap(), format);
            let copy = open(&copy);
            if format == Format::Jpeg && original.color().has_alpha() {
                assert!(copy.to_luma8()[(0, 0)][0] > 250, "transparent pixels turn white");
            } else {
                assert_eq!(copy.color().has_alpha(), original.color().has_alpha());
                assert!(psnr(&original, &copy) >= 35.0);
            }
        }
    }
}

#[test]
fn an_interlaced_png_with_a_palette_is_marked() {
    let original = include_bytes!("../fixtures/interlaced-palette.png");
    let copy = embed(original, &mark(1), Format::Png).unwrap();
    assert!(psnr(&open(original), &open(&copy)) >= 41.0);
}

#[test]
fn flat_pictures_print_and_pure_noise_carry_a_mark() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let ink = |x: u32, y: u32| y % 20 < 11 && (x * x / 7 + y / 3) % 5 < 2;
    for picture in [
        GrayImage::from_pixel(400, 400, Luma([0])),
        GrayImage::from_pixel(400, 400, Luma([255])),
        GrayImage::from_fn(400, 400, |x, y| Luma([if ink(x, y) { 0 } else { 255 }])),
        GrayImage::from_fn(400, 400, |_, _| Luma([rng.random()])),
    ] {
        let copy = embed(&png(&picture.into()), &mark(1), Format::Png).unwrap();
        assert_eq!(read(&copy), Some(mark(1)));
    }
}

#[test]
fn a_camera_jpeg_is_turned_upright_and_keeps_its_profile_and_artist_but_not_its_thumbnail() {
    let profile = moxcms::ColorProfile::new_display_p3().encode().unwrap();
    let exif = b"MM\0*\0\0\0\x08\0\x02\
        \x01\x12\0\x03\0\0\0\x01\0\x06\0\0\
        \x01\x3b\0\x02\0\0\0\x08\0\0\0\x26\0\0\0\x2eAn Ansel\
        \0\x01\x02\x01\0\x04\0\0\0\x01\0\0\0\x40\0\0\0\0THUMBNAIL\xff\xd9";
    let mut original = Vec::new();
    let mut encoder = JpegEncoder::new_with_quality(&mut original, 90);
    encoder.set_icc_profile(profile.clone()).unwrap();
    encoder.set_exif_metadata(exif.to_vec()).unwrap();
    encoder.encode_image(&open(COFFEE)).unwrap();

    let split = split(&original, &key()).unwrap();
    let chosen = split.segments.iter().zip(select(&mark(1)));
    let variants: Vec<_> = chosen.map(|(pair, bit)| pair[usize::from(bit)].clone()).collect();
    let mut copies = vec![assemble(&split.layout, &variants).unwrap()];
    copies.extend(
        [Format::Png, Format::Jpeg, Format::WebP].map(|f| embed(&original, &mark(1), f).unwrap()),
    );
    for copy in copies {
        let reader = ImageReader::new(Cursor::new(&copy)).with_guessed_format();
        let mut decoder = reader.unwrap().into_decoder().unwrap();
        assert_eq!(decoder.icc_profile().unwrap(), Some(profile.clone()));
        assert_eq!(decoder.orientation().unwrap().to_exif(), 1);
        assert!(psnr(&open(&original).rotate90(), &open(&copy)) >= 35.0);
        assert!(contains(&copy, b"An Ansel") && !contains(&copy, b"THUMBNAIL"));
    }
}

#[test]
fn a_png_keeps_its_gamma() {
    let gamma = b"\0\0\0\x04gAMA\0\0\xb1\x8f\x0b\xfc\x61\x05";
    let mut original = png(&open(COFFEE));
    original.splice(33..33, *gamma);
    assert!(contains(&embed(&original, &mark(1), Format::Png).unwrap(), gamma));
}
