// A campaign's public files, from a host that nobody has to trust.

const PATIENCE_MS = 30_000;

/** A host has to keep up this rate, so that it cannot trickle forever. */
const SLOWEST_BYTES_PER_MS = 100;

/** The host did not answer, or not in time. There is no use in asking it for another file. */
export class Silence extends Error {}

/** Fetches `path` under a campaign's `url`, and refuses a file that is not `length` bytes long. */
export async function download(
  url: string,
  path: string,
  length: number,
  signal?: AbortSignal,
): Promise<Uint8Array> {
  const address = `${webAddress(url)}/${path}`;
  const done = new AbortController();
  const timer = setTimeout(() => done.abort(), PATIENCE_MS + length / SLOWEST_BYTES_PER_MS);
  let problem;
  try {
    const response = await fetch(address, {
      signal: signal ? AbortSignal.any([signal, done.signal]) : done.signal,
      credentials: 'omit',
      referrerPolicy: 'no-referrer',
    });
    const bytes = response.ok && response.body && (await readAtMost(response.body, length));
    if (bytes && bytes.length === length) return bytes;
    problem = response.ok ? `it is not ${length} bytes long` : `the host says ${response.status}`;
  } catch (cause) {
    signal?.throwIfAborted();
    throw new Silence(`cannot download ${address}: the host does not answer`, { cause });
  } finally {
    clearTimeout(timer);
    done.abort();
  }
  throw new Error(`cannot download ${address}: ${problem}`);
}

export function webAddress(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (!parsed || !['http:', 'https:'].includes(parsed.protocol) || /[?#]/.test(url)) {
    throw new Error("the campaign's url is not an http or https address that takes a path");
  }
  return parsed.href.replace(/\/+$/, '');
}

export async function readAtMost(
  body: ReadableStream<Uint8Array>,
  length: number,
): Promise<Uint8Array | undefined> {
  const bytes = new Uint8Array(length);
  const reader = body.getReader();
  for (let filled = 0; ;) {
    const { done, value } = await reader.read();
    if (done) return bytes.subarray(0, filled);
    if (filled + value.length > length) return undefined;
    bytes.set(value, filled);
    filled += value.length;
  }
}
