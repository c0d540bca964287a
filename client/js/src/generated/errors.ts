// Written by `npm run generate` from client/lib/metadata.scale. Do not edit.
/* eslint-disable */

// import type lookup before we augment - in some environments
// this is required to allow for ambient/previous definitions
import '@polkadot/api-base/types/errors';

import type { ApiTypes, AugmentedError } from '@polkadot/api-base/types';

export type __AugmentedError<ApiType extends ApiTypes> = AugmentedError<ApiType>;

declare module '@polkadot/api-base/types/errors' {
  interface AugmentedErrors<ApiType extends ApiTypes> {
    argus: {
      /**
       * The license is accepted already, and its evidence cannot be replaced.
       **/
      AlreadyAccepted: AugmentedError<ApiType>;
      /**
       * This informer's bounty has been claimed already.
       **/
      AlreadyClaimed: AugmentedError<ApiType>;
      /**
       * This commitment is on the chain already. It counts, whoever submitted it.
       **/
      AlreadyCommitted: AugmentedError<ApiType>;
      /**
       * The campaign has its description already, which cannot be changed.
       **/
      AlreadyDescribed: AugmentedError<ApiType>;
      /**
       * This account already has a license in the campaign.
       **/
      AlreadyGranted: AugmentedError<ApiType>;
      /**
       * This informer has an open pledge in the campaign already.
       **/
      AlreadyPledged: AugmentedError<ApiType>;
      /**
       * This beneficiary has reported this license already.
       **/
      AlreadyReported: AugmentedError<ApiType>;
      /**
       * The license has been settled already.
       **/
      AlreadySettled: AugmentedError<ApiType>;
      /**
       * The licensee still has time to appeal.
       **/
      AppealWindowOpen: AugmentedError<ApiType>;
      /**
       * `appeal_window` is below this chain's shortest window, or above 31,536,000 blocks.
       **/
      AppealWindowOutOfRange: AugmentedError<ApiType>;
      /**
       * The campaign's periods are over: it takes no more licenses or commitments.
       **/
      CampaignClosed: AugmentedError<ApiType>;
      /**
       * The campaign would outlast the chain's block numbers. Use fewer or shorter periods.
       **/
      CampaignTooLong: AugmentedError<ApiType>;
      /**
       * The free balance does not cover the bond.
       **/
      CannotCoverBond: AugmentedError<ApiType>;
      /**
       * The owner's free balance does not cover the bounty.
       **/
      CannotCoverBounty: AugmentedError<ApiType>;
      /**
       * The free balance does not cover the storage deposit.
       **/
      CannotCoverDeposit: AugmentedError<ApiType>;
      /**
       * The owner's free balance does not cover the pledge.
       **/
      CannotCoverPledge: AugmentedError<ApiType>;
      /**
       * The license has an open case, which needs its verdict first.
       **/
      CaseOpen: AugmentedError<ApiType>;
      /**
       * The campaign is still collecting reports.
       **/
      CollectionOngoing: AugmentedError<ApiType>;
      /**
       * Collection is over: the campaign takes no more reveals.
       **/
      CollectionOver: AugmentedError<ApiType>;
      /**
       * `guaranteed` cannot be more than `bounty`.
       **/
      GuaranteeExceedsBounty: AugmentedError<ApiType>;
      /**
       * The blinding is 0, or not below the order of the group.
       **/
      InvalidBlinding: AugmentedError<ApiType>;
      /**
       * The evidence is not a point of the BN254 curve, or is the identity.
       **/
      InvalidEvidence: AugmentedError<ApiType>;
      /**
       * The token and its paths do not lead to the license's root.
       **/
      InvalidProof: AugmentedError<ApiType>;
      /**
       * The title is not UTF-8.
       **/
      InvalidTitle: AugmentedError<ApiType>;
      /**
       * The manifest has to be within 64 bytes of the end of its transaction, which is where readers look for it.
       **/
      ManifestNotLast: AugmentedError<ApiType>;
      /**
       * The license has not been accepted, and cannot be reported or published until it is.
       **/
      NotAccepted: AugmentedError<ApiType>;
      /**
       * The licensee is not accused: there is no case, or it has its verdict.
       **/
      NotAccused: AugmentedError<ApiType>;
      /**
       * Only the campaign's owner may do this.
       **/
      NotOwner: AugmentedError<ApiType>;
      /**
       * `period_length` is below this chain's shortest period, or above 31,536,000 blocks.
       **/
      PeriodLengthOutOfRange: AugmentedError<ApiType>;
      /**
       * `periods` must be from 1 to 16,384.
       **/
      PeriodsOutOfRange: AugmentedError<ApiType>;
      /**
       * A pledge cannot be less than the existential deposit.
       **/
      PledgeTooSmall: AugmentedError<ApiType>;
      /**
       * `ranks` must be from 1 to 64.
       **/
      RanksOutOfRange: AugmentedError<ApiType>;
      /**
       * The commitment can still be revealed.
       **/
      StillRevealable: AugmentedError<ApiType>;
      /**
       * There is no campaign with this number.
       **/
      UnknownCampaign: AugmentedError<ApiType>;
      /**
       * No such commitment. A reveal needs one to its token and beneficiary, from the period just before.
       **/
      UnknownCommitment: AugmentedError<ApiType>;
      /**
       * This account has no license in the campaign.
       **/
      UnknownLicense: AugmentedError<ApiType>;
      /**
       * This account has no open pledge in the campaign.
       **/
      UnknownPledge: AugmentedError<ApiType>;
      /**
       * This account has not reported this license.
       **/
      UnknownReport: AugmentedError<ApiType>;
      /**
       * The version must be below the campaign's `versions`.
       **/
      VersionOutOfRange: AugmentedError<ApiType>;
      /**
       * `versions` must be from 2 to 65,536.
       **/
      VersionsOutOfRange: AugmentedError<ApiType>;
      /**
       * The proof does not show that the license's evidence holds another version than the accused one.
       **/
      WrongDenial: AugmentedError<ApiType>;
      /**
       * The manifest does not have an entry for each version, or does not hash to the license's root.
       **/
      WrongManifest: AugmentedError<ApiType>;
      /**
       * The version and blinding do not open the license's evidence.
       **/
      WrongOpening: AugmentedError<ApiType>;
      /**
       * The campaign is in another period than the one named. Commit for the current one.
       **/
      WrongPeriod: AugmentedError<ApiType>;
      /**
       * `period_path` is not as long as the tree of periods is deep.
       **/
      WrongPeriodPathLength: AugmentedError<ApiType>;
      /**
       * `version_path` is not as long as the tree of versions is deep. It may be empty only for the accused version.
       **/
      WrongVersionPathLength: AugmentedError<ApiType>;
    };
  } // AugmentedErrors
} // declare module
