// Written by `npm run generate` from client/lib/metadata.scale. Do not edit.
/* eslint-disable */

// import type lookup before we augment - in some environments
// this is required to allow for ambient/previous definitions
import '@polkadot/api-base/types/consts';

import type { ApiTypes, AugmentedConst } from '@polkadot/api-base/types';
import type { u128 } from '@polkadot/types-codec';

export type __AugmentedConst<ApiType extends ApiTypes> = AugmentedConst<ApiType>;

declare module '@polkadot/api-base/types/consts' {
  interface AugmentedConsts<ApiType extends ApiTypes> {
    argus: {
      /**
       * Held from an owner for the record of a campaign, which is never erased.
       **/
      campaignDeposit: u128 & AugmentedConst<ApiType>;
      /**
       * Held from whoever submits a commitment, until it is revealed or cleared.
       **/
      commitmentDeposit: u128 & AugmentedConst<ApiType>;
      /**
       * Held from an owner for the records of a license and of its first 64 reports, which are
       * never erased once it is accepted. As much is held for a campaign's description.
       **/
      licenseDeposit: u128 & AugmentedConst<ApiType>;
    };
  } // AugmentedConsts
} // declare module
