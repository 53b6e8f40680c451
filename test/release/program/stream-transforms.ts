import * as D from 'steamduct';
import type * as C from 'steamduct/core';
import { from, gives, main, same } from './tools';

// prettier-ignore
main(async () => {
  await gives(from(1, 2).pipe(D.$pass()).pipe(D.$map((n) => n * 2)).pipe(D.$transform((n) => `${n}`)), ['2', '4']);
  await gives(from(1, 2).pipe(D.$drop()), []);
  await gives(from(1, 2, 3, 4).pipe(D.$skip(1)).pipe(D.$filter((n) => n !== 3)).pipe(D.$watch((n) => n.toFixed())).pipe(D.$take(1)), [2]);
  await gives(from(1, 2).pipe(D.$sample(0, { seed: 1, headers: true } satisfies D.SampleSettings)), [1]);
  await gives(from({ a: 1, b: 2 }).pipe(D.$as_list('b', 'a')).pipe(D.$spread({ indexed: true } satisfies D.SpreadSettings)), [[0, 2], [1, 1]]);
  const around: D.SurroundSettings<string> = { first: '[', before: '(', between: ',', after: ')', last: ']' };
  await gives(from('a', 'b').pipe(D.$surround(around)).pipe(D.$join('')), ['[(a),(b)]']);
  const joiner: D.Joiner<number, number, number> = (a, b) => a + b;
  await gives(from(1, 2).pipe(D.$intersperse(joiner)), [1, 3, 2]);
  await gives(from(1).pipe(D.$recycle((n: number) => n < 5, (n: number, send: C.Send<number>) => send(n * 2))), [8]);
  const regions = [{ $key: '<a' }, { $key: '^b' }, { $key: '>a' }] as const;
  await gives(D.new_stream({ values: regions }).pipe(D.$on_datom('^b', (_d, _send) => {})).pipe(D.$validate_regions()), [regions[0], regions[2]]);

  await gives(from(1, 2, 3).pipe(D.$batch(2)).pipe(D.$collect()), [[[1, 2], [3]]]);
  await gives(from(1, 2).pipe(D.$reduce((sum, n) => sum + n, 0)).pipe(D.$count()), [3, 1]);
  await gives(from(1).pipe(D.$window({ width: 2, fallback: 0 } satisfies D.WindowSettings<number>)), [[0, 1], [1, 0]]);
  await gives(from(1).pipe(D.$lookaround({ delta: 1, fallback: 0 } satisfies D.LookaroundSettings<number>)), [[0, 1, 0]]);
  const order: D.SortSettings<string, number> = { key: (text) => text.length, direction: 'descending', sorter: (a, b) => a - b };
  await gives(from('a', 'bb').pipe(D.$sort(order)), ['bb', 'a']);

  const upper: D.Stringify<string> = (text) => text.toUpperCase();
  await gives(from({ a: 1 }).pipe(D.$as_text()).pipe(D.$stringify(upper)).pipe(D.$as_line()).pipe(D.$as_json_line()), ['"{\\"A\\":1}\\n"\n']);
  const tags: D.JsonListTag[] = ['pretty', 'stream'];
  await gives(from(1).pipe(D.$as_json_list(...tags)).pipe(D.$join('')), ['[\n  1\n  ]\n']);
  const right: D.Alignment = 'right';
  const table: D.TabulateSettings = { keys: ['a', 'b'], headings: false, width: 2, widths: [3], alignment: right, alignments: ['left'], pad: 0, ellipsis: '~', box: 'round', overflow: 'hide' };
  await gives(from({ a: 'long', b: 1 }).pipe(D.$tabulate(table)), ['╭───┬──╮', '│lo~│ 1│', '╰───┴──╯']);
  await gives(from(['a']).pipe(D.$tabulate({ fit: 5, headings: false })), ['┌───┐', '│ a │', '└───┘']);

  const chunks: D.Chunk[] = [Buffer.from([0x61, 0xff]), ';b'];
  await gives(from(...chunks).pipe(D.$decode({ encoding: 'utf-8', invalid: 'replace' } satisfies D.DecodingSettings)).pipe(D.$split({ matcher: ';', max_length: 9 } satisfies D.SplitSettings)), ['a\ufffd', 'b']);
  const bad: [D.ErrorCode, number?, string?][] = [];
  const on_error = (error: D.RowError) => void bad.push([(error satisfies D.SteamductError).code, error.line, error.raw]);
  const csv = { headers: true, delimiter: ';', quote: "'", skip: 1, strict: true, lines: true, on_error } satisfies D.ParseCsvSettings;
  const fields: D.Fields = { a: '1', b: ';' };
  await gives(from('title', 'a;b', "1;';'", '2').pipe(D.$parse_csv(csv)), [fields]);
  await gives(from('1\nx\n').pipe(D.$parse_json_lines({ on_error } satisfies D.ParseJsonLinesSettings)), [1]);
  same(bad, [['ERR_BAD_ROW', 4, '2'], ['ERR_BAD_JSON', 2, 'x']]);
  const tsv = { names: 'inline', comments: '//', empty: false, splitter: '|', unescape: true } satisfies D.SplitTsvSettings;
  await gives(from('a|b\n// c\n1|2\\t3\n').pipe(D.$split_tsv(tsv)), [{ a: '1', b: '2\t3' }]);
  const writing: D.AsCsvSettings = { headers: ['a'], delimiter: ';', newline: '\r\n', bom: true, escape_formulas: false };
  await gives(from({ a: '=1' }).pipe(D.$as_csv(writing)).pipe(D.$join('')), ['\ufeffa\r\n=1\r\n']);
  await gives(from({ a: 1 }).pipe(D.$as_tsv('a', { stringify: (value) => `<${value}>` } satisfies D.AsTsvSettings)).pipe(D.$skip(1)), ['<1>\n']);
});
