// The state at the two ends of the chain: what is final, and what may still be dropped.

import type { ApiPromise } from '@polkadot/api';
import type { QueryableStorage } from '@polkadot/api/types';
import type { Header } from '@polkadot/types/interfaces';

import { watch } from './watch.js';

export interface State {
  block: number;
  query: QueryableStorage<'promise'>;
}

export async function stateAt(api: ApiPromise, header: Header): Promise<State> {
  return { block: header.number.toNumber(), query: (await api.at(header.hash)).query };
}

export async function bestState(api: ApiPromise): Promise<State> {
  return stateAt(api, await api.rpc.chain.getHeader());
}

export async function finalState(api: ApiPromise): Promise<State> {
  return stateAt(api, await api.rpc.chain.getHeader(await api.rpc.chain.getFinalizedHead()));
}

/** Lists a map of three keys by its campaign alone, which polkadot.js can do but does not type. */
export const within = (campaign: number) => [campaign] as unknown as [number, never];

/** Resolves once the node says that `block` is final. Rejects if the connection is lost first. */
export function waitForFinal(api: ApiPromise, block: number, signal?: AbortSignal): Promise<void> {
  return watch<void>(
    api,
    (resolve) =>
      api.rpc.chain.subscribeFinalizedHeads(({ number }) => {
        if (number.toNumber() >= block) resolve();
      }),
    signal,
  );
}

/** Whether the chain's runtime has an item. The types are those of the latest, which has all. */
export const has = (pallet: object, item: string): boolean => item in pallet;
