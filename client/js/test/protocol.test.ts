// The package against a real node: sending, reading, and the rules that keep secrets safe.

import assert from 'node:assert/strict';
import { test, type TestContext } from 'node:test';

import {
  appeal,
  b1,
  b2,
  connect,
  firstBlock,
  identify,
  Opening,
  type Progress,
  readCampaign,
  report,
  send,
  token,
  waitForFinal,
} from '@argus/js';
import type { ApiPromise } from '@polkadot/api';

import { finalState } from '../src/state.js';
import { key, PATIENCE, startChain } from './stage/chain.js';
import { freePort, startHost } from './stage/host.js';
import { LaggingNode } from './stage/lagging-node.js';
import { Owner, TERMS } from './stage/owner.js';
import { inPackage } from './stage/programs.js';

/** Plays a false and a true accusation, and says whether the answer showed the opening. */
async function isOpeningShown(t: TestContext, api: ApiPromise, url: string, owner: Owner) {
  const campaign = await owner.create({ versions: 5 });
  const [framed, leaker] = await Promise.all([
    owner.license(campaign, key('Bob')),
    owner.license(campaign, key('Charlie')),
  ]);
  const node = new LaggingNode(url);
  t.after(() => node.disconnect());
  const [slow, eve] = [await node.open(), key('Eve')];
  const defend = ({ leak, opening }: typeof framed) => appeal(slow, { ...leak, opening }, eve);

  node.ceiling = (await send(api, api.tx.system.remark(''), eve)).block;
  await Promise.all([report(api, framed.forgery, eve), report(api, leaker.leak, eve)]);
  await assert.rejects(defend(framed), { reason: 'NotAccused' });

  node.ceiling = Infinity;
  await assert.rejects(defend(leaker), { reason: 'WouldConvict' });
  const foreign = Opening.draw(5);
  await assert.rejects(defend({ ...framed, opening: foreign }), { reason: 'WrongOpening' });
  for (const { blinding } of [framed.opening, leaker.opening, foreign]) {
    assert(!node.hasSeen(blinding));
  }

  const { events } = await defend(framed);
  assert(events.some((event) => api.events.argus.LicenseeExonerated.is(event)));
  return node.hasSeen(framed.opening.blinding);
}

