// A leak with no readable mark: a note to the owner, and the leak itself once the owner has pledged.

import { sha256 } from '@noble/hashes/sha2';
import type { ApiPromise } from '@polkadot/api';
import { hexToU8a, stringToU8a, u8aConcat, u8aEq, u8aToHex } from '@polkadot/util';
import type { HexString } from '@polkadot/util/types';
import { blake2AsU8a, decodeAddress, secp256k1Recover } from '@polkadot/util-crypto';

import { type Campaign, readCampaign } from './campaign.js';
import { readAtMost, webAddress } from './download.js';
import { Refusal } from './refusal.js';
import type { Sender } from './send.js';
import { finalState, has, type State } from './state.js';

const MAX_TEXT_BYTES = 1_024;
const MAX_FILE_BYTES = 2 ** 36;
const MAX_REPLY_BYTES = 4_096;

/** The owner needs one period to trace a leak, and two to report it. */
const PERIODS_TO_REPORT = 3;

/** The blocks for which a signature is good. */
const LIFETIME = 300;

/** A service has this long for an answer, and a millisecond more for so many bytes that it is sent. */
const PATIENCE_MS = 60_000;
const SLOWEST_BYTES_PER_MS = 10;

/** A tip as the owner first gets it. It survives JSON. Keep it, and make no second one of a leak. */
export interface Tip {
  campaign: number;
  note: HexString;
}

/** Money that the campaign's next accusation earns an informer. */
export interface Pledge {
  amount: bigint;
  /** Whether an accusation has followed, so that `settlePledge` pays it. */
  isDue: boolean;
}

/** A tip about a leak of `size` bytes, with its `preview` from `@argus/js/detector`. */
export function draftTip(campaign: number, size: number, preview: Uint8Array, text = ''): Tip {
  if (size > MAX_FILE_BYTES) throw new RangeError("a tip's file may have 64 GiB");
  // The exact size would let the owner pick the leak out of all versions.
  const [power, words] = [Math.ceil(Math.log2(Math.max(1, size))), short(text)];
  const head = Uint8Array.of(1, power, words.length, words.length >> 8);
  return { campaign, note: u8aToHex(u8aConcat(head, words, preview)) };
}

/** Sends a tip to the campaign's owner. The sender's account has to exist. Sending it again does no harm. */
export async function sendTip(api: ApiPromise, tip: Tip, sender: Sender): Promise<void> {
  await post(api, tip, sender, 'note', new Blob([hexToU8a(tip.note) as Uint8Array<ArrayBuffer>]));
}

/** The open pledge to an informer, in the last final block. */
export async function readPledge(
  api: ApiPromise,
  campaign: number,
  informer: string,
): Promise<Pledge | undefined> {
  const { query } = await finalState(api);
  if (!has(query.argus, 'pledges')) return undefined;
  const record = await query.argus.pledges(campaign, informer);
  if (record.isNone) return undefined;
  const { amount, accused } = record.unwrap();
  const isDue = (await query.argus.accusedCount(campaign)).gt(accused);
  return { amount: amount.toBigInt(), isDue };
}

/**
 * Sends the owner the leak, or a text that says where it is. Nothing leaves this machine unless a
 * pledge is final, and leaves the owner three periods to report in.
 */
export async function handOver(
  api: ApiPromise,
  tip: Tip,
  leak: Blob | string,
  sender: Sender,
): Promise<void> {
  if (!(await readPledge(api, tip.campaign, sender.address))) {
    throw new Refusal('UnknownPledge', 'the owner has made no final pledge to this account');
  }
  await (typeof leak === 'string'
    ? post(api, tip, sender, 'place', new Blob([short(leak)]))
    : post(api, tip, sender, 'file', leak));
}

/** The SHA-256 of a file of any size, in hex. */
export async function hashOf(file: Blob): Promise<string> {
  const [hasher, reader] = [sha256.create(), file.stream().getReader()];
  for (let read; !(read = await reader.read()).done;) hasher.update(read.value);
  return digits(hasher.digest());
}

