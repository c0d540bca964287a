//! Format 2: a list of slots, each in a sealed variant for each combination of its bits. It is written
//! and read as a stream.
//!
//! ```text
//! header ‖ wraps ‖ slots, to the end of the file
//! slot = public bit: u16 ‖ tracing bit: u16 ‖ 1, 2 or 4 variants        (0xffff stands for no bit)
//! variant = length: u32 ‖ AES-128-GCM(variant key, data)
//! ```

use std::io::{self, BufReader, BufWriter, ErrorKind, Read, Seek, Write};
use std::path::Path;

use argus_watermark::slots::{self, Draft, Order, Plan, Sink, Slot, Work};
use argus_watermark::tracing;
use argus_watermark::{Error as Refusal, Outcome, SEGMENTS};
use rand::{CryptoRng, Rng};
use sha2::{Digest, Sha256};

use super::header::{Header, Salt};
use crate::cipher::TAG_LEN;
use crate::labels::{self, AllLabels, GroupKeys, Labels};
use crate::{Error, Progress, Seed};

const NO_BIT: u16 = u16::MAX;

/// What sealing adds to a slot of four variants.
const SLOT_OVERHEAD: u64 = 4 + 4 * (4 + TAG_LEN as u64);

/// What a work was sealed into.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sealed {
    /// The bundle's hash, which goes on the chain.
    pub hash: [u8; 32],
    /// The bytes in the bundle.
    pub len: u64,
    /// How many licensees can mix their copies, and still have one of them named. It is less than was
    /// asked for if the work has no room for so long a tracing word.
    pub resists: u8,
    /// How its copies fall short of the work.
    pub outcome: Outcome,
}

/// Seals a `work` into the `output`, which is on the same disk as `folder`. Nothing is written if that
/// disk has too little room.
pub fn seal(
    work: &Work,
    (seed, order): (&Seed, Order),
    (output, folder): (&mut dyn Write, &Path),
    rng: &mut impl CryptoRng,
    progress: Progress,
) -> Result<Sealed, Error> {
    let salt = Salt(rng.random());
    let output = BufWriter::with_capacity(1 << 16, output);
    let (hasher, begun) = (Sha256::new(), None);
    let mut sealer =
        Sealer { seed, salt, output, folder, progress, hasher, len: 0, number: 0, begun };
    match work.cut(&seed.private_key(&salt), order, &mut sealer) {
        Err(Refusal::Io(_)) if sealer.len > Header::MAX_BUNDLE_LEN => return Err(Error::OverLimit),
        Err(Refusal::Io(cause)) => return Err(Error::Io(cause)),
        outcome => outcome?,
    }
    sealer.output.flush().map_err(Error::Io)?;
    let (tracing_bits, outcome) =
        sealer.begun.map(|it| (it.tracing_bits, it.outcome)).unwrap_or_default();
    let (hash, resists) = (sealer.hasher.finalize().into(), tracing::resisted_by(tracing_bits));
    Ok(Sealed { hash, len: sealer.len, resists, outcome })
}

struct Sealer<'a, 'b> {
    seed: &'a Seed,
    salt: Salt,
    output: BufWriter<&'b mut dyn Write>,
    folder: &'a Path,
    progress: Progress<'a>,
    hasher: Sha256,
    len: u64,
    /// Of the next slot.
    number: u64,
    begun: Option<Begun>,
}

struct Begun {
    labels: AllLabels,
    tracing_bits: usize,
    slots: u64,
    outcome: Outcome,
}

impl Sealer<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.len += bytes.len() as u64;
        if self.len > Header::MAX_BUNDLE_LEN {
            return Err(ErrorKind::FileTooLarge.into());
        }
        self.hasher.update(bytes);
        self.output.write_all(bytes)
    }
}

