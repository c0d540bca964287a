//! Splitting and assembling.

use std::fs;

use argus_watermark::{Error, SEGMENTS, Split, assemble, embed_private, select, split};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{
    copies::{chosen, extremes, key, overhead},
    workshop::{mark, sort},
};

/// The layout after its two-byte header, decompressed.
fn opened(split: &Split) -> Vec<u8> {
    zstd::decode_all(&split.layout[2..]).unwrap()
}

fn with_body(split: &Split, body: &[u8]) -> Vec<u8> {
    [&split.layout[..2], &zstd::bulk::compress(body, 1).unwrap()].concat()
}

#[test]
fn assembling_equals_direct_embedding() {
    for original in [sort(), fs::read("/bin/bash").unwrap()] {
        let split = split(&original, &key()).unwrap();
        let copy = assemble(&split.layout, &chosen(&split, select(&mark()))).unwrap();
        assert!(copy == embed_private(&original, &mark(), &key()).unwrap());
        assert!(overhead(&split, &original) <= 2.2);
    }
}

#[test]
fn the_layout_has_no_byte_that_differs_between_copies() {
    let split = split(&sort(), &key()).unwrap();
    let [zeros, ones] = extremes(&split);
    let layout = opened(&split);
    let shared = &layout[layout.len() - zeros.len()..];
    let varying: Vec<_> = (0..zeros.len()).filter(|&i| zeros[i] != ones[i]).collect();
    assert!(varying.len() > SEGMENTS);
    assert!(varying.iter().all(|&i| shared[i] == 0));
}

#[test]
fn a_variant_of_the_wrong_size_is_refused() {
    let split = split(&sort(), &key()).unwrap();
    let frames = [1, 1 << 24].map(|size| zstd::encode_all(&vec![0; size][..], 1).unwrap());
    for bad in frames.into_iter().chain([b"no".to_vec()]) {
        let mut variants = chosen(&split, select(&mark()));
        *variants.iter_mut().max_by_key(|variant| variant.len()).unwrap() = bad;
        let result = assemble(&split.layout, &variants);
        assert!(matches!(result, Err(Error::MalformedVariant)));
    }
}

#[test]
fn a_malformed_layout_is_refused() {
    let split = split(&sort(), &key()).unwrap();
    let variants = chosen(&split, select(&mark()));
    let layouts = [
        split.layout[..2].to_vec(),
        split.layout[..split.layout.len() - 1].to_vec(),
        with_body(&split, &u32::MAX.to_le_bytes()),
        with_body(&split, &[2, 0, 0, 0, 1, 2, 3]),
        // One hole: past the end of the program, and then in a segment that does not exist.
        with_body(&split, &[1, 0, 0, 0, 255, 255, 255, 255, 2, 0, 0, 0, 0]),
        with_body(&split, &[1, 0, 0, 0, 0, 0, 0, 0, 2, 0, 2, 0, 0]),
    ];
    for (i, layout) in layouts.iter().enumerate() {
        let result = assemble(layout, &variants);
        assert!(matches!(result, Err(Error::MalformedLayout)), "layout {i}");
    }
}

#[test]
fn garbled_holes_never_change_the_size_of_the_copy() {
    let original = sort();
    let split = split(&original, &key()).unwrap();
    let (variants, body) = (chosen(&split, select(&mark())), opened(&split));
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..100 {
        let mut body = body.clone();
        let at = rng.random_range(4..body.len() - original.len());
        body[at] = rng.random();
        match assemble(&with_body(&split, &body), &variants) {
            Ok(copy) => assert_eq!(copy.len(), original.len()),
            Err(error) => {
                assert!(matches!(error, Error::MalformedLayout | Error::MalformedVariant))
            }
        }
    }
}