/** Whether a pledge that is made at `block` can still come due. */
export const hasTime = ({ closing, terms }: Campaign, block: number) =>
  closing - block >= PERIODS_TO_REPORT * terms.periodLength;

const digits = (bytes: Uint8Array) => u8aToHex(bytes, -1, false);

function short(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new TextEncoder().encode(text);
  if (bytes.length > MAX_TEXT_BYTES) throw new RangeError('the text may have 1,024 bytes');
  return bytes;
}

function ensureTime(campaign: Campaign, { block, query }: State): void {
  if (!has(query.argus, 'pledges')) throw new Error("the chain's runtime has no pledges yet");
  if (!hasTime(campaign, block)) {
    const why = 'the campaign has under three periods left, too few for its owner to report in';
    throw new Refusal('CampaignClosed', why);
  }
}

async function post(api: ApiPromise, tip: Tip, sender: Sender, part: string, body: Blob) {
  const [campaign, hash] = [await readCampaign(api, tip.campaign), await hashOf(body)];
  const state = await finalState(api);
  ensureTime(campaign, state);
  const id = digits(sha256(hexToU8a(tip.note)).subarray(0, 8));
  const [length, expires] = [body.size, state.block + LIFETIME];
  const statement = ['argus/tip', campaign.scope.slice(2), id, part, length, hash, expires];
  const signature = digits(await sign(sender, `<Bytes>${statement.join(' ')}</Bytes>`));
  const envelope = { campaign: campaign.id, informer: sender.address, tip: id, part };
  const headers = {
    'argus-tip': JSON.stringify({ ...envelope, length, hash, expires, signature }),
  };

  const url = `${webAddress(campaign.url)}/v1/tips`;
  if (await hasIt(url, { headers }, 0)) return;
  if (!(await hasIt(url, { headers, method: 'PUT', body }, length))) {
    throw new Error("the owner's service did not save the tip");
  }
}

/** An ecdsa signature is followed by its key, of which the account is a hash. */
async function sign(sender: Sender, text: string): Promise<Uint8Array> {
  const [message, { address }] = [stringToU8a(text), sender];
  const payload = { address, data: u8aToHex(message), type: 'bytes' } as const;
  const signed = 'signer' in sender ? await sender.signer.signRaw?.(payload) : sender.sign(message);
  if (!signed) throw new Error('this wallet cannot sign a text');
  const signature = 'signature' in signed ? hexToU8a(signed.signature) : signed;
  if (signature.length === 64) return signature;
  const key = secp256k1Recover(blake2AsU8a(message), signature.subarray(0, 64), signature[64]!);
  if (!u8aEq(blake2AsU8a(key), decodeAddress(address))) throw new Error('the signature is wrong');
  return u8aConcat(signature, key);
}

async function hasIt(url: string, request: RequestInit, length: number): Promise<boolean> {
  let reply: { result?: unknown; error?: { message?: unknown } } | null;
  try {
    const response = await fetch(url, {
      ...request,
      signal: AbortSignal.timeout(
        Math.min(PATIENCE_MS + Math.ceil(length / SLOWEST_BYTES_PER_MS), 2 ** 31 - 1),
      ),
      cache: 'no-store',
      credentials: 'omit',
      redirect: 'error',
      referrerPolicy: 'no-referrer',
    });
    const bytes = response.body && (await readAtMost(response.body, MAX_REPLY_BYTES));
    reply = JSON.parse(new TextDecoder().decode(bytes ?? undefined)) as typeof reply;
  } catch (cause) {
    throw new Error(`no service of the owner's answers at ${url}`, { cause });
  }
  if (typeof reply?.result === 'boolean') return reply.result;
  throw new Error(`the owner's service did not take the tip: ${String(reply?.error?.message)}`);
}
