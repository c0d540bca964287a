// A campaign's static host, on loopback.

import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';

export async function serve(answer: RequestListener) {
  const server = createServer(answer).listen(0, '127.0.0.1');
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

export async function freePort(): Promise<number> {
  const { port, stop } = await serve(() => {});
  await stop();
  return port;
}
