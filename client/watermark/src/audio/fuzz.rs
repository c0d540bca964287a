//! Recordings, for the fuzz targets.

use super::{
    AudioError,
    segment::Layout,
    source::{Input, Source},
};
use crate::Error;

/// The samples in all channels of a recording with at most `max_samples`, after decoding all of it.
///
/// Panics unless every block is whole and finite.
pub fn decode_recording(content: &[u8], max_samples: usize) -> Result<usize, Error> {
    let mut source = Source::open(Input::Bytes(content))?;
    let spec = source.header.spec;
    let check = |length| match length {
        length if length <= (max_samples / spec.channels) as u64 => Ok(()),
        _ => Err(AudioError::TooLarge),
    };
    source.look_ahead(check)?;
    let mut length = 0;
    while let Some(block) = source.next_block()? {
        assert!(block.len().is_multiple_of(spec.channels));
        assert!(block.iter().all(|sample| sample.is_finite()));
        length += (block.len() / spec.channels) as u64;
        check(length)?;
    }
    assert_eq!(source.finish()?, length);
    Ok(length as usize * spec.channels)
}

pub(crate) fn stated_samples(layout: &[u8]) -> Option<usize> {
    let shape = Layout::parse(layout).ok()?.shape;
    Some(shape.length as usize * shape.spec.channels)
}
