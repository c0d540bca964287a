// Where a campaign is in its life.

import { type Campaign, firstBlock, periodAt } from '@argus/js';
import { useComputed } from '@preact/signals';

import { formatNumber } from '../format.js';
import { finalBlock } from '../state/ledger.js';
import { Countdown, Duration } from './values.js';

const PHASES = { open: 'Taking reports', revealing: 'Last reveals', ended: 'Ended' };

/** Renders again when the phase changes, and not with every block. */
export function usePhase({ closing, end }: Campaign): keyof typeof PHASES {
  return useComputed(() =>
    finalBlock.value < closing ? 'open' : finalBlock.value < end ? 'revealing' : 'ended',
  ).value;
}

export function PhaseBadge({ campaign }: { campaign: Campaign }) {
  const phase = usePhase(campaign);
  return <span class={`badge ${phase}`}>{PHASES[phase]}</span>;
}

export function Calendar({ campaign }: { campaign: Campaign }) {
  const { start, closing, end, terms } = campaign;
  const [now, phase] = [finalBlock.value, usePhase(campaign)];
  const period = periodAt(campaign, now);
  return (
    <div class="gauge">
      <dl class="figures">
        <div>
          <dt>
            {
              { open: 'Time left to report', revealing: 'Time left to reveal', ended: 'Ended' }[
                phase
              ]
            }
          </dt>
          <dd>
            {phase === 'ended' ? (
              <>
                <Duration blocks={now - end} /> <small>ago</small>
              </>
            ) : (
              <Countdown to={phase === 'open' ? closing : end} />
            )}
          </dd>
        </div>
        {phase !== 'ended' && (
          <div>
            <dt>Period</dt>
            <dd>
              {formatNumber(period)}{' '}
              <small>
                {phase === 'open' ? `of 0–${formatNumber(terms.periods - 1)}` : 'reveals only'}
              </small>
            </dd>
          </div>
        )}
      </dl>
      <div class="bar" aria-hidden="true">
        <span
          class="elapsed"
          style={{ width: `${Math.min(1, (now - start) / (end - start)) * 100}%` }}
        />
      </div>
      <p class="note">
        {phase === 'ended' ? (
          `Claims opened at block ${formatNumber(end)}.`
        ) : phase === 'open' ? (
          <>
            The next period begins in <Countdown to={firstBlock(campaign, period + 1)} />.
          </>
        ) : (
          `Claims open at block ${formatNumber(end)}.`
        )}
      </p>
    </div>
  );
}
