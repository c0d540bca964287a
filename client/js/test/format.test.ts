import assert from 'node:assert/strict';
import { test } from 'node:test';

import { ARG, exactArg, formatDuration, shortArg } from '../page/format.js';

await test('an amount is shown exactly, or rounded down', () => {
  for (const [amount, exact, short] of [
    [0n, '0', '0'],
    [1n, '0.000000000001', '0.000000000001'],
    [ARG / 2n, '0.5', '0.50'],
    [1_299n * 10n ** 6n, '0.001299', '0.0012'],
    [1_000_000n * ARG, '1,000,000', '1,000,000'],
    [100_000n * ARG - 1n, '99,999.999999999999', '99,999.99'],
  ] as const) {
    assert.deepEqual([exactArg(amount), shortArg(amount)], [exact, short]);
  }
});

await test('a duration has at most two units', () => {
  const shown = [0, 59, 60, 3_661, 86_459, 15_555_600].map(formatDuration).join(', ');
  assert.equal(shown.replaceAll('\u00a0', ''), '0 s, 59s, 1min, 1h 1min, 1d, 180d 1h');
});
