// Written by `npm run generate` from client/lib/metadata.scale. Do not edit.
/* eslint-disable */

// import type lookup before we augment - in some environments
// this is required to allow for ambient/previous definitions
import '@polkadot/api-base/types/calls';

import type { ApiTypes, AugmentedCall, DecoratedCallBase } from '@polkadot/api-base/types';
import type { Option, Result, u32 } from '@polkadot/types-codec';
import type { AnyNumber } from '@polkadot/types-codec/types';
import type { AccountId32 } from '@polkadot/types/interfaces/runtime';
import type { PalletArgusQueryCampaignView, PalletArgusQueryNextReward, PalletArgusQueryPageDue, PalletArgusQueryPageLicenseView, PalletArgusQueryQueryError } from '@polkadot/types/lookup';
import type { Observable } from '@polkadot/types/types';

export type __AugmentedCall<ApiType extends ApiTypes> = AugmentedCall<ApiType>;
export type __DecoratedCallBase<ApiType extends ApiTypes> = DecoratedCallBase<ApiType>;

declare module '@polkadot/api-base/types/calls' {
  interface AugmentedCalls<ApiType extends ApiTypes> {
    /** 0x1e3d3e6629bdd1f7/ */
    argusApi: {
      /**
       * A campaign with its current period.
       **/
      campaign: AugmentedCall<ApiType, (campaign: u32 | AnyNumber | Uint8Array) => Observable<Result<PalletArgusQueryCampaignView, PalletArgusQueryQueryError>>>;
      /**
       * What `informer` has earned on the page of licenses that `after` and `limit` name.
       **/
      dues: AugmentedCall<ApiType, (campaign: u32 | AnyNumber | Uint8Array, informer: AccountId32 | string | Uint8Array, after: Option<AccountId32> | null | Uint8Array | AccountId32 | string, limit: u32 | AnyNumber | Uint8Array) => Observable<Result<PalletArgusQueryPageDue, PalletArgusQueryQueryError>>>;
      /**
       * Up to `limit` licenses, from the one that follows `after`. The limit is at most 500.
       **/
      licenses: AugmentedCall<ApiType, (campaign: u32 | AnyNumber | Uint8Array, after: Option<AccountId32> | null | Uint8Array | AccountId32 | string, limit: u32 | AnyNumber | Uint8Array) => Observable<Result<PalletArgusQueryPageLicenseView, PalletArgusQueryQueryError>>>;
      /**
       * What the next report on a license would earn.
       **/
      nextReward: AugmentedCall<ApiType, (campaign: u32 | AnyNumber | Uint8Array, licensee: AccountId32 | string | Uint8Array) => Observable<Result<PalletArgusQueryNextReward, PalletArgusQueryQueryError>>>;
    };
  } // AugmentedCalls
} // declare module
