// A license's version roots, from which anyone with a mark gets their path.

import { u8aConcatStrict, u8aEq, u8aToHex } from '@polkadot/util';
import type { HexString } from '@polkadot/util/types';

import type { Campaign } from './campaign.js';
import { download } from './download.js';
import { HASH_BYTES } from './hash.js';
import { type Scoped, versionRoot } from './token.js';
import * as tree from './tree.js';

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
    const manifest = new Manifest(
      Array.from({ length: terms.versions }, (_, i) =>
        bytes.subarray(i * HASH_BYTES, (i + 1) * HASH_BYTES),
      ),
    );
    if (manifest.root !== root) {
      throw new Error(`the host's ${path} does not match the license's root on the chain`);
    }
    return manifest;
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
