//! Writes a bundle of format 2, as a work's slots are made.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::path::Path;

use argus_watermark::slots::{self, Order, Plan, Sink, Slot, Work};
use argus_watermark::{Error as Refusal, Outcome};
use rand::{CryptoRng, Rng};

use super::header::{Header, Salt};
use super::tape::{Tape, take};
use super::v2::{self, NO_BIT};
use crate::cipher::TAG_LEN;
use crate::labels::{self, AllLabels, GroupKeys};
use crate::{Error, Progress, Seed};

/// What sealing adds to a slot of four variants.
const SLOT_OVERHEAD: u64 = 4 + 4 * (4 + TAG_LEN as u64);

/// A longer variant is made again, since its length may be damage.
const MAX_RECALLED: usize = 256 << 20;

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
    marking: (&Seed, Order),
    (output, folder): (&mut dyn Write, &Path),
    rng: &mut impl CryptoRng,
    progress: Progress,
) -> Result<Sealed, Error> {
    seal_onto(work, marking, (Tape::new(output, None), folder), Salt(rng.random()), progress)
}

/// The same into a `draft`, which may have the start of this bundle from a run with the same seed. A
/// video's slots that are whole there are not encoded again.
///
/// No earlier state of the draft may have been published: a slot that is made again has the same key.
pub fn resume(
    work: &Work,
    marking: (&Seed, Order),
    (mut draft, folder): (&File, &Path),
    rng: &mut impl CryptoRng,
    progress: Progress,
) -> Result<Sealed, Error> {
    let header = draft.rewind().map(|()| take(&mut draft, Header::LEN)).map_err(Error::Io)?;
    let salt = header.and_then(|it| Salt::of(&it).ok()).unwrap_or_else(|| Salt(rng.random()));
    draft.rewind().map_err(Error::Io)?;
    seal_onto(work, marking, (Tape::new(&mut { draft }, Some(draft)), folder), salt, progress)
}

fn seal_onto(
    work: &Work,
    (seed, order): (&Seed, Order),
    (tape, folder): (Tape, &Path),
    salt: Salt,
    progress: Progress,
) -> Result<Sealed, Error> {
    let plan = Plan::default();
    let mut sealer = Sealer { seed, salt, tape, folder, progress, plan, labels: None, number: 0 };
    match work.cut(&seed.private_key(&salt), order, &mut sealer) {
        Err(_) if sealer.tape.len > Header::MAX_BUNDLE_LEN => return Err(Error::OverLimit),
        Err(Refusal::Io(cause)) => return Err(Error::Io(cause)),
        outcome => outcome?,
    }
    let (len, resists) = (sealer.tape.len, sealer.plan.resists());
    Ok(Sealed {
        hash: sealer.tape.finish().map_err(Error::Io)?,
        len,
        resists,
        outcome: sealer.plan.outcome,
    })
}

struct Sealer<'a, 'b> {
    seed: &'a Seed,
    salt: Salt,
    tape: Tape<'b>,
    folder: &'a Path,
    progress: Progress<'a>,
    plan: Plan,
    labels: Option<AllLabels>,
    /// Of the next slot.
    number: u64,
}

impl Sink for Sealer<'_, '_> {
    fn begin(&mut self, plan: &Plan) -> io::Result<()> {
        let Plan { tracing_bits, slots, bytes, style, .. } = *plan;
        let len = labels::wraps_len(tracing_bits) as u64 + slots * SLOT_OVERHEAD + bytes;
        let more = len.min(Header::MAX_BUNDLE_LEN).saturating_sub(self.tape.earlier_len());
        slots::ensure_room(self.folder, more)?;
        self.amend(plan);
        let labels = self.labels.insert(AllLabels::new(self.seed, &self.salt, tracing_bits));
        self.tape.write(&Header::of_format_2(&self.salt, tracing_bits, style))?;
        self.tape.write(&labels.wraps(&GroupKeys::new(self.seed, &self.salt, tracing_bits)))
    }

    fn put(&mut self, Slot { public, tracing, variants }: Slot) -> io::Result<()> {
        let (labels, bits) =
            (self.labels.as_ref().ok_or(ErrorKind::InvalidInput)?, v2::bits(public, tracing));
        let mut bytes = [public, tracing].map(|it| it.unwrap_or(NO_BIT).to_le_bytes()).concat();
        for (variant, data) in variants.iter().enumerate() {
            let sealed = labels.key(self.number, &bits, variant).seal(data);
            bytes.extend((sealed.len() as u32).to_le_bytes());
            bytes.extend(sealed);
        }
        self.number += 1;
        self.tape.write(&bytes)
    }

    fn recall(&mut self) -> io::Result<Option<Slot>> {
        let (labels, mut slot) = (self.labels.as_ref().ok_or(ErrorKind::InvalidInput)?, None);
        let open = |earlier: &mut dyn Read| {
            let mut bytes = take(earlier, 4)?;
            let [public, tracing] = v2::selectors(&bytes, self.plan.tracing_bits).ok()?;
            let (bits, mut variants) =
                (Some(v2::bits(public, tracing)).filter(|it| !it.is_empty())?, Vec::new());
            for variant in 0..1 << bits.len() {
                let len = take(earlier, 4)?;
                let sealed =
                    take(earlier, Some(v2::length(&len)).filter(|&it| it <= MAX_RECALLED)?)?;
                variants.push(labels.key(self.number, &bits, variant).open(&sealed)?);
                bytes.extend([len, sealed].concat());
            }
            slot = Some(Slot { public, tracing, variants });
            Some(bytes)
        };
        self.number += u64::from(self.tape.keep(open)?);
        Ok(slot)
    }

    fn advance(&mut self, done: u64, total: u64) {
        (self.progress)(done, total);
    }

    fn amend(&mut self, plan: &Plan) {
        self.plan = plan.clone();
    }
}
