// A program with kinds of its own that are named as built-in ones. Nothing here runs.
import { define_kind, new_stream, type Stream } from 'steamduct';
import { gives } from '../checks';

declare module 'steamduct' {
  interface Kinds {
    glob(pattern: string, hints: 'sizes'[], settings: { depth?: number }): Stream<never, number>;
    stream(source: NodeJS.ReadableStream, hints: 'lines'[]): Stream<never, Date>;
  }
}

define_kind('glob', (pattern, _hints, { depth = 0 }) => new_stream({ values: [pattern.length + depth] }));
define_kind('stream', () => new_stream({ values: [new Date()] }));
gives<number>()(new_stream({ glob: '*' }));
gives<number>()(new_stream('sizes', { glob: '*' }, { depth: 1 }));
gives<Date>()(new_stream('lines', { stream: process.stdin }));
gives<string>()(new_stream('lines', { file: 'a' }));
// @ts-expect-error a setting of the built-in kind
new_stream({ glob: '*' }, { allow_empty: true });
// @ts-expect-error a hint of the built-in kind
new_stream('gzip', { stream: process.stdin });
