//! Format 2: a list of slots, each in a sealed variant for each combination of its bits. It is read here
//! as a stream.
//!
//! ```text
//! header ‖ wraps ‖ slots, to the end of the file
//! slot = public bit: u16 ‖ tracing bit: u16 ‖ 1, 2 or 4 variants        (0xffff stands for no bit)
//! variant = length: u32 ‖ AES-128-GCM(variant key, data)
//! ```

use std::io::{BufReader, Read, Seek};
use std::path::Path;

use argus_watermark::slots::{Draft, Likeness, Supply};
use argus_watermark::{Error as Refusal, SEGMENTS};

use super::header::Header;
use crate::cipher::TAG_LEN;
use crate::labels::{self, Labels};
use crate::{Error, Progress};

pub(super) const NO_BIT: u16 = u16::MAX;

/// The public bit and the tracing bit that a slot starts with.
pub(super) fn selectors(bytes: &[u8], tracing_bits: usize) -> Result<[Option<u16>; 2], Error> {
    let selector = |at: usize, count: usize| match u16::from_le_bytes([bytes[at], bytes[at + 1]]) {
        NO_BIT => Ok(None),
        bit if usize::from(bit) < count => Ok(Some(bit)),
        _ => Err(Error::MalformedBundle),
    };
    Ok([selector(0, SEGMENTS)?, selector(2, tracing_bits)?])
}

pub(super) fn length(bytes: &[u8]) -> usize {
    bytes.iter().rfold(0, |len, &byte| len << 8 | usize::from(byte))
}

/// The numbers of a slot's bits, among the mark's and the tracing word's together.
pub(super) fn bits(public: Option<u16>, tracing: Option<u16>) -> Vec<usize> {
    [public.map(usize::from), tracing.map(|bit| SEGMENTS + usize::from(bit))]
        .into_iter()
        .flatten()
        .collect()
}

/// Walks the slots of a bundle that may be anyone's.
pub(super) struct Slots<R> {
    reader: BufReader<R>,
    tracing_bits: usize,
    len: u64,
    /// The bytes that have not been read or passed over.
    left: u64,
}

impl<R: Read + Seek> Slots<R> {
    /// Starts on a bundle of `len` bytes, and returns its wraps.
    pub fn open(bundle: R, len: u64, tracing_bits: usize) -> Result<(Self, Vec<u8>), Error> {
        let mut slots = Self {
            reader: BufReader::with_capacity(1 << 16, bundle),
            tracing_bits,
            len,
            left: len,
        };
        slots.reader.rewind().map_err(Error::Io)?;
        slots.take(Header::LEN)?;
        let wraps = slots.take(labels::wraps_len(tracing_bits))?;
        Ok((slots, wraps))
    }

    /// Fails unless all that is left is whole slots.
    pub fn check(mut self) -> Result<(), Error> {
        while self.left > 0 {
            let bits = self.selectors()?;
            self.variants(bits.len(), None)?;
        }
        Ok(())
    }

    /// Joins the variants that these `labels` open into a new file beside `path`.
    pub fn join(
        mut self,
        labels: &Labels,
        path: &Path,
        progress: Progress,
    ) -> Result<Draft, Error> {
        let about = self.left / if self.tracing_bits > 0 { 3 } else { 2 };
        match Draft::join(
            &mut Opener { slots: &mut self, labels, number: 0, progress },
            about,
            path,
        ) {
            Ok(draft) if self.left == 0 => Ok(draft),
            Err(Refusal::Io(cause)) => Err(Error::Io(cause)),
            // A layout and a folder's names are the same for every version, so these tell nothing.
            Err(
                refusal @ (Refusal::LayoutVersion(_)
                | Refusal::Unsupported { .. }
                | Refusal::MissingProgram { .. }
                | Refusal::Folder(_)),
            ) => Err(refusal.into()),
            _ => Err(Error::Unopenable),
        }
    }

    fn selectors(&mut self) -> Result<Vec<usize>, Error> {
        let [public, tracing] = selectors(&self.take(4)?, self.tracing_bits)?;
        Ok(bits(public, tracing))
    }

    /// Passes over the variants of a slot with so many `bits`, but for one that is `wanted` and within
    /// its limit. Also tells whether they have one length.
    fn variants(
        &mut self,
        bits: usize,
        wanted: Option<(usize, usize)>,
    ) -> Result<(Vec<u8>, bool), Error> {
        let (mut found, mut first, mut is_even) = (Vec::new(), None, true);
        for variant in 0..1 << bits {
            let len = length(&self.take(4)?);
            is_even &= *first.get_or_insert(len) == len;
            if wanted.is_some_and(|(wanted, limit)| wanted == variant && len <= limit) {
                found = self.take(len)?;
            } else {
                self.advance(len)?;
                self.reader.seek_relative(len as i64).map_err(Error::Io)?;
            }
        }
        Ok((found, is_even))
    }

    fn take(&mut self, len: usize) -> Result<Vec<u8>, Error> {
        self.advance(len)?;
        let mut bytes = vec![0; len];
        self.reader.read_exact(&mut bytes).map(|()| bytes).map_err(Error::Io)
    }

    fn advance(&mut self, len: usize) -> Result<(), Error> {
        self.left = self.left.checked_sub(len as u64).ok_or(Error::MalformedBundle)?;
        Ok(())
    }
}

/// Opens the variants of one copy.
struct Opener<'a, R> {
    slots: &'a mut Slots<R>,
    labels: &'a Labels,
    /// Of the next slot.
    number: u64,
    progress: Progress<'a>,
}

impl<R: Read + Seek> Opener<'_, R> {
    fn open(&mut self, limit: usize, likeness: Likeness) -> Result<Vec<u8>, Error> {
        let bits = self.slots.selectors()?;
        let (variant, key) = self.labels.key(self.number, &bits).ok_or(Error::Unopenable)?;
        let wanted = Some((variant, limit.saturating_add(TAG_LEN)));
        let (sealed, is_even) = self.slots.variants(bits.len(), wanted)?;
        self.number += 1;
        (self.progress)(self.slots.len - self.slots.left, self.slots.len);
        let is_alike = match likeness {
            Likeness::None => true,
            Likeness::Length => is_even,
            Likeness::All => bits.is_empty(),
        };
        key.open(&sealed).filter(|_| is_alike).ok_or(Error::Unopenable)
    }
}

impl<R: Read + Seek> Supply for Opener<'_, R> {
    fn next(&mut self, limit: usize, likeness: Likeness) -> Result<Vec<u8>, Refusal> {
        self.open(limit, likeness).map_err(|cause| match cause {
            Error::Io(cause) => Refusal::Io(cause),
            _ => Refusal::MalformedVariant,
        })
    }
}
