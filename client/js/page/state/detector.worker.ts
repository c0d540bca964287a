// Reads one file, away from the page's thread.

import { detect, preview } from '../../src/detector.js';

export interface Job {
  file: Blob;
  wants: 'mark' | 'preview';
}

export type News = { share: number } | { error: string } | { result?: string | Uint8Array };

const tell = (news: News) => postMessage(news);

addEventListener('message', ({ data: { file, wants } }: MessageEvent<Job>) => {
  let told = 0;
  const onProgress = (share: number) => {
    if (share > told + 0.002) tell({ share: (told = share) });
  };
  (wants === 'mark' ? detect(file, { onProgress }) : preview(file)).then(
    (result) => tell({ result }),
    (error: unknown) => tell({ error: error instanceof Error ? error.message : String(error) }),
  );
});
