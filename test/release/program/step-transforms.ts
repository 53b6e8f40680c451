import * as C from 'steamduct/core';
import { main, same } from './tools';

// prettier-ignore
main(async () => {
  same(await C.pull([1, 2], C.$pass(), C.$map((n) => n * 2), C.$transform((n) => `${n}`), C.$drain({ sink: [] as unknown[] })), ['2', '4']);
  same(await C.pull([1, 2], C.$drop(), C.$drain({ sink: [] as unknown[] })), []);
  same(await C.pull([1, 2, 3, 4], C.$skip(1), C.$filter((n) => n !== 3), C.$watch((n) => n.toFixed()), C.$take(1), C.$drain({ sink: [] as unknown[] })), [2]);
  same(await C.pull([1, 2], C.$sample(0, { seed: 1, headers: true } satisfies C.SampleSettings), C.$drain({ sink: [] as unknown[] })), [1]);
  same(await C.pull([{ a: 1, b: 2 }], C.$as_list('b', 'a'), C.$spread({ indexed: true } satisfies C.SpreadSettings), C.$drain({ sink: [] as unknown[] })), [[0, 2], [1, 1]]);
  const around: C.SurroundSettings<string> = { first: '[', before: '(', between: ',', after: ')', last: ']' };
  same(await C.pull(['a', 'b'], C.$surround(around), C.$join(''), C.$drain({ sink: [] as unknown[] })), ['[(a),(b)]']);
  const joiner: C.Joiner<number, number, number> = (a, b) => a + b;
  same(await C.pull([1, 2], C.$intersperse(joiner), C.$drain({ sink: [] as unknown[] })), [1, 3, 2]);
  same(await C.pull([1], C.$recycle((n: number) => n < 5, (n: number, send: C.Send<number>) => send(n * 2)), C.$drain({ sink: [] as unknown[] })), [8]);
  const regions = [{ $key: '<a' }, { $key: '^b' }, { $key: '>a' }] as const;
  same(await C.pull(regions, C.$on_datom('^b', (_d, _send) => {}), C.$validate_regions(), C.$drain({ sink: [] as unknown[] })), [regions[0], regions[2]]);

  same(await C.pull([1, 2, 3], C.$batch(2), C.$collect(), C.$drain({ sink: [] as unknown[] })), [[[1, 2], [3]]]);
  same(await C.pull([1, 2], C.$reduce((sum, n) => sum + n, 0), C.$count(), C.$drain({ sink: [] as unknown[] })), [3, 1]);
  same(await C.pull([1], C.$window({ width: 2, fallback: 0 } satisfies C.WindowSettings<number>), C.$drain({ sink: [] as unknown[] })), [[0, 1], [1, 0]]);
  same(await C.pull([1], C.$lookaround({ delta: 1, fallback: 0 } satisfies C.LookaroundSettings<number>), C.$drain({ sink: [] as unknown[] })), [[0, 1, 0]]);
  const order: C.SortSettings<string, number> = { key: (text) => text.length, direction: 'descending', sorter: (a, b) => a - b };
  same(await C.pull(['a', 'bb'], C.$sort(order), C.$drain({ sink: [] as unknown[] })), ['bb', 'a']);

  const upper: C.Stringify<string> = (text) => text.toUpperCase();
  same(await C.pull([{ a: 1 }], C.$as_text(), C.$stringify(upper), C.$as_line(), C.$as_json_line(), C.$drain({ sink: [] as unknown[] })), ['"{\\"A\\":1}\\n"\n']);
  const tags: C.JsonListTag[] = ['pretty', 'stream'];
  same(await C.pull([1], C.$as_json_list(...tags), C.$join(''), C.$drain({ sink: [] as unknown[] })), ['[\n  1\n  ]\n']);
  const right: C.Alignment = 'right';
  const table: C.TabulateSettings = { keys: ['a', 'b'], headings: false, width: 2, widths: [3], alignment: right, alignments: ['left'], pad: 0, ellipsis: '~', box: 'round', overflow: 'hide' };
  same(await C.pull([{ a: 'long', b: 1 }], C.$tabulate(table), C.$drain({ sink: [] as unknown[] })), ['╭───┬──╮', '│lo~│ 1│', '╰───┴──╯']);
  same(await C.pull([['a']], C.$tabulate({ fit: 5, headings: false }), C.$drain({ sink: [] as unknown[] })), ['┌───┐', '│ a │', '└───┘']);

  const chunks: C.Chunk[] = [Buffer.from([0x61, 0xff]), ';b'];
  same(await C.pull(chunks, C.$decode({ encoding: 'utf-8', invalid: 'replace' } satisfies C.DecodingSettings), C.$split({ matcher: ';', max_length: 9 } satisfies C.SplitSettings), C.$drain({ sink: [] as unknown[] })), ['a\ufffd', 'b']);
  const bad: [C.ErrorCode, number?, string?][] = [];
  const on_error = (error: C.RowError) => void bad.push([(error satisfies C.SteamductError).code, error.line, error.raw]);
  const csv = { headers: true, delimiter: ';', quote: "'", skip: 1, strict: true, lines: true, on_error } satisfies C.ParseCsvSettings;
  const fields: C.Fields = { a: '1', b: ';' };
  same(await C.pull(['title', 'a;b', "1;';'", '2'], C.$parse_csv(csv), C.$drain({ sink: [] as unknown[] })), [fields]);
  same(await C.pull(['1\nx\n'], C.$parse_json_lines({ on_error } satisfies C.ParseJsonLinesSettings), C.$drain({ sink: [] as unknown[] })), [1]);
  same(bad, [['ERR_BAD_ROW', 4, '2'], ['ERR_BAD_JSON', 2, 'x']]);
  const tsv = { names: 'inline', comments: '//', empty: false, splitter: '|', unescape: true } satisfies C.SplitTsvSettings;
  same(await C.pull(['a|b\n// c\n1|2\\t3\n'], C.$split_tsv(tsv), C.$drain({ sink: [] as unknown[] })), [{ a: '1', b: '2\t3' }]);
  const writing: C.AsCsvSettings = { headers: ['a'], delimiter: ';', newline: '\r\n', bom: true, escape_formulas: false };
  same(await C.pull([{ a: '=1' }], C.$as_csv(writing), C.$join(''), C.$drain({ sink: [] as unknown[] })), ['\ufeffa\r\n=1\r\n']);
  same(await C.pull([{ a: 1 }], C.$as_tsv('a', { stringify: (value) => `<${value}>` } satisfies C.AsTsvSettings), C.$skip(1), C.$drain({ sink: [] as unknown[] })), ['<1>\n']);
});
