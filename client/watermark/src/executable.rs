//! x86-64 programs, whose scheme `docs/watermark-executables.md` explains.
//!
//! A [`site`] is a place in the code that can be written in two ways of the same length and effect.
//! The [`sweep`] finds everything that looks like one, and the [`proof`] keeps those that are safe to
//! rewrite. [`embed`] gives each the bit of one segment, and [`detect`] lets them vote.

mod detect;
mod embed;
mod proof;
#[cfg(not(target_family = "wasm"))]
mod segment;
mod site;
mod sweep;
mod trace;

use std::{fs::File, io::Write};

use argus_media::{Format, limits::MAX_CODE_BYTES, program};
use tempfile::NamedTempFile;

use self::site::Site;
use crate::{
    code,
    error::{Error, TraceError},
    medium::{Case, Content, Medium, Order, Split},
    outcome::Outcome,
    outlet::{Outlet, Plan, Slot, Variants},
    scheme::{Bits, Finding, Judge, PrivateKey, SEGMENTS, Shares, Strength},
    tip::{Noise, Preview},
};

/// How many marks a split tries. Sites that lose one mark lose about half of all marks or more.
const PROBES: usize = 32;

#[cfg(target_family = "wasm")]
const NO_SEGMENTS: Error =
    Error::Unsupported { name: "a program", help: "WebAssembly only reads its mark" };

pub(crate) struct Executable;

impl Medium for Executable {
    fn embed(
        &self,
        content: &[u8],
        bits: &Bits,
        format: Format,
        _: Strength,
    ) -> Result<(Vec<u8>, Outcome), Error> {
        program::check_output(format)?;
        Ok((marked_copy(content, &writable_sites(content)?, bits)?, Outcome::default()))
    }

    /// Programs have no private layer: a licensee can find, and so overwrite, every site.
    fn embed_private(&self, content: &[u8], bits: &Bits, _: &PrivateKey) -> Result<Vec<u8>, Error> {
        marked_copy(content, &writable_sites(content)?, bits)
    }

    fn detect(&self, content: &[u8], judge: &mut dyn Judge) -> Result<bool, Error> {
        Ok(detect::search(&program::read(content)?, judge))
    }

    /// All that is left to score is the public layer, which may be too worn to decode.
    fn trace(&self, case: &Case) -> Result<Vec<Finding>, TraceError> {
        let original = program::read(case.original.bytes).map_err(Error::from)?;
        let leak =
            program::read(case.leak.bytes).map_err(|cause| TraceError::Leak(cause.into()))?;
        Ok(trace::findings(&original, &leak))
    }

    fn has_private_layer(&self) -> bool {
        false
    }

    fn cut(
        &self,
        work: Content,
        key: &PrivateKey,
        _: Order,
        mut outlet: Outlet,
    ) -> Result<(), Error> {
        let Split { layout, segments } = self.split(work.bytes, key)?;
        let bytes = segments.iter().flatten().map(|variant| variant.len() as u64).sum();
        outlet.begin(&layout, Plan { slots: SEGMENTS as u64, bytes, ..Plan::default() })?;
        let mut slots = segments.into_iter().enumerate();
        slots.try_for_each(|(segment, pair)| {
            outlet.put(Slot::at(segment, Shares::NONE, pair.into()))
        })
    }

    fn join(
        &self,
        layout: &[u8],
        _: Shares,
        variants: Variants,
        output: &mut NamedTempFile,
    ) -> Result<Format, Error> {
        let mut room = MAX_CODE_BYTES;
        let next = |_| variants.any(room).inspect(|variant| room -= variant.len());
        let copy =
            self.assemble(layout, &(0..SEGMENTS).map(next).collect::<Result<Vec<_>, _>>()?)?;
        output.write_all(&copy).map(|()| Format::Elf).map_err(Error::Io)
    }

    fn split(&self, content: &[u8], key: &PrivateKey) -> Result<Split, Error> {
        let sites = writable_sites(content)?;
        let mut stream = key.stream("argus/executable/probe");
        marked_copy(content, &sites, &code::probe(&mut stream))?;
        let counts = site::per_segment(&sites);
        if !(0..PROBES).all(|_| would_read(&counts, &code::probe(&mut stream))) {
            return Err(Error::Unmarkable);
        }
        #[cfg(target_family = "wasm")]
        return Err(NO_SEGMENTS);
        #[cfg(not(target_family = "wasm"))]
        Ok(segment::split(content, &sites))
    }

    fn assemble(&self, layout: &[u8], variants: &[Vec<u8>]) -> Result<Vec<u8>, Error> {
        #[cfg(target_family = "wasm")]
        return Err(NO_SEGMENTS);
        #[cfg(not(target_family = "wasm"))]
        segment::assemble(layout, variants)
    }

    /// Its first sentences. No mark changes those, and code never looks like one.
    fn preview(&self, leak: Content, _: Noise) -> Result<Preview, Error> {
        let is_sentence = |run: &&[u8]| {
            let letters = run.iter().filter(|&&it| it == b' ' || it.is_ascii_lowercase()).count();
            run.len() >= 24 && 4 * letters > 3 * run.len()
        };
        let runs = leak.bytes.split(|it| !(b' '..=b'~').contains(it)).filter(is_sentence);
        let lines = runs.take(40).map(|run| String::from_utf8_lossy(&run[..run.len().min(100)]));
        Ok(Preview::Text(Vec::from_iter(lines).join("\n")))
    }

    fn check_header(&self, _: Format, head: &[u8], _: &File, len: usize) -> Result<(), Error> {
        Ok(program::check_header(head, len)?)
    }

    fn keeps_format(&self) -> bool {
        true
    }

    #[cfg(feature = "fuzz")]
    fn stated_size(&self, layout: &[u8]) -> Option<usize> {
        let size = zstd::zstd_safe::get_frame_content_size(layout).ok()??;
        usize::try_from(size).ok().filter(|&size| size <= 2 * argus_media::limits::MAX_FILE_BYTES)
    }
}

fn writable_sites(content: &[u8]) -> Result<Vec<Site>, Error> {
    Ok(embed::writable_sites(&program::read(content)?)?)
}

fn marked_copy(content: &[u8], sites: &[Site], bits: &Bits) -> Result<Vec<u8>, Error> {
    let mut copy = content.to_vec();
    embed::write(sites, bits, &mut copy);
    let reads_back = code::reads_back(bits, |judge| Executable.detect(&copy, judge))?;
    if reads_back { Ok(copy) } else { Err(Error::Unmarkable) }
}

/// Whether an untouched copy with these `bits` reads back, given how many sites each segment has.
fn would_read(counts: &[u32; SEGMENTS], bits: &Bits) -> bool {
    let reading = std::array::from_fn(|s| counts[s] as f32 * if bits[s] { 1.0 } else { -1.0 });
    code::correct(&reading).as_ref() == Some(bits)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copy_reads_only_if_enough_segments_have_a_site() {
        let bits = code::encode(&code::Mark::from_bytes(*b"sixteen bytes ok"));
        let first = |room: usize| std::array::from_fn(|segment| u32::from(segment < room));
        assert!(would_read(&first(300), &bits));
        assert!(!would_read(&first(150), &bits));
    }
}
