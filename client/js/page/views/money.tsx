// How much of a campaign's bounties is locked, and how much was paid.

import type { Campaign } from '@argus/js';

import { plural } from '../format.js';
import { type Book, moneyOf } from '../state/book.js';
import { Amount } from './values.js';

export function Money({ campaign, book }: { campaign: Campaign; book: Book | undefined }) {
  const money = book && moneyOf(campaign, book);
  const total = campaign.terms.bounty * BigInt(book?.size ?? 0);
  return (
    <div class="gauge" aria-busy={!money}>
      <dl class="figures">
        <div>
          <dt class="key locked">Locked on the chain</dt>
          <dd>{money ? <Amount of={money.locked} /> : '…'}</dd>
        </div>
        <div>
          <dt class="key paid">Paid to informers</dt>
          <dd>{money ? <Amount of={money.paid} /> : '…'}</dd>
        </div>
      </dl>
      <div class="bar" aria-hidden="true">
        {(['locked', 'paid', 'offered', 'returned'] as const).map(
          (part) =>
            money &&
            money[part] > 0n && (
              <span
                key={part}
                class={part}
                style={{ flexGrow: Number((money[part] * 10_000n) / total) + 1 }}
              />
            ),
        )}
      </div>
      <p class="note legend">
        {book ? (
          <span>
            {plural(book.size, 'license')}, <Amount of={campaign.terms.bounty} /> each
          </span>
        ) : (
          'Reading the licenses…'
        )}
        {money && money.offered > 0n && (
          <span class="key offered">
            <Amount of={money.offered} /> in offers that can be withdrawn
          </span>
        )}
        {money && money.returned > 0n && (
          <span class="key returned">
            <Amount of={money.returned} /> returned to the owner
          </span>
        )}
      </p>
    </div>
  );
}
