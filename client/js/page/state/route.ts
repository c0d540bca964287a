// The view is in the address's fragment, so that any static host can serve a link to a campaign.

import { signal } from '@preact/signals';

export type Route = { view: 'campaigns' } | { view: 'campaign'; id: number } | { view: 'unknown' };

export const CAMPAIGNS_LINK = '#/';
export const campaignLink = (id: number) => `#/campaign/${id}`;

function parse(fragment: string): Route {
  if (['', CAMPAIGNS_LINK].includes(fragment)) return { view: 'campaigns' };
  const id = /^#\/campaign\/(\d{1,10})\/?$/.exec(fragment)?.[1];
  return id ? { view: 'campaign', id: Number(id) } : { view: 'unknown' };
}

export const route = signal(parse(location.hash));

addEventListener('hashchange', () => (route.value = parse(location.hash)));
