//! The calls of one small campaign: Alice owns it, and the marks are the versions' numbers.

use pallet_argus::primitives::{Blinding, Charge, Denial, Node, Opening, Scope, Terms, tree};
use pallet_argus::{Call, Campaigns, Path};
use sp_runtime::AccountId32;

use super::world::*;
use crate::Runtime;

pub const TERMS: Terms = Terms {
    versions: 4,
    periods: 4,
    period_length: 10,
    appeal_window: 30,
    bounty: 1_000 * ARG,
    guaranteed: 1_000 * ARG,
    ranks: 20,
    owner_bond: 5 * ARG,
    licensee_bond: 7 * ARG,
};

/// The version that every licensee draws.
pub const DRAWN: u32 = 2;

fn scope() -> Scope {
    Campaigns::<Runtime>::get(0).unwrap().scope
}

fn mark(version: u32) -> [u8; 16] {
    [version as u8; 16]
}

pub fn manifest() -> Vec<Node> {
    (0..TERMS.versions).map(|version| scope().version_root(&mark(version), TERMS.periods)).collect()
}

fn opening() -> Opening {
    Opening { version: DRAWN, blinding: Blinding([9; 32]) }
}

pub fn create() -> Call<Runtime> {
    let url = b"https://example.org".to_vec().try_into().unwrap();
    Call::create_campaign { terms: TERMS, bundle_hash: [7; 32], url }
}

pub fn grant(licensee: AccountId32) -> Call<Runtime> {
    Call::grant_license { campaign: 0, licensee, root: tree::root(manifest()) }
}

pub fn accept() -> Call<Runtime> {
    Call::accept_license { campaign: 0, evidence: opening().evidence().unwrap() }
}

pub fn appeal(licensee: AccountId32) -> Call<Runtime> {
    Call::appeal { campaign: 0, licensee, version: DRAWN, blinding: opening().blinding.clone() }
}

/// The denial of an accusation of `version`.
pub fn deny(licensee: AccountId32, version: u32) -> Call<Runtime> {
    let evidence = opening().evidence().unwrap();
    let charge = Charge { scope: scope(), licensee: licensee.clone().into(), version, evidence };
    let proof = Denial::new(&charge, &opening(), &[[1; 64], [2; 64]]).unwrap();
    Call::deny { campaign: 0, licensee, proof }
}

/// Licenses Bob in a new campaign, and accuses him of a version that he does not hold.
pub fn frame_bob() {
    send(Alice, create()).unwrap();
    send(Alice, grant(id(Bob))).unwrap();
    send(Bob, accept()).unwrap();
    let framing = Report { version: DRAWN + 1, period: 0, informer: id(Alice) };
    send(Alice, framing.commit()).unwrap();
    pass_blocks(TERMS.period_length);
    send(Alice, framing.reveal(id(Bob))).unwrap();
}

/// A report of one version, committed in one period.
pub struct Report {
    pub version: u32,
    pub period: u32,
    pub informer: AccountId32,
}

impl Report {
    pub fn commit(&self) -> Call<Runtime> {
        Call::commit_report { campaign: 0, period: self.period, commitment: self.commitment() }
    }

    pub fn clear(&self) -> Call<Runtime> {
        Call::clear_commitment { campaign: 0, period: self.period, commitment: self.commitment() }
    }

    pub fn reveal(&self, licensee: AccountId32) -> Call<Runtime> {
        let path = |entries, index| Path::truncate_from(tree::path(entries, index).unwrap());
        Call::reveal_report {
            campaign: 0,
            licensee,
            version: self.version,
            token: scope().token(&mark(self.version), self.period),
            beneficiary: self.informer.clone(),
            period_path: path(scope().leaves(&mark(self.version), TERMS.periods), self.period),
            version_path: path(manifest(), self.version),
        }
    }

    fn commitment(&self) -> pallet_argus::primitives::Commitment {
        let token = scope().token(&mark(self.version), self.period);
        token.commit(0, self.period, self.informer.as_ref())
    }
}
