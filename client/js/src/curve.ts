// The group of the oblivious transfer, BN254 G1, and the bytes of its points and scalars.

import { bn254 } from '@noble/curves/bn254';
import { bytesToNumberBE, numberToBytesBE, randomBytes } from '@noble/curves/utils';
import { u8aConcat } from '@polkadot/util';

const { Point } = bn254.G1;
type Point = typeof Point.BASE;

export const { Fr: scalars } = bn254.fields;
export const { ORDER } = scalars;
export const SCALAR_BYTES = 32;

/** G */
export const GENERATOR: Point = Point.BASE;

/** W, whose logarithm to the base G nobody knows. docs/delivery.md derives it from a hash. */
const SECOND_GENERATOR = Point.fromAffine({
  x: 0x19ba6f512caa382e6c56af6425b38d1d25413250b8a48269c5b3019897ce5521n,
  y: 0x0e8be9f031c276ab44a732ef3ad9e08144c2548c20d68acac54f21f8c8a4b14fn,
});

export const bigEndian = (number: bigint) => numberToBytesBE(number, SCALAR_BYTES);

/** Reducing 512 bits leaves a bias that nobody can measure. */
export const randomBelow = (limit: bigint) => bytesToNumberBE(randomBytes(64)) % limit;

/** `multiply` takes the same steps for every scalar but refuses 0, hence the detour by one more. */
export function timesW(version: number): Point {
  return SECOND_GENERATOR.multiply(BigInt(version + 1)).subtract(SECOND_GENERATOR);
}

export function encodePoint(point: Point): Uint8Array {
  const { x, y } = point.toAffine();
  return u8aConcat(bigEndian(x), bigEndian(y));
}
