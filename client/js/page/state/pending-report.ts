// Reports that are under way. They go on in any view, and after a reload or a lost connection.

import {
  type Campaign,
  type Leak,
  type Progress,
  type Report,
  report,
  type Sender,
} from '@argus/js';
import type { ApiPromise } from '@polkadot/api';
import { effect, type Signal, signal } from '@preact/signals';

import { explain } from '../format.js';
import { trustedApi } from './connection.js';
import { campaigns } from './ledger.js';
import { load, save } from './saved.js';
import { accountAt } from './wallet.js';

/** All that is needed to carry on. The chain knows the rest. */
interface Saved {
  leak: Leak;
  informer: string;
}

export interface PendingReport extends Saved {
  /** Whether the browser agreed to keep it across a reload. */
  isSaved: boolean;
  state:
    | { name: 'paused' }
    | { name: 'running'; progress?: Progress; stop: AbortController }
    | { name: 'failed'; error: string }
    | { name: 'accepted'; report: Report };
}

const PAUSED = { name: 'paused' } as const;

const reports = new Map<string, Signal<PendingReport | undefined>>();

// A development chain that starts again repeats its scopes, but not its bundles.
const keyOf = ({ scope, bundleHash }: Campaign) => `report/${scope}/${bundleHash}`;

/** This browser's report in `campaign`. */
export function pendingReport(campaign: Campaign): Signal<PendingReport | undefined> {
  const key = keyOf(campaign);
  let pending = reports.get(key);
  if (!pending) {
    const saved = load<Saved>(key);
    pending = signal(saved && { ...saved, isSaved: true, state: PAUSED });
    reports.set(key, pending);
  }
  return pending;
}

export function startReport(campaign: Campaign, leak: Leak, informer: string): void {
  const isSaved = save(keyOf(campaign), { leak, informer } satisfies Saved);
  pendingReport(campaign).value = { leak, informer, isSaved, state: PAUSED };
}

/** Stops the report, and erases its mark from this browser. */
export function forgetReport(campaign: Campaign): void {
  const pending = pendingReport(campaign);
  if (pending.value?.state.name === 'running') pending.value.state.stop.abort();
  save(keyOf(campaign));
  pending.value = undefined;
}

/** Runs each paused report as soon as it has a trusted node and its informer's key. */
export function runPendingReports(): void {
  effect(() => {
    const api = trustedApi.value;
    if (!api?.isConnected) return;
    for (const campaign of campaigns.value) {
      const pending = pendingReport(campaign).value;
      const account = pending?.state.name === 'paused' && accountAt(pending.informer);
      if (account) void run(api, campaign, pending, account.sender);
    }
  });
}

async function run(api: ApiPromise, campaign: Campaign, pending: PendingReport, sender: Sender) {
  const stop = new AbortController();
  const enter = (state: PendingReport['state']) => {
    if (!stop.signal.aborted) pendingReport(campaign).value = { ...pending, state };
  };

  enter({ name: 'running', stop });
  try {
    const accepted = await report(api, pending.leak, sender, {
      signal: stop.signal,
      onProgress: (progress) => enter({ name: 'running', progress, stop }),
    });
    if (!stop.signal.aborted) save(keyOf(campaign));
    enter({ name: 'accepted', report: accepted });
  } catch (error) {
    enter(api.isConnected ? { name: 'failed', error: explain(error) } : PAUSED);
  }
}
