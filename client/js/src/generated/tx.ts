// Written by `npm run generate` from client/lib/metadata.scale. Do not edit.
/* eslint-disable */

// import type lookup before we augment - in some environments
// this is required to allow for ambient/previous definitions
import '@polkadot/api-base/types/submittable';

import type { ApiTypes, AugmentedSubmittable, SubmittableExtrinsic, SubmittableExtrinsicFunction } from '@polkadot/api-base/types';
import type { Bytes, U8aFixed, Vec, u128, u32, u8 } from '@polkadot/types-codec';
import type { AnyNumber } from '@polkadot/types-codec/types';
import type { AccountId32 } from '@polkadot/types/interfaces/runtime';
import type { ArgusPrimitivesDenial, ArgusPrimitivesEvidence, ArgusPrimitivesEvidenceBlinding, ArgusPrimitivesTerms, ArgusPrimitivesToken, ArgusPrimitivesTokenCommitment, ArgusPrimitivesTreeNode } from '@polkadot/types/lookup';

export type __AugmentedSubmittable = AugmentedSubmittable<() => unknown>;
export type __SubmittableExtrinsic<ApiType extends ApiTypes> = SubmittableExtrinsic<ApiType>;
export type __SubmittableExtrinsicFunction<ApiType extends ApiTypes> = SubmittableExtrinsicFunction<ApiType>;

