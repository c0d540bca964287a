// Stands in for a wallet extension: the same interface in the page, and the key outside it.

import type { ApiPromise } from '@polkadot/api';
import type { IKeyringPair, SignerPayloadJSON, SignerPayloadRaw } from '@polkadot/types/types';
import { u8aToHex, u8aWrapBytes } from '@polkadot/util';
import type { Page } from 'playwright-core';

export interface Extension {
  /** The name of each call that the page has asked to sign. */
  asked: string[];
  /** While this is set, the user leaves the prompt for a reveal unanswered. */
  ignoresReveals: boolean;
}

export async function installExtension(page: Page, api: ApiPromise, pair: IKeyringPair) {
  const extension: Extension = { asked: [], ignoresReveals: false };
  await page.exposeFunction('signOutside', async (payload: SignerPayloadJSON) => {
    const { method } = api.createType('Call', payload.method);
    extension.asked.push(method);
    if (method === 'revealReport' && extension.ignoresReveals) await new Promise(() => {});
    const { version } = payload;
    return { id: 0, ...api.createType('ExtrinsicPayload', payload, { version }).sign(pair) };
  });
  await page.exposeFunction('signText', ({ data }: SignerPayloadRaw) => {
    extension.asked.push('text');
    return { id: 0, signature: u8aToHex(pair.sign(u8aWrapBytes(data))) };
  });
  const accounts = [{ address: pair.address, name: 'Savings', type: 'sr25519' }];
  await page.addInitScript(`
    window.injectedWeb3 = {
      wallet: {
        version: '1',
        enable: async () => ({
          accounts: { get: async () => ${JSON.stringify(accounts)} },
          signer: { signPayload: window.signOutside, signRaw: window.signText },
        }),
      },
    };
  `);
  return extension;
}
