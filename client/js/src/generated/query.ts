// Written by `npm run generate` from client/lib/metadata.scale. Do not edit.
/* eslint-disable */

// import type lookup before we augment - in some environments
// this is required to allow for ambient/previous definitions
import '@polkadot/api-base/types/storage';

import type { ApiTypes, AugmentedQuery, QueryableStorageEntry } from '@polkadot/api-base/types';
import type { Option, u32, u8 } from '@polkadot/types-codec';
import type { AnyNumber, ITuple } from '@polkadot/types-codec/types';
import type { AccountId32 } from '@polkadot/types/interfaces/runtime';
import type { ArgusPrimitivesTokenCommitment, PalletArgusCampaign, PalletArgusDeposit, PalletArgusDescription, PalletArgusLengths, PalletArgusLicense, PalletArgusPledge, PalletArgusReport } from '@polkadot/types/lookup';
import type { Observable } from '@polkadot/types/types';

export type __AugmentedQuery<ApiType extends ApiTypes> = AugmentedQuery<ApiType, () => unknown>;
export type __QueryableStorageEntry<ApiType extends ApiTypes> = QueryableStorageEntry<ApiType>;

declare module '@polkadot/api-base/types/storage' {
  interface AugmentedQueries<ApiType extends ApiTypes> {
    argus: {
      /**
       * How many of a campaign's licenses have been accused since the chain has had pledges.
       **/
      accusedCount: AugmentedQuery<ApiType, (arg: u32 | AnyNumber | Uint8Array) => Observable<u32>, [u32]>;
      /**
       * The number of campaigns, which is also the number of the next one.
       **/
      campaignCount: AugmentedQuery<ApiType, () => Observable<u32>, []>;
      /**
       * Every campaign.
       **/
      campaigns: AugmentedQuery<ApiType, (arg: u32 | AnyNumber | Uint8Array) => Observable<Option<PalletArgusCampaign>>, [u32]>;
      /**
       * The deposit of each commitment that is neither revealed nor cleared, by campaign, period
       * and commitment.
       **/
      commitments: AugmentedQuery<ApiType, (arg1: u32 | AnyNumber | Uint8Array, arg2: u32 | AnyNumber | Uint8Array, arg3: ArgusPrimitivesTokenCommitment | string | Uint8Array) => Observable<Option<PalletArgusDeposit>>, [u32, u32, ArgusPrimitivesTokenCommitment]>;
      /**
       * The title and the bundle's format of each campaign whose owner has given them.
       **/
      descriptions: AugmentedQuery<ApiType, (arg: u32 | AnyNumber | Uint8Array) => Observable<Option<PalletArgusDescription>>, [u32]>;
      /**
       * Every license, by campaign and licensee.
       **/
      licenses: AugmentedQuery<ApiType, (arg1: u32 | AnyNumber | Uint8Array, arg2: AccountId32 | string | Uint8Array) => Observable<Option<PalletArgusLicense>>, [u32, AccountId32]>;
      /**
       * Every open pledge, by campaign and informer.
       **/
      pledges: AugmentedQuery<ApiType, (arg1: u32 | AnyNumber | Uint8Array, arg2: AccountId32 | string | Uint8Array) => Observable<Option<PalletArgusPledge>>, [u32, AccountId32]>;
      /**
       * The latest block in which a license's manifest was published, by campaign and licensee. One
       * of that block's transactions ends with the manifest.
       **/
      published: AugmentedQuery<ApiType, (arg1: u32 | AnyNumber | Uint8Array, arg2: AccountId32 | string | Uint8Array) => Observable<Option<u32>>, [u32, AccountId32]>;
      /**
       * Like `Published`, for a manifest that other bytes follow, as those of a multisig's call do.
       * It has the block, and the number of those bytes.
       **/
      publishedWithin: AugmentedQuery<ApiType, (arg1: u32 | AnyNumber | Uint8Array, arg2: AccountId32 | string | Uint8Array) => Observable<Option<ITuple<[u32, u8]>>>, [u32, AccountId32]>;
      /**
       * Every accepted report, by campaign, licensee and informer.
       **/
      reports: AugmentedQuery<ApiType, (arg1: u32 | AnyNumber | Uint8Array, arg2: AccountId32 | string | Uint8Array, arg3: AccountId32 | string | Uint8Array) => Observable<Option<PalletArgusReport>>, [u32, AccountId32, AccountId32]>;
      /**
       * The shortest period and appeal window that this chain allows.
       **/
      shortest: AugmentedQuery<ApiType, () => Observable<PalletArgusLengths>, []>;
    };
  } // AugmentedQueries
} // declare module
