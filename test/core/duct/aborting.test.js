const { spawnSync } = require('node:child_process');
const { Readable } = require('node:stream');
const { pull, $, $async, $drain, $map } = require('steamduct/core');
const { collect, thrownBy, turn, spySource, pass } = require('../helpers');

const failAt = (bad, failure) => (item, send) => {
  if (item === bad) throw failure;
  send(item);
};

/** The end of a circuit, which writes down the items, its `last` and its `on_end`. */
const logged = (log) =>
  pull(
    $({ last: 'last' }, pass),
    $drain({ sink: log }, () => log.push('end')),
  );

describe('a synchronous circuit', () => {
  test.each([['abort'], [new Error('no')], [undefined], [null], [0]])(
    'throws %p out of pull unchanged',
    (failure) => {
      const source = spySource();
      const log = [];
      expect(thrownBy(() => pull(source, failAt(2, failure), logged(log)))).toBe(failure);
      expect(log).toEqual([0, 1]);
      expect(source).toMatchObject({ asked: 3, closed: 1 });
    },
  );

  test('closes the source when a first call or a map throws', () => {
    for (const step of [$({ first: 'first' }, failAt('first', 'no')), $map((n) => failAt(0, 'no')(n))]) {
      const source = spySource();
      expect(thrownBy(() => pull(source, step, $drain()))).toBe('no');
      expect(source.closed).toBe(1);
    }
  });

  test('makes no further last call after one that throws', () => {
    const log = [];
    expect(thrownBy(() => pull([1], $({ last: 'x' }, failAt('x', 'no')), logged(log)))).toBe('no');
    expect(log).toEqual([1]);
  });

  test('throws what its source throws', () => {
    function* source() {
      yield 1;
      throw 'no';
    }
    const log = [];
    expect(thrownBy(() => pull(source, logged(log)))).toBe('no');
    expect(log).toEqual([1]);
  });

  test('prefers the first failure to one from closing the source', () => {
    const iterator = { next: () => ({ value: 1 }), return: () => failAt(1, 'second')(1) };
    expect(thrownBy(() => collect({ [Symbol.iterator]: () => iterator }, failAt(1, 'first')))).toBe('first');
  });
});

describe('an asynchronous circuit', () => {
  test.each([0, 2])('rejects when a step throws at item %i, and closes the source', async (bad) => {
    const source = spySource(undefined, { isAsync: true });
    const log = [];
    await expect(pull(source, failAt(bad, 'abort'), logged(log))).rejects.toBe('abort');
    expect(log).toEqual([0, 1].slice(0, bad));
    expect(source).toMatchObject({ asked: bad + 1, closed: 1 });
  });

  test('rejects, and does not throw, when the failure comes during pull', async () => {
    const circuit = collect(
      [1],
      failAt(1, 'abort'),
      $async(async (_item, _send) => {}),
    );
    await expect(circuit).rejects.toBe('abort');
  });

  test('rejects with the error of a Node readable', async () => {
    const failure = new Error('no');
    const source = new Readable({ read: () => source.destroy(failure) });
    const log = [];
    await expect(pull(source, logged(log))).rejects.toBe(failure);
    expect(log).toEqual([]);
  });

  test('destroys a Node readable when a step fails', async () => {
    const source = Readable.from(spySource());
    await expect(collect(source, failAt(1, 'no'))).rejects.toBe('no');
    expect(source.destroyed).toBe(true);
  });

  test('delivers nothing of the calls that were in flight', async () => {
    const log = [];
    const step = $async({ concurrency: 3, ordered: false }, async (n, send) => {
      if (n > 0) await turn();
      failAt(0, 'first')(n, send);
      if (n === 2) throw 'second';
    });
    await expect(pull(spySource(), step, logged(log))).rejects.toBe('first');
    await turn().then(turn);
    expect(log).toEqual([]);
  });

  test('has catch and finally', async () => {
    const cleanUp = jest.fn();
    expect(await collect(Readable.from([1]), failAt(1, 'no')).catch((error) => `caught ${error}`)).toBe(
      'caught no',
    );
    expect(await collect([1]).finally(cleanUp)).toEqual([1]);
    expect(cleanUp).toHaveBeenCalledTimes(1);
  });
});

describe('in a process of its own', () => {
  const unhandledIn = (code) => {
    const head = `const { pull, $async, $drain } = require('steamduct/core');
      process.on('unhandledRejection', (error) => console.log('unhandled', error));`;
    const { stdout, stderr } = spawnSync(process.execPath, ['-e', head + code], {
      cwd: __dirname,
      encoding: 'utf8',
    });
    return stdout + stderr;
  };
  const failing = `pull([1], $async(async (_item, _send) => { throw 'no'; }), $drain())`;

  test('a failure that nobody awaits is one unhandled rejection', () => {
    expect(unhandledIn(failing)).toBe('unhandled no\n');
  });

  test('a failure that was caught is none', () => {
    expect(unhandledIn(`${failing}.catch(console.log)`)).toBe('no\n');
    expect(
      unhandledIn(
        `try { pull([1], (_item, _send) => { throw 'no'; }, $drain()); } catch (e) { console.log(e); }`,
      ),
    ).toBe('no\n');
  });
});
