// What the next informer of a license would get.

import { b1, b2, type Campaign } from '@argus/js';
import { useMemo, useState } from 'preact/hooks';

import { plural } from '../format.js';
import type { Book } from '../state/book.js';
import { usePhase } from './calendar.js';
import { RewardPlot } from './reward-plot.js';
import { Amount } from './values.js';

const UNREPORTED = '';

export function Rewards({ campaign, book }: { campaign: Campaign; book: Book }) {
  const { terms } = campaign;
  const reported = useMemo(
    () =>
      [...book.values()]
        .filter(({ payouts }) => payouts.length > 0)
        .sort((a, b) => b.payouts.length - a.payouts.length),
    [book],
  );
  const [chosen, choose] = useState<string>();
  const licensee = chosen ?? reported[0]?.licensee ?? UNREPORTED;
  const reports = book.get(licensee)?.payouts.length ?? 0;
  const isOpen = usePhase(campaign) !== 'ended';
  const next = reports + 1;

  return (
    <section class="card" aria-labelledby="rewards">
      <div class="heading">
        <h2 id="rewards">Reward by rank</h2>
        {reported.length > 0 && (
          <select
            aria-label="License to plot"
            value={licensee}
            onChange={(event) => choose(event.currentTarget.value)}
          >
            {reported.map(({ licensee, payouts }) => (
              <option key={licensee} value={licensee}>
                {licensee.slice(0, 6)}…{licensee.slice(-5)}, {plural(payouts.length, 'report')}
              </option>
            ))}
            <option value={UNREPORTED}>A license with no report</option>
          </select>
        )}
      </div>
      {isOpen ? (
        <dl class="figures next">
          <div>
            <dt>The next informer, rank {next}, gets</dt>
            <dd>
              <Amount of={b1(terms, next) + b2(terms, next)} />
            </dd>
            <dd class="note">in all, if nobody follows</dd>
          </div>
          <div>
            <dt>and at least</dt>
            <dd>
              <Amount of={b1(terms, next)} />
            </dd>
            <dd class="note">at once, however many follow</dd>
          </div>
        </dl>
      ) : (
        <p class="note">The campaign is over, so these rewards are final.</p>
      )}
      {terms.bounty > 0n && <RewardPlot schedule={terms} reports={reports} showsNext={isOpen} />}
    </section>
  );
}
