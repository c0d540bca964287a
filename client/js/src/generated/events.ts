// Written by `npm run generate` from client/lib/metadata.scale. Do not edit.
/* eslint-disable */

// import type lookup before we augment - in some environments
// this is required to allow for ambient/previous definitions
import '@polkadot/api-base/types/events';

import type { ApiTypes, AugmentedEvent } from '@polkadot/api-base/types';
import type { Bytes, U8aFixed, u128, u32, u8 } from '@polkadot/types-codec';
import type { AccountId32 } from '@polkadot/types/interfaces/runtime';
import type { ArgusPrimitivesEvidence, ArgusPrimitivesTerms, ArgusPrimitivesTokenCommitment, ArgusPrimitivesTreeNode } from '@polkadot/types/lookup';

export type __AugmentedEvent<ApiType extends ApiTypes> = AugmentedEvent<ApiType>;

declare module '@polkadot/api-base/types/events' {
  interface AugmentedEvents<ApiType extends ApiTypes> {
    argus: {
      /**
       * An informer was paid `paid` (B2).
       **/
      BountyClaimed: AugmentedEvent<ApiType, [campaign: u32, licensee: AccountId32, informer: AccountId32, paid: u128], { campaign: u32, licensee: AccountId32, informer: AccountId32, paid: u128 }>;
      /**
       * A campaign began with this block.
       **/
      CampaignCreated: AugmentedEvent<ApiType, [campaign: u32, owner: AccountId32, terms: ArgusPrimitivesTerms, bundleHash: U8aFixed], { campaign: u32, owner: AccountId32, terms: ArgusPrimitivesTerms, bundleHash: U8aFixed }>;
      /**
       * The owner gave a campaign's title, and the format of its bundle.
       **/
      CampaignDescribed: AugmentedEvent<ApiType, [campaign: u32, title: Bytes, format: u8], { campaign: u32, title: Bytes, format: u8 }>;
      /**
       * A commitment that was never revealed is gone, and its deposit is released.
       **/
      CommitmentCleared: AugmentedEvent<ApiType, [campaign: u32, period: u32, commitment: ArgusPrimitivesTokenCommitment], { campaign: u32, period: u32, commitment: ArgusPrimitivesTokenCommitment }>;
      /**
       * The licensee accepted, and can be accused from now on.
       **/
      LicenseAccepted: AugmentedEvent<ApiType, [campaign: u32, licensee: AccountId32, evidence: ArgusPrimitivesEvidence], { campaign: u32, licensee: AccountId32, evidence: ArgusPrimitivesEvidence }>;
      /**
       * A first report opened a case. The licensee can be convicted after block `deadline`.
       **/
      LicenseeAccused: AugmentedEvent<ApiType, [campaign: u32, licensee: AccountId32, version: u32, deadline: u32], { campaign: u32, licensee: AccountId32, version: u32, deadline: u32 }>;
      /**
       * The licensee is guilty, and paid their `bond` to the owner.
       **/
      LicenseeConvicted: AugmentedEvent<ApiType, [campaign: u32, licensee: AccountId32, bond: u128], { campaign: u32, licensee: AccountId32, bond: u128 }>;
      /**
       * The licensee held another version than the accused one, and was paid the owner's `bond`.
       **/
      LicenseeExonerated: AugmentedEvent<ApiType, [campaign: u32, licensee: AccountId32, bond: u128], { campaign: u32, licensee: AccountId32, bond: u128 }>;
      /**
       * The owner offered a license and locked its bounty.
       **/
      LicenseGranted: AugmentedEvent<ApiType, [campaign: u32, licensee: AccountId32, root: ArgusPrimitivesTreeNode], { campaign: u32, licensee: AccountId32, root: ArgusPrimitivesTreeNode }>;
      /**
       * The bonds and `released` of the bounty are free again; `owed` stays held for informers.
       **/
      LicenseSettled: AugmentedEvent<ApiType, [campaign: u32, licensee: AccountId32, released: u128, owed: u128], { campaign: u32, licensee: AccountId32, released: u128, owed: u128 }>;
      /**
       * An offer that was never accepted is gone, and its money is released.
       **/
      LicenseWithdrawn: AugmentedEvent<ApiType, [campaign: u32, licensee: AccountId32], { campaign: u32, licensee: AccountId32 }>;
      /**
       * This block has the license's manifest.
       **/
      ManifestPublished: AugmentedEvent<ApiType, [campaign: u32, licensee: AccountId32], { campaign: u32, licensee: AccountId32 }>;
      /**
       * `amount` was too small to create the account of `payee`, so it stays with the payer.
       **/
      PayoutSkipped: AugmentedEvent<ApiType, [payee: AccountId32, amount: u128], { payee: AccountId32, amount: u128 }>;
      /**
       * The owner locked `amount`, which the campaign's next accusation earns `informer`.
       **/
      Pledged: AugmentedEvent<ApiType, [campaign: u32, informer: AccountId32, amount: u128], { campaign: u32, informer: AccountId32, amount: u128 }>;
      /**
       * An accusation has followed a pledge, and the informer was paid.
       **/
      PledgePaid: AugmentedEvent<ApiType, [campaign: u32, informer: AccountId32, paid: u128], { campaign: u32, informer: AccountId32, paid: u128 }>;
      /**
       * Collection ended with no accusation after a pledge, and the owner has it back.
       **/
      PledgeReleased: AugmentedEvent<ApiType, [campaign: u32, informer: AccountId32, amount: u128], { campaign: u32, informer: AccountId32, amount: u128 }>;
      /**
       * Someone committed to a report, to be revealed in the next period.
       **/
      ReportCommitted: AugmentedEvent<ApiType, [campaign: u32, period: u32, commitment: ArgusPrimitivesTokenCommitment, depositor: AccountId32], { campaign: u32, period: u32, commitment: ArgusPrimitivesTokenCommitment, depositor: AccountId32 }>;
      /**
       * A report was accepted, and its beneficiary was paid `paid` (B1).
       **/
      ReportRevealed: AugmentedEvent<ApiType, [campaign: u32, licensee: AccountId32, version: u32, beneficiary: AccountId32, rank: u32, paid: u128], { campaign: u32, licensee: AccountId32, version: u32, beneficiary: AccountId32, rank: u32, paid: u128 }>;
    };
  } // AugmentedEvents
} // declare module
