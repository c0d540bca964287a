// From a mark to the license that it belongs to.

import type { ApiPromise } from '@polkadot/api';
import type { HexString } from '@polkadot/util/types';

import { type Campaign, readCampaign, readCampaigns } from './campaign.js';
import { descriptionsIn, readDescription } from './description.js';
import { batch, CAMPAIGNS, type Locator, locatorOf } from './locator.js';
import { Silence } from './download.js';
import { finalState } from './state.js';
import { Manifest } from './manifest.js';
import { Refusal } from './refusal.js';
import { b1, b2 } from './rewards.js';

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
  /**
   * Called with what the mark's locator leads to, after a few megabytes on any chain. Report that at
   * once. The search then goes on through older campaigns, since it may be a decoy.
   */
  onLocated?: (leak: Leak) => void;
  /** Called after each manifest of a campaign. */
  onProgress?: (checked: number, licenses: number) => void;
  signal?: AbortSignal;
}

/** Finds whose copy carries `mark`, from public manifests. The mark stays on this machine. */
export async function identify(
  api: ApiPromise,
  mark: string,
  options: IdentifyOptions = {},
): Promise<Leak> {
  const search = new Search(api, mark, options);
  if (options.campaign === undefined) {
    await search.located();
    if (search.best) options.onLocated?.(search.best);
    await search.undeclared();
  } else {
    await search.within(options.campaign);
  }
  if (search.best) return search.best;
  throw search.obstacle ?? new Refusal('UnknownMark', 'no accepted license has this mark');
}

/**
 * No step stops at a match. That would miss the true license behind a decoy, and would show the hosts,
 * by the last request, who is accused.
 */
class Search {
  /** A manifest that could not be checked may be the one with the mark. */
  obstacle: Error | undefined;
  private readonly matches: { leak: Leak; worth: bigint; isOpen: boolean }[] = [];
  private readonly locator: Locator;

  constructor(
    private readonly api: ApiPromise,
    private readonly mark: string,
    private readonly options: IdentifyOptions,
  ) {
    this.locator = locatorOf(mark);
  }

  /** The match that pays best, with its rivals. One in a campaign that has ended counts only if all do. */
  get best(): Leak | undefined {
    const open = this.matches.filter(({ isOpen }) => isOpen);
    const sorted = (open.length > 0 ? open : this.matches).sort((a, b) =>
      Number(b.worth - a.worth),
    );
    const [best, ...rivals] = sorted.map(({ leak }) => leak);
    return best && rivals.length > 0 ? { ...best, rivals } : best;
  }

  /** Each campaign that the mark's locator points to. */
  async located(): Promise<void> {
    const count = (await (await finalState(this.api)).query.argus.campaignCount()).toNumber();
    for (let id = this.locator.campaign; id < count; id += CAMPAIGNS) await this.within(id);
  }

  /** Each other campaign whose marks may have no locator. */
  async undeclared(): Promise<void> {
    const state = await finalState(this.api);
    const described = await descriptionsIn(state);
    const rest = (await readCampaigns(this.api, state)).filter(
      ({ id }) => !this.pointsTo(id) && described.get(id)?.format !== 2,
    );
    for (const campaign of rest.filter(({ end }) => state.block < end)) await this.read(campaign);
    if (this.matches.some(({ isOpen }) => isOpen)) return;
    for (const campaign of rest.filter(({ end }) => state.block >= end)) await this.read(campaign);
  }

  async within(id: number): Promise<void> {
    const campaign = await readCampaign(this.api, id);
    const hasLocator = this.pointsTo(id) && (await readDescription(this.api, id))?.format === 2;
    await this.read(campaign, hasLocator);
  }

  private pointsTo(campaign: number): boolean {
    return campaign % CAMPAIGNS === this.locator.campaign;
  }

  private async read(campaign: Campaign, hasLocator = false): Promise<void> {
    const { api, mark } = this;
    const { onProgress, signal } = this.options;
    const all = await acceptedLicenses(api, campaign.id);
    const licenses = hasLocator ? batch(this.locator, all) : all;
    const isOpen = (await finalState(api)).block < campaign.end;
    let isSilent = false;
    for (const [index, { licensee, root, nextRank }] of licenses.entries()) {
      let manifest, failure;
      try {
        if (!isSilent) manifest = await Manifest.download(campaign, root, signal);
      } catch (error) {
        failure = error as Error;
        isSilent = error instanceof Silence;
      }
      signal?.throwIfAborted();
      manifest ??= await Manifest.fromChain(api, campaign, licensee);
      if (failure && (!manifest || (isSilent && licenses.length > 1))) this.obstacle = failure;
      const found = manifest?.find(campaign, mark);
      if (found) {
        const worth = b1(campaign.terms, nextRank) + b2(campaign.terms, nextRank);
        this.matches.push({
          leak: { campaign: campaign.id, licensee, mark, ...found },
          worth,
          isOpen,
        });
      }
      onProgress?.(index + 1, licenses.length);
    }
  }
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
