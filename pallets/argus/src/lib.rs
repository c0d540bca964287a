//! Anti-piracy bounties that nobody has to trust.
//!
//! An owner creates a campaign and grants licenses, locking a bounty for each. A licensee accepts
//! with the evidence of an oblivious transfer. An informer who finds a leaked copy commits to a
//! token of its mark, reveals the token one period later, and is paid. The accused licensee may
//! deny the accused version in zero knowledge, or appeal by opening the evidence.
//!
//! ```text
//!            accept          reveal       a denial, or another version
//! Offered ──────────▶ Normal ───────▶ Accused ───────────────────────────▶ Exonerated
//!                                        └───────────────────────────────▶ Guilty
//!                                             the same version, or silence
//! ```
//!
//! Money stays in its owner's account, under a hold, until it is paid. No call is privileged.

#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

#[cfg(any(test, feature = "runtime-benchmarks"))]
mod benchmarking;
mod campaign;
mod denial;
mod funds;
#[cfg(any(test, feature = "try-runtime"))]
mod invariants;
mod license;
mod manifest;
#[cfg(test)]
mod mock;
mod payout;
mod pledge;
pub mod query;
mod report;
#[cfg(test)]
mod tests;
mod types;
mod verdict;
mod weights;

pub use argus_primitives as primitives;
pub use pallet::*;
pub use types::*;
pub use weights::{MeasuredWeights, WeightInfo};

// The macro generates public items without docs.
#[allow(missing_docs)]
#[frame_support::pallet]
pub mod pallet {
    use alloc::format;
    use alloc::string::String;

    use argus_primitives::{
        Balance, Blinding, BlockNumber, CampaignId, Commitment, Denial, Evidence, Node, Opening,
        Terms, Token,
    };
    use frame_support::pallet_prelude::*;
    use frame_support::traits::fungible::{Inspect, MutateHold};
    use frame_system::pallet_prelude::*;
    use sp_runtime::AccountId32;

    use super::*;

    const STORAGE_VERSION: StorageVersion = StorageVersion::new(1);

    #[pallet::pallet]
    #[pallet::storage_version(STORAGE_VERSION)]
    pub struct Pallet<T>(_);

    /// The protocol hashes accounts and the genesis hash as 32 bytes, which fixes their types.
    #[pallet::config]
    pub trait Config: frame_system::Config<AccountId = AccountId32, Hash: Into<[u8; 32]>> {
        /// The currency of bounties, bonds and deposits.
        type Currency: Inspect<AccountId32, Balance = Balance>
            + MutateHold<AccountId32, Reason = Self::RuntimeHoldReason>;

        /// The runtime's reasons for holding money.
        type RuntimeHoldReason: From<HoldReason>;

        /// Held from an owner for the record of a campaign, which is never erased.
        #[pallet::constant]
        type CampaignDeposit: Get<Balance>;

        /// Held from an owner for the records of a license and of its first 64 reports, which are
        /// never erased once it is accepted. As much is held for a campaign's description.
        #[pallet::constant]
        type LicenseDeposit: Get<Balance>;

        /// Held from whoever submits a commitment, until it is revealed or cleared.
        #[pallet::constant]
        type CommitmentDeposit: Get<Balance>;

        /// The weights of the calls.
        type WeightInfo: WeightInfo;
    }

    /// Why money is held.
    #[pallet::composite_enum]
    pub enum HoldReason {
        /// An owner's bounties, as far as they are neither paid nor released.
        #[codec(index = 0)]
        Bounty,
        /// An owner's bonds against framing a licensee.
        #[codec(index = 1)]
        OwnerBond,
        /// A licensee's bonds against leaking.
        #[codec(index = 2)]
        LicenseeBond,
        /// An owner's deposits for the records of campaigns and licenses.
        #[codec(index = 3)]
        Record,
        /// Deposits for commitments.
        #[codec(index = 4)]
        Commitment,
        /// An owner's pledges to informers.
        #[codec(index = 5)]
        Pledge,
    }

    /// The shortest period and appeal window that this chain allows.
    #[pallet::storage]
    pub type Shortest<T> = StorageValue<_, Lengths, ValueQuery>;

    /// The number of campaigns, which is also the number of the next one.
    #[pallet::storage]
    pub type CampaignCount<T> = StorageValue<_, CampaignId, ValueQuery>;

    /// Every campaign.
    #[pallet::storage]
    pub type Campaigns<T> = StorageMap<_, Twox64Concat, CampaignId, Campaign>;

