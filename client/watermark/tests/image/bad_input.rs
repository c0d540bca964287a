//! Unusable files get an error that says why.

use argus_watermark::{Error, Format, Mark, detect, embed};
use image::{DynamicImage, ImageFormat};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{COFFEE, jpeg, mark, open, png, save};

fn small_files() -> Vec<Vec<u8>> {
    let picture = open(COFFEE).crop_imm(330, 200, 24, 24);
    let formats = [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::WebP, ImageFormat::Tiff];
    let mut files = Vec::from(formats.map(|format| save(&picture, format)));
    files.push(include_bytes!("../fixtures/progressive.jpg").to_vec());
    files.push(include_bytes!("../fixtures/cmyk.jpg").to_vec());
    files
}

#[test]
fn a_truncated_file_is_not_marked() {
    for file in small_files() {
        for length in [20, file.len() / 2, file.len() - 20] {
            assert!(matches!(
                embed(&file[..length], &mark(1), Format::Png),
                Err(Error::Damaged { .. })
            ));
            assert!(matches!(detect(&file[..length]), Ok(None) | Err(Error::Damaged { .. })));
        }
    }
}

#[test]
fn a_corrupted_file_gives_an_error_or_no_mark() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for file in small_files() {
        for _ in 0..100 {
            let mut file = file.clone();
            for _ in 0..rng.random_range(1..4) {
                let place = rng.random_range(0..file.len());
                file[place] ^= 1 << rng.random_range(0..8);
            }
            assert!(!matches!(detect(&file), Ok(Some(_))));
        }
    }
}

#[test]
fn a_picture_over_the_limit_is_refused_from_its_header() {
    let mut file = jpeg(&DynamicImage::new_luma8(8, 8), 75);
    let frame = file.windows(2).position(|pair| pair == [0xff, 0xc0]).unwrap();
    file[frame + 5..frame + 9].copy_from_slice(&[12_000u16.to_be_bytes(); 2].concat());
    assert!(matches!(detect(&file), Err(Error::PictureTooLarge { width: 12_000, .. })));
    let strip = png(&DynamicImage::new_luma8(70_000, 1));
    assert!(matches!(detect(&strip), Err(Error::PictureTooLarge { height: 1, .. })));
}

#[test]
fn a_picture_that_cannot_carry_a_mark_is_refused() {
    let refusal = |picture| embed(&png(&picture), &mark(1), Format::Png).unwrap_err();
    assert!(matches!(
        refusal(open(COFFEE).crop_imm(0, 0, 100, 100)),
        Error::PictureTooSmall { .. }
    ));
    assert!(matches!(refusal(DynamicImage::new_rgba8(400, 400)), Error::TooTransparent));
}

#[test]
fn an_animation_is_not_cut_down_to_one_frame() {
    let mut file = png(&open(COFFEE));
    file.splice(33..33, *b"\0\0\0\x08acTL\0\0\0\x02\0\0\0\0\xf3\x8d\x93\x70");
    let error = embed(&file, &mark(1), Format::Png).unwrap_err();
    assert!(error.to_string().contains("animation"));
}

#[test]
fn a_format_that_cannot_be_read_is_named() {
    for (start, name) in [
        (&b"\0\0\0\x18ftypheic\0\0\0\0"[..], "HEIC"),
        (b"\0\0\0\x1cftypavif\0\0\0\0", "AVIF"),
        (b"GIF89a", "GIF"),
        (b"%PDF-1.7", "PDF"),
        (b"MZ\x90\0", "PE"),
    ] {
        assert!(detect(start).unwrap_err().to_string().contains(name), "{name}");
    }
    assert!(matches!(detect(b""), Err(Error::UnknownFormat)));
    assert!(matches!(Format::from_extension("txt"), Err(Error::UnknownExtension(_))));
}

#[test]
fn a_mark_is_32_hex_digits_and_is_never_shown() {
    let mark: Mark = "00112233445566778899AABBCCDDEEFF".parse().unwrap();
    assert_eq!(mark.to_hex(), "00112233445566778899aabbccddeeff");
    assert_eq!(format!("{mark:?}"), "Mark(..)");
    for text in ["", "0011", &"g".repeat(32), &"0".repeat(34)] {
        assert!(matches!(text.parse::<Mark>(), Err(Error::MarkSyntax)));
    }
}
