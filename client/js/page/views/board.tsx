// The board of bounties.

import type { Campaign } from '@argus/js';
import { useComputed } from '@preact/signals';
import { useMemo, useState } from 'preact/hooks';

import { plural } from '../format.js';
import { campaigns, finalBlock, titles, useBook } from '../state/ledger.js';
import { campaignLink } from '../state/route.js';
import { Calendar, PhaseBadge } from './calendar.js';
import { Money } from './money.js';
import { usePages } from './pages.js';
import { schedulePhrase } from './terms.js';
import { Amount, Duration, Identifier, Title, Url } from './values.js';

const ORDERS: Record<string, (a: Campaign, b: Campaign) => number> = {
  Newest: (a, b) => b.id - a.id,
  'Largest bounty': (a, b) => Number(b.terms.bounty - a.terms.bounty),
  'Closing soonest': (a, b) => a.closing - b.closing,
};

/** Without case or accents. */
const plain = (text: string) => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

export function Board() {
  const [query, setQuery] = useState('');
  const [order, setOrder] = useState('Newest');
  const [showsAll, showAll] = useState(false);
  const all = campaigns.value;
  // This changes far less often than the block does.
  const closed = useComputed(() => {
    const now = finalBlock.value;
    return campaigns.value.reduce((count, { closing }) => count + Number(closing <= now), 0);
  }).value;
  const index = useComputed(() =>
    campaigns.value.map(({ id, owner }) => plain(`${titles.value.get(id) ?? ''} #${id} ${owner}`)),
  ).value;
  const shown = useMemo(() => {
    const [words, now] = [plain(query).split(/\s+/), finalBlock.peek()];
    const isWanted = ({ id, closing }: Campaign) =>
      (showsAll || now < closing) && words.every((word) => index[id]?.includes(word));
    return all.filter(isWanted).sort(ORDERS[order]);
  }, [all, index, closed, query, order, showsAll]);
  const { items, pager, rewind } = usePages(shown, 8, 'campaigns');
  const change = <T,>(set: (value: T) => void, value: T) => {
    set(value);
    rewind();
  };

  if (all.length === 0) {
    return (
      <div class="card empty">
        <h2>No campaigns yet</h2>
        <p>
          The first one will appear here. An owner starts it with <code>argus owner create</code>.
        </p>
      </div>
    );
  }
  return (
    <>
      <div class="heading board">
        <h2>{plural(all.length - closed, 'open campaign')}</h2>
        <div class="filters">
          <input
            type="search"
            aria-label="Find a campaign"
            placeholder="Title, owner or #number"
            onInput={(event) => change(setQuery, event.currentTarget.value)}
          />
          <select
            aria-label="Order"
            onChange={(event) => change(setOrder, event.currentTarget.value)}
          >
            {Object.keys(ORDERS).map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
          <select
            aria-label="Which campaigns"
            onChange={(event) => change(showAll, event.currentTarget.value === 'All')}
          >
            <option>Open</option>
            <option>All</option>
          </select>
        </div>
      </div>
      {items.length === 0 && <p class="card empty">No campaign fits.</p>}
      {items.map((campaign) => (
        <Summary key={`${campaign.scope}${campaign.start}`} campaign={campaign} />
      ))}
      {pager}
    </>
  );
}

function Summary({ campaign }: { campaign: Campaign }) {
  const { id, owner, url, terms } = campaign;
  return (
    <article class="card summary">
      <div class="title">
        <h3>
          <a href={campaignLink(id)}>
            <Title of={campaign} />
          </a>
        </h3>
        <PhaseBadge campaign={campaign} />
      </div>
      <p class="note">
        {titles.value.has(id) && `Campaign ${id} · `}
        <Url of={url} /> · by&nbsp;
        <Identifier of={owner} />
      </p>
      <ul class="tags note" aria-label="Terms">
        <li>
          <Amount of={terms.bounty} /> for each leaked copy
        </li>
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
