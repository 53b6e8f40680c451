// Compile-time tests of joining and branching, with foreign streams too. Nothing here runs.
import { once } from 'node:events';
import { createReadStream, createWriteStream } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { createInterface } from 'node:readline';
import { addAbortSignal, Duplex, finished, PassThrough, pipeline, Readable, Writable } from 'node:stream';
import * as promises from 'node:stream/promises';
import { ReadableStream, TransformStream, WritableStream } from 'node:stream/web';
import { createGzip, type Gzip } from 'node:zlib';
import { Minipass } from 'minipass';
import * as D from 'steamduct';
import { $, $bridge, $lockstep, $map, $select, $split, $tap, DROP, new_stream, PASS, run } from 'steamduct';
import * as C from 'steamduct/core';
import * as streamx from 'streamx';
import { bytes, gives, is, numbers, rows, texts, type Row } from './checks';

declare const signal: AbortSignal;
declare function names(source: AsyncIterable<Row>): AsyncGenerator<string>;
const file = 'a.txt';

// prettier-ignore
export function running(members: D.Member[]) {
  is<Promise<void>>()(run(rows));
  run(rows, { signal });
  run(rows, $map((row) => row.name), $((name, send) => (is<string>()(name), send(name))), new_stream('write', { file }), { signal });
  run(rows, (row, send) => (is<Row>()(row), send(row)), (row, send: C.Send<number>) => send(row.id), (n, send) => send(n + 1));
  run(rows, async function* (source) { for await (const row of source) yield row.id; }, (n, _send) => is<number>()(n));
  run(rows, C.$map((row) => row.id), C.pull(C.$take<number>(1)), C.$drain((results) => is<number[]>()(results)));
  run(rows, { sink: [] as Row[] });
  run([1, 2], $map((n) => is<number>()(n)));
  run(function* () { yield 1; }, (n, send) => send(n + 1));
  run(C.pull([1, 2]), $map((n) => is<number>()(n)));
  run(createReadStream(file), createGzip(), $split(), $map((line) => is<string>()(line)), process.stdout);
  run(new ReadableStream<Row>(), new TransformStream<Row, number>(), $map((n) => is<number>()(n)), new WritableStream());
  run(texts, (text, send) => send(text), D.$take(3), new_stream('write', { file }));
  run(rows, (row, send: C.Send<number>) => send(row.id), $map((n: number) => n + 1), $map((n) => is<number>()(n)));
  run(rows, names, $map((name) => is<string>()(name)));
  run(rows, async function* (source) { for await (const row of source) yield row.name; }, new_stream('write', { file }));
  run(rows, (row, send) => send(row), new_stream('write', 'lines', { file }));
  run(bytes, createGzip(), new_stream('write', { file }));
  run(...members);
  run(...[bytes, $split(), process.stdout].slice(), { signal });
  // @ts-expect-error an object needs 'lines'
  run(rows, new_stream('write', { file }));
  // @ts-expect-error the stage takes numbers
  run(rows, $map((row) => row.name), $map((n: number) => n));
  // @ts-expect-error the step takes numbers
  run(rows, (n: number, send: C.Send<number>) => send(n));
  // @ts-expect-error the generator takes numbers
  run(rows, async function* (source: AsyncIterable<number>) { yield* source; });
  // @ts-expect-error a source must come first
  run(rows, texts);
  // @ts-expect-error a number is no member
  run(rows, 1);
  // @ts-expect-error no such setting
  run(rows, { singal: signal });
}

