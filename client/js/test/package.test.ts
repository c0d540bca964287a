import assert from 'node:assert/strict';
import { copyFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';

import { PATIENCE, startNode } from './stage/chain.js';
import { inPackage, run, scratchFolder } from './stage/programs.js';

const PROGRAM = `
import * as argus from '@argus/js';
import { detect } from '@argus/js/detector';
import { Keyring } from '@polkadot/api';

declare const process: { argv: string[] };

const api = await argus.connect(process.argv[2]);
const terms: argus.Terms = {
  versions: 2, periods: 1000, periodLength: 10, appealWindow: 10,
  bounty: 8n, guaranteed: 8n, ranks: 1, ownerBond: 0n, licenseeBond: 0n,
};
const alice = new Keyring({ type: 'sr25519' }).addFromUri('//Alice');
await argus.send(api, api.tx.argus.createCampaign(terms, new Uint8Array(32), 'url'), alice);

const stored: bigint = (await api.query.argus.campaigns(0)).unwrap().terms.bounty.toBigInt();
const viewed: bigint = (await api.call.argusApi.campaign(0)).asOk.record.terms.bounty.toBigInt();
// @ts-expect-error The types know which calls there are.
const missing: unknown = api.tx.argus.stealBounty;

const refusal = await detect(new Uint8Array(99)).catch((error: Error) => error.message);

console.log(stored, viewed, missing, /format/.test(refusal!), Object.keys(argus).join(' '));
await api.disconnect();
`;

/** Whatever is here is promised for good. */
const EXPORTS =
  'Manifest Opening Refusal appeal b1 b2 commitment connect denial draftTip drawMark firstBlock handOver identify ' +
  'periodAt periodPath readCampaign readDescription readPledge report send sendTip ticket token waitForFinal';

await test(
  'the packed package works in an empty project, with types and no warning',
  PATIENCE,
  async (t) => {
    const cwd = scratchFolder(t);
    await run('npm', ['pack', '--pack-destination', cwd], { cwd: inPackage('.') });
    const [tarball] = readdirSync(cwd);
    writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
    writeFileSync(join(cwd, 'main.ts'), PROGRAM);
    copyFileSync(inPackage('test/release-1.ts'), join(cwd, 'release-1.ts'));

    const quietly = ['--prefer-offline', '--ignore-scripts', '--no-audit', '--no-fund'];
    await run('npm', ['install', '--prefix', cwd, ...quietly, `./${tarball}`], { cwd });
    const strictly = ['--strict', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2022'];
    await run(inPackage('node_modules/.bin/tsc'), [...strictly, 'main.ts', 'release-1.ts'], {
      cwd,
    });

    const node = await startNode();
    t.after(node.stop);
    const said = await run(process.execPath, ['main.js', node.url], {
      cwd,
      env: { FORCE_COLOR: '0' },
    });
    assert.deepEqual(said, { stdout: `8n 8n undefined true ${EXPORTS}`, stderr: '' });
  },
);
