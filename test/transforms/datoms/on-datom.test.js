const { new_datom, set, stamp } = require('steamduct/datom');
const { expectFault } = require('../../core/datom/helpers');
const ways = require('./ways');

const [one, two, word] = [new_datom('^n', 1), new_datom('^n', 2), new_datom('^word', 'a')];

describe.each(ways)('$on_datom as a $way', (way) => {
  const $on_datom = (...args) => way.library().$on_datom(...args);

  test('an observer sees the matching datoms, and all pass', async () => {
    const items = [one, word, stamp(two), 0, '', false, '^n', two];
    const observer = jest.fn((_d) => 'ignored');
    expect(await way.run(items, $on_datom('^n', observer))).toEqual(items);
    expect(observer.mock.calls).toEqual([[one], [two]]);
  });

  test('a transform replaces them with what it sends', async () => {
    const step = $on_datom('^n', (d, send) => d.$value === 1 && (send(d), send(set(d, '$value', 9))));
    expect(await way.run([one, word, two], step)).toEqual([one, new_datom('^n', 9), word]);
  });

  test('takes wildcards, #stamped and a list of selectors', async () => {
    const drop = $on_datom(['^w*', '^n#stamped'], (_d, _send) => {});
    expect(await way.run([one, stamp(two), word, stamp(word)], drop)).toEqual([stamp(word)]);
  });

  test('empty input', async () => {
    expect(
      await way.run(
        [],
        $on_datom('*', (d, send) => send(d)),
      ),
    ).toEqual([]);
  });

  test('can end the run', async () => {
    expect(
      await way.run(
        [one, word, two],
        $on_datom('^word', (_d, send) => send.end()),
      ),
    ).toEqual([one]);
  });

  test("the function's error passes through", async () => {
    const error = new Error('mine');
    const fail = (_d) => {
      throw error;
    };
    await expect(way.run([one], $on_datom('^n', fail))).rejects.toBe(error);
  });

  test('refuses wrong arguments at the call', () => {
    expectFault(() => $on_datom('n', (_d) => {}), 'ERR_BAD_SELECTOR', '$on_datom: "n"');
    expectFault(() => $on_datom([], (_d) => {}), 'ERR_BAD_SELECTOR', '[]');
    expectFault(() => $on_datom('^n'), 'ERR_BAD_ARGUMENT', 'a function');
    expectFault(() => $on_datom('^n', (_d, _send, _end) => {}), 'ERR_BAD_ARITY', '(d, send)');
    expectFault(() => $on_datom('^n', async (_d) => {}), 'ERR_ASYNC_FUNCTION');
  });
});
