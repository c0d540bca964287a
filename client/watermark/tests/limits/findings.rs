//! What fuzzing has found, each cut down to its cause.

use std::fs;

use crate::{assert_read, assert_refused, pictures::*, recordings::*};

#[test]
fn a_lossless_jpeg_with_nine_bits_is_not_taken_for_eight() {
    assert_refused(&fs::read("../../fuzz/seeds/image/lossless.jpg").unwrap(), "deep JPEG");
}

#[test]
fn a_wrong_color_hint_does_not_hide_a_png() {
    assert_read(&png_with(&png_chunk(b"cICP", &[1, 13, 9, 9])));
}

#[test]
fn the_pixels_of_a_webp_frame_must_have_its_size() {
    let mut file = fs::read("../../fuzz/seeds/image/animated.webp").unwrap();
    assert_read(&file);
    let height = position(&file, b"VP8 ") + 16;
    file[height] -= 1;
    assert_refused(&file, "does not have its stated size");
}

#[test]
fn mp4_packets_cannot_lie_before_the_file() {
    let mut file = mp4_with_packets(&[(1, 100)]);
    let offset = position(&file, b"trun") + 12;
    file[offset] = 0xff;
    assert_refused(&file, "damaged");
}
