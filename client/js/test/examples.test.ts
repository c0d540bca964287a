// The examples and the `argus` command take turns at every role of one campaign.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';

import { b1, b2, Opening, readCampaign } from '@argus/js';

import { key, PATIENCE, startChain } from './stage/chain.js';
import { beforeClosing } from './stage/closing.js';
import { freePort } from './stage/host.js';
import { inPackage, run, scratchFolder, TSX } from './stage/programs.js';

const PHOTO = inPackage('../../samples/coffee.png');

interface Status {
  bundle_hash: string;
  licenses: {
    licensee: string;
    status: string;
    locked: string;
    informers: { b1: string; b2: string | null }[];
  }[];
}

await test('the examples share a campaign with the Rust client', PATIENCE, async (t) => {
  const { api, url, stop } = await startChain();
  t.after(stop);
  const scratch = scratchFolder(t);

  /** Someone with a key and a folder, who can use either client. */
  const user = (name: string) => {
    const cwd = join(scratch, name);
    mkdirSync(cwd);
    const env = {
      ARGUS_NODE: url,
      ARGUS_KEY: `//${name}`,
      ARGUS_STORE: 'argus-data',
      ARGUS_YES: '1',
    };
    const options = { cwd, env, signal: t.signal };
    const tsconfig = ['--tsconfig', inPackage('tsconfig.json')];
    return {
      address: key(name).address,
      cwd,
      rust: async (line: string, ...more: string[]) =>
        (await run('argus', [...line.split(' '), ...more], options)).stdout,
      js: async (example: string, line: string, input?: string) => {
        const args = [...tsconfig, inPackage(`examples/${example}.ts`), ...line.split(' ')];
        const { stdout, stderr } = await run(TSX, args, { ...options, input });
        assert.equal(stderr, '');
        return stdout;
      },
    };
  };
  const [owner, leaker, framed] = [user('Alice'), user('Bob'), user('Charlie')];
  const [jsInformer, rustInformer, idle] = [user('Dave'), user('Eve'), user('Ferdie')];

  const campaign = await beforeClosing(6, async (periods) => {
    const listen = `127.0.0.1:${await freePort()}`;
    const id = await owner.rust(
      `owner create --url http://${listen} --bounty 1000000 --versions 50 --appeal-window 10 ` +
        `--periods ${periods} --period-length 10`,
      PHOTO,
    );
    const campaign = await readCampaign(api, Number(id));
    const service = spawn('argus', ['owner', 'serve', id, '--listen', listen, '--node', url], {
      cwd: owner.cwd,
      env: { PATH: process.env.PATH },
    });
    t.after(() => service.kill());
    const said = await Promise.race([service.stdout, service.stderr].map((it) => once(it, 'data')));
    assert.match(String(said), /serving/);

    await owner.rust(`owner grant ${id} ${leaker.address}`);
    const served = `argus-data/owner/${campaign.bundleHash.slice(2)}/public`;
    const licensees = [framed, idle, leaker].map(({ address }) => address).join(' ');
    const [offers] = await Promise.all([
      owner.js('owner', `grant ${id} ${served} ${licensees}`),
      leaker.js('licensee', `accept ${id}`),
    ]);
    assert(offers.includes(`${leaker.address} has a license already`));

    // Rust delivers the version that JavaScript drew, and accepts a license that it granted.
    const [copy] = await Promise.all([
      leaker.rust(`licensee fetch ${id}`).then((name) => join(leaker.cwd, name)),
      framed.rust(`licensee accept ${id}`),
    ]);
    const file = new RegExp(`${framed.address}, with the marks in (\\S+)`).exec(offers)![1]!;
    const marks = readFileSync(join(owner.cwd, file), 'utf8').split('\n');
    const forged = marks[drawnVersion(framed.cwd, id) ^ 1];

    const leaked = await jsInformer.rust('mark detect', copy);
    await Promise.all([
      jsInformer.js('informer', 'report', `${leaked}\n${forged}\n`),
      rustInformer.rust('report', copy),
    ]);
    return campaign;
  });
  const { id, terms } = campaign;

  copyFileSync(PHOTO, join(idle.cwd, 'bundle'));
  const [another, appealed] = await Promise.all([
    idle.js('owner', 'create bundle http://127.0.0.1'),
    framed.js('licensee', `appeal ${id}`),
    assert.rejects(leaker.js('licensee', `appeal ${id}`), /WouldConvict: /),
  ]);
  assert.equal(appealed, `exonerated in campaign ${id}`);
  const created = JSON.parse(await idle.rust(`status ${another} --json`)) as Status;
  assert.equal(created.bundle_hash, createHash('sha256').update(readFileSync(PHOTO)).digest('hex'));

  await Promise.all([jsInformer.js('informer', `claim ${id}`), owner.js('owner', `close ${id}`)]);
  await rustInformer.rust(`claim ${id}`);

  const { licenses } = JSON.parse(await owner.rust(`status ${id} --json`)) as Status;
  const outcomes = licenses.map(({ licensee, status, locked, informers }) => [
    licensee,
    { status, locked, paid: informers.map(({ b1, b2 }) => [b1, b2]) },
  ]);
  const paid = (informers: number) =>
    Array.from({ length: informers }, (_, i) => [`${b1(terms, i + 1)}`, `${b2(terms, informers)}`]);
  assert.deepEqual(Object.fromEntries(outcomes), {
    [leaker.address]: { status: 'Guilty', locked: '0', paid: paid(2) },
    [framed.address]: { status: 'Exonerated', locked: '0', paid: paid(1) },
  });
});

function drawnVersion(home: string, campaign: string): number {
  const store = join(home, 'argus-data', 'licensee');
  const license = readdirSync(store).find((name) => name.startsWith(`${campaign}-`))!;
  return Opening.fromBytes(readFileSync(join(store, license, 'opening'))).version;
}
