import { new_stream, type Stream } from 'steamduct';
import { pull, type SourceDuct } from 'steamduct/core';
import { new_datom } from 'steamduct/datom';

export const lines: Stream<never, string> = new_stream('lines', { file: 'a.txt' });
export const numbers: SourceDuct<number> = pull([1]);
export const key: '^n' = new_datom('^n').$key;

// @ts-expect-error without 'lines' the items are Buffers
export const chunks: Stream<never, string> = new_stream({ file: 'a.txt' });
