// Which node the page reads, and whether the user trusts it to say what is final.

import { signal } from '@preact/signals';

import { load, save } from './saved.js';

const HOSTS_CHOICE =
  (import.meta.env.VITE_ARGUS_NODE as string | undefined) || 'ws://127.0.0.1:9944';

export const nodeUrl = new URLSearchParams(location.search).get('node') || HOSTS_CHOICE;

const parsed = URL.canParse(nodeUrl) ? new URL(nodeUrl) : undefined;

/** Without a user name or path, behind which a link could dress one host up as another. */
export const nodeHost = parsed?.host || nodeUrl;

const isLoopback = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(parsed?.hostname ?? '');

/**
 * A link's node is a stranger's choice. By lying about finality it could draw out a token while a
 * thief can still commit to it, or an opening before there is an accusation.
 */
export const isTrusted = signal(
  isLoopback || nodeUrl === HOSTS_CHOICE || load(`trusted/${nodeUrl}`) === true,
);

export function trustNode(): void {
  save(`trusted/${nodeUrl}`, true);
  isTrusted.value = true;
}
