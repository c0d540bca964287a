//! What an informer says before there is a pledge.
//!
//! ```text
//! version 1 ‖ the leak has at most 2^n bytes (1 byte) ‖ the text's length (2 bytes) ‖ text ‖ preview
//! ```
//!
//! The leak's hash or exact length would let the owner pick it out of all versions.

use crate::{Error, Preview};

const VERSION: u8 = 1;

pub struct Note {
    /// The leak has at most so many bytes.
    pub size: u64,
    pub text: String,
    pub preview: Preview,
}

impl Note {
    pub const MAX_TEXT_LEN: usize = 1_024;
    pub const MAX_LEN: usize = 4 + Self::MAX_TEXT_LEN + Preview::MAX_LEN;
    pub const MAX_SIZE: u64 = 64 << 30;

    pub fn check_text(what: &'static str, text: &str) -> Result<(), Error> {
        let (len, most) = (text.len(), Self::MAX_TEXT_LEN);
        (len <= most).then_some(()).ok_or(Error::TooLong { what, len, most })
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let size = self.size.next_power_of_two().ilog2() as u8;
        let length = (self.text.len() as u16).to_le_bytes();
        [&[VERSION, size], &length, self.text.as_bytes(), &self.preview.to_bytes()].concat()
    }

    /// The size that a note states, which is all that the service reads of one.
    pub fn size_in(bytes: &[u8]) -> Option<u64> {
        let [VERSION, size, ..] = *bytes else { return None };
        1u64.checked_shl(size.into()).filter(|&size| size <= Self::MAX_SIZE)
    }

    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let (&[_, _, low, high], rest) = bytes.split_first_chunk()?;
        let (text, preview) = rest.split_at_checked(u16::from_le_bytes([low, high]).into())?;
        let text = String::from_utf8_lossy(text.get(..Self::MAX_TEXT_LEN).unwrap_or(text)).into();
        Some(Self { size: Self::size_in(bytes)?, text, preview: Preview::parse(preview)? })
    }
}
