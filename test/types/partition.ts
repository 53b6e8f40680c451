// Compile-time tests of `$partition`. Nothing here runs.
import { $as_csv, $map, $partition, new_stream, run } from 'steamduct';
import { gives, is, rows, type Row } from './checks';

const target = (name: string) => [$as_csv(), new_stream('write', { file: name })] as const;

gives<Row>()(rows.pipe($partition('name', (_key, name) => target(name))));

void run(
  rows,
  $partition(
    (row) => row.name.length,
    (key, name) => (is<number>()(key), [$as_csv(), new_stream('write', { file: name }, { preserve: 'a' })]),
    { sorted: true },
  ),
  $map((row) => is<Row>()(row)),
);

void run(
  rows,
  $partition('name', (key) => (is<string>()(key), new_stream('write', 'lines', { file: key }))),
);

// @ts-expect-error: `make` must return a target.
$partition('name', () => {});
