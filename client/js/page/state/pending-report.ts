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
import { computed, effect, signal } from '@preact/signals';

import { explain } from '../format.js';
import { trustedApi } from './connection.js';
import { campaigns } from './ledger.js';
import { nameOf, rememberClaim } from './reminders.js';
import { loadAll, save } from './saved.js';
import { accountAt } from './wallet.js';

/** All that is needed to carry on. The chain knows the rest. */
interface Saved {
  leak: Leak;
  informer: string;
  /** Whether the calls are shown as tickets, instead of being signed. */
  isSponsored?: boolean;
}

export interface PendingReport extends Saved {
  /** Whether the browser agreed to keep it across a reload. */
  isSaved: boolean;
  state:
    | { name: 'paused' }
    | { name: 'running'; progress?: Progress; ticket?: string; stop: AbortController }
    | { name: 'failed'; error: string }
    | { name: 'accepted'; report: Report };
}

const PAUSED = { name: 'paused' } as const;

const reports = signal<ReadonlyMap<string, PendingReport>>(
  new Map(
    [...loadAll<Saved>('report/')].map(([key, it]) => [
      key,
      { ...it, isSaved: true, state: PAUSED },
    ]),
  ),
);

const keyOf = (campaign: Campaign) => `report/${nameOf(campaign)}`;

function set(campaign: Campaign, pending: PendingReport | undefined): void {
  const all = new Map(reports.peek());
  if (pending) all.set(keyOf(campaign), pending);
  else all.delete(keyOf(campaign));
  reports.value = all;
}

/** This browser's report in `campaign`. */
export const pendingReport = (campaign: Campaign) => reports.value.get(keyOf(campaign));

/** The campaigns of this chain in which it has one. */
export const reporting = computed(() =>
  [...reports.value].flatMap(([key, { leak }]) => {
    const campaign = campaigns.value[leak.campaign];
    return campaign && keyOf(campaign) === key ? [campaign] : [];
  }),
);

export function startReport(campaign: Campaign, { leak, informer, isSponsored }: Saved): void {
  const saved = { leak: { ...leak, rivals: undefined }, informer, isSponsored };
  set(campaign, { ...saved, isSaved: save(keyOf(campaign), saved), state: PAUSED });
}

/** Stops the report, and erases its mark from this browser. */
export function forgetReport(campaign: Campaign): void {
  const state = pendingReport(campaign)?.state;
  if (state?.name === 'running') state.stop.abort();
  save(keyOf(campaign));
  set(campaign, undefined);
}

/** Runs each paused report as soon as it has a trusted node, and its informer's key if it needs that. */
export function runPendingReports(): void {
  effect(() => {
    const api = trustedApi.value;
    if (!api?.isConnected) return;
    for (const campaign of reporting.value) {
      const pending = pendingReport(campaign);
      if (pending?.state.name !== 'paused') continue;
      const sender = pending.isSponsored ? undefined : accountAt(pending.informer)?.sender;
      if (sender ?? pending.isSponsored) void run(api, campaign, pending, sender);
    }
  });
}

async function run(api: ApiPromise, campaign: Campaign, pending: PendingReport, sender?: Sender) {
  const stop = new AbortController();
  const enter = (state: PendingReport['state']) => {
    if (!stop.signal.aborted) set(campaign, { ...pending, state });
  };
  let [progress, ticket]: [Progress?, string?] = [];
  const show = () => enter({ name: 'running', progress, ticket, stop });
  const handOver = (word: string) => {
    ticket = word;
    show();
  };

  show();
  try {
    const accepted = await report(
      api,
      pending.leak,
      sender ?? { address: pending.informer, handOver },
      {
        signal: stop.signal,
        onProgress: (next) => {
          progress = next;
          show();
        },
      },
    );
    if (!stop.signal.aborted) {
      save(keyOf(campaign));
      rememberClaim(campaign, pending.informer);
    }
    enter({ name: 'accepted', report: accepted });
  } catch (error) {
    enter(api.isConnected ? { name: 'failed', error: explain(error) } : PAUSED);
  }
}
