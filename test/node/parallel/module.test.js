const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { buildSync } = require('esbuild');
const D = require('steamduct');
const core = require('steamduct/core');
const { defineStep, planOf } = require('../../../src/core/step/define');
const { assignRoles } = require('../../../src/node/parallel/roles');
const { thrownBy } = require('../../core/helpers');
const { root, runNode, useFolder } = require('../../support/streams');
const cases = require('../../transforms/checklist/cases')('steps');
const { STEPS, alone, eager, outcomeOf, plain, seeded, textOf } = require('./tools');

const inFolder = useFolder();
const SCALE = path.join(__dirname, 'fixtures', 'scale.mjs');

function moduleOf(text, name = 'steps.js') {
  fs.writeFileSync(inFolder(name), text);
  return inFolder(name);
}

describe('the module', () => {
  const DOUBLE = '() => [(n, send) => send(2 * n)]';

  test.each([
    ['a path', () => moduleOf(`module.exports = ${DOUBLE};`, 'a #b%.js')],
    ['a relative path', () => path.relative('.', moduleOf(`module.exports = ${DOUBLE};`))],
    ['a file URL', () => pathToFileURL(moduleOf(`module.exports = ${DOUBLE};`))],
    ['the text of a file URL', () => pathToFileURL(moduleOf(`module.exports = ${DOUBLE};`)).href],
    ['a path without its extension', () => moduleOf(`module.exports = ${DOUBLE};`).slice(0, -3)],
    ['compiled to CommonJS', () => moduleOf(`exports.__esModule = true; exports.default = ${DOUBLE};`)],
    ['an async function', () => moduleOf(`module.exports = async ${DOUBLE};`)],
    ['an ES module', () => SCALE],
  ])('may be %s', async (_, make) => {
    const stream = D.$parallel(make(), { data: { factor: 2 } });
    expect(await outcomeOf([1, 2], stream)).toEqual({ items: [2, 4], error: undefined });
  });

  test('may give ducts, or no steps', async () => {
    const nested = (C) => [C.pull(C.$map(String), C.$as_line())];
    expect(textOf((await outcomeOf([1, 2], plain(nested))).items)).toBe('1\n2\n');
    expect(
      (
        await outcomeOf(
          [1, 2],
          plain(() => []),
        )
      ).items,
    ).toEqual([1, 2]);
  });

  test.each([
    ['module.exports = {};', 'ERR_BAD_ARGUMENT', /the default export of .*steps.js must be a function/],
    ['module.exports = () => {};', 'ERR_BAD_ARGUMENT', /must be a list of steps, but is undefined/],
    ['module.exports = () => [[1]];', 'ERR_BAD_ORDER', /gives a source/],
    [
      `module.exports = () => [require(${JSON.stringify(root)}).$pass()];`,
      'ERR_BAD_ARGUMENT',
      /'steamduct\/core'/,
    ],
    ['require("./missing");', 'MODULE_NOT_FOUND', /missing/],
  ])('is refused if it is %s, also with no input', async (text, code, message) => {
    const { error } = await outcomeOf([], D.$parallel(moduleOf(text)));
    expect([error.code, error.message]).toEqual([code, expect.stringMatching(message)]);
  });
});

test.each([
  [[], /first argument/],
  [[() => []], /first argument/],
  [['https://example.com/steps.js'], /first argument/],
  [[STEPS, { threads: 0 }], /threads/],
  [[STEPS, { threads: Infinity }], /threads/],
  [[STEPS, { ordered: 1 }], /ordered/],
  [[STEPS, { workers: 2 }], /unknown setting/],
  [[STEPS, { data: { f() {} } }], /data cannot pass/],
])('the arguments %j are refused at the call', (args, message) => {
  const error = thrownBy(() => D.$parallel(...args));
  expect([error.code, error.message]).toEqual(['ERR_BAD_ARGUMENT', expect.stringMatching(message)]);
});

