// What one node says about the chain, over plain JSON-RPC.

import { setTimeout as sleep } from 'node:timers/promises';

export interface License {
  licensee: string;
  status: string;
  reports: number;
  locked: string;
  settled: boolean;
}

export interface Campaign {
  start: number;
  end: number;
}

export class Observer {
  constructor(private readonly address: string) {}

  async ask<T>(method: string, ...params: unknown[]): Promise<T> {
    const response = await fetch(this.address.replace('ws:', 'http:'), {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }),
    });
    const { result, error } = (await response.json()) as { result: T; error?: unknown };
    if (error) throw new Error(`${method}: ${JSON.stringify(error)}`);
    return result;
  }

  async best(): Promise<number> {
    return this.height(null);
  }

  async finalized(): Promise<number> {
    return this.height(await this.ask('chain_getFinalizedHead'));
  }

  async hash(block: number | null = null): Promise<string> {
    return this.ask('chain_getBlockHash', block);
  }

  /** A campaign's licenses, at the best block unless another is named. */
  async licenses(campaign: number, at?: string): Promise<License[]> {
    at ??= await this.hash();
    return (await this.ask<{ items: License[] }>('argus_licenses', campaign, null, 10, at)).items;
  }

  /** Waits until `block` is final here, also while the node is starting. */
  async finalizes(block: number): Promise<void> {
    const reached = async () => (await this.finalized().catch(() => -1)) >= block;
    await until(`block ${block} is final at ${this.address}`, reached);
  }

  private async height(hash: string | null): Promise<number> {
    return Number((await this.ask<{ number: string }>('chain_getHeader', hash)).number);
  }
}

/** Waits for `condition`. The limit only turns a hang into a failure with a name. */
export async function until(what: string, condition: () => Promise<boolean> | boolean) {
  const limit = Date.now() + 10 * 60_000;
  while (!(await condition())) {
    if (Date.now() > limit) throw new Error(`gave up waiting until ${what}`);
    await sleep(250);
  }
}
