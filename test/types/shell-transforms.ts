// Compile-time tests of the transforms as streams. Nothing here runs.
import * as D from 'steamduct';
import { $filter, $map, type NULL } from 'steamduct';
import type { DatomOf } from 'steamduct/datom';
import { bytes, gives, is, numbers, rows, texts, type Row } from './checks';

type Fields = Record<string, string>;
declare const flag: boolean;

// prettier-ignore
export function basics() {
  gives<Row>()(rows.pipe(D.$pass()).pipe(D.$drop()).pipe(D.$skip(1)).pipe(D.$take(1)).pipe(D.$sample(0.5, { seed: 1 })));
  gives<Row>()(rows.pipe(D.$watch((row) => is<Row>()(row))).pipe($filter((row) => row.id)));
  gives<string>()(D.new_stream({ values: [1, 'a'] }).pipe($filter((item): item is string => typeof item === 'string')));
  gives<string>()(texts.pipe($filter(Boolean)).pipe(D.$watch(console.log)));
  gives<Row>()(rows.pipe($filter((row: { id: number }) => row.id)));
  is<D.Stream<Row>>()($filter((row: Row) => row.id));
  // @ts-expect-error the function takes numbers
  texts.pipe($filter((n: number) => n));
  gives<string>()(rows.pipe(D.$transform((row) => row.id)).pipe($map(String)));
  gives<[string, number]>()(rows.pipe(D.$as_list('name', 'id')));
  gives<string>()(texts.pipe(D.$surround({ first: '[', last: ']' })));
  gives<number | string>()(numbers.pipe(D.$surround({ between: String() })));
  gives<number>()(numbers.pipe(D.$intersperse((a, b) => (a < b ? a + b : null))));
  gives<string>()(texts.pipe(D.$intersperse('"', ',')).pipe(D.$intersperse()));
  gives<number | string>()(numbers.pipe(D.$intersperse(null, String(), (last) => last.toFixed())));
  gives<number>()(numbers.pipe(D.$recycle((n) => n > 9, (n, send) => send(n - 9))));
  // @ts-expect-error the function takes numbers
  texts.pipe($map((n: number) => n));
  // @ts-expect-error $drop takes no count
  D.$drop(1);
}

// prettier-ignore
export function nullTravelsAsNULL() {
  gives<string | typeof NULL>()(rows.pipe($map((row) => row.name.at(0))));
  gives<string>()(rows.pipe($map((row) => row.name.at(0))).pipe($filter((item): item is string => item !== D.NULL)));
  gives<number | typeof NULL>()(D.new_stream({ values: [1, null] }));
  gives<number | typeof NULL>()(numbers.pipe(D.$window()).pipe(D.$spread()));
  gives<number | typeof NULL>()(numbers.pipe(D.$surround({ last: null })));
}

// prettier-ignore
export function gathering() {
  gives<number>()(numbers.pipe(D.$reduce((a, b) => a + b)));
  gives<string>()(rows.pipe(D.$reduce((text, row) => text + row.name, '')));
  gives<Row[]>()(rows.pipe(D.$collect()));
  gives<Row>()(rows.pipe(D.$batch()).pipe(D.$spread()));
  gives<[number, Row]>()(rows.pipe(D.$batch(2)).pipe(D.$spread({ indexed: true })));
  gives<Row | [number, Row]>()(rows.pipe(D.$batch(2)).pipe(D.$spread({ indexed: flag })));
  gives<Row | number>()(rows.pipe(D.$count()));
  gives<Row>()(rows.pipe(D.$count((count) => is<number>()(count))));
  gives<(number | null)[]>()(numbers.pipe(D.$window()));
  gives<number[]>()(numbers.pipe(D.$lookaround({ fallback: 0 })));
  gives<Row>()(rows.pipe(D.$sort({ key: 'id', sorter: (a, b) => a - b })).pipe(D.$sort({ sorter: (a, b) => a.id - b.id })));
  gives<Row>()(rows.pipe(D.$sort({ key: (row) => row.name, sorter: (a, b) => a.localeCompare(b) })).pipe(D.$sort()));
  // @ts-expect-error numbers are no lists
  numbers.pipe(D.$spread());
  // @ts-expect-error no such direction
  D.$sort({ direction: 'up' });
}

