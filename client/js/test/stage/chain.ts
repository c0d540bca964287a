// A development node on free loopback ports, and its funded accounts.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';

import { connect } from '@argus/js';
import { type ApiPromise, Keyring } from '@polkadot/api';

export const ARG = 10n ** 12n;

/** For a whole test. Generous, since other work may have the machine. */
export const PATIENCE = { timeout: 900_000 };

const FLAGS = ['--dev', '--port=0', '--no-prometheus', '--no-telemetry', '--no-mdns'];

/** What `scripts/with-quick-nodes` has prepared, if the tests run under it. */
const { PATH, ARGUS_CODE_CACHE, ARGUS_DEV_SPEC } = process.env;

export const key = (name: string) => new Keyring({ type: 'sr25519' }).addFromUri(`//${name}`);

export interface Node {
  url: string;
  port: number;
  /** Halts the process, and leaves its connections open. */
  freeze: () => void;
  stop: () => Promise<void>;
}

export async function startNode(port = 0, ...flags: string[]): Promise<Node> {
  const node = spawn(
    'argus-node',
    [...FLAGS, `--rpc-port=${port}`, '--exit-with-stdin', ...flags],
    {
      env: { PATH, ARGUS_CODE_CACHE, ARGUS_DEV_SPEC },
    },
  );
  const log: string[] = [];
  const exit = once(node, 'close');
  const chosen = await new Promise<string>((resolve, reject) => {
    exit.then(() => reject(new Error(`argus-node stopped:\n${log.join('\n')}`)), reject);
    createInterface(node.stderr).on('line', (line) => {
      log.push(line);
      const found = /JSON-RPC server: addr=.*?127\.0\.0\.1:(\d+)/.exec(line)?.[1];
      if (found) resolve(found);
    });
  });
  const stop = async () => {
    node.kill('SIGCONT');
    node.kill('SIGINT');
    await exit;
  };
  return {
    url: `ws://127.0.0.1:${chosen}`,
    port: Number(chosen),
    freeze: () => node.kill('SIGSTOP'),
    stop,
  };
}

/** A node, and a connection to it. */
export async function startChain(...flags: string[]): Promise<Node & { api: ApiPromise }> {
  const node = await startNode(0, ...flags);
  const api = await connect(node.url).catch(async (error: unknown) => {
    await node.stop();
    throw error;
  });
  return { ...node, api, stop: () => api.disconnect().then(node.stop) };
}
