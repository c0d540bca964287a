import { type Campaign, firstBlock, identify, type Progress } from '@argus/js';
import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';

import { formatNumber } from '../format.js';
import {
  forgetReport,
  type PendingReport,
  pendingReport,
  startReport,
} from '../state/pending-report.js';
import { CAMPAIGNS_LINK } from '../state/route.js';
import { accountAt } from '../state/wallet.js';
import { signing, useAction } from './action.js';
import { usePhase } from './calendar.js';
import { Ticket } from './ticket.js';
import { Amount, Countdown, Duration, Identifier } from './values.js';

export function Report({ campaign }: { campaign: Campaign }) {
  const pending = pendingReport(campaign);
  const phase = usePhase(campaign);
  if (pending) return <Pending campaign={campaign} pending={pending} />;
  if (phase !== 'open') return <p class="note">This campaign takes no more reports.</p>;
  return <MarkForm campaign={campaign} />;
}

function MarkForm({ campaign }: { campaign: Campaign }) {
  const [mark, setMark] = useState('');
  const [checked, setChecked] = useState('');
  const { run, isBusy, failure } = useAction();
  const submit = (event: Event) => {
    event.preventDefault();
    run(async () => {
      const { api, sender } = signing();
      const leak = await identify(api, mark.trim(), {
        campaign: campaign.id,
        onProgress: (done, all) => setChecked(`${formatNumber(done)} of ${formatNumber(all)}`),
      }).finally(() => setChecked(''));
      startReport(campaign, { leak, informer: sender.address });
    });
  };

  return (
    <form class="stack" onSubmit={submit}>
      <p>
        Found a leaked copy? <a href={CAMPAIGNS_LINK}>Drop it on the home page</a>, or enter what{' '}
        <code>argus mark detect FILE</code> prints.
      </p>
      <label>
        Mark
        {/* No name, autofill or spell check: each is a way for a browser to send it elsewhere. */}
        <input
          class="code"
          placeholder="32 hex digits"
          autocomplete="off"
          autocapitalize="off"
          spellcheck={false}
          required
          onInput={(event) => setMark(event.currentTarget.value)}
        />
      </label>
      <button class="primary" aria-disabled={isBusy}>
        {isBusy ? `Checking manifests… ${checked}` : 'Report the leak'}
      </button>
      {failure}
      <p class="note">
        The mark never leaves this browser. You sign twice: a commitment now, and its reveal within{' '}
        <Duration blocks={campaign.terms.periodLength} />, when the next period begins. The
        campaign’s host sees your IP address.
      </p>
    </form>
  );
}

export function Pending({ campaign, pending }: { campaign: Campaign; pending: PendingReport }) {
  const { leak, informer, isSaved, state } = pending;
  const forget = () => forgetReport(campaign);
  return (
    <div class="stack">
      <p>
        This is the copy of <Identifier of={leak.licensee} />.
      </p>
      {state.name === 'running' && <Steps campaign={campaign} progress={state.progress} />}
      {state.name === 'running' && state.ticket && state.progress?.step !== 'waiting' && (
        <Ticket word={state.ticket} />
      )}
      <div role="status">
        {state.name === 'accepted' && (
          <p class="success">
            Accepted as rank {state.report.rank}. You were paid <Amount of={state.report.b1} />, and
            can claim the rest when the campaign ends.
          </p>
        )}
        {state.name === 'failed' && <p class="failure">{state.error}</p>}
        {state.name === 'paused' && (
          <p class="failure">
            Paused until{' '}
            {(pending.isSponsored ?? accountAt(informer)) ? (
              'the node is back'
            ) : (
              <>
                you connect <Identifier of={informer} />
              </>
            )}
            .
          </p>
        )}
      </div>
      {state.name === 'running' && (
        <p class="note">
          {isSaved
            ? 'You can reload or leave, but have this page open during the next period. If you miss it, the report is committed again.'
            : 'This browser saves nothing. After a reload, give the file or the mark again to carry on.'}
        </p>
      )}
      <div class="row even">
        {state.name === 'failed' && (
          <button class="primary" onClick={() => startReport(campaign, pending)}>
            Try again
          </button>
        )}
        <button onClick={forget}>
          {state.name === 'accepted' ? 'Done' : 'Stop, and forget the mark'}
        </button>
      </div>
    </div>
  );
}

const STEPS: Progress['step'][] = ['committing', 'waiting', 'revealing'];

function Steps({ campaign, progress }: { campaign: Campaign; progress: Progress | undefined }) {
  const current = Math.max(0, STEPS.indexOf(progress?.step ?? 'committing'));
  const step = (index: number, name: string, detail: ComponentChildren) => (
    <li class={index < current ? 'done' : ''} aria-current={index === current && 'step'}>
      {name}
      {index === current && <span class="note below">{detail}</span>}
    </li>
  );
  return (
    <ol class="steps">
      {step(
        0,
        'Commit',
        progress?.step === 'clearing'
          ? 'Taking back the deposit of a missed reveal.'
          : 'This holds a small deposit until the reveal.',
      )}
      {step(
        1,
        'Wait for the next period',
        progress && (
          <>
            Safe to reveal in <Countdown to={firstBlock(campaign, progress.period + 1)} />.
          </>
        ),
      )}
      {step(
        2,
        'Reveal, and be paid',
        progress && (
          <>
            <Countdown to={firstBlock(campaign, progress.period + 2)} /> left for this.
          </>
        ),
      )}
    </ol>
  );
}
