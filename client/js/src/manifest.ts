// A license's version roots, from which anyone with a mark gets their path.

import type { ApiPromise } from '@polkadot/api';
import { hexToU8a, u8aConcatStrict, u8aEq, u8aToHex } from '@polkadot/util';
import type { HexString } from '@polkadot/util/types';

import type { Campaign } from './campaign.js';
import { download } from './download.js';
import { HASH_BYTES } from './hash.js';
import { finalState, has } from './state.js';
import { type Scoped, versionRoot } from './token.js';
import * as tree from './tree.js';

/** A node that has pruned a block answers with nothing. */
type RawBlock = { block: { extrinsics: HexString[] } } | null;

/** The public list of a license's versions. It shows nothing of their marks. */
export class Manifest {
  readonly #entries: Uint8Array[];

  /** What `grantLicense` takes. */
  readonly root: HexString;

  private constructor(entries: Uint8Array[]) {
    this.#entries = entries;
    this.root = u8aToHex(tree.root(entries));
  }

  /** The manifest of a license whose version `i` carries `marks[i]`. */
  static fromMarks(campaign: Scoped & { terms: { versions: number } }, marks: string[]): Manifest {
    const { versions } = campaign.terms;
    if (marks.length !== versions) {
      throw new RangeError(`a license of this campaign has ${versions} marks, not ${marks.length}`);
    }
    return new Manifest(marks.map((mark) => versionRoot(campaign, mark)));
  }

  /**
   * Downloads the manifest of the license with this `root`, and checks it against the root.
   *
   * To use a mirror, pass the campaign with another `url`.
   */
  static async download(
    campaign: Campaign,
    root: HexString,
    signal?: AbortSignal,
  ): Promise<Manifest> {
    const { url, terms } = campaign;
    const path = `v1/manifests/${root.slice(2)}`;
    const bytes = await download(url, path, terms.versions * HASH_BYTES, signal);
    const manifest = Manifest.#of(bytes);
    if (manifest.root !== root) {
      throw new Error(`the host's ${path} does not match the license's root on the chain`);
    }
    return manifest;
  }

  /** Reads the manifest of a license from the block that it was published in, if there is one. */
  static async fromChain(
    api: ApiPromise,
    { id, terms }: Campaign,
    licensee: string,
  ): Promise<Manifest | undefined> {
    const { argus } = (await finalState(api)).query;
    const last = (await argus.published(id, licensee)).unwrapOr(undefined);
    const within = has(argus, 'publishedWithin')
      ? (await argus.publishedWithin(id, licensee)).unwrapOr(undefined)
      : undefined;
    // Each is a block, and the number of bytes that follow the manifest in its transaction.
    const places = [last && [last.toNumber(), 0], within?.map((it) => Number(it.toString()))];
    const length = terms.versions * HASH_BYTES;
    for (const [block, trailer = 0] of places.filter((place) => place !== undefined)) {
      const { root } = (await argus.licenses(id, licensee)).unwrap();
      // Raw, since polkadot.js would decode each of the manifest's entries.
      const found = (await api.rpc(
        'chain_getBlock',
        (await api.rpc.chain.getBlockHash(block)).toHex(),
      )) as RawBlock;
      for (const hex of found?.block.extrinsics ?? []) {
        const end = hex.length / 2 - 1 - trailer;
        const manifest = end >= length && Manifest.#of(hexToU8a(hex).subarray(end - length, end));
        if (manifest && root.eq(manifest.root)) return manifest;
      }
    }
    return undefined;
  }

  static #of(bytes: Uint8Array): Manifest {
    const entry = (_: unknown, i: number) => bytes.subarray(i * HASH_BYTES, (i + 1) * HASH_BYTES);
    return new Manifest(Array.from({ length: bytes.length / HASH_BYTES }, entry));
  }

  /** The `version` and `versionPath` of `revealReport`, if `mark` is one of this license's. */
  find(campaign: Scoped, mark: string): { version: number; versionPath: HexString[] } | undefined {
    const wanted = versionRoot(campaign, mark);
    const version = this.#entries.findIndex((entry) => u8aEq(entry, wanted));
    return version < 0 ? undefined : { version, versionPath: tree.path(this.#entries, version) };
  }

  /** The file to serve at `{url}/v1/manifests/{root without 0x}`. */
  toBytes(): Uint8Array {
    return u8aConcatStrict(this.#entries);
  }
}
