// Compile-time tests of typed rows. Nothing here runs.
import * as D from 'steamduct';
import * as C from 'steamduct/core';
import { z } from 'zod';
import { bytes, gives, is } from './checks';

const COLUMNS = { id: 'bigint', day: 'optional.date' } as const satisfies D.Columns;

// prettier-ignore
export function typedRows() {
  gives<{ id: number; price: number; paid: boolean; day: Date; note: string | null }>()(
    bytes.pipe(D.$parse_csv({ columns: { id: 'integer', price: 'number', paid: 'boolean', day: 'date', note: 'optional.text' }, decimal: ',' })),
  );
  gives<{ tags: string[]; kind: 'a' | 'b' }>()(
    bytes.pipe(D.$parse_csv({ columns: { tags: (text) => text.split(' '), kind: z.enum(['a', 'b']) }, rejects: D.$drop() })),
  );
  gives<{ id: bigint; day: Date | null }>()(bytes.pipe(D.$parse_csv({ columns: COLUMNS, headers: ['id', 'day'] })));
  gives<{ id: bigint }>()(bytes.pipe(D.$parse_csv({ columns: COLUMNS, schema: z.object({ id: z.bigint() }) })));
  const [named, sized] = [C.$parse_csv({ columns: COLUMNS }), C.$parse_csv({ columns: { size: (text) => text.length } })];
  is<C.Step<C.Chunk, D.TypedRow<typeof COLUMNS>>>()(named);
  is<C.Step<C.Chunk, { size: number }>>()(sized);
  D.$parse_csv({ on_table: (table) => is<D.TableInfo>()(table), comments: (line) => line.startsWith('#') });
  // @ts-expect-error there is no such type
  D.$parse_csv({ columns: { id: 'int' } });
}
