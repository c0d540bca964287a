// The built page in Chromium, against a real node that prunes its state.

import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { test } from 'node:test';

import { b2, type Campaign, firstBlock, periodAt, report, send, waitForFinal } from '@argus/js';
import type { Locator } from 'playwright-core';

import { finalState } from '../src/state.js';
import { PHONE, startBrowser, STRANGER } from './stage/browser.js';
import { ARG, key, PATIENCE, startChain, startNode } from './stage/chain.js';
import { beforeClosing } from './stage/closing.js';
import { installExtension } from './stage/extension.js';
import { freePort, startHost } from './stage/host.js';
import { type License, Owner } from './stage/owner.js';
import { assertAccessible, button, region, row, sees, visit } from './stage/visitor.js';

/** The final blocks whose state the node keeps. */
const KEPT = 64;

await test('the campaign page', PATIENCE, async (t) => {
  const { browser, link, stop: stopBrowser } = await startBrowser();
  t.after(stopBrowser);
  const { api, url, port, stop } = await startChain(`--state-pruning=${KEPT}`);
  t.after(stop);
  const host = await startHost();
  t.after(host.stop);
  const owner = new Owner(api, host);
  const linkTo = ({ id }: Campaign, node = url) => link(node, `#/campaign/${id}`);

  const visitor = visit.bind(undefined, browser);

  const [leaker, framed, informer] = [key('Bob'), key('Charlie'), key('Eve')];
  let campaign: Campaign;
  let licenses: [leaked: License, framed: License];

  await t.test('shows a campaign appear and change, without a reload', async (t) => {
    const { page } = await visitor(t);
    await page.goto(link(url));
    await sees(page, 'No campaigns yet');

    campaign = await owner.create();
    await page.getByRole('link', { name: 'Campaign 0' }).click();
    await sees(page, 'The owner has not granted a license yet');
    const money = region(page, 'Money and time');
    await sees(money, /Time left to report\s*2\sh/);

    const [offered] = (await owner.offer(campaign, 1)) as [string];
    await sees(row(page, 'Licenses', offered), 'Offered');
    await sees(money, /Locked on the chain\s*0 ARG.*1,000,000 ARG in offers/);
    await send(api, api.tx.argus.settleLicense(0, offered), key('Alice'));
    await row(page, 'Licenses', offered).waitFor({ state: 'detached' });

    licenses = await Promise.all([
      owner.license(campaign, leaker),
      owner.license(campaign, framed),
    ]);
    await sees(row(page, 'Licenses', leaker.address), 'Normal');
    await sees(money, /Locked on the chain\s*2,000,000 ARG/);
    await sees(
      region(page, 'Reward by rank'),
      /rank 1, gets\s*1,000,000 ARG.*at least\s*99,999.90 ARG/,
    );
  });

  // These take blocks and not work, so they pass while the next cases run.
  const forging = report(api, licenses![1].forgery, key('Ferdie'));
  const ending = beforeClosing(4, async (periods) => {
    const short = await owner.create({
      periods,
      versions: 2,
      bounty: 1_000n * ARG,
      guaranteed: 0n,
    });
    await report(api, (await owner.license(short, leaker)).leak, key('Dave'));
    return short;
  });

  await t.test(
    'reports a leak with a wallet, through a reload and a link to a strange node',
    async (t) => {
      const { page, hasSent } = await visitor(t);
      const { mark } = licenses[0].leak;
      const wallet = await installExtension(page, api, informer);
      const enter = async (text: string) => {
        await page.getByLabel('Mark').fill(text);
        await button(page, 'Report the leak').click();
      };
      await page.goto(linkTo(campaign));
      await enter(mark);
      await sees(page, 'Connect a wallet first');
      await button(page, 'Connect a wallet').click();
      await sees(page, 'Savings');
      await enter('a typo');
      await sees(page, 'A mark must be 32 hex digits');
      await enter(randomBytes(16).toString('hex'));
      await sees(page, 'No accepted license has this mark');

      wallet.ignoresReveals = true;
      await enter(mark);
      await sees(page, 'left for this');
      await page.reload();
      await sees(page, `This is the copy of ${leaker.address}`);
      await sees(page, 'left for this');

      // The link's node has the same chain, so the report would go on if the page let it.
      await page.goto(linkTo(campaign, `ws://${STRANGER}:${port}`));
      await sees(page, 'Your pending report waits for this');
      wallet.ignoresReveals = false;
      wallet.asked.length = 0;
      const { block } = await finalState(api);
      await waitForFinal(api, firstBlock(campaign, periodAt(campaign, block + 3) + 1));
      assert.deepEqual(wallet.asked, []);
      assert.equal(await page.getByLabel('Opening').count(), 0);

      await button(page, 'I trust this node').click();
      await sees(page, 'Accepted as rank 1. You were paid 99,999.90 ARG');
      await sees(row(page, 'Licenses', leaker.address), /Accused 23\sh.* left to appeal/);
      await sees(row(page, 'Payouts', informer.address), /99,999.90 ARG\s*900,000.09 ARG/);
      await page.getByLabel('License to plot').selectOption(leaker.address);
      await sees(
        region(page, 'Reward by rank'),
        /rank 2, gets\s*475,000.00 ARG.*at least\s*49,999.90 ARG/,
      );

      assert(hasSent('author_submitAndWatchExtrinsic') && hasSent('/v1/manifests/'));
      assert(!hasSent(mark));
      assert(!(await page.evaluate(() => JSON.stringify(localStorage))).includes(mark));
      await assertAccessible(page);
    },
  );

  await t.test('appeals with an opening file, unless that would convict', async (t) => {
    const { page, hasSent } = await visitor(t);
    const appeal = async (bytes: Uint8Array, on = page) => {
      const file = {
        name: 'opening',
        mimeType: 'application/octet-stream',
        buffer: Buffer.from(bytes),
      };
      await on.getByLabel('Opening').setInputFiles(file);
      await button(on, 'Send the appeal').click();
    };
    await forging;
    await page.goto(linkTo(campaign));
    await button(page, 'Use a dev account').click();
    await page.getByLabel('Account').selectOption(framed.address);
    await page.getByRole('radio', { name: 'Appeal' }).check();
    await sees(page, 'This account is accused');

    await appeal(randomBytes(100));
    await sees(page, 'This is not an opening');
    await appeal(licenses[0].opening.toBytes());
    await sees(page, 'an appeal would convict');
    assert(!hasSent(licenses[0].opening.blinding.slice(2)));

    // A visitor with no wallet at all.
    const other = await visitor(t);
    await other.page.goto(linkTo(campaign));
    await other.page.getByRole('radio', { name: 'Appeal' }).check();
    await appeal(licenses[1].opening.toBytes(), other.page);
    await sees(other.page, 'is exonerated');
    await sees(row(page, 'Licenses', framed.address), 'Exonerated');
    assert(!other.hasSent(licenses[1].opening.blinding.slice(2)));
  });

  await t.test('claims by keyboard alone, on a phone, in the dark', async (t) => {
    const { page } = await visitor(t, { viewport: PHONE, colorScheme: 'dark' });
    const tabTo = async (target: Locator) => {
      for (let presses = 0; !(await target.evaluate((it) => it === document.activeElement));) {
        assert(++presses < 30, 'the keyboard does not reach it');
        await page.keyboard.press('Tab');
      }
    };
    const press = async (target: Locator, keys: string[]) => {
      await tabTo(target);
      for (const key of keys) await page.keyboard.press(key);
    };
    const short = await ending;
    await page.goto(link(url));
    await sees(page, '1 open campaign');
    assert.equal(await page.getByRole('article').count(), 1);
    await press(page.getByLabel('Which campaigns'), ['A']);
    await sees(page.getByRole('article').last(), /Paid to informers\s*199,999.80 ARG/);
    await sees(page.getByRole('article').first(), 'Ended');
    await assertAccessible(page);

    await press(page.getByRole('link', { name: `Campaign ${short.id}` }), ['Enter']);
    await press(button(page, 'Use a dev account'), ['Enter']);
    await press(page.getByLabel('Account'), ['D']);
    await press(page.getByRole('radio', { name: 'Claim' }), ['ArrowLeft', 'ArrowRight']);
    await press(button(page, 'Claim it'), ['Enter']);
    await sees(region(page, 'Money and time'), /Paid to informers\s*1,000 ARG/);

    const claimed = await api.query.argus.reports(short.id, leaker.address, key('Dave').address);
    assert.equal(claimed.unwrap().b2.unwrap().toBigInt(), b2(short.terms, 1));
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.width);
    await assertAccessible(page);
  });

  await t.test('shows 1,000 licenses a page at a time, and a hostile url as text', async (t) => {
    const markup = 'javascript:alert(1)//<img src=x onerror=alert(1)>';
    const large = await owner.create({ bounty: ARG, guaranteed: ARG }, `${markup}\u202e`);
    const licensees = await owner.offer(large, 1_000);
    const { page } = await visitor(t);
    const started = performance.now();
    await page.goto(linkTo(large));
    await sees(page, '1–10 of 1,000');
    t.diagnostic(`1,000 licenses shown after ${Math.round(performance.now() - started)} ms`);

    assert.equal(await page.locator('.url').textContent(), `${markup}\ufffd`);
    assert.equal(await page.locator('main img, [href^="javascript"]').count(), 0);
    await button(page, 'Next').click();
    await sees(page, '11–20 of 1,000');
    await page.getByLabel('Find an address').fill(licensees[777]!);
    await sees(row(page, 'Licenses', licensees[777]!), 'Offered');
    assert.equal(await region(page, 'Licenses').locator('tbody tr').count(), 1);
  });

  await t.test('shows a campaign whose first blocks the node has pruned', async (t) => {
    await waitForFinal(api, campaign.start + KEPT + 5);
    const creation = await api.rpc.chain.getBlockHash(campaign.start);
    await assert.rejects(api.rpc('state_getStorage', '0x00', creation.toHex()), /discarded/);

    const { page } = await visitor(t);
    await page.goto(linkTo(campaign));
    await sees(row(page, 'Payouts', informer.address), '99,999.90 ARG');
    await page.goto(link(url, '#/campaign/99'));
    await sees(page, 'No campaign 99');
  });

  await t.test('says when the node is away or stuck, and comes back with it', async (t) => {
    const { page } = await visitor(t);
    await page.clock.install();
    await page.goto(link('javascript:alert(1)'));
    await sees(page, "is not a node's address");

    const port = await freePort();
    await page.getByLabel('Address of a node').fill(`ws://127.0.0.1:${port}`);
    await button(page, 'Connect').click();
    await sees(page, 'No node answers');
    const node = await startNode(port);
    t.after(node.stop);
    await sees(page, 'No campaigns yet');

    node.freeze();
    await page.clock.fastForward(31_000);
    await sees(page, 'The node has no new final block');
    await node.stop();
    await sees(page, 'The connection to the node is lost');
    t.after((await startNode(port)).stop);
    await sees(page.getByRole('banner'), /Block \d+$/);
  });
});
