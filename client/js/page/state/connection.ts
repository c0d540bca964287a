// Keeps a connection to the node, and starts over whenever it is lost.

import { connect } from '@argus/js';
import type { ApiPromise } from '@polkadot/api';
import { batch, computed, signal } from '@preact/signals';

import { explain, visible } from '../format.js';
import { follow } from './ledger.js';
import { isTrusted, nodeUrl } from './node.js';

const RETRY_MS = 2_000;

/** After this long without a new final block, the countdowns are no longer to be believed. */
const STALL_MS = 30_000;

export interface Chain {
  name: string;
  isDevelopment: boolean;
  blockSeconds: number;
  addressFormat: number | undefined;
}

/** The chain that the ledger shows. It outlasts a lost connection. */
export const chain = signal<Chain>();

/** Why there is no connection. */
export const problem = signal<string>();

export const isStalled = signal(false);

const live = signal<ApiPromise>();

export const isLive = computed(() => live.value !== undefined);

/** The only way to the node for anything that signs. */
export const trustedApi = computed(() => (isTrusted.value ? live.value : undefined));

export async function stayConnected(): Promise<never> {
  for (;;) {
    let api: ApiPromise | undefined;
    try {
      api = await connect(nodeUrl);
      await mirror(api);
    } catch (error) {
      batch(() => {
        live.value = undefined;
        problem.value = explain(error);
      });
    }
    // The node that comes back may have another chain, so nothing of this connection is reused.
    await api?.disconnect();
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}

async function mirror(api: ApiPromise): Promise<void> {
  const type = await api.rpc.system.chainType();
  const described = {
    name: visible(api.runtimeChain.toString()),
    isDevelopment: type.isDevelopment || type.isLocal,
    // Aura's slot is twice the shortest gap between timestamps.
    blockSeconds: (2 * api.consts.timestamp.minimumPeriod.toNumber()) / 1_000,
    addressFormat: api.registry.chainSS58,
  };

  let stall: ReturnType<typeof setTimeout> | undefined;
  try {
    await follow(api, () => {
      chain.value = described;
      live.value = api;
      problem.value = undefined;
      isStalled.value = false;
      clearTimeout(stall);
      stall = setTimeout(() => (isStalled.value = true), STALL_MS);
    });
  } finally {
    clearTimeout(stall);
  }
}
