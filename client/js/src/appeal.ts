// Appeal: a licensee who was framed opens the evidence.

import type { ApiPromise } from '@polkadot/api';

import type { Opening } from './evidence.js';
import { finalState } from './state.js';
import { Refusal } from './refusal.js';
import { type Receipt, send, type Sender } from './send.js';

/**
 * Answers a false accusation by showing the drawn version, which exonerates. Anyone may send it.
 *
 * The opening stays on this machine unless the accusation is final and names another version.
 */
export async function appeal(
  api: ApiPromise,
  { campaign, licensee, opening }: { campaign: number; licensee: string; opening: Opening },
  sender: Sender,
): Promise<Receipt> {
  // An owner who learned the version from an appeal on a dropped fork could frame for sure.
  const { query } = await finalState(api);
  const record = await query.argus.licenses(campaign, licensee);
  if (record.isNone) {
    throw new Refusal('UnknownLicense', `${licensee} has no license in campaign ${campaign}`);
  }
  const { status, evidence, accusation } = record.unwrap();
  if (!status.isAccused) {
    throw new Refusal(
      'NotAccused',
      `there is no accusation to answer: the license is ${status.type}`,
    );
  }
  if (evidence.unwrap().toHex() !== opening.evidence) {
    throw new Refusal('WrongOpening', 'this is not the opening of that license');
  }
  if (accusation.unwrap().version.eq(opening.version)) {
    throw new Refusal(
      'WouldConvict',
      'the accusation names the drawn version, so an appeal would convict',
    );
  }
  const call = api.tx.argus.appeal(campaign, licensee, opening.version, opening.blinding);
  return send(api, call, sender);
}
