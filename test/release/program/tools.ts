import { deepStrictEqual } from 'node:assert';
import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import * as D from 'steamduct';

/** Checks at compile time that the types agree, and at run time that the values do. */
export const same = <T>(actual: T, expected: NoInfer<T>): void => deepStrictEqual(actual, expected);

export const gives = async <T>(stream: D.Stream<never, T>, expected: NoInfer<T>[]): Promise<void> =>
  deepStrictEqual(await stream.toArray(), expected);

export const from = <T>(...values: T[]) => D.new_stream({ values });

/** Says 'done' at the end, so that a process that stalls and exits does not pass. */
export const main = (job: () => Promise<void>): void => void job().then(() => console.log('done'));

/** Starts a loopback server that keeps no process alive, and gives its URL. */
export async function serve(listener: RequestListener): Promise<string> {
  const server = createServer(listener).listen(0, '127.0.0.1');
  server.on('connection', (socket) => socket.unref());
  await once(server, 'listening');
  return `http://127.0.0.1:${(server.unref().address() as AddressInfo).port}/`;
}
