// Every role's extrinsics, from a client that shares no code with the chain.

import assert from 'node:assert/strict';
import { test } from 'node:test';

import { Keyring } from '@polkadot/api';
import type { Struct } from '@polkadot/types';
import type { AccountInfo } from '@polkadot/types/interfaces';

import { type Pair, startChain } from './chain.js';
import * as argus from './protocol.js';

const ARG = 10n ** 12n;

const terms = {
  versions: 5,
  periods: 2,
  periodLength: 15,
  appealWindow: 10,
  bounty: 1_000_000n * ARG,
  guaranteed: 1_000_000n * ARG,
  ranks: 20,
  ownerBond: 5n * ARG,
  licenseeBond: 7n * ARG,
};

// The reference values for these terms and two informers.
const B1 = [99_999_904_631_913_000n, 49_999_904_632_240_680n];
const B2 = 425_000_095_367_923_160n;

const hex = (bytes: Uint8Array) => `0x${Buffer.from(bytes).toString('hex')}`;

await test('polkadot.js plays a whole campaign', { timeout: 300_000 }, async (t) => {
  const { api, send, waitFor, stop } = await startChain();
  t.after(stop);

  const keyring = new Keyring({ type: 'sr25519' });
  const key = (name: string) => keyring.addFromUri(`//${name}`);
  const [owner, leaker, framed, sponsor] = [key('Alice'), key('Bob'), key('Charlie'), key('Dave')];
  const informers = [key('First'), key('Second')] as const;
  const funds = async (who: Pair) =>
    (await api.query.system!.account!<AccountInfo>(who.address)).data;
  const license = async (who: Pair) => {
    const record = await api.query.argus!.licenses!(0, who.address);
    const { status, reports } = record.toJSON() as { status: object; reports: number };
    return [Object.keys(status)[0], reports];
  };

  // Initiate
  const create = (changes: object) =>
    send(
      owner,
      'createCampaign',
      { ...terms, ...changes },
      hex(argus.hash('bundle')),
      'http://127.0.0.1',
    );
  await assert.rejects(create({ versions: 1 }), /VersionsOutOfRange/);
  const { block: start, events } = await create({});
  const created = events.find(({ event }) => event.method === 'CampaignCreated');
  assert.equal((created?.event.data as unknown as { campaign: Struct }).campaign.toString(), '0');
  const firstBlock = (period: number) => start + period * terms.periodLength;

  const scope = argus.scope(api.genesisHash, 0);
  const mark = (licensee: Pair, version: number) =>
    argus.hash(licensee.publicKey, version).subarray(0, 16);
  const leaves = (licensee: Pair, version: number) =>
    argus.leaves(scope, mark(licensee, version), terms.periods);
  const manifest = (licensee: Pair) =>
    Array.from(
      { length: terms.versions },
      (_, version) => argus.tree(leaves(licensee, version)).root,
    );

  // ShareData: both licensees draw version 3.
  const blinding = 0x1234_5678_9abc_def0n;
  for (const licensee of [leaker, framed]) {
    await send(
      owner,
      'grantLicense',
      0,
      licensee.address,
      hex(argus.tree(manifest(licensee)).root),
    );
  }
  await assert.rejects(
    send(leaker, 'acceptLicense', 0, hex(new Uint8Array(64).fill(1))),
    /InvalidEvidence/,
  );
  await Promise.all(
    [leaker, framed].map((who) => send(who, 'acceptLicense', 0, hex(argus.evidence(3, blinding)))),
  );

  // ReportPiracy
  const period = 1;
  const report = (licensee: Pair, version: number, beneficiary: Pair) => {
    const token = argus.token(scope, mark(licensee, version), period);
    const periodPath = argus.tree(leaves(licensee, version), period).path.map(hex);
    return {
      commitment: hex(argus.commitment(0, period, token, beneficiary.publicKey)),
      versionPath: argus.tree(manifest(licensee), version).path.map(hex),
      reveal: (versionPath: string[]) =>
        send(
          sponsor,
          'revealReport',
          0,
          licensee.address,
          version,
          hex(token),
          beneficiary.address,
          periodPath,
          versionPath,
        ),
    };
  };
  const [first, second] = [report(leaker, 3, informers[0]), report(leaker, 3, informers[1])];
  const [frame, abandoned] = [report(framed, 1, owner), report(framed, 2, owner)];
  await waitFor(firstBlock(period));
  const commit = (sender: Pair, commitment: string) =>
    send(sender, 'commitReport', 0, period, commitment);
  await Promise.all([commit(sponsor, first.commitment), commit(owner, frame.commitment)]);
  await Promise.all([commit(sponsor, second.commitment), commit(owner, abandoned.commitment)]);

  await waitFor(firstBlock(period + 1));
  await assert.rejects(first.reveal(first.versionPath.slice(1)), /WrongVersionPathLength/);
  const accusation = await first.reveal(first.versionPath);
  await second.reveal([]);
  await frame.reveal(frame.versionPath);

  // Appeal and ConfirmInfringer
  const appeal = (version: number) =>
    send(sponsor, 'appeal', 0, framed.address, version, hex(argus.bigEndian(blinding)));
  await assert.rejects(appeal(4), /WrongOpening/);
  await appeal(3);
  await waitFor(Math.max(accusation.block + terms.appealWindow, firstBlock(terms.periods + 1)));
  await send(sponsor, 'confirmGuilty', 0, leaker.address);
  assert.deepEqual(await license(leaker), ['guilty', 2]);
  assert.deepEqual(await license(framed), ['exonerated', 1]);

  // ClaimBounty
  for (const [rank, informer] of informers.entries()) {
    assert.equal((await funds(informer)).free.toBigInt(), B1[rank]);
    await send(sponsor, 'claimBounty', 0, leaker.address, informer.address);
    assert.equal((await funds(informer)).free.toBigInt(), B1[rank]! + B2);
  }
  await Promise.all([
    send(owner, 'claimBounty', 0, framed.address, owner.address),
    send(leaker, 'settleLicense', 0, leaker.address),
    send(framed, 'settleLicense', 0, framed.address),
    send(sponsor, 'clearCommitment', 0, period, abandoned.commitment),
  ]);
  const held = await Promise.all(
    [owner, leaker, framed, sponsor].map(async (who) => (await funds(who)).reserved.toBigInt()),
  );
  assert.deepEqual(held, [ARG + (2n * ARG) / 10n, 0n, 0n, 0n]);
});
