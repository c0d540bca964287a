//! Rice codes for signed integers, with an escape that bounds the cost of a surprise.

use std::io::Cursor;

use bitstream_io::{BigEndian, BitRead, BitReader, BitWrite, BitWriter};

/// Quotients from this one on are written by their length in bits.
const ESCAPE: u64 = 6;
/// No coefficient of a sample in range needs more bits.
const MAX_BITS: u32 = 50;

/// How many low bits to write plainly, for values of about this magnitude.
fn parameter(magnitude: f32) -> u32 {
    ((1.7 * magnitude) as u64).clamp(1, 1 << MAX_BITS).ilog2()
}

pub(super) struct Writer(BitWriter<Vec<u8>, BigEndian>);

impl Writer {
    pub(super) fn new() -> Self {
        Self(BitWriter::new(Vec::new()))
    }

    /// Writes `value`, most briefly if it is about as large as `magnitude`.
    pub(super) fn put(&mut self, value: i64, magnitude: f32) {
        let (folded, low) = ((value << 1 ^ value >> 63) as u64, parameter(magnitude));
        let quotient = folded >> low;
        if let Some(excess) = quotient.checked_sub(ESCAPE) {
            let length = (excess + 1).ilog2();
            self.bits(ESCAPE as u32 + length + 1, 1);
            self.bits(length, excess + 1);
        } else {
            self.bits(quotient as u32 + 1, 1);
        }
        self.bits(low, folded);
    }

    pub(super) fn flag(&mut self, flag: bool) {
        self.bits(1, flag.into());
    }

    fn bits(&mut self, count: u32, value: u64) {
        (self.0.write_var(count, value & ((1 << count) - 1))).expect("a vector takes any bits");
    }

    pub(super) fn finish(mut self) -> Vec<u8> {
        self.0.byte_align().expect("a vector takes any bits");
        self.0.into_writer()
    }
}

/// Reads what a [`Writer`] wrote. `None` means that the bytes are something else.
pub(super) struct Reader(BitReader<Cursor<Vec<u8>>, BigEndian>);

impl Reader {
    pub(super) fn new(bytes: Vec<u8>) -> Self {
        Self(BitReader::new(Cursor::new(bytes)))
    }

    pub(super) fn get(&mut self, magnitude: f32) -> Option<i64> {
        let low = parameter(magnitude);
        let mut quotient = 0;
        while !self.flag()? {
            quotient += 1;
            if quotient + u64::from(low) > ESCAPE + u64::from(MAX_BITS) {
                return None;
            }
        }
        if let Some(length) = quotient.checked_sub(ESCAPE) {
            quotient = ESCAPE + (1 << length | self.bits(length as u32)?) - 1;
        }
        let folded = quotient << low | self.bits(low)?;
        Some((folded >> 1) as i64 ^ -((folded & 1) as i64))
    }

    pub(super) fn flag(&mut self) -> Option<bool> {
        self.0.read_bit().ok()
    }

    fn bits(&mut self, count: u32) -> Option<u64> {
        self.0.read_var(count).ok()
    }

    pub(super) fn is_at_end(&mut self) -> bool {
        self.0.byte_align();
        self.flag().is_none()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_value_comes_back_whatever_magnitude_was_expected() {
        let values = (-40..40).chain([1 << 47, -(1 << 47)]);
        let cases = values.flat_map(|value| [0.0, 3.0, 1e9].map(|magnitude| (value, magnitude)));
        let mut writer = Writer::new();
        (cases.clone()).for_each(|(value, magnitude)| writer.put(value, magnitude));
        let bytes = writer.finish();
        let mut reader = Reader::new(bytes);
        for (value, magnitude) in cases {
            assert_eq!(reader.get(magnitude), Some(value));
        }
        assert!(reader.is_at_end());
    }
}