    /// Every license, by campaign and licensee.
    #[pallet::storage]
    pub type Licenses<T> =
        StorageDoubleMap<_, Twox64Concat, CampaignId, Blake2_128Concat, AccountId32, License>;

    /// The deposit of each commitment that is neither revealed nor cleared, by campaign, period
    /// and commitment.
    #[pallet::storage]
    pub type Commitments<T> = StorageNMap<
        _,
        (
            NMapKey<Twox64Concat, CampaignId>,
            NMapKey<Twox64Concat, u32>,
            NMapKey<Blake2_128Concat, Commitment>,
        ),
        Deposit,
    >;

    /// Every accepted report, by campaign, licensee and informer.
    #[pallet::storage]
    pub type Reports<T> = StorageNMap<
        _,
        (
            NMapKey<Twox64Concat, CampaignId>,
            NMapKey<Blake2_128Concat, AccountId32>,
            NMapKey<Blake2_128Concat, AccountId32>,
        ),
        Report,
    >;

    /// The latest block in which a license's manifest was published, by campaign and licensee. One
    /// of that block's transactions ends with the manifest.
    #[pallet::storage]
    pub type Published<T> =
        StorageDoubleMap<_, Twox64Concat, CampaignId, Blake2_128Concat, AccountId32, BlockNumber>;

    /// Like `Published`, for a manifest that other bytes follow, as those of a multisig's call do.
    /// It has the block, and the number of those bytes.
    #[pallet::storage]
    pub type PublishedWithin<T> = StorageDoubleMap<
        _,
        Twox64Concat,
        CampaignId,
        Blake2_128Concat,
        AccountId32,
        (BlockNumber, u8),
    >;

    /// The title and the bundle's format of each campaign whose owner has given them.
    #[pallet::storage]
    pub type Descriptions<T> = StorageMap<_, Twox64Concat, CampaignId, Description>;

    /// How many of a campaign's licenses have been accused since the chain has had pledges.
    #[pallet::storage]
    pub type AccusedCount<T> = StorageMap<_, Twox64Concat, CampaignId, u32, ValueQuery>;

    /// Every open pledge, by campaign and informer.
    #[pallet::storage]
    pub type Pledges<T> =
        StorageDoubleMap<_, Twox64Concat, CampaignId, Blake2_128Concat, AccountId32, Pledge>;

    /// The settings in which chains with this runtime differ.
    #[pallet::genesis_config]
    pub struct GenesisConfig<T: Config> {
        /// The fewest blocks that a period may have.
        pub shortest_period: BlockNumber,
        /// The fewest blocks that an appeal window may have.
        pub shortest_appeal_window: BlockNumber,
        #[serde(skip)]
        pub _config: PhantomData<T>,
    }

    impl<T: Config> Default for GenesisConfig<T> {
        fn default() -> Self {
            let Lengths { period, appeal_window } = Lengths::default();
            Self {
                shortest_period: period,
                shortest_appeal_window: appeal_window,
                _config: PhantomData,
            }
        }
    }

    impl<T: Config> GenesisConfig<T> {
        /// Names the setting that is out of range, if one is.
        pub fn check(&self) -> Result<(), String> {
            for (field, blocks) in [
                ("shortestPeriod", self.shortest_period),
                ("shortestAppealWindow", self.shortest_appeal_window),
            ] {
                let most = Terms::MAX_LENGTH;
                if !(1..=most).contains(&blocks) {
                    return Err(format!("argus.{field}: must be from 1 to {most} blocks"));
                }
            }
            Ok(())
        }
    }

    #[pallet::genesis_build]
    impl<T: Config> BuildGenesisConfig for GenesisConfig<T> {
        fn build(&self) {
            self.check().expect("the genesis settings are in range");
            Shortest::<T>::put(Lengths {
                period: self.shortest_period,
                appeal_window: self.shortest_appeal_window,
            });
        }
    }

