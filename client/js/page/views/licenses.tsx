import { useMemo, useState } from 'preact/hooks';

import { formatNumber } from '../format.js';
import { type Book, type License, paidFor, type Status } from '../state/book.js';
import { finalBlock } from '../state/ledger.js';
import { usePages } from './pages.js';
import { Amount, Countdown, Identifier } from './values.js';

/** What needs attention comes first. */
const STATUSES: Status[] = ['Accused', 'Guilty', 'Exonerated', 'Normal', 'Offered'];

const byInterest = (a: License, b: License) =>
  STATUSES.indexOf(a.status) - STATUSES.indexOf(b.status) ||
  b.payouts.length - a.payouts.length ||
  (a.licensee < b.licensee ? -1 : 1);

export function Licenses({ book }: { book: Book }) {
  const [search, setSearch] = useState('');
  const [status, setStatus] = useState('');
  const sorted = useMemo(() => [...book.values()].sort(byInterest), [book]);
  const matching = sorted.filter(
    (license) => license.licensee.includes(search.trim()) && [license.status, ''].includes(status),
  );
  const { items, pager, rewind } = usePages(matching, 10, 'licenses');
  const filterBy = (set: (value: string) => void) => (event: Event) => {
    set((event.currentTarget as HTMLInputElement).value);
    rewind();
  };

  return (
    <section class="card" aria-labelledby="licenses">
      <div class="heading">
        <h2 id="licenses">Licenses</h2>
        {book.size > 0 && (
          <div class="filters">
            <input
              type="search"
              aria-label="Find an address"
              placeholder="Address"
              onInput={filterBy(setSearch)}
            />
            <select aria-label="Status" onChange={filterBy(setStatus)}>
              <option value="">All ({formatNumber(book.size)})</option>
              {STATUSES.map((name) => (
                <option key={name} value={name}>
                  {name} ({formatNumber(sorted.filter((license) => license.status === name).length)}
                  )
                </option>
              ))}
            </select>
          </div>
        )}
      </div>
      {items.length === 0 ? (
        <p class="empty">
          {book.size === 0 ? 'The owner has not granted a license yet.' : 'No license matches.'}
        </p>
      ) : (
        <table>
          <thead>
            <tr>
              <th>Licensee</th>
              <th>Status</th>
              <th class="number">Reports</th>
              <th class="number">Paid</th>
              <th class="number">Still held</th>
            </tr>
          </thead>
          <tbody>
            {items.map((license) => (
              <Row key={license.licensee} license={license} />
            ))}
          </tbody>
        </table>
      )}
      {pager}
    </section>
  );
}

function Row({ license }: { license: License }) {
  const { licensee, status, deadline, payouts, held, isSettled } = license;
  return (
    <tr>
      <th scope="row">
        <Identifier of={licensee} />
      </th>
      <td class="status">
        <span class={`badge ${status.toLowerCase()}`}>{status}</span>{' '}
        {deadline !== undefined && <AppealWindow deadline={deadline} />}
        {isSettled && <span class="note">settled</span>}
      </td>
      <td class="number" data-label="Reports">
        {formatNumber(payouts.length)}
      </td>
      <td class="number" data-label="Paid">
        <Amount of={paidFor(license)} />
      </td>
      <td class="number" data-label="Still held">
        <Amount of={held} />
      </td>
    </tr>
  );
}

export function AppealWindow({ deadline }: { deadline: number }) {
  return (
    <span class="note">
      {finalBlock.value < deadline ? (
        <>
          <Countdown to={deadline} /> left to appeal
        </>
      ) : (
        'time is up: anyone can convict'
      )}
    </span>
  );
}
