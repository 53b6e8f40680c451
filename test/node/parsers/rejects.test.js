const fs = require('node:fs');
const { Writable } = require('node:stream');
const { setImmediate: nextLoop, setTimeout: sleep } = require('node:timers/promises');
const D = require('steamduct');
const { z } = require('zod');
const { runNode, useFolder } = require('../../support/streams');

const inFolder = useFolder();
const recordsIn = (file) => fs.readFileSync(file, 'utf8').split('\n').filter(Boolean).map(JSON.parse);
const into = (list) => D.$((item) => void list.push(item));
const slowly = (list) => D.$async(async (item, _send) => void list.push(await nextLoop(item)));
const toFile = (file, ...hints) => D.new_stream('write', 'lines', ...hints, { file });
/** Lines of which every second is bad. */
const mixed = (count) =>
  Array.from({ length: count }, (_, index) => (index % 2 ? `x${index}\n` : `${index}\n`)).join('');

test.each([
  ['$parse_csv', 'a,b\n1,2\n3,4,5\n6,7\n', { line: 3, raw: '3,4,5', code: 'ERR_BAD_ROW' }],
  ['$parse_json_lines', '1\n{\n2', { line: 2, raw: '{', code: 'ERR_BAD_JSON' }],
  ['$parse_json_list', '[1,\nx,2]', { line: 2, raw: 'x', code: 'ERR_BAD_JSON' }],
])('%s has written its bad rows when run resolves', async (name, text, reject) => {
  const [rows, file] = [[], inFolder('rejects.jsonl')];
  await D.run([text], D[name]({ rejects: toFile(file, 'atomic') }), into(rows));
  expect([rows.length, recordsIn(file)]).toEqual([
    2,
    [{ ...reject, message: expect.stringContaining(name) }],
  ]);
});

test('the file is emptied when no row is bad', async () => {
  const file = inFolder('rejects.jsonl');
  fs.writeFileSync(file, 'old');
  await D.run(['1\n'], D.$parse_json_lines({ rejects: toFile(file) }));
  expect(recordsIn(file)).toEqual([]);
});

test('takes a list of members with a foreign stream, and calls on_error too', async () => {
  const [lines, file] = [[], inFolder('bad.txt')];
  const sink = fs.createWriteStream(file);
  const rejects = [D.$map(({ raw }) => `${raw};`), sink];
  await D.run(
    [mixed(4)],
    D.$parse_json_lines({ rejects, on_error: async ({ line }) => lines.push(await sleep(1, line)) }),
  );
  expect([fs.readFileSync(file, 'utf8'), lines, sink.closed]).toEqual(['x1;x3;', [2, 4], true]);
});

test('a slow stream holds the parser back', async () => {
  let [found, ahead] = [0, 0];
  const taken = [];
  const on_error = () => (ahead = Math.max(ahead, ++found - taken.length));
  await D.run([mixed(24000)], D.$parse_json_lines({ rejects: slowly(taken), on_error }));
  expect(taken).toHaveLength(12000);
  expect(ahead).toBeLessThan(6000);
}, 30000);

test('a stream that has had enough does not stop the parser', async () => {
  const [rows, taken] = [[], []];
  await D.run([mixed(3000)], D.$parse_json_lines({ rejects: [D.$take(2), into(taken)] }), into(rows));
  expect([rows.length, taken.length]).toEqual([1500, 2]);
});

test.each([
  ['no other fault', ''],
  ['bad bytes further on', '\xff'],
])('an early end below closes it well, with %s', async (_, tail) => {
  const file = inFolder('rejects.jsonl');
  const parser = D.$parse_json_lines({ rejects: toFile(file, 'atomic') });
  await D.run([Buffer.from(`x\n1\n2\n3\n${tail}`, 'latin1')], parser, D.$take(1));
  expect(recordsIn(file).map(({ raw }) => raw)).toEqual(['x']);
});

describe('its failure fails the run', () => {
  const failure = new Error('no room');

  test.each([
    ['write', () => new Writable({ objectMode: true, write: (_item, _encoding, done) => done(failure) })],
    [
      'end',
      () =>
        new Writable({
          objectMode: true,
          write: (_item, _encoding, done) => done(),
          final: (done) => done(failure),
        }),
    ],
  ])('at its %s', async (_, make) => {
    const file = inFolder('good.jsonl');
    await expect(
      D.run([mixed(2000)], D.$parse_json_lines({ rejects: make() }), toFile(file, 'atomic')),
    ).rejects.toBe(failure);
    expect(fs.existsSync(file)).toBe(false);
  });

  test('if it cannot be opened, or is the input', async () => {
    const file = inFolder('in.jsonl');
    fs.writeFileSync(file, mixed(4));
    const runWith = (target) =>
      D.run(D.new_stream('read', { file }), D.$parse_json_lines({ rejects: toFile(target) }));
    await expect(runWith(inFolder())).rejects.toMatchObject({ code: 'EISDIR' });
    await expect(runWith(file)).rejects.toMatchObject({ code: 'ERR_SAME_FILE' });
    expect(fs.readFileSync(file, 'utf8')).toBe(mixed(4));
  });
});

