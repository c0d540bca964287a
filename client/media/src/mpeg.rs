//! The header of an MP3 frame, by which frames are found wherever a file starts or breaks off.

/// How far into a file its first frame is looked for.
pub const MAX_JUNK_BYTES: usize = 1 << 20;

/// No frame is longer.
pub(crate) const MAX_FRAME_BYTES: usize = 1_441;

#[derive(Clone, Copy)]
pub(crate) struct Frame {
    pub rate: u32,
    pub is_mono: bool,
    pub bytes: usize,
}

impl Frame {
    /// The frame of layer III that `bytes` start with.
    pub fn at(bytes: &[u8]) -> Option<Self> {
        const KILOBITS: [[u32; 14]; 2] = [
            [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
            [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
        ];
        let &[0xff, second, third, fourth] = bytes.first_chunk()? else {
            return None;
        };
        let divisor = match second & 0xfe {
            0xfa => 1,
            0xf2 => 2,
            0xe2 => 4,
            _ => return None,
        };
        let rate = [44_100, 48_000, 32_000].get(usize::from(third >> 2 & 3))? / divisor;
        let kilobits =
            KILOBITS[usize::from(divisor == 1)].get(usize::from(third >> 4).checked_sub(1)?)?;
        let frame = Self { rate, is_mono: fourth >> 6 == 3, bytes: 0 };
        let bytes = frame.samples() as u32 * 125 * kilobits / rate + u32::from(third >> 1 & 1);
        Some(Self { bytes: bytes as usize, ..frame })
    }

    /// How many samples it has in each channel.
    pub fn samples(self) -> usize {
        if self.rate >= 32_000 { 1_152 } else { 576 }
    }

    /// Whether `bytes` start with so many frames of one rate, which junk does not.
    pub fn starts_run(mut bytes: &[u8], count: usize) -> bool {
        let rate = Self::at(bytes).map(|first| first.rate);
        (0..count).all(|_| {
            let frame = Self::at(bytes).filter(|frame| Some(frame.rate) == rate);
            frame.and_then(|frame| bytes.split_off(..frame.bytes)).is_some()
        })
    }
}

/// Whether frames begin somewhere in `head`.
pub(crate) fn has_frames(head: &[u8]) -> bool {
    let starts = memchr::memchr_iter(0xff, &head[..head.len().min(MAX_JUNK_BYTES)]);
    starts.into_iter().any(|at| Frame::starts_run(&head[at..], 6))
}
