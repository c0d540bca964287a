// Written by `npm run generate` from client/lib/metadata.scale. Do not edit.
/* eslint-disable */

// import type lookup before we augment - in some environments
// this is required to allow for ambient/previous definitions
import '@polkadot/types/lookup';

import type { Bytes, Enum, Option, Struct, U8aFixed, Vec, bool, u128, u32, u8 } from '@polkadot/types-codec';
import type { AccountId32 } from '@polkadot/types/interfaces/runtime';

declare module '@polkadot/types/lookup' {
  interface PalletArgusCall extends Enum {
    readonly isCreateCampaign: boolean;
    readonly asCreateCampaign: {
      readonly terms: ArgusPrimitivesTerms;
      readonly bundleHash: U8aFixed;
      readonly url: Bytes;
    } & Struct;
    readonly isGrantLicense: boolean;
    readonly asGrantLicense: {
      readonly campaign: u32;
      readonly licensee: AccountId32;
      readonly root: ArgusPrimitivesTreeNode;
    } & Struct;
    readonly isAcceptLicense: boolean;
    readonly asAcceptLicense: {
      readonly campaign: u32;
      readonly evidence: ArgusPrimitivesEvidence;
    } & Struct;
    readonly isCommitReport: boolean;
    readonly asCommitReport: {
      readonly campaign: u32;
      readonly period: u32;
      readonly commitment: ArgusPrimitivesTokenCommitment;
    } & Struct;
    readonly isRevealReport: boolean;
    readonly asRevealReport: {
      readonly campaign: u32;
      readonly licensee: AccountId32;
      readonly version: u32;
      readonly token: ArgusPrimitivesToken;
      readonly beneficiary: AccountId32;
      readonly periodPath: Vec<ArgusPrimitivesTreeNode>;
      readonly versionPath: Vec<ArgusPrimitivesTreeNode>;
    } & Struct;
    readonly isAppeal: boolean;
    readonly asAppeal: {
      readonly campaign: u32;
      readonly licensee: AccountId32;
      readonly version: u32;
      readonly blinding: ArgusPrimitivesEvidenceBlinding;
    } & Struct;
    readonly isConfirmGuilty: boolean;
    readonly asConfirmGuilty: {
      readonly campaign: u32;
      readonly licensee: AccountId32;
    } & Struct;
    readonly isClaimBounty: boolean;
    readonly asClaimBounty: {
      readonly campaign: u32;
      readonly licensee: AccountId32;
      readonly informer: AccountId32;
    } & Struct;
    readonly isSettleLicense: boolean;
    readonly asSettleLicense: {
      readonly campaign: u32;
      readonly licensee: AccountId32;
    } & Struct;
    readonly isClearCommitment: boolean;
    readonly asClearCommitment: {
      readonly campaign: u32;
      readonly period: u32;
      readonly commitment: ArgusPrimitivesTokenCommitment;
    } & Struct;
    readonly isPublishManifest: boolean;
    readonly asPublishManifest: {
      readonly campaign: u32;
      readonly licensee: AccountId32;
      readonly manifest: Vec<ArgusPrimitivesTreeNode>;
    } & Struct;
    readonly isDeny: boolean;
    readonly asDeny: {
      readonly campaign: u32;
      readonly licensee: AccountId32;
      readonly proof: ArgusPrimitivesDenial;
    } & Struct;
    readonly isDescribeCampaign: boolean;
    readonly asDescribeCampaign: {
      readonly campaign: u32;
      readonly title: Bytes;
      readonly format: u8;
    } & Struct;
    readonly isPledge: boolean;
    readonly asPledge: {
      readonly campaign: u32;
      readonly informer: AccountId32;
      readonly amount: u128;
    } & Struct;
    readonly isSettlePledge: boolean;
    readonly asSettlePledge: {
      readonly campaign: u32;
      readonly informer: AccountId32;
    } & Struct;
    readonly type: 'CreateCampaign' | 'GrantLicense' | 'AcceptLicense' | 'CommitReport' | 'RevealReport' | 'Appeal' | 'ConfirmGuilty' | 'ClaimBounty' | 'SettleLicense' | 'ClearCommitment' | 'PublishManifest' | 'Deny' | 'DescribeCampaign' | 'Pledge' | 'SettlePledge';
  }

