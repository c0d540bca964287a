// A mirror of the Argus pallet at the last final block.
//
// It is read from present state, so a pruned node will do. Events only say what to read again.

import { type Campaign, waitForFinal } from '@argus/js';
import type { ApiPromise } from '@polkadot/api';
import type { u32 } from '@polkadot/types';
import type { AccountId32 } from '@polkadot/types/interfaces';
import { batch, signal } from '@preact/signals';
import { useEffect } from 'preact/hooks';

import { campaignsIn, readCampaigns } from '../../src/campaign.js';
import { descriptionIn, descriptionsIn } from '../../src/description.js';
import { finalState, type State } from '../../src/state.js';
import { type Book, readBook, updateBook } from './book.js';

/** After a longer gap, as in a tab that slept, it is quicker to read everything again. */
const LONGEST_GAP = 16;

export const finalBlock = signal(0);

/** Every campaign, by number. */
export const campaigns = signal<Campaign[]>([]);

/** The titles that are not empty, by campaign. */
export const titles = signal<ReadonlyMap<number, string>>(new Map());

const books = signal<ReadonlyMap<number, Book>>(new Map());

/** The campaigns on screen. The licenses of others are not fetched. */
const wanted = new Set<{ campaign: number }>();
let wake = () => {};

/** A campaign's book, once it has been read. */
export function useBook(campaign: number): Book | undefined {
  useEffect(() => {
    const wish = { campaign };
    wanted.add(wish);
    wake();
    return () => void wanted.delete(wish);
  }, [campaign]);
  return books.value.get(campaign);
}

/** Mirrors the chain until something fails, and calls `onBlock` along with each new block. */
export async function follow(api: ApiPromise, onBlock: () => void): Promise<never> {
  for (let last: number | undefined; ;) {
    const woken = new AbortController();
    wake = () => woken.abort();

    const state = await finalState(api);
    const changes = last === undefined ? undefined : await changesIn(api, last, state.block);
    const [list, named] = await Promise.all([
      readList(api, state, changes),
      readTitles(state, changes),
    ]);
    const read = await readBooks(state, changes);
    batch(() => {
      finalBlock.value = state.block;
      campaigns.value = list;
      titles.value = named;
      books.value = read;
      if (state.block !== last) onBlock();
    });

    last = state.block;
    await waitForFinal(api, last + 1, woken.signal).catch((error: unknown) => {
      if (!woken.signal.aborted) throw error;
    });
  }
}

interface Changes {
  created: number[];
  described: number[];
  /** By campaign. */
  licensees: Map<number, Set<string>>;
}

/** What the blocks after `from` and up to `to` touched, or nothing if that cannot be told. */
async function changesIn(api: ApiPromise, from: number, to: number): Promise<Changes | undefined> {
  if (to - from > LONGEST_GAP) return undefined;
  const eventsOf = async (block: number) =>
    (await api.at(await api.rpc.chain.getBlockHash(block))).query.system.events();
  const blocks = Array.from({ length: to - from }, (_, i) => eventsOf(from + 1 + i));
  // The node may have pruned some of them already.
  const records = await Promise.all(blocks).catch(() => undefined);
  if (!records) return undefined;

  const changes: Changes = { created: [], described: [], licensees: new Map() };
  for (const { event } of records.flatMap((block) => [...block])) {
    if (event.section !== 'argus') continue;
    const { campaign, licensee } = event.data as { campaign?: u32; licensee?: AccountId32 };
    if (campaign && event.method === 'CampaignCreated') changes.created.push(campaign.toNumber());
    if (campaign && event.method === 'CampaignDescribed')
      changes.described.push(campaign.toNumber());
    if (campaign && licensee) {
      const touched = changes.licensees.get(campaign.toNumber()) ?? new Set();
      changes.licensees.set(campaign.toNumber(), touched.add(licensee.toString()));
    }
  }
  return changes;
}

async function readList(api: ApiPromise, state: State, changes: Changes | undefined) {
  if (!changes) return readCampaigns(api, state);
  if (changes.created.length === 0) return campaigns.value;
  return [...campaigns.value, ...(await campaignsIn(api, state, changes.created))];
}

async function readTitles(state: State, changes: Changes | undefined) {
  if (changes?.described.length === 0) return titles.value;
  const reads = changes?.described.map(async (id) => [id, await descriptionIn(state, id)] as const);
  const read = new Map(changes ? titles.value : []);
  for (const [id, it] of reads ? await Promise.all(reads) : await descriptionsIn(state)) {
    if (it?.title.trim()) read.set(id, it.title);
  }
  return read;
}

/** The books at `state`. It is the same map as before if none has changed. */
async function readBooks(state: State, changes: Changes | undefined) {
  const known = changes ? books.value : new Map<number, Book>();
  const reads = new Map<number, Promise<Book>>();
  for (const [campaign, licensees] of changes?.licensees ?? []) {
    const book = known.get(campaign);
    if (book) reads.set(campaign, updateBook(state, campaign, book, [...licensees]));
  }
  for (const { campaign } of wanted) {
    if (!known.has(campaign) && !reads.has(campaign))
      reads.set(campaign, readBook(state, campaign));
  }
  if (reads.size === 0) return known;
  const read = await Promise.all([...reads].map(async ([id, book]) => [id, await book] as const));
  return new Map([...known, ...read]);
}
