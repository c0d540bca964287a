// The detector in Node.js, against files that the command has marked.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';

import { detect, preview } from '@argus/js/detector';

import { batch, drawMark, groupOf, locatorOf } from '../src/locator.js';
import { PATIENCE } from './stage/chain.js';
import { MUSIC, PHOTO, user } from './stage/command.js';
import { inPackage } from './stage/programs.js';

const MARK = '5f3c9a01d27e44b8a6c0e91b7d2f8834';

await test('it reads what the command wrote, after edits', PATIENCE, async (t) => {
  const { argus, ffmpeg, path } = user(t, 'Alice');
  await argus(`mark embed photo.png picture.png --id ${MARK}`);
  await ffmpeg('-i picture.png -vf rotate=0.05,crop=500:330 -q:v 4 picture.jpg');
  await argus(`mark embed ${MUSIC} song.wav --id ${MARK}`);
  await ffmpeg('-ss 3 -i song.wav -b:a 96k song.mp3');
  await argus(`mark embed /usr/bin/sort program --id ${MARK}`);
  for (const name of ['picture.jpg', 'song.mp3', 'program']) {
    assert.equal(await detect(readFileSync(path(name))), MARK, name);
  }
  assert.equal(await detect(new Blob([readFileSync(PHOTO)])), undefined);

  await ffmpeg('-i song.wav song.opus');
  await assert.rejects(
    detect(readFileSync(path('song.opus'))),
    /use the argus command, or a browser/,
  );
  await assert.rejects(detect(readFileSync(PHOTO).subarray(0, 30)), /PNG/);
});

await test('each preview has noise of its own', async () => {
  const [first, second] = [await preview(readFileSync(PHOTO)), await preview(readFileSync(PHOTO))];
  assert.deepEqual([first[0], first[1], first.length], [1, 48, 2 + 3 * 48 * 32]);
  assert.notDeepEqual(first, second);
});

await test('the module imports nothing, and so can send nothing', () => {
  const module = new WebAssembly.Module(readFileSync(inPackage('src/detector/detector.wasm')));
  assert.deepEqual(WebAssembly.Module.imports(module), []);
});

await test('a locator leads to a batch that has its group, and hides it among others', () => {
  const account = (byte: number) => `0x${byte.toString(16).padStart(2, '0').repeat(32)}`;
  assert.deepEqual([1, 3, 4].map(account).map(groupOf), [9, 5, 3]);
  assert.deepEqual(locatorOf(`3492${MARK.slice(4)}`), { campaign: 0x234, group: 9 });
  assert.deepEqual(locatorOf(drawMark(0x1234, account(1))), { campaign: 0x234, group: 9 });

  const all = Array.from({ length: 100 }, (_, i) => ({ licensee: account(i) }));
  const of = ({ licensee }: { licensee: string }) =>
    batch({ campaign: 0, group: groupOf(licensee) }, all);
  for (const license of all.slice(0, 10)) {
    const own = of(license);
    assert(own.includes(license) && own.length >= 16 && own.length <= 30, `${own.length}`);
    assert.deepEqual(of(own[0]!), own);
  }
  assert.equal(batch({ campaign: 0, group: 0 }, all.slice(0, 31)).length, 31);
});
