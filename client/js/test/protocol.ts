// The formulas of docs/protocol.md, written apart from the Rust code so that each checks the other.

import { createHash } from 'node:crypto';

import { bn254 } from '@noble/curves/bn254';

type Bytes = Uint8Array;

const { Point } = bn254.G1;
const { Fp } = bn254.fields;

export function hash(...parts: (string | number | Bytes)[]): Bytes {
  const hasher = createHash('sha256');
  for (const part of parts) {
    hasher.update(typeof part === 'number' ? littleEndian(part) : part);
  }
  return hasher.digest();
}

function littleEndian(number: number): Bytes {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(number);
  return bytes;
}

export function bigEndian(number: bigint): Bytes {
  return Buffer.from(number.toString(16).padStart(64, '0'), 'hex');
}

export const scope = (genesis: Bytes, campaign: number): Bytes =>
  hash('argus/scope', genesis, campaign).subarray(0, 16);

export const token = (scope: Bytes, mark: Bytes, period: number): Bytes =>
  hash('argus/token', scope, mark, period);

export const commitment = (
  campaign: number,
  period: number,
  token: Bytes,
  beneficiary: Bytes,
): Bytes => hash('argus/commit', campaign, period, token, beneficiary);

export const leaves = (scope: Bytes, mark: Bytes, periods: number): Bytes[] =>
  Array.from({ length: periods }, (_, period) => hash('argus/leaf', token(scope, mark, period)));

/** The root of the tree over `entries`, and the path up from the entry at `index`. */
export function tree(entries: Bytes[], index = 0): { root: Bytes; path: Bytes[] } {
  const width = 2 ** Math.ceil(Math.log2(entries.length));
  const path: Bytes[] = [];
  let level = Array.from({ length: width }, (_, i) => entries[i] ?? new Uint8Array(32));
  for (; level.length > 1; index >>= 1) {
    const below = level;
    path.push(below[index ^ 1]!);
    level = Array.from({ length: below.length / 2 }, (_, i) =>
      hash('argus/node', below[2 * i]!, below[2 * i + 1]!),
    );
  }
  return { root: level[0]!, path };
}

function secondGenerator(): typeof Point.BASE {
  for (let counter = 0; ; counter++) {
    const x = Fp.create(
      BigInt(`0x${Buffer.from(hash('argus/generator', counter)).toString('hex')}`),
    );
    const square = Fp.add(Fp.pow(x, 3n), 3n);
    const y = Fp.pow(square, (Fp.ORDER + 1n) / 4n);
    if (Fp.sqr(y) === square) {
      return Point.fromAffine({ x, y: y < Fp.neg(y) ? y : Fp.neg(y) });
    }
  }
}

/** R = v·W − r·G, as x ‖ y. */
export function evidence(version: number, blinding: bigint): Bytes {
  const hidden = secondGenerator().multiplyUnsafe(BigInt(version));
  const { x, y } = hidden.subtract(Point.BASE.multiply(blinding)).toAffine();
  return Buffer.concat([bigEndian(x), bigEndian(y)]);
}