describe('when the run fails later', () => {
  const failure = new Error('later');
  function* failing() {
    yield mixed(600);
    throw failure;
  }
  const throwing = () =>
    D.$((value) => {
      if (value === 'last') throw failure;
    });
  const cases = [
    ['above', (parser) => D.run(failing(), parser), 'later'],
    [
      'in the parser',
      (parser) => D.run([Buffer.from(`${mixed(600)}\xff`, 'latin1')], parser),
      'not valid UTF-8',
    ],
    ['below', (parser) => D.run([`${mixed(600)}"last"\n`, '1\n'.repeat(50000)], parser, throwing()), 'later'],
  ];

  test.each(cases)('%s, the bad rows so far are written', async (_, start, message) => {
    const [taken, file] = [[], inFolder('rejects.jsonl')];
    await expect(start(D.$parse_json_lines({ rejects: toFile(file) }))).rejects.toThrow(message);
    expect(recordsIn(file)).toHaveLength(300);
    await expect(start(D.$parse_json_lines({ rejects: slowly(taken) }))).rejects.toThrow(message);
    expect(taken).toHaveLength(300);
  });

  describe.each([false, true])('after the input has ended, with atomic: %s', (atomic) => {
    test.each([
      ['a file', (file) => toFile(file, 'atomic')],
      ['a file before a step', (file) => [toFile(file, 'atomic'), into([])]],
      ['a partition', (file) => D.$partition('code', () => toFile(file, 'atomic'))],
    ])('%s keeps its old content, and the run rejects', async (_, make) => {
      const file = inFolder('rejects.jsonl');
      fs.writeFileSync(file, 'old');
      const parser = D.$parse_json_lines({ rejects: make(file) });
      await expect(D.run(['x\n"last"\n'], parser, throwing(), { atomic })).rejects.toBe(failure);
      expect([fs.readFileSync(file, 'utf8'), fs.readdirSync(inFolder())]).toEqual(['old', ['rejects.jsonl']]);
    });
  });

  test.each(cases)('%s, an atomic file keeps its old content', async (_, start, message) => {
    const file = inFolder('rejects.jsonl');
    fs.writeFileSync(file, 'old');
    await expect(start(D.$parse_json_lines({ rejects: toFile(file, 'atomic') }))).rejects.toThrow(message);
    expect([fs.readFileSync(file, 'utf8'), fs.readdirSync(inFolder())]).toEqual(['old', ['rejects.jsonl']]);
  });
});

test('an abort does not wait for a stream that hangs', async () => {
  const controller = new AbortController();
  const rejects = new Writable({ objectMode: true, write: () => controller.abort() });
  const running = D.run([mixed(9000)], D.$parse_json_lines({ rejects }), { signal: controller.signal });
  await expect(running).rejects.toMatchObject({ name: 'AbortError' });
  expect(rejects.destroyed).toBe(true);
});

test('refuses at the call what cannot be written to, and lists rejects among the settings', () => {
  expect(() => D.$parse_csv({ rejects: 'bad.jsonl' })).toThrow(/\$parse_csv, rejects: "bad.jsonl"/);
  expect(() => D.$parse_csv({ reject: 1 })).toThrow(/unknown setting 'reject'.*'rejects'/);
});

test('a string that is written with an encoding stands for bytes', async () => {
  for (const reader of [D.$split(), D.$parse_json_lines({ rejects: into([]) })]) {
    expect((await reader.end('310a32', 'hex').toArray()).map(Number)).toEqual([1, 2]);
  }
});

describe('a stream waits', () => {
  test('for each call of an async on_error, in the order of the input', async () => {
    const seen = [];
    const on_error = async ({ raw }) => seen.push(await sleep(raw === 'x1' ? 10 : 0, raw));
    await D.run([mixed(4)], D.$parse_json_lines({ on_error }), into(seen));
    expect(seen).toEqual([0, 'x1', 2, 'x3']);
    const failure = new Error('not saved');
    await expect(D.run(['x'], D.$parse_json_lines({ on_error: () => Promise.reject(failure) }))).rejects.toBe(
      failure,
    );
  });

  test('for an async schema', async () => {
    const [rows, bad] = [[], []];
    const schema = z.number().refine(async (value) => sleep(5 - value, value % 2 === 1));
    await D.run(['[1,2,3,4,5]'], D.$parse_json_list({ schema, rejects: into(bad) }), into(rows));
    expect([rows, bad.map(({ raw }) => raw)]).toEqual([
      [1, 3, 5],
      ['2', '4'],
    ]);
  });
});

test('takes a schema of arktype, which is a function and no CommonJS', async () => {
  const input = `const D = require('steamduct');
    const schema = require('arktype').type({ a: { id: 'string.numeric.parse' } });
    const on_error = ({ column, message }) => console.log(column, /\\(a.id: /.test(message));
    D.run(['[{"a":{"id":"1"}},{"a":{}}]'], D.$parse_json_list({ schema, on_error }), D.$((row) => console.log(row)));`;
  const { stdout } = await runNode(['-'], { input });
  expect(stdout.trim().split('\n').sort()).toEqual(['a true', '{ a: { id: 1 } }']);
}, 30000);

test('without on_warning, a doubt is a warning of the process', async () => {
  const input = `const D = require('steamduct'); D.run(['12345678901234567890\\n'.repeat(3)], D.$parse_json_lines());`;
  const { stderr } = await runNode(['-'], { input });
  expect(stderr.match(/SteamductWarning: \$parse_json_lines: line \d/g)).toHaveLength(1);
});
