// Compile-time tests of 'steamduct/core'. Nothing here runs.
import { Readable } from 'node:stream';
import * as C from 'steamduct/core';
import { pull, $, $async, $drain, $filter, $map, $take, type Send } from 'steamduct/core';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `is<T>()(value)` compiles only if the type of `value` is exactly `T`. */
declare function is<Expected>(): <Actual>(
  value: Actual,
  ...proof: Same<Actual, Expected> extends true ? [] : [never]
) => void;

/** `gives<T>()(duct)` compiles only if the items of a source duct have exactly the type `T`. */
declare function gives<Expected>(): <Actual>(
  duct: C.SourceDuct<Actual>,
  ...proof: Same<Actual, Expected> extends true ? [] : [never]
) => void;

declare const numbers: number[];
declare const texts: string[];
declare const rows: { id: number; name: string }[];
type Row = (typeof rows)[number];

// prettier-ignore
export function theChecksCanFail() {
  // @ts-expect-error a number is no string
  is<string>()(numbers[0]);
  // @ts-expect-error `any` does not pass
  is<string>()(JSON.parse(''));
  // @ts-expect-error the items are numbers
  gives<string>()(pull(numbers));
}

// prettier-ignore
export function sources() {
  gives<number>()(pull(numbers));
  gives<string>()(pull('abc'));
  gives<string>()(pull(new Set(texts)));
  gives<number>()(pull(function* () { yield* numbers; }));
  gives<string>()(pull(async function* () { yield* texts; }));
  gives<number>()(pull(C.new_value_source(numbers)));
  gives<number>()(pull(C.new_push_source<number>()));
  gives<string>()(pull(Readable.from(texts), $map((chunk) => String(chunk))));
  // @ts-expect-error the source takes numbers
  C.new_push_source<number>().send('1');
  // @ts-expect-error a number is no source
  pull(42, $drain());
}

// prettier-ignore
export function steps() {
  gives<number>()(pull(numbers, (n, send) => (is<number>()(n), send(n + 1))));
  gives<number>()(pull(numbers, $((n, send) => (is<number>()(n), send(n + 1)))));
  gives<string>()(pull(numbers, $<number, string>((n, send) => send(n.toFixed()))));
  gives<string>()(pull(numbers, $((n, send: Send<string>) => send(n.toFixed()))));
  gives<string>()(pull(numbers, (n: number, send: Send<string>) => send(n.toFixed())));
  gives<number>()(pull(numbers, $((_n, send) => (send(C.symbols.end), send.end()))));
  // @ts-expect-error the output type defaults to the input type
  pull(numbers, $((n, send) => send(n.toFixed())));
  // @ts-expect-error so it does for a bare step
  pull(numbers, (n, send) => send(n.toFixed()));
  // @ts-expect-error the step does not fit its source
  pull(texts, $<number>((n, send) => send(n)));
  // @ts-expect-error the step does not fit the step above
  pull(numbers, $map(String), $map((n: number) => n));
  // @ts-expect-error a step for numbers cannot take strings as well
  pull([1, 'a'], $<number>((n, send) => send(n)));
}

// prettier-ignore
export function modifiers() {
  gives<number>()(pull(numbers, $({ last: null }, (n, send) => (is<number | null>()(n), send(n ?? 0)))));
  gives<number>()(pull(numbers, $({ leapfrog: (n) => n > 1 }, (n, send) => (is<number>()(n), send(n)))));
  gives<string>()(pull(texts, $({ first: '[', last: ']' }, (text, send) => send(text))));
  const [first, last] = [Symbol(), null];
  pull(numbers, $({ first, last }, (n, send) => (typeof n === 'number' ? send(n) : is<symbol | null>()(n))));
  // @ts-expect-error the function also gets null
  pull(numbers, $({ last: null }, (n, send) => send(n)));
  // @ts-expect-error no such modifier
  $({ frist: 1 }, (n: number, send) => send(n));
}

// prettier-ignore
export function asynchronousSteps() {
  gives<number>()(pull(numbers, $async((n, send, done) => (is<number>()(n), send(n), done()))));
  gives<number>()(pull(numbers, $async({ concurrency: 2 }, async (n, send) => (is<number>()(n), send(n)))));
  gives<string>()(pull(numbers, $async(async (n, send: Send<string>) => send(n.toFixed()))));
  // @ts-expect-error concurrency is a number
  $async({ concurrency: '2' }, async (_n, _send) => {});
}

// prettier-ignore
export async function sinks() {
  is<undefined>()(await pull(numbers, $drain()));
  is<string[]>()(await pull(numbers, $map((n) => n.toFixed()), $drain((results) => is<string[]>()(results))));
  is<undefined>()(await pull(numbers, $drain(() => {})));
  is<number[]>()(await pull(numbers, $drain({ sink: [] })));
  const collected = await pull(numbers, $drain({ sink: [] }));
  is<number[]>()(collected);
  is<number[]>()(await pull(numbers, $drain({ sink: [] }, (results) => is<number[]>()(results))));
  is<number[]>()(await pull(numbers, $drain({ sink: numbers })));
  is<number[]>()(await pull(numbers, { sink: numbers }));
  is<string[]>()(await pull(numbers, $map((n) => n.toFixed()), $drain({ sink: [] }, (results) => is<string[]>()(results))));
  const mapped = await pull(numbers, $map((n) => n.toFixed()), $drain({ sink: [] }));
  is<string[]>()(mapped);
  const summer = { sum: 0, push: (n: number) => void n };
  is<typeof summer>()(await pull(numbers, $drain({ sink: summer })));
  is<'circuit'>()(pull(numbers, { sink: true }).type);
  is<'circuit'>()(pull(numbers, $take(1), { sink: true, on_end: () => {} }).type);
  // @ts-expect-error the sink takes strings
  pull(numbers, $drain({ sink: texts }));
  // @ts-expect-error the sink takes strings
  pull(numbers, { sink: texts });
  // @ts-expect-error on_end expects strings
  pull(numbers, $drain((_results: string[]) => {}));
  // @ts-expect-error an open duct cannot be awaited
  pull(numbers, $take(1)).then(() => {});
}

