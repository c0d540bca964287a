// The accounts that can sign: a wallet extension's, or the well-known ones of a development chain.

import type { Sender } from '@argus/js';
import { Keyring } from '@polkadot/api';
import { web3Accounts, web3Enable } from '@polkadot/extension-dapp';
import { batch, computed, signal } from '@preact/signals';

import { chain } from './connection.js';
import { load, save } from './saved.js';

const DEVELOPMENT_NAMES = ['Alice', 'Bob', 'Charlie', 'Dave', 'Eve', 'Ferdie'];

export type Source = 'extension' | 'development';

export interface Account {
  name: string;
  sender: Sender;
}

interface Choice {
  source: Source;
  address?: string;
}

export const accounts = signal<Account[]>([]);

const choice = signal(load<Choice>('wallet'));

export const accountAt = (address: string | undefined) =>
  accounts.value.find(({ sender }) => sender.address === address);

/** The one that signs. */
export const account = computed(() => accountAt(choice.value?.address) ?? accounts.value[0]);

export async function openWallet(source: Source): Promise<void> {
  const found = source === 'extension' ? await extensionAccounts() : developmentAccounts();
  batch(() => {
    accounts.value = found;
    choose({ ...choice.value, source });
  });
}

export function chooseAccount(address: string): void {
  if (choice.value) choose({ ...choice.value, address });
}

export function closeWallet(): void {
  accounts.value = [];
  choose(undefined);
}

/** Opens the wallet of the last visit, so that a pending report can carry on by itself. */
export function restoreWallet(): void {
  let isRestored = false;
  chain.subscribe((known) => {
    if (!known || isRestored) return;
    isRestored = true;
    const source = choice.peek()?.source;
    if (source === 'extension' || (source === 'development' && known.isDevelopment)) {
      // Connecting by hand shows the reason, should the wallet refuse again.
      openWallet(source).catch(closeWallet);
    }
  });
}

function choose(chosen: Choice | undefined): void {
  choice.value = chosen;
  save('wallet', chosen);
}

async function extensionAccounts(): Promise<Account[]> {
  const extensions = await web3Enable('Argus');
  if (extensions.length === 0) {
    throw new Error('no wallet answered. Install one for polkadot.js, and allow it on this page');
  }
  const shared = await web3Accounts({
    accountType: ['sr25519', 'ed25519', 'ecdsa'],
    ss58Format: chain.value?.addressFormat,
  });
  if (shared.length === 0) throw new Error('the wallet shares no account with this page');
  return shared.map(({ address, meta }) => ({
    name: meta.name ?? meta.source,
    sender: { address, signer: extensions.find(({ name }) => name === meta.source)!.signer },
  }));
}

function developmentAccounts(): Account[] {
  const keyring = new Keyring({ type: 'sr25519', ss58Format: chain.value?.addressFormat });
  return DEVELOPMENT_NAMES.map((name) => ({ name, sender: keyring.addFromUri(`//${name}`) }));
}
