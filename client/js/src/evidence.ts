// What a licensee leaves on the chain about the version they drew, and what opens it.

import { bytesToNumberBE } from '@noble/curves/utils';
import { u8aConcat, u8aToHex } from '@polkadot/util';
import type { HexString } from '@polkadot/util/types';

import {
  bigEndian,
  encodePoint,
  GENERATOR,
  ORDER,
  randomBelow,
  SCALAR_BYTES,
  timesW,
} from './curve.js';
import { littleEndian } from './hash.js';

const VERSION_BYTES = 4;

/**
 * (v, r): a licensee's draw, and their only defense against an accusation.
 *
 * Save it durably before sending its evidence. Logging it shows the evidence alone.
 */
export class Opening {
  readonly #version: number;
  readonly #blinding: bigint;

  /** R = v·W − r·G, which `acceptLicense` takes. */
  readonly evidence: HexString;

  private constructor(version: number, blinding: bigint) {
    this.#version = version;
    this.#blinding = blinding;
    this.evidence = u8aToHex(encodePoint(timesW(version).subtract(GENERATOR.multiply(blinding))));
  }

  /** Draws one of a license's `versions`, and a blinding. */
  static draw(versions: number): Opening {
    if (versions !== versions >>> 0 || versions < 2) {
      throw new RangeError(`a license cannot have ${versions} versions`);
    }
    return new Opening(Number(randomBelow(BigInt(versions))), 1n + randomBelow(ORDER - 1n));
  }

  /** Reads what `toBytes` wrote, or the file `opening` in a store of the `argus` command. */
  static fromBytes(bytes: Uint8Array): Opening {
    if (bytes.length !== VERSION_BYTES + SCALAR_BYTES) {
      throw new RangeError(
        `this is not an opening, which has ${VERSION_BYTES + SCALAR_BYTES} bytes`,
      );
    }
    const blinding = bytesToNumberBE(bytes.subarray(VERSION_BYTES));
    if (blinding === 0n || blinding >= ORDER) {
      throw new RangeError('this opening is damaged: its blinding is out of range');
    }
    return new Opening(new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true), blinding);
  }

  /** v. Secret until an accusation of another version is final. */
  get version(): number {
    return this.#version;
  }

  /** r. As secret as the version. */
  get blinding(): HexString {
    return u8aToHex(bigEndian(this.#blinding));
  }

  /** The version as a little-endian u32, then the blinding. */
  toBytes(): Uint8Array {
    return u8aConcat(littleEndian(this.#version), bigEndian(this.#blinding));
  }
}
