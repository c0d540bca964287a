// Writes the types of the Argus pallet and runtime API, from the metadata that the Rust client uses.
//
//     npm run generate [-- FOLDER]

import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

import * as typegen from '@polkadot/typegen/generate';
import { Metadata, TypeRegistry } from '@polkadot/types';
import type { HexString } from '@polkadot/util/types';

const METADATA = new URL('../../lib/metadata.scale', import.meta.url);
const HEADER = '// Written by `npm run generate` from client/lib/metadata.scale. Do not edit.\n';

/** The names of the types that Argus defines. @polkadot/api-augment declares the SDK's. */
const OURS = /^(PalletArgus|ArgusPrimitives)/;

/** The metadata without the other pallets and runtime APIs. */
function argusMetadata(): { hex: HexString; typeNames: string[] } {
  const registry = new TypeRegistry();
  const metadata = new Metadata(registry, new Uint8Array(readFileSync(METADATA)));
  const { pallets, apis, lookup } = metadata.asV15;

  // typegen reads the version of the runtime from the System pallet.
  keep(pallets, ['Argus', 'System']);
  keep(apis, ['ArgusApi']);
  const typeNames = lookup.types.map(({ id }) => lookup.getName(id) ?? '');
  return { hex: metadata.toHex(), typeNames: typeNames.filter((name) => OURS.test(name)) };
}

function keep<T extends { name: { toString(): string } }>(items: T[], names: string[]): void {
  const kept = [...items].filter(({ name }) => names.includes(name.toString()));
  items.length = 0;
  items.push(...kept);
}

/** Drops what is not Argus's, and the type numbers, which move with any change to the runtime. */
function prune(source: string): string {
  const body = source
    .replace(/^\/\/ Auto-generated.*\n/, '')
    .replace(/^ {4}system: \{\n[^]*?^ {4}\};\n/m, '')
    .replace(
      /^ {2}\/\*\* @name (\w+) \(\d+\) \*\/\n([^]*?\n\n)/gm,
      (_, name: string, type: string) => (OURS.test(name) ? type : ''),
    );

  const declarations = body.replace(/^import .*$/gm, '');
  const isUsed = (name: string) => new RegExp(`\\b${name}\\b`).test(declarations);
  return body.replace(/^import type \{ (.*) \}( from .*\n)/gm, (_, names: string, from: string) => {
    const used = names.split(', ').filter(isUsed);
    return used.length > 0 ? `import type { ${used.join(', ')} }${from}` : '';
  });
}

const { hex, typeNames } = argusMetadata();
const lookup = { types: Object.fromEntries(typeNames.map((name) => [name, {}])), rpc: {} };
const scratch = mkdtempSync(join(tmpdir(), 'argus-types-'));
const strict = true;

typegen.generateDefaultLookup(scratch, hex);
typegen.generateDefaultConsts(join(scratch, 'consts.ts'), hex, {}, strict, lookup);
typegen.generateDefaultErrors(join(scratch, 'errors.ts'), hex, {}, strict);
typegen.generateDefaultEvents(join(scratch, 'events.ts'), hex, {}, strict, lookup);
typegen.generateDefaultQuery(join(scratch, 'query.ts'), hex, {}, strict, lookup);
typegen.generateDefaultRuntime(join(scratch, 'runtime.ts'), hex, {}, strict, lookup);
typegen.generateDefaultTx(join(scratch, 'tx.ts'), hex, {}, strict, lookup);

const folder = process.argv[2] ?? fileURLToPath(new URL('../src/generated', import.meta.url));
const modules = ['consts', 'errors', 'events', 'query', 'runtime', 'tx', 'types-lookup'];
mkdirSync(folder, { recursive: true });
for (const module of modules) {
  const source = readFileSync(join(scratch, `${module}.ts`), 'utf8');
  writeFileSync(join(folder, `${module}.ts`), HEADER + prune(source));
}
const imports = modules.map((module) => `import './${module}.js';\n`);
writeFileSync(join(folder, 'index.ts'), `${HEADER}\n${imports.join('')}`);
rmSync(scratch, { recursive: true });
