const { randomBytes } = require('node:crypto');
const fs = require('node:fs');
const { Readable } = require('node:stream');
const D = require('steamduct');
const { collect, from, range, useFolder } = require('../../support/streams');
const { stagesAndBridge } = require('./stages');
const { $into, event, keeper, record, saved, turn } = require('./tools');

const inFolder = useFolder();
const odd = ['', 0, -0, false, NaN, 0n, Symbol('s'), Buffer.alloc(0), [], [[]], [1, 2], {}, () => {}];
odd.push(new Uint8Array(2), new Error('only an item'), D.NULL, Symbol.for('end'), D.PASS, D.DROP);

function expectSame(items) {
  expect(items).toHaveLength(odd.length);
  items.forEach((item, index) => expect(item).toBe(odd[index]));
}

describe.each(stagesAndBridge)('%s keeps odd items', (_name, make) => {
  test('between our streams', async () => {
    const items = [];
    await D.run(from(odd).pipe(make()).pipe($into(items)));
    expectSame(items);
  });

  test('between streams of Node', async () => {
    const sink = Readable.from(odd).pipe(make()).pipe(keeper());
    await event(sink, 'finish');
    expectSame(sink.items);
  });
});

test('for await gets odd items', async () => expectSame(await collect(from(odd).pipe(D.$pass()))));

test('a promise is an item like any other', async () => {
  const promise = Promise.resolve(1);
  const stage = from([promise]).pipe(D.$pass());
  const items = record(stage, 'data');
  await event(stage, 'end');
  expect(items[0]).toBe(promise);
});

test('a list that is the source is not changed', async () => {
  const values = Object.freeze([1, null, 3]);
  expect(await collect(from(values).pipe(D.$pass()))).toEqual([1, D.NULL, 3]);
});

test('a write stream passes on the very items that it got, empty ones too', async () => {
  const items = ['a', '', Buffer.alloc(0), Buffer.from('b'), new Uint8Array([99])];
  const passed = await collect(from(items).pipe(D.new_stream('write', { file: inFolder('a') })));
  expect(passed).toHaveLength(items.length);
  passed.forEach((item, index) => expect(item).toBe(items[index]));
});

test('chunks of a file are not reused, even below a write', async () => {
  const [bytes, chunks] = [randomBytes(12 << 20), []];
  const source = D.new_stream({ file: saved(inFolder('a'), bytes) });
  await D.run(source.pipe(D.new_stream('write', { file: inFolder('b') })).pipe($into(chunks)));
  expect(Buffer.concat(chunks).equals(bytes)).toBe(true);
  expect(fs.readFileSync(inFolder('b')).equals(bytes)).toBe(true);
});

test('chunks of $encode are not reused', async () => {
  const texts = range(100_000).map((n) => `é${n}`);
  expect(String(Buffer.concat(await collect(from(texts).pipe(D.$encode()))))).toBe(texts.join(''));
});

test('a writer may reuse its buffer once the callback of write has run, as in Node', async () => {
  const [sink, buffer] = [D.new_stream('write', { file: inFolder('a') }), Buffer.alloc(1)];
  for (const letter of 'abcdef') {
    buffer.write(letter);
    await new Promise((resolve) => sink.write(buffer, resolve));
  }
  await turn();
  await D.run(sink.end());
  expect(fs.readFileSync(inFolder('a'), 'utf8')).toBe('abcdef');
});
