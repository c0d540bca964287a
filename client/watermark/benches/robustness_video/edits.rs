//! What happens to a video on its way to being found, as ffmpeg's options.

/// Unless an edit says otherwise, the result is encoded like this.
pub const USUAL: &str = "-an -preset veryfast -crf 23";

pub const EVERYDAY: [(&str, &str); 11] = [
    ("another container", "-c copy out.mkv"),
    ("CRF 28", "-crf 28 out.mp4"),
    ("VP9", "-c:v libvpx-vp9 -crf 33 -b:v 0 -deadline realtime -cpu-used 8 out.webm"),
    ("half size", "-vf scale=iw/2:-2 out.mp4"),
    ("80% of each side", "-vf crop=iw*0.8:ih*0.8 out.mp4"),
    ("black bars", "-vf pad=iw:iw*3/4:0:-1 out.mp4"),
    (
        "subtitles and a logo",
        "-vf \"drawtext=text='Line %{eif\\:t/3\\:d} of what is said':fontsize=h/14:fontcolor=white:\
         borderw=2:x=(w-tw)/2:y=h*0.85,drawbox=20:20:iw/8:ih/8:red:fill\" out.mp4",
    ),
    ("30 frames a second", "-r 30 out.mp4"),
    ("a late start", "-ss 37.3 out.mp4"),
    ("mirrored", "-vf hflip out.mp4"),
    ("other colors", "-vf eq=contrast=1.2:brightness=0.05:gamma=1.2,hue=h=25:s=1.4 out.mp4"),
];

pub const HARSH: [(&str, &str); 6] = [
    ("CRF 34", "-crf 34 out.mp4"),
    ("half size at CRF 29", "-vf scale=iw/2:-2 -crf 29 out.mp4"),
    ("4% faster, with blended frames", "-vf setpts=PTS/1.04,framerate=24 out.mp4"),
    ("a third cut out", "-vf 'select=lt(mod(t\\,30)\\,20),setpts=N/24/TB' out.mp4"),
    (
        "a camera on a tripod",
        "-vf pad=iw*1.2:ih*1.2:-1:-1:0x101010,perspective=14:9:W-6:20:3:H-12:W-18:H-4:sense=destination,\
         gblur=0.8,eq=gamma=1.15,vignette=PI/6,noise=c0s=5:c0f=t,framerate=30 out.mp4",
    ),
    (
        "a camera in a hand",
        "-vf 'pad=iw*1.3:ih*1.3:-1:-1:0x101010,rotate=0.02*sin(t*0.9)+0.004*sin(t*7),\
         crop=iw*0.92:ih*0.92:iw*(0.04+0.02*sin(t*1.3)+0.004*sin(t*9)):ih*(0.04+0.02*sin(t*0.7)),\
         gblur=0.8,eq=gamma=1.15,vignette=PI/6,noise=c0s=5:c0f=t,framerate=30' out.mp4",
    ),
];

pub const CLIPS: [(&str, &str); 2] = [
    ("the first 3 minutes", "-t 180 out.mp4"),
    ("3 minutes from 71.3 s on", "-ss 71.3 -t 180 out.mp4"),
];

/// Each follows an overwriting of the mark.
pub const HIDING: [(&str, &str); 4] = [
    ("overwritten, 40 s", "-ss 11.2 -t 40 out.mp4"),
    ("overwritten, 40 s at CRF 28", "-ss 71.3 -t 40 -crf 28 out.mp4"),
    ("overwritten, 40 s at half size", "-ss 131.4 -t 40 -vf scale=iw/2:-2 out.mp4"),
    (
        "overwritten, 40 s cropped aside and mirrored",
        "-ss 201.5 -t 40 -vf crop=iw*0.85:ih*0.85:8:30,hflip out.mp4",
    ),
];
