// Compile-time tests of `new_stream`. Nothing here runs.
import { spawn } from 'node:child_process';
import { PassThrough } from 'node:stream';
import { createGzip } from 'node:zlib';
import {
  $,
  $encode,
  $map,
  $split,
  $take,
  define_kind,
  new_stream,
  type Member,
  type Stream,
} from 'steamduct';
import * as C from 'steamduct/core';
import { bytes, gives, is, numbers, rows, texts, type Row } from './checks';

const [file, url] = ['a.txt', new URL('http://localhost/')];

// prettier-ignore
export function reading() {
  is<Stream<never, Buffer>>()(new_stream({ file }));
  gives<Buffer>()(new_stream('read', 'progress', { path: url }, { start: 1, end: 2 }));
  gives<Buffer>()(new_stream('buffer', { file }));
  gives<string>()(new_stream('read', 'utf-8', { file }));
  gives<string>()(new_stream({ file }, { encoding: 'windows-1252' }));
  gives<string>()(new_stream({ file }, { invalid: 'replace' }));
  gives<string>()(new_stream('lines', { file }));
  gives<string>()(new_stream('read', 'lines', 'latin1', 'progress', { file }, { matcher: ';' }));
  gives<Buffer>()(new_stream('read', 'lines', 'buffer', { file }));
  gives<Buffer>()(new_stream('lines', { file }, { encoding: 'buffer' }));
  gives<Buffer>()(new_stream({ url }, { headers: { accept: 'text/plain' }, timeout: 1000 }));
  gives<string>()(new_stream('read', 'lines', { url }));
  gives<string>()(new_stream({ url }, { encoding: 'utf8' }));
  // @ts-expect-error no such hint
  new_stream('raed', { file });
  // @ts-expect-error a hint of another kind
  new_stream('devnull', { file });
  // @ts-expect-error no such kind
  new_stream({ flie: file });
  // @ts-expect-error no such setting
  new_stream('write', { file }, { mkdir: true, mkdri: true });
  // @ts-expect-error a setting of URLs
  new_stream({ file }, { headers: {} });
  // @ts-expect-error a read takes nothing
  texts.pipe(new_stream('read', { file }));
}

// prettier-ignore
export function writing() {
  gives<string>()(texts.pipe(new_stream('write', { file })));
  gives<Buffer>()(bytes.pipe(new_stream('append', 'atomic', { file }, { mkdir: true })));
  gives<Row>()(rows.pipe(new_stream('write', 'lines', { file })).pipe(new_stream('lines', 'append', { url }, { method: 'PUT' })));
  gives<Buffer>()(bytes.pipe(new_stream('write', { url })).pipe(new_stream('write', { url: file }, { mkdir: true })));
  is<Stream<string | Uint8Array>>()(new_stream('write', { file }));
  is<Stream<Row>>()(new_stream<Row, 'write' | 'lines'>('write', 'lines', { file }));
  // @ts-expect-error an object needs 'lines'
  rows.pipe(new_stream('write', { file }));
  // @ts-expect-error so does a number
  numbers.pipe(new_stream('append', 'utf8', { url }, { timeout: 1 }));
}

// prettier-ignore
export function sources(web: TransformStream<Uint8Array, Uint8Array>) {
  is<Stream<never, string>>()(new_stream({ glob: '*.log' }));
  gives<string>()(new_stream({ glob: ['a', '!b'] as const }, { allow_empty: true, dot: true }));
  gives<Buffer>()(new_stream('gzip', { file }));
  gives<string>()(new_stream('lines', 'decompress', { url }, { detach: true }));
  gives<string>()(new_stream('lines', { file }, { follow: true }));
  gives<string>()(new_stream('lines', { file }, { shard: [0, 2] }));
  gives<Row>()(rows.pipe(new_stream('append', 'lines', 'zstd', { file })));
  gives<string>()(new_stream('lines', { stream: process.stdin }));
  gives<Buffer>()(new_stream('brotli', { stream: web.readable }));
  gives<string>()(new_stream({ stream: bytes }, { encoding: 'latin1' }));
  gives<Buffer>()(new_stream('lines', { stream: web }, { encoding: 'buffer' }));
  gives<Row>()(rows.pipe(new_stream('write', 'lines', { stream: process.stdout })));
  gives<string>()(texts.pipe(new_stream('write', 'gzip', { stream: web.writable }, { highWaterMark: 1 })));
  // @ts-expect-error an object needs 'lines'
  rows.pipe(new_stream('write', { stream: process.stdout }));
  // @ts-expect-error a path is no stream
  new_stream({ stream: file });
  // @ts-expect-error a setting of files
  new_stream({ stream: process.stdin }, { follow: true });
  // @ts-expect-error this kind takes no hints
  new_stream('lines', { glob: '*' });
  // @ts-expect-error a shard has a count too
  new_stream('lines', { file }, { shard: [0] });
}

