// A campaign on four validators and a full node, with a fault in the middle of each report.
//
// The chain starts on release 1's runtime, and the first fault is the upgrade to today's.
// Campaign 0 stays open however long the faults take. Campaign 1 is short, so that its bounty can be
// claimed and settled after them. The steps build on each other, so the first failure ends the run.

import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { test } from 'node:test';

import { getRandomPort } from '@zombienet/utils';

import { Network } from '../src/network.js';
import { Governance } from './governance.js';
import { Observer, until } from './observer.js';
import type { Campaign } from './observer.js';
import { Participant } from './participant.js';
import type { Command } from './participant.js';
import { beforeAndAfter } from './runtimes.js';

const PERIOD = 20;
const PHOTO = resolve('../samples/coffee.png');

const { spec, upgrade: code } = beforeAndAfter();
const network = await Network.start('four.toml', spec);
const person = (name: string, ...nodes: string[]) =>
  new Participant(name, network.rpc(...nodes), network.folder);
const observer = (node: string) => new Observer(network.rpc(node));

const alice = observer('alice');
const governance = await Governance.connect(network.rpc('alice'));
const [owner, leaker, honest] = [
  person('Alice', 'alice'),
  person('Bob', 'bob'),
  person('Charlie', 'charlie'),
];
const [bob, charlie] = await Promise.all([leaker.run('address'), honest.run('address')]);
const leak = (campaign: number) => join(leaker.folder, `campaign-${campaign}.png`);

/** The informers of campaign 0, in the order of their ranks. */
const informers: string[] = [];

async function launch(campaign: number, terms: string, licensees: Participant[]): Promise<void> {
  const address = `127.0.0.1:${await getRandomPort()}`;
  const lengths = `--versions 50 --period-length ${PERIOD} --appeal-window 30`;
  await owner.run(`owner create ${PHOTO} --url http://${address} ${lengths} ${terms}`);
  await owner.start(`owner serve ${campaign} --listen ${address}`).says('serving');
  for (const licensee of licensees) {
    await owner.run(`owner grant ${campaign} ${await licensee.run('address')}`);
  }
  const receive = async (licensee: Participant) => {
    await licensee.run(`licensee accept ${campaign}`);
    await licensee.run(`licensee fetch ${campaign}`);
  };
  await Promise.all(licensees.map(receive));
}

/** Starts a report early in a period, and returns as soon as a block has its commitment. */
async function commit(name: string, ...nodes: string[]): Promise<Command> {
  const informer = person(name, ...nodes);
  informers.push(await informer.run('address'));
  const { start } = await alice.ask<Campaign>('argus_campaign', 0);
  await until('a period begins', async () => ((await alice.best()) - start) % PERIOD < 6);

  const report = informer.start(`report ${leak(0)}`);
  const commitments = () => governance.api.query.argus!.commitments!.keys(0);
  const committed = until('the commitment is in', async () => (await commitments()).length > 0);
  await Promise.race([committed, report.done]);
  return report;
}

async function assertNotRevealed(at?: string): Promise<void> {
  const license = (await alice.licenses(0, at)).find(({ licensee }) => licensee === bob);
  assert.equal(license?.reports, informers.length - 1);
}

async function assertPaid(report: Command): Promise<void> {
  assert.match(await report.done, new RegExp(`^rank ${informers.length}, paid`));
}

async function catchUp(...nodes: string[]): Promise<void> {
  const block = await alice.best();
  await Promise.all(nodes.map((node) => observer(node).finalizes(block)));
}

