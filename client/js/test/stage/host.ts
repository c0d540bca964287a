// A campaign's static host, on loopback.

import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';

export async function serve(answer: RequestListener, at = 0) {
  const server = createServer(answer).listen(at, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  const stop = async () => {
    server.close().closeAllConnections();
    await once(server, 'close');
  };
  return { url: `http://127.0.0.1:${port}`, port, stop };
}

export async function startHost() {
  const files = new Map<string, Uint8Array>();
  const requests: string[] = [];
  const server = await serve(({ url = '' }, response) => {
    requests.push(url);
    const file = files.get(url);
    response.writeHead(file ? 200 : 404, { 'access-control-allow-origin': '*' }).end(file);
  });
  return { ...server, files, requests };
}

export type Host = Awaited<ReturnType<typeof startHost>>;

/**
 * A port that stays free for this process. As in the Rust tests, it is below those that the system
 * hands out, and holding the UDP port of the same number keeps other tests away.
 */
export async function freePort(): Promise<number> {
  for (let port = 20_000; port < 30_000; port++) {
    const claim = createSocket('udp4').unref();
    try {
      await once(claim.bind(port, '127.0.0.1'), 'listening');
      await (await serve(() => {}, port)).stop();
      return port;
    } catch {
      claim.close();
    }
  }
  throw new Error('every port is taken');
}
