// Measures the page in Chromium. With folders, it drops each of their files on the page, and compares
// the detector with the command. Without, it opens a board of 10,000 campaigns.
//
//     taskset -c 0 npm run measure -- FOLDER...

import { randomBytes } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';

import { send } from '@argus/js';
import type { Page } from 'playwright-core';

import { startBrowser } from '../test/stage/browser.js';
import { key, startChain } from '../test/stage/chain.js';
import { TERMS } from '../test/stage/owner.js';
import { run } from '../test/stage/programs.js';

const CAMPAIGNS = 10_000;
const BATCH = 125;

/** Makes `verdict` a promise of the first worker's last word. */
const EAVESDROP = `self.verdict = new Promise((resolve) => {
  Worker = class extends Worker {
    constructor(...all) {
      super(...all);
      this.addEventListener('message', ({ data }) => 'share' in data || resolve(data));
    }
  };
})`;

const { browser, link, stop: stopBrowser } = await startBrowser();
const { api, url, stop: stopChain } = await startChain();

async function timed<T>(work: () => Promise<T>): Promise<[T, number]> {
  const start = performance.now();
  return [await work(), Math.round(performance.now() - start)];
}

async function byCommand(file: string): Promise<string | undefined> {
  return (await run('argus', ['mark', 'detect', file]).catch(() => undefined))?.stdout;
}

async function byPage(page: Page, file: string): Promise<string | undefined> {
  await page.getByLabel('Drop the file here').setInputFiles(file);
  const { result, error } = await page.evaluate<{ result?: string; error?: string }>('verdict');
  if (error) console.error(`${file}: ${error}`);
  return result;
}

async function compare(page: Page, folder: string) {
  const total = { files: 0, read: 0, same: 0, command: 0, page: 0 };
  for (const file of readdirSync(folder).map((name) => join(folder, name))) {
    await page.goto(link(url));
    await page.getByLabel('Drop the file here').waitFor();
    const [expected, commandTime] = await timed(() => byCommand(file));
    const [found, pageTime] = await timed(() => byPage(page, file));
    await page.goto('about:blank');
    if (found !== expected) console.error(`${file}: the two differ`);
    total.files += 1;
    total.read += Number(expected !== undefined);
    total.same += Number(found === expected);
    total.command += commandTime;
    total.page += pageTime;
  }
  console.log(folder, total, `${(total.page / total.command).toFixed(1)} times as long`);
}

async function board(page: Page) {
  const { argus, utility } = api.tx;
  const sent = [];
  for (let first = 0; first < CAMPAIGNS; first += BATCH) {
    const calls = Array.from({ length: BATCH }, (_, i) => [
      argus.createCampaign(TERMS, randomBytes(32), 'https://press.example'),
      argus.describeCampaign(first + i, `Episode ${first + i} of a series`, 1),
    ]);
    sent.push(send(api, utility.batchAll(calls.flat()), key('Alice')));
  }
  await Promise.all(sent);
  const first = (episode: number) =>
    page.getByRole('article').first().getByText(`Episode ${episode} `).waitFor({ timeout: 0 });
  const [, opening] = await timed(() => page.goto(link(url)).then(() => first(CAMPAIGNS - 1)));
  const search = page.getByLabel('Find a campaign');
  const [, searching] = await timed(() => search.fill('1234').then(() => first(1_234)));
  console.log(`${CAMPAIGNS} campaigns: shown after ${opening} ms, searched in ${searching} ms`);
}

try {
  const [page, folders] = [await browser.newPage(), process.argv.slice(2)];
  await page.addInitScript(EAVESDROP);
  for (const folder of folders) await compare(page, folder);
  if (folders.length === 0) await board(page);
} finally {
  await Promise.all([stopBrowser(), stopChain()]);
}
