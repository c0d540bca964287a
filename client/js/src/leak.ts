// From a mark to the license that it belongs to.

import type { ApiPromise } from '@polkadot/api';
import type { HexString } from '@polkadot/util/types';

import { type Campaign, readCampaign, readCampaigns } from './campaign.js';
import { Silence } from './download.js';
import { finalState } from './state.js';
import { Manifest } from './manifest.js';
import { Refusal } from './refusal.js';
import { b1, b2 } from './rewards.js';
import { parseMark } from './token.js';

/** A leaked copy, traced to its license. It survives JSON, and is as secret as its mark. */
export interface Leak {
  campaign: number;
  licensee: string;
  mark: string;
  version: number;
  versionPath: HexString[];
  /**
   * Other licenses with the same mark, which pay no better. Whoever knows a mark can list it in a
   * campaign of their own, and nothing tells such a decoy from the true license. Report them all.
   */
  rivals?: Leak[];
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
  const groups = only === undefined ? await openAndEnded(api) : [[await readCampaign(api, only)]];

  // A manifest that could not be checked may be the one with the mark.
  let obstacle: Error | undefined;
  for (const campaigns of groups) {
    // Stopping at a match would miss the true license behind a decoy, and would show the hosts, by
    // the last request, who is accused.
    const matches: { leak: Leak; worth: bigint }[] = [];
    for (const campaign of campaigns) {
      const licenses = await acceptedLicenses(api, campaign.id);
      for (const [index, { licensee, root, nextRank }] of licenses.entries()) {
        try {
          const found = (await Manifest.download(campaign, root, signal)).find(campaign, mark);
          if (found) {
            const worth = b1(campaign.terms, nextRank) + b2(campaign.terms, nextRank);
            matches.push({ leak: { campaign: campaign.id, licensee, mark, ...found }, worth });
          }
        } catch (error) {
          signal?.throwIfAborted();
          obstacle = error as Error;
          if (error instanceof Silence) break;
        }
        onProgress?.(index + 1, licenses.length);
      }
    }
    matches.sort((a, b) => Number(b.worth - a.worth));
    const [best, ...rivals] = matches.map(({ leak }) => leak);
    if (best) return rivals.length > 0 ? { ...best, rivals } : best;
  }
  throw obstacle ?? new Refusal('UnknownMark', 'no accepted license has this mark');
}

async function openAndEnded(api: ApiPromise): Promise<Campaign[][]> {
  const state = await finalState(api);
  const campaigns = await readCampaigns(api, state);
  const isOpen = ({ end }: Campaign) => state.block < end;
  return [campaigns.filter(isOpen), campaigns.filter((campaign) => !isOpen(campaign))];
}

/** Read at a fresh block each time, since downloads can outlast the node's memory of an old one. */
async function acceptedLicenses(api: ApiPromise, campaign: number) {
  const { query } = await finalState(api);
  return (await query.argus.licenses.entries(campaign))
    .map(([{ args }, record]) => ({ licensee: args[1].toString(), license: record.unwrap() }))
    .filter(({ license }) => !license.status.isOffered)
    .map(({ licensee, license }) => ({
      licensee,
      root: license.root.toHex(),
      nextRank: license.reports.toNumber() + 1,
    }));
}
