import type { Campaign } from '@argus/js';

import { plural } from '../format.js';
import { campaigns, useBook } from '../state/ledger.js';
import { campaignLink } from '../state/route.js';
import { Calendar, PhaseBadge } from './calendar.js';
import { Masthead } from './masthead.js';
import { Money } from './money.js';
import { usePages } from './pages.js';
import { schedulePhrase } from './terms.js';
import { Duration, Identifier, Url } from './values.js';

export function CampaignList() {
  const { items, pager } = usePages(campaigns.value.toReversed(), 8, 'campaigns');
  return (
    <>
      <Masthead title="Bounties that nobody has to trust">
        Owners lock a bounty for every copy that they license. Whoever finds a leak proves it to the
        chain and is paid. Here is the money.
      </Masthead>
      <div class="column sheet">
        {items.length === 0 && (
          <div class="card empty">
            <h2>No campaigns yet</h2>
            <p>
              The first one will appear here. An owner starts it with{' '}
              <code>argus owner create</code>.
            </p>
          </div>
        )}
        {items.map((campaign) => (
          <Summary key={`${campaign.scope}${campaign.start}`} campaign={campaign} />
        ))}
        {pager}
      </div>
    </>
  );
}

function Summary({ campaign }: { campaign: Campaign }) {
  const { id, owner, url, terms } = campaign;
  return (
    <article class="card summary">
      <div class="title">
        <h2>
          <a href={campaignLink(id)}>Campaign {id}</a>
        </h2>
        <PhaseBadge campaign={campaign} />
      </div>
      <p class="note">
        <Url of={url} /> · by&nbsp;
        <Identifier of={owner} />
      </p>
      <ul class="tags note" aria-label="Terms">
        <li>{schedulePhrase(terms)}</li>
        <li>{plural(terms.versions, 'version')}</li>
        <li>
          <Duration blocks={terms.appealWindow} /> to appeal
        </li>
      </ul>
      <div class="gauges">
        <Money campaign={campaign} book={useBook(id)} />
        <Calendar campaign={campaign} />
      </div>
    </article>
  );
}
