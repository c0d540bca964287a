//! A tip's preview, and the leak that an owner would make of one to trace it.

use std::fs;

use argus_testkit::shell::{printed, shell};
use argus_watermark::{Format, slots::Work, tip::Preview};

pub fn preview(leak: &[u8], seed: u8) -> Preview {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, leak).unwrap();
    Work::open(file.path()).unwrap().preview([seed; 32]).unwrap()
}

/// At the size or the rate of the `copy`, and for a video with each frame shown for its five seconds.
pub fn enlarged(preview: &Preview, copy: &[u8]) -> Vec<u8> {
    let Preview::Picture(samples, width) = preview else {
        return shell(&preview.to_bytes()[1..], "ffmpeg -f u8 -ar 8000 -i in -ar 44100 out.wav");
    };
    let size =
        printed(copy, "ffprobe -v error -show_entries stream=width,height -of csv=p=0:s=x in");
    let input = format!(
        "-f rawvideo -pix_fmt rgb24 -s {width}x{} -r 1/30 -i in",
        samples.len() / 3 / usize::from(*width)
    );
    let output = if Format::of(copy).unwrap() == Format::Mp4 {
        "-vf untile=3x2,fps=24 -crf 10 out.mp4"
    } else {
        "out.png"
    };
    shell(samples, &format!("ffmpeg {input} -s {size} {output}"))
}
