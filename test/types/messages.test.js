const path = require('node:path');
const ts = require('typescript');

jest.setTimeout(120_000);

const MISFIT = "Type 'string' is not assignable to type 'number'";

// In each program « mark where the error must stand. The texts must all be in its message.
const CASES = [
  ['run(texts, «$map((n: number) => n + 1))', "'Stream<number, number>'", MISFIT],
  ['run(numbers, $map(String), $take(1), «$map((n: number) => n), $take(1), { signal })', MISFIT],
  ["run(['a'], «$((n: number) => {}))", MISFIT],
  ["run(rows, «new_stream('write', { file: 'a' }))", "Type 'Row' is not assignable to type 'Chunk'"],
  ['run(texts, «C.$map((n: number) => n))', "'Step<number, number>'", '<string, '],
  ['run(texts, «(n: number, send: C.Send<number>) => send(n))', '(n: number', '<string, '],
  ['run(texts, «double)', "'AsyncIterable<string>' is not assignable to type 'AsyncIterable<number>'"],
  ['run(texts, $watch(«(n: number) => { n++; }))', MISFIT],
  ['texts.pipe($watch(«(n: number) => { n++; }))', MISFIT],
  ['texts.pipe(«$map((n: number) => n))', MISFIT],
  ['new_stream({ pipeline: [texts, «$map((n: number) => n)] })', MISFIT],
  ['new_stream(«{ file: 1 })', "property 'file'"],
  ['texts.pipe($tap(«$map((n: number) => n)))', MISFIT],
  ["C.pull(['a'], «C.$map((n: number) => n), C.$drain())", MISFIT],
  ['C.pull([1], C.$map(String), «C.$watch((n: number) => { n++; }))', MISFIT],
  ['numbers.pipe($async(«async (n) => n + 1))', 'use $map_async'],
  ['run(numbers, $async({ concurrency: 2 }, «async (n: number) => n + 1))', 'use $map_async'],
  ['C.pull([1], C.$async(«async (n) => n + 1))', 'use $map_async'],
];

const HEAD = [
  "import { $, $async, $map, $take, $tap, $watch, new_stream, run } from 'steamduct';",
  "import * as C from 'steamduct/core';",
  "import { numbers, rows, texts } from './checks';",
  'declare const signal: AbortSignal;',
  'declare function double(source: AsyncIterable<number>): AsyncGenerator<number>;',
].join(' ');

let errors;
beforeAll(() => {
  const name = path.join(__dirname, 'refused.ts').replaceAll(path.sep, '/');
  const text = [HEAD, ...CASES.map(([code]) => `${code.replace(/«/g, '')};`)].join('\n');
  const { options } = ts.convertCompilerOptionsFromJson(
    require('./tsconfig.json').compilerOptions,
    __dirname,
  );
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (file) => (file === name ? text : readFile(file));
  const program = ts.createProgram([name], options, host);
  errors = program
    .getSemanticDiagnostics(program.getSourceFile(name))
    .map(({ file, start, messageText }) => ({
      ...file.getLineAndCharacterOfPosition(start),
      message: ts.flattenDiagnosticMessageText(messageText, '\n'),
    }));
});

test.each(CASES.map(([code, ...texts], index) => [code, texts, index + 1]))('%s', (code, texts, line) => {
  const found = errors.filter((error) => error.line === line);
  expect(found.map(({ character }) => character)).toEqual([code.indexOf('«')]);
  for (const text of texts) expect(found[0].message).toContain(text);
  expect(found[0].message).not.toContain("type 'never'");
});
