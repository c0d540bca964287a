// A manifest comes from a host that nobody has to trust.

import assert from 'node:assert/strict';
import type { RequestListener } from 'node:http';
import { test, type TestContext } from 'node:test';

import { type Campaign, Manifest } from '@argus/js';

import { serve } from './stage/host.js';

const campaign = { scope: `0x${'1'.repeat(32)}`, terms: { periods: 3, versions: 2 } } as Campaign;
const manifest = Manifest.fromMarks(campaign, ['2'.repeat(32), '3'.repeat(32)]);
const bytes = manifest.toBytes();

async function downloadFrom(t: TestContext, answer: RequestListener) {
  const { url, stop } = await serve(answer);
  t.after(stop);
  return Manifest.download({ ...campaign, url: `${url}/files/` }, manifest.root);
}

await test('a manifest is fetched by its root', async (t) => {
  const downloaded = await downloadFrom(t, ({ url }, response) =>
    response.end(url === `/files/v1/manifests/${manifest.root.slice(2)}` ? bytes : ''),
  );
  assert.deepEqual(downloaded.toBytes(), bytes);
});

await test('a missing, altered, short or endless one is refused', async (t) => {
  const refused = (reason: RegExp, answer: RequestListener) =>
    assert.rejects(downloadFrom(t, answer), reason);
  await refused(/says 404/, (_, response) => response.writeHead(404).end());
  await refused(/does not match/, (_, response) => response.end(bytes.toReversed()));
  await refused(/not 64 bytes long/, (_, response) => response.end(bytes.subarray(1)));
  await refused(/not 64 bytes long/, (_, response) => response.write(new Uint8Array(65)));
});

await test('a host that stalls is given up', async (t) => {
  t.mock.timers.enable({ apis: ['setTimeout'] });
  const stall: RequestListener = (_, response) =>
    response.write(bytes.subarray(1), () => t.mock.timers.tick(60_000));
  await assert.rejects(downloadFrom(t, stall), /does not answer/);
});

await test('only a web address is fetched', async (t) => {
  const fetch = t.mock.method(globalThis, 'fetch', () => Promise.reject(new Error('fetched')));
  for (const url of ['', 'javascript:1', 'data:,', 'file:///manifests', 'http://127.0.0.1/?']) {
    await assert.rejects(Manifest.download({ ...campaign, url }, manifest.root), /not an http/);
  }
  assert.equal(fetch.mock.callCount(), 0);
});
