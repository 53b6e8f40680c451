const D = require('steamduct');
const { collect, from, range, rejection, steady } = require('../../support/streams');
const { $into, finish, gate, probe } = require('../guarantees/tools');

const { $, NULL } = D;
const through = (items, step) => collect(from(items).pipe(step));
const error = new Error('bad item');

test('remit and remit_async are aliases', () => {
  expect(D.remit).toBe($);
  expect(D.remit_async).toBe(D.$async);
});

describe('one and two parameters', () => {
  test('an observer sees each item, and what it returns is ignored', async () => {
    const seen = [];
    expect(
      await through(
        ['a', 'b'],
        $((item) => seen.push(item)),
      ),
    ).toEqual(['a', 'b']);
    expect(seen).toEqual(['a', 'b']);
  });

  test('a step passes on only what it sends', async () => {
    expect(
      await through(
        [0, 1, 2],
        $((n, send) => range(n).forEach(() => send(n))),
      ),
    ).toEqual([1, 2, 2]);
  });

  test('send may be handed to forEach', async () => {
    expect(
      await through(
        [[1, 2]],
        $((list, send) => list.forEach(send)),
      ),
    ).toEqual([1, 2]);
  });

  test.each([[[]], [['a']]])("'null' adds one last call after %j", async (items) => {
    const seen = [];
    expect(
      await through(
        items,
        $('null', (item) => seen.push(item)),
      ),
    ).toEqual(items);
    expect(seen).toEqual([...items, null]);
    expect(
      await through(
        items,
        $('null', (item, send) => send(item ?? 'end')),
      ),
    ).toEqual([...items, 'end']);
  });
});

describe('three parameters', () => {
  test.each([[[]], [['a', 'b']]])('end comes only with the final null after %j', async (items) => {
    const step = $((item, send, end) => (send([item, typeof end]), end?.()));
    expect(await through(items, step)).toEqual([
      ...items.map((item) => [item, 'undefined']),
      [null, 'function'],
    ]);
  });

  test('the stream stays open until end is called, and send works until then', async () => {
    const [items, last] = [[], gate()];
    const step = $((item, send, end) => (end ? last.open({ send, end }) : send(item)));
    const done = finish(from([1]).pipe(step).pipe($into(items)));
    const { send, end } = await last.opened;
    send(2);
    await steady(() => items.length);
    expect([items, step.readableEnded]).toEqual([[1, 2], false]);
    send(3);
    end();
    await done;
    expect(items).toEqual([1, 2, 3]);
  });

  test('send.error works until then too', async () => {
    const step = $((_item, send, end) => void (end && setImmediate(() => send.error(error))));
    expect(await rejection(through([1], step))).toBe(error);
  });
});

describe.each([
  ['first', ['A', 'b', 'c']],
  ['last', ['a', 'b', 'C']],
])("'%s'", (tag, changed) => {
  const upper = (item, send) => send(item.toUpperCase());

  test('is called for that item alone', async () => {
    expect(await through([...'abc'], $(tag, upper))).toEqual(changed);
    expect(await through([...'abc'], D[`$on_${tag}`](upper))).toEqual(changed);
    expect(await through([...'abc'], $(tag, 'null', upper))).toEqual(changed);
    expect(await through(['a'], $(tag, upper))).toEqual(['A']);
  });

  test('drops the item unless it is sent', async () => {
    expect(
      await through(
        [...'abc'],
        $(tag, (_item, _send) => {}),
      ),
    ).toEqual(changed.filter((item) => item > 'Z'));
  });

  test.each([[0], [''], [false], [NULL]])('is called for %p', async (item) => {
    expect(
      await through(
        [item],
        $(tag, (seen, send) => send([seen])),
      ),
    ).toEqual([[item]]);
  });

  test("is called on an empty stream only with 'null'", async () => {
    const wrap = (item, send) => send([item]);
    expect(await through([], $(tag, wrap))).toEqual([]);
    for (const step of [$(tag, 'null', wrap), $('null', tag, wrap), D[`$on_${tag}`]('null', wrap)]) {
      expect(await through([], step)).toEqual([[null]]);
    }
  });
});

describe.each([
  ['start', ['x', 'y', 1, 2]],
  ['stop', [1, 2, 'x', 'y']],
])("'%s'", (tag, expected) => {
  const two = (send) => ['x', 'y'].forEach((item) => send(item));

  test('sends at its end of the stream', async () => {
    expect(await through([1, 2], $(tag, two))).toEqual(expected);
    expect(await through([1, 2], D[`$on_${tag}`](two))).toEqual(expected);
    expect(await through([], $(tag, two))).toEqual(['x', 'y']);
  });

  test('may leave send out', async () => {
    const hook = jest.fn();
    expect(
      await through(
        [1, 2],
        $(tag, () => hook()),
      ),
    ).toEqual([1, 2]);
    expect(hook).toHaveBeenCalledTimes(1);
  });

  test('fails the stream when it throws', async () => {
    expect(
      await rejection(
        through(
          [1],
          $(tag, () => JSON.parse('{')),
        ),
      ),
    ).toMatchObject({ name: 'SyntaxError' });
  });
});

test("send.end() in 'start' ends the stream before its first item", async () => {
  expect(await collect(probe().stream.pipe($('start', (send) => (send('only'), send.end()))))).toEqual([
    'only',
  ]);
});

test.each([[() => {}], [(_a) => {}], [(_a, _b, _c, _d) => {}], [async () => {}]])(
  "'finish' takes %p",
  async (handler) => {
    expect(await through([1], $('finish', handler))).toEqual([1]);
  },
);

describe.each([
  ['send.end()', (send) => send.end()],
  ['send(null)', (send) => send(null)],
])('%s', (_name, stop) => {
  test('drops later sends of that call, and brings no further item', async () => {
    const seen = [];
    const step = $((n, send) => (seen.push(n), send(n), n === 1 && stop(send), send('after')));
    expect(await through(range(9), step)).toEqual([0, 'after', 1]);
    expect(seen).toEqual([0, 1]);
  });

  test('is followed by the last call', async () => {
    const step = $((n, send, end) => (end ? (send('last'), end()) : n === 1 ? stop(send) : send(n)));
    expect(await through(range(9), step)).toEqual([0, 'last']);
  });
});

test('send(null) in the last call does nothing', async () => {
  expect(
    await through(
      [1],
      $('null', (item, send) => (send(item), send('after'))),
    ),
  ).toEqual([1, 'after', 'after']);
  const step = $((item, send, end) => (send(item), end && setImmediate(() => (send('late'), end()))));
  expect(await through([1], step)).toEqual([1, 'late']);
});