    #[pallet::event]
    #[pallet::generate_deposit(pub(crate) fn deposit_event)]
    pub enum Event<T: Config> {
        /// A campaign began with this block.
        CampaignCreated {
            campaign: CampaignId,
            owner: AccountId32,
            terms: Terms,
            bundle_hash: [u8; 32],
        },
        /// The owner offered a license and locked its bounty.
        LicenseGranted { campaign: CampaignId, licensee: AccountId32, root: Node },
        /// The licensee accepted, and can be accused from now on.
        LicenseAccepted { campaign: CampaignId, licensee: AccountId32, evidence: Evidence },
        /// An offer that was never accepted is gone, and its money is released.
        LicenseWithdrawn { campaign: CampaignId, licensee: AccountId32 },
        /// Someone committed to a report, to be revealed in the next period.
        ReportCommitted {
            campaign: CampaignId,
            period: u32,
            commitment: Commitment,
            depositor: AccountId32,
        },
        /// A report was accepted, and its beneficiary was paid `paid` (B1).
        ReportRevealed {
            campaign: CampaignId,
            licensee: AccountId32,
            version: u32,
            beneficiary: AccountId32,
            rank: u32,
            paid: Balance,
        },
        /// A first report opened a case. The licensee can be convicted after block `deadline`.
        LicenseeAccused {
            campaign: CampaignId,
            licensee: AccountId32,
            version: u32,
            deadline: BlockNumber,
        },
        /// The licensee held another version than the accused one, and was paid the owner's `bond`.
        LicenseeExonerated { campaign: CampaignId, licensee: AccountId32, bond: Balance },
        /// The licensee is guilty, and paid their `bond` to the owner.
        LicenseeConvicted { campaign: CampaignId, licensee: AccountId32, bond: Balance },
        /// An informer was paid `paid` (B2).
        BountyClaimed {
            campaign: CampaignId,
            licensee: AccountId32,
            informer: AccountId32,
            paid: Balance,
        },
        /// The bonds and `released` of the bounty are free again; `owed` stays held for informers.
        LicenseSettled {
            campaign: CampaignId,
            licensee: AccountId32,
            released: Balance,
            owed: Balance,
        },
        /// A commitment that was never revealed is gone, and its deposit is released.
        CommitmentCleared { campaign: CampaignId, period: u32, commitment: Commitment },
        /// `amount` was too small to create the account of `payee`, so it stays with the payer.
        PayoutSkipped { payee: AccountId32, amount: Balance },
        /// This block has the license's manifest.
        ManifestPublished { campaign: CampaignId, licensee: AccountId32 },
        /// The owner gave a campaign's title, and the format of its bundle.
        CampaignDescribed { campaign: CampaignId, title: Title, format: u8 },
        /// The owner locked `amount`, which the campaign's next accusation earns `informer`.
        Pledged { campaign: CampaignId, informer: AccountId32, amount: Balance },
        /// An accusation has followed a pledge, and the informer was paid.
        PledgePaid { campaign: CampaignId, informer: AccountId32, paid: Balance },
        /// Collection ended with no accusation after a pledge, and the owner has it back.
        PledgeReleased { campaign: CampaignId, informer: AccountId32, amount: Balance },
    }