  interface ArgusPrimitivesTerms extends Struct {
    readonly versions: u32;
    readonly periods: u32;
    readonly periodLength: u32;
    readonly appealWindow: u32;
    readonly bounty: u128;
    readonly guaranteed: u128;
    readonly ranks: u32;
    readonly ownerBond: u128;
    readonly licenseeBond: u128;
  }

  interface ArgusPrimitivesTreeNode extends U8aFixed {}

  interface ArgusPrimitivesEvidence extends U8aFixed {}

  interface ArgusPrimitivesTokenCommitment extends U8aFixed {}

  interface ArgusPrimitivesToken extends U8aFixed {}

  interface ArgusPrimitivesEvidenceBlinding extends U8aFixed {}

  interface ArgusPrimitivesDenial extends U8aFixed {}

  interface PalletArgusHoldReason extends Enum {
    readonly isBounty: boolean;
    readonly isOwnerBond: boolean;
    readonly isLicenseeBond: boolean;
    readonly isRecord: boolean;
    readonly isCommitment: boolean;
    readonly isPledge: boolean;
    readonly type: 'Bounty' | 'OwnerBond' | 'LicenseeBond' | 'Record' | 'Commitment' | 'Pledge';
  }

  interface PalletArgusEvent extends Enum {
    readonly isCampaignCreated: boolean;
    readonly asCampaignCreated: {
      readonly campaign: u32;
      readonly owner: AccountId32;
      readonly terms: ArgusPrimitivesTerms;
      readonly bundleHash: U8aFixed;
    } & Struct;
    readonly isLicenseGranted: boolean;
    readonly asLicenseGranted: {
      readonly campaign: u32;
      readonly licensee: AccountId32;
      readonly root: ArgusPrimitivesTreeNode;
    } & Struct;
    readonly isLicenseAccepted: boolean;
    readonly asLicenseAccepted: {
      readonly campaign: u32;
      readonly licensee: AccountId32;
      readonly evidence: ArgusPrimitivesEvidence;
    } & Struct;
    readonly isLicenseWithdrawn: boolean;
    readonly asLicenseWithdrawn: {
      readonly campaign: u32;
      readonly licensee: AccountId32;
    } & Struct;
    readonly isReportCommitted: boolean;
    readonly asReportCommitted: {
      readonly campaign: u32;
      readonly period: u32;
      readonly commitment: ArgusPrimitivesTokenCommitment;
      readonly depositor: AccountId32;
    } & Struct;
    readonly isReportRevealed: boolean;
    readonly asReportRevealed: {
      readonly campaign: u32;
      readonly licensee: AccountId32;
      readonly version: u32;
      readonly beneficiary: AccountId32;
      readonly rank: u32;
      readonly paid: u128;
    } & Struct;
    readonly isLicenseeAccused: boolean;
    readonly asLicenseeAccused: {
      readonly campaign: u32;
      readonly licensee: AccountId32;
      readonly version: u32;
      readonly deadline: u32;
    } & Struct;
    readonly isLicenseeExonerated: boolean;
    readonly asLicenseeExonerated: {
      readonly campaign: u32;
      readonly licensee: AccountId32;
      readonly bond: u128;
    } & Struct;
    readonly isLicenseeConvicted: boolean;
    readonly asLicenseeConvicted: {
      readonly campaign: u32;
      readonly licensee: AccountId32;
      readonly bond: u128;
    } & Struct;
    readonly isBountyClaimed: boolean;
    readonly asBountyClaimed: {
      readonly campaign: u32;
      readonly licensee: AccountId32;
      readonly informer: AccountId32;
      readonly paid: u128;
    } & Struct;
    readonly isLicenseSettled: boolean;
    readonly asLicenseSettled: {
      readonly campaign: u32;
      readonly licensee: AccountId32;
      readonly released: u128;
      readonly owed: u128;
    } & Struct;
    readonly isCommitmentCleared: boolean;
    readonly asCommitmentCleared: {
      readonly campaign: u32;
      readonly period: u32;
      readonly commitment: ArgusPrimitivesTokenCommitment;
    } & Struct;
    readonly isPayoutSkipped: boolean;
    readonly asPayoutSkipped: {
      readonly payee: AccountId32;
      readonly amount: u128;
    } & Struct;
    readonly isManifestPublished: boolean;
    readonly asManifestPublished: {
      readonly campaign: u32;
      readonly licensee: AccountId32;
    } & Struct;
    readonly isCampaignDescribed: boolean;
    readonly asCampaignDescribed: {
      readonly campaign: u32;
      readonly title: Bytes;
      readonly format: u8;
    } & Struct;
    readonly isPledged: boolean;
    readonly asPledged: {
      readonly campaign: u32;
      readonly informer: AccountId32;
      readonly amount: u128;
    } & Struct;
    readonly isPledgePaid: boolean;
    readonly asPledgePaid: {
      readonly campaign: u32;
      readonly informer: AccountId32;
      readonly paid: u128;
    } & Struct;
    readonly isPledgeReleased: boolean;
    readonly asPledgeReleased: {
      readonly campaign: u32;
      readonly informer: AccountId32;
      readonly amount: u128;
    } & Struct;
    readonly type: 'CampaignCreated' | 'LicenseGranted' | 'LicenseAccepted' | 'LicenseWithdrawn' | 'ReportCommitted' | 'ReportRevealed' | 'LicenseeAccused' | 'LicenseeExonerated' | 'LicenseeConvicted' | 'BountyClaimed' | 'LicenseSettled' | 'CommitmentCleared' | 'PayoutSkipped' | 'ManifestPublished' | 'CampaignDescribed' | 'Pledged' | 'PledgePaid' | 'PledgeReleased';
  }

