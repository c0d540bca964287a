//! Pictures, through the public interface.

use argus_watermark::*;
use image::{RgbImage, codecs::jpeg::JpegEncoder};

const COFFEE: &[u8] = include_bytes!("../../../samples/coffee.png");

fn mark() -> Mark {
    Mark::from_bytes(*b"sixteen bytes ok")
}

fn key() -> PrivateKey {
    PrivateKey::from_bytes([9; 32])
}

fn pixels(file: &[u8]) -> RgbImage {
    image::load_from_memory(file).unwrap().into_rgb8()
}

fn psnr(a: &[u8], b: &[u8]) -> f64 {
    let (a, b) = (pixels(a), pixels(b));
    let squares = a
        .iter()
        .zip(b.iter())
        .map(|(a, b)| f64::from(a.abs_diff(*b)).powi(2));
    10.0 * (255.0 * 255.0 * a.len() as f64 / squares.sum::<f64>()).log10()
}

#[test]
fn a_copy_with_both_layers_keeps_40_db_and_survives_jpeg_75() {
    let copy = embed_private(COFFEE, &mark(), &key()).unwrap();
    assert!(psnr(COFFEE, &copy) >= 40.0);
    let mut leak = Vec::new();
    JpegEncoder::new_with_quality(&mut leak, 75)
        .encode_image(&pixels(&copy))
        .unwrap();
    assert_eq!(detect(&leak).unwrap(), Some(mark()));
}

#[test]
fn assembling_equals_direct_embedding() {
    let Split { layout, segments } = split(COFFEE, &key()).unwrap();
    let size: usize = segments.iter().flatten().map(Vec::len).sum();
    assert!(size as f64 <= 2.2 * COFFEE.len() as f64, "{size} bytes");
    let chosen = segments.iter().zip(select(&mark()));
    let variants: Vec<_> = chosen
        .map(|(pair, bit)| pair[usize::from(bit)].clone())
        .collect();
    assert!(
        assemble(&layout, &variants).unwrap() == embed_private(COFFEE, &mark(), &key()).unwrap()
    );
}

#[test]
fn an_unmarked_picture_has_no_mark() {
    assert_eq!(detect(COFFEE).unwrap(), None);
}

#[test]
fn a_truncated_file_is_refused() {
    for format in [Format::Png, Format::Jpeg] {
        let copy = embed(COFFEE, &mark(), format).unwrap();
        for length in [20, copy.len() / 2, copy.len() - 1] {
            assert!(matches!(
                detect(&copy[..length]),
                Err(Error::Damaged { .. })
            ));
        }
    }
}
