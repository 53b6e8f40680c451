// Compile-time tests of what the predecessors' programs use, and of wrapped callbacks. Nothing here runs.
import { createReadStream } from 'node:fs';
import * as D from 'steamduct';
import * as C from 'steamduct/core';
import { Dataclass, DATOM, new_datom, select, VNR, wrap_datom, type DatomOf } from 'steamduct/datom';
import { gives, is, numbers, rows, texts, type Row } from './checks';

// As better-sqlite3 declares it.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Callable = (...args: any[]) => unknown;
declare function transaction<F extends Callable>(
  fn: F,
): { (...args: Parameters<F>): ReturnType<F>; deferred: F };
declare function timed<Args extends unknown[], Result>(
  fn: (...args: Args) => Result,
): (...args: Args) => Result;
declare function save(rows: Row[]): void;

// prettier-ignore
export function wrapped<T, F extends D.AsyncTransform<number, number>>(look: (item: T) => void, step: F) {
  gives<Row[]>()(rows.pipe(D.$batch()).pipe(D.$watch(transaction((batch) => { save(batch); }))));
  gives<Row[]>()(rows.pipe(D.$batch()).pipe(D.$watch(transaction((batch: Row[]) => { save(batch); }))));
  D.run(rows, D.$batch(), D.$watch(transaction((batch: Row[]) => { save(batch); })), D.$map((batch) => is<Row[]>()(batch)));
  gives<Row>()(rows.pipe(D.$watch(timed((row) => { is<Row>()(row); }))).pipe(D.$filter(timed((row) => row.id))));
  is<D.Stream<T, T>>()(D.$watch(look));
  gives<number>()(numbers.pipe(D.$async(step)));
}

// prettier-ignore
export async function streams(many: D.Stream<never, Row>[]) {
  gives<string | number>()(D.$merge(texts, numbers));
  gives<Row>()(D.$merge(...many));
  gives<number | boolean | string | typeof D.NULL>()(D.$merge([1, null], async function* () { yield Math.PI > 3; }, C.pull(['a'])));
  D.run(D.$merge(texts, createReadStream('a').pipe(D.$split())), D.$map((line) => is<string>()(line)));
  // @ts-expect-error a string is no source
  D.$merge('text');
  gives<Row>()(rows.pipe(D.$show_table({ keys: ['id'] })).pipe(D.$benchmark(null)).pipe(D.$stop_time(null)));
  gives<string[]>()(texts.pipe(D.$chunkify_toss((line) => line === '')));
  gives<number>()(texts.pipe(D.$chunkify_keep((line) => line.endsWith(';'), (lines) => lines.length)));
  is<number[]>()(await C.pull(
    [1], C.$once_before_first((send) => send(0)), C.$once_with_first((n, send) => send(n + 1)), C.$once_after_last((send) => send(9)),
    C.$({ last: 0 }, C.$map((n: number) => n * 2)), C.$drain((results) => results),
  ));
}

export function datoms(d: DatomOf<'^job', { id: number; $stamped?: boolean }> | DatomOf<'^other'>) {
  if (select(d, '^job#stamped:*')) is<number>()(d.id);
  else is<'^other'>()(d.$key);
  if (select(d, '^job#stamped:true')) is<true>()(d.$stamped);
  if (select(d, '^job#stamped:false')) is<number>()(d.id);
  else is<'^job' | '^other'>()(d.$key);
  is<number>()(wrap_datom('^outer', new_datom('^inner', { n: 1 })).$value.n);
  const { fresh_datom, Cupofdatom } = DATOM;
  is<true>()(fresh_datom('^a').$fresh);
  new Cupofdatom().cram('p');
  is<number>()(new VNR.Vnr({ ordering: 'total' }).cmp_fair([1], [2]));
  class Length extends Dataclass {
    static declaration = { fields: { size: 'cardinal' }, create: (text: string) => ({ size: Number(text) }) };
  }
  return new Length('3');
}
