// A subscription as a promise that cannot hang on a lost connection.

import type { ApiPromise } from '@polkadot/api';

type Subscribe<T> = (
  resolve: (value: T) => void,
  reject: (error: unknown) => void,
) => Promise<() => void>;

/** Subscribes until the subscriber settles, the connection is lost, or `signal` aborts. */
export async function watch<T>(
  api: ApiPromise,
  subscribe: Subscribe<T>,
  signal?: AbortSignal,
): Promise<T> {
  signal?.throwIfAborted();
  let resolve!: (value: T) => void;
  let reject!: (error: unknown) => void;
  const outcome = new Promise<T>((...settlers) => ([resolve, reject] = settlers));
  const onLoss = () => reject(new Error('the connection to the node was lost'));
  const onAbort = () => reject(signal?.reason);

  const subscription = subscribe(resolve, reject).catch(reject);
  api.on('disconnected', onLoss);
  signal?.addEventListener('abort', onAbort);
  try {
    return await outcome;
  } finally {
    api.off('disconnected', onLoss);
    signal?.removeEventListener('abort', onAbort);
    void subscription.then((unsubscribe) => api.isConnected && unsubscribe?.());
  }
}