// prettier-ignore
export function text() {
  gives<string>()(rows.pipe(D.$as_text((row) => row.name)).pipe(D.$stringify()).pipe(D.$as_json_line()).pipe(D.$as_json_list('pretty')).pipe(D.$join()));
  gives<Buffer>()(rows.pipe(D.$as_line()).pipe(D.$encode()));
  gives<Buffer>()(bytes.pipe(D.$as_line()));
  gives<string>()(rows.pipe(D.$tabulate({ keys: ['id'], box: 'round' })));
  // @ts-expect-error numbers are no rows
  numbers.pipe(D.$tabulate());
  // @ts-expect-error rows are no text
  rows.pipe(D.$encode());
}

// prettier-ignore
export function formats(settings: D.ParseCsvSettings, tsv: D.SplitTsvSettings) {
  gives<string>()(bytes.pipe(D.$decode()).pipe(D.$decode('latin1', { invalid: 'replace' })).pipe(D.$decode({ encoding: 'hex' })));
  gives<string>()(bytes.pipe(D.$split()));
  gives<Buffer>()(texts.pipe(D.$split({ encoding: 'buffer' })));
  gives<Fields>()(bytes.pipe(D.$parse_csv({ on_error: (error) => is<D.RowError>()(error) })));
  gives<string[]>()(bytes.pipe(D.$parse_csv({ headers: false })));
  gives<Record<'a' | 'b', string>>()(bytes.pipe(D.$parse_csv({ headers: ['a', 'b'] })));
  gives<Fields | string[]>()(bytes.pipe(D.$parse_csv(settings)));
  gives<string[]>()(bytes.pipe(D.$split_tsv()));
  gives<Fields>()(bytes.pipe(D.$split_tsv({ names: 'inline' })));
  gives<Fields | string[]>()(bytes.pipe(D.$split_tsv(tsv)));
  gives<unknown>()(bytes.pipe(D.$parse_json_lines()));
  gives<Row>()(bytes.pipe(D.$parse_json_lines<Row>()));
  gives<string>()(rows.pipe(D.$as_csv({ bom: true })));
  gives<string>()(rows.pipe(D.$as_list('id')).pipe(D.$as_tsv('id', { escape_formulas: false })));
  // @ts-expect-error rows are no text
  rows.pipe(D.$parse_csv());
  // @ts-expect-error numbers are no rows
  numbers.pipe(D.$as_csv());
  // @ts-expect-error no such setting
  D.$parse_csv({ delimter: ';' });
}

// prettier-ignore
export function shellOnly() {
  gives<Row>()(rows.pipe(D.$show('rows')).pipe(D.$benchmark()).pipe(D.$benchmark.summarize()).pipe(D.$throttle_items(9)));
  gives<Row>()(rows.pipe(D.$stop_time((milliseconds) => is<number>()(milliseconds))));
  gives<Buffer>()(bytes.pipe(D.$throttle_bytes(9)));
  gives<[string, Buffer]>()(texts.pipe(D.$read_file()));
  gives<string>()(texts.pipe(D.$read_file({ encoding: 'utf8', bare: true })));
  // @ts-expect-error rows are no paths
  rows.pipe(D.$read_file());
}

// prettier-ignore
export function datoms(events: D.Stream<never, DatomOf<'^a', { x: number }> | DatomOf<'^b', { y: string }>>) {
  events.pipe(D.$validate_regions()).pipe(D.$on_datom('^a', (d) => is<number>()(d.x))).pipe(D.$on_datom('^b', (d, send) => send(d)));
}

export type Settings = [
  D.AsCsvSettings,
  D.AsTsvSettings,
  D.DecodingSettings,
  D.LookaroundSettings,
  D.ParseJsonLinesSettings,
  D.SampleSettings,
  D.SortSettings<Row>,
  D.SplitSettings,
  D.SpreadSettings,
  D.SurroundSettings<string>,
  D.TabulateSettings,
  D.WindowSettings,
  D.FileSettings,
  D.UrlSettings,
];
