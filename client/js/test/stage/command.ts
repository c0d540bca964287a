// The `argus` command, for tests in which the owner and the licensee are real.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import type { TestContext } from 'node:test';

import { inPackage, run, scratchFolder } from './programs.js';

export const PHOTO = inPackage('../../samples/coffee.png');
export const MUSIC = inPackage('../../samples/audio/music.ogg');

/** A development account, in a folder of its own that has `photo.png`. */
export function user(t: TestContext, name: string, node = '') {
  const cwd = scratchFolder(t);
  copyFileSync(PHOTO, join(cwd, 'photo.png'));
  const env = { ARGUS_KEY: `//${name}`, ARGUS_NODE: node, ARGUS_YES: '1' };
  return {
    path: (file: string) => join(cwd, file),
    argus: async (line: string, ...more: string[]) =>
      (await run('argus', [...line.split(' '), ...more], { cwd, env })).stdout,
    ffmpeg: (line: string) => run('ffmpeg', ['-v', 'error', ...line.split(' ')], { cwd }),
    /** Starts a command, and resolves with its first line. It runs until the test ends. */
    start: async (line: string) => {
      const child = spawn('argus', line.split(' '), {
        cwd,
        env: { ...process.env, ...env },
        stdio: ['ignore', 'pipe', 'inherit'],
      });
      t.after(() => child.kill());
      await once(child.stdout, 'data');
    },
  };
}
