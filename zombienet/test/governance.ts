// The validators' side: calls that polkadot.js signs, and polls that decide on one as root.

import { ApiPromise, Keyring, WsProvider } from '@polkadot/api';
import type { SubmittableExtrinsic } from '@polkadot/api/types';

type Call = SubmittableExtrinsic<'promise'>;

export class Governance {
  private constructor(readonly api: ApiPromise) {}

  static async connect(url: string): Promise<Governance> {
    const provider = new WsProvider(url);
    return new Governance(await ApiPromise.create({ provider, noInitWarn: true }));
  }

  call(pallet: string, name: string, ...args: unknown[]): Call {
    return this.api.tx[pallet]![name]!(...args);
  }

  /** Sends a call from a development account, and returns the hash of its block once final. */
  async send(name: string, call: Call): Promise<string> {
    const signer = new Keyring({ type: 'sr25519' }).addFromUri(`//${name}`);
    return new Promise((resolve, reject) => {
      const sent = call.signAndSend(signer, { nonce: -1, era: 0 }, (result) => {
        const { status, dispatchError, isError } = result;
        if (isError || dispatchError) reject(new Error(dispatchError?.toString() ?? status.type));
        else if (status.isFinalized) resolve(status.asFinalized.toHex());
      });
      sent.catch(reject);
    });
  }

  /** Has three of the four validators decide on `call`. It takes effect after the delay. */
  async decide(call: Call): Promise<void> {
    const poll = await this.api.query.rankedPolls!.referendumCount!();
    const proposal = [{ system: 'Root' }, { Inline: call.method.toHex() }, { After: 0 }];
    const steps = [
      this.call('rankedPolls', 'submit', ...proposal),
      this.call('rankedPolls', 'placeDecisionDeposit', poll),
    ];
    await this.send('Alice//stash', this.call('utility', 'batchAll', steps));
    const vote = (name: string) =>
      this.send(`${name}//stash`, this.call('rankedCollective', 'vote', poll, true));
    await Promise.all(['Alice', 'Bob', 'Charlie'].map(vote));
  }
}
