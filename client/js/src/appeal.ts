// Appeal: a licensee who was framed denies the accused version, or opens the evidence.

import type { ApiPromise } from '@polkadot/api';

import { denial } from './denial.js';
import type { Opening } from './evidence.js';
import { Refusal } from './refusal.js';
import { type Receipt, send, sendBare, type Sender } from './send.js';
import { bestState, finalState, type State } from './state.js';
import { scope } from './token.js';

/** A pool can drop a denial, or have one for the same accusation that never reaches a block. */
const ATTEMPTS = 5;
const RETRY_MS = 3_000;

interface Defense {
  campaign: number;
  licensee: string;
  opening: Opening;
}

/**
 * Answers a false accusation, and resolves once the exoneration is final.
 *
 * It sends a denial, which needs no `sender`, once the accusation is final or half of its window has
 * passed. On a chain whose runtime has no denial yet, `sender` shows the opening instead, and only
 * against a final accusation. Nothing is sent if the accusation is true.
 */
export async function appeal(api: ApiPromise, defense: Defense, sender?: Sender): Promise<Receipt> {
  if ('deny' in api.tx.argus) return deny(api, defense);
  return showOpening(api, defense, sender);
}

async function deny(api: ApiPromise, defense: Defense): Promise<Receipt> {
  const { campaign, licensee, opening } = defense;
  for (let attempt = 1; ; attempt++) {
    const best = await bestState(api);
    const { version, deadline } = await accusationIn(best, defense);
    const { terms } = (await best.query.argus.campaigns(campaign)).unwrap();
    // A denial on a fork that is dropped gives the owner another guess, so finality is worth a wait.
    if (best.block < deadline - Math.ceil(terms.appealWindow.toNumber() / 2)) {
      const settled = await accusationIn(await finalState(api), defense);
      if (settled.version !== version) continue;
    }

    const proof = denial({ scope: scope(api.genesisHash, campaign), licensee, version }, opening);
    try {
      return await sendBare(api, api.tx.argus.deny(campaign, licensee, proof));
    } catch (error) {
      if (attempt >= ATTEMPTS || !api.isConnected) throw error;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}

async function showOpening(api: ApiPromise, defense: Defense, sender?: Sender): Promise<Receipt> {
  const { campaign, licensee, opening } = defense;
  // An owner who learned the version from an appeal on a dropped fork could frame for sure.
  await accusationIn(await finalState(api), defense);
  if (!sender) {
    throw new Refusal(
      'CannotDeny',
      "this chain's runtime has no denial yet, so an account has to sign",
    );
  }
  const call = api.tx.argus.appeal(campaign, licensee, opening.version, opening.blinding);
  return send(api, call, sender);
}

/** The open accusation, if the opening defeats it. */
async function accusationIn({ query }: State, { campaign, licensee, opening }: Defense) {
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
  return {
    version: accusation.unwrap().version.toNumber(),
    deadline: status.asAccused.deadline.toNumber(),
  };
}
