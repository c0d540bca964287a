// `@argus/js/detector`: the Rust detector as WebAssembly. It runs on the calling thread, so a page
// calls it in a worker. Nothing here touches the network, but to load the module itself.

import type { Film } from './detector/film.js';
import { Module } from './detector/module.js';

/** Of a longer file, only so many bytes are given to our own decoders. */
const MAX_BYTES = 512 << 20;

/** Sound that the browser decodes is tried for so many seconds before the picture, and after it. */
const FIRST_SECONDS = 20;
const LATER_SECONDS = 600;

export interface DetectOptions {
  /** Called with the share of a video that has been read. Other files are read in one step. */
  onProgress?: (share: number) => void;
  /** Stops between two frames of a video. To stop anything else, end its worker. */
  signal?: AbortSignal;
}

/**
 * The mark in a picture, a recording, a program or a video, as 32 hex digits, if it has one.
 *
 * AVIF, Opus and video take a browser's decoders, so Node.js refuses them.
 */
export async function detect(
  file: Blob | Uint8Array,
  options: DetectOptions = {},
): Promise<string | undefined> {
  const mark = await decoded(
    file,
    (module, bytes) => module.detect(bytes),
    async (film) =>
      (await inSound(film, FIRST_SECONDS)) ??
      (await inPicture(film, options)) ??
      (await inSound(film, LATER_SECONDS)),
  );
  return mark && Array.from(mark, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/**
 * What a tip shows of a leak: enough to know the work, and too little to trace.
 *
 * Each has fresh noise, so never send a second one of the same leak.
 */
export function preview(file: Blob | Uint8Array): Promise<Uint8Array> {
  return decoded(
    file,
    (module, bytes) => module.preview(bytes),
    async (film) => {
      const module = await Module.load();
      if (!film.hasPicture) {
        for await (const sound of film.sounds(30)) return module.preview(sound);
      }
      for await (const frame of film.frames(26)) module.push(frame);
      return module.preview(new Uint8Array());
    },
  );
}

/** Does a job with our own decoders, or else with the browser's. */
async function decoded<T>(
  file: Blob | Uint8Array,
  ofBytes: (module: Module, bytes: Uint8Array) => T,
  ofFilm: (film: Film) => Promise<T>,
): Promise<T> {
  const blob = file instanceof Blob ? file : new Blob([file as Uint8Array<ArrayBuffer>]);
  const run = async (part: Blob) =>
    ofBytes(await Module.load(), new Uint8Array(await part.arrayBuffer()));
  try {
    return await run(blob.slice(0, MAX_BYTES));
  } catch (refusal) {
    const png = await asPng(blob);
    if (png) return run(png);
    const film =
      'VideoDecoder' in globalThis && (await (await import('./detector/film.js')).open(blob));
    if (!film) throw refusal;
    return await ofFilm(film).finally(() => film.close());
  }
}

async function asPng(file: Blob): Promise<Blob | undefined> {
  if (!('createImageBitmap' in globalThis) || file.size > MAX_BYTES) return undefined;
  const bitmap = await createImageBitmap(file).catch(() => undefined);
  if (!bitmap) return undefined;
  const canvas = new OffscreenCanvas(bitmap.width, bitmap.height);
  canvas.getContext('2d')?.drawImage(bitmap, 0, 0);
  return canvas.convertToBlob();
}

async function inSound(film: Film, seconds: number): Promise<Uint8Array | undefined> {
  for await (const sound of film.sounds(seconds)) {
    const mark = (await Module.load()).detect(sound);
    if (mark) return mark;
  }
}

async function inPicture(film: Film, { onProgress, signal }: DetectOptions) {
  const module = await Module.load();
  for await (const frame of film.frames()) {
    signal?.throwIfAborted();
    onProgress?.(frame.share);
    const mark = module.push(frame);
    if (mark) return mark;
  }
  return module.finish();
}
