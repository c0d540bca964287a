import { b2, type Campaign } from '@argus/js';
import { useMemo } from 'preact/hooks';

import type { Book } from '../state/book.js';
import { usePhase } from './calendar.js';
import { usePages } from './pages.js';
import { Amount, Identifier } from './values.js';

export function Payouts({ campaign, book }: { campaign: Campaign; book: Book }) {
  const all = useMemo(() => [...book.values()].flatMap(({ payouts }) => payouts), [book]);
  const { items, pager } = usePages(all, 10, 'payouts');
  const unpaid = usePhase(campaign) === 'ended' ? 'unclaimed' : 'if nobody follows';
  return (
    <section class="card" aria-labelledby="payouts">
      <div class="heading">
        <h2 id="payouts">Payouts</h2>
      </div>
      {items.length === 0 ? (
        <p class="empty">Nobody has reported a leak.</p>
      ) : (
        <table>
          <thead>
            <tr>
              <th>Informer</th>
              <th>For the copy of</th>
              <th class="number">Rank</th>
              <th class="number">Paid at once</th>
              <th class="number">At the end</th>
            </tr>
          </thead>
          <tbody>
            {items.map((payout) => (
              <tr key={payout.licensee + payout.informer}>
                <th scope="row">
                  <Identifier of={payout.informer} />
                </th>
                <td class="status" data-lead="on ">
                  <Identifier of={payout.licensee} />
                </td>
                <td class="number" data-label="Rank">
                  {payout.rank}
                </td>
                <td class="number" data-label="Paid at once">
                  <Amount of={payout.b1} />
                </td>
                <td class="number" data-label="At the end">
                  <Amount
                    of={payout.b2 ?? b2(campaign.terms, book.get(payout.licensee)!.payouts.length)}
                  />
                  <span class="note below">{payout.b2 === undefined ? unpaid : 'paid'}</span>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {pager}
    </section>
  );
}
