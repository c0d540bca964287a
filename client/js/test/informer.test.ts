// The home page in Chromium, with a real node, a real owner's service and real copies.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';

import { identify, waitForFinal } from '@argus/js';
import type { Page } from 'playwright-core';

import { PHONE, startBrowser } from './stage/browser.js';
import { ARG, key, PATIENCE, startChain } from './stage/chain.js';
import { MUSIC, user } from './stage/command.js';
import { installExtension } from './stage/extension.js';
import { freePort, startHost } from './stage/host.js';
import { Owner } from './stage/owner.js';
import { assertAccessible, button, sees, visit } from './stage/visitor.js';

const TITLE = '<b>Café</b> au lait';

const drop = (page: Page, path: string) =>
  page.getByLabel('Drop the file here').setInputFiles(path);

await test('a leak that is dropped on the page', PATIENCE, async (t) => {
  const { browser, link, stop: stopBrowser } = await startBrowser();
  t.after(stopBrowser);
  const { api, url, stop } = await startChain();
  t.after(stop);
  const [owner, bob, charlie] = [
    user(t, 'Alice', url),
    user(t, 'Bob', url),
    user(t, 'Charlie', url),
  ];
  const address = `127.0.0.1:${await freePort()}`;
  const terms = '--bounty 1000 --versions 50 --period-length 20 --appeal-window 10';
  await owner.argus(`owner create photo.png --url http://${address} ${terms} --title`, TITLE);
  await owner.argus(`owner grant 0 ${key('Bob').address} ${key('Charlie').address}`);
  await owner.start(`owner serve --listen ${address} --tips tips`);
  const fetch = async ({ argus }: typeof bob) => {
    await argus('licensee accept 0');
    await argus('licensee fetch 0 --output copy.png');
  };
  await Promise.all([bob, charlie].map(fetch));
  await bob.ffmpeg('-i copy.png -vf crop=540:360 -q:v 3 leak.jpg');
  const mark = await bob.argus('mark detect leak.jpg');

  await t.test('is paid on a phone, across a reload, and never leaves the browser', async (t) => {
    const { page, hasSent } = await visit(browser, t, { viewport: PHONE });
    await page.goto(link(url));
    await sees(page.getByRole('article'), TITLE);
    assert(!hasSent('detector'));
    await drop(page, bob.path('leak.jpg'));
    await sees(page, `This is the copy of ${key('Bob').address} in ${TITLE}`);
    await sees(page, /Rank 1 gets at once\s*99.99 ARG/);
    await assertAccessible(page);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.width);

    await button(page, 'Use a dev account').click();
    await page.getByLabel('Account').selectOption(key('Dave').address);
    await button(page, 'Report it, and be paid').click();
    await sees(page, 'Safe to reveal in');
    await page.reload();
    await sees(page, 'Accepted as rank 1. You were paid 99.99 ARG');
    await page.reload();
    await sees(page, 'The rest of each reward can be claimed in');
    assert(hasSent('detector') && !hasSent(mark) && !hasSent('JFIF') && !hasSent('Lavc'));
  });

  await t.test('is paid through tickets to an informer who has no funds', async (t) => {
    const { page } = await visit(browser, t);
    const poor = key('Poor').address;
    await page.goto(link(url));
    await drop(page, bob.path('leak.jpg'));
    await page.getByText('No funds for that?').click();
    await page.getByLabel('Address to be paid at').fill(poor);
    await button(page, 'Get a ticket for a sponsor').click();
    const isPaid = page.getByText('Accepted as rank 2');
    for (let last = ''; !(await isPaid.count()); await page.waitForTimeout(200)) {
      const [ticket] = await page
        .getByLabel('Ticket')
        .evaluateAll((all) => all.map((it) => (it as HTMLInputElement).value));
      // One that comes too late is followed by another.
      if (ticket && ticket !== last)
        await charlie.argus(`sponsor ${(last = ticket)}`).catch(String);
    }
    assert((await api.query.system.account(poor)).data.free.toBigInt() > 49n * ARG);
  });

  await t.test(
    'is paid through a pledge if it was overwritten, and its leaker is convicted',
    async (t) => {
      const { page } = await visit(browser, t);
      const informer = key('Eve');
      await charlie.argus(`mark embed copy.png leak.jpg --id ${'5a'.repeat(16)}`);
      await installExtension(page, api, informer);
      await page.goto(link(url));
      await drop(page, charlie.path('leak.jpg'));
      await sees(page, 'It may have been overwritten');
      await button(page, 'Connect a wallet').click();
      await sees(page, 'Savings');
      await page.getByLabel('Campaign’s number').fill('0');
      await sees(page, '2 accepted licenses, of which 1 can still be accused');
      await assertAccessible(page);
      await button(page, 'Send the preview').click();
      await sees(page, 'The owner has the preview');

      const tips = async () =>
        JSON.parse(await owner.argus('owner tips --json')) as { file: string | null };
      await owner.argus(`owner pledge 0 ${informer.address} 40`);
      await page.reload();
      await sees(page, /pledged 40 ARG.*drop it above again/);
      assert.equal((await tips()).file, null);
      await drop(page, charlie.path('leak.jpg'));
      await button(page, 'Hand over the file').click();
      await sees(page, 'The owner has the file');

      const file = (await tips()).file!;
      assert.deepEqual(readFileSync(owner.path(file)), readFileSync(charlie.path('leak.jpg')));
      const free = async () =>
        (await api.query.system.account(informer.address)).data.free.toBigInt();
      const before = await free();
      await owner.argus(`owner trace 0 photo.png ${file} --report`);
      assert.equal((await free()) - before, 40n * ARG);
      await sees(page, /You were paid the pledge of 40 ARG|The pledge is settled/);
      const status = async () =>
        (await api.query.argus.licenses(0, key('Charlie').address)).unwrap().status;
      await waitForFinal(api, (await status()).asAccused.deadline.toNumber() + 1);
      await owner.argus(`owner confirm 0 ${key('Charlie').address}`);
      assert((await status()).isGuilty);
    },
  );

  await t.test('is read by the browser’s own decoders where ours cannot', async (t) => {
    const { page } = await visit(browser, t);
    const wander = 'loop=-1:1,crop=320:180:140+130*sin(n/97):110+100*sin(n/61)';
    await bob.ffmpeg(
      `-framerate 24 -i photo.png -t 66 -vf format=yuv420p,${wander} -preset ultrafast -crf 14 master.mp4`,
    );
    await bob.argus(`mark embed master.mp4 film.mp4 --id ${mark}`);
    await bob.ffmpeg('-i film.mp4 -vf transpose=2 -preset ultrafast -crf 16 sideways.mp4');
    await bob.ffmpeg('-i sideways.mp4 -c copy -metadata:s:v rotate=270 turned.mov');
    await bob.argus(`mark embed ${MUSIC} song.wav --id ${mark}`);
    await bob.ffmpeg('-i song.wav song.opus');
    await bob.ffmpeg('-i copy.png -cpu-used 8 -crf 15 -pix_fmt yuv420p leak.avif');
    await page.goto(link(url));
    for (const name of ['turned.mov', 'song.opus', 'leak.avif']) {
      await drop(page, bob.path(name));
      await sees(page, /This is the copy of|Its owner may|The file is/);
      assert.match(await page.locator('main').innerText(), /This is the copy of/, name);
      await button(page, 'Another file').click();
    }
    await drop(page, bob.path('master.mp4'));
    await page.getByRole('progressbar').waitFor();
    await button(page, 'Cancel').click();
    await drop(page, bob.path('argus-data/format'));
    await sees(page.getByRole('alert'), 'format');
  });

  await t.test('is found on a board that can be searched and sorted', async (t) => {
    const { page } = await visit(browser, t);
    const host = await startHost();
    t.after(host.stop);
    await page.goto(link(url));
    await new Owner(api, host).create({ bounty: ARG, guaranteed: ARG });
    const first = page.getByRole('article').first();
    await sees(first, 'Campaign 1');
    await page.getByLabel('Order').selectOption('Largest bounty');
    await sees(first, TITLE);
    await page.getByLabel('Find a campaign').fill('LAIT cafe');
    await page.getByRole('article').nth(1).waitFor({ state: 'detached' });
    assert.equal(await first.locator('b').count(), 0);
  });

  await t.test('is placed by a manifest in a block, if its host has none', async (t) => {
    const host = await startHost();
    t.after(host.stop);
    const stranger = new Owner(api, host);
    const campaign = await stranger.create({ versions: 4, periods: 100 });
    const { leak } = await stranger.license(campaign, key('Ferdie'));
    await bob.argus(`manifests publish ${campaign.id} ${leak.licensee}`);
    host.files.clear();
    assert.deepEqual(await identify(api, leak.mark), leak);
  });
});
