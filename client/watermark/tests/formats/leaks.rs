//! A leak is read as it is found.

use std::sync::LazyLock;

use argus_testkit::{
    samples::{MUSIC, PHOTO, SPEECH},
    shell::shell,
};
use argus_watermark::{Error, Format, detect, file};

use crate::{mark, marked, refusal};

static PICTURE: LazyLock<Vec<u8>> =
    LazyLock::new(|| marked(&shell(PHOTO, "magick in -resize 870x580 out.png"), Format::Png).0);
static SONG: LazyLock<Vec<u8>> =
    LazyLock::new(|| marked(&shell(MUSIC, "ffmpeg -i in -ar 44100 out.wav"), Format::Wav).0);

/// Fails unless what each script makes of a `copy` is read, in memory and on disk.
#[track_caller]
fn assert_read(copy: &[u8], scripts: &[&str]) {
    let is_lost = |script: &&str| {
        let (leak, path) = (shell(copy, script), tempfile::NamedTempFile::new().unwrap());
        std::fs::write(&path, &leak).unwrap();
        let found = [
            detect(&leak).map_err(|it| it.to_string()),
            file::detect(path.path()).map_err(|it| it.to_string()),
        ];
        (found != [Ok(Some(mark())), Ok(Some(mark()))]).then(|| format!("{script}: {found:?}"))
    };
    assert_eq!(Vec::from_iter(scripts.iter().filter_map(is_lost)), [""; 0]);
}

#[test]
fn a_picture_is_read_in_any_format() {
    assert_read(
        &PICTURE,
        &[
            "magick in out.gif",
            "ffmpeg -i in -cpu-used 8 -crf 20 out.avif",
            "ffmpeg -i in -effort 3 out.jxl",
            "cp in a.png; heif-enc -q 60 -p preset=ultrafast a.png -o out.heic",
        ],
    );
    assert!(
        refusal(&shell(&PICTURE, "magick in out.gif"), Format::Png).contains("makes no copies")
    );
}

#[test]
fn what_is_left_of_a_picture_is_read_and_is_no_master() {
    for (options, extension) in [
        ("", "jpg"),
        ("-interlace plane", "jpg"),
        ("", "png"),
        ("-depth 16 -define png:bit-depth=16", "png"),
        ("", "gif"),
        ("", "webp"),
    ] {
        let whole = shell(&PICTURE, &format!("magick in -quality 90 {options} out.{extension}"));
        let part = &whole[..whole.len() * 7 / 10];
        assert_eq!(
            detect(part).map_err(|it| it.to_string()),
            Ok(Some(mark())),
            "{options} {extension}"
        );
        assert!(extension == "gif" || refusal(part, Format::Png).contains("damaged"));
    }
}

#[test]
fn inverted_colors_and_a_collage_hide_nothing() {
    assert_read(
        &PICTURE,
        &[
            "magick in -negate out.jpg",
            "magick in -negate -crop 80%x80%+31+17 out.png",
            "magick in -negate -crop 70%x75%+9+50 out.png",
            "magick in -negate -rotate 93 out.jpg",
            "ffmpeg -f lavfi -i mandelbrot=s=2610x1740 -i in -filter_complex overlay=1740:580 -frames 1 -q:v 2 out.jpg",
        ],
    );
}

#[test]
fn sound_is_read_in_any_container() {
    let video = |extension| {
        format!("ffmpeg -t 6 -i in -f lavfi -i testsrc=s=64x48:d=6:r=5 out.{extension}")
    };
    assert_read(
        &SONG,
        &["mp4", "mov", "webm", "mkv", "ts", "avi"].map(video).each_ref().map(String::as_str),
    );
    assert_read(
        &SONG,
        &[
            "ffmpeg -t 6 -i in out.opus",
            "ffmpeg -t 6 -i in -c:a libopus out.ogg",
            "ffmpeg -t 6 -i in -ac 6 out.m4a",
            "ffmpeg -t 6 -i in -c:a libmp3lame out.wav",
            "ffmpeg -t 6 -i in -c:a adpcm_ms out.wav",
            "ffmpeg -t 6 -i in out.wma",
        ],
    );
}

#[test]
fn sound_is_read_after_junk_after_an_intro_and_when_cut_anywhere() {
    let after = |intro: &str| {
        format!(
            "ffmpeg -f lavfi -i sine=d=2 {intro} a.mp3; ffmpeg -t 8 -i in b.mp3; cat a.mp3 b.mp3 >out"
        )
    };
    assert_read(
        &SONG,
        &[
            &after("-ac 2"),
            &after("-ar 22050"),
            "ffmpeg -t 8 -i in a.mp3; tail -c +7778 a.mp3 | head -c 99999 >out",
            "ffmpeg -t 8 -i in a.mp3; seq 30000 | cat - a.mp3 >out",
            "ffmpeg -i in a.ogg; head -c 80000 a.ogg >out",
            "ffmpeg -i in a.opus; head -c 80000 a.opus >out",
            "ffmpeg -i in -movflags faststart a.m4a; head -c 120000 a.m4a >out",
            "ffmpeg -i in a.aiff; head -c 999999 a.aiff >out",
        ],
    );
}

#[test]
fn polarity_pitch_speed_and_tempo_hide_nothing() {
    let edited = |filter: String| format!("ffmpeg -i in -af '{filter}' out.wav");
    let speed = |ratio: f64| format!("asetrate={:.0},aresample=44100", 44_100.0 * ratio);
    let pitch = |ratio: f64| format!("{},atempo={}", speed(ratio), 1.0 / ratio);
    let filters = [
        "pan=stereo|c0=c0|c1=-1*c1".into(),
        speed(0.8),
        speed(1.25),
        "atempo=0.8".into(),
        "atempo=1.25".into(),
        pitch(1.02),
        pitch(1.0595),
        pitch(0.9439),
    ];
    assert_read(&SONG, &filters.map(edited).each_ref().map(String::as_str));
}

#[test]
fn a_few_seconds_at_another_tempo_are_read() {
    let script = "ffmpeg -t 8 -i in -af atempo=1.25 -b:a 128k out.mp3";
    assert_read(&SONG, &[script]);
}

#[test]
fn speech_is_read_through_a_loudspeaker_a_room_and_a_microphone() {
    assert_read(&marked(SPEECH, Format::Wav).0, &[include_str!("microphone.sh")]);
}

#[test]
fn a_playlist_is_never_followed() {
    let playlists =
        ["#EXTM3U\n#EXTINF:1,\nin.ts\n#EXT-X-ENDLIST\n", "ffconcat version 1.0\nfile in.wav\n"];
    assert!(playlists.iter().all(|it| matches!(detect(it.as_bytes()), Err(Error::UnknownFormat))));
}
