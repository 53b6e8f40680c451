const { pull, $, $async, $drain, $map, $recycle, $take, $watch } = require('steamduct/core');
const { gather, collect, thrownBy, coded, range, turn, spySource, pass } = require('../../core/helpers');

const isNumber = (item) => typeof item === 'number';

/** Reports a number as a string, which leaves the loop, and sends the one below it round again. */
const countDown = (n, send) => {
  send(`${n}`);
  if (n > 0) send(n - 1);
};
const countUp = (n, send) => (send(`${n}`), send(n + 1));

describe.each([
  ['synchronous steps', (fn, modifiers = {}) => $(modifiers, fn)],
  [
    'asynchronous steps',
    (fn, modifiers = {}) => $async(modifiers, async (item, send) => fn(await item, send)),
  ],
  [
    'asynchronous steps that are done at once',
    (fn, modifiers = {}) => $async(modifiers, (item, send, done) => (fn(item, send), done())),
  ],
])('with %s', (_, make) => {
  const outcome = async (...elements) => collect(...elements);

  test('an accepted output goes back to the top before any new input', async () => {
    expect(await outcome([2, 0, 1], $recycle(isNumber, make(countDown)))).toEqual([...'210010']);
  });

  test('input is not tested, and every step sees every round', async () => {
    const step = $recycle(
      (n) => n < 20,
      make((n, send) => send(n + 1)),
      pull($map((n) => n * 2)),
    );
    expect(await outcome([0, 50], step)).toEqual([30, 102]);
  });

  test('several outputs go round in the order they were sent', async () => {
    const grow = (text, send) => (send(`${text}a`), send(`${text}b`));
    expect(
      await outcome(
        [''],
        $recycle((text) => text.length < 2, make(grow)),
      ),
    ).toEqual(['aa', 'ab', 'ba', 'bb']);
  });

  test('it is a loop, not recursion', async () => {
    const step = $recycle(
      (n) => n > 0,
      make((n, send) => send(n - 1)),
    );
    expect(await outcome([30_000, 1], step)).toEqual([0, 0]);
  });

  test('an early end below stops an endless loop', async () => {
    const source = spySource();
    expect(await outcome(source, $recycle(isNumber, make(countUp)), $take(3))).toEqual([...'012']);
    expect(source).toMatchObject({ asked: 1, closed: 1 });
  });

  test('a step below that is stuck holds an endless loop back', async () => {
    let rounds = 0;
    const guard = $watch(() => expect(++rounds).toBeLessThan(1000));
    const stuck = $async((_item, _send, done) => turn().then(() => done('enough')));
    await expect(outcome([0], $recycle(isNumber, guard, make(countUp)), stuck)).rejects.toBe('enough');
  });

  test('an end inside the loop ends the run', async () => {
    const source = spySource();
    const results = await outcome(
      source,
      $recycle(isNumber, $take(3), make(countUp)),
      $({ last: 'last' }, pass),
    );
    expect(results).toEqual([...'012', 'last']);
    expect(source).toMatchObject({ asked: 1, closed: 1 });
  });

  test('first goes round, and last goes on, also on empty input', async () => {
    expect(await outcome([], $recycle(isNumber, make(countDown, { first: 2, last: 0 })))).toEqual([
      ...'2100',
    ]);
  });

  test('what should go round at the very end is an error', async () => {
    const step = $recycle(isNumber, make(countDown, { last: 2 }));
    await expect(outcome([], step)).rejects.toEqual(coded('ERR_BAD_ITEM', 'too late'));
  });

  test('a throw of a step or of the test fails the run', async () => {
    const fail = () => {
      throw 'no';
    };
    await expect(
      outcome(
        [1],
        $recycle(
          isNumber,
          make((_item, _send) => fail()),
        ),
      ),
    ).rejects.toBe('no');
    await expect(outcome([1], $recycle(fail, make(pass)))).rejects.toBe('no');
  });

  test('loops nest', async () => {
    const toTen = $recycle(
      (n) => n % 10 !== 0,
      make((n, send) => send(n + 1)),
    );
    expect(
      await outcome(
        [1, 2000],
        $recycle((n) => n < 1000, toTen),
      ),
    ).toEqual([1000, 2010]);
  });
});

test('synchronous steps keep the circuit synchronous', () => {
  expect(gather([300], $recycle(isNumber, countDown))).toEqual(range(301).reverse().map(String));
});

test('sources and sinks cannot stand in a loop', () => {
  expect(thrownBy(() => $recycle(isNumber, [1], pass))).toEqual(coded('ERR_BAD_ARGUMENT', 'only steps'));
  expect(thrownBy(() => $recycle(isNumber, pass, $drain()))).toEqual(coded('ERR_BAD_ARGUMENT', 'only steps'));
});
