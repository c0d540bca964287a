//! Ordinary files come back as they were, apart from the mark.

use std::fs;

use argus_watermark::{Format, embed, file};

use crate::{
    CLIP, MUSIC_OGG, SPEECH, mark, marked, reads,
    studio::{self, convert, filter, probe, samples, signal_to_mark},
    synthesize,
};

fn tag(recording: &[u8], name: &str) -> String {
    let options = format!("-show_entries format_tags={name} -of default=nw=1:nk=1");
    let value = studio::run("ffprobe", &[recording], &options, None);
    String::from_utf8(value).unwrap().trim().to_owned()
}

#[test]
fn a_copy_is_sampled_like_its_original() {
    const SAMPLING: &str = "codec_name,sample_rate,channels,channel_layout,bits_per_raw_sample";
    for (options, extension, least_decibels) in [
        // Rounding to 8 bits is itself louder than the mark.
        ("-af volume=2 -c:a pcm_u8", "wav", 28.0),
        ("-c:a pcm_s24le -ar 96000", "wav", 36.0),
        ("-c:a pcm_s32le -ar 22050", "wav", 36.0),
        ("-c:a pcm_f32le -ar 11025", "wav", 36.0),
        ("-c:a pcm_f64le -ac 1", "wav", 36.0),
        ("-ar 8000 -ac 1", "wav", 36.0),
        ("-ac 6 -ar 48000", "wav", 36.0),
        ("-rf64 always", "wav", 36.0),
        ("-ac 6", "flac", 36.0),
        ("-sample_fmt s32 -ar 192000", "flac", 36.0),
    ] {
        let original = convert(&CLIP, options, extension);
        let copy = embed(&original, &mark(), Format::of(&original).unwrap()).unwrap();
        assert_eq!(probe(&copy, SAMPLING), probe(&original, SAMPLING));
        let decibels = signal_to_mark(&original, &copy);
        assert!(decibels >= least_decibels, "{options}: {decibels} dB");
    }
}

#[test]
fn both_formats_hold_the_same_copy() {
    let flac = embed(&CLIP, &mark(), Format::Flac).unwrap();
    assert!(samples(&flac) == samples(&marked(&CLIP)));
}

#[test]
fn telephone_wav_is_expanded_like_ffmpeg_does() {
    for codec in ["pcm_alaw", "pcm_mulaw"] {
        let original = convert(&CLIP, &format!("-c:a {codec}"), "wav");
        assert!(samples(&marked(&original)) == samples(&marked(&convert(&original, "", "wav"))));
    }
}

#[test]
fn files_written_to_a_pipe_are_read_to_their_end() {
    for format in ["wav", "flac"] {
        let piped = studio::run("ffmpeg", &[&CLIP], &format!("-f {format} -"), None);
        assert!(samples(&marked(&piped)) == samples(&marked(&CLIP)));
    }
}

#[test]
fn tags_are_carried_over() {
    for extension in ["wav", "flac", "mp3", "m4a", "ogg"] {
        let original = convert(&CLIP, "-metadata title=Señal", extension);
        for format in [Format::Wav, Format::Flac] {
            let copy = embed(&original, &mark(), format).unwrap();
            assert_eq!(tag(&copy, "title"), "Señal", "{extension} to {format}");
        }
    }
    let original = convert(&CLIP, "-metadata mood=calm", "flac");
    let copy = embed(&original, &mark(), Format::Flac).unwrap();
    assert_eq!(tag(&copy, "mood"), "calm");
}

#[test]
fn silence_stays_silent() {
    let original = convert(SPEECH, "-af adelay=25000,apad=pad_dur=1", "wav");
    let copy = samples(&marked(&original));
    assert!(copy[..25 * 16_000 - 160].iter().all(|&sample| sample == 0.0));
    assert!(copy[copy.len() - 16_000 + 160..].iter().all(|&sample| sample == 0.0));

    let copy = samples(&marked(&filter(&CLIP, "pan=stereo|c0=c0|c1=0*c0")));
    assert!(copy.iter().skip(1).step_by(2).all(|&sample| sample == 0.0));
}

#[test]
fn a_full_scale_master_gets_no_new_clipping() {
    let clipped =
        |recording| samples(recording).iter().filter(|x| x.abs() >= 32_767.0 / 32_768.0).count();
    let master = filter(&CLIP, "volume=18dB");
    assert!(clipped(&master) > 1000);
    let copy = marked(&master);
    assert_eq!(clipped(&copy), 0);
    let decibels = signal_to_mark(&master, &copy);
    assert!(decibels >= 36.0, "{decibels} dB");
}

#[test]
fn floats_beyond_full_scale_are_not_turned_down() {
    let original = convert(&CLIP, "-af volume=30dB -c:a pcm_f32le", "wav");
    assert!(signal_to_mark(&original, &marked(&original)) >= 36.0);
}

#[test]
fn bass_alone_carries_a_mark() {
    let bass = synthesize("aevalsrc=0.5*sin(2*PI*55*t):d=3");
    let copy = marked(&bass);
    assert!(reads(&copy));
    assert!(signal_to_mark(&bass, &copy) >= 36.0);
}

#[test]
fn the_first_64_kb_tell_the_format() {
    let comment = format!("-metadata comment={}", "x".repeat(100_000));
    for (recording, format) in [
        (convert(&CLIP, &comment, "mp3"), Format::Mp3),
        (convert(MUSIC_OGG, "-t 5 -b:a 192k", "mp4"), Format::Aac),
        (MUSIC_OGG.to_vec(), Format::Ogg),
    ] {
        assert_eq!(Format::of(&recording[..1 << 16]).unwrap(), format);
    }
}

#[test]
fn streaming_gives_the_same_file() {
    let folder = tempfile::tempdir().unwrap();
    let input = folder.path().join("speech");
    fs::write(&input, SPEECH).unwrap();
    for format in [Format::Wav, Format::Flac] {
        let output = input.with_extension(format.extension());
        file::embed(&input, &output, &mark()).unwrap();
        assert!(fs::read(&output).unwrap() == embed(SPEECH, &mark(), format).unwrap());
        assert_eq!(file::detect(&output).unwrap(), Some(mark()));
    }
}