    #[pallet::error]
    pub enum Error<T> {
        /// `versions` must be from 2 to 65,536.
        VersionsOutOfRange,
        /// `periods` must be from 1 to 16,384.
        PeriodsOutOfRange,
        /// `period_length` is below this chain's shortest period, or above 31,536,000 blocks.
        PeriodLengthOutOfRange,
        /// `appeal_window` is below this chain's shortest window, or above 31,536,000 blocks.
        AppealWindowOutOfRange,
        /// `ranks` must be from 1 to 64.
        RanksOutOfRange,
        /// `guaranteed` cannot be more than `bounty`.
        GuaranteeExceedsBounty,
        /// The campaign would outlast the chain's block numbers. Use fewer or shorter periods.
        CampaignTooLong,
        /// There is no campaign with this number.
        UnknownCampaign,
        /// Only the campaign's owner may do this.
        NotOwner,
        /// The campaign's periods are over: it takes no more licenses or commitments.
        CampaignClosed,
        /// The owner's free balance does not cover the bounty.
        CannotCoverBounty,
        /// The free balance does not cover the bond.
        CannotCoverBond,
        /// The free balance does not cover the storage deposit.
        CannotCoverDeposit,
        /// This account already has a license in the campaign.
        AlreadyGranted,
        /// This account has no license in the campaign.
        UnknownLicense,
        /// The license is accepted already, and its evidence cannot be replaced.
        AlreadyAccepted,
        /// The evidence is not a point of the BN254 curve, or is the identity.
        InvalidEvidence,
        /// The campaign is in another period than the one named. Commit for the current one.
        WrongPeriod,
        /// This commitment is on the chain already. It counts, whoever submitted it.
        AlreadyCommitted,
        /// Collection is over: the campaign takes no more reveals.
        CollectionOver,
        /// No such commitment. A reveal needs one to its token and beneficiary, from the period just before.
        UnknownCommitment,
        /// The license has not been accepted, and cannot be reported or published until it is.
        NotAccepted,
        /// The version must be below the campaign's `versions`.
        VersionOutOfRange,
        /// `period_path` is not as long as the tree of periods is deep.
        WrongPeriodPathLength,
        /// `version_path` is not as long as the tree of versions is deep. It may be empty only for the accused version.
        WrongVersionPathLength,
        /// The token and its paths do not lead to the license's root.
        InvalidProof,
        /// This beneficiary has reported this license already.
        AlreadyReported,
        /// The licensee is not accused: there is no case, or it has its verdict.
        NotAccused,
        /// The blinding is 0, or not below the order of the group.
        InvalidBlinding,
        /// The version and blinding do not open the license's evidence.
        WrongOpening,
        /// The licensee still has time to appeal.
        AppealWindowOpen,
        /// The campaign is still collecting reports.
        CollectionOngoing,
        /// This account has not reported this license.
        UnknownReport,
        /// This informer's bounty has been claimed already.
        AlreadyClaimed,
        /// The license has an open case, which needs its verdict first.
        CaseOpen,
        /// The license has been settled already.
        AlreadySettled,
        /// The commitment can still be revealed.
        StillRevealable,
        /// The manifest does not have an entry for each version, or does not hash to the license's root.
        WrongManifest,
        /// The manifest has to be within 64 bytes of the end of its transaction, which is where readers look for it.
        ManifestNotLast,
        /// The proof does not show that the license's evidence holds another version than the accused one.
        WrongDenial,
        /// The campaign has its description already, which cannot be changed.
        AlreadyDescribed,
        /// The title is not UTF-8.
        InvalidTitle,
        /// A pledge cannot be less than the existential deposit.
        PledgeTooSmall,
        /// This informer has an open pledge in the campaign already.
        AlreadyPledged,
        /// The owner's free balance does not cover the pledge.
        CannotCoverPledge,
        /// This account has no open pledge in the campaign.
        UnknownPledge,
    }

    #[pallet::hooks]
    impl<T: Config> Hooks<BlockNumberFor<T>> for Pallet<T> {
        #[cfg(feature = "try-runtime")]
        fn try_state(_: BlockNumberFor<T>) -> Result<(), sp_runtime::TryRuntimeError> {
            Self::do_try_state()
        }
    }

    #[pallet::call(weight = <T as Config>::WeightInfo)]
    impl<T: Config> Pallet<T> {
        /// Starts a campaign in this block, with the sender as its owner. Holds a deposit.
        ///
        /// - `terms`: the rules for each license. Lengths are in blocks, and amounts in 10⁻¹² ARG.
        /// - `bundle_hash`: the SHA-256 of the sealed content.
        /// - `url`: where `/v1/bundle` and `/v1/manifests/{root}` are served.
        #[pallet::call_index(0)]
        pub fn create_campaign(
            origin: OriginFor<T>,
            terms: Terms,
            bundle_hash: [u8; 32],
            url: Url,
        ) -> DispatchResult {
            Self::do_create_campaign(ensure_signed(origin)?, terms, bundle_hash, url)
        }

        /// Offers a license, and holds its bounty, the owner's bond and a deposit. Only the owner
        /// may, before the last period is over.
        ///
        /// - `campaign`: the campaign's number.
        /// - `licensee`: who may accept it.
        /// - `root`: the root of the license's manifest.
        #[pallet::call_index(1)]
        pub fn grant_license(
            origin: OriginFor<T>,
            campaign: CampaignId,
            licensee: AccountId32,
            root: Node,
        ) -> DispatchResult {
            Self::do_grant_license(ensure_signed(origin)?, campaign, licensee, root)
        }

        /// Accepts the license offered to the sender, and holds the licensee's bond. Save the
        /// version v and the blinding r first: there is no appeal without them, and no second try.
        ///
        /// - `campaign`: the campaign's number.
        /// - `evidence`: R = v·W − r·G on BN254, as x ‖ y.
        #[pallet::call_index(2)]
        pub fn accept_license(
            origin: OriginFor<T>,
            campaign: CampaignId,
            evidence: Evidence,
        ) -> DispatchResult {
            Self::do_accept_license(ensure_signed(origin)?, campaign, evidence)
        }

