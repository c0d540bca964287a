//! The scheme for x86-64 ELF programs, which `docs/watermark-executables.md` explains.
//!
//! A *site* is a place in the code that can be written in two ways of the same length and effect.
//! The [`sweep`] finds everything that looks like one, the [`proof`] keeps those that are safe to
//! rewrite, and each of them carries the bit of one segment.

mod comparison;
mod elf;
mod error;
mod functions;
mod go;
mod integrity;
mod pointers;
mod proof;
mod reader;
mod references;
mod segment;
mod site;
mod sweep;

use rand::Rng;

pub(crate) use self::elf::check_header;
pub use self::error::ExecutableError;
use self::{elf::Program, site::Site};
use crate::{Error, Format, Mark, PrivateKey, Split, code};

/// How many segments must have a site. The code makes up for the others.
const ROOM_NEEDED: usize = 256;

/// How many marks [`split`] tries. Sites that lose one mark lose about half of all marks or more.
const PROBES: usize = 32;

pub(crate) fn embed(content: &[u8], mark: &Mark, format: Format) -> Result<Vec<u8>, Error> {
    if format != Format::Elf {
        let cause = "a program can only be written as ELF".into();
        return Err(Error::Unwritable { format, cause });
    }
    marked_copy(content, &writable_sites(content)?, mark)
}

/// Programs have no private layer: a licensee can find, and so overwrite, every site.
pub(crate) fn embed_private(content: &[u8], mark: &Mark, _: &PrivateKey) -> Result<Vec<u8>, Error> {
    embed(content, mark, Format::Elf)
}

pub(crate) fn detect(content: &[u8]) -> Result<Option<Mark>, Error> {
    Ok(reader::read(&Program::parse(content)?))
}

pub(crate) fn split(content: &[u8], key: &PrivateKey) -> Result<Split, Error> {
    let sites = writable_sites(content)?;
    let mut stream = key.stream("argus/executable/probe");
    let mut probe = || Mark::from_bytes(stream.random());
    marked_copy(content, &sites, &probe())?;
    let counts = site::per_segment(&sites);
    if !(0..PROBES).all(|_| reader::would_read(&counts, &probe())) {
        return Err(Error::Unmarkable);
    }
    Ok(segment::split(content, &sites))
}

pub(crate) fn assemble(layout: &[u8], variants: &[Vec<u8>]) -> Result<Vec<u8>, Error> {
    segment::assemble(layout, variants)
}

/// The sites that are safe to rewrite, in the order of the file, if there are enough for a mark.
fn writable_sites(content: &[u8]) -> Result<Vec<Site>, Error> {
    let program = Program::parse(content)?;
    integrity::refuse_self_checks(&program)?;
    let listings = sweep::program(&program, &functions::find(&program));
    let sites = proof::proven_sites(&program, &listings);
    let (room, needed) = (site::room(&sites), ROOM_NEEDED);
    if room >= needed {
        return Ok(sites);
    }
    let gaps = listings.iter().filter(|listing| listing.function.is_none());
    Err(match site::room(gaps.flat_map(|gap| &gap.sites)) >= needed {
        true => ExecutableError::NoFunctions.into(),
        false => ExecutableError::TooSmall { room, needed }.into(),
    })
}

fn marked_copy(content: &[u8], sites: &[Site], mark: &Mark) -> Result<Vec<u8>, Error> {
    let bits = code::encode(mark);
    let mut copy = content.to_vec();
    for site in sites {
        site.write(bits[site.segment()], &mut copy[site.bytes()]);
    }
    match detect(&copy)? {
        Some(found) if found == *mark => Ok(copy),
        _ => Err(Error::Unmarkable),
    }
}
