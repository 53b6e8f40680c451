const { PassThrough } = require('node:stream');
const D = require('steamduct');
const { collect, from, range, rejection, steady, until } = require('../../support/streams');
const { $held, $into, $slow, gate, keeper, probe } = require('../guarantees/tools');

const { $select, PASS, new_stream, run } = D;
const line = (...pipeline) => new_stream({ pipeline });
const $tag = (name) => D.$map((item) => `${name}${item}`);
const through = (items, ...stages) =>
  collect(stages.reduce((above, below) => above.pipe(below), from(items)));
const many = range(3000);
const tagged = many.map((n) => `${'ab'[n % 2]}${n}`);

describe('skipping ahead', () => {
  const skipOdd = (target) => $select((n) => ({ key: n % 2 ? target : PASS }));

  test('an item goes straight to a later stream, which gets all before it ends', async () => {
    const target = D.$pass();
    const items = await through(many, skipOdd(target), $tag('a'), $slow(), target);
    expect(items.filter((item) => typeof item === 'number')).toEqual(many.filter((n) => n % 2));
    expect(items.filter((item) => typeof item === 'string')).toEqual(tagged.filter((_, n) => n % 2 === 0));
  });

  test.each([
    ['among the members of run', (select, target) => [select, $tag('a'), target]],
    [
      'past a foreign member',
      (select, target) => [select, $tag('a'), new PassThrough({ objectMode: true }), target],
    ],
    ['out of a pipeline', (select, target) => [line(select, $tag('a')), target]],
    ['into a pipeline', (select, target) => [select, line($tag('a'), target)]],
    ['out of a track', (select, target) => [$select(() => ({ key: 0 }), [select]), $tag('a'), target]],
  ])('works %s', async (_name, members) => {
    const [target, items] = [D.$pass(), []];
    await run(from(range(4)), ...members(skipOdd(target), target), $into(items));
    expect(items.sort()).toEqual([1, 3, 'a0', 'a2']);
  });

  test('the target may be a foreign stream', async () => {
    const sink = keeper();
    await run(from(range(4)), skipOdd(sink), $tag('a'), sink);
    expect(sink.items.sort()).toEqual([1, 3, 'a0', 'a2']);
  });

  test('G4: a slow target holds the source back', async () => {
    const [source, { open, opened }] = [probe(10_000), gate()];
    const target = $held(opened);
    const done = run(
      source.stream,
      $select(() => ({ key: target })),
      D.$pass(),
      target,
    );
    await until(() => source.taken > 0);
    expect(await steady(() => source.taken)).toBeLessThan(5000);
    open();
    await done;
  });

  test('G9: a target that ends early stops the source', async () => {
    const [source, target] = [probe(), D.$take(2)];
    await run(
      source.stream,
      $select(() => ({ key: target })),
      D.$pass(),
      target,
    );
    expect(source.closed).toBe(true);
  });

  test.each([
    ['a stranger', () => D.$pass()],
    ['a foreign stranger', () => keeper()],
    ['a stream above', (above) => above],
    ['the $select itself', (_above, select) => select],
  ])('%s is an error', async (_name, pick) => {
    const above = D.$pass();
    const select = $select(() => ({ key: pick(above, select) }));
    expect(await rejection(through([1], above, select, D.$pass()))).toMatchObject({
      code: 'ERR_UNKNOWN_TRACK',
    });
  });
});