        /// Commits to a report, to reveal it in the next period. Holds a deposit. Anyone may send it.
        ///
        /// - `campaign`: the campaign's number.
        /// - `period`: the current period, counted from 0.
        /// - `commitment`: SHA-256 of "argus/commit" ‖ campaign ‖ period ‖ token ‖ beneficiary.
        #[pallet::call_index(3)]
        pub fn commit_report(
            origin: OriginFor<T>,
            campaign: CampaignId,
            period: u32,
            commitment: Commitment,
        ) -> DispatchResult {
            Self::do_commit_report(ensure_signed(origin)?, campaign, period, commitment)
        }

        /// Reveals a report committed in the period before: accuses the licensee, pays the first part
        /// of the reward (B1), and returns the deposit. Anyone may send it, but only once a block of
        /// the current period is final: a token seen earlier could still be committed by a thief.
        ///
        /// - `campaign`: the campaign's number.
        /// - `licensee`: whose copy leaked.
        /// - `version`: the place of the leaked version in the license's manifest.
        /// - `token`: the mark's token for the period of the commitment.
        /// - `beneficiary`: who is paid, as in the commitment.
        /// - `period_path`: the siblings from the token's leaf up to the root of `version`.
        /// - `version_path`: from there to the license's root. May be empty for the accused version.
        #[pallet::call_index(4)]
        #[pallet::weight(match version_path.len() {
            0 => T::WeightInfo::reveal_cached(),
            depth => T::WeightInfo::reveal_first(depth as u32),
        })]
        #[allow(clippy::too_many_arguments)]
        pub fn reveal_report(
            origin: OriginFor<T>,
            campaign: CampaignId,
            licensee: AccountId32,
            version: u32,
            token: Token,
            beneficiary: AccountId32,
            period_path: Path,
            version_path: Path,
        ) -> DispatchResultWithPostInfo {
            let proof = report::Proof { version, token, period_path, version_path };
            Self::do_reveal_report(ensure_signed(origin)?, campaign, licensee, beneficiary, proof)
        }

        /// Answers an accusation by opening the license's evidence. Another version than the accused
        /// one exonerates, and the same one convicts. Anyone may send it, but only once the
        /// accusation is final: an owner who learns the version sooner can frame for sure.
        ///
        /// - `campaign`: the campaign's number.
        /// - `licensee`: who is accused.
        /// - `version`: v, the version that the licensee drew.
        /// - `blinding`: r, which hides it in the evidence.
        #[pallet::call_index(5)]
        pub fn appeal(
            origin: OriginFor<T>,
            campaign: CampaignId,
            licensee: AccountId32,
            version: u32,
            blinding: Blinding,
        ) -> DispatchResult {
            ensure_signed(origin)?;
            Self::do_appeal(campaign, licensee, Opening { version, blinding })
        }

        /// Convicts a licensee whose appeal window has passed. Anyone may send it.
        ///
        /// - `campaign`: the campaign's number.
        /// - `licensee`: who is accused.
        #[pallet::call_index(6)]
        pub fn confirm_guilty(
            origin: OriginFor<T>,
            campaign: CampaignId,
            licensee: AccountId32,
        ) -> DispatchResult {
            ensure_signed(origin)?;
            Self::do_confirm_guilty(campaign, licensee)
        }

        /// Pays an informer the second part of the reward (B2), at any time after collection has
        /// ended. Anyone may send it.
        ///
        /// - `campaign`: the campaign's number.
        /// - `licensee`: who was reported.
        /// - `informer`: the report's beneficiary, who is paid.
        #[pallet::call_index(7)]
        pub fn claim_bounty(
            origin: OriginFor<T>,
            campaign: CampaignId,
            licensee: AccountId32,
            informer: AccountId32,
        ) -> DispatchResult {
            ensure_signed(origin)?;
            Self::do_claim_bounty(campaign, licensee, informer)
        }

        /// Releases the bonds, and all of the bounty that no informer is owed. Anyone may send it
        /// once collection has ended and no case is open. The owner may also use it at any time to
        /// withdraw an offer that is not yet accepted.
        ///
        /// - `campaign`: the campaign's number.
        /// - `licensee`: whose license is settled.
        #[pallet::call_index(8)]
        pub fn settle_license(
            origin: OriginFor<T>,
            campaign: CampaignId,
            licensee: AccountId32,
        ) -> DispatchResult {
            Self::do_settle_license(ensure_signed(origin)?, campaign, licensee)
        }

        /// Removes a commitment that can no longer be revealed, and returns its deposit to whoever
        /// paid it. Anyone may send it.
        ///
        /// - `campaign`: the campaign's number.
        /// - `period`: the period that it was committed in.
        /// - `commitment`: the commitment.
        #[pallet::call_index(9)]
        pub fn clear_commitment(
            origin: OriginFor<T>,
            campaign: CampaignId,
            period: u32,
            commitment: Commitment,
        ) -> DispatchResult {
            ensure_signed(origin)?;
            Self::do_clear_commitment(campaign, period, commitment)
        }

        /// Puts the manifest of an accepted license into this block, where informers can read it when
        /// its host is gone. Anyone may send it. Only the block's number is kept in storage.
        ///
        /// - `campaign`: the campaign's number.
        /// - `licensee`: whose license it is.
        /// - `manifest`: the root of each version, in order.
        #[pallet::call_index(10)]
        #[pallet::weight(T::WeightInfo::publish_manifest(manifest.len() as u32))]
        pub fn publish_manifest(
            origin: OriginFor<T>,
            campaign: CampaignId,
            licensee: AccountId32,
            manifest: Manifest,
        ) -> DispatchResult {
            ensure_signed(origin)?;
            Self::do_publish_manifest(campaign, licensee, manifest)
        }

        /// Answers an accusation with a proof that the licensee holds another version, which
        /// exonerates. It shows nothing else, so it is safe before the accusation is final. Send it
        /// without a signature, or signed by anyone, who gets the fee back.
        ///
        /// - `campaign`: the campaign's number.
        /// - `licensee`: who is accused.
        /// - `proof`: T ‖ z₁ ‖ z₂, with z₁·(R − a·W) + z₂·G = T + c·W for the accused version a.
        #[pallet::call_index(11)]
        pub fn deny(
            origin: OriginFor<T>,
            campaign: CampaignId,
            licensee: AccountId32,
            proof: Denial,
        ) -> DispatchResultWithPostInfo {
            ensure_none(origin.clone()).or_else(|_| ensure_signed(origin).map(drop))?;
            Self::do_deny(campaign, licensee, &proof)?;
            Ok(Pays::No.into())
        }

        /// Gives a campaign its title, and says which format its bundle has. Only the owner may, and
        /// only once. Holds a deposit.
        ///
        /// - `campaign`: the campaign's number.
        /// - `title`: up to 128 bytes of UTF-8, which may be none.
        /// - `format`: the bundle's. With 2, informers look here only for marks whose locator says so.
        #[pallet::call_index(12)]
        pub fn describe_campaign(
            origin: OriginFor<T>,
            campaign: CampaignId,
            title: Title,
            format: u8,
        ) -> DispatchResult {
            Self::do_describe_campaign(ensure_signed(origin)?, campaign, title, format)
        }

        /// Holds an amount that an informer earns with the campaign's next accusation, whoever makes
        /// it. Only the owner may, before the last period is over.
        ///
        /// - `campaign`: the campaign's number.
        /// - `informer`: who is paid. They can have one open pledge in a campaign.
        /// - `amount`: at least the existential deposit.
        #[pallet::call_index(13)]
        pub fn pledge(
            origin: OriginFor<T>,
            campaign: CampaignId,
            informer: AccountId32,
            amount: Balance,
        ) -> DispatchResult {
            Self::do_pledge(ensure_signed(origin)?, campaign, informer, amount)
        }

        /// Pays a pledge that an accusation has followed. Releases any other, once collection has
        /// ended. Anyone may send it.
        ///
        /// - `campaign`: the campaign's number.
        /// - `informer`: whom it was made to.
        #[pallet::call_index(14)]
        pub fn settle_pledge(
            origin: OriginFor<T>,
            campaign: CampaignId,
            informer: AccountId32,
        ) -> DispatchResult {
            ensure_signed(origin)?;
            Self::do_settle_pledge(campaign, informer)
        }
    }

    // Its successor takes transactions that polkadot.js cannot send.
    #[allow(deprecated)]
    #[pallet::validate_unsigned]
    impl<T: Config> ValidateUnsigned for Pallet<T> {
        type Call = Call<T>;

        fn validate_unsigned(_: TransactionSource, call: &Call<T>) -> TransactionValidity {
            match call {
                Call::deny { campaign, licensee, proof } => {
                    Self::admit_denial(*campaign, licensee, proof)
                }
                _ => InvalidTransaction::Call.into(),
            }
        }
    }
}
