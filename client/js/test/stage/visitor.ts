// Someone who looks at the page.

import assert from 'node:assert/strict';
import type { TestContext } from 'node:test';

import axe from 'axe-core';
import type { Browser, BrowserContextOptions, Locator, Page } from 'playwright-core';

import { DESKTOP } from './browser.js';

export const region = (page: Page, name: string) => page.getByRole('region', { name });
export const button = (page: Page, name: string) => page.getByRole('button', { name });
export const row = (page: Page, table: string, address: string) =>
  region(page, table).getByRole('row').filter({ hasText: address });
export const sees = (place: Page | Locator, text: string | RegExp) =>
  ('goto' in place ? place.locator('body') : place).filter({ hasText: text }).waitFor();

export async function assertAccessible(page: Page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>('axe.run()');
  assert.deepEqual(
    violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
    [],
  );
}

/** A fresh profile. `sent` has all that the page has told anyone. */
export async function visit(browser: Browser, t: TestContext, options?: BrowserContextOptions) {
  const context = await browser.newContext({ viewport: DESKTOP, ...options });
  context.setDefaultTimeout(180_000);
  const page = await context.newPage();
  const sent: string[] = [];
  const errors: Error[] = [];
  page.on('pageerror', (error) => errors.push(error));
  page.on('request', (request) => sent.push(`${request.url()} ${request.postData()}`));
  page.on('websocket', (socket) =>
    socket.on('framesent', ({ payload }) => sent.push(String(payload))),
  );
  t.after(async () => {
    await context.close();
    assert.deepEqual(errors, []);
  });
  return { page, hasSent: (text: string) => sent.some((message) => message.includes(text)) };
}
