// What owners have said of their campaigns. On release 1's runtime, none has said anything.

import type { ApiPromise } from '@polkadot/api';
import type { PalletArgusDescription } from '@polkadot/types/lookup';

import { finalState, has, type State } from './state.js';

export interface Description {
  /** It may be empty, and proves nothing. Treat it as a stranger's text. */
  title: string;
  /** The format of the bundle. With 2, the campaign's marks have locators. */
  format: number;
}

const decode = ({ title, format }: PalletArgusDescription): Description => ({
  title: new TextDecoder().decode(title.toU8a(true)),
  format: format.toNumber(),
});

/** Reads a campaign's description from the last final block, if it has one. */
export async function readDescription(
  api: ApiPromise,
  campaign: number,
): Promise<Description | undefined> {
  return descriptionIn(await finalState(api), campaign);
}

export async function descriptionIn({ query }: State, campaign: number) {
  if (!has(query.argus, 'descriptions')) return undefined;
  const record = await query.argus.descriptions(campaign);
  return record.isSome ? decode(record.unwrap()) : undefined;
}

/** Every description in a state, by campaign. */
export async function descriptionsIn({ query }: State): Promise<Map<number, Description>> {
  const entries = has(query.argus, 'descriptions') ? await query.argus.descriptions.entries() : [];
  return new Map(entries.map(([{ args }, it]) => [args[0].toNumber(), decode(it.unwrap())]));
}
