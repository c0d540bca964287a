// Proof of holding a mark, and the commitment that hides it for one period.

import { u8aToHex } from '@polkadot/util';
import type { HexString } from '@polkadot/util/types';
import { decodeAddress } from '@polkadot/util-crypto';

import type { Campaign } from './campaign.js';
import { hash, HASH_BYTES, parseHex } from './hash.js';
import * as tree from './tree.js';

export const MARK_BYTES = 16;
const SCOPE_BYTES = 16;
const ACCOUNT_BYTES = 32;

/** What the tokens of a mark depend on. A `Campaign` is one. */
export type Scoped = Pick<Campaign, 'scope'> & { terms: Pick<Campaign['terms'], 'periods'> };

export const parseMark = (mark: string) => parseHex('a mark', mark, MARK_BYTES);

export function scope(genesis: Uint8Array, campaign: number): HexString {
  return u8aToHex(hash('scope', genesis, campaign).subarray(0, SCOPE_BYTES));
}

/**
 * The token of `mark` for `period`.
 *
 * Keep it on this machine, even from a fee estimate, until a block of `period + 1` is final.
 */
export function token(campaign: Scoped, mark: string, period: number): HexString {
  return u8aToHex(tokensOf(campaign, mark)(period));
}

/** What `commitReport` takes. It binds the reward to the address `beneficiary`. */
export function commitment(
  campaign: number,
  period: number,
  token: HexString,
  beneficiary: string,
): HexString {
  const account = decodeAddress(beneficiary);
  if (account.length !== ACCOUNT_BYTES) {
    throw new RangeError(`${beneficiary} is not the address of a ${ACCOUNT_BYTES}-byte account`);
  }
  const secret = parseHex('a token', token, HASH_BYTES);
  return u8aToHex(hash('commit', campaign, period, secret, account));
}

/** The `periodPath` of `revealReport`, for a commitment made in `period`. */
export function periodPath(campaign: Scoped, mark: string, period: number): HexString[] {
  return tree.path(leaves(campaign, mark), period);
}

/** The entry of `mark` in a manifest. */
export function versionRoot(campaign: Scoped, mark: string): Uint8Array {
  return tree.root(leaves(campaign, mark));
}

function leaves(campaign: Scoped, mark: string): Uint8Array[] {
  const tokenFor = tokensOf(campaign, mark);
  return Array.from({ length: campaign.terms.periods }, (_, i) => hash('leaf', tokenFor(i)));
}

function tokensOf(campaign: Scoped, mark: string): (period: number) => Uint8Array {
  const scope = parseHex('a scope', campaign.scope, SCOPE_BYTES);
  const secret = parseMark(mark);
  return (period) => hash('token', scope, secret, period);
}
