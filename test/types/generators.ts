// Compile-time tests of generator functions that take a signal. Nothing here runs.
import { $lockstep, $map, $merge, new_stream, run, type GeneratorOptions } from 'steamduct';
import * as C from 'steamduct/core';
import { gives, is, numbers, rows, type Row } from './checks';

declare function ticks(options: GeneratorOptions): AsyncGenerator<number>;
declare function names(source: AsyncIterable<Row>, options: { signal: AbortSignal }): AsyncGenerator<string>;

// prettier-ignore
export function sources() {
  run(async function* ({ signal }) { is<AbortSignal>()(signal); yield 1; }, (n, _send) => is<number>()(n));
  run(function* ({ signal }: GeneratorOptions) { yield signal.aborted; }, $map((flag) => is<boolean>()(flag)));
  run(ticks, $map((n) => is<number>()(n)));
  gives<boolean>()(new_stream({ values: async function* ({ signal }) { yield signal.aborted; } }));
  gives<boolean | number>()($merge(async function* ({ signal }) { yield signal.aborted; }, ticks));
  gives<[Row, boolean]>()(rows.pipe($lockstep(async function* ({ signal }) { yield signal.aborted; })));
  C.pull(async function* ({ signal }: C.GeneratorOptions) { yield signal.aborted; }, C.$map((flag) => is<boolean>()(flag)));
}

// prettier-ignore
export function members() {
  run(rows, names, $map((name) => is<string>()(name)));
  run(numbers, async function* (source: AsyncIterable<number>, { signal }: GeneratorOptions) { if (!signal.aborted) yield* source; }, $map((n) => is<number>()(n)));
  gives<string>()(rows.pipe(new_stream({ pipeline: [names] })));
  gives<number>()(rows.pipe(new_stream({ pipeline: [async function* (source) { for await (const row of source) yield row.id; }] })));
  // @ts-expect-error the generator takes rows
  run(numbers, names);
}
