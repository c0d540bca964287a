//! The owner can trace a copy whose public layer was overwritten.

use argus_watermark::{Format, Mark, PrivateKey, embed, embed_private, trace};
use image::imageops::FilterType;

use crate::{COFFEE, jpeg, key, mark, open, png, psnr, read};

fn copy() -> Vec<u8> {
    embed_private(COFFEE, &mark(1), &key()).unwrap()
}

fn overwrite(copy: &[u8], number: u8) -> Vec<u8> {
    let forged = embed(copy, &mark(number), Format::Png).unwrap();
    assert_eq!(read(&forged), Some(mark(number)));
    forged
}

fn traced(leak: &[u8]) -> Option<Mark> {
    trace(COFFEE, leak, &key()).unwrap()
}

#[test]
fn a_copy_with_both_layers_keeps_40_db_and_survives_jpeg_75() {
    let copy = open(&copy());
    assert!(psnr(&open(COFFEE), &copy) >= 40.0);
    assert_eq!(read(&jpeg(&copy, 75)), Some(mark(1)));
}

#[test]
fn overwriting_again_and_again_does_not_hide_the_true_mark() {
    let mut leak = copy();
    for number in 2..5 {
        leak = overwrite(&leak, number);
        assert_eq!(traced(&leak), Some(mark(1)));
    }
}

#[test]
fn an_overwritten_copy_is_traced_after_edits() {
    let forged = open(&overwrite(&copy(), 2));
    assert_eq!(traced(&jpeg(&forged, 75)), Some(mark(1)));
    assert_eq!(traced(&png(&forged.resize(450, 300, FilterType::Triangle))), Some(mark(1)));
    assert_eq!(traced(&png(&forged.crop_imm(171, 43, 420, 340).rotate90())), Some(mark(1)));
}

#[test]
fn a_copy_that_was_moved_before_it_was_overwritten_is_traced() {
    let copy = open(&copy());
    for moved in [
        copy.crop_imm(37, 11, 530, 380),
        copy.crop_imm(3, 2, 590, 390),
        copy.fliph(),
        copy.rotate180(),
    ] {
        assert_eq!(traced(&overwrite(&png(&moved), 2)), Some(mark(1)));
    }
}

#[test]
fn nothing_is_traced_without_the_layer_or_without_its_key() {
    assert_eq!(traced(COFFEE), None);
    assert_eq!(traced(&overwrite(COFFEE, 2)), None);
    assert_eq!(traced(&png(&open(COFFEE).crop_imm(0, 0, 1, 1))), None);
    assert_eq!(trace(COFFEE, &copy(), &PrivateKey::from_bytes([8; 32])).unwrap(), None);
}
