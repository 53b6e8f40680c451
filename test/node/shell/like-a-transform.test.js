const { PassThrough, Readable, Writable, pipeline } = require('node:stream');
const D = require('steamduct');
const C = require('steamduct/core');
const { collect, numbers, range, sleep, useFolder } = require('../../support/streams');
const { event, textOf } = require('../guarantees/tools');

const inFolder = useFolder();
const error = new Error('bad chunk');

const stages = {
  $async: (use) => D.$async(async (chunk, _send) => use(chunk)),
  'a concurrent $async': (use) => D.$async({ concurrency: 4 }, async (chunk, _send) => use(chunk)),
  $through: (use) => D.$through((chunk, _encoding, done) => void use(chunk).then(() => done(), done)),
  'a pipeline': (use) => D.new_stream({ pipeline: [D.$pass(), stages.$async(use)] }),
  'a duct': (use) =>
    D.new_stream({
      duct: C.pull(
        C.$pass(),
        C.$async(async (chunk, _send) => use(chunk)),
      ),
    }),
  'a track': (use) => D.$select(() => ({ key: 0 }), [stages.$async(use)]),
  'a generator': (use) =>
    D.new_stream({
      pipeline: [
        async function* (source) {
          for await (const chunk of source) yield await use(chunk);
        },
      ],
    }),
};
const written = (stream, chunk) => new Promise((resolve) => stream.write(chunk, resolve));

describe.each(Object.entries(stages))('the callback of a write to %s', (_name, make) => {
  test('comes when the step is through with the chunk', async () => {
    let seen = '';
    const stream = make(async (chunk) => void (await sleep(3), (seen += chunk))).resume();
    const buffer = Buffer.alloc(1);
    for (const letter of 'abcd') expect(await written(stream, buffer.fill(letter))).toBeFalsy();
    expect(seen).toBe('abcd');
    await event(stream.end(), 'close');
  });

  test("carries the step's error", async () => {
    const stream = make(async (n) => (await sleep(3), n === 1 && Promise.reject(error))).on(
      'error',
      () => {},
    );
    const answers = await Promise.all([0, 1, 2].map((n) => written(stream, n)));
    expect(answers.map((answer) => answer ?? 'well')).toEqual(['well', error, error]);
  });
});

test("the callback of a write carries a synchronous step's error", async () => {
  const stream = D.$map(JSON.parse).on('error', () => {});
  expect((await written(stream, '{')).name).toBe('SyntaxError');
});

test('callbacks do not keep concurrent calls from overlapping', async () => {
  let [open, most] = [0, 0];
  const stream = stages['a concurrent $async'](async () => {
    most = Math.max(most, ++open);
    await sleep(20);
    open--;
  });
  await Promise.all(range(8).map((n) => written(stream, n)));
  expect(most).toBe(4);
});

test('a buffer that is filled again for Writable.toWeb reaches a file as it was', async () => {
  const writer = Writable.toWeb(D.new_stream('write', { file: inFolder('a') })).getWriter();
  const buffer = Buffer.alloc(70_000);
  for (const letter of 'abc') await writer.write(buffer.fill(letter));
  await writer.close();
  expect(textOf(inFolder('a'))).toBe([...'abc'].map((letter) => letter.repeat(70_000)).join(''));
});

describe('an encoding', () => {
  test.each([
    ['$split', () => D.$split(), ['a', 'b']],
    ['$decode', () => D.$decode(), ['a\nb']],
    ['$parse_csv', () => D.$parse_csv(), [{ a: 'b' }]],
    ['$encode', () => D.$encode(), [Buffer.from('a\nb')]],
    ['a pipeline', () => D.new_stream({ pipeline: [D.$split()] }), ['a', 'b']],
  ])('makes bytes of a string for %s', async (_name, make, expected) => {
    expect(await collect(make().end('610a62', 'hex'))).toEqual(expected);
    expect(await collect(make().setDefaultEncoding('hex').end('610a62'))).toEqual(expected);
  });

  test('is told to $through', async () => {
    const stream = D.$through((chunk, encoding, done) => done(null, `${chunk} ${encoding}`));
    expect(await collect(stream.end('ff', 'hex'))).toEqual(['ff hex']);
  });

  test('leaves the string alone for a step of items, as in object mode', async () => {
    expect(await collect(D.$map((item) => item).end('ff', 'hex'))).toEqual(['ff']);
  });

  test('that is the default of a file holds for what is piped in too', async () => {
    const file = D.new_stream('write', { file: inFolder('a') }).setDefaultEncoding('hex');
    file.write('61');
    await D.run(['62', '63'], file);
    expect(textOf(inFolder('a'))).toBe('abc');
  });
});

describe.each([
  ['a PassThrough', () => new PassThrough({ objectMode: true })],
  ['$', () => D.$((item, send) => send(item))],
  ['$map', () => D.$map((item) => item)],
  [
    '$spread',
    () =>
      D.new_stream({
        duct: C.pull(
          C.$map((item) => [item]),
          C.$spread(),
        ),
      }),
  ],
  ['a pass', () => D.new_stream()],
])('on %s', (_name, make) => {
  test('read() gives what was just written', () => {
    const stream = make();
    expect(range(100).map((n) => (stream.write(n), stream.read()))).toEqual(range(100));
  });

  test.each([false, true])('push() comes behind it (piped: %p)', async (isPiped) => {
    const stream = make();
    const last = isPiped ? stream.pipe(D.$pass()) : stream;
    stream.write('a');
    stream.push('b');
    stream.end('c');
    expect(await collect(last)).toEqual(['a', 'b', 'c']);
  });

  test('push(null) ends the output', async () => {
    const stream = make();
    stream.write('a');
    stream.push(null);
    expect(await stream.toArray()).toEqual(['a']);
  });
});

describe.each([
  ['an endless source', () => Readable.from(numbers())],
  ['a short source', () => Readable.from(range(3))],
  ['an idle source', () => Object.assign(new PassThrough({ objectMode: true }), { first: 0 })],
])('with %s', (_name, source) => {
  test.each([1, 2])(
    'leaving a loop over the last of %i stages tells stream.pipeline what Node does',
    async (count) => {
      const verdict = async (make) => {
        const members = [source(), ...range(count).map(() => make())];
        if ('first' in members[0]) members[0].write(0);
        const told = new Promise((resolve) => pipeline(members, resolve));
        for await (const item of members.at(-1)) if (item === 0) break;
        return [(await told)?.code, members[0].destroyed];
      };
      expect(await verdict(() => D.$map((n) => n))).toEqual(
        await verdict(() => new PassThrough({ objectMode: true })),
      );
    },
  );
});
