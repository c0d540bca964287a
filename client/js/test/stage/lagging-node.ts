// A connection on which finality can be held back, and that remembers all that it was sent.

import { ApiPromise, WsProvider } from '@polkadot/api';

type Subscription = Parameters<WsProvider['subscribe']>;

export class LaggingNode extends WsProvider {
  /** No later block is admitted to be final. */
  ceiling = Infinity;

  readonly #requests: string[] = [];

  open(): Promise<ApiPromise> {
    return ApiPromise.create({ provider: this, noInitWarn: true });
  }

  hasSeen(hex: string): boolean {
    return this.#requests.some((request) => request.includes(hex.replace(/^0x/, '')));
  }

  override async send<T>(...request: Parameters<WsProvider['send']>): Promise<T> {
    const [method, params] = request;
    this.#requests.push(JSON.stringify(params));
    const answer = await super.send<T>(...request);
    if (method !== 'chain_getFinalizedHead') return answer;
    const header = await super.send<{ number: string }>('chain_getHeader', [answer]);
    const isAdmitted = Number(header.number) <= this.ceiling;
    return isAdmitted ? answer : super.send<T>('chain_getBlockHash', [this.ceiling]);
  }

  override subscribe(...[type, method, params, callback]: Subscription) {
    return super.subscribe(type, method, params, (error, result?: { number?: string }) => {
      const isHeldBack = type === 'chain_finalizedHead' && Number(result?.number) > this.ceiling;
      if (!isHeldBack) callback(error, result);
    });
  }
}