  interface PalletArgusLengths extends Struct {
    readonly period: u32;
    readonly appealWindow: u32;
  }

  interface PalletArgusCampaign extends Struct {
    readonly owner: AccountId32;
    readonly terms: ArgusPrimitivesTerms;
    readonly start: u32;
    readonly scope: ArgusPrimitivesTokenScope;
    readonly bundleHash: U8aFixed;
    readonly url: Bytes;
    readonly deposit: u128;
  }

  interface ArgusPrimitivesTokenScope extends U8aFixed {}

  interface PalletArgusLicense extends Struct {
    readonly status: PalletArgusStatus;
    readonly reports: u32;
    readonly claims: u32;
    readonly root: ArgusPrimitivesTreeNode;
    readonly evidence: Option<ArgusPrimitivesEvidence>;
    readonly accusation: Option<PalletArgusAccusation>;
    readonly held: PalletArgusHeld;
    readonly settled: bool;
  }

  interface PalletArgusStatus extends Enum {
    readonly isOffered: boolean;
    readonly isNormal: boolean;
    readonly isAccused: boolean;
    readonly asAccused: {
      readonly deadline: u32;
    } & Struct;
    readonly isGuilty: boolean;
    readonly isExonerated: boolean;
    readonly type: 'Offered' | 'Normal' | 'Accused' | 'Guilty' | 'Exonerated';
  }

  interface PalletArgusAccusation extends Struct {
    readonly version: u32;
    readonly versionRoot: ArgusPrimitivesTreeNode;
  }

  interface PalletArgusHeld extends Struct {
    readonly bounty: u128;
    readonly ownerBond: u128;
    readonly licenseeBond: u128;
    readonly deposit: u128;
  }

  interface PalletArgusDeposit extends Struct {
    readonly depositor: AccountId32;
    readonly amount: u128;
  }

  interface PalletArgusReport extends Struct {
    readonly rank: u32;
    readonly b1: u128;
    readonly b2: Option<u128>;
  }

  interface PalletArgusDescription extends Struct {
    readonly title: Bytes;
    readonly format: u8;
    readonly deposit: u128;
  }

  interface PalletArgusPledge extends Struct {
    readonly amount: u128;
    readonly accused: u32;
  }

