import { b2, type Campaign, send } from '@argus/js';

import type { Book, Payout } from '../state/book.js';
import { account } from '../state/wallet.js';
import { signing, useAction } from './action.js';
import { usePhase } from './calendar.js';
import { Amount, Countdown, Identifier } from './values.js';

export function Claim({ campaign, book }: { campaign: Campaign; book: Book }) {
  const hasEnded = usePhase(campaign) === 'ended';
  const address = account.value?.sender.address;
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
  const { run, isBusy, failure } = useAction();
  const claim = async () => {
    const { api, sender } = signing();
    await send(api, api.tx.argus.claimBounty(campaign, licensee, informer), sender);
  };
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
            <button class="primary" aria-disabled={isBusy} onClick={() => run(claim)}>
              {isBusy ? 'Claiming…' : 'Claim it'}
            </button>
          )
        )}
      </div>
      {failure}
    </>
  );
}
