//! Reads the public layer by letting every site vote on the bit of its segment.

use argus_media::program::{self, Program};

use super::{proof, site::Site, sweep};
use crate::scheme::{Judge, SEGMENTS};

/// This much code has about twenty sites for each segment, however large the program is.
const SAMPLE_BYTES: u64 = 256 << 10;

/// Tries three sets of sites in three readings each.
pub(super) fn search(program: &Program, judge: &mut dyn Judge) -> bool {
    let Some(code) = program.code().max_by_key(|region| region.bytes.len()) else {
        return false;
    };
    let margin = (code.bytes.len() as u64).saturating_sub(SAMPLE_BYTES) / 2;
    let middle = code.part(code.address + margin..code.addresses().end - margin);
    if vote(judge, &sweep::list(program, middle, None).sites) {
        return true;
    }

    // Sites that were never written are noise. The proof leaves them out, but needs tables that
    // a pirate can remove.
    let listings = sweep::program(program, &program::functions(program));
    vote(judge, listings.iter().flat_map(|part| &part.sites))
        || vote(judge, &proof::proven_sites(program, &listings))
}

/// Offers both carriers together, and then each alone, in case a tool has wiped the other.
fn vote<'a>(judge: &mut dyn Judge, sites: impl IntoIterator<Item = &'a Site>) -> bool {
    let [mut encodings, mut control_flow] = [[0.0; SEGMENTS]; 2];
    for site in sites {
        let votes = match site.is_control_flow() {
            true => &mut control_flow,
            false => &mut encodings,
        };
        votes[site.segment()] += if site.bit() { 1.0 } else { -1.0 };
    }
    let both = std::array::from_fn(|segment| encodings[segment] + control_flow[segment]);
    [both, control_flow, encodings].iter().any(|reading| judge.accepts(reading))
}
