// An ordinary ApiPromise that knows an Argus node.

import { ApiPromise, WsProvider } from '@polkadot/api';

import { rpc } from './rpc.js';

const PATIENCE_MS = 60_000;

/** Connects to the node at a `ws://` or `wss://` address. You trust it to say what is final. */
export async function connect(url = 'ws://127.0.0.1:9944'): Promise<ApiPromise> {
  if (!/^wss?:\/\//.test(url) || !URL.canParse(url)) {
    throw new RangeError(`${url} is not a node's address, which starts with ws:// or wss://`);
  }
  const provider = new Provider(url);

  // polkadot.js would retry in silence for ever. It does so again once it has been connected.
  const stops: (() => void)[] = [];
  const failure = new Promise<never>((_, reject) => {
    const giveUp = () => {
      void provider.disconnect();
      reject(new Error(`no node answers at ${url}`));
    };
    const timer = setTimeout(giveUp, PATIENCE_MS);
    stops.push(provider.on('error', giveUp), provider.on('disconnected', giveUp));
    stops.push(() => clearTimeout(timer));
  });

  const api = new ApiPromise({ provider, rpc });
  try {
    await Promise.race([failure, api.isReadyOrError]);
    if (!('argus' in api.query)) throw new Error(`the chain at ${url} has no Argus pallet`);
    return api;
  } catch (error) {
    await api.disconnect();
    throw error;
  } finally {
    for (const stop of stops) stop();
  }
}

class Provider extends WsProvider {
  override async send<T>(...request: Parameters<WsProvider['send']>): Promise<T> {
    try {
      const answer = await super.send<T>(...request);
      return request[0] === 'rpc_methods' ? withoutForeignMethods(answer) : answer;
    } catch (error) {
      // polkadot.js quotes the request in the error and logs it, with any token or opening in it.
      if (error instanceof Error)
        error.message = error.message.replace(/\nFailed WS Request.*/s, '');
      throw error;
    }
  }

  /** A connection that closes meanwhile has ended the subscription too, which is no error to log. */
  override async unsubscribe(...request: Parameters<WsProvider['unsubscribe']>): Promise<boolean> {
    return super.unsubscribe(...request).catch(() => false);
  }
}

/**
 * The SDK's methods that polkadot.js does not speak, and would warn about: the versioned interface
 * (`chainHead_v1_follow` and the like) and two more. Hiding just these leaves other warnings on.
 */
const FOREIGN = /_v\d+_|^author_rotateKeysWithOwner$|^state_callRecorded$/;

function withoutForeignMethods<T>(answer: T): T {
  const { methods } = answer as { methods: string[] };
  return { ...answer, methods: methods.filter((method) => !FOREIGN.test(method)) };
}
