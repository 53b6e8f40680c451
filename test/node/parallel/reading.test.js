const fs = require('node:fs');
const D = require('steamduct');
const { from, range, sleep, steady, until, useFolder } = require('../../support/streams');
const { alone, eager, outcomeOf, plain, seeded, textOf } = require('./tools');

const inFolder = useFolder();
const NUMBERS = range(600).join('\n');

test('a file is decoded, parsed and written in the threads, and comes back as few chunks of bytes', async () => {
  const events = range(60_000).map((id) => ({ id, level: id % 3 ? 'info' : 'error', text: 'é'.repeat(20) }));
  fs.writeFileSync(inFolder('in'), events.map((event) => `${JSON.stringify(event)}\n`).join(''));
  const errors = (C, { level }, { threadId }) => [
    C.$parse_json_lines(),
    C.$filter((event) => event.level === level),
    C.$map(({ id, text }) => [id, text, threadId]),
    C.$as_json_line(),
  ];
  const stream = plain(errors, { data: { level: 'error' }, threads: 2 });
  const chunks = await D.new_stream({ file: inFolder('in') })
    .pipe(stream)
    .toArray();
  const rows = textOf(chunks)
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect([chunks.every(Buffer.isBuffer), chunks.length < rows.length / 5]).toEqual([true, true]);
  expect(rows.map(([id, text]) => id + text).join()).toBe(
    range(20_000)
      .map((n) => 3 * n + events[0].text)
      .join(),
  );
  expect(new Set(rows.map((row) => row[2])).size).toBeGreaterThan(1);
});

describe('the threads get the work', () => {
  const quoted = `a,b\n${'1,"x\r\ny"\r\n"say ""hi""",5" nail\r\n'.repeat(200)}`;
  const lines = Buffer.from(NUMBERS);

  test.each([
    ['lines', '$split', {}, [lines]],
    ['lines that end in CR', '$split', {}, [Buffer.from(NUMBERS.replaceAll('\n', '\r'))]],
    ['lines that are longer than a block', '$split', {}, [Buffer.from(`${'x'.repeat(500)}\n`.repeat(50))]],
    ['lines of bytes', '$split', { encoding: 'buffer' }, [lines]],
    ['a matcher', '$split', { matcher: '0\n' }, [Buffer.from(NUMBERS.repeat(3))]],
    ['strings', '$split', {}, [NUMBERS]],
    ['UTF-16LE', '$split', {}, [Buffer.from(`\ufeff${NUMBERS}`, 'utf16le')]],
    ['UTF-16BE', '$split', {}, [Buffer.from(`\ufeff${NUMBERS}`, 'utf16le').swap16()]],
    ['Shift JIS', '$split', { encoding: 'shift_jis' }, [lines]],
    ['items that are lines', '$parse_json_lines', { lines: true }, NUMBERS.split('\n')],
    ['TSV', '$split_tsv', { names: 'inline' }, [Buffer.from(`a\tb\n${'1\t2\n'.repeat(900)}`)]],
    ['CSV with quotes', '$parse_csv', {}, [Buffer.from(quoted)]],
    ['CSV after a damaged row', '$parse_csv', { goesOn: true }, [Buffer.from(`${quoted}"a"b,1\n${quoted}`)]],
  ])('of %s', async (_, reader, settings, chunks) => {
    const read = (C, { reader, settings: { goesOn, ...settings } }, { threadId }) => [
      C[reader]({ ...settings, ...(goesOn && { on_error() {}, on_warning() {} }) }),
      C.$map((row) => [row, threadId]),
    ];
    const data = { reader, settings };
    const { items, error } = await outcomeOf(chunks, eager(read, { data, block: 200, threads: 1 }));
    const expected = await outcomeOf(chunks, ...alone(read, data));
    expect([items.map(([row]) => row), error]).toEqual([expected.items.map(([row]) => row), undefined]);
    expect(items.slice(items.length * 0.7, -1).filter(([, id]) => id === 0)).toEqual([]);
  });
});

