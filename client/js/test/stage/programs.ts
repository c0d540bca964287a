// Other programs, run to their end.

import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestContext } from 'node:test';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

/** A path in client/js, or relative to it. */
export const inPackage = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const TSX = inPackage('node_modules/.bin/tsx');

export function scratchFolder(t: TestContext): string {
  const folder = mkdtempSync(join(tmpdir(), 'argus-js-'));
  t.after(() => rmSync(folder, { recursive: true }));
  return folder;
}

export interface Options {
  cwd?: string;
  env?: Record<string, string>;
  input?: string;
  signal?: AbortSignal;
}

/** Rejects, with what it wrote to standard error, if the program fails. */
export async function run(program: string, args: string[], { env, input, ...rest }: Options = {}) {
  const running = promisify(execFile)(program, args, { ...rest, env: { ...process.env, ...env } });
  running.child.stdin?.end(input);
  const { stdout, stderr } = await running;
  return { stdout: stdout.trim(), stderr };
}
