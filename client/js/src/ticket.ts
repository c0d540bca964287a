// An informer's call as a word, which `argus sponsor` submits at its own cost.

import type { SubmittableExtrinsic } from '@polkadot/api/types';
import { u8aToHex } from '@polkadot/util';

/** In the order of their numbers in a ticket. */
const CALLS = ['commitReport', 'revealReport', 'claimBounty', 'clearCommitment', 'settlePledge'];

/** An informer who has no funds. Each ticket is handed over once it is safe to publish. */
export interface Sponsored {
  address: string;
  handOver: (ticket: string) => void;
}

/** The ticket for one of an informer's calls. Whoever holds it cannot change who is paid. */
export function ticket({ method }: SubmittableExtrinsic<'promise'>): string {
  const number = method.section === 'argus' ? CALLS.indexOf(method.method) : -1;
  if (number < 0) throw new RangeError(`${method.method} is not a call that a sponsor submits`);
  return `argus1-0${number}${u8aToHex(method.toU8a().subarray(2), -1, false)}`;
}