test('the chunks of the source are left as they are', async () => {
  const chunk = Buffer.from(`${NUMBERS}\n`.repeat(5));
  const { items } = await outcomeOf(
    [chunk, chunk],
    eager((C) => [C.$split()], { block: 100_000 }),
  );
  expect([items.length, chunk.toString()]).toEqual([6000, `${NUMBERS}\n`.repeat(5)]);
});

test('lines of bytes that a step keeps stay as they were', async () => {
  const keeping = (C, _data, _threads, kept = []) => [
    C.$split({ encoding: 'buffer' }),
    C.$({ last: null }, (line, send) => (line ? kept.push(line) : kept.forEach((one) => send(Number(one))))),
  ];
  const { items } = await outcomeOf([Buffer.from(NUMBERS)], eager(keeping));
  expect(items.sort((a, b) => a - b)).toEqual(range(600));
});

test('a line leaves as soon as its end has come, and an LF that follows its CR makes no line', async () => {
  const stream = eager((C) => [C.$split({ encoding: 'utf-8' })]);
  const seen = [];
  stream.on('data', (line) => seen.push(line));
  for (const [index, chunk] of ['a\n', 'b\r', '\nc\nd', 'e\r'].entries()) {
    stream.write(Buffer.from(chunk));
    await until(() => seen.length > index);
  }
  await D.run(stream.end());
  expect(seen).toEqual(['a', 'b', 'c', 'de']);
});

test.each([
  ['lines that are taken for chunks', ['1', '2', '3'], 'ERR_NO_LINE_END'],
  ['an item that is no chunk', [`${NUMBERS}\n`, 5], 'ERR_BAD_ITEM'],
  ['one long string without a line end', [JSON.stringify(range(500))], undefined],
  [
    'strings and bytes in turn',
    [`${NUMBERS}\r`, Buffer.from(`\n${NUMBERS}`), `\n${NUMBERS}\n{`],
    'ERR_BAD_JSON',
  ],
])('%s: as in one thread', async (_, chunks, code) => {
  const parsing = (C) => [C.$parse_json_lines()];
  const { items, error } = await outcomeOf(chunks, eager(parsing, { random: seeded(1) }));
  const expected = await outcomeOf(chunks, ...alone(parsing));
  expect([items, error?.code, error?.message]).toEqual([expected.items, code, expected.error?.message]);
});

test('a reader that cannot be cut reads in one thread', async () => {
  const listing = (C) => [C.$parse_json_list(), C.$as_json_line()];
  const { items } = await outcomeOf([Buffer.from(JSON.stringify(range(600), null, 1))], eager(listing));
  expect(textOf(items)).toBe(`${NUMBERS}\n`);
});

test('a large input that cannot be cut gives one warning', async () => {
  const warn = jest.spyOn(process, 'emitWarning').mockImplementation(() => {});
  const element = Buffer.from(`"${'x'.repeat(2 ** 20)}",`);
  const measuring = (C) => [C.$parse_json_list(), C.$map((text) => text.length)];
  const { items } = await outcomeOf(['[', ...range(18).map(() => element), '""]'], plain(measuring));
  const warnings = warn.mock.calls.map(([message]) => message);
  warn.mockRestore();
  expect([items.length, warnings]).toEqual([19, [expect.stringContaining('runs in one thread')]]);
});

