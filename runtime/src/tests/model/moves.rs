//! What a call means, and the call itself. The model reads only the meaning: it hashes nothing.

use pallet_argus::primitives::{
    Blinding, Charge, Commitment, Denial, Evidence, Node, Opening, Scope, Terms, Token, tree,
};
use pallet_argus::{Call, Campaigns, Manifest, Path, Title};
use sp_keyring::Sr25519Keyring;
use sp_runtime::AccountId32;

use crate::tests::world::{Alice, Bob, Charlie, Dave, Eve, Ferdie, id};
use crate::{Runtime, RuntimeCall};

/// An account: one of [`KEYS`], or from there on one that does not exist until it is paid.
pub type Who = usize;

pub const KEYS: [Sr25519Keyring; 6] = [Alice, Bob, Charlie, Dave, Eve, Ferdie];
pub const ACCOUNTS: Who = 10;

/// Sends nothing until the end, and so can always pay to wind up.
pub const JANITOR: Who = 5;

pub fn account(who: Who) -> AccountId32 {
    KEYS.get(who).map_or(AccountId32::new([who as u8; 32]), |&key| id(key))
}

/// A campaign and a licensee.
pub type LicenseId = (u32, Who);

/// The token of one version of a license for one period, bound to its beneficiary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Claim {
    pub license: LicenseId,
    pub version: u32,
    pub period: u32,
    pub beneficiary: Who,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proof {
    Whole,
    WithoutVersionPath,
    OfAnotherVersion,
    AgainstAnotherLicensee,
    WithAFalseSibling,
}

#[derive(Clone, Debug)]
pub enum Move {
    Create(Terms),
    Grant(LicenseId),
    /// Without a version, the evidence is not on the curve.
    Accept {
        campaign: u32,
        version: Option<u32>,
    },
    Commit(Claim),
    Reveal(Claim, Proof),
    Appeal {
        license: LicenseId,
        version: u32,
    },
    /// With the opening of `drawn`, against an accusation of `denied`.
    Deny {
        license: LicenseId,
        drawn: u32,
        denied: u32,
        is_signed: bool,
    },
    Confirm(LicenseId),
    Claim {
        license: LicenseId,
        informer: Who,
    },
    Settle(LicenseId),
    Clear(Claim),
    Publish {
        license: LicenseId,
        is_whole: bool,
    },
    Describe {
        campaign: u32,
        is_text: bool,
    },
    /// To an informer, who stands where a license has its licensee.
    Pledge(LicenseId, u128),
    SettlePledge(LicenseId),
    Transfer {
        to: Who,
        amount: u128,
    },
}