  interface PalletArgusError extends Enum {
    readonly isVersionsOutOfRange: boolean;
    readonly isPeriodsOutOfRange: boolean;
    readonly isPeriodLengthOutOfRange: boolean;
    readonly isAppealWindowOutOfRange: boolean;
    readonly isRanksOutOfRange: boolean;
    readonly isGuaranteeExceedsBounty: boolean;
    readonly isCampaignTooLong: boolean;
    readonly isUnknownCampaign: boolean;
    readonly isNotOwner: boolean;
    readonly isCampaignClosed: boolean;
    readonly isCannotCoverBounty: boolean;
    readonly isCannotCoverBond: boolean;
    readonly isCannotCoverDeposit: boolean;
    readonly isAlreadyGranted: boolean;
    readonly isUnknownLicense: boolean;
    readonly isAlreadyAccepted: boolean;
    readonly isInvalidEvidence: boolean;
    readonly isWrongPeriod: boolean;
    readonly isAlreadyCommitted: boolean;
    readonly isCollectionOver: boolean;
    readonly isUnknownCommitment: boolean;
    readonly isNotAccepted: boolean;
    readonly isVersionOutOfRange: boolean;
    readonly isWrongPeriodPathLength: boolean;
    readonly isWrongVersionPathLength: boolean;
    readonly isInvalidProof: boolean;
    readonly isAlreadyReported: boolean;
    readonly isNotAccused: boolean;
    readonly isInvalidBlinding: boolean;
    readonly isWrongOpening: boolean;
    readonly isAppealWindowOpen: boolean;
    readonly isCollectionOngoing: boolean;
    readonly isUnknownReport: boolean;
    readonly isAlreadyClaimed: boolean;
    readonly isCaseOpen: boolean;
    readonly isAlreadySettled: boolean;
    readonly isStillRevealable: boolean;
    readonly isWrongManifest: boolean;
    readonly isManifestNotLast: boolean;
    readonly isWrongDenial: boolean;
    readonly isAlreadyDescribed: boolean;
    readonly isInvalidTitle: boolean;
    readonly isPledgeTooSmall: boolean;
    readonly isAlreadyPledged: boolean;
    readonly isCannotCoverPledge: boolean;
    readonly isUnknownPledge: boolean;
    readonly type: 'VersionsOutOfRange' | 'PeriodsOutOfRange' | 'PeriodLengthOutOfRange' | 'AppealWindowOutOfRange' | 'RanksOutOfRange' | 'GuaranteeExceedsBounty' | 'CampaignTooLong' | 'UnknownCampaign' | 'NotOwner' | 'CampaignClosed' | 'CannotCoverBounty' | 'CannotCoverBond' | 'CannotCoverDeposit' | 'AlreadyGranted' | 'UnknownLicense' | 'AlreadyAccepted' | 'InvalidEvidence' | 'WrongPeriod' | 'AlreadyCommitted' | 'CollectionOver' | 'UnknownCommitment' | 'NotAccepted' | 'VersionOutOfRange' | 'WrongPeriodPathLength' | 'WrongVersionPathLength' | 'InvalidProof' | 'AlreadyReported' | 'NotAccused' | 'InvalidBlinding' | 'WrongOpening' | 'AppealWindowOpen' | 'CollectionOngoing' | 'UnknownReport' | 'AlreadyClaimed' | 'CaseOpen' | 'AlreadySettled' | 'StillRevealable' | 'WrongManifest' | 'ManifestNotLast' | 'WrongDenial' | 'AlreadyDescribed' | 'InvalidTitle' | 'PledgeTooSmall' | 'AlreadyPledged' | 'CannotCoverPledge' | 'UnknownPledge';
  }

  interface PalletArgusQueryCampaignView extends Struct {
    readonly record: PalletArgusCampaign;
    readonly now: u32;
    readonly period: Option<u32>;
    readonly closing: u32;
    readonly end: u32;
  }

  interface PalletArgusQueryQueryError extends Enum {
    readonly isUnknownCampaign: boolean;
    readonly isUnknownLicense: boolean;
    readonly isPageSize: boolean;
    readonly isNotAccepted: boolean;
    readonly isCollectionOver: boolean;
    readonly type: 'UnknownCampaign' | 'UnknownLicense' | 'PageSize' | 'NotAccepted' | 'CollectionOver';
  }

  interface PalletArgusQueryPageLicenseView extends Struct {
    readonly items: Vec<PalletArgusQueryLicenseView>;
    readonly next: Option<AccountId32>;
  }

  interface PalletArgusQueryLicenseView extends Struct {
    readonly licensee: AccountId32;
    readonly record: PalletArgusLicense;
  }

  interface PalletArgusQueryPageDue extends Struct {
    readonly items: Vec<PalletArgusQueryDue>;
    readonly next: Option<AccountId32>;
  }

  interface PalletArgusQueryDue extends Struct {
    readonly licensee: AccountId32;
    readonly rank: u32;
    readonly b1: u128;
    readonly b2: u128;
    readonly claimed: bool;
    readonly claimable: bool;
  }

  interface PalletArgusQueryNextReward extends Struct {
    readonly rank: u32;
    readonly b1: u128;
    readonly b2: u128;
  }

} // declare module