declare module '@polkadot/api-base/types/submittable' {
  interface AugmentedSubmittables<ApiType extends ApiTypes> {
    argus: {
      /**
       * Accepts the license offered to the sender, and holds the licensee's bond. Save the
       * version v and the blinding r first: there is no appeal without them, and no second try.
       * 
       * - `campaign`: the campaign's number.
       * - `evidence`: R = v·W − r·G on BN254, as x ‖ y.
       **/
      acceptLicense: AugmentedSubmittable<(campaign: u32 | AnyNumber | Uint8Array, evidence: ArgusPrimitivesEvidence | string | Uint8Array) => SubmittableExtrinsic<ApiType>, [u32, ArgusPrimitivesEvidence]>;
      /**
       * Answers an accusation by opening the license's evidence. Another version than the accused
       * one exonerates, and the same one convicts. Anyone may send it, but only once the
       * accusation is final: an owner who learns the version sooner can frame for sure.
       * 
       * - `campaign`: the campaign's number.
       * - `licensee`: who is accused.
       * - `version`: v, the version that the licensee drew.
       * - `blinding`: r, which hides it in the evidence.
       **/
      appeal: AugmentedSubmittable<(campaign: u32 | AnyNumber | Uint8Array, licensee: AccountId32 | string | Uint8Array, version: u32 | AnyNumber | Uint8Array, blinding: ArgusPrimitivesEvidenceBlinding | string | Uint8Array) => SubmittableExtrinsic<ApiType>, [u32, AccountId32, u32, ArgusPrimitivesEvidenceBlinding]>;
      /**
       * Pays an informer the second part of the reward (B2), at any time after collection has
       * ended. Anyone may send it.
       * 
       * - `campaign`: the campaign's number.
       * - `licensee`: who was reported.
       * - `informer`: the report's beneficiary, who is paid.
       **/
      claimBounty: AugmentedSubmittable<(campaign: u32 | AnyNumber | Uint8Array, licensee: AccountId32 | string | Uint8Array, informer: AccountId32 | string | Uint8Array) => SubmittableExtrinsic<ApiType>, [u32, AccountId32, AccountId32]>;
      /**
       * Removes a commitment that can no longer be revealed, and returns its deposit to whoever
       * paid it. Anyone may send it.
       * 
       * - `campaign`: the campaign's number.
       * - `period`: the period that it was committed in.
       * - `commitment`: the commitment.
       **/
      clearCommitment: AugmentedSubmittable<(campaign: u32 | AnyNumber | Uint8Array, period: u32 | AnyNumber | Uint8Array, commitment: ArgusPrimitivesTokenCommitment | string | Uint8Array) => SubmittableExtrinsic<ApiType>, [u32, u32, ArgusPrimitivesTokenCommitment]>;
      /**
       * Commits to a report, to reveal it in the next period. Holds a deposit. Anyone may send it.
       * 
       * - `campaign`: the campaign's number.
       * - `period`: the current period, counted from 0.
       * - `commitment`: SHA-256 of "argus/commit" ‖ campaign ‖ period ‖ token ‖ beneficiary.
       **/
      commitReport: AugmentedSubmittable<(campaign: u32 | AnyNumber | Uint8Array, period: u32 | AnyNumber | Uint8Array, commitment: ArgusPrimitivesTokenCommitment | string | Uint8Array) => SubmittableExtrinsic<ApiType>, [u32, u32, ArgusPrimitivesTokenCommitment]>;
      /**
       * Convicts a licensee whose appeal window has passed. Anyone may send it.
       * 
       * - `campaign`: the campaign's number.
       * - `licensee`: who is accused.
       **/
      confirmGuilty: AugmentedSubmittable<(campaign: u32 | AnyNumber | Uint8Array, licensee: AccountId32 | string | Uint8Array) => SubmittableExtrinsic<ApiType>, [u32, AccountId32]>;
      /**
       * Starts a campaign in this block, with the sender as its owner. Holds a deposit.
       * 
       * - `terms`: the rules for each license. Lengths are in blocks, and amounts in 10⁻¹² ARG.
       * - `bundle_hash`: the SHA-256 of the sealed content.
       * - `url`: where `/v1/bundle` and `/v1/manifests/{root}` are served.
       **/
      createCampaign: AugmentedSubmittable<(terms: ArgusPrimitivesTerms | { versions?: any; periods?: any; periodLength?: any; appealWindow?: any; bounty?: any; guaranteed?: any; ranks?: any; ownerBond?: any; licenseeBond?: any } | string | Uint8Array, bundleHash: U8aFixed | string | Uint8Array, url: Bytes | string | Uint8Array) => SubmittableExtrinsic<ApiType>, [ArgusPrimitivesTerms, U8aFixed, Bytes]>;
      /**
       * Answers an accusation with a proof that the licensee holds another version, which
       * exonerates. It shows nothing else, so it is safe before the accusation is final. Send it
       * without a signature, or signed by anyone, who gets the fee back.
       * 
       * - `campaign`: the campaign's number.
       * - `licensee`: who is accused.
       * - `proof`: T ‖ z₁ ‖ z₂, with z₁·(R − a·W) + z₂·G = T + c·W for the accused version a.
       **/
      deny: AugmentedSubmittable<(campaign: u32 | AnyNumber | Uint8Array, licensee: AccountId32 | string | Uint8Array, proof: ArgusPrimitivesDenial | string | Uint8Array) => SubmittableExtrinsic<ApiType>, [u32, AccountId32, ArgusPrimitivesDenial]>;
      /**
       * Gives a campaign its title, and says which format its bundle has. Only the owner may, and
       * only once. Holds a deposit.
       * 
       * - `campaign`: the campaign's number.
       * - `title`: up to 128 bytes of UTF-8, which may be none.
       * - `format`: the bundle's. With 2, informers look here only for marks whose locator says so.
       **/
      describeCampaign: AugmentedSubmittable<(campaign: u32 | AnyNumber | Uint8Array, title: Bytes | string | Uint8Array, format: u8 | AnyNumber | Uint8Array) => SubmittableExtrinsic<ApiType>, [u32, Bytes, u8]>;
      /**
       * Offers a license, and holds its bounty, the owner's bond and a deposit. Only the owner
       * may, before the last period is over.
       * 
       * - `campaign`: the campaign's number.
       * - `licensee`: who may accept it.
       * - `root`: the root of the license's manifest.
       **/
      grantLicense: AugmentedSubmittable<(campaign: u32 | AnyNumber | Uint8Array, licensee: AccountId32 | string | Uint8Array, root: ArgusPrimitivesTreeNode | string | Uint8Array) => SubmittableExtrinsic<ApiType>, [u32, AccountId32, ArgusPrimitivesTreeNode]>;
      /**
       * Holds an amount that an informer earns with the campaign's next accusation, whoever makes
       * it. Only the owner may, before the last period is over.
       * 
       * - `campaign`: the campaign's number.
       * - `informer`: who is paid. They can have one open pledge in a campaign.
       * - `amount`: at least the existential deposit.
       **/
      pledge: AugmentedSubmittable<(campaign: u32 | AnyNumber | Uint8Array, informer: AccountId32 | string | Uint8Array, amount: u128 | AnyNumber | Uint8Array) => SubmittableExtrinsic<ApiType>, [u32, AccountId32, u128]>;
      /**
       * Puts the manifest of an accepted license into this block, where informers can read it when
       * its host is gone. Anyone may send it. Only the block's number is kept in storage.
       * 
       * - `campaign`: the campaign's number.
       * - `licensee`: whose license it is.
       * - `manifest`: the root of each version, in order.
       **/
      publishManifest: AugmentedSubmittable<(campaign: u32 | AnyNumber | Uint8Array, licensee: AccountId32 | string | Uint8Array, manifest: Vec<ArgusPrimitivesTreeNode> | (ArgusPrimitivesTreeNode | string | Uint8Array)[]) => SubmittableExtrinsic<ApiType>, [u32, AccountId32, Vec<ArgusPrimitivesTreeNode>]>;
      /**
       * Reveals a report committed in the period before: accuses the licensee, pays the first part
       * of the reward (B1), and returns the deposit. Anyone may send it, but only once a block of
       * the current period is final: a token seen earlier could still be committed by a thief.
       * 
       * - `campaign`: the campaign's number.
       * - `licensee`: whose copy leaked.
       * - `version`: the place of the leaked version in the license's manifest.
       * - `token`: the mark's token for the period of the commitment.
       * - `beneficiary`: who is paid, as in the commitment.
       * - `period_path`: the siblings from the token's leaf up to the root of `version`.
       * - `version_path`: from there to the license's root. May be empty for the accused version.
       **/
      revealReport: AugmentedSubmittable<(campaign: u32 | AnyNumber | Uint8Array, licensee: AccountId32 | string | Uint8Array, version: u32 | AnyNumber | Uint8Array, token: ArgusPrimitivesToken | string | Uint8Array, beneficiary: AccountId32 | string | Uint8Array, periodPath: Vec<ArgusPrimitivesTreeNode> | (ArgusPrimitivesTreeNode | string | Uint8Array)[], versionPath: Vec<ArgusPrimitivesTreeNode> | (ArgusPrimitivesTreeNode | string | Uint8Array)[]) => SubmittableExtrinsic<ApiType>, [u32, AccountId32, u32, ArgusPrimitivesToken, AccountId32, Vec<ArgusPrimitivesTreeNode>, Vec<ArgusPrimitivesTreeNode>]>;
      /**
       * Releases the bonds, and all of the bounty that no informer is owed. Anyone may send it
       * once collection has ended and no case is open. The owner may also use it at any time to
       * withdraw an offer that is not yet accepted.
       * 
       * - `campaign`: the campaign's number.
       * - `licensee`: whose license is settled.
       **/
      settleLicense: AugmentedSubmittable<(campaign: u32 | AnyNumber | Uint8Array, licensee: AccountId32 | string | Uint8Array) => SubmittableExtrinsic<ApiType>, [u32, AccountId32]>;
      /**
       * Pays a pledge that an accusation has followed. Releases any other, once collection has
       * ended. Anyone may send it.
       * 
       * - `campaign`: the campaign's number.
       * - `informer`: whom it was made to.
       **/
      settlePledge: AugmentedSubmittable<(campaign: u32 | AnyNumber | Uint8Array, informer: AccountId32 | string | Uint8Array) => SubmittableExtrinsic<ApiType>, [u32, AccountId32]>;
    };
  } // AugmentedSubmittables
} // declare module
