// The chain's values, each shown one way everywhere.

import type { Campaign } from '@argus/js';

import { exactArg, formatDuration, plural, shortArg, visible } from '../format.js';
import { chain } from '../state/connection.js';
import { finalBlock, titles } from '../state/ledger.js';

export function Amount({ of }: { of: bigint }) {
  return (
    <data class="amount" value={of.toString()} title={`${exactArg(of)} ARG`}>
      {shortArg(of)} <small>ARG</small>
    </data>
  );
}

/** An address or a hash. Only the style sheet shortens it, so it can be searched for and copied. */
export function Identifier({ of }: { of: string }) {
  return (
    <span class="identifier" title={of}>
      <span>{of.slice(0, -5)}</span>
      {of.slice(-5)}
    </span>
  );
}

/** A campaign's `url`. Anyone can write anything there, so it is text and never a link. */
export function Url({ of }: { of: string }) {
  return <bdi class="url">{visible(of) || 'no address for its files'}</bdi>;
}

/** What the owner calls a campaign, which is a stranger's text too; or else its number. */
export function Title({ of: { id } }: { of: Campaign }) {
  return <bdi class="named">{visible(titles.value.get(id) ?? `Campaign ${id}`)}</bdi>;
}

export function Duration({ blocks }: { blocks: number }) {
  const seconds = blocks * (chain.value?.blockSeconds ?? 1);
  return <span title={plural(blocks, 'block')}>{formatDuration(seconds)}</span>;
}

/** The time until block `to` is final. */
export function Countdown({ to }: { to: number }) {
  return <Duration blocks={Math.max(0, to - finalBlock.value)} />;
}
