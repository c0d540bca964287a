//! What a copy keeps of a video's master, and which masters are refused.

use argus_testkit::{
    samples::film,
    shell::{printed, shell},
};
use argus_watermark::{
    Format, Outcome, Strength, detect, embed_with,
    tracing::{Colluders, Version},
};

use crate::{
    assert_named,
    campaign::{Campaign, Numbered},
};

fn marked(master: &[u8]) -> Result<(Vec<u8>, Outcome), String> {
    embed_with(master, &Numbered(1).mark(), Format::Mp4, Strength::Normal)
        .map_err(|it| it.to_string())
}

fn probed(video: &[u8], options: &str) -> String {
    printed(video, &format!("ffprobe -v error {options} -of csv=p=0 in"))
}

/// When the picture turns white and when the sound gets loud, in seconds.
fn flash_and_bang(video: &[u8]) -> [f32; 2] {
    let (flash, bang) = ("negate,blackdetect=d=0:pix_th=0.2", "silencedetect=n=-12dB:d=0.5");
    let said =
        printed(video, &format!("ffmpeg -v info -i in -vf {flash} -af {bang} -f null - 2>&1"));
    ["black_start:", "silence_end: "]
        .map(|key| said.split(key).nth(1).unwrap().split(' ').next().unwrap().parse().unwrap())
}

#[test]
fn a_copy_keeps_every_track_with_its_chapters_and_colors_and_each_sound_is_marked() {
    let script = r#"
        printf '1\n00:00:01,000 --> 00:00:02,500\nBonjour\n' >text.srt
        printf ';FFMETADATA1\ncopyright=Mine\n[CHAPTER]\nTIMEBASE=1/1\nSTART=0\nEND=4\ntitle=One\n' >tags
        ffmpeg -i in -i text.srt -f ffmetadata -i tags -map 0:v -map 0:a -map 0:a -map 1 -map_metadata 2 \
            -c:a flac -ac:a:1 1 -metadata:s:a:1 language=fra -aspect 2:1 -preset ultrafast \
            -color_primaries bt709 -color_trc bt709 -colorspace bt709 out.mkv"#;
    let campaign = Campaign::new(&shell(&film(12, "out.mp4"), script), Colluders::One);
    assert_eq!(campaign.plan.outcome.unmarked[0].cause, "it has under 512 frames");
    let copy = campaign.copy(7);

    let entries = "display_aspect_ratio,color_space,color_transfer,color_primaries,nb_frames";
    assert_eq!(
        probed(&copy, &format!("-select_streams v -show_entries stream={entries}")),
        "2:1,bt709,bt709,bt709,288"
    );
    assert_eq!(
        probed(&copy, "-select_streams a -show_entries stream=channels:stream_tags=language"),
        "2,und\n1,fra"
    );
    assert_eq!(
        probed(&copy, "-show_entries format_tags=copyright:chapter=end_time:chapter_tags=title"),
        "4.000000,One\nMine"
    );
    assert!(
        printed(&copy, "ffmpeg -i in -f srt -").ends_with("00:00:01,000 --> 00:00:02,500\nBonjour")
    );
    for track in 0..2 {
        let sound = shell(&copy, &format!("ffmpeg -i in -map 0:a:{track} -t 10 out.mp3"));
        assert_eq!(detect(&sound).unwrap(), Some(Numbered(7).mark()));
        assert_named(&campaign, 7..8, &sound);
    }
}

#[test]
fn the_sound_stays_in_step_although_it_starts_late() {
    let script = "ffmpeg -i in -itsoffset 0.4 -i in -map 0:v -map 1:a -preset ultrafast -c:a flac \
        -vf 'drawbox=c=white:t=fill:enable=gte(t\\,3)' -af 'volume=0.1+4*gte(t\\,3):eval=frame' out.mkv";
    let master = shell(&film(6, "out.mp4"), script);
    let [own, copied] =
        [&master, &Campaign::new(&master, Colluders::One).copy(0)].map(|it| flash_and_bang(it));
    assert!(((own[1] - own[0]) - (copied[1] - copied[0])).abs() < 0.02, "{own:?} {copied:?}");
}

#[test]
fn each_odd_master_is_handled_and_its_loss_is_named() {
    let plain = film(4, "out.mp4");
    for (options, size, loss) in [
        ("-c:v prores_ks -c:a pcm_s24le out.mov", "320,180", "more than 8 bits"),
        ("-c:v mpeg2video -q:v 3 -pix_fmt yuv422p -ar 48000 out.mxf", "320,180", "color at more"),
        ("-vf setfield=tff -flags +ildct+ilme out.ts", "320,180", "interlacing"),
        ("-vf scale=319:179 -pix_fmt yuv444p out.mkv", "320,180", "an odd size"),
        ("-vf 'select=lt(mod(n\\,24)\\,15)' -vsync vfr out.mkv", "320,180", "a varying frame rate"),
        ("-c copy -metadata:s:v rotate=90 out.mp4", "180,320", ""),
    ] {
        let (copy, outcome) =
            marked(&shell(&plain, &format!("ffmpeg -i in {options}"))).expect(options);
        assert_eq!(probed(&copy, "-select_streams v -show_entries stream=width,height"), size);
        assert!(outcome.dropped.join(", ").contains(loss), "{options}: {outcome:?}");
        assert_eq!(detect(&copy).unwrap(), Some(Numbered(1).mark()), "{options}");
    }
}

#[test]
fn a_master_that_cannot_be_marked_whole_is_refused_with_the_cause() {
    let whole = film(6, "-movflags faststart out.mp4");
    for (master, cause) in [
        (shell(&whole, "ffmpeg -i in -color_trc smpte2084 -preset ultrafast out.mkv"), "HDR"),
        (shell(&whole, "ffmpeg -i in -an -c copy out.mp4"), "under 512 frames"),
        (whole[..whole.len() / 2].into(), "of its 6 s"),
    ] {
        let refusal = marked(&master).map(drop).unwrap_err();
        assert!(refusal.contains(cause), "{refusal}");
    }
}
