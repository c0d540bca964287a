// Written by `npm run generate` from client/lib/metadata.scale. Do not edit.
/* eslint-disable */

// import type lookup before we augment - in some environments
// this is required to allow for ambient/previous definitions
import '@polkadot/api-base/types/submittable';

import type { ApiTypes, AugmentedSubmittable, SubmittableExtrinsic, SubmittableExtrinsicFunction } from '@polkadot/api-base/types';
import type { Bytes, U8aFixed, Vec, u32 } from '@polkadot/types-codec';
import type { AnyNumber } from '@polkadot/types-codec/types';
import type { AccountId32 } from '@polkadot/types/interfaces/runtime';
import type { ArgusPrimitivesEvidence, ArgusPrimitivesEvidenceBlinding, ArgusPrimitivesTerms, ArgusPrimitivesToken, ArgusPrimitivesTokenCommitment, ArgusPrimitivesTreeNode } from '@polkadot/types/lookup';

export type __AugmentedSubmittable = AugmentedSubmittable<() => unknown>;
export type __SubmittableExtrinsic<ApiType extends ApiTypes> = SubmittableExtrinsic<ApiType>;
export type __SubmittableExtrinsicFunction<ApiType extends ApiTypes> = SubmittableExtrinsicFunction<ApiType>;

declare module '@polkadot/api-base/types/submittable' {
  interface AugmentedSubmittables<ApiType extends ApiTypes> {
    argus: {
      /**
       * Accepts the license offered to the sender, and holds the licensee's bond.
       * 
       * `evidence` is R = v·W − r·G. Save the version v and the blinding r first: there is no
       * appeal without them, and no second evidence.
       **/
      acceptLicense: AugmentedSubmittable<(campaign: u32 | AnyNumber | Uint8Array, evidence: ArgusPrimitivesEvidence | string | Uint8Array) => SubmittableExtrinsic<ApiType>, [u32, ArgusPrimitivesEvidence]>;
      /**
       * Answers an accusation by opening the license's evidence. Anyone may send it.
       * 
       * Another `version` than the accused one exonerates, and the same one convicts. Send it
       * only once the accusation is final: an owner who learns the version can frame for sure.
       **/
      appeal: AugmentedSubmittable<(campaign: u32 | AnyNumber | Uint8Array, licensee: AccountId32 | string | Uint8Array, version: u32 | AnyNumber | Uint8Array, blinding: ArgusPrimitivesEvidenceBlinding | string | Uint8Array) => SubmittableExtrinsic<ApiType>, [u32, AccountId32, u32, ArgusPrimitivesEvidenceBlinding]>;
      /**
       * Pays `informer` B2, at any time after collection has ended. Anyone may send it.
       **/
      claimBounty: AugmentedSubmittable<(campaign: u32 | AnyNumber | Uint8Array, licensee: AccountId32 | string | Uint8Array, informer: AccountId32 | string | Uint8Array) => SubmittableExtrinsic<ApiType>, [u32, AccountId32, AccountId32]>;
      /**
       * Removes a commitment that can no longer be revealed, and returns its deposit to whoever
       * paid it. Anyone may send it.
       **/
      clearCommitment: AugmentedSubmittable<(campaign: u32 | AnyNumber | Uint8Array, period: u32 | AnyNumber | Uint8Array, commitment: ArgusPrimitivesTokenCommitment | string | Uint8Array) => SubmittableExtrinsic<ApiType>, [u32, u32, ArgusPrimitivesTokenCommitment]>;
      /**
       * Commits to a report in the current `period`, to reveal it in the next. Holds a deposit.
       * 
       * `commitment` is H("argus/commit" ‖ campaign ‖ period ‖ token ‖ beneficiary).
       **/
      commitReport: AugmentedSubmittable<(campaign: u32 | AnyNumber | Uint8Array, period: u32 | AnyNumber | Uint8Array, commitment: ArgusPrimitivesTokenCommitment | string | Uint8Array) => SubmittableExtrinsic<ApiType>, [u32, u32, ArgusPrimitivesTokenCommitment]>;
      /**
       * Convicts a licensee whose appeal window has passed. Anyone may send it.
       **/
      confirmGuilty: AugmentedSubmittable<(campaign: u32 | AnyNumber | Uint8Array, licensee: AccountId32 | string | Uint8Array) => SubmittableExtrinsic<ApiType>, [u32, AccountId32]>;
      /**
       * Starts a campaign in this block, with the sender as its owner. Holds a deposit.
       * 
       * - `terms`: the rules for each license.
       * - `bundle_hash`: the SHA-256 of the sealed content.
       * - `url`: where `/v1/bundle` and `/v1/manifests/{root}` are served.
       **/
      createCampaign: AugmentedSubmittable<(terms: ArgusPrimitivesTerms | { versions?: any; periods?: any; periodLength?: any; appealWindow?: any; bounty?: any; guaranteed?: any; ranks?: any; ownerBond?: any; licenseeBond?: any } | string | Uint8Array, bundleHash: U8aFixed | string | Uint8Array, url: Bytes | string | Uint8Array) => SubmittableExtrinsic<ApiType>, [ArgusPrimitivesTerms, U8aFixed, Bytes]>;
      /**
       * Offers `licensee` a license, before the last period is over. Only the owner may.
       * 
       * Holds the bounty, the owner's bond and a deposit. `root` is the root of the license's
       * manifest.
       **/
      grantLicense: AugmentedSubmittable<(campaign: u32 | AnyNumber | Uint8Array, licensee: AccountId32 | string | Uint8Array, root: ArgusPrimitivesTreeNode | string | Uint8Array) => SubmittableExtrinsic<ApiType>, [u32, AccountId32, ArgusPrimitivesTreeNode]>;
      /**
       * Reveals a report committed in the period before: accuses `licensee`, pays B1 to
       * `beneficiary`, and returns the commitment's deposit. Anyone may send it.
       * 
       * Send it only once a block of the current period is final. A token seen earlier could
       * still be committed by a thief.
       * 
       * - `period_path`: from the token's leaf to the root of `version`.
       * - `version_path`: from there to the license's root. May be empty for the accused version.
       **/
      revealReport: AugmentedSubmittable<(campaign: u32 | AnyNumber | Uint8Array, licensee: AccountId32 | string | Uint8Array, version: u32 | AnyNumber | Uint8Array, token: ArgusPrimitivesToken | string | Uint8Array, beneficiary: AccountId32 | string | Uint8Array, periodPath: Vec<ArgusPrimitivesTreeNode> | (ArgusPrimitivesTreeNode | string | Uint8Array)[], versionPath: Vec<ArgusPrimitivesTreeNode> | (ArgusPrimitivesTreeNode | string | Uint8Array)[]) => SubmittableExtrinsic<ApiType>, [u32, AccountId32, u32, ArgusPrimitivesToken, AccountId32, Vec<ArgusPrimitivesTreeNode>, Vec<ArgusPrimitivesTreeNode>]>;
      /**
       * Releases the bonds, and all of the bounty that no informer is owed. Anyone may send it
       * once collection has ended and no case is open.
       * 
       * The owner may also use it at any time to withdraw an offer that is not yet accepted.
       **/
      settleLicense: AugmentedSubmittable<(campaign: u32 | AnyNumber | Uint8Array, licensee: AccountId32 | string | Uint8Array) => SubmittableExtrinsic<ApiType>, [u32, AccountId32]>;
    };
  } // AugmentedSubmittables
} // declare module
