// What a licensee leaves on the chain about the version they drew, and what opens it.

import { bn254 } from '@noble/curves/bn254';
import { bytesToNumberBE, numberToBytesBE, randomBytes } from '@noble/curves/utils';
import { u8aConcat, u8aToHex } from '@polkadot/util';
import type { HexString } from '@polkadot/util/types';

import { littleEndian } from './hash.js';

const { Point } = bn254.G1;
const ORDER = bn254.fields.Fr.ORDER;

const VERSION_BYTES = 4;
const SCALAR_BYTES = 32;

/** W, whose logarithm to the base G nobody knows. docs/delivery.md derives it from a hash. */
const SECOND_GENERATOR = Point.fromAffine({
  x: 0x19ba6f512caa382e6c56af6425b38d1d25413250b8a48269c5b3019897ce5521n,
  y: 0x0e8be9f031c276ab44a732ef3ad9e08144c2548c20d68acac54f21f8c8a4b14fn,
});

const bigEndian = (number: bigint) => numberToBytesBE(number, SCALAR_BYTES);

/** Reducing 512 bits leaves a bias that nobody can measure. */
const randomBelow = (limit: bigint) => bytesToNumberBE(randomBytes(64)) % limit;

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
    // `multiply` takes the same steps for every scalar but refuses 0, hence the detour by v + 1.
    const hidden = SECOND_GENERATOR.multiply(BigInt(version + 1)).subtract(SECOND_GENERATOR);
    const { x, y } = hidden.subtract(Point.BASE.multiply(blinding)).toAffine();
    this.evidence = u8aToHex(u8aConcat(bigEndian(x), bigEndian(y)));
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
