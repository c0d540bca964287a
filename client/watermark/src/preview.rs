//! What a licensee would get, made from the same slots but with a key and a mark that are thrown away.

use std::{
    fs::File,
    io::{self, BufReader, BufWriter, Read, Seek, Write},
    path::{Path, PathBuf},
};

use rand::Rng;

use crate::{
    code, disk,
    error::Error,
    file::{self, FileError},
    medium::Order,
    outcome::Outcome,
    outlet::{Plan, Sink, Slot},
    scheme::{Bits, PrivateKey},
    slots::{Draft, Work},
};

/// Writes a copy of a `work`, as [`Draft::save_as`] does, and returns where it is. `progress` is told
/// how many slots of how many are made.
pub fn preview(
    work: &Work,
    order: Order,
    output: &Path,
    progress: &dyn Fn(u64, u64),
) -> Result<(PathBuf, Outcome), FileError> {
    work.ensure_spared(output)?;
    let (mut rng, spool) = (rand::rng(), disk::scratch(output).map_err(file::at(output))?);
    let (key, bits) = (PrivateKey::from_bytes(rng.random()), code::probe(&mut rng));
    let mut chooser =
        Chooser { output: BufWriter::new(spool.as_file()), bits, outcome: None, progress };
    let blame = |cause| match cause {
        Error::Io(_) | Error::Unwritable { .. } => FileError::new(output, cause),
        _ => FileError::new(work.path(), cause),
    };
    work.cut(&key, order, &mut chooser).map_err(blame)?;
    chooser.output.flush().and_then(|()| spool.as_file().rewind()).map_err(file::at(output))?;

    let mut chosen = BufReader::new(spool.as_file());
    let mut next = |_| {
        let mut length = [0; size_of::<usize>()];
        chosen.read_exact(&mut length).map_err(Error::Io)?;
        let mut variant = vec![0; usize::from_le_bytes(length)];
        chosen.read_exact(&mut variant).map(|()| variant).map_err(Error::Io)
    };
    let mut outcome = chooser.outcome.unwrap_or_default();
    let (path, dropped) = Draft::join(&mut next, 0, output).map_err(blame)?.save_as(output)?;
    outcome.lose(dropped);
    Ok((path, outcome))
}

/// Keeps one variant of each slot.
struct Chooser<'a> {
    output: BufWriter<&'a File>,
    bits: Bits,
    outcome: Option<Outcome>,
    progress: &'a dyn Fn(u64, u64),
}

impl Sink for Chooser<'_> {
    fn begin(&mut self, plan: &Plan) -> io::Result<()> {
        self.amend(plan);
        Ok(())
    }

    fn advance(&mut self, done: u64, total: u64) {
        (self.progress)(done, total);
    }

    fn amend(&mut self, plan: &Plan) {
        self.outcome = Some(plan.outcome.clone());
    }

    fn put(&mut self, slot: Slot) -> io::Result<()> {
        // Any tracing word looks like any other.
        let tracing =
            slot.tracing.map(|bit| self.bits[(usize::from(bit) * 7 / 5 + 1) % self.bits.len()]);
        let bits =
            [tracing, slot.public.map(|bit| self.bits[usize::from(bit)])].into_iter().flatten();
        let variant = &slot.variants[bits.fold(0, |number, bit| 2 * number + usize::from(bit))];
        self.output.write_all(&variant.len().to_le_bytes())?;
        self.output.write_all(variant)
    }
}
