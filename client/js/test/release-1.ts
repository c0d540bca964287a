// Every export of release 1, with the type that it had. This file never changes, and has to compile
// against the packed package. A parameter may come to take more, and a result to hold more.

import * as argus from '@argus/js';
import type { ApiPromise } from '@polkadot/api';
import type { Signer, SubmittableExtrinsic } from '@polkadot/api/types';
import type { Event } from '@polkadot/types/interfaces';
import type { IKeyringPair } from '@polkadot/types/types';

type Hex = `0x${string}`;
type Sender = IKeyringPair | { address: string; signer: Signer };
type Scoped = { scope: Hex; terms: { periods: number } };
type Schedule = { bounty: bigint; guaranteed: bigint; ranks: number };
type Terms = Schedule & {
  versions: number;
  periods: number;
  periodLength: number;
  appealWindow: number;
  ownerBond: bigint;
  licenseeBond: bigint;
};
type Campaign = {
  id: number;
  owner: string;
  terms: Terms;
  scope: Hex;
  bundleHash: Hex;
  url: string;
  start: number;
  closing: number;
  end: number;
};
type Found = { version: number; versionPath: Hex[] };
type Leak = Found & { campaign: number; licensee: string; mark: string; rivals?: Leak[] };
type IdentifyOptions = {
  campaign?: number;
  onProgress?: (checked: number, licenses: number) => void;
  signal?: AbortSignal;
};
type Progress = { step: 'committing' | 'waiting' | 'revealing' | 'clearing'; period: number };
type ReportOptions = {
  beneficiary?: string;
  onProgress?: (progress: Progress) => void;
  signal?: AbortSignal;
};
type Report = { rank: number; b1: bigint };
type Receipt = { block: number; events: Event[] };

interface Values {
  connect: (url?: string) => Promise<ApiPromise>;
  send: (api: ApiPromise, call: SubmittableExtrinsic<'promise'>, by: Sender) => Promise<Receipt>;
  waitForFinal: (api: ApiPromise, block: number, signal?: AbortSignal) => Promise<void>;
  readCampaign: (api: ApiPromise, id: number) => Promise<Campaign>;
  periodAt: (campaign: Campaign, block: number) => number;
  firstBlock: (campaign: Campaign, period: number) => number;
  identify: (api: ApiPromise, mark: string, options?: IdentifyOptions) => Promise<Leak>;
  report: (api: ApiPromise, leak: Leak, by: Sender, options?: ReportOptions) => Promise<Report>;
  appeal: (
    api: ApiPromise,
    license: { campaign: number; licensee: string; opening: argus.Opening },
    by: Sender,
  ) => Promise<Receipt>;
  token: (campaign: Scoped, mark: string, period: number) => Hex;
  commitment: (campaign: number, period: number, token: Hex, beneficiary: string) => Hex;
  periodPath: (campaign: Scoped, mark: string, period: number) => Hex[];
  b1: (schedule: Schedule, rank: number) => bigint;
  b2: (schedule: Schedule, informers: number) => bigint;
  Refusal: new (reason: string, explanation: string) => Error & { name: 'Refusal'; reason: string };
  Opening: {
    draw: (versions: number) => argus.Opening;
    fromBytes: (bytes: Uint8Array) => argus.Opening;
  };
  Manifest: {
    fromMarks: (of: Scoped & { terms: { versions: number } }, marks: string[]) => argus.Manifest;
    download: (campaign: Campaign, root: Hex, signal?: AbortSignal) => Promise<argus.Manifest>;
  };
}

export const values: Values = argus;

/** Compiles only if the first type can stand for the second. */
type Has<Given extends Wanted, Wanted> = [Given, Wanted];

export type Types = [
  Has<argus.Opening, { evidence: Hex; version: number; blinding: Hex; toBytes(): Uint8Array }>,
  Has<argus.Manifest, { root: Hex; toBytes(): Uint8Array }>,
  Has<argus.Manifest['find'], (campaign: Scoped, mark: string) => Found | undefined>,
  // A program both reads and writes these. Without `Required`, an optional field could vanish.
  [Has<argus.Terms, Terms>, Has<Terms, argus.Terms>],
  [Has<argus.Schedule, Schedule>, Has<Schedule, argus.Schedule>],
  [Has<argus.Campaign, Campaign>, Has<Campaign, argus.Campaign>],
  [Has<Required<argus.Leak>, Required<Leak>>, Has<Leak, argus.Leak>],
  Has<Sender, argus.Sender>,
  [
    Has<Required<argus.IdentifyOptions>, Required<IdentifyOptions>>,
    Has<IdentifyOptions, argus.IdentifyOptions>,
  ],
  [
    Has<Required<argus.ReportOptions>, Required<ReportOptions>>,
    Has<ReportOptions, argus.ReportOptions>,
  ],
  // It only reads these.
  Has<argus.Progress, Progress>,
  Has<argus.Report, Report>,
  Has<argus.Receipt, Receipt>,
  // The methods that importing the package adds to polkadot.js.
  Has<'campaign' | 'licenses' | 'dues' | 'nextReward', keyof ApiPromise['call']['argusApi']>,
  Has<
    'campaign' | 'licenses' | 'dues' | 'nextReward' | 'proveLicense',
    keyof ApiPromise['rpc']['argus']
  >,
];