impl Sink for Sealer<'_, '_> {
    fn begin(
        &mut self,
        &Plan { tracing_bits, slots, bytes, style, ref outcome }: &Plan,
    ) -> io::Result<()> {
        let len = labels::wraps_len(tracing_bits) as u64 + slots * SLOT_OVERHEAD + bytes;
        slots::ensure_room(self.folder, len.min(Header::MAX_BUNDLE_LEN))?;
        let labels = AllLabels::new(self.seed, &self.salt, tracing_bits);
        self.write(&Header::of_format_2(&self.salt, tracing_bits, style))?;
        self.write(&labels.wraps(&GroupKeys::new(self.seed, &self.salt, tracing_bits)))?;
        self.begun = Some(Begun { labels, tracing_bits, slots, outcome: outcome.clone() });
        Ok(())
    }

    fn put(&mut self, Slot { public, tracing, variants }: Slot) -> io::Result<()> {
        let Begun { labels, slots, .. } = self.begun.as_ref().ok_or(ErrorKind::InvalidInput)?;
        let (bits, selectors) =
            (bits(public, tracing), [public, tracing].map(|it| it.unwrap_or(NO_BIT)));
        let mut bytes = selectors.map(u16::to_le_bytes).concat();
        for (variant, data) in variants.iter().enumerate() {
            let sealed = labels.key(self.number, &bits, variant).seal(data);
            bytes.extend((sealed.len() as u32).to_le_bytes());
            bytes.extend(sealed);
        }
        self.number += 1;
        (self.progress)(self.number, *slots);
        self.write(&bytes)
    }
}

/// The numbers of a slot's bits, among the mark's and the tracing word's together.
fn bits(public: Option<u16>, tracing: Option<u16>) -> Vec<usize> {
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
        let (mut number, about) = (0, self.left / if self.tracing_bits > 0 { 3 } else { 2 });
        let mut next = |limit: usize| {
            let bits = self.selectors()?;
            let (variant, key) = labels.key(number, &bits).ok_or(Error::Unopenable)?;
            let sealed =
                self.variants(bits.len(), Some((variant, limit.saturating_add(TAG_LEN))))?;
            number += 1;
            progress(self.len - self.left, self.len);
            key.open(&sealed).ok_or(Error::Unopenable)
        };
        let mut variants = |limit| match next(limit) {
            Err(Error::Io(cause)) => Err(Refusal::Io(cause)),
            variant => variant.map_err(|_| Refusal::MalformedVariant),
        };
        match Draft::join(&mut variants, about, path) {
            Ok(draft) if self.left == 0 => Ok(draft),
            Err(Refusal::Io(cause)) => Err(Error::Io(cause)),
            // The layout is the same for every version, so this tells nothing.
            Err(later @ (Refusal::LayoutVersion(_) | Refusal::Unsupported { .. })) => {
                Err(later.into())
            }
            _ => Err(Error::Unopenable),
        }
    }

    fn selectors(&mut self) -> Result<Vec<usize>, Error> {
        let bytes = self.take(4)?;
        let selector =
            |at: usize, count: usize| match u16::from_le_bytes([bytes[at], bytes[at + 1]]) {
                NO_BIT => Ok(None),
                bit if usize::from(bit) < count => Ok(Some(bit)),
                _ => Err(Error::MalformedBundle),
            };
        Ok(bits(selector(0, SEGMENTS)?, selector(2, self.tracing_bits)?))
    }

    /// Passes over the variants of a slot with so many `bits`, but for one that is `wanted` and within
    /// its limit.
    fn variants(&mut self, bits: usize, wanted: Option<(usize, usize)>) -> Result<Vec<u8>, Error> {
        let mut found = Vec::new();
        for variant in 0..1 << bits {
            let len = self.take(4)?.into_iter().rfold(0, |len, byte| len << 8 | usize::from(byte));
            if wanted.is_some_and(|(wanted, limit)| wanted == variant && len <= limit) {
                found = self.take(len)?;
            } else {
                self.advance(len)?;
                self.reader.seek_relative(len as i64).map_err(Error::Io)?;
            }
        }
        Ok(found)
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
