// The WebAssembly module that client/web compiles to. Each instance serves one file.

/** A frame's brightness, and how it is shown. */
export interface Frame {
  luma: Uint8Array;
  width: number;
  height: number;
  /** Quarter turns, clockwise. */
  turns: number;
  /** The frames in a second, and how many of them this one lasts. */
  rate: number;
  count: number;
  /** How much of the video is before it. */
  share: number;
}

interface Exports {
  memory: WebAssembly.Memory;
  reserve(length: number): number;
  output(): number;
  output_len(): number;
  detect(): number;
  preview(): number;
  frame(rate: number, width: number, height: number, turns: number, count: number): number;
  finish(): number;
}

const [NOTHING, FOUND] = [0, 1];

interface NodeJs {
  getBuiltinModule(name: 'fs'): { readFileSync(path: URL): Uint8Array<ArrayBuffer> };
}

let compiled: WebAssembly.Module | undefined;

async function bytes(): Promise<BufferSource> {
  const url = new URL('./detector.wasm', import.meta.url);
  const { process } = globalThis as unknown as { process?: NodeJs };
  if (process && url.protocol === 'file:') return process.getBuiltinModule('fs').readFileSync(url);
  const response = await fetch(url);
  if (!response.ok) throw new Error(`cannot load the detector: its host says ${response.status}`);
  return response.arrayBuffer();
}

export class Module {
  private constructor(private readonly exports: Exports) {}

  static async load(): Promise<Module> {
    compiled ??= await WebAssembly.compile(await bytes());
    return new Module((await WebAssembly.instantiate(compiled)).exports as unknown as Exports);
  }

  detect(file: Uint8Array): Uint8Array | undefined {
    return this.run([file], (it) => it.detect());
  }

  /** Of the frames that were pushed, or else of `file`. */
  preview(file: Uint8Array): Uint8Array {
    return this.run([file, crypto.getRandomValues(new Uint8Array(32))], (it) => it.preview())!;
  }

  /** Returns the mark once it is known. */
  push({ luma, rate, width, height, turns, count }: Frame): Uint8Array | undefined {
    return this.run([luma], (it) => it.frame(rate, width, height, turns, count));
  }

  finish(): Uint8Array | undefined {
    return this.run([], (it) => it.finish());
  }

  private run(parts: Uint8Array[], job: (exports: Exports) => number): Uint8Array | undefined {
    const { exports } = this;
    let outcome;
    try {
      let at = exports.reserve(parts.reduce((sum, { length }) => sum + length, 0)) >>> 0;
      for (const part of parts) {
        new Uint8Array(exports.memory.buffer).set(part, at);
        at += part.length;
      }
      outcome = job(exports);
    } catch (cause) {
      // A decoder that panics, or runs out of memory, ends the instance.
      throw new Error('the file is damaged, or too large to read here', { cause });
    }
    if (outcome === NOTHING) return undefined;
    const start = exports.output() >>> 0;
    const output = new Uint8Array(exports.memory.buffer.slice(start, start + exports.output_len()));
    if (outcome === FOUND) return output;
    throw new Error(new TextDecoder().decode(output));
  }
}