describe('a step of the library', () => {
  // A repeated table has a repeated header, of which its parser warns.
  beforeEach(() => jest.spyOn(process, 'emitWarning').mockImplementation(() => {}));
  afterEach(() => jest.restoreAllMocks());
  const refusalOf = (...steps) => thrownBy(() => assignRoles(steps.map((step) => planOf('test', step))));

  test.each(Object.keys(cases))('%s gives what it gives alone, or is refused by name', async (key) => {
    const { name = key, args = [], many } = cases[key];
    const values = Array.from({ length: 10 }, () => many[0]).flat();
    // The arguments may be functions, so the steps are made here and the lanes run here.
    const make = () => [process.makeStep()];
    const hook = () => core[key](...args);
    require('node:vm').runInThisContext('process').makeStep = hook;
    const { items, error } = await outcomeOf(values, eager(make, { batch: 2, random: seeded(1) }));
    if (error?.code === 'ERR_BAD_ARGUMENT') {
      expect([items, error.message]).toEqual([
        [],
        expect.stringContaining(`$parallel: ${name} needs to see all`),
      ]);
      return;
    }
    const expected = await outcomeOf(values, ...alone(() => [hook()]));
    const form = items.some(Buffer.isBuffer) ? textOf : (list) => list;
    expect([form(items), error?.message]).toEqual([form(expected.items), expected.error?.message]);
  });

  test.each(['$take', '$skip', '$sort', '$enumerate', '$batch', '$count', '$unique'])(
    '%s is refused',
    (key) => {
      expect(refusalOf(core.$pass(), core[key](...(cases[key].args ?? []))).message).toContain(
        `${key} needs`,
      );
    },
  );

  test.each([
    (C) => [C.$({ first: 0 }, C.$take(2))],
    (C) => [C.$({ first: [0] }, C.$as_csv())],
    (C) => [C.$({ between: [0] }, C.$as_tsv())],
  ])('is refused under modifiers too (%#)', async (make) => {
    expect((await outcomeOf([[1]], plain(make))).error.message).toMatch(/^\$parallel: \$\w+ needs/);
  });

  test('is refused unless it is known to be safe', () => {
    expect(refusalOf(defineStep('$novel', () => ({ item() {} }))).message).toMatch(
      /^\$parallel: \$novel needs/,
    );
  });

  test('is refused if it is a reader below another step, a second writer, or after a JSON list', () => {
    expect(refusalOf(core.$split(), core.$parse_json_lines()).message).toContain(
      'can only be the first step',
    );
    expect(refusalOf(core.$as_csv(), core.$as_tsv()).message).toContain('$as_tsv is a second writer');
    expect(refusalOf(core.$as_json_list(), core.$pass()).message).toContain('must be the last step');
  });
});

describe('threads start', () => {
  const program = (module) => `
    const values = Array.from({ length: 50000 }, (_, n) => n);
    const stream = D.$parallel(${JSON.stringify(module)}, { threads: 1 });
    D.new_stream({ values }).pipe(stream).toArray().then((ids) => console.log([ids.length, ids.at(-1)].join(' ')));`;
  const WHERE = `import { threadId } from 'node:worker_threads';
    const id = await threadId;
    export default () => [(_n, send) => send(id)];`;
  const RESULT = { status: 0, stdout: '50000 1\n', stderr: '' };

  test('from a program that is an ES module given as text', async () => {
    const input = `import * as D from 'steamduct'; ${program(moduleOf(WHERE, 'where.mjs'))}`;
    expect(await runNode(['--input-type=module'], { input })).toEqual(RESULT);
  });

  test("from a user's minified bundle, far from the package", async () => {
    const contents = `const D = require('steamduct'); ${program(moduleOf(WHERE, 'where.mjs'))}`;
    const outfile = inFolder('bundle.js');
    buildSync({
      stdin: { contents, resolveDir: root },
      outfile,
      bundle: true,
      minify: true,
      platform: 'node',
    });
    expect(await runNode([outfile])).toEqual(RESULT);
  });
});
