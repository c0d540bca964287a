//! A campaign without a chain or a cipher, for the tests and the benchmark.

use std::{fs, io, ops::Range, path::PathBuf};

use argus_watermark::{
    Error, Mark, Outcome, PrivateKey, Strength, select,
    slots::{Draft, Order, Plan, Sink, Slot, Work},
    tracing::{Code, Colluders, Traces, Version, WordSeed},
};
use sha2::{Digest, Sha256};
use tempfile::TempDir;

/// The version with this number.
pub struct Numbered(pub u64);

impl Version for Numbered {
    fn mark(&self) -> Mark {
        Mark::from_bytes(*Sha256::digest(*self.word_seed()).first_chunk().unwrap())
    }

    fn word_seed(&self) -> WordSeed {
        <[u8; 32]>::from(Sha256::digest(self.0.to_le_bytes())).into()
    }
}

pub struct Campaign {
    folder: TempDir,
    original: Work,
    key: PrivateKey,
    style: u8,
    pub code: Code,
    #[allow(dead_code, reason = "only the table of strengths reads it")]
    pub outcome: Outcome,
    pub slots: Vec<Slot>,
}

#[derive(Default)]
struct Kept {
    tracing_bits: usize,
    style: u8,
    outcome: Outcome,
    slots: Vec<Slot>,
}

impl Sink for Kept {
    fn begin(&mut self, plan: &Plan) -> io::Result<()> {
        (self.tracing_bits, self.style, self.outcome) =
            (plan.tracing_bits, plan.style, plan.outcome.clone());
        Ok(())
    }

    fn put(&mut self, slot: Slot) -> io::Result<()> {
        self.slots.push(slot);
        Ok(())
    }
}

impl Campaign {
    pub fn new(original: &[u8], colluders: Colluders) -> Self {
        Self::at(Strength::Normal, original, colluders)
    }

    pub fn at(strength: Strength, original: &[u8], colluders: Colluders) -> Self {
        let (folder, mut kept) = (tempfile::tempdir().unwrap(), Kept::default());
        let key = PrivateKey::from_bytes(Sha256::digest(original).into());
        fs::write(folder.path().join("original"), original).unwrap();
        let original = Work::open(&folder.path().join("original")).unwrap();
        original.cut(&key, Order { colluders, strength, ..Order::default() }, &mut kept).unwrap();
        let Kept { tracing_bits, style, outcome, slots } = kept;
        Self { folder, original, code: Code::new(&key, tracing_bits), key, style, outcome, slots }
    }

    pub fn copy(&self, version: u64) -> Vec<u8> {
        self.mixed(version..version + 1, |ones, _| ones > 0)
    }

    /// What the holders of some `versions` make of their slots. Where so many of so many have a 1, they
    /// `choose` the bit, as if they could put any public bit together with any tracing bit.
    pub fn mixed(
        &self,
        versions: Range<u64>,
        mut choose: impl FnMut(usize, usize) -> bool,
    ) -> Vec<u8> {
        let bits =
            |it: Numbered| [&select(&it.mark())[..], &self.code.word(&it.word_seed())].concat();
        let all = Vec::from_iter(versions.map(Numbered).map(bits));
        let choice = |bit: usize| match all.iter().filter(|bits| bits[bit]).count() {
            ones if ones % all.len() == 0 => ones > 0,
            ones => choose(ones, all.len()),
        };
        let chosen = Vec::from_iter((0..all[0].len()).map(choice));
        let variant = |slot: &Slot| {
            let bits = [slot.tracing.map(|bit| 512 + bit), slot.public].into_iter().flatten();
            slot.variants[bits.fold(0, |sum, bit| 2 * sum + usize::from(chosen[usize::from(bit)]))]
                .clone()
        };
        self.join(self.slots.iter().map(variant)).unwrap()
    }

    pub fn join(&self, mut variants: impl Iterator<Item = Vec<u8>>) -> Result<Vec<u8>, Error> {
        let mut next =
            |limit| variants.next().filter(|it| it.len() <= limit).ok_or(Error::MalformedVariant);
        Ok(fs::read(Draft::join(&mut next, 0, &self.path())?.path()).unwrap())
    }

    pub fn read(&self, leak: &[u8]) -> Traces {
        fs::write(self.path(), leak).unwrap();
        Traces::read(
            &self.original,
            &Work::open(&self.path()).unwrap(),
            &self.key,
            (&self.code, Some(self.style)),
            &|_, _| (),
        )
        .unwrap()
    }

    /// Which of some `versions` are named with this `risk`, if they are `among` so many.
    pub fn named(
        &self,
        traces: &Traces,
        versions: Range<u64>,
        among: u64,
        risk: f64,
    ) -> Vec<(u64, f64)> {
        let named = traces.lineup(&self.code, among, risk).name(versions.map(Numbered));
        named.into_iter().map(|(version, chance)| (version.0, chance)).collect()
    }

    fn path(&self) -> PathBuf {
        self.folder.path().join("leak")
    }
}
