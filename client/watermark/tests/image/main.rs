//! Pictures, through the public interface. `scripts/robustness-images` measures many more.

mod bad_input;
mod edits;
mod files;
mod private_layer;
mod segments;

use std::io::Cursor;

use argus_watermark::{Mark, PrivateKey, detect};
use image::{DynamicImage, ImageFormat, codecs::jpeg::JpegEncoder};

const COFFEE: &[u8] = argus_testkit::samples::PHOTO;

fn mark(number: u8) -> Mark {
    Mark::from_bytes([number; 16])
}

fn key() -> PrivateKey {
    PrivateKey::from_bytes([9; 32])
}

fn open(file: &[u8]) -> DynamicImage {
    image::load_from_memory(file).unwrap()
}

fn save(picture: &DynamicImage, format: ImageFormat) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    picture.write_to(&mut file, format).unwrap();
    file.into_inner()
}

fn png(picture: &DynamicImage) -> Vec<u8> {
    save(picture, ImageFormat::Png)
}

fn jpeg(picture: &DynamicImage, quality: u8) -> Vec<u8> {
    let mut file = Vec::new();
    picture.write_with_encoder(JpegEncoder::new_with_quality(&mut file, quality)).unwrap();
    file
}

fn read(file: &[u8]) -> Option<Mark> {
    detect(file).unwrap()
}

fn psnr(a: &DynamicImage, b: &DynamicImage) -> f64 {
    let (a, b) = (a.to_rgb8(), b.to_rgb8());
    assert_eq!(a.dimensions(), b.dimensions());
    let squares = a.iter().zip(b.iter()).map(|(a, b)| f64::from(a.abs_diff(*b)).powi(2));
    10.0 * (255.0 * 255.0 * a.len() as f64 / squares.sum::<f64>()).log10()
}
