const { $async, $spread, new_push_source } = require('steamduct/core');
const { collect, thrownBy, coded, range, turn, spySource, FALSY } = require('../helpers');

/** A step whose calls the test completes by hand: `finish(n)` has the call for `n` send it and be done. */
function manual(settings) {
  const open = new Map();
  const step = $async(settings, (n, send, done) => open.set(n, () => (send(n), done())));
  const finish = async (...items) => {
    for (const n of items) {
      open.get(n)();
      open.delete(n);
      await turn();
    }
  };
  return { step, finish, inFlight: () => [...open.keys()] };
}

describe('a call is complete', () => {
  test.each([
    ['on a later done()', (item, send, done) => setImmediate(() => (send(item), send(item), done()))],
    ['on done() at once', (item, send, done) => (send(item), send(item), done())],
    ['on done(null)', (item, send, done) => (send(item), send(item), done(null))],
    ['when its promise resolves', async (item, send) => (send(item), await turn(), send(item))],
    [
      'when a returned thenable does',
      (item, send) => ({ then: (resolve) => (send(item), send(item), resolve()) }),
    ],
    [
      'on done(), if it is async and declares that',
      async (item, send, done) => void turn().then(() => (send(item), send(item), done())),
    ],
  ])('%s', async (_, fn) => {
    expect(await collect(FALSY, $async(fn))).toStrictEqual(FALSY.flatMap((item) => [item, item]));
  });
});

describe('a call fails', () => {
  const failure = new Error('no');
  const raise = () => {
    throw failure;
  };

  test.each([
    ['on done(error)', (_item, _send, done) => done(failure)],
    ['on a later done(error)', (_item, _send, done) => setImmediate(done, failure)],
    [
      'on done(error) in a try block',
      (_item, _send, done) => new Promise(() => done(failure)).catch(() => {}),
    ],
    ['on a throw', (_item, _send, _done) => raise()],
    ['on a rejection', async (_item, _send) => raise(await turn())],
    ['on a rejection, if it declares done', async (_item, _send, _done) => raise()],
  ])('%s', async (_, fn) => {
    const source = spySource();
    await expect(collect(source, $async(fn))).rejects.toBe(failure);
    expect(source).toMatchObject({ asked: 1, closed: 1 });
  });

  test('on a rejection without a reason', async () => {
    const step = $async((_item, _send) => Promise.reject());
    await expect(collect([1], step)).rejects.toEqual(coded('ERR_BAD_ARGUMENT', 'failed with undefined'));
  });
});