// prettier-ignore
export function plainKinds() {
  gives<Row>()(rows.pipe(new_stream()).pipe(new_stream({ highWaterMark: 1 })).pipe(new_stream('devnull')));
  is<Stream<Row>>()(new_stream<Row>());
  gives<string>()(new_stream({ text: 'a' }));
  gives<Buffer>()(new_stream({ text: Buffer.of() as Buffer }));
  gives<number>()(new_stream({ values: new Set([1]) }));
  gives<Row>()(new_stream({ values: rows }));
  gives<string>()(new_stream({ values: async function* () { yield String(); } }));
  gives<Row>()(rows.pipe(new_stream({ transform: (row, send) => (is<Row>()(row), send(row)) })));
  gives<number>()(numbers.pipe(new_stream({ transform: (n, send, end) => (end ? end() : send(n + 1)) })));
  gives<Row>()(rows.pipe(new_stream('async', { transform: (row, send) => (is<Row>()(row), send.done(row)) })));
  const child = spawn('cat');
  gives<Buffer>()(texts.pipe(new_stream({ duplex: [child.stdin, child.stdout] })));
  // @ts-expect-error this kind takes no hints
  new_stream('lines', { values: [1] });
  // @ts-expect-error a number is not iterable
  new_stream({ values: 1 });
}

// prettier-ignore
export function ducts() {
  gives<string>()(new_stream({ duct: C.pull([1], C.$map(String)) }));
  gives<number>()(rows.pipe(new_stream({ duct: C.$map((row) => row.id) })));
  gives<Row>()(rows.pipe(new_stream({ duct: (row, send) => (is<Row>()(row), send(row)) })));
  gives<number[]>()(rows.pipe(new_stream({ duct: C.pull(C.$map((row: Row) => row.id), C.$collect()) })));
  gives<Row>()(rows.pipe(new_stream({ duct: C.$drain() })));
  // @ts-expect-error the step takes numbers
  rows.pipe(new_stream({ duct: C.$map((n: number) => n) }));
}

// prettier-ignore
export function pipelines(members: Member[]) {
  gives<Row>()(rows.pipe(new_stream({ pipeline: [] })));
  gives<number>()(rows.pipe(new_stream({ pipeline: [$map((row) => row.id)] })));
  gives<number>()(bytes.pipe(new_stream({ pipeline: [$split(), $map((line: string) => line.length)] })));
  gives<string>()(bytes.pipe(new_stream({ pipeline: [$split(), (line, send) => (is<string>()(line), send(line))] })));
  gives<Row>()(rows.pipe(new_stream({ pipeline: [(row, send) => (is<Row>()(row), send(row)), $((row: Row) => void row)] })));
  gives<number>()(new_stream({ pipeline: [texts, async function* (source) { for await (const text of source) yield text.length; }] }));
  gives<Buffer>()(bytes.pipe(new_stream({ pipeline: [createGzip(), $split(), $take(3), $encode()] })));
  gives<unknown>()(rows.pipe(new_stream({ pipeline: members })));
  gives<string>()(bytes.pipe(new_stream<Buffer, string>({ pipeline: [$split(), $take(3)] })));
  const pass = () => new_stream<Row>();
  rows.pipe(new_stream({ pipeline: [pass(), pass(), pass(), pass(), pass(), pass(), pass(), pass(), pass(), pass(), pass(), pass(), pass()] }));
  // @ts-expect-error the first member takes text
  rows.pipe(new_stream({ pipeline: [$split(), $take(3)] }));
  // @ts-expect-error the second member takes numbers
  new_stream({ pipeline: [$split(), $map((n: number) => n)] });
  // @ts-expect-error a source must come first
  new_stream({ pipeline: [$split(), texts] });
  // @ts-expect-error a number is no member
  new_stream({ pipeline: [$split(), 1] });
}

declare module 'steamduct' {
  interface Kinds {
    words(text: string, hints: 'upper'[], settings: { limit?: number }): Stream<never, string>;
    echo: typeof echo;
  }
}

const echo = (highWaterMark: number) => new PassThrough({ highWaterMark });

// prettier-ignore
export function addedKinds() {
  define_kind('words', (text, hints, { limit }) => new_stream({ values: (hints.includes('upper') ? text.toUpperCase() : text).split(' ', limit) }));
  define_kind('echo', echo);
  define_kind('undeclared', (count: number, _hints, _settings) => new_stream({ values: [count] }));
  gives<string>()(new_stream({ words: 'a b' }));
  gives<string>()(new_stream('upper', { words: 'a b' }, { limit: 1 }));
  gives<unknown>()(rows.pipe(new_stream({ echo: 1 })));
  // @ts-expect-error the factory is not the declared one
  define_kind('words', echo);
  // @ts-expect-error the seed is a string
  new_stream({ words: 1 });
  // @ts-expect-error a hint of another kind
  new_stream('lines', { words: 'a b' });
  // @ts-expect-error a hint of another kind
  new_stream('upper', { file });
  // @ts-expect-error no such setting
  new_stream({ words: 'a b' }, { limt: 1 });
  // @ts-expect-error the kind is not in `Kinds`
  new_stream({ undeclared: 1 });
}
