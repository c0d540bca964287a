//! What is refused, and that the error says why.

use argus_watermark::{AudioError, Error, Format, detect, embed, split};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{
    CLIP, SPEECH, key, mark,
    studio::{convert, cut},
    synthesize,
};

fn refusal(original: &[u8]) -> Error {
    embed(original, &mark(), Format::Wav).map(drop).expect_err("a refusal")
}

#[test]
fn recordings_with_no_room_for_a_mark_are_refused() {
    let silence = synthesize("anullsrc=d=2");
    assert!(matches!(refusal(&silence), Error::Audio(AudioError::Silent)));
    let blip = cut(&CLIP, 0.0, 0.2);
    assert!(matches!(refusal(&blip), Error::Audio(AudioError::TooShort { milliseconds: 200 })));
    let padded = convert(&CLIP, "-af atrim=end=0.05,apad=whole_dur=1.5", "wav");
    assert!(matches!(refusal(&padded), Error::Unmarkable));
    assert!(matches!(split(&padded, &key()), Err(Error::Unmarkable)));
}

#[test]
fn only_wav_and_flac_are_written() {
    for format in [Format::Mp3, Format::Aac, Format::Ogg, Format::Png] {
        let result = embed(SPEECH, &mark(), format);
        assert!(matches!(result, Err(Error::Unwritable { .. })));
    }
}

#[test]
fn what_is_read_only_as_a_leak_is_named() {
    for (options, extension, name) in
        [("", "opus", "Opus"), ("-c:a adpcm_ms", "wav", "ADPCM"), ("-ac 6", "m4a", "AAC")]
    {
        let error = refusal(&convert(&CLIP, options, extension));
        assert!(error.to_string().contains(name), "{error}");
    }
}

#[test]
fn limits_are_checked_before_decoding() {
    // The low 32 bits of the length in FLAC's stream information.
    let lasting =
        |seconds: u32| [&SPEECH[..22], &(seconds * 16_000).to_be_bytes(), &SPEECH[26..]].concat();
    assert!(matches!(detect(&lasting(25 * 3600)), Err(Error::Audio(AudioError::TooLong))));
    assert!(matches!(refusal(&lasting(10 * 3600)), Error::Audio(AudioError::TooLarge)));
    let slow = convert(&CLIP, "-ar 4000", "wav");
    assert!(matches!(refusal(&slow), Error::Audio(AudioError::SampleRate(4000))));
    let wide = convert(&CLIP, "-ac 16", "wav");
    assert!(matches!(refusal(&wide), Error::Audio(AudioError::Channels(16))));
}

#[test]
fn a_truncated_file_is_not_marked_but_still_read() {
    for format in [Format::Wav, Format::Flac] {
        let copy = embed(SPEECH, &mark(), format).unwrap();
        let half = &copy[..copy.len() / 2];
        assert!(matches!(refusal(half), Error::Damaged { .. }));
        assert_eq!(detect(half).unwrap(), Some(mark()));
    }
}

#[test]
fn corrupt_files_give_an_error_or_no_mark() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for (options, extension) in [
        ("-c:a pcm_f32le", "wav"),
        ("", "flac"),
        ("", "mp3"),
        ("-movflags faststart", "m4a"),
        ("", "aac"),
        ("", "ogg"),
    ] {
        let file = convert(&CLIP, &format!("-t 0.1 {options}"), extension);
        for _ in 0..100 {
            let mut corrupt = file.clone();
            for reach in [64, 1024, file.len()] {
                corrupt[random.random_range(0..reach.min(file.len()))] = random.random();
            }
            corrupt.truncate(random.random_range(0..3 * file.len()));
            assert!(!matches!(detect(&corrupt), Ok(Some(_))));
        }
    }
}
