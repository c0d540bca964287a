//! What a mark survives, and what it never turns into.

use argus_watermark::{Format, detect, embed};

use crate::{
    MARKED_MUSIC, MUSIC, SPEECH, mark, marked, other_mark, reads,
    studio::{self, convert, cut, filter, signal_to_mark},
    synthesize,
};

#[test]
fn the_mark_stays_36_db_below_music_and_speech() {
    assert!(signal_to_mark(&MUSIC, &MARKED_MUSIC) >= 36.0);
    assert!(signal_to_mark(SPEECH, &marked(SPEECH)) >= 36.0);
}

#[test]
fn the_mark_survives_lossy_codecs() {
    for (options, extension) in
        [("-b:a 64k", "mp3"), ("-b:a 96k", "m4a"), ("-b:a 96k", "aac"), ("-q:a 2", "ogg")]
    {
        assert!(reads(&convert(&MARKED_MUSIC, options, extension)), "{extension}");
    }
    assert!(reads(&convert(&marked(SPEECH), "-b:a 32k", "mp3")));
}

#[test]
fn the_mark_survives_filters() {
    for filters in [
        "aresample=16000,pan=mono|c0=c0+c1",
        "pan=mono|c0=c1",
        "volume=-12dB",
        "volume=-1",
        "lowpass=3000,lowpass=3000",
    ] {
        assert!(reads(&filter(&MARKED_MUSIC, filters)), "{filters}");
    }
    assert!(reads(&studio::telephone(&MARKED_MUSIC)));
    assert!(reads(&studio::room(&MARKED_MUSIC)));
}

#[test]
fn the_mark_survives_a_change_of_speed() {
    for factor in [0.95, 1.0013, 1.05] {
        assert!(reads(&studio::speed(&MARKED_MUSIC, factor)), "{factor}");
    }
}

#[test]
fn the_mark_survives_a_change_of_tempo() {
    assert!(reads(&filter(&MARKED_MUSIC, "atempo=1.05")));
}

#[test]
fn two_seconds_from_anywhere_are_enough() {
    for start in [0.0, 4.321, 12.9] {
        assert!(reads(&cut(&MARKED_MUSIC, start, 2.0)), "{start}");
    }
}

#[test]
fn a_clip_of_one_second_carries_a_mark() {
    for original in [&MUSIC, SPEECH] {
        let clip = cut(original, 3.0, 1.0);
        let copy = marked(&clip);
        assert!(reads(&copy));
        assert!(signal_to_mark(&clip, &copy) >= 36.0);
    }
}

#[test]
fn a_second_of_noise_gets_a_mark_that_is_strong_enough() {
    assert!(reads(&marked(&synthesize("anoisesrc=d=1:a=0.5:seed=1"))));
}

#[test]
fn unmarked_recordings_have_no_mark() {
    let noise = synthesize("anoisesrc=d=3:seed=1");
    let silence = synthesize("anullsrc=d=3");
    for recording in [&*MUSIC, SPEECH, &noise, &silence, &cut(SPEECH, 1.0, 0.01)] {
        assert_eq!(detect(recording).unwrap(), None);
    }
}

#[test]
fn a_collage_of_two_copies_gives_one_of_their_marks_or_none() {
    let other = embed(&MUSIC, &other_mark(), Format::Wav).unwrap();
    let join = |graph: &str| {
        let options = format!("-filter_complex {graph}");
        let inputs = [&MARKED_MUSIC[..], &other];
        detect(&studio::run("ffmpeg", &inputs, &options, Some("out.wav"))).unwrap()
    };
    let splice = |at| format!("[0]atrim=end={at}[a];[1]atrim=start={at}[b];[a][b]concat=v=0:a=1");
    assert_eq!(join(&splice(13.0)), Some(mark()));
    for graph in [&splice(7.5), "amix"] {
        assert!([Some(mark()), Some(other_mark()), None].contains(&join(graph)));
    }
}
