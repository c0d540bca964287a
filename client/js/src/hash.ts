// H of the protocol, and the bytes that go into it.

import { sha256 } from '@noble/hashes/sha2';
import { hexToU8a, isHex, stringToU8a } from '@polkadot/util';

export const HASH_BYTES = 32;

/** H("argus/`domain`" ‖ parts), with numbers as little-endian u32. */
export function hash(domain: string, ...parts: (Uint8Array | number)[]): Uint8Array {
  const hasher = sha256.create().update(prefix(domain));
  for (const part of parts) {
    hasher.update(typeof part === 'number' ? littleEndian(part) : part);
  }
  return hasher.digest();
}

// A manifest takes thousands of hashes, and encoding the prefix costs as much as one of them.
const prefixes: Record<string, Uint8Array> = {};
const prefix = (domain: string) => (prefixes[domain] ??= stringToU8a(`argus/${domain}`));

export function littleEndian(number: number): Uint8Array {
  if (number !== number >>> 0) {
    throw new RangeError(`${number} is not a whole number from 0 to 2³² − 1`);
  }
  return Uint8Array.of(number, number >>> 8, number >>> 16, number >>> 24);
}

/** Reads hex digits, with or without `0x`. The error leaves them out, as they may be secret. */
export function parseHex(name: string, digits: string, length: number): Uint8Array {
  const hex = digits.startsWith('0x') ? digits : `0x${digits}`;
  if (!isHex(hex, 8 * length)) {
    throw new RangeError(`${name} must be ${2 * length} hex digits`);
  }
  return hexToU8a(hex);
}
