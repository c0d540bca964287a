//! What fuzzing has found, each cut down to its cause.

use crate::{assert_read, assert_refused, pictures::*};

#[test]
fn a_lossless_jpeg_with_nine_bits_is_not_taken_for_eight() {
    assert_refused(include_bytes!("../../../../fuzz/seeds/image/lossless.jpg"), "deep JPEG");
}

#[test]
fn a_wrong_color_hint_does_not_hide_a_png() {
    assert_read(&png_with(&png_chunk(b"cICP", &[1, 13, 9, 9])));
}
