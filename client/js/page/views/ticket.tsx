// A call for somebody else to pay for.

import { send, ticket } from '@argus/js';
import type { ApiPromise } from '@polkadot/api';
import type { SubmittableExtrinsic } from '@polkadot/api/types';
import { useState } from 'preact/hooks';

import { account } from '../state/wallet.js';
import { trusted, useAction } from './action.js';

export function Ticket({ word }: { word: string }) {
  return (
    <div class="stack">
      <label>
        Ticket
        <input
          class="code"
          readOnly
          value={word}
          onFocus={(event) => event.currentTarget.select()}
        />
      </label>
      <p class="note">
        Give this to anyone who has funds, to run <code>argus sponsor TICKET</code>. It shows no
        mark, and pays only you.
      </p>
    </div>
  );
}

/** A call that the wallet signs, or that becomes a ticket if there is none. */
export function useCall(make: (api: ApiPromise) => SubmittableExtrinsic<'promise'>) {
  const { run, isBusy, failure } = useAction();
  const [word, setWord] = useState<string>();
  const act = async () => {
    const [api, sender] = [trusted(), account.value?.sender];
    setWord(sender ? undefined : ticket(make(api)));
    if (sender) await send(api, make(api), sender);
  };
  return { run: () => run(act), isBusy, outcome: word ? <Ticket word={word} /> : failure };
}
