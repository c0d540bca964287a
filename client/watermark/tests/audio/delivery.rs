//! Segments, and the private layer.

use argus_watermark::{
    Error, Format, Mark, PrivateKey, Split, assemble, detect, embed, embed_private, select, split,
    trace,
};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{
    CLIP, MUSIC, MUSIC_OGG, SPEECH, key, mark, other_mark, reads,
    studio::{self, convert, cut, signal_to_mark},
    synthesize,
};

fn chosen(split: &Split, mark: &Mark) -> Vec<Vec<u8>> {
    let pairs = split.segments.iter().zip(select(mark));
    pairs.map(|(pair, bit)| pair[usize::from(bit)].clone()).collect()
}

#[test]
fn assembling_equals_direct_embedding() {
    let float = convert(&CLIP, "-c:a pcm_f32le -af adelay=500:all=1", "wav");
    let surround = convert(&CLIP, "-ac 6 -ar 22050 -sample_fmt s32", "flac");
    for original in [MUSIC_OGG, SPEECH, &float, &surround] {
        let split = split(original, &key()).unwrap();
        let copy = assemble(&split.layout, &chosen(&split, &mark())).unwrap();
        assert!(copy == embed_private(original, &mark(), &key()).unwrap());
        assert!(reads(&copy));
        assert!(split.segments.iter().all(|[zero, one]| zero != one));
    }
}

#[test]
fn every_copy_reads_back_even_where_the_mark_barely_fits() {
    let split = split(&synthesize("anoisesrc=d=1.5:c=pink:r=16000:seed=1"), &key()).unwrap();
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..100 {
        let mark = Mark::from_bytes(random.random());
        let copy = assemble(&split.layout, &chosen(&split, &mark)).unwrap();
        assert_eq!(detect(&copy).unwrap(), Some(mark));
    }
}

#[test]
fn all_variants_take_about_twice_as_much_as_flac() {
    for original in [&MUSIC, SPEECH] {
        let segments = split(original, &key()).unwrap().segments;
        let size: usize = segments.iter().flatten().map(Vec::len).sum();
        let ratio = size as f64 / convert(original, "", "flac").len() as f64;
        assert!(ratio <= 2.2, "{ratio}");
    }
}

#[test]
fn the_owner_traces_a_copy_whose_public_layer_was_overwritten() {
    let copy = embed_private(&MUSIC, &mark(), &key()).unwrap();
    assert!(signal_to_mark(&MUSIC, &copy) >= 36.0);
    let forged = embed(&copy, &other_mark(), Format::Wav).unwrap();
    assert_eq!(detect(&forged).unwrap(), Some(other_mark()));

    let excerpt = convert(&forged, "-ss 2.345 -ar 32000 -b:a 128k", "mp3");
    for leak in [&forged, &excerpt, &studio::speed(&forged, 1.03)] {
        assert_eq!(trace(&MUSIC, leak, &key()).unwrap(), Some(mark()));
    }
}

#[test]
fn tracing_needs_the_right_key_and_a_licensed_copy() {
    let copy = embed_private(&CLIP, &mark(), &key()).unwrap();
    assert_eq!(trace(&CLIP, &copy, &key()).unwrap(), Some(mark()));
    assert_eq!(trace(&CLIP, &copy, &PrivateKey::from_bytes([8; 32])).unwrap(), None);
    assert_eq!(trace(&CLIP, &CLIP, &key()).unwrap(), None);
}

#[test]
fn a_dishonest_owner_gets_an_error_or_a_file_but_no_panic() {
    let split = split(&cut(SPEECH, 1.0, 1.5), &key()).unwrap();
    let variants = chosen(&split, &mark());
    for index in 2..split.layout.len() {
        for byte in [0, 1, 2, 6, 32, 255] {
            let mut layout = split.layout.clone();
            layout[index] = byte;
            match assemble(&layout, &variants) {
                Ok(copy) => assert!(copy.len() < 1 << 20),
                Err(error) => {
                    assert!(matches!(error, Error::MalformedLayout | Error::MalformedVariant))
                }
            }
        }
    }

    let mut random = ChaCha8Rng::seed_from_u64(1);
    for segment in [0, 1, 70, 511] {
        let honest = &variants[segment];
        let noise = (0..honest.len() * 9).map(|_| random.random()).collect();
        let longer = [honest, &[1][..]].concat();
        for variant in [Vec::new(), vec![0; 999], vec![255; 99_999], noise, longer] {
            let mut variants = variants.clone();
            variants[segment] = variant;
            let result = assemble(&split.layout, &variants);
            assert!(matches!(result, Err(Error::MalformedVariant)));
        }
    }
}
