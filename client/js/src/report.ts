// ReportPiracy: commit in one period, and reveal once the next has a final block.
//
// A commitment follows from the mark, so the chain shows how far a report has come. Nothing needs
// saving but the leak, and a report that was interrupted carries on where it was.

import type { ApiPromise } from '@polkadot/api';
import type { SubmittableExtrinsic } from '@polkadot/api/types';

import { type Campaign, firstBlock, periodAt, readCampaign } from './campaign.js';
import { bestState, finalState, type State, waitForFinal, within } from './state.js';
import type { Leak } from './leak.js';
import { Refusal } from './refusal.js';
import { send, type Sender } from './send.js';
import { type Sponsored, ticket } from './ticket.js';
import { commitment, periodPath, token } from './token.js';

/** A call is not sent when its period has this few blocks left, as it would likely be late. */
const MARGIN = 2;

/** An accepted report. */
export interface Report {
  /** Its place in the order of reveals, from 1. */
  rank: number;
  /** What was paid at once. */
  b1: bigint;
}

/** What a report is about to do for its commitment of `period`. */
export interface Progress {
  /** `clearing` takes back the deposit of a commitment whose reveal was missed. */
  step: 'committing' | 'waiting' | 'revealing' | 'clearing';
  period: number;
}

export interface ReportOptions {
  /** The address that is paid, if not the sender's. It needs no funds. */
  beneficiary?: string;
  onProgress?: (progress: Progress) => void;
  /** Stops before the next call. Calling `report` again carries on. */
  signal?: AbortSignal;
}

/**
 * Reports `leak`, and resolves once the report is final and B1 is paid. That takes up to a period.
 *
 * If the beneficiary has reported the license before, that report is returned.
 */
export async function report(
  api: ApiPromise,
  leak: Leak,
  sender: Sender | Sponsored,
  options: ReportOptions = {},
): Promise<Report> {
  const campaign = await readCampaign(api, leak.campaign);
  const reporter = new Reporter(api, campaign, leak, sender, options);
  for (;;) {
    await reporter.clearMissed();
    const accepted = await reporter.reportIn(await finalState(api));
    if (accepted) return accepted;
    await reporter.advance();
  }
}

class Reporter {
  private readonly beneficiary: string;
  private lastTicket = '';

  constructor(
    private readonly api: ApiPromise,
    private readonly campaign: Campaign,
    private readonly leak: Leak,
    private readonly sender: Sender | Sponsored,
    private readonly options: ReportOptions,
  ) {
    this.beneficiary = options.beneficiary ?? sender.address;
  }

  async reportIn({ query }: State): Promise<Report | undefined> {
    const record = await query.argus.reports(
      this.campaign.id,
      this.leak.licensee,
      this.beneficiary,
    );
    if (record.isNone) return undefined;
    const { rank, b1 } = record.unwrap();
    return { rank: rank.toNumber(), b1: b1.toBigInt() };
  }

  /** Takes the one step that the chain's state calls for. */
  async advance(): Promise<void> {
    const best = await bestState(this.api);
    if (await this.reportIn(best)) return this.waitForFinal(best.block);

    const present = periodAt(this.campaign, best.block);
    for (const period of [present - 1, present]) {
      if (period >= 0 && (await this.isCommitted(best, period))) return this.reveal(period);
    }
    return this.commit(present, best.block);
  }

  async clearMissed(): Promise<void> {
    // A sponsor's deposit is the sponsor's to take back.
    if ('handOver' in this.sender) return;
    const { block, query } = await finalState(this.api);
    for (const { args } of await query.argus.commitments.keys(...within(this.campaign.id))) {
      const period = args[1].toNumber();
      if (periodAt(this.campaign, block) > period + 1 && args[2].eq(this.commitment(period))) {
        this.options.onProgress?.({ step: 'clearing', period });
        await this.send(this.api.tx.argus.clearCommitment(...args), ['UnknownCommitment']);
      }
    }
  }

  private async commit(period: number, now: number): Promise<void> {
    const { id, closing, terms } = this.campaign;
    // The call goes into the next block at the earliest.
    if (now + 1 >= closing) {
      const explanation = `campaign ${id} stopped taking reports at block ${closing}`;
      throw new Refusal('CampaignClosed', explanation);
    }
    this.options.onProgress?.({ step: 'committing', period });
    const next = firstBlock(this.campaign, period + 1);
    if (next - now <= MARGIN && next < closing && terms.periodLength > 2 * MARGIN) {
      return this.waitForFinal(next);
    }

    const call = this.api.tx.argus.commitReport(id, period, this.commitment(period));
    // A stranger's copy of the commitment counts as ours.
    await this.send(call, ['AlreadyCommitted', 'WrongPeriod']);
  }

  private async reveal(period: number): Promise<void> {
    const { api, campaign } = this;
    const { licensee, mark, version, versionPath } = this.leak;

    // A token seen before its period is final could be committed by someone else on a fork.
    this.options.onProgress?.({ step: 'waiting', period });
    await this.waitForFinal(firstBlock(campaign, period + 1));
    const state = await finalState(api);
    if (!(await this.isCommitted(state, period))) return;

    const tooLate = firstBlock(campaign, period + 2);
    if ((await bestState(api)).block + 1 >= tooLate) return this.waitForFinal(tooLate);

    const { accusation } = (await state.query.argus.licenses(campaign.id, licensee)).unwrap();
    const isPathOnChain = accusation.isSome && accusation.unwrap().version.eq(version);
    const call = api.tx.argus.revealReport(
      campaign.id,
      licensee,
      version,
      token(campaign, mark, period),
      this.beneficiary,
      periodPath(campaign, mark, period),
      isPathOnChain ? [] : versionPath,
    );
    this.options.onProgress?.({ step: 'revealing', period });
    // Someone may copy the reveal and get it in first, which pays us all the same.
    await this.send(call, ['AlreadyReported', 'UnknownCommitment', 'CollectionOver']);
  }

  private commitment(period: number) {
    const secret = token(this.campaign, this.leak.mark, period);
    return commitment(this.campaign.id, period, secret, this.beneficiary);
  }

  private async isCommitted({ query }: State, period: number): Promise<boolean> {
    return (await query.argus.commitments(this.campaign.id, period, this.commitment(period)))
      .isSome;
  }

  private waitForFinal(block: number): Promise<void> {
    return waitForFinal(this.api, block, this.options.signal);
  }

  /** After a `harmless` refusal, the chain's state tells the next step what to do. */
  private async send(call: SubmittableExtrinsic<'promise'>, harmless: Refusal['reason'][]) {
    this.options.signal?.throwIfAborted();
    if ('handOver' in this.sender) {
      const word = ticket(call);
      if (word !== this.lastTicket) this.sender.handOver(word);
      this.lastTicket = word;
      // Only the chain tells whether a sponsor has submitted it.
      return this.waitForFinal((await finalState(this.api)).block + 1);
    }
    try {
      await send(this.api, call, this.sender);
    } catch (error) {
      if (!(error instanceof Refusal && harmless.includes(error.reason))) throw error;
    }
  }
}
