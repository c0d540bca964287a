// A file that was dropped on the page, from its mark to its licenses. Neither leaves the browser.

import { identify, type Leak, Refusal } from '@argus/js';
import type { ApiPromise } from '@polkadot/api';
import { signal } from '@preact/signals';

import { hashOf } from '../../src/tip.js';
import { explain } from '../format.js';
import type { Job, News } from './detector.worker.js';

export type Step =
  | { name: 'reading'; share?: number }
  | { name: 'searching' | 'found'; leaks: Leak[] }
  /** `why` says what was tried. */
  | { name: 'unplaced'; why: string; hash: string; preview: Uint8Array }
  | { name: 'failed'; error: string };

export const finding = signal<{ file: File; step: Step; stop: AbortController }>();

export function dropFinding(): void {
  finding.peek()?.stop.abort();
  finding.value = undefined;
}

export async function examine(api: ApiPromise, file: File): Promise<void> {
  dropFinding();
  const stop = new AbortController();
  const { signal } = stop;
  const enter = (step: Step) => {
    if (!signal.aborted) finding.value = { file, step, stop };
  };
  const withRivals = (leak: Leak) => [leak, ...(leak.rivals ?? [])];

  try {
    enter({ name: 'reading' });
    const mark = await work({ file, wants: 'mark' }, signal, (share) =>
      enter({ name: 'reading', share }),
    );
    let why = 'This file has no readable mark.';
    if (typeof mark === 'string') {
      enter({ name: 'searching', leaks: [] });
      const onLocated = (leak: Leak) => enter({ name: 'searching', leaks: withRivals(leak) });
      try {
        return enter({
          name: 'found',
          leaks: withRivals(await identify(api, mark, { signal, onLocated })),
        });
      } catch (error) {
        const rest = error instanceof Refusal ? 'It may have been overwritten.' : explain(error);
        why = `This file’s mark was found in no license. ${rest}`;
      }
    }
    const preview = (await work({ file, wants: 'preview' }, signal)) as Uint8Array;
    enter({ name: 'unplaced', why, preview, hash: await hashOf(file) });
  } catch (error) {
    enter({ name: 'failed', error: explain(error) });
  }
}

/** The detector is downloaded only now. Ending its worker stops it anywhere, and frees its memory. */
function work(job: Job, signal: AbortSignal, onProgress?: (share: number) => void) {
  signal.throwIfAborted();
  const worker = new Worker(new URL('./detector.worker.ts', import.meta.url), { type: 'module' });
  return new Promise<string | Uint8Array | undefined>((resolve, reject) => {
    signal.addEventListener('abort', () => reject(new Error('stopped')));
    worker.onerror = () => reject(new Error('the detector cannot be started in this browser'));
    worker.onmessage = ({ data }: MessageEvent<News>) => {
      if ('share' in data) onProgress?.(data.share);
      else if ('error' in data) reject(new Error(data.error));
      else resolve(data.result);
    };
    worker.postMessage(job);
  }).finally(() => worker.terminate());
}
