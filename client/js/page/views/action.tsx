// Something that the user sets off, and that takes a while.

import type { Sender } from '@argus/js';
import type { ApiPromise } from '@polkadot/api';
import { useState } from 'preact/hooks';

import { explain } from '../format.js';
import { trustedApi } from '../state/connection.js';
import { account } from '../state/wallet.js';

export function useAction() {
  const [isBusy, setBusy] = useState(false);
  const [error, setError] = useState<string>();
  const run = (action: () => unknown) => {
    if (isBusy) return;
    setBusy(true);
    setError(undefined);
    new Promise((resolve) => resolve(action()))
      .catch((error: unknown) => setError(explain(error)))
      .finally(() => setBusy(false));
  };
  const failure = error && (
    <p class="failure" role="alert">
      {error}
    </p>
  );
  return { run, isBusy, failure };
}

/** What a call needs, or an error that says what is missing. */
export function signing(): { api: ApiPromise; sender: Sender } {
  if (!account.value) throw new Error('connect a wallet first');
  return { api: trusted(), sender: account.value.sender };
}

/** What a call without a signature needs. */
export function trusted(): ApiPromise {
  if (!trustedApi.value) throw new Error('there is no connection to a node that you trust');
  return trustedApi.value;
}