describe('concurrency', () => {
  test('is 1 by default, and nothing is read ahead', async () => {
    const source = spySource();
    const { step, finish, inFlight } = manual({});
    collect(source, step);
    await finish(0, 1);
    expect([inFlight(), source.asked]).toEqual([[2], 3]);
  });

  test('keeps the order of the input', async () => {
    const { step, finish, inFlight } = manual({ concurrency: 3 });
    const circuit = collect(range(4), step);
    expect(inFlight()).toEqual([0, 1, 2]);
    await finish(2, 3, 1, 0);
    expect(await circuit).toEqual([0, 1, 2, 3]);
  });

  test('with ordered: false sends results as they come', async () => {
    const { step, finish } = manual({ concurrency: 3, ordered: false });
    const circuit = collect(range(4), step);
    await finish(2, 3, 1, 0);
    expect(await circuit).toEqual([2, 3, 1, 0]);
  });

  test('lets the foremost call send before it is complete', async () => {
    const seen = [];
    collect(
      [1, 2],
      $async({ concurrency: 2 }, (n, send, _done) => send(n)),
      (n, _send) => seen.push(n),
    );
    await turn();
    expect(seen).toEqual([1]);
  });

  test('runs first and last alone', async () => {
    const { step, finish, inFlight } = manual({
      concurrency: 9,
      ordered: false,
      first: 'first',
      last: 'last',
    });
    const circuit = collect([1, 2], step);
    expect(inFlight()).toEqual(['first']);
    await finish('first', 2);
    expect(inFlight()).toEqual([1]);
    await finish(1, 'last');
    expect(await circuit).toEqual(['first', 2, 1, 'last']);
  });

  describe.each([true, false])('with ordered: %s', (ordered) => {
    test.each([
      ['a list', () => [range(50)]],
      ['an async source', () => [spySource(range(50), { isAsync: true })]],
      ['a burst', () => [[range(50)], $spread()]],
    ])('is reached and never passed below %s', async (_, above) => {
      let [running, most] = [0, 0];
      const step = $async({ concurrency: 4, ordered }, async (n, send) => {
        most = Math.max(most, ++running);
        await turn();
        running--;
        send(n);
      });
      expect(await collect(...above(), step)).toEqual(range(50));
      expect(most).toBe(4);
    });

    test('reads little while a step below is stuck', async () => {
      const source = spySource(range(1000));
      const quick = $async({ concurrency: 4, ordered }, async (n, send) => send(await n));
      collect(source, quick, manual({}).step);
      await turn();
      expect(source.asked).toBeLessThanOrEqual(12);
    });
  });

  test.each([
    ['results', {}],
    ['leapfrogged items', { leapfrog: (n) => n > 0 }],
  ])('holds few %s behind a call that is stuck', async (_, modifiers) => {
    const source = spySource(range(1000));
    let release;
    const stuck = new Promise((resolve) => (release = resolve));
    const step = $async({ concurrency: 4, ...modifiers }, async (n, send) => send(n || (await stuck)));
    const circuit = collect(source, step);
    await turn();
    expect(source.asked).toBeLessThanOrEqual(8);
    release(0);
    expect(await circuit).toEqual(range(1000));
  });
});

describe('misuse', () => {
  const fine = async (_item, _send) => {};

  test.each([
    [() => $async(), 'ERR_BAD_ARGUMENT', 'a function'],
    [() => $async(async (_item) => {}), 'ERR_BAD_ARITY', '(item, send, done)'],
    [() => $async({ concurrency: 0 }, fine), 'ERR_BAD_ARGUMENT', 'concurrency'],
    [() => $async({ concurrency: 1.5 }, fine), 'ERR_BAD_ARGUMENT', '1.5'],
    [() => $async({ ordered: 'yes' }, fine), 'ERR_BAD_ARGUMENT', 'ordered'],
    [() => $async(fine)(1, () => {}), 'ERR_ASYNC_FUNCTION', 'pull'],
  ])('%s is refused', (call, code, text) => {
    expect(thrownBy(call)).toEqual(coded(code, text));
  });

  test.each([
    [
      'ERR_LATE_SEND',
      function culprit(item, send, done) {
        done();
        send(item);
      },
    ],
    [
      'ERR_LATE_SEND',
      function culprit(item, send, done) {
        setImmediate(() => (done(), send(item)));
      },
    ],
    [
      'ERR_LATE_SEND',
      async function culprit(item, send) {
        turn().then(() => send(item));
      },
    ],
    [
      'ERR_DONE_TWICE',
      function culprit(_item, _send, done) {
        done();
        done();
      },
    ],
    [
      'ERR_DONE_TWICE',
      function culprit(_item, _send, done) {
        setImmediate(() => (done(), done()));
      },
    ],
    [
      'ERR_NEVER_DONE',
      function culprit(item, send) {
        send(item);
      },
    ],
  ])('%s names the step (%#)', async (code, fn) => {
    const source = new_push_source();
    source.send(1);
    await expect(collect(source, $async(fn))).rejects.toEqual(coded(code, '$async(culprit)'));
  });

  test('after the whole run, a send or a second done throws at the caller', async () => {
    let kept;
    await collect(
      [1],
      $async((_item, send, done) => ((kept = { send, done }), done())),
    );
    expect(thrownBy(() => kept.send(1))).toEqual(coded('ERR_LATE_SEND'));
    expect(thrownBy(() => kept.done())).toEqual(coded('ERR_DONE_TWICE'));
  });
});
