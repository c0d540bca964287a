// An appeal that shows nothing. docs/protocol.md has the formulas.

import { bytesToNumberBE } from '@noble/curves/utils';
import { sha512 } from '@noble/hashes/sha2';
import { stringToU8a, u8aConcat, u8aToHex } from '@polkadot/util';
import type { HexString } from '@polkadot/util/types';
import { decodeAddress } from '@polkadot/util-crypto';

import { bigEndian, encodePoint, GENERATOR, ORDER, randomBelow, scalars, timesW } from './curve.js';
import type { Opening } from './evidence.js';
import { littleEndian } from './hash.js';
import { Refusal } from './refusal.js';

/** An accusation: its campaign's scope, whom it accuses, and of which version. */
export interface Charge {
  scope: HexString;
  licensee: string;
  version: number;
}

/**
 * What `deny` takes: a proof that `opening` is of another version than the accused one.
 *
 * Each denial rules out one version, so make one only for an accusation that is on the chain.
 */
export function denial(charge: Charge, opening: Opening): HexString {
  const random = () => 1n + randomBelow(ORDER - 1n);
  return denialWith(charge, opening, [random(), random()]);
}

/** The same with given k₁ and k₂. Two denials that share them show the opening. */
export function denialWith(
  { scope, licensee, version }: Charge,
  opening: Opening,
  [k1, k2]: [bigint, bigint],
): HexString {
  const accused = littleEndian(version);
  if (version === opening.version) {
    throw new Refusal(
      'WouldConvict',
      'the accusation names the drawn version, so an appeal would convict',
    );
  }
  const blinding = BigInt(opening.blinding);
  const alpha = scalars.inv(scalars.create(BigInt(opening.version - version)));
  const beta = scalars.mul(alpha, blinding);

  const difference = timesW(opening.version)
    .subtract(GENERATOR.multiply(blinding))
    .subtract(timesW(version));
  const announcement = encodePoint(difference.multiply(k1).add(GENERATOR.multiply(k2)));
  const statement = [scope, decodeAddress(licensee), accused, opening.evidence, announcement];
  const challenge = bytesToNumberBE(sha512(u8aConcat(stringToU8a('argus/denial'), ...statement)));
  const responses = [k1 + challenge * alpha, k2 + challenge * beta].map((it) =>
    bigEndian(it % ORDER),
  );
  return u8aToHex(u8aConcat(announcement, ...responses));
}
