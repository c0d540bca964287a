// An owner who sets up a campaign in a line, and knows every mark.

import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';

import { type Campaign, type Leak, Opening, readCampaign, send, type Terms } from '@argus/js';
import type { ApiPromise } from '@polkadot/api';
import type { IKeyringPair } from '@polkadot/types/types';
import { u8aToHex } from '@polkadot/util';

import { versionRoot } from '../../src/token.js';
import * as tree from '../../src/tree.js';
import { ARG, key } from './chain.js';
import type { Host } from './host.js';

/** The paper's, but for short periods. It lasts for hours, so no test can be too late for it. */
export const TERMS: Terms = {
  versions: 10_000,
  periods: 1_000,
  periodLength: 10,
  appealWindow: 86_400,
  bounty: 1_000_000n * ARG,
  guaranteed: 1_000_000n * ARG,
  ranks: 20,
  ownerBond: 5n * ARG,
  licenseeBond: 7n * ARG,
};

/** An accepted license. */
export interface License {
  opening: Opening;
  /** The copy that the licensee drew. */
  leak: Leak;
  /** A copy that the licensee never had. */
  forgery: Leak;
}

export class Owner {
  constructor(
    private readonly api: ApiPromise,
    private readonly host: Host,
    private readonly pair = key('Alice'),
  ) {}

  async create(terms: Partial<Terms> = {}, url = this.host.url): Promise<Campaign> {
    const { api } = this;
    const call = api.tx.argus.createCampaign({ ...TERMS, ...terms }, randomBytes(32), url);
    const { events } = await send(api, call, this.pair);
    const created = events.find(({ method }) => method === 'CampaignCreated');
    assert(created && api.events.argus.CampaignCreated.is(created));
    return readCampaign(api, created.data.campaign.toNumber());
  }

  /** Grants a license and has it accepted. Only two versions have marks, which saves minutes. */
  async license(campaign: Campaign, licensee: IKeyringPair, mark?: string): Promise<License> {
    const { api } = this;
    const { versions } = campaign.terms;
    const opening = Opening.draw(versions);
    const marked = [opening.version, (opening.version + 1) % versions].map((version) => ({
      version,
      mark: version === opening.version && mark ? mark : randomBytes(16).toString('hex'),
    }));
    const entries = Array.from({ length: versions }, (): Uint8Array => randomBytes(32));
    for (const { version, mark } of marked) entries[version] = versionRoot(campaign, mark);
    const root = u8aToHex(tree.root(entries));
    this.host.files.set(`/v1/manifests/${root.slice(2)}`, Buffer.concat(entries));

    await send(api, api.tx.argus.grantLicense(campaign.id, licensee.address, root), this.pair);
    await send(api, api.tx.argus.acceptLicense(campaign.id, opening.evidence), licensee);

    const [leak, forgery] = marked.map((copy) => ({
      campaign: campaign.id,
      licensee: licensee.address,
      versionPath: tree.path(entries, copy.version),
      ...copy,
    })) as [Leak, Leak];
    return { opening, leak, forgery };
  }

  /** Offers licenses to `count` strangers, and returns their addresses. */
  async offer({ id }: Campaign, count: number): Promise<string[]> {
    const { api } = this;
    const stranger = () => api.createType('AccountId', randomBytes(32)).toString();
    const licensees = Array.from({ length: count }, stranger);
    const grants = licensees.map((who) => api.tx.argus.grantLicense(id, who, randomBytes(32)));
    const batches = [];
    while (grants.length > 0) batches.push(api.tx.utility.batchAll(grants.splice(0, 100)));
    await Promise.all(batches.map((batch) => send(api, batch, this.pair)));
    return licensees;
  }
}
