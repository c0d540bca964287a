//! Plain samples, as WAV and AIFF store them.

use std::io::{self, Read};

use super::{spec::full_scale, stream::Decode};
use crate::error::Error;

/// What the bytes of a sample mean.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Codec {
    Signed,
    Unsigned,
    Float,
    ALaw,
    MuLaw,
}

/// How samples are stored.
#[derive(Clone, Copy)]
pub(super) struct Storage {
    pub codec: Codec,
    /// The bytes in one sample.
    pub width: usize,
    pub channels: usize,
    pub is_big_endian: bool,
}

impl Storage {
    /// The bytes in one sample of every channel.
    pub fn stride(self) -> usize {
        self.width * self.channels
    }

    /// The next samples that `data` has.
    pub fn read(self, data: impl Read) -> Result<Option<Vec<f32>>, Error> {
        let stride = self.stride();
        let mut bytes = Vec::with_capacity(4096 * stride);
        data.take(4096 * stride as u64).read_to_end(&mut bytes).map_err(Error::Io)?;
        bytes.truncate(bytes.len() / stride * stride);
        if self.is_big_endian {
            bytes.chunks_exact_mut(self.width).for_each(<[u8]>::reverse);
        }

        let integer = |bytes| i32::from_le_bytes(bytes) as f32 / full_scale(32);
        let samples = match (self.codec, self.width) {
            (Codec::ALaw, _) => convert(&bytes, |[a]| expand_a_law(a)),
            (Codec::MuLaw, _) => convert(&bytes, |[a]| expand_mu_law(a)),
            (Codec::Unsigned, _) => convert(&bytes, |[a]| integer([0, 0, 0, a ^ 0x80])),
            (Codec::Float, 4) => convert(&bytes, f32::from_le_bytes),
            (Codec::Float, _) => convert(&bytes, |bytes| f64::from_le_bytes(bytes) as f32),
            (_, 1) => convert(&bytes, |[a]| integer([0, 0, 0, a])),
            (_, 2) => convert(&bytes, |[a, b]| integer([0, 0, a, b])),
            (_, 3) => convert(&bytes, |[a, b, c]| integer([0, a, b, c])),
            _ => convert(&bytes, integer),
        };
        Ok((!samples.is_empty()).then_some(samples))
    }
}

/// The samples in a part of a file.
pub(super) struct Decoder<R>(pub Storage, pub io::Take<R>);

impl<R: Read> Decode for Decoder<R> {
    fn skim(self: Box<Self>, check: &dyn Fn(u64) -> Result<(), Error>) -> Result<(), Error> {
        check(self.1.limit() / self.0.stride() as u64)
    }

    fn next_block(&mut self) -> Result<Option<Vec<f32>>, Error> {
        self.0.read(&mut self.1)
    }
}

fn convert<const WIDTH: usize>(bytes: &[u8], sample: impl Fn([u8; WIDTH]) -> f32) -> Vec<f32> {
    bytes.as_chunks().0.iter().copied().map(sample).collect()
}

fn expand_a_law(code: u8) -> f32 {
    let code = code ^ 0x55;
    let mantissa = i32::from(code & 15) << 4 | 8;
    let magnitude = match code >> 4 & 7 {
        0 => mantissa,
        exponent => (mantissa | 0x100) << (exponent - 1),
    };
    (if code >= 0x80 { magnitude } else { -magnitude }) as f32 / full_scale(16)
}

fn expand_mu_law(code: u8) -> f32 {
    let code = !code;
    let magnitude = ((i32::from(code & 15) << 3 | 0x84) << (code >> 4 & 7)) - 0x84;
    (if code >= 0x80 { -magnitude } else { magnitude }) as f32 / full_scale(16)
}
