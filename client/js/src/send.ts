// From a call to its final outcome, with a nonce of its own.

import type { ApiPromise } from '@polkadot/api';
import type { Signer, SubmittableExtrinsic } from '@polkadot/api/types';
import type { Event } from '@polkadot/types/interfaces';
import type { IKeyringPair, ISubmittableResult } from '@polkadot/types/types';

import { Refusal, refusalOf } from './refusal.js';
import { watch } from './watch.js';

/** A key pair, or an account whose key is in a wallet. */
export type Sender = IKeyringPair | { address: string; signer: Signer };

/** A call that succeeded in a final block. */
export interface Receipt {
  block: number;
  /** The events of this call alone. */
  events: Event[];
}

type Call = SubmittableExtrinsic<'promise'>;

/** One account's calls that are under way. */
interface Lane {
  /** Resolves when the last of them has reached the pool, or failed to. */
  turn: Promise<void>;
  /** The nonces of those in the pool. The node's count can lag behind them. */
  nonces: Set<number>;
}

const lanes = new WeakMap<ApiPromise, Map<string, Lane>>();

/**
 * Signs and submits `call`, and resolves once it has succeeded in a final block.
 *
 * A failed dispatch rejects with a `Refusal`. One account can have any number of calls under way
 * on one `api`: they get their nonces in the order of asking, and can share a block.
 */
export async function send(api: ApiPromise, call: Call, sender: Sender): Promise<Receipt> {
  const lane = laneOf(api, sender.address);
  const previous = lane.turn;
  let yieldTurn!: () => void;
  lane.turn = new Promise((resolve) => (yieldTurn = resolve));
  await previous;

  let nonce = -1;
  try {
    const counted = await api.rpc.system.accountNextIndex(sender.address);
    nonce = [...lane.nonces].reduce((next, used) => Math.max(next, used + 1), counted.toNumber());
    const signed = await ('signer' in sender
      ? call.signAsync(sender.address, { nonce, signer: sender.signer })
      : call.signAsync(sender, { nonce }));

    // The next call waits for the pool's answer, so a call that it rejects leaves no gap.
    return await submit(api, signed, () => {
      lane.nonces.add(nonce);
      yieldTurn();
    });
  } finally {
    lane.nonces.delete(nonce);
    yieldTurn();
  }
}

/** Like `send`, for a call that the chain takes without a signature. */
export function sendBare(api: ApiPromise, call: Call): Promise<Receipt> {
  return submit(api, call, () => undefined);
}

function laneOf(api: ApiPromise, address: string): Lane {
  const account = api.createType('AccountId', address).toHex();
  const ofApi = lanes.get(api) ?? new Map<string, Lane>();
  const lane = ofApi.get(account) ?? { turn: Promise.resolve(), nonces: new Set() };
  lanes.set(api, ofApi.set(account, lane));
  return lane;
}

async function submit(api: ApiPromise, call: Call, onPooled: () => void): Promise<Receipt> {
  const { status, dispatchError, events } = await finalResult(api, call, onPooled);
  if (dispatchError) throw refusalOf(dispatchError);
  const { number } = await api.rpc.chain.getHeader(status.asFinalized);
  return { block: number.toNumber(), events: events.map(({ event }) => event) };
}

async function finalResult(api: ApiPromise, call: Call, onPooled: () => void) {
  try {
    return await watch<ISubmittableResult>(api, async (resolve, reject) => {
      const unsubscribe = await call.send((result) => {
        // A failure in a block that is not final is no outcome: another fork may differ.
        if (result.internalError) reject(result.internalError);
        else if (result.isFinalized) resolve(result);
        else if (result.isError)
          reject(new Error(`the node gave up the call: ${result.status.type}`));
      });
      onPooled();
      return unsubscribe;
    });
  } catch (error) {
    // The pool gives its reason only in words.
    if (error instanceof Error && error.message.includes('Inability to pay some fees')) {
      throw new Refusal('CannotPayFee', 'the account cannot pay the fee');
    }
    throw error;
  }
}
