// What this browser has begun, and can come back to: rewards to claim, and tips. None of it has a mark.

import type { Campaign, Tip } from '@argus/js';
import { computed, signal } from '@preact/signals';

import { campaigns } from './ledger.js';
import { loadAll, save } from './saved.js';

export interface Reminder {
  campaign: number;
  informer: string;
  /** Without it, this is of a report that was accepted. */
  tip?: Tip & {
    /** The leak's, by which it is known when it is dropped again. */
    hash: string;
    step: 'drafted' | 'sent' | 'handed over';
  };
}

const all = signal(loadAll<Reminder>('reminder/'));

/** A development chain that starts again repeats its scopes, but not its bundles. */
export const nameOf = ({ scope, bundleHash }: Campaign) => `${scope}/${bundleHash}`;

const keyOf = (campaign: Campaign, { informer, tip }: Reminder) =>
  `reminder/${nameOf(campaign)}/${tip?.hash ?? informer}`;

/** Those of this chain. */
export const reminders = computed(() =>
  [...all.value].flatMap(([key, reminder]) => {
    const campaign = campaigns.value[reminder.campaign];
    return campaign && keyOf(campaign, reminder) === key ? [{ key, campaign, reminder }] : [];
  }),
);

export function remember(campaign: Campaign, reminder: Reminder): void {
  save(keyOf(campaign, reminder), reminder);
  all.value = new Map(all.peek()).set(keyOf(campaign, reminder), reminder);
}

export const rememberClaim = (campaign: Campaign, informer: string) =>
  remember(campaign, { campaign: campaign.id, informer });

export function forget(key: string): void {
  save(key);
  all.value = new Map([...all.peek()].filter(([own]) => own !== key));
}