const steps: Record<string, () => Promise<void>> = {
  async 'owner and licensees each use their own node'() {
    await catchUp(...network.nodes.keys());
    await launch(0, '--bounty 1000000 --licensee-bond 100', [leaker, honest]);
    await launch(1, '--bounty 1000 --periods 8', [leaker]);
    assert.match(await person('Ferdie', 'full').run(`report ${leak(1)}`), /^rank 1/);
  },

  async "the validators upgrade release 1's runtime between a commit and its reveal"() {
    const { api } = governance;
    const version = async () =>
      (await alice.ask<{ specVersion: number }>('state_getRuntimeVersion')).specVersion;
    assert.equal(await version(), 1);
    const hash = api.registry.hash(Buffer.from(code.slice(2), 'hex'));
    await governance.decide(governance.call('system', 'authorizeUpgrade', hash));
    await until(
      'the delay is over',
      async () => !(await api.query.system!.authorizedUpgrade!()).isEmpty,
    );

    const report = await commit('Eve//stash', 'bob');
    const upgrade = governance.call('system', 'applyAuthorizedUpgrade', code);
    await assertNotRevealed(await governance.send('Ferdie', upgrade));
    await assertPaid(report);
    assert.equal(await version(), 2);
  },

  async 'a validator is killed between a commit and its reveal'() {
    const report = await commit('Dave', 'full');
    network.kill('dave');
    await assertNotRevealed();
    await assertPaid(report);
    network.restart('dave');
    await catchUp('dave');
  },

  // Only Bob comes back at first, so finality also needs the vote of the restarted Dave.
  async 'finality stalls past the reveal period, and the informer commits again'() {
    const report = await commit('Eve', 'full');
    network.kill('bob');
    network.kill('charlie');
    const { start } = await alice.ask<Campaign>('argus_campaign', 0);
    const period = Math.floor(((await alice.best()) - start) / PERIOD);

    await report.says('token is held back');
    const missed = start + (period + 2) * PERIOD;
    await until('the reveal period has passed', async () => (await alice.best()) >= missed);
    assert.ok((await alice.finalized()) < missed - PERIOD);
    await assertNotRevealed();

    network.restart('bob');
    await report.says(`The report of period ${period} did not get through`);
    await assertPaid(report);
    network.restart('charlie');
    await catchUp('bob', 'charlie');
  },

  async "the informer's node goes away in the middle of a report"() {
    const report = await commit('Ferdie', 'full', 'charlie');
    network.kill('full');
    await assertNotRevealed();
    await report.says(`Going on with the node at ${network.rpc('charlie')}`);
    await assertPaid(report);
    network.restart('full');
    await catchUp('full');
  },

  async 'a new node syncs from genesis, and becomes a validator'() {
    await network.add('newcomer');
    await catchUp('newcomer');

    const account = await person('Ferdie//stash', 'newcomer').run('address');
    const owner = governance.api.createType('AccountId', account).toHex();
    type Keys = { keys: string; proof: string };
    const { keys, proof } = await observer('newcomer').ask<Keys>(
      'author_rotateKeysWithOwner',
      owner,
    );
    await governance.send('Ferdie//stash', governance.call('session', 'setKeys', keys, proof));
    await governance.decide(governance.call('rankedCollective', 'addMember', account));
    const validators = async () => (await governance.api.query.session!.validators!()).toString();
    await until('it is a validator', async () => (await validators()).includes(account));

    // Four of five have to vote, so without Dave finality rests on the newcomer.
    await catchUp(...network.nodes.keys());
    network.kill('dave');
    await alice.finalizes((await alice.best()) + 5);
    network.restart('dave');
  },

  async 'every node ends with the same verdicts and balances'() {
    await alice.finalizes((await alice.ask<Campaign>('argus_campaign', 1)).end);
    await Promise.all(
      [0, 1].map((id) => person(id ? 'Dave' : 'Eve', 'bob').run(`owner confirm ${id} ${bob}`)),
    );
    await person('Ferdie', 'newcomer').run('claim 1');
    await owner.run(`owner settle 1 ${bob}`);
    await catchUp(...network.nodes.keys());

    const block = await alice.finalized();
    const views = [];
    for (const [name, { metrics }] of network.nodes) {
      const node = observer(name);
      await node.finalizes(block);
      const at = await node.hash(block);
      const accounts = governance.api.query.system!.account!;
      const balances = (await accounts.keys()).map((key) => node.ask('state_getStorage', key, at));
      const dues = informers.map((informer) =>
        node.ask<{ items: { b1: string }[] }>('argus_dues', 0, informer, null, 10, at),
      );
      views.push({
        at,
        licenses: [await node.licenses(0, at), await node.licenses(1, at)],
        paid: (await Promise.all(dues)).map(({ items }) => items[0]?.b1),
        balances: await Promise.all(balances),
      });
      assert.match(
        await (await fetch(metrics)).text(),
        /substrate_block_height\{status="finalized"/,
      );
    }
    for (const view of views) assert.deepEqual(view, views[0]);

    const { licenses, paid } = views[0]!;
    const verdicts = licenses.flat().map((it) => [it.licensee, it.status, it.reports, it.settled]);
    const expected = [
      [bob, 'Guilty', 4, false],
      [charlie, 'Normal', 0, false],
      [bob, 'Guilty', 1, true],
    ];
    assert.deepEqual(verdicts.sort(), expected.sort());
    assert.equal(licenses[1]![0]!.locked, '0');
    const unit = 10n ** 18n / (20n << 20n);
    const b1 = [1n, 2n, 3n, 4n].map((rank) => String(unit * ((1n << (22n - rank)) - 2n)));
    assert.deepEqual(paid, b1);
  },

  async 'a verdict is checked offline, across the upgrade and the change of validators'() {
    const lawyer = person('Dave', 'full');
    const file = await lawyer.run(`export 0 ${bob}`);
    const said = await lawyer.run(`verify ${file} --genesis ${await alice.hash(0)}`);
    assert.match(said, /CONVICTED[^]*of 5 validators signed/);
  },
};

await test('a campaign survives each fault', async (run) => {
  for (const [name, step] of Object.entries(steps)) {
    let passed = false;
    await run.test(name, () => step().then(() => void (passed = true)));
    assert.ok(passed, `the logs are in ${network.folder}`);
  }
  network.stop();
  rmSync(network.folder, { recursive: true, maxRetries: 5 });
});
