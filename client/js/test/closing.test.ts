import assert, { AssertionError } from 'node:assert/strict';
import { test } from 'node:test';

import { Refusal } from '@argus/js';

import { beforeClosing } from './stage/closing.js';

const failsOnceWith = (error: Error) =>
  beforeClosing(5, (periods) => (periods === 5 ? Promise.reject(error) : Promise.resolve(periods)));

await test('a campaign is played again only if it closed too soon', async () => {
  assert.equal(await failsOnceWith(new Refusal('CampaignClosed', 'too late')), 20);
  assert.equal(await failsOnceWith(new Error('error: campaign 0 stopped taking reports')), 20);
  for (const error of [
    new AssertionError({ message: 'expected CampaignClosed' }),
    new Refusal('InvalidProof', 'the path is wrong'),
    new Error('argus ended with 2'),
  ]) {
    await assert.rejects(failsOnceWith(error), error);
  }
});
