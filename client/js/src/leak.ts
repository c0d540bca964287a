// From a mark to the license that it belongs to.

import type { ApiPromise } from '@polkadot/api';
import type { HexString } from '@polkadot/util/types';

import { type Campaign, readCampaign, readCampaigns } from './campaign.js';
import { Silence } from './download.js';
import { finalState } from './state.js';
import { Manifest } from './manifest.js';
import { Refusal } from './refusal.js';
import { parseMark } from './token.js';

/** A leaked copy, traced to its license. It survives JSON, and is as secret as its mark. */
export interface Leak {
  campaign: number;
  licensee: string;
  mark: string;
  version: number;
  versionPath: HexString[];
}

export interface IdentifyOptions {
  /** The one campaign to search. Without it, the host of every campaign may be asked. */
  campaign?: number;
  /** Called after each manifest of a campaign. */
  onProgress?: (checked: number, licenses: number) => void;
  signal?: AbortSignal;
}

/** Finds whose copy carries `mark`, from public manifests. The mark stays on this machine. */
export async function identify(
  api: ApiPromise,
  mark: string,
  { campaign: only, onProgress, signal }: IdentifyOptions = {},
): Promise<Leak> {
  parseMark(mark);
  const campaigns = only === undefined ? await allCampaigns(api) : [await readCampaign(api, only)];

  // A manifest that could not be checked may be the one with the mark.
  let obstacle: Error | undefined;
  for (const campaign of campaigns) {
    const licenses = await acceptedLicenses(api, campaign.id);
    let leak: Leak | undefined;
    // This goes on past a match, or the last request would tell the host who will be accused.
    for (const [index, { licensee, root }] of licenses.entries()) {
      try {
        const found = (await Manifest.download(campaign, root, signal)).find(campaign, mark);
        if (found) leak ??= { campaign: campaign.id, licensee, mark, ...found };
      } catch (error) {
        signal?.throwIfAborted();
        obstacle = error as Error;
        if (error instanceof Silence) break;
      }
      onProgress?.(index + 1, licenses.length);
    }
    if (leak) return leak;
  }
  throw obstacle ?? new Refusal('UnknownMark', 'no accepted license has this mark');
}

/**
 * Open ones first, and of those the oldest: anyone who has seen a mark can put it into a later
 * campaign of their own, to lure other informers away.
 */
async function allCampaigns(api: ApiPromise): Promise<Campaign[]> {
  const state = await finalState(api);
  const ended = ({ end }: Campaign) => Number(end <= state.block);
  return (await readCampaigns(api, state)).sort((a, b) => ended(a) - ended(b));
}

/** Read at a fresh block each time, since downloads can outlast the node's memory of an old one. */
async function acceptedLicenses(api: ApiPromise, campaign: number) {
  const { query } = await finalState(api);
  return (await query.argus.licenses.entries(campaign))
    .map(([{ args }, record]) => ({ licensee: args[1].toString(), license: record.unwrap() }))
    .filter(({ license }) => !license.status.isOffered)
    .map(({ licensee, license }) => ({ licensee, root: license.root.toHex() }));
}