describe('a writer', () => {
  const late = (C, { bad }) => [
    C.$filter((n) => n >= 30),
    C.$map((n) => (n === bad ? { other: n } : n % 2 ? { a: n, b: 0 } : { b: 0, a: n })),
    C.$as_csv({ bom: true }),
  ];

  test.each(range(6))(
    'writes the header of the first row once, and first, in any order (%i)',
    async (seed) => {
      const settings = { data: {}, ordered: false, threads: 3, random: seeded(seed) };
      const [header, ...rows] = textOf((await outcomeOf(range(90), eager(late, settings))).items).split('\n');
      expect([header, rows.sort()]).toEqual(['\ufeffb,a', ['', ...range(60).map((n) => `0,${n + 30}`)]]);
    },
  );

  test('keeps the order of columns that were parsed above', async () => {
    const writing = (C) => [C.$filter((row) => row.city > 20), C.$as_csv()];
    const table = ['city,2024,2023', ...range(22).map((n) => `${n},a,b`)].join('\n');
    const { items } = await outcomeOf([table], D.$parse_csv({ headers: true }), eager(writing));
    expect(textOf(items)).toBe('city,2024,2023\n21,a,b\n');
  });

  test("counts its rows over all threads, for an error's sake", async () => {
    const { items, error } = await outcomeOf(range(90), eager(late, { data: { bad: 80 } }));
    const expected = await outcomeOf(range(90), ...alone(late, { bad: 80 }));
    expect([textOf(items), error.message]).toEqual([textOf(expected.items), expected.error.message]);
    expect(error.stack).toContain('row 51 ');
  });

  test.each([
    [(C) => [C.$as_csv({ headers: ['a'] })], 'a\n'],
    [(C) => [C.$as_tsv('a', 'b')], 'a\tb\n'],
    [(C) => [C.$as_json_list()], '[]'],
  ])('begins and ends its text on empty input (%#)', async (make, text) => {
    expect(textOf((await outcomeOf([], plain(make))).items)).toBe(text);
  });
});

describe('rejects', () => {
  const parsing = (C) => [C.$parse_json_lines()];
  const isBad = (n) => n % 7 === 0;
  const input = () => [
    Buffer.from(
      range(600)
        .map((n) => (isBad(n) ? `bad ${n}` : n))
        .join('\n'),
    ),
  ];

  test('gets what it gets in one thread, and is closed before the run resolves', async () => {
    const [shared, single] = ['shared', 'single'].map((name) => inFolder(name));
    const writing = (file) => D.new_stream('write', 'lines', { file });
    const { items } = await outcomeOf(input(), eager(parsing, { rejects: writing(shared) }));
    const text = fs.readFileSync(shared, 'utf8');
    await outcomeOf(input(), D.$parse_json_lines({ rejects: writing(single) }));
    expect([items, text]).toEqual([range(600).filter((n) => !isBad(n)), fs.readFileSync(single, 'utf8')]);
    expect(text).toContain('{"line":596,"raw":"bad 595","code":"ERR_BAD_JSON"');
  });

  test('holds the run back while it is slow', async () => {
    let count = 0;
    let release;
    const gate = new Promise((resolve) => (release = resolve));
    function* bad() {
      for (; release; count++) yield `${'x'.repeat(100_000)}\n`;
    }
    const rejects = [D.$map_async(() => gate)];
    const running = D.run(from(bad()), eager(parsing, { rejects, block: 1000 }));
    await until(() => count > 0);
    await sleep(300);
    const taken = await steady(() => count);
    release();
    release = undefined;
    await running;
    expect(taken).toBeLessThan(2000);
  });

  test('fails the run if it fails', async () => {
    const failure = new Error('full');
    const rejects = D.$watch(({ line }) => {
      if (line > 500) throw failure;
    });
    expect((await outcomeOf(input(), eager(parsing, { rejects }))).error).toBe(failure);
  });

  test('is refused without a parser that can go on', async () => {
    const { error } = await outcomeOf(
      ['a\n'],
      plain((C) => [C.$split()], { rejects: D.$pass() }),
    );
    expect([error.code, error.message]).toEqual([
      'ERR_BAD_ARGUMENT',
      expect.stringContaining('rejects needs'),
    ]);
  });
});

test('of a large file, the main thread works only on the start', async () => {
  fs.writeFileSync(inFolder('in'), `${'x'.repeat(999)}\n`.repeat(9000));
  const whereRead = (C, _data, { threadId }) => [C.$split(), C.$map(() => threadId)];
  const ids = await D.new_stream({ file: inFolder('in') })
    .pipe(plain(whereRead, { threads: 2 }))
    .toArray();
  expect(ids).toHaveLength(9000);
  expect(ids.filter((id) => id === 0).length).toBeLessThan(300);
});
