// Where a leak is dropped, and where what this browser has begun carries on.

import type { Campaign } from '@argus/js';
import type { ComponentChildren } from 'preact';

import { finding } from '../state/finding.js';
import { useBook } from '../state/ledger.js';
import { isTrusted } from '../state/node.js';
import { pendingReport, reporting } from '../state/pending-report.js';
import { forget, reminders } from '../state/reminders.js';
import { campaignLink } from '../state/route.js';
import { Board } from './board.js';
import { Claim } from './claim.js';
import { Finding } from './finding.js';
import { Masthead } from './masthead.js';
import { Pending } from './report.js';
import { TrustQuestion } from './take-part.js';
import { SentTip } from './tip.js';
import { Title } from './values.js';
import { Wallet } from './wallet.js';

export function Home() {
  return (
    <>
      <Masthead title="Found a leak? Get paid for it.">
        Owners lock a bounty for every copy that they license. Whoever finds a leak proves it to the
        chain and is paid, with nobody to trust.
      </Masthead>
      <div class="column sheet">
        <section class="card stack" aria-label="Your leaks">
          {isTrusted.value ? <Cases /> : <TrustQuestion isAwaited={reporting.value.length > 0} />}
        </section>
        <Board />
      </div>
    </>
  );
}

function Cases() {
  const isBusy = finding.value !== undefined || reporting.value.length + reminders.value.length > 0;
  const waiting = reminders.value.filter(
    ({ campaign, reminder }) => reminder.tip ?? !pendingReport(campaign),
  );
  return (
    <>
      <Finding />
      {reporting.value.map((campaign) => (
        <Case key={campaign.id} campaign={campaign} kind="Report">
          <Pending campaign={campaign} pending={pendingReport(campaign)!} />
        </Case>
      ))}
      {waiting.map(({ key, campaign, reminder: { informer, tip } }) => (
        <Case key={key} campaign={campaign} kind={tip ? 'Tip' : 'Reward'}>
          {tip ? (
            <SentTip campaign={campaign} informer={informer} tip={tip} />
          ) : (
            <Reward campaign={campaign} informer={informer} />
          )}
          <div>
            <button onClick={() => forget(key)}>Remove from this list</button>
          </div>
        </Case>
      ))}
      {isBusy && (
        <div class="case stack">
          <Wallet />
        </div>
      )}
    </>
  );
}

function Case(props: { campaign: Campaign; kind: string; children: ComponentChildren }) {
  const { campaign, kind, children } = props;
  return (
    <div class="case stack">
      <h2>
        {kind}:{' '}
        <a href={campaignLink(campaign.id)}>
          <Title of={campaign} />
        </a>
      </h2>
      {children}
    </div>
  );
}

function Reward({ campaign, informer }: { campaign: Campaign; informer: string }) {
  const book = useBook(campaign.id);
  return book ? <Claim campaign={campaign} book={book} informer={informer} /> : null;
}
