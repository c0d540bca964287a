// Plays a few campaigns on a development chain, and photographs the page for the docs.
//
//     npm run screenshots [-- FOLDER]

import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { appeal, report, send } from '@argus/js';
import type { BrowserContextOptions } from 'playwright-core';

import { DESKTOP, PHONE, startBrowser } from '../test/stage/browser.js';
import { ARG, key, startChain } from '../test/stage/chain.js';
import { PHOTO } from '../test/stage/command.js';
import { startHost } from '../test/stage/host.js';
import { Owner } from '../test/stage/owner.js';
import { inPackage, run } from '../test/stage/programs.js';

const DAY = 86_400;
const FOUND = join(tmpdir(), 'found.jpg');
const folder = process.argv[2] ?? inPackage('../../docs/images');

const [{ browser, link, stop: stopBrowser }, host] = [await startBrowser(), await startHost()];
const { api, url, stop: stopChain } = await startChain();
const owner = new Owner(api, host);
const alice = key('Alice');

async function licensee(name: string) {
  await send(api, api.tx.balances.transferKeepAlive(key(name).address, 500_000n * ARG), alice);
  return key(name);
}

async function play() {
  const bonds = { ownerBond: 50_000n * ARG, licenseeBond: 250_000n * ARG };
  const film = await owner.create(
    { ...bonds, periodLength: 20, appealWindow: 14 * DAY },
    'https://press.example/stills',
  );
  const album = await owner.create(
    { bounty: 25_000n * ARG, guaranteed: 2_500n * ARG, ranks: 1, periodLength: 15_552 },
    'https://label.example/advance-copies',
  );
  const grant = async (name: string) => owner.license(film, await licensee(name));
  const [leaked, framed] = await Promise.all([
    grant('1'),
    grant('2'),
    grant('3'),
    grant('4'),
    owner.offer(film, 1),
    ...['Bob', 'Charlie', 'Dave'].map((name) => owner.license(album, key(name))),
  ]);
  await Promise.all([
    ...['Dave', 'Eve', 'Ferdie'].map((name) => report(api, leaked.leak, key(name))),
    report(api, framed.forgery, alice),
  ]);
  await appeal(api, { ...framed.leak, opening: framed.opening }, alice);
  await send(api, api.tx.argus.describeCampaign(film.id, 'Press stills', 1), alice);
  await send(api, api.tx.argus.describeCampaign(album.id, 'Advance copies', 1), alice);
  await run('argus', ['mark', 'embed', PHOTO, FOUND, '--id', leaked.leak.mark]);
}

async function photograph(name: string, fragment: string, options: BrowserContextOptions) {
  const page = await browser.newPage(options);
  // The campaigns' hosts do not exist.
  await page.route('https://*.example/**', (route) => {
    const path = /\/v1\/.*/.exec(route.request().url())?.[0] ?? '';
    const body = Buffer.from(host.files.get(path) ?? []);
    return route.fulfill({ body, headers: { 'access-control-allow-origin': '*' } });
  });
  await page.goto(link(url, fragment));
  await page.locator('[aria-busy=false]').last().waitFor();
  if (name === 'home') {
    await page.getByLabel('Drop the file here').setInputFiles(FOUND);
    await page.getByText('gets at once').waitFor();
  }
  await page.screenshot({ path: join(folder, `page-${name}.png`) });
  await page.close();
}

try {
  await play();
  await photograph('home', '', { viewport: { ...DESKTOP, height: 960 } });
  await photograph('desktop', '#/campaign/0', { viewport: { ...DESKTOP, height: 1_224 } });
  await photograph('phone', '#/campaign/0', {
    viewport: { ...PHONE, height: 1_084 },
    colorScheme: 'dark',
  });
} finally {
  await Promise.all([stopBrowser(), host.stop(), stopChain()]);
}
