import type { Campaign } from '@argus/js';

import { titles, useBook } from '../state/ledger.js';
import { CAMPAIGNS_LINK } from '../state/route.js';
import { Calendar, PhaseBadge } from './calendar.js';
import { Licenses } from './licenses.js';
import { Masthead } from './masthead.js';
import { Money } from './money.js';
import { Payouts } from './payouts.js';
import { Rewards } from './rewards.js';
import { TakePart } from './take-part.js';
import { TermsCard } from './terms.js';
import { Identifier, Title, Url } from './values.js';

export function CampaignView({ campaign }: { campaign: Campaign }) {
  const book = useBook(campaign.id);
  return (
    <>
      <Masthead
        title={<Title of={campaign} />}
        trail={<a href={CAMPAIGNS_LINK}>← All campaigns</a>}
        badge={<PhaseBadge campaign={campaign} />}
      >
        {titles.value.has(campaign.id) && `Campaign ${campaign.id} · `}
        <Url of={campaign.url} /> · by <Identifier of={campaign.owner} />
      </Masthead>
      <div class="column sheet">
        <section class="card gauges" aria-label="Money and time">
          <Money campaign={campaign} book={book} />
          <Calendar campaign={campaign} />
        </section>
        {book && (
          <>
            <div class="pair">
              <Rewards campaign={campaign} book={book} />
              <TakePart campaign={campaign} book={book} />
            </div>
            <Licenses book={book} />
            <Payouts campaign={campaign} book={book} />
          </>
        )}
        <TermsCard campaign={campaign} />
      </div>
    </>
  );
}
