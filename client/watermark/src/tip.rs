//! What an informer shows of a leak before they are promised money: enough to know the work, and too
//! little to trace. Each is blurred with fresh noise, so make one, and never a second of the same leak.

use rand::Rng;
use rand_chacha::ChaCha20Rng;

/// The source of that noise, which the owner must not be able to guess.
pub(crate) type Noise<'a> = &'a mut ChaCha20Rng;

/// It is plain samples, so that the owner runs no decoder on a stranger's bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Preview {
    /// Rows of red, green and blue, and the pixels in one.
    Picture(Vec<u8>, u8),
    /// Unsigned samples, at [`Preview::RATE`].
    Sound(Vec<u8>),
    /// A stranger's text.
    Text(String),
}

impl Preview {
    /// The samples in a second of sound.
    pub const RATE: usize = 8_000;

    /// The most bytes in an encoded one.
    pub const MAX_LEN: usize = 64 << 10;

    /// Its kind in a byte, a picture's width in another, and its content.
    pub fn to_bytes(&self) -> Vec<u8> {
        match self {
            Self::Picture(samples, width) => [&[1, *width], &samples[..]].concat(),
            Self::Sound(samples) => [&[2], &samples[..]].concat(),
            Self::Text(text) => [&[3], text.as_bytes()].concat(),
        }
    }

    /// Reads those bytes.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        match bytes {
            _ if bytes.len() > Self::MAX_LEN => None,
            [1, width @ 1..=u8::MAX, samples @ ..] => {
                let row = 3 * usize::from(*width);
                let is_whole =
                    samples.len() % row == 0 && (1..=255).contains(&(samples.len() / row));
                is_whole.then(|| Self::Picture(samples.into(), *width))
            }
            [2, samples @ ..] => Some(Self::Sound(samples.into())),
            [3, text @ ..] => Some(Self::Text(String::from_utf8_lossy(text).into())),
            _ => None,
        }
    }
}

/// A draw from nearly the normal law.
pub(crate) fn normal(noise: Noise) -> f32 {
    (0..12).map(|_| noise.random::<f32>()).sum::<f32>() - 6.0
}
