// Merkle trees, padded with all-zero entries to a power of two.

import { u8aToHex } from '@polkadot/util';
import type { HexString } from '@polkadot/util/types';

import { hash, HASH_BYTES } from './hash.js';

/** Every level below the root, from the bottom up, and the root. */
function build(entries: Uint8Array[]): { levels: Uint8Array[][]; root: Uint8Array } {
  const padding = new Uint8Array(HASH_BYTES);
  const width = 2 ** Math.ceil(Math.log2(entries.length));
  const levels = [];
  let level = Array.from({ length: width }, (_, i) => entries[i] ?? padding);
  while (level.length > 1) {
    const below = level;
    levels.push(below);
    level = Array.from({ length: below.length / 2 }, (_, i) =>
      hash('node', below[2 * i]!, below[2 * i + 1]!),
    );
  }
  return { levels, root: level[0]! };
}

export function root(entries: Uint8Array[]): Uint8Array {
  return build(entries).root;
}

/** The siblings on the way up from the entry at `index`. */
export function path(entries: Uint8Array[], index: number): HexString[] {
  if (entries[index] === undefined) {
    throw new RangeError(`a tree of ${entries.length} entries has none at ${index}`);
  }
  return build(entries).levels.map((level, height) => u8aToHex(level[(index >> height) ^ 1]));
}
