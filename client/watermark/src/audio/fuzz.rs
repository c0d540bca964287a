//! Recordings, for the fuzz targets.

use argus_media::{
    Purpose,
    sound::{Input, Source},
};

use crate::error::Error;

/// The samples in all channels of a recording with at most `max_samples`, after decoding all of it.
///
/// Panics unless every block is whole and finite.
pub fn decode_recording(content: &[u8], max_samples: usize) -> Result<usize, Error> {
    let mut source = Source::open(Input::Bytes(content), Purpose::Master)?;
    let spec = source.spec();
    let check = |length| match length {
        length if length <= (max_samples / spec.channels) as u64 => Ok(()),
        _ => Err(argus_media::Error::RecordingTooLarge),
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
