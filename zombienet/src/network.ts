// A network that Zombienet starts on loopback, and the faults that can be done to it.

import { spawn } from 'node:child_process';
import { mkdtempSync, openSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { start } from '@zombienet/orchestrator';
import type { Network as Zombienet } from '@zombienet/orchestrator';
import { getRandomPort, readNetworkConfig } from '@zombienet/utils';

/** What Zombienet's native provider records of each process. */
type Processes = Record<string, { pid?: number; cmd?: string[] }>;

interface Node {
  rpc: string;
  metrics: string;
}

export class Network {
  readonly nodes = new Map<string, Node>();
  private processes: Processes = {};
  private spec = '';

  private constructor(readonly folder: string) {}

  /**
   * Starts the network that `file` describes, from a plain chain `spec` or else from the one that it
   * names. It ends when this process does.
   */
  static async start(file: string, spec?: object): Promise<Network> {
    const network = new Network(mkdtempSync(join(tmpdir(), 'argus-network-')));
    process.once('exit', () => network.stop());
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
      process.once(signal, () => process.exit());
    }

    const config = readNetworkConfig(file);
    if (spec) {
      config.relaychain.chain_spec_path = join(network.folder, 'given.json');
      writeFileSync(config.relaychain.chain_spec_path, JSON.stringify(spec));
    }
    const zombienet = await start('', config, {
      dir: network.folder,
      force: true,
      logType: 'silent',
      spawnConcurrency: 2,
      setGlobalNetwork: ({ client }: Zombienet) => {
        network.processes = (client as unknown as { processMap: Processes }).processMap;
      },
    });
    network.spec = zombienet.chainSpecFullPath ?? '';
    for (const { name, wsUri, prometheusUri } of zombienet.relay) {
      network.nodes.set(name, { rpc: wsUri, metrics: prometheusUri });
    }
    return network;
  }

  /** The RPC addresses of these nodes, as `argus --node` takes them. */
  rpc(...names: string[]): string {
    return names.map((name) => known(name, this.nodes.get(name)).rpc).join(',');
  }

  /** Kills a node without warning. */
  kill(name: string): void {
    const node = known(name, this.processes[name]);
    if (node.pid !== undefined) process.kill(node.pid, 'SIGKILL');
    node.pid = undefined;
  }

  /** Starts a killed node again, from its database. */
  restart(name: string): void {
    const node = known(name, this.processes[name]);
    const log = openSync(join(this.folder, `${name}.log`), 'a');
    const command = `exec ${known(name, node.cmd).join(' ')}`;
    const child = spawn('bash', ['-c', command], { stdio: ['ignore', log, log] });
    node.pid = child.pid;
    child.unref();
  }

  /** Starts a node with an empty database. It has no keys, but can be given some. */
  async add(name: string): Promise<void> {
    const [rpc, metrics] = [await getRandomPort(), await getRandomPort()];
    const cmd = [
      `argus-node --chain '${this.spec}' --base-path '${join(this.folder, name)}' --validator`,
      '--unsafe-force-node-key-generation --listen-addr /ip4/127.0.0.1/tcp/0/ws',
      `--rpc-port ${rpc} --prometheus-port ${metrics} --no-mdns --no-telemetry`,
    ];
    this.processes[name] = { cmd };
    this.nodes.set(name, {
      rpc: `ws://127.0.0.1:${rpc}`,
      metrics: `http://127.0.0.1:${metrics}/metrics`,
    });
    this.restart(name);
  }

  stop(): void {
    for (const name of Object.keys(this.processes)) {
      try {
        this.kill(name);
      } catch {
        // It has gone already.
      }
    }
  }
}

function known<T>(name: string, value: T | undefined): T {
  if (value === undefined) throw new Error(`the network has no node called ${name}`);
  return value;
}
