import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';

import { inPackage, run, scratchFolder, TSX } from './stage/programs.js';

const contents = (folder: string) =>
  readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]);

await test('the generated types are those of the metadata', async (t) => {
  const fresh = scratchFolder(t);
  await run(TSX, [inPackage('scripts/generate.ts'), fresh]);
  assert.deepEqual(
    contents(inPackage('src/generated')),
    contents(fresh),
    'the types have drifted from the metadata: run `npm --prefix client/js run generate`',
  );
});
