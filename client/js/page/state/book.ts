// One campaign's licenses and reports as plain values, and the money that they add up to.

import type { Campaign } from '@argus/js';
import type {
  PalletArgusLicense,
  PalletArgusReport,
  PalletArgusStatus,
} from '@polkadot/types/lookup';

import { type State, within } from '../../src/state.js';

export type Status = PalletArgusStatus['type'];

export interface Payout {
  licensee: string;
  informer: string;
  rank: number;
  b1: bigint;
  /** Once it is claimed. */
  b2: bigint | undefined;
}

export interface License {
  licensee: string;
  status: Status;
  /** The last block of the appeal window, while `Accused`. */
  deadline: number | undefined;
  evidence: string | undefined;
  /** What is left of the bounty under the chain's hold. */
  held: bigint;
  isSettled: boolean;
  /** One for each report, by rank. */
  payouts: Payout[];
}

/** A campaign's licenses, by licensee. */
export type Book = ReadonlyMap<string, License>;

type Key = { args: readonly { toString(): string }[] };
type Reports = (readonly [Key, { unwrap(): PalletArgusReport }])[];

export async function readBook({ query }: State, campaign: number): Promise<Book> {
  const [licenses, reports] = await Promise.all([
    query.argus.licenses.entries(campaign),
    query.argus.reports.entries(...within(campaign)),
  ]);
  const book = new Map<string, License>();
  for (const [{ args }, record] of licenses) enter(book, args[1].toString(), record.unwrap());
  enterPayouts(book, reports);
  return book;
}

/** `book`, with these licensees read again. */
export async function updateBook(
  { query }: State,
  campaign: number,
  book: Book,
  licensees: string[],
): Promise<Book> {
  const updated = new Map(book);
  const records = await query.argus.licenses.multi(licensees.map((who) => [campaign, who]));
  const reports = licensees.map(async (licensee, i) => {
    const record = records[i]!.unwrapOr(undefined);
    if (record) enter(updated, licensee, record);
    else updated.delete(licensee);
    return record?.reports.gtn(0) ? query.argus.reports.entries(campaign, licensee) : [];
  });
  enterPayouts(updated, (await Promise.all(reports)).flat());
  return updated;
}

function enter(book: Map<string, License>, licensee: string, record: PalletArgusLicense): void {
  const { status, evidence, held, settled } = record;
  book.set(licensee, {
    licensee,
    status: status.type,
    deadline: status.isAccused ? status.asAccused.deadline.toNumber() : undefined,
    evidence: evidence.unwrapOr(undefined)?.toHex(),
    held: held.bounty.toBigInt(),
    isSettled: settled.isTrue,
    payouts: [],
  });
}

function enterPayouts(book: Book, reports: Reports): void {
  const payouts = reports.map(([{ args }, record]): Payout => {
    const { rank, b1, b2 } = record.unwrap();
    return {
      licensee: args[1]!.toString(),
      informer: args[2]!.toString(),
      rank: rank.toNumber(),
      b1: b1.toBigInt(),
      b2: b2.unwrapOr(undefined)?.toBigInt(),
    };
  });
  for (const payout of payouts.sort((a, b) => a.rank - b.rank)) {
    book.get(payout.licensee)?.payouts.push(payout);
  }
}

export const paidFor = ({ payouts }: License) =>
  payouts.reduce((sum, { b1, b2 = 0n }) => sum + b1 + b2, 0n);

/** Where the bounties of a campaign are. The parts add up to one bounty for each license. */
export interface Money {
  paid: bigint;
  /** Held for accepted licenses, out of the owner's reach until the campaign is over. */
  locked: bigint;
  /** Held for offers, which the owner can still withdraw. */
  offered: bigint;
  returned: bigint;
}

export function moneyOf({ terms }: Campaign, book: Book): Money {
  const money = { paid: 0n, locked: 0n, offered: 0n, returned: 0n };
  for (const license of book.values()) {
    const paid = paidFor(license);
    money.paid += paid;
    money[license.status === 'Offered' ? 'offered' : 'locked'] += license.held;
    money.returned += terms.bounty - paid - license.held;
  }
  return money;
}
