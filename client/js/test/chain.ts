// A development node, and plain polkadot.js with no custom types.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';

import { ApiPromise, WsProvider } from '@polkadot/api';
import type { Keyring } from '@polkadot/api';
import type { EventRecord } from '@polkadot/types/interfaces';

export type Pair = ReturnType<Keyring['addFromUri']>;

export interface Chain {
  api: ApiPromise;
  /** Sends a call of the Argus pallet. Rejects with the name of its dispatch error. */
  send: (signer: Pair, call: string, ...args: unknown[]) => Promise<Sent>;
  waitFor: (block: number) => Promise<void>;
  stop: () => Promise<void>;
}

export interface Sent {
  block: number;
  events: EventRecord[];
}

export async function startChain(): Promise<Chain> {
  const flags = [
    '--dev',
    '--rpc-port=0',
    '--port=0',
    '--no-prometheus',
    '--no-telemetry',
    '--no-mdns',
  ];
  const node = spawn('argus-node', [...flags, '--exit-with-stdin'], {
    env: { PATH: process.env.PATH },
  });
  const address = await new Promise<string>((resolve, reject) => {
    node.on('error', reject).on('exit', () => reject(new Error('argus-node stopped')));
    createInterface(node.stderr).on('line', (line) => {
      const found = /JSON-RPC server: addr=(127\.0\.0\.1:\d+)/.exec(line)?.[1];
      if (found) resolve(found);
    });
  });
  const api = await ApiPromise.create({
    provider: new WsProvider(`ws://${address}`),
    throwOnConnect: true,
  });

  const send = (signer: Pair, call: string, ...args: unknown[]) =>
    new Promise<Sent>((resolve, reject) => {
      api.tx.argus![call]!(...args)
        .signAndSend(signer, { nonce: -1 }, ({ status, dispatchError, events, isError }) => {
          if (isError) {
            reject(new Error(status.type));
          } else if (dispatchError) {
            const { isModule, type } = dispatchError;
            reject(
              new Error(isModule ? api.registry.findMetaError(dispatchError.asModule).name : type),
            );
          } else if (status.isFinalized) {
            resolve(height(status.asFinalized).then((block) => ({ block, events })));
          }
        })
        .catch(reject);
    });

  const height = async (hash: Uint8Array) =>
    (await api.rpc.chain.getHeader(hash)).number.toNumber();

  const waitFor = async (block: number) => {
    while ((await height(await api.rpc.chain.getFinalizedHead())) < block) {
      await sleep(200);
    }
  };

  const stop = async () => {
    await api.disconnect();
    node.kill('SIGINT');
    await once(node, 'exit');
  };

  return { api, send, waitFor, stop };
}