// prettier-ignore
export function branching() {
  gives<Row>()(rows.pipe($tap($((row) => is<Row>()(row)))).pipe($tap(new_stream('write', 'lines', { file }), { copy: true })));
  gives<Row>()(rows.pipe($tap((row, _send) => is<Row>()(row), { copy: (row) => ({ ...row }) })));
  gives<Row>()(rows.pipe($tap([$map((row) => row.name), createGzip(), createWriteStream(file)])));
  gives<string>()(texts.pipe($tap(D.$encode())).pipe($bridge(D.$encode())));
  gives<string>()(texts.pipe($bridge(process.stdout)).pipe($bridge(new WritableStream<string>())));
  gives<[Row, number]>()(rows.pipe($lockstep(numbers)));
  gives<[Row | null, string | null]>()(rows.pipe($lockstep(['a'], { fallback: null })));
  rows.pipe($lockstep(createReadStream(file)));
  // @ts-expect-error an object needs 'lines'
  rows.pipe($tap(new_stream('write', { file })));
  // @ts-expect-error rows are no text
  rows.pipe($bridge(D.$encode()));
}

// prettier-ignore
export function tracks() {
  gives<number>()(numbers.pipe($select((n) => ({ key: n < 0 ? 'negative' : PASS }), { negative: $map(Math.abs) })));
  gives<Row>()(rows.pipe($select((row) => (is<Row>()(row), { key: row.id ? PASS : DROP }))));
  gives<string | number>()(rows.pipe($select((row) => ({ key: row.name }), { a: $map((row) => row.id), b: $map((row) => row.name) })));
  gives<Row>()(rows.pipe($select(() => ({ key: [0, 1] }), [$((row, send) => (is<Row>()(row), send(row))), D.$take(1)])));
  gives<string>()(rows.pipe($select((row) => ({ key: PASS, data: row.name }))));
  gives<string>()(rows.pipe($select((row) => ({ key: 0, data: row.id }), [$map((id: number) => id.toFixed())])));
  gives<string>()(rows.pipe($select((row: Row) => ({ key: 0, data: row.id }), [$map((id) => id.toFixed())])));
  gives<unknown>()(rows.pipe($select(() => ({ key: 'a' }), { a: (row, _send) => is<Row>()(row), b: new PassThrough() })));
  gives<string>()(rows.pipe($select<Row, string>(() => ({ key: 'a' }), { a: new PassThrough(), b: $map((row) => row.name) })));
  const later = new_stream<Row>();
  rows.pipe($select((row) => ({ key: row.id ? later : PASS }))).pipe(later);
  // @ts-expect-error the track takes numbers
  rows.pipe($select(() => ({ key: 'a' }), { a: $map((n: number) => n) }));
  // @ts-expect-error the key is missing
  rows.pipe($select((row) => row.name));
}

// prettier-ignore
export async function foreign(request: IncomingMessage, response: ServerResponse, stage: D.Stream<Row, number>) {
  is<Gzip>()(texts.pipe(createGzip()));
  gives<string>()(request.pipe($split()));
  gives<number>()(process.stdin.pipe($split()).pipe($map((line) => line.length)));
  gives<number>()(Readable.from([]).pipe(stage));
  gives<string>()(new Minipass().pipe($split()));
  texts.pipe(response);
  texts.pipe(process.stdout, { end: false });
  rows.pipe(new Minipass<Row>({ objectMode: true }));
  run(new Minipass<Row>({ objectMode: true }), $map((row) => is<Row>()(row)), $bridge(new Minipass()));
  new streamx.Readable().pipe($split()).pipe(new streamx.Writable());
  run(new streamx.Readable(), D.$take(1), new streamx.Transform(), $bridge(new streamx.Writable()));
  D.send(response, 'a');
  D.on_finish(response, () => {});
  D.tap(request, () => {});
  pipeline(rows, stage, new PassThrough(), stage, () => {});
  await promises.pipeline(request, $split(), $map((line: string) => line.length), D.$as_line(), response);
  await promises.pipeline(rows, async function* (source) { for await (const row of source) yield is<Row>()(row); }, stage);
  await promises.finished(stage);
  await once(stage, 'finish');
  finished(rows, () => {});
  is<typeof stage>()(addAbortSignal(signal, stage));
  request.compose(stage);
  rows.compose(new PassThrough());
  Readable.toWeb(rows);
  Writable.toWeb(stage);
  Duplex.toWeb(stage);
  Readable.from(rows);
  createInterface({ input: bytes });
  return [stage, stage] satisfies [Duplex, NodeJS.ReadWriteStream];
}
