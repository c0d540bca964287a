// The paper's Theorem 1 with Δⱼ = 2⁻ʲ·g/l, in exact integers.

import type { Terms } from './campaign.js';

const MAX_RANKS = 64;

/** The terms that decide the rewards. */
export type Schedule = Pick<Terms, 'bounty' | 'guaranteed' | 'ranks'>;

/** B1: what the informer of `rank`, counted from 1, is paid at once. */
export function b1(schedule: Schedule, rank: number): bigint {
  const { unit } = split(schedule);
  const above = BigInt(schedule.ranks) - count(rank);
  return rank === 0 || above < 0n ? 0n : unit * ((1n << (above + 2n)) - 2n);
}

/** B2: what each informer is paid at the end, when a license has `informers` in all. */
export function b2(schedule: Schedule, informers: number): bigint {
  const { unit, rest } = split(schedule);
  const vacant = BigInt(schedule.ranks) - count(informers);
  const unusedGuarantees = vacant > 0n ? unit * (((vacant - 1n) << (vacant + 1n)) + 2n) : 0n;
  return informers === 0 ? 0n : unusedGuarantees + (rest >> BigInt(informers - 1));
}

/** u = ⌊g / (l·2ˡ)⌋, and the part of the bounty that guarantees nothing. */
function split({ bounty, guaranteed, ranks }: Schedule): { unit: bigint; rest: bigint } {
  if (count(ranks) < 1 || ranks > MAX_RANKS) {
    throw new RangeError(`ranks must be from 1 to ${MAX_RANKS}`);
  }
  if (guaranteed < 0n || guaranteed > bounty) {
    throw new RangeError('guaranteed must be from 0 to the bounty');
  }
  const units = BigInt(ranks) << BigInt(ranks);
  const unit = guaranteed / units;
  return { unit, rest: bounty - unit * units };
}

function count(number: number): bigint {
  if (!Number.isInteger(number) || number < 0) throw new RangeError(`${number} is not a count`);
  return BigInt(number);
}
