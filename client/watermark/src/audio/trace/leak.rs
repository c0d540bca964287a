//! A leak in one channel at 16 kHz. It can last hours, so it waits in a file that has no name.

use std::io::{self, Read, Seek, SeekFrom, Write};

use argus_media::sound::Spec;
use tempfile::SpooledTempFile;

use super::rhythm::Rhythm;
use crate::{
    audio::{
        detect::{Downmix, Interpolator},
        original::Sound,
        pattern::{Framing, HOP},
    },
    error::{AudioError, Error},
};

/// So many samples are written or read at once.
const BLOCK: usize = 1 << 16;

/// So many bytes, or a quarter of an hour, stay in memory.
const IN_MEMORY: usize = 64 << 20;

/// The interpolator reaches less far than this.
const REACH: f64 = 32.0;

/// Where the middle of a frame of the original is in a leak, and how many of the leak's samples
/// there are to one of its own.
#[derive(Clone, Copy)]
pub(super) struct Lock {
    pub at: f64,
    pub speed: f64,
}

pub(crate) struct Leak {
    samples: SpooledTempFile,
    len: usize,
    rhythm: Rhythm,
    interpolator: Interpolator,
    /// The block that was last read, and where it starts. It has silence beyond the leak's ends.
    block: (i64, Vec<f32>),
}

impl Leak {
    /// Plays a leak at the pace of the `original`, whose frames are rounded to whole samples. A frame of
    /// silence comes first, as it does there. Of a damaged leak, as much is read as there is.
    pub(crate) fn read(sound: &dyn Sound, spec: Spec, original: Spec) -> Result<Self, Error> {
        let step =
            f64::from(spec.rate) / f64::from(original.rate) * original.hop() as f64 / HOP as f64;
        let (mut next_block, mut downmix) =
            (sound.play()?, Downmix::with_step(spec.channels, step));
        let (mut file, mut rhythm, mut len) = (SpooledTempFile::new(IN_MEMORY), Rhythm::new(), 0);
        let mut samples = vec![0.0; HOP];
        while !samples.is_empty() {
            rhythm.push(&samples);
            len += samples.len();
            let bytes = Vec::from_iter(samples.into_iter().map(f32::to_le_bytes));
            file.write_all(bytes.as_flattened()).map_err(AudioError::Io)?;
            samples = downmix.take(BLOCK, &mut next_block)?;
        }
        rhythm.finish();
        Ok(Self {
            samples: file,
            len,
            rhythm,
            interpolator: Interpolator::new(1.0),
            block: (0, Vec::new()),
        })
    }

    /// How many samples it has.
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// Where those `samples` of the original may start.
    pub(super) fn places(&self, samples: &[f32]) -> Vec<f64> {
        self.rhythm.places(samples)
    }

    /// So many samples around a lock, at the original's speed.
    pub(super) fn around(&mut self, lock: Lock, count: usize) -> Result<Vec<f32>, Error> {
        let place = |i: usize| lock.at - 0.5 + (i as f64 + 0.5 - count as f64 / 2.0) * lock.speed;
        let (first, last) = ((place(0) - REACH) as i64, (place(count) + REACH) as i64);
        if first < self.block.0 || last > self.block.0 + self.block.1.len() as i64 {
            self.load(first - BLOCK as i64 / 4).map_err(AudioError::Io)?;
        }
        let (start, block) = &self.block;
        Ok((0..count).map(|i| self.interpolator.at(block, place(i) - *start as f64)).collect())
    }

    fn load(&mut self, start: i64) -> io::Result<()> {
        let [first, last] = [start, start + BLOCK as i64].map(|at| at.clamp(0, self.len as i64));
        let mut bytes = vec![[0; 4]; BLOCK];
        if first < last {
            self.samples.seek(SeekFrom::Start(4 * first as u64))?;
            self.samples.read_exact(
                bytes[(first - start) as usize..(last - start) as usize].as_flattened_mut(),
            )?;
        }
        self.block = (start, bytes.into_iter().map(f32::from_le_bytes).collect());
        Ok(())
    }
}
