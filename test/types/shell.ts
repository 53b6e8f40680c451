// Compile-time tests of `$`, `$async` and the stream itself. Nothing here runs.
import * as D from 'steamduct';
import { $, $async, $map, $through, NULL, type AsyncSend, type Send, type Stream } from 'steamduct';
import { gives, is, numbers, rows, texts, type Row } from './checks';

// prettier-ignore
export async function theMainJob() {
  D.new_stream('read', 'lines', { file: 'app.log' })
    .pipe($((line, send) => { if (line.includes('ERROR')) send(line); }))
    .pipe(D.new_stream('write', 'lines', { file: 'errors.log' }))
    .pipe($('finish', () => console.log('done')));

  await D.run(
    D.new_stream('read', { file: 'a.bin' })
      .pipe(D.new_stream('write', { file: 'copy-1.bin' }))
      .pipe(D.new_stream('write', { file: 'copy-2.bin' })),
  );
}

// prettier-ignore
export function remit() {
  gives<Row>()(rows.pipe($((row) => is<Row>()(row))));
  gives<Row>()(rows.pipe(D.remit((row, send) => (is<Row>()(row), is<Send<Row>>()(send)))));
  gives<number>()(numbers.pipe($((n, send) => (n > 1 ? send(null) : n ? send.end() : send.error(new Error())))));
  gives<string>()(numbers.pipe($<number, string>((n, send) => send(n.toFixed()))));
  gives<string>()(numbers.pipe($((n, send: Send<string>) => send(n.toFixed()))));
  gives<number | typeof NULL>()(numbers.pipe($((n, send: Send<number | typeof NULL>) => send(n || NULL))));
  is<Stream<number, number>>()($((n: number, send) => send(n)));
  // @ts-expect-error the output type defaults to the input type
  numbers.pipe($((n, send) => send(n.toFixed())));
  // @ts-expect-error the stage takes numbers
  texts.pipe($((n: number, send) => send(n)));
  // @ts-expect-error a stage for numbers cannot take strings as well
  D.new_stream({ values: [1, 'a'] }).pipe($<number>((n, send) => send(n)));
  // @ts-expect-error undefined is no item
  numbers.pipe($((_n, send) => send(undefined)));
  // @ts-expect-error a bare function is no stream
  numbers.pipe((n: number) => n);
  // @ts-expect-error nor is an uncalled factory
  numbers.pipe(D.$collect);
  // @ts-expect-error a source takes nothing
  numbers.pipe(texts);
}

// prettier-ignore
export function lastCall() {
  gives<number>()(numbers.pipe($((n, send, end) => { is<number | null>()(n); is<Send<number>>()(send); end?.(); })));
  gives<number>()(numbers.pipe($((n, send, end) => (end ? end() : send(n + 1)))));
  gives<number>()(numbers.pipe($((n, send, end) => { if (n !== null) send(n + 1); if (end) end(); })));
  gives<string>()(numbers.pipe($((n, send: Send<string>, end) => (end ? end() : send(n.toFixed())))));
  gives<string>()(numbers.pipe($<number, string>((n, send, end) => (end ? end() : send(n.toFixed())))));
  gives<number>()(numbers.pipe($((n: number | null, send, end) => (end ? end() : send(n)))));
  const ending: D.EndingTransform<number, string> = (n, send, end) => (end ? end() : send(n.toFixed()));
  const plain: D.Transform<number, string> = (n, send) => send(n.toFixed());
  is<Stream<number, string>>()($(ending));
  is<Stream<number, string>>()($(plain));
  // @ts-expect-error the item of the last call is null
  numbers.pipe($((n, send, _end) => send(n + 1)));
  // @ts-expect-error so the function must take null
  numbers.pipe($((n: number, send, _end) => send(n)));
  // @ts-expect-error `end` is absent for items
  numbers.pipe($((_n, _send, end) => end()));
}

