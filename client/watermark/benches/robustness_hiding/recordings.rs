//! Hiding a recording.

use crate::{
    Medium, Way,
    studio::{convert, filter, speed},
    ways::{overwritten, without_pilot},
};

pub struct Recordings;

type Edit = fn(&[u8]) -> Vec<u8>;

/// Those of the public layer's table. An excerpt is left out, since this one is about a minute or more.
const EVERYDAY: &[(&str, Edit)] = &[
    ("MP3 at 64k", |leak| convert(leak, "-b:a 64k", "mp3")),
    ("AAC at 96k", |leak| convert(leak, "-b:a 96k -aac_coder fast", "m4a")),
    ("mono at 16 kHz", |leak| convert(leak, "-ac 1 -ar 16000", "wav")),
    ("volume −12 dB", |leak| filter(leak, "volume=-12dB")),
    ("low-pass at 3 kHz", |leak| filter(leak, "lowpass=3000,lowpass=3000")),
    ("speed +5%", |leak| speed(leak, 1.05)),
    ("speed −5%", |leak| speed(leak, 0.95)),
];

impl Medium for Recordings {
    const SPLICES: ([usize; 3], &'static str) = ([20, 300, 4_000], "ms");
    const ALONE: &'static [(&'static str, Way<Self>)] = &[
        ("overwritten, and its tempo changed by 3%", |_, copy| {
            filter(&overwritten(copy, 1), "atempo=1.03")
        }),
        ("overwritten, and its pitch shifted by 2%", |_, copy| {
            filter(&speed(&overwritten(copy, 1), 1.02), "atempo=0.9804")
        }),
        ("overwritten, with slow wow", |_, copy| {
            filter(&overwritten(copy, 1), "vibrato=f=0.6:d=0.9")
        }),
        ("its pilot removed", |_, copy| without_pilot(copy)),
        ("denoised, and overwritten", |_, copy| {
            overwritten(&filter(copy, "afftdn=nr=12:nf=-40"), 1)
        }),
        ("overwritten, and its pitch shifted by a phase vocoder", |_, copy| {
            filter(&overwritten(copy, 1), "rubberband=pitch=1.02")
        }),
    ];

    fn usual(&self, leak: &[u8]) -> Vec<u8> {
        convert(leak, "-ss 0.7 -b:a 128k", "mp3")
    }

    fn everyday(&self, leak: &[u8], turn: usize) -> (&'static str, Vec<u8>) {
        let (name, edit) = EVERYDAY[turn % EVERYDAY.len()];
        (name, edit(leak))
    }
}
