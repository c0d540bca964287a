import type { Campaign, Terms } from '@argus/js';
import type { ComponentChildren } from 'preact';

import { formatNumber, plural } from '../format.js';
import { Amount, Duration, Identifier } from './values.js';

export function schedulePhrase({ guaranteed, ranks }: Terms): string {
  return guaranteed === 0n ? 'equal shares at the end' : `${plural(ranks, 'rank')} paid at once`;
}

export function TermsCard({ campaign }: { campaign: Campaign }) {
  const { terms, bundleHash, start } = campaign;
  const term = (name: string, value: ComponentChildren, meaning: ComponentChildren) => (
    <div>
      <dt>{name}</dt>
      <dd>{value}</dd>
      <dd class="note">{meaning}</dd>
    </div>
  );
  return (
    <section class="card" aria-labelledby="terms">
      <h2 id="terms">Terms</h2>
      <dl class="terms">
        {term('Bounty', <Amount of={terms.bounty} />, 'for each license')}
        {term('Guaranteed part', <Amount of={terms.guaranteed} />, schedulePhrase(terms))}
        {term('Owner’s bond', <Amount of={terms.ownerBond} />, 'goes to a licensee who was framed')}
        {term(
          'Licensee’s bond',
          <Amount of={terms.licenseeBond} />,
          'goes to the owner on conviction',
        )}
        {term(
          'Versions',
          formatNumber(terms.versions),
          'an invented accusation holds once in this many',
        )}
        {term(
          'Appeal window',
          <Duration blocks={terms.appealWindow} />,
          'from a license’s first report',
        )}
        {term(
          'Periods',
          <>
            {formatNumber(terms.periods)} of <Duration blocks={terms.periodLength} />
          </>,
          `from block ${formatNumber(start)}, and one more for reveals`,
        )}
        {term('Bundle', <Identifier of={bundleHash.slice(2)} />, 'SHA-256 of the sealed content')}
      </dl>
    </section>
  );
}