// prettier-ignore
export function tags() {
  gives<number>()(numbers.pipe($('null', (n) => is<number | null>()(n))));
  gives<number>()(numbers.pipe($('null', (n, send) => (is<number | null>()(n), send(n)))));
  gives<number>()(numbers.pipe($('first', (n, send) => (is<number>()(n), send(n)))));
  gives<number | string>()(numbers.pipe($('last', (n, send: Send<string>) => send(n.toFixed()))));
  gives<number>()(numbers.pipe($('first', 'null', (n, send) => (is<number | null>()(n), send(n)))));
  gives<number>()(numbers.pipe($('null', 'last', (n, send) => (is<number | null>()(n), send(n)))));
  gives<number>()(numbers.pipe($('start', (send) => is<Send<number>>()(send))).pipe($('stop', () => {})));
  gives<number | string>()(numbers.pipe($('stop', (send: Send<string>) => send('end'))));
  gives<Row>()(rows.pipe($('finish', (_optional?: string) => {})));
  gives<number>()(numbers.pipe(D.$on_first((n, send) => send(n + 1))).pipe(D.$on_last((n, send) => send(n + 1))));
  gives<number>()(numbers.pipe(D.$on_last('null', (n, send) => (is<number | null>()(n), send(n)))));
  gives<number>()(numbers.pipe(D.$on_start((send) => send(0))).pipe(D.$on_stop((send) => send(0))));
  // @ts-expect-error no such tag
  numbers.pipe($('frist', () => {}));
  // @ts-expect-error these tags do not go together
  numbers.pipe($('null', 'start', () => {}));
}

// prettier-ignore
export function asynchronous() {
  gives<Row>()(rows.pipe($async((row, send) => (is<Row>()(row), is<AsyncSend<Row>>()(send), send.done(row)))));
  gives<number>()(numbers.pipe(D.remit_async({ concurrency: 4, ordered: false }, async (n, send) => send(n + 1))));
  gives<string>()(numbers.pipe($async(async (n, send: AsyncSend<string>) => send(n.toFixed()))));
  gives<string>()(numbers.pipe($async(async (n, send: Send<string>) => send(n.toFixed()))));
  gives<number>()(numbers.pipe($async((n, send, end) => (end ? end() : send.done(n + 1)))));
  gives<number>()(numbers.pipe($async({ concurrency: 2 }, (n, _send, _end) => is<number | null>()(n))));
  gives<Row>()(rows.pipe($through(function (row, _encoding, callback) { is<Row>()(row); this.push(row); callback(); })));
  gives<string>()(rows.pipe($through<Row, string>((row, _encoding, callback) => callback(null, row.name), (callback) => callback())));
  // @ts-expect-error the stage takes numbers
  texts.pipe($async(async (n: number, send) => send(n)));
  // @ts-expect-error the output type defaults to the input type
  rows.pipe($through((row, _encoding, callback) => callback(null, row.name)));
  // @ts-expect-error $async takes no tags
  numbers.pipe($async('null', async (_n: number) => {}));
}

// prettier-ignore
export async function reading() {
  for await (const row of rows) is<Row>()(row);
  for await (const row of rows.iterator({ destroyOnReturn: false })) is<Row>()(row);
  is<Row[]>()(await rows.toArray());
  is<Row | null>()(rows.read());
  rows.on('data', (row) => is<Row>()(row)).once('data', (row) => is<Row>()(row));
  gives<number>()(rows.on('error', (error) => is<Error>()(error)).on('end', () => {}).pause().pipe($map((row) => row.id)));
  rows.on('my own', (_count: number) => {}).off('data', () => {});
  D.tap(rows, (_error, items) => is<Row[]>()(items));
  D.tap(rows, 0.5, { seed: 1 }, (_error, items) => is<Row[]>()(items));
  D.on_finish(rows, () => {});
  is<D.Description[]>()(D.describe(rows));
  // @ts-expect-error the items are rows
  rows.on('data', (_text: string) => {});
  // @ts-expect-error the items are rows
  D.tap(rows, (_error, _items: string[]) => {});
}

// prettier-ignore
export function writing(stage: Stream<number, string>) {
  stage.write(1, (error) => is<Error | null | undefined>()(error));
  stage.end(2).end(() => {});
  D.send(stage, 1);
  D.send(stage, null);
  D.end(stage);
  // @ts-expect-error it takes numbers
  stage.write('1');
  // @ts-expect-error it takes numbers
  stage.end('1');
  // @ts-expect-error it takes numbers
  D.send(stage, '1');
}

export function stagesOfOnesOwn() {
  const $twice = <T>(): Stream<T> => $((item, send) => (send(item), send(item)));
  const $length = (): Stream<string, number> => $((text, send) => send(text.length));
  gives<Row>()(rows.pipe($twice()));
  gives<number>()(texts.pipe($length()));
}
