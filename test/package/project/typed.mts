import { $, $map, $parse_csv, new_stream, run, type Stream } from 'steamduct';
import { $drain, pull } from 'steamduct/core';
import { new_datom } from 'steamduct/datom';

declare module 'steamduct' {
  interface Kinds {
    words(text: string): Stream<never, string>;
  }
}

const lengths = new_stream({ words: 'a b' })
  .pipe($((word, send) => send(word.trim())))
  .pipe($map((word) => word.length));
await run(lengths, new_stream('write', 'lines', { file: 'lengths.txt' }));

// A user's own declarations must be able to name the types.
export const parser = $parse_csv();

export const numbers: number[] = await pull([1], $drain({ sink: [] }));
export const key: '^n' = new_datom('^n').$key;

// @ts-expect-error a number needs 'lines'
lengths.pipe(new_stream('write', { file: 'lengths.txt' }));
