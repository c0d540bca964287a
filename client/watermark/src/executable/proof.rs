//! Decides which sites are safe to rewrite.
//!
//! A function is given up whole at the first sign that it is more than plain code. In the others, a
//! site counts only if control flows to it from the function's start.

mod flags;
mod references;

use argus_media::program::Program;
use rayon::prelude::*;

use self::references::{Addresses, References};
use super::{
    site::{self, Kind, Site},
    sweep::{Flow, Listing, Table},
};

/// With this much room in its other control flow, a program does without comparisons, and so keeps
/// even its dead flags.
const AMPLE_ROOM: usize = 384;

/// More comparisons than this would add no room.
const MAX_COMPARISONS: usize = 4096;

/// The sites that are safe to rewrite, in order and disjoint. Every marked copy has the same.
pub(super) fn proven_sites(program: &Program, listings: &[Listing]) -> Vec<Site> {
    let references = References::collect(program, listings);
    let proven = |listing, sites: &[Site]| prove(listing, sites, &references).unwrap_or_default();
    let mut sites: Vec<Site> =
        listings.par_iter().flat_map_iter(|listing| proven(listing, &listing.sites)).collect();
    if site::room(sites.iter().filter(|site| site.is_control_flow())) >= AMPLE_ROOM {
        return sites;
    }

    let functions = listings.iter().filter(|listing| listing.function.is_some());
    let comparisons = functions.flat_map(|f| proven(f, &flags::with_dead_flags(f.region)));
    // A comparison takes over the encoding site of its `cmp`, and the edges of its branch.
    sites.splice(..0, comparisons.take(MAX_COMPARISONS));
    sites.sort_by_key(|site| site.address);
    sites.dedup_by(|next, kept| next.bytes().start < kept.bytes().end);
    sites
}

/// Those of the listing's `sites` that control reaches, and only from their start.
fn prove(listing: &Listing, sites: &[Site], references: &References) -> Option<Vec<Site>> {
    let function = listing.function.as_ref().filter(|_| !sites.is_empty())?;
    let switches = Switches::of(listing, references);
    if may_hold_data(listing, references, &switches) {
        return None;
    }
    let entered = entry_points(listing, references)?;
    let reached = reach(listing, references, &switches);

    let start = function.addresses.start;
    let mut run = 0;
    let proven = |site: &Site| {
        let later = listing.transfers[run..].iter();
        run += later.take_while(|(end, _)| *end < site.address).count();
        let interior = site.interior();
        let interior = (interior.start - start) as usize..(interior.end - start) as usize;
        let allowed = match site.kind {
            Kind::Encoding => true,
            Kind::Condition { .. } | Kind::Comparison { .. } => switches.understood,
            // The jump changes paths, and as a `break` or a landing pad it is a likely target.
            Kind::Edges => !switches.any && !function.annotated,
        };
        allowed
            && reached.get(run).is_some_and(|&from| from <= site.address)
            && !entered[interior].contains(&true)
    };
    let mut kept = sites.to_vec();
    kept.retain(proven);
    Some(kept)
}

/// What is known about a function's indirect jumps.
struct Switches {
    /// Whether it has any that could stay inside it.
    any: bool,
    /// Whether all of those go through jump tables that were found.
    understood: bool,
    /// The targets in the function of its own tables, for [`Table::Relative`] and for
    /// [`Table::Absolute`].
    targets: [Addresses; 2],
}

impl Switches {
    fn of(listing: &Listing, references: &References) -> Self {
        let has = |flow| listing.transfers.iter().any(|transfer| transfer.1 == flow);
        let mut any = has(Flow::Computed);
        let mut understood = !any;
        let targets = [Table::Relative, Table::Absolute].map(|kind| {
            if !has(Flow::Switch(kind)) {
                return Addresses::new(Vec::new());
            }
            let operands = Addresses::new(listing.operands.clone());
            let cases = references.cases_within(listing.region.addresses()).iter();
            let own = cases.filter(|case| case.kind == kind && operands.contains(case.table));
            let targets: Vec<_> = own.map(|case| case.target).collect();
            any = true;
            understood &= !targets.is_empty();
            Addresses::new(targets)
        });
        Self { any, understood, targets }
    }
}

/// Whether anything but the function's own jump tables has an address in the middle of it.
fn may_hold_data(listing: &Listing, references: &References, switches: &Switches) -> bool {
    let all = listing.region.addresses();
    let mut pointers = references.pointers.within(all.start + 1..all.end).iter();
    let cases = &switches.targets[Table::Absolute as usize];
    pointers.any(|&pointer| !cases.contains(pointer)) || !references.data.within(all).is_empty()
}

/// For each byte, whether anything may jump to it. `None` if a jump lands inside an instruction.
fn entry_points(listing: &Listing, references: &References) -> Option<Vec<bool>> {
    let all = listing.region.addresses();
    let own = listing.transfers.iter().filter_map(|(_, flow)| match flow {
        Flow::Branch(target) | Flow::Jump(target) if all.contains(target) => Some(target),
        _ => None,
    });
    let cases = references.cases_within(all.clone()).iter();
    let mut entered = vec![false; listing.starts.len()];
    for target in
        own.chain(references.jumps.within(all.clone())).chain(cases.map(|case| &case.target))
    {
        let at = (target - all.start) as usize;
        if !listing.starts[at] {
            return None;
        }
        entered[at] = true;
    }
    Some(entered)
}

/// Follows control from the function's start.
///
/// Each transfer ends a straight run of instructions. The result has, for each, the first address
/// in its run that control gets to, or `u64::MAX`.
fn reach(listing: &Listing, references: &References, switches: &Switches) -> Vec<u64> {
    let all = listing.region.addresses();
    let transfers = &listing.transfers;
    let mut reached = vec![u64::MAX; transfers.len()];
    let mut unused_tables = switches.targets.each_ref().map(Some);
    let mut pending = vec![all.start];
    while let Some(mut from) = pending.pop() {
        let first = transfers.partition_point(|&(address, _)| address < from);
        for (&(address, flow), reached) in transfers[first..].iter().zip(&mut reached[first..]) {
            let seen = *reached != u64::MAX;
            *reached = from.min(*reached);
            if seen {
                break;
            }
            match flow {
                Flow::Branch(to) | Flow::Jump(to) if all.contains(&to) => pending.push(to),
                Flow::Switch(kind) => {
                    if let Some(targets) = unused_tables[kind as usize].take() {
                        pending.extend(targets.within(all.clone()));
                    }
                }
                _ => {}
            }
            match flow {
                Flow::Branch(_) => {}
                Flow::Call(routine) if !references.caller_readers.contains(routine) => {}
                _ => break,
            }
            from = address + 1;
        }
    }
    reached
}
