// The first 16 bits of a mark in a campaign of bundle format 2, which say where to look for it.

import { u8aToHex } from '@polkadot/util';
import { decodeAddress, randomAsU8a } from '@polkadot/util-crypto';

import { hash } from './hash.js';
import { MARK_BYTES, parseMark } from './token.js';

/** Campaigns that are this many apart have the same locators. */
export const CAMPAIGNS = 4_096;

const GROUPS = 16;

/** No fewer of a campaign's manifests are fetched together, unless it has fewer. */
const COVER = 16;

export interface Locator {
  /** The lowest number that the campaign can have. */
  campaign: number;
  group: number;
}

export function locatorOf(mark: string): Locator {
  const [low = 0, high = 0] = parseMark(mark);
  return { campaign: low | ((high & 15) << 8), group: high >> 4 };
}

export const groupOf = (licensee: string) => hash('locator', decodeAddress(licensee))[0]! % GROUPS;

/** A new secret mark for a license, with the locator that informers look for it by. */
export function drawMark(campaign: number, licensee: string): string {
  const mark = randomAsU8a(MARK_BYTES);
  const locator = (campaign % CAMPAIGNS) + CAMPAIGNS * groupOf(licensee);
  mark.set([locator & 255, locator >> 8]);
  return u8aToHex(mark).slice(2);
}

/**
 * The licenses whose manifests to fetch. The groups are dealt into as many batches as leaves each
 * enough, in the same way for every locator, so a batch does not say which of its groups is wanted.
 */
export function batch<T extends { licensee: string }>({ group }: Locator, licenses: T[]): T[] {
  const groups = licenses.map(({ licensee }) => groupOf(licensee));
  const sizes = Array.from(
    { length: GROUPS },
    (_, it) => groups.filter((own) => own === it).length,
  );
  const largestFirst = [...sizes.keys()].sort((a, b) => sizes[b]! - sizes[a]!);
  for (let count = GROUPS; count > 1; count--) {
    const [totals, deal] = [new Array<number>(count).fill(0), new Map<number, number>()];
    for (const next of largestFirst) {
      const smallest = totals.indexOf(Math.min(...totals));
      deal.set(next, smallest);
      totals[smallest]! += sizes[next]!;
    }
    if (Math.min(...totals) >= COVER) {
      return licenses.filter((_, i) => deal.get(groups[i]!) === deal.get(group));
    }
  }
  return licenses;
}
