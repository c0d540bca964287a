//! Chooses the sites of a program, and writes bits into them.

use argus_media::program::{self, Program};

use super::{
    proof,
    site::{self, Site},
    sweep,
};
use crate::{error::ExecutableError, scheme::Bits};

/// How many segments must have a site. The code makes up for the others.
const ROOM_NEEDED: usize = 256;

/// The sites that are safe to rewrite, in the order of the file, if there are enough for a mark.
pub(super) fn writable_sites(program: &Program) -> Result<Vec<Site>, ExecutableError> {
    if let Some(module) = program::self_check(program) {
        return Err(ExecutableError::SelfChecking(module));
    }
    let listings = sweep::program(program, &program::functions(program));
    let sites = proof::proven_sites(program, &listings);
    let (room, needed) = (site::room(&sites), ROOM_NEEDED);
    if room >= needed {
        return Ok(sites);
    }
    let gaps = listings.iter().filter(|listing| listing.function.is_none());
    Err(match site::room(gaps.flat_map(|gap| &gap.sites)) >= needed {
        true => ExecutableError::NoFunctions,
        false => ExecutableError::TooSmall { room, needed },
    })
}

/// Makes a `copy` of the program that has these `sites` carry `bits`.
pub(super) fn write(sites: &[Site], bits: &Bits, copy: &mut [u8]) {
    for site in sites {
        site.write(bits[site.segment()], &mut copy[site.bytes()]);
    }
}
