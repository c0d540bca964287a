// Amounts, durations and errors as people read them.

import { Refusal } from '@argus/js';

const DECIMALS = 12;
export const ARG = 10n ** BigInt(DECIMALS);

export const formatNumber = (number: number | bigint) => number.toLocaleString('en-US');

export const plural = (count: number, noun: string) =>
  `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;

/** Every digit of an amount, in ARG. */
export function exactArg(amount: bigint): string {
  const fraction = (amount % ARG).toString().padStart(DECIMALS, '0');
  return `${formatNumber(amount / ARG)}.${fraction}`.replace(/\.?0*$/, '');
}

/** Two decimals, or two significant digits below 1 ARG. Rounded down, so it never overstates. */
export function shortArg(amount: bigint): string {
  const [whole, fraction] = exactArg(amount).split('.') as [string, string?];
  if (fraction === undefined) return whole;
  const kept = whole === '0' ? /^0*\d\d?/.exec(fraction)![0] : fraction.slice(0, 2);
  return `${whole}.${kept.padEnd(2, '0')}`;
}

const UNITS = [
  ['d', 86_400],
  ['h', 3_600],
  ['min', 60],
  ['s', 1],
] as const;

/** The largest unit that fits, and the next. */
export function formatDuration(seconds: number): string {
  const parts = UNITS.map(([name, size], i) => ({
    name,
    count: Math.floor((seconds % (UNITS[i - 1]?.[1] ?? Infinity)) / size),
  }));
  const first = parts.findIndex(({ count }) => count > 0);
  if (first < 0) return '0 s';
  return parts
    .slice(first, first + 2)
    .filter(({ count }) => count > 0)
    .map(({ name, count }) => `${formatNumber(count)}\u00a0${name}`)
    .join(' ');
}

/** A stranger's text, without the invisible characters that could reorder or disguise it. */
export const visible = (text: string) => text.replace(/\p{C}/gu, '\ufffd');

/** An error as a sentence. */
export function explain(error: unknown): string {
  const message = visible(error instanceof Error ? error.message : String(error));
  const sentence = message.replace(/^[a-z]/, (first) => first.toUpperCase()).replace(/\.?$/, '.');
  return error instanceof Refusal ? `${sentence} (${error.reason})` : sentence;
}
