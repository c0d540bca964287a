//! Splitting a picture, and assembling copies from its variants.

use argus_watermark::{Error, SEGMENTS, Split, assemble, embed_private, select, split};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{COFFEE, files::every_color_type, key, mark, open, png, read};

fn variants(split: &Split, bits: [bool; SEGMENTS]) -> Vec<Vec<u8>> {
    let pairs = split.segments.iter().zip(bits);
    pairs.map(|(pair, bit)| pair[usize::from(bit)].clone()).collect()
}

#[test]
fn assembling_equals_direct_embedding() {
    for original in every_color_type().iter().map(png) {
        let split = split(&original, &key()).unwrap();
        let copy = assemble(&split.layout, &variants(&split, select(&mark(1)))).unwrap();
        assert!(copy == embed_private(&original, &mark(1), &key()).unwrap());
    }
}

#[test]
fn every_copy_reads_back() {
    let split = split(COFFEE, &key()).unwrap();
    for mark in [0, 1, 2, 3, 255].map(mark) {
        let copy = assemble(&split.layout, &variants(&split, select(&mark))).unwrap();
        assert_eq!(read(&copy), Some(mark));
    }
}

#[test]
fn the_variants_of_a_photo_take_about_twice_its_size() {
    let split = split(COFFEE, &key()).unwrap();
    let size: usize = split.segments.iter().flatten().map(Vec::len).sum();
    assert!(size as f64 <= 2.2 * COFFEE.len() as f64, "{size} bytes");
    assert!(split.segments.iter().all(|[a, b]| a != b));
}

#[test]
fn the_layout_says_nothing_about_the_pixels() {
    let photo = open(COFFEE);
    let mut negative = photo.clone();
    negative.invert();
    let [a, b] = [photo, negative].map(|picture| split(&png(&picture), &key()).unwrap().layout);
    assert_eq!(a, b);
}

#[test]
fn a_picture_whose_copies_would_not_read_back_is_not_split() {
    let invisible = png(&image::DynamicImage::new_rgba8(400, 400));
    assert!(matches!(split(&invisible, &key()), Err(Error::TooTransparent)));
}

#[test]
fn assembling_refuses_what_does_not_fit() {
    let split = split(COFFEE, &key()).unwrap();
    let (layout, mut variants) = (&split.layout, variants(&split, [false; SEGMENTS]));
    assert!(matches!(assemble(layout, &variants[1..]), Err(Error::VariantCount(511))));
    for length in 0..layout.len() {
        assert!(matches!(assemble(&layout[..length], &variants), Err(Error::MalformedLayout)));
    }
    let patched = |place: usize, bytes: &[u8]| {
        [&layout[..place], bytes, &layout[place + bytes.len()..]].concat()
    };
    assert!(matches!(assemble(&patched(0, &[2]), &variants), Err(Error::LayoutVersion(2))));
    assert!(matches!(
        assemble(&patched(2, &[0xff; 4]), &variants),
        Err(Error::PictureTooLarge { .. })
    ));
    assert!(matches!(assemble(&patched(2, &[0; 4]), &variants), Err(Error::MalformedLayout)));

    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let bomb = miniz_oxide::deflate::compress_to_vec(&vec![0; 1 << 22], 6);
    for variant in [vec![], (0..999).map(|_| rng.random()).collect(), bomb] {
        variants[7] = variant;
        assert!(matches!(assemble(layout, &variants), Err(Error::MalformedVariant)));
    }
}
