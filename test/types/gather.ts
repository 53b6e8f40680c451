// Compile-time tests of the transforms that flatten, number and group. Nothing here runs.
import * as D from 'steamduct';
import * as C from 'steamduct/core';
import { gives, is, numbers, rows, texts, type Row } from './checks';

declare const web: ReadableStream<number>;
declare const list: Row[];

// prettier-ignore
export function flattening() {
  gives<string>()(texts.pipe(D.$flat_map((line) => line.split(' '))));
  gives<number>()(rows.pipe(D.$flat_map((row) => (row.id > 0 ? [row.id] : []))));
  gives<number | typeof D.NULL>()(rows.pipe(D.$flat_map((row) => new Set([row.id, null]))));
  gives<string>()(texts.pipe(D.$flat_map((file) => D.new_stream('lines', { file }))));
  gives<Row>()(texts.pipe(D.$flat_map(async (_url, { signal }) => (is<AbortSignal>()(signal), list))));
  gives<string>()(rows.pipe(D.$flat_map(async function* (row) { yield row.name; })));
  gives<number>()(rows.pipe(D.$flat_map(function* (row) { yield row.id; })));
  gives<number>()(texts.pipe(D.$flat_map(() => web)));
  gives<[number, Row]>()(rows.pipe(D.$enumerate(1)));
  void D.run(list, D.$flat_map((row) => [row.name]), D.$enumerate(), D.$watch(([n, name]) => name.repeat(n)));
  // @ts-expect-error a text is not taken for its characters
  rows.pipe(D.$flat_map((row) => row.name));
  // @ts-expect-error a number is no source
  numbers.pipe(D.$flat_map((n) => n));
}

// prettier-ignore
export function grouping() {
  gives<Row>()(rows.pipe(D.$unique()).pipe(D.$unique('id')).pipe(D.$unique({ sorted: true })));
  gives<Row>()(rows.pipe(D.$unique((row) => row.id, { sorted: true })));
  gives<[string, number]>()(rows.pipe(D.$count_by('name')));
  gives<[number, number]>()(texts.pipe(D.$count_by((line) => line.length, { sorted: true })));
  gives<[string, number]>()(texts.pipe(D.$map((line) => line.split(' '))).pipe(D.$count_by(0)));
  gives<[string, number]>()(rows.pipe(D.$reduce_by('name', (sum, row) => sum + row.id, () => 0)));
  gives<[number, Row[]]>()(rows.pipe(D.$reduce_by((row) => row.id, (all, row) => [...all, row], (): Row[] => [])));
  gives<Row>()(rows.pipe(D.$sort({ key: 'name', memory: 1e6, temp_dir: '.' })).pipe(D.$sort({ key: (row) => row.id })));
  void D.run(list, D.$count_by('name'), D.$watch(([name, count]) => name.repeat(count)));
  // @ts-expect-error each key needs a value of its own
  rows.pipe(D.$reduce_by('name', (sum: number) => sum, 0));
}

// prettier-ignore
export function steps() {
  C.pull(list, C.$flat_map((row) => [row.name]), C.$unique(), C.$enumerate(), C.$watch((pair) => is<[number, string]>()(pair)), C.$drain());
  C.pull(list, C.$count_by('id'), C.$watch((pair) => is<[number, number]>()(pair)), C.$drain());
  // @ts-expect-error a step has no files
  C.$sort({ memory: 1e6 });
}