// prettier-ignore
export async function ducts() {
  const source = pull(rows, $map((row) => row.id));
  const through = pull($map((n: number) => n.toFixed()), $filter((text) => text.length > 1));
  const sink = pull($map((text: string) => text.length > 2), $drain({ sink: [] }));
  is<C.ThroughDuct<number, string>>()(through);
  is<C.SinkDuct<string, boolean[]>>()(sink);
  is<boolean[]>()(await pull(source, through, sink));
  is<C.ThroughDuct<number, string>>()(pull((n: number, send) => send(n + 1), $map((n) => n.toFixed())));
  is<C.ThroughDuct<number, string[]>>()(pull(through, C.$collect()));
  gives<number>()(pull(source, pull(), $take(1)));
  gives<string>()(pull(source, pull($take<number>(1), $map((n) => n.toFixed()))));
  gives<number>()(pull(numbers, ...numbers.map((k) => $map((n: number) => n + k))));
  const more = $map((n: number) => n + 1);
  is<number[]>()(await pull(numbers, more, more, more, more, more, more, more, more, more, more, more, more, $drain({ sink: [] })));
  pull(rows, $map((row) => row.name), pull($filter((name: string) => name.length > 0), $drain((names) => is<string[]>()(names))));
  // @ts-expect-error the sink duct takes strings
  pull(source, sink);
  // @ts-expect-error the through duct takes numbers
  pull(texts, through);
  // @ts-expect-error an open duct of steps is no source
  pull(through, $drain()).then(() => {});
  // @ts-expect-error a source must come first
  pull(through, source);
}

// prettier-ignore
export function transforms() {
  gives<Row>()(pull(rows, C.$pass(), C.$drop(), C.$skip(1), $take(1), C.$sample(0.5, { seed: 1 })));
  gives<Row>()(pull(rows, C.$watch((row) => is<Row>()(row)), $filter((row) => row.id)));
  gives<string>()(pull([1, 'a'], $filter((item) => typeof item === 'string')));
  gives<number>()(pull(rows, C.$transform((row) => row.id), C.$reduce((a, b) => a + b)));
  gives<string>()(pull(rows, C.$reduce((text, row) => text + row.name, '')));
  gives<Row[]>()(pull(rows, C.$collect()));
  gives<Row>()(pull(rows, C.$batch(), C.$spread()));
  gives<[number, Row]>()(pull(rows, C.$batch(2), C.$spread({ indexed: true })));
  gives<Row | number>()(pull(rows, C.$count()));
  gives<Row>()(pull(rows, C.$count((count) => is<number>()(count))));
  gives<(number | null)[]>()(pull(numbers, C.$window()));
  gives<number[]>()(pull(numbers, C.$lookaround({ fallback: 0 })));
  gives<string>()(pull(texts, C.$surround({ first: '[', last: ']' })));
  gives<number | string>()(pull(numbers, C.$surround({ between: texts[0] })));
  gives<number | string>()(pull(numbers, C.$intersperse(null, texts[0], (last) => last.toFixed())));
  gives<number>()(pull(numbers, C.$intersperse((a, b) => (a < b ? a + b : null))));
  gives<Row>()(pull(rows, C.$sort({ key: 'id' }), C.$sort({ key: (row) => row.name, sorter: (a, b) => a.localeCompare(b) })));
  gives<Row>()(pull(rows, C.$sort({ sorter: (a, b) => a.id - b.id }), C.$sort({ key: 'id', sorter: (a, b) => a - b })));
  gives<[string, number]>()(pull(rows, C.$as_list('name', 'id')));
  gives<string>()(pull(rows, C.$as_text((row) => row.name), C.$stringify(), C.$as_json_line(), C.$as_json_list('pretty'), C.$join()));
  gives<string>()(pull(rows, C.$as_line()));
  gives<Buffer<ArrayBuffer>>()(pull([Buffer.alloc(1)], C.$as_line()));
  gives<string>()(pull(rows, C.$tabulate({ keys: ['id'], box: 'round' })));
  gives<number>()(pull(numbers, C.$recycle((n) => n > 9, (n, send) => send(n - 9), $map((n) => n + 1))));
  // @ts-expect-error numbers are no lists
  pull(numbers, C.$spread());
  // @ts-expect-error numbers are no rows
  pull(numbers, C.$tabulate());
  // @ts-expect-error no such direction
  C.$sort({ direction: 'up' });
  // @ts-expect-error no such tag
  C.$as_json_list('ugly');
  // @ts-expect-error $drop takes no count
  C.$drop(1);
}
