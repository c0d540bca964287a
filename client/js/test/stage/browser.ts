// The built page on loopback, in the system's Chromium.

import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

import { chromium } from 'playwright-core';
import { build, preview } from 'vite';

/** A name that is not loopback to the page, and leads to loopback all the same. */
export const STRANGER = 'stranger.test';

export const DESKTOP = { width: 1280, height: 900 };
export const PHONE = { width: 375, height: 812 };

const FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-gpu',
  '--disable-quic',
  '--disable-sync',
  '--no-proxy-server',
  `--host-resolver-rules=MAP ${STRANGER} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1`,
];

function findChromium(): string {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const folders = (process.env.PATH ?? '').split(delimiter);
  const candidates = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = process.env.CHROMIUM ?? candidates.find((path) => existsSync(path));
  if (!found) throw new Error('install Chromium, or set CHROMIUM to its path');
  return found;
}

export async function startBrowser() {
  const executablePath = findChromium();
  const outDir = mkdtempSync(join(tmpdir(), 'argus-page-'));
  const root = fileURLToPath(new URL('../../page', import.meta.url));
  const config = { root, logLevel: 'error', build: { outDir } } as const;
  await build(config);
  const server = await preview({ ...config, preview: { port: 0 } });
  const browser = await chromium.launch({ executablePath, args: FLAGS });

  return {
    browser,
    link: (node: string, fragment = '') =>
      `${server.resolvedUrls!.local[0]}?node=${node}${fragment}`,
    stop: async () => {
      await browser.close();
      await server.close();
      rmSync(outDir, { recursive: true });
    },
  };
}
