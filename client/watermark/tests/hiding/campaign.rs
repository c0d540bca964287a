//! A campaign without a chain or a cipher, for the tests and the benchmark.

use std::{fs, io, ops::Range, path::Path};

use argus_watermark::{
    Error, Mark, PrivateKey, Strength, select,
    slots::{Draft, Order, Plan, Sink, Slot, Work},
    tracing::{Code, Colluders, Traces, Version, WordSeed},
};
use sha2::{Digest, Sha256};
use tempfile::{NamedTempFile, TempDir};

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
    pub code: Code,
    pub plan: Plan,
    pub slots: Vec<Slot>,
}

#[derive(Default)]
struct Kept {
    plan: Plan,
    slots: Vec<Slot>,
}

impl Sink for Kept {
    fn begin(&mut self, plan: &Plan) -> io::Result<()> {
        self.amend(plan);
        Ok(())
    }

    fn put(&mut self, slot: Slot) -> io::Result<()> {
        self.slots.push(slot);
        Ok(())
    }

    fn amend(&mut self, plan: &Plan) {
        self.plan = plan.clone();
    }
}

impl Campaign {
    pub fn new(original: &[u8], colluders: Colluders) -> Self {
        Self::at(Strength::Normal, original, colluders)
    }

    pub fn at(strength: Strength, original: &[u8], colluders: Colluders) -> Self {
        let make = |path: &Path| fs::write(path, original).unwrap();
        Self::of(make, Order { colluders, strength, ..Order::default() }).unwrap()
    }

    /// For whatever is made at a path, or else the refusal of that.
    pub fn of(make: impl FnOnce(&Path), order: Order) -> Result<Self, String> {
        let (folder, mut kept) = (tempfile::tempdir().unwrap(), Kept::default());
        make(&folder.path().join("original"));
        let original = Work::open(&folder.path().join("original")).map_err(|it| it.to_string())?;
        let key = PrivateKey::from_bytes(original.hash().unwrap());
        original.cut(&key, order, &mut kept).map_err(|it| it.to_string())?;
        let Kept { plan, slots } = kept;
        Ok(Self { folder, original, code: Code::new(&key, plan.tracing_bits), key, plan, slots })
    }

    pub fn copy(&self, version: u64) -> Vec<u8> {
        self.mixed(version..version + 1, |ones, _| ones > 0)
    }

    /// What the holders of some `versions` make of their slots. Where so many of so many have a 1, they
    /// `choose` the bit, as if they could put any public bit together with any tracing bit.
    pub fn mixed(&self, versions: Range<u64>, choose: impl FnMut(usize, usize) -> bool) -> Vec<u8> {
        self.join(self.variants(versions, choose)).unwrap()
    }

    pub fn variants(
        &self,
        versions: Range<u64>,
        mut choose: impl FnMut(usize, usize) -> bool,
    ) -> impl Iterator<Item = Vec<u8>> {
        let bits =
            |it: Numbered| [&select(&it.mark())[..], &self.code.word(&it.word_seed())].concat();
        let all = Vec::from_iter(versions.map(Numbered).map(bits));
        let choice = |bit: usize| match all.iter().filter(|bits| bits[bit]).count() {
            ones if ones % all.len() == 0 => ones > 0,
            ones => choose(ones, all.len()),
        };
        let chosen = Vec::from_iter((0..all[0].len()).map(choice));
        let variant = move |slot: &Slot| {
            let bits = [slot.tracing.map(|bit| 512 + bit), slot.public].into_iter().flatten();
            slot.variants[bits.fold(0, |sum, bit| 2 * sum + usize::from(chosen[usize::from(bit)]))]
                .clone()
        };
        self.slots.iter().map(variant)
    }

    pub fn join(&self, variants: impl Iterator<Item = Vec<u8>>) -> Result<Vec<u8>, Error> {
        Ok(fs::read(draft(variants, &self.folder.path().join("copy"))?.path()).unwrap())
    }

    pub fn read(&self, leak: &[u8]) -> Traces {
        let file = NamedTempFile::new_in(&self.folder).unwrap();
        fs::write(&file, leak).unwrap();
        Traces::read(
            &self.original,
            &Work::open(file.path()).unwrap(),
            &self.key,
            (&self.code, Some(self.plan.style)),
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
}

/// The copy that some `variants` make, beside a `path`.
pub fn draft(mut variants: impl Iterator<Item = Vec<u8>>, path: &Path) -> Result<Draft, Error> {
    let mut next =
        |limit| variants.next().filter(|it| it.len() <= limit).ok_or(Error::MalformedVariant);
    Draft::join(&mut next, 0, path)
}
