//! Reads the public layer for scoring, since a program has no other.

use argus_media::program::Program;

use super::{proof, site::Site, sweep};
use crate::scheme::{Finding, Measure, SEGMENTS};

/// Code is compared in pieces of this many bytes. Marks change under a quarter of most.
const PIECE: usize = 256;

/// One finding from all sites, and one from each kind alone, in case a tool has wiped the other.
pub(super) fn findings(original: &Program, leak: &Program) -> Vec<Finding> {
    let listings = sweep::program(original, &argus_media::program::functions(original));
    let written = proof::proven_sites(original, &listings);
    let listings = sweep::program(leak, &argus_media::program::functions(leak));
    let seen = Vec::from_iter(listings.iter().flat_map(|part| &part.sites));

    // The original tells which sites were written, wherever the leak has not moved them.
    let shift = leak_offset(original, leak);
    let was_written = |site: &Site| {
        let start = site.bytes().start.wrapping_add_signed(shift);
        written.binary_search_by_key(&start, |it| it.bytes().start).is_ok()
    };
    let found = share_in(original, leak);
    let finding = |is_wanted: fn(&Site) -> bool| {
        let mut measures = vec![Measure::default(); SEGMENTS];
        for site in
            seen.iter().filter(|site| is_wanted(site) && (found == 0.0 || was_written(site)))
        {
            let measure = &mut measures[site.segment()];
            measure.halves[measure.weight as usize % 2] += if site.bit() { 1.0 } else { -1.0 };
            measure.weight += 1.0;
        }
        Finding { measures, repeats_mark: true, found }
    };
    let kinds: [fn(&Site) -> bool; 3] =
        [|_| true, Site::is_control_flow, |it| !it.is_control_flow()];
    kinds.map(finding).into()
}

/// How much later the code starts in the original's file than in the leak's.
fn leak_offset(original: &Program, leak: &Program) -> isize {
    let origin = |program: &Program| {
        let code = program.code().max_by_key(|region| region.bytes.len());
        code.map_or(0, |code| (code.offset as isize).wrapping_sub(code.address as isize))
    };
    origin(original).wrapping_sub(origin(leak))
}

/// The share of the original's code that the leak has at the same addresses.
fn share_in(original: &Program, leak: &Program) -> f32 {
    let (mut shared, mut all) = (0, 0);
    for region in original.code() {
        let there = leak.code().find(|other| other.addresses().contains(&region.address));
        let there = there.map_or(&[][..], |it| &it.bytes[(region.address - it.address) as usize..]);
        let is_alike = |(ours, theirs): &(&[u8], &[u8])| {
            2 * ours.iter().zip(*theirs).filter(|(a, b)| a == b).count() > ours.len()
        };
        shared += region.bytes.chunks(PIECE).zip(there.chunks(PIECE)).filter(is_alike).count();
        all += region.bytes.len().div_ceil(PIECE);
    }
    // Programs from one linker start with the same few pieces.
    if shared > all / 20 { shared as f32 / all as f32 } else { 0.0 }
}
