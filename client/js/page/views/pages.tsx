// Long lists are shown a page at a time, which keeps the document small however many there are.

import { useState } from 'preact/hooks';

import { formatNumber } from '../format.js';

export function usePages<T>(all: readonly T[], size: number, label: string) {
  const [wanted, turnTo] = useState(0);
  const last = Math.max(0, Math.ceil(all.length / size) - 1);
  const page = Math.min(wanted, last);
  const items = all.slice(page * size, (page + 1) * size);

  // Not `disabled`, which would throw the keyboard's focus away on reaching either end.
  const button = (text: string, to: number) => (
    <button aria-disabled={to < 0 || to > last} onClick={() => to >= 0 && to <= last && turnTo(to)}>
      {text}
    </button>
  );
  const pager = last > 0 && (
    <nav class="pager" aria-label={`Pages of ${label}`}>
      <span aria-live="polite">
        {formatNumber(page * size + 1)}–{formatNumber(page * size + items.length)} of{' '}
        {formatNumber(all.length)}
      </span>
      {button('Previous', page - 1)}
      {button('Next', page + 1)}
    </nav>
  );
  return { items, pager, rewind: () => turnTo(0) };
}
