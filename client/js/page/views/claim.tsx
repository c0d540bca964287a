import { b2, type Campaign } from '@argus/js';

import type { Book, Payout } from '../state/book.js';
import { account } from '../state/wallet.js';
import { usePhase } from './calendar.js';
import { useCall } from './ticket.js';
import { Amount, Countdown, Identifier } from './values.js';

interface Props {
  campaign: Campaign;
  book: Book;
  /** Whose rewards to show, if not those of the wallet's account. */
  informer?: string;
}

export function Claim({ campaign, book, informer }: Props) {
  const hasEnded = usePhase(campaign) === 'ended';
  const address = informer ?? account.value?.sender.address;
  const own = [...book.values()].flatMap(({ payouts }) =>
    payouts
      .filter(({ informer }) => informer === address)
      .map((payout) => ({ payout, due: b2(campaign.terms, payouts.length) })),
  );
  return (
    <div class="stack">
      <p>
        {hasEnded ? (
          'The rest of each reward can be claimed now, and there is no deadline.'
        ) : (
          <>
            The rest of each reward can be claimed in <Countdown to={campaign.end} />. Until then it
            shrinks with every further report.
          </>
        )}
      </p>
      {own.length === 0 && (
        <p class="note">
          {address
            ? 'This account has no report in this campaign.'
            : 'Connect a wallet to see what is due to you.'}
        </p>
      )}
      {own.map(({ payout, due }) => (
        <Due
          key={payout.licensee + payout.informer}
          campaign={campaign.id}
          payout={payout}
          due={due}
          hasEnded={hasEnded}
        />
      ))}
    </div>
  );
}

interface DueProps {
  campaign: number;
  payout: Payout;
  due: bigint;
  hasEnded: boolean;
}

function Due({ campaign, payout, due, hasEnded }: DueProps) {
  const { licensee, informer, rank } = payout;
  const { run, isBusy, outcome } = useCall((api) =>
    api.tx.argus.claimBounty(campaign, licensee, informer),
  );
  return (
    <>
      <div class="row due" aria-live="polite">
        <p>
          <strong>
            <Amount of={payout.b2 ?? due} />
          </strong>
          <span class="note below">
            rank {rank} on <Identifier of={licensee} />
          </span>
        </p>
        {payout.b2 !== undefined ? (
          <span class="badge claimed">Claimed</span>
        ) : (
          hasEnded && (
            <button class="primary" aria-disabled={isBusy} onClick={run}>
              {isBusy ? 'Claiming…' : 'Claim it'}
            </button>
          )
        )}
      </div>
      {payout.b2 === undefined && outcome}
    </>
  );
}
