//! Reads a mark by letting every site vote on the bit of its segment.

use super::{elf::Program, functions, proof, site::Site, sweep};
use crate::{
    Mark, SEGMENTS,
    code::{self, Decoder},
};

/// This much code has about twenty sites for each segment, however large the program is.
const SAMPLE_BYTES: u64 = 256 << 10;

/// Tries three sets of sites in three readings each.
pub(super) fn read(program: &Program) -> Option<Mark> {
    let mut decoder = Decoder::new();

    let code = program.code().max_by_key(|region| region.bytes.len())?;
    let margin = (code.bytes.len() as u64).saturating_sub(SAMPLE_BYTES) / 2;
    let middle = code.part(code.address + margin..code.addresses().end - margin);
    if let Some(mark) = vote(&mut decoder, &sweep::list(program, middle, None).sites) {
        return Some(mark);
    }

    // Sites that were never written are noise. The proof leaves them out, but needs tables that
    // a pirate can remove.
    let listings = sweep::program(program, &functions::find(program));
    vote(&mut decoder, listings.iter().flat_map(|part| &part.sites))
        .or_else(|| vote(&mut decoder, &proof::proven_sites(program, &listings)))
}

/// Whether an untouched copy with `mark` reads back, given how many sites each segment has.
pub(super) fn would_read(counts: &[u32; SEGMENTS], mark: &Mark) -> bool {
    let mut reading = counts.map(|count| count as f32);
    for (votes, bit) in reading.iter_mut().zip(code::encode(mark)) {
        *votes *= if bit { 1.0 } else { -1.0 };
    }
    Decoder::new().decode(&reading).as_ref() == Some(mark)
}

/// Decodes both carriers together, and then each alone, in case a tool has wiped the other.
fn vote<'a>(decoder: &mut Decoder, sites: impl IntoIterator<Item = &'a Site>) -> Option<Mark> {
    let [mut encodings, mut control_flow] = [[0.0; SEGMENTS]; 2];
    for site in sites {
        let votes = match site.is_control_flow() {
            true => &mut control_flow,
            false => &mut encodings,
        };
        votes[site.segment()] += if site.bit() { 1.0 } else { -1.0 };
    }
    let both = std::array::from_fn(|segment| encodings[segment] + control_flow[segment]);
    [both, control_flow, encodings].iter().find_map(|reading| decoder.decode(reading))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copy_reads_only_if_enough_segments_have_a_site() {
        let mark = Mark::from_bytes(*b"sixteen bytes ok");
        let first = |room: usize| std::array::from_fn(|segment| u32::from(segment < room));
        assert!(would_read(&first(300), &mark));
        assert!(!would_read(&first(150), &mark));
    }
}
