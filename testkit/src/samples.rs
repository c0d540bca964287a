//! Real media, whose credits are in `samples/`, and values that were computed apart from our code.

/// A PNG of a cup of coffee, 600 × 400.
pub const PHOTO: &[u8] = include_bytes!("../../samples/coffee.png");

/// Music in Ogg Vorbis.
pub const MUSIC: &[u8] = include_bytes!("../../samples/audio/music.ogg");

/// Speech in FLAC.
pub const SPEECH: &[u8] = include_bytes!("../../samples/audio/speech.flac");

/// A worked example of each formula of the protocol, in JSON.
pub const PROTOCOL_VECTORS: &str =
    include_str!("../../pallets/argus/primitives/tests/vectors/protocol.json");

/// Both parts of the reward, for several terms and each rank, in CSV.
pub const REWARD_VECTORS: &str =
    include_str!("../../pallets/argus/primitives/tests/vectors/rewards.csv");

/// So many seconds of a camera that wanders over the photo, at 320 × 180 and with the music. `output`
/// has ffmpeg's last options, and a name that starts with `out`.
pub fn film(seconds: u32, output: &str) -> Vec<u8> {
    let wander = "loop=-1:1,crop=320:180:140+130*sin(n/97):110+100*sin(n/61)";
    let script = format!(
        "head -c {} in >photo.png; tail -c {} in >music.ogg
         ffmpeg -framerate 24 -i photo.png -stream_loop -1 -i music.ogg -t {seconds} \
             -vf 'format=yuv420p,{wander}' -preset ultrafast -crf 14 -aac_coder fast {output}",
        PHOTO.len(),
        MUSIC.len()
    );
    crate::shell::shell(&[PHOTO, MUSIC].concat(), &script)
}