// The cases spend their time waiting for blocks, so they share a chain and run side by side.
await test('on a development chain', { ...PATIENCE, concurrency: true }, async (t) => {
  const { api, url, stop } = await startChain();
  const host = await startHost();
  t.after(stop);
  t.after(host.stop);
  const lagging = async (t: TestContext) => {
    const node = new LaggingNode(url);
    t.after(() => node.disconnect());
    return { node, api: await node.open() };
  };
  const owner = new Owner(api, host);
  const small = { versions: 5 };

  await Promise.all([
    t.test('a failed dispatch has its name and its explanation', async () => {
      await assert.rejects(owner.create({ versions: 1 }), {
        reason: 'VersionsOutOfRange',
        message: /from 2 to 65,536/,
      });
      const tooMuch = api.tx.balances.transferAllowDeath(key('Bob').address, 10n ** 24n);
      await assert.rejects(send(api, tooMuch, key('Alice')), { name: 'Refusal' });
      const remark = api.tx.system.remark('');
      await assert.rejects(send(api, remark, key('Penniless')), { reason: 'CannotPayFee' });
      await assert.rejects(readCampaign(api, 99), { reason: 'UnknownCampaign' });
    }),

    t.test('calls sent at once all land, around one that fails and one never signed', async () => {
      const ferdie = key('Ferdie');
      const signPayload = () => Promise.reject(new Error('Cancelled'));
      const remarks = () =>
        Array.from({ length: 10 }, () => send(api, api.tx.system.remark(''), ferdie));
      const outcomes = await Promise.allSettled([
        ...remarks(),
        send(api, api.tx.argus.confirmGuilty(99, ferdie.address), ferdie),
        send(api, api.tx.system.remark(''), { address: ferdie.address, signer: { signPayload } }),
        ...remarks(),
      ]);
      const failed = outcomes.flatMap(({ status }, i) => (status === 'rejected' ? [i] : []));
      assert.deepEqual(failed, [10, 11]);
      assert.equal((await api.query.system.account(ferdie.address)).nonce.toNumber(), 21);
    }),

    t.test('a mark is traced to its license, and the host cannot tell to which', async (t) => {
      const ownHost = await startHost();
      t.after(ownHost.stop);
      const owner = new Owner(api, ownHost);
      const campaign = await owner.create(small);
      const licensees = [key('Bob'), key('Charlie')];
      const licenses = await Promise.all(licensees.map((who) => owner.license(campaign, who)));
      const options = { campaign: campaign.id };

      for (const { leak } of licenses)
        assert.deepEqual(await identify(api, leak.mark, options), leak);
      assert.deepEqual(ownHost.requests.slice(0, 2), ownHost.requests.slice(2));
      await assert.rejects(identify(api, '0'.repeat(32), options), { reason: 'UnknownMark' });
      ownHost.files.clear();
      await assert.rejects(identify(api, licenses[0]!.leak.mark, options), /says 404/);
    }),

    t.test('a decoy that lists a mark does not hide the license that pays', async () => {
      const decoy = await owner.create({ ...small, bounty: 1n, guaranteed: 0n });
      const { leak } = await owner.license(await owner.create(small), key('Bob'));
      const lure = await owner.license(decoy, key('Charlie'), leak.mark);
      assert.deepEqual(await identify(api, leak.mark), { ...leak, rivals: [lure.leak] });
    }),

    t.test('a token waits for finality, and a missed reveal is committed again', async (t) => {
      const campaign = await owner.create(small);
      const { leak } = await owner.license(campaign, key('Bob'));
      const slow = await lagging(t);
      const sponsor = key('Dave');
      const beneficiary = key('Sponsored').address;

      // Finality stops at the end of the commitment's period, until the next one has passed too.
      const steps: Progress[] = [];
      let missed: number | undefined;
      let wasTokenShown: Promise<boolean> | undefined;
      const holdBack = async (period: number) => {
        slow.node.ceiling = firstBlock(campaign, period + 1) - 1;
        await waitForFinal(api, firstBlock(campaign, period + 2));
        slow.node.ceiling = Infinity;
        return slow.node.hasSeen(token(campaign, leak.mark, period));
      };
      const onProgress = ({ step, period }: Progress) => {
        steps.push({ step, period });
        if (step !== 'waiting' || missed !== undefined) return;
        missed = period;
        wasTokenShown = holdBack(period);
      };
      const accepted = await report(slow.api, leak, sponsor, { beneficiary, onProgress });

      assert.equal(await wasTokenShown, false);
      assert(
        slow.node.hasSeen(
          token(campaign, leak.mark, steps.findLast(({ step }) => step === 'revealing')!.period),
        ),
      );
      assert(!slow.node.hasSeen(leak.mark));
      assert(steps.some(({ step, period }) => step === 'clearing' && period === missed));
      assert.deepEqual(accepted, { rank: 1, b1: b1(TERMS, 1) });
      const funds = async (who: string) => (await api.query.system.account(who)).data;
      assert.equal((await funds(beneficiary)).free.toBigInt(), accepted.b1);
      assert.equal((await funds(sponsor.address)).reserved.toBigInt(), 0n);
      assert.deepEqual(await report(api, leak, sponsor, { beneficiary }), accepted);
    }),

    t.test(
      'a denial answers only a final accusation that it defeats, and shows no opening',
      async (t) => {
        assert.equal(await isOpeningShown(t, api, url, owner), false);
      },
    ),

    t.test("on release 1's runtime, an opening is shown against such an accusation", async (t) => {
      const old = await startChain(`--chain=${inPackage('../../releases/1/chain/spec.json')}`);
      t.after(old.stop);
      assert.equal(await isOpeningShown(t, old.api, old.url, new Owner(old.api, host)), true);
    }),

    t.test('an accusation that is not final is denied after half of its window', async (t) => {
      const campaign = await owner.create({ ...small, appealWindow: 10 });
      const { leak, forgery, opening } = await owner.license(campaign, key('Bob'));
      const slow = await lagging(t);
      slow.node.ceiling = (await finalState(api)).block;
      await report(api, forgery, key('Eve'));
      await waitForFinal(api, (await finalState(api)).block + 5);
      const { events } = await appeal(slow.api, { ...leak, opening });
      assert(events.some((event) => api.events.argus.LicenseeExonerated.is(event)));
    }),

    t.test('the runtime API and the JSON-RPC methods agree with the formulas', async () => {
      const campaign = await owner.create(small);
      const [{ id }, bob] = [campaign, key('Bob')];
      await Promise.all([owner.license(campaign, bob), owner.offer(campaign, 2)]);
      const { argusApi } = api.call;

      assert.equal((await argusApi.campaign(id)).asOk.end.toNumber(), campaign.end);
      assert((await argusApi.campaign(99)).asErr.isUnknownCampaign);
      const first = (await argusApi.licenses(id, null, 2)).asOk;
      const rest = (await argusApi.licenses(id, first.next.toString(), 2)).asOk;
      const statuses = [...first.items, ...rest.items].map(({ record }) => record.status.type);
      assert.deepEqual(statuses.sort(), ['Normal', 'Offered', 'Offered']);
      const next = (await argusApi.nextReward(id, bob.address)).asOk;
      assert.deepEqual([next.b1.toBigInt(), next.b2.toBigInt()], [b1(TERMS, 1), b2(TERMS, 1)]);

      const { argus } = api.rpc;
      const final = await api.rpc.chain.getFinalizedHead();
      assert.equal((await argus.campaign(id, final)).get('end'), campaign.end);
      assert.equal((await argus.nextReward(id, bob.address)).get('b1'), b1(TERMS, 1).toString());
      const page = await argus.licenses(id, first.next.toString(), 2);
      assert.equal(page.getT<unknown[]>('items').length, 1);
      assert.deepEqual((await argus.dues(id, bob.address, null, 500)).get('items'), []);
    }),

    t.test('a lost connection is an error, and not a wait without end', async () => {
      const other = await connect(url);
      const waiting = assert.rejects(waitForFinal(other, 1_000_000), /connection|disconnected/);
      await other.disconnect();
      await waiting;
      await assert.rejects(connect(`ws://127.0.0.1:${await freePort()}`), /no node answers/);
      await assert.rejects(connect('http://127.0.0.1'), /starts with ws/);
    }),
  ]);
});
