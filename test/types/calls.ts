// Compile-time tests of commands, calls and the settings of URLs. Nothing here runs.
import { Agent } from 'node:https';
import * as D from 'steamduct';
import * as C from 'steamduct/core';
import { bytes, gives, is, numbers, rows, texts, type Row } from './checks';

// prettier-ignore
export async function calls() {
  gives<string>()(rows.pipe(D.$map_async(async (row, { signal }) => (is<AbortSignal>()(signal), row.name))));
  gives<number | typeof D.NULL>()(numbers.pipe(D.$map_async((n) => (n > 0 ? Promise.resolve(n) : null))));
  gives<Row>()(rows.pipe(D.$map_async((row) => row, { timeout: 5, retry: { times: 1, when: (error) => error.status === 503 } })));
  D.$map_async(String, { retry: { times: 1, when: (error: unknown) => error instanceof TypeError } });
  D.$map_async(String, { retry: { times: 1, when: (error: NodeJS.ErrnoException) => error.errno } });
  await D.run(rows, D.$map_async(async (row) => row.id), D.$watch((id) => is<number>()(id)));
  C.pull([1], C.$map_async(async (n) => n.toFixed(), { concurrency: 2 }), C.$watch((text) => is<string>()(text)));
  // @ts-expect-error the function takes numbers
  texts.pipe(D.$map_async(async (n: number) => n));
  // @ts-expect-error the engine has no timer
  C.$map_async(String, { timeout: 5 });

  gives<Buffer>()(bytes.pipe(D.$hash('sha256', (hex) => is<string>()(hex))));
  gives<string>()(texts.pipe(D.$hash('sha256', console.log)));
  // @ts-expect-error rows have no bytes
  rows.pipe(D.$hash('sha256', console.log));

  gives<Buffer>()(texts.pipe(D.$exec('sort')).pipe(D.$exec('grep', ['a'], { ok: [0, 1] })));
  await D.run(D.$exec('ls', { cwd: '/' }), D.$split(), D.$watch((line) => is<string>()(line)));
  // @ts-expect-error rows have no bytes
  rows.pipe(D.$exec('sort'));

  gives<string>()(D.new_stream('lines', { url: '' }, { retry: 3, agent: new Agent(), on_response: ({ status }) => is<number>()(status) }));
}
