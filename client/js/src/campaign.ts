// A campaign as plain values, and which blocks belong to which of its periods.

import type { ApiPromise } from '@polkadot/api';
import type { PalletArgusCampaign } from '@polkadot/types/lookup';
import type { HexString } from '@polkadot/util/types';

import { finalState, type State } from './state.js';
import { Refusal } from './refusal.js';
import { scope } from './token.js';

/** What `createCampaign` takes. Lengths are in blocks, and amounts in 10⁻¹² ARG. */
export interface Terms {
  /** N, the versions of each license. */
  versions: number;
  /** K, the periods that take commitments. */
  periods: number;
  periodLength: number;
  appealWindow: number;
  /** c, for each license. */
  bounty: bigint;
  /** g, the part of the bounty that backs guarantees. */
  guaranteed: bigint;
  /** l, the ranks that are paid at once. */
  ranks: number;
  /** Goes to a licensee who is exonerated. */
  ownerBond: bigint;
  /** Goes to the owner on conviction. */
  licenseeBond: bigint;
}

/** One file, shared under one set of terms. Nothing in it ever changes. */
export interface Campaign {
  id: number;
  owner: string;
  terms: Terms;
  /** What ties tokens to this campaign on this chain. */
  scope: HexString;
  bundleHash: HexString;
  /** Whatever the owner wrote. Treat it as a stranger's text. */
  url: string;
  /** The first block of period 0. */
  start: number;
  /** The first block that takes no more licenses and commitments. */
  closing: number;
  /** The first block that takes no more reveals. Bounties can be claimed from here on. */
  end: number;
}

/** Reads campaign `id` from the last final block. */
export async function readCampaign(api: ApiPromise, id: number): Promise<Campaign> {
  if (id !== id >>> 0) throw new RangeError(`${id} is not the number of a campaign`);
  const { query } = await finalState(api);
  const record = await query.argus.campaigns(id);
  if (record.isNone) throw new Refusal('UnknownCampaign', `there is no campaign ${id}`);
  return decodeCampaign(api, id, record.unwrap());
}

/** Every campaign in `state`, by number. */
export async function readCampaigns(api: ApiPromise, { query }: State): Promise<Campaign[]> {
  return (await query.argus.campaigns.entries())
    .map(([{ args }, record]) => decodeCampaign(api, args[0].toNumber(), record.unwrap()))
    .sort((a, b) => a.id - b.id);
}

/** Some campaigns that are in `state`. */
export async function campaignsIn(api: ApiPromise, { query }: State, ids: number[]) {
  const records = await query.argus.campaigns.multi(ids);
  return records.map((record, i) => decodeCampaign(api, ids[i]!, record.unwrap()));
}

function decodeCampaign(api: ApiPromise, id: number, record: PalletArgusCampaign): Campaign {
  const start = record.start.toNumber();
  const periods = record.terms.periods.toNumber();
  const periodLength = record.terms.periodLength.toNumber();
  return {
    id,
    owner: record.owner.toString(),
    terms: {
      versions: record.terms.versions.toNumber(),
      periods,
      periodLength,
      appealWindow: record.terms.appealWindow.toNumber(),
      bounty: record.terms.bounty.toBigInt(),
      guaranteed: record.terms.guaranteed.toBigInt(),
      ranks: record.terms.ranks.toNumber(),
      ownerBond: record.terms.ownerBond.toBigInt(),
      licenseeBond: record.terms.licenseeBond.toBigInt(),
    },
    // Derived and not read, so that tokens are always for the chain that calls are signed for.
    scope: scope(api.genesisHash, id),
    bundleHash: record.bundleHash.toHex(),
    url: new TextDecoder().decode(record.url.toU8a(true)),
    start,
    closing: start + periods * periodLength,
    end: start + (periods + 1) * periodLength,
  };
}

/** The period that `block` falls in. The count goes on after the campaign has ended. */
export function periodAt({ start, terms }: Campaign, block: number): number {
  return Math.floor(Math.max(0, block - start) / terms.periodLength);
}

/** The block with which `period` begins. */
export function firstBlock({ start, terms }: Campaign, period: number): number {
  return start + period * terms.periodLength;
}