impl Move {
    pub fn to_call(&self) -> RuntimeCall {
        RuntimeCall::Argus(match *self {
            Self::Create(terms) => {
                Call::create_campaign { terms, bundle_hash: [7; 32], url: <_>::default() }
            }
            Self::Grant(license @ (campaign, who)) => {
                let root = tree::root(manifest(license));
                Call::grant_license { campaign, licensee: account(who), root }
            }
            Self::Accept { campaign, version } => {
                let evidence = version.and_then(|version| opening(version).evidence());
                Call::accept_license { campaign, evidence: evidence.unwrap_or(Evidence([1; 64])) }
            }
            Self::Commit(claim @ Claim { license: (campaign, _), period, .. }) => {
                Call::commit_report { campaign, period, commitment: claim.commitment() }
            }
            Self::Reveal(claim, proof) => claim.reveal(proof),
            Self::Appeal { license: (campaign, who), version } => {
                let blinding = opening(version).blinding.clone();
                Call::appeal { campaign, licensee: account(who), version, blinding }
            }
            Self::Deny { license: license @ (campaign, who), drawn, denied, .. } => {
                let charge = Charge {
                    scope: sizes(license).0,
                    licensee: account(who).into(),
                    version: denied,
                    evidence: opening(drawn).evidence().unwrap(),
                };
                let proof = Denial::new(&charge, &opening(drawn), &[[1; 64], [2; 64]]);
                Call::deny {
                    campaign,
                    licensee: account(who),
                    proof: proof.unwrap_or(Denial([1; 128])),
                }
            }
            Self::Confirm((campaign, who)) => {
                Call::confirm_guilty { campaign, licensee: account(who) }
            }
            Self::Claim { license: (campaign, who), informer } => {
                Call::claim_bounty { campaign, licensee: account(who), informer: account(informer) }
            }
            Self::Settle((campaign, who)) => {
                Call::settle_license { campaign, licensee: account(who) }
            }
            Self::Clear(claim @ Claim { license: (campaign, _), period, .. }) => {
                Call::clear_commitment { campaign, period, commitment: claim.commitment() }
            }
            Self::Publish { license: license @ (campaign, who), is_whole } => {
                let mut entries = manifest(license);
                entries[0].0[0] ^= u8::from(!is_whole);
                let manifest = Manifest::truncate_from(entries);
                Call::publish_manifest { campaign, licensee: account(who), manifest }
            }
            Self::Describe { campaign, is_text } => {
                let title = Title::truncate_from(vec![if is_text { b'a' } else { 0xff }]);
                Call::describe_campaign { campaign, title, format: 2 }
            }
            Self::Pledge((campaign, who), amount) => {
                Call::pledge { campaign, informer: account(who), amount }
            }
            Self::SettlePledge((campaign, who)) => {
                Call::settle_pledge { campaign, informer: account(who) }
            }
            Self::Transfer { to, amount: value } => {
                let dest = account(to).into();
                return pallet_balances::Call::transfer_keep_alive { dest, value }.into();
            }
        })
    }
}

impl Claim {
    /// The license and the version that a reveal with this proof names.
    pub fn named(&self, proof: Proof) -> (LicenseId, u32) {
        let Self { license: (campaign, licensee), version, .. } = *self;
        match proof {
            Proof::OfAnotherVersion => (self.license, version ^ 1),
            Proof::AgainstAnotherLicensee => ((campaign, licensee ^ 1), version),
            _ => (self.license, version),
        }
    }

    fn token(&self) -> Token {
        sizes(self.license).0.token(&mark(self.license, self.version), self.period)
    }

    fn commitment(&self) -> Commitment {
        self.token().commit(self.license.0, self.period, account(self.beneficiary).as_ref())
    }

    fn reveal(&self, proof: Proof) -> Call<Runtime> {
        let Self { license, version, period, .. } = *self;
        let (scope, _, periods) = sizes(license);
        let leaves = scope.leaves(&mark(license, version), periods);
        let period_path = tree::path(leaves, period).unwrap_or_default();
        let mut version_path = tree::path(manifest(license), version).unwrap_or_default();
        match proof {
            Proof::WithoutVersionPath => version_path.clear(),
            Proof::WithAFalseSibling => version_path.fill(Node([1; 32])),
            _ => (),
        }
        let ((campaign, licensee), version) = self.named(proof);
        Call::reveal_report {
            campaign,
            licensee: account(licensee),
            version,
            token: self.token(),
            beneficiary: account(self.beneficiary),
            period_path: Path::truncate_from(period_path),
            version_path: Path::truncate_from(version_path),
        }
    }
}

/// The scope, N and K, or any if there is no such campaign.
fn sizes((campaign, _): LicenseId) -> (Scope, u32, u32) {
    let campaign = Campaigns::<Runtime>::get(campaign);
    campaign.map_or((Scope([0; 16]), 2, 1), |it| (it.scope, it.terms.versions, it.terms.periods))
}

fn mark((_, licensee): LicenseId, version: u32) -> [u8; 16] {
    (u128::from(version) << 64 | licensee as u128).to_le_bytes()
}

fn manifest(license: LicenseId) -> Vec<Node> {
    let (scope, versions, periods) = sizes(license);
    (0..versions).map(|version| scope.version_root(&mark(license, version), periods)).collect()
}

fn opening(version: u32) -> Opening {
    Opening { version, blinding: Blinding([9; 32]) }
}
