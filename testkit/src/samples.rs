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
