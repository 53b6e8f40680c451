const { pull, $, remit, $async, remit_async, $drain, $map, new_push_source } = require('steamduct/core');
const { gather, collect, thrownBy, coded, turn, pass, FALSY } = require('../helpers');

test('remit and remit_async are aliases', () => {
  expect(remit).toBe($);
  expect(remit_async).toBe($async);
});

test('a step may send any number of items, bare or made by $', () => {
  const repeat = (n, send) => Array.from({ length: n }, () => send(n));
  expect(gather([0, 1, 2], repeat)).toEqual([1, 2, 2]);
  expect(gather([0, 1, 2], $(repeat))).toEqual([1, 2, 2]);
});

test('the next step runs only after this one has returned, and one item goes all the way first', () => {
  const log = [];
  function* source() {
    for (const item of 'ab') yield (log.push(`ask ${item}`), item);
  }
  const twice = (item, send) => (send(`${item}1`), send(`${item}2`), log.push(`return ${item}`));
  const see = (item, send) => (log.push(`see ${item}`), send(item));
  pull(source, twice, see, { sink: log });
  expect(log.join(', ')).toBe(
    'ask a, return a, see a1, a1, see a2, a2, ask b, return b, see b1, b1, see b2, b2',
  );
});

describe.each([
  ['$', (modifiers, fn) => $(modifiers, fn)],
  ['$async', (modifiers, fn) => $async(modifiers, async (item, send) => fn(await item, send))],
  [
    '$async with concurrency',
    (modifiers, fn) => $async({ ...modifiers, concurrency: 3 }, async (item, send) => fn(await item, send)),
  ],
])('the modifiers of %s', (_, make) => {
  const all = { first: '[', before: '(', between: ',', after: ')', last: ']' };
  const upper = (item, send) => send(item.toUpperCase());
  const textOf = async (source, modifiers) => (await collect(source, make(modifiers, upper))).join('');

  test.each([
    ['', all, '[]'],
    ['a', all, '[(A)]'],
    ['abc', all, '[(A),(B),(C)]'],
    ['ab', {}, 'AB'],
    ['ab', { first: 'x' }, 'XAB'],
    ['ab', { before: 'x' }, 'XAXB'],
    ['ab', { between: 'x' }, 'AXB'],
    ['ab', { after: 'x' }, 'AXBX'],
    ['ab', { last: 'x' }, 'ABX'],
  ])('over %j, %j gives %s', async (source, modifiers, text) => {
    expect(await textOf(source, modifiers)).toBe(text);
  });

  test.each(FALSY)('may be %p', async (value) => {
    const modifiers = { first: value, before: value, between: value, after: value, last: value };
    expect(await collect([1, 2], make(modifiers, pass))).toStrictEqual([
      value,
      value,
      1,
      value,
      value,
      value,
      2,
      value,
      value,
    ]);
  });

  test('leapfrog lets items bypass the function in their place', async () => {
    const leapfrog = jest.fn((item) => item === 'b');
    expect(await textOf('babcb', { ...all, leapfrog })).toBe('[b(A)b,(C)b]');
    expect(leapfrog.mock.calls.join('')).toBe('babcb');
  });

  test('must be known', () => {
    expect(thrownBy(() => make({ frist: 1 }, pass))).toEqual(
      coded('ERR_BAD_ARGUMENT', "'frist'. Allowed: 'first'"),
    );
    expect(thrownBy(() => make({ leapfrog: true }, pass))).toEqual(coded('ERR_BAD_ARGUMENT', 'leapfrog'));
  });
});

describe('misuse', () => {
  test.each([
    [() => $(), 'ERR_BAD_ARGUMENT', 'a function'],
    [() => $('last', pass), 'ERR_BAD_ARGUMENT', '"last"'],
    [() => $((_item) => {}), 'ERR_BAD_ARITY', '(item, send)'],
    [() => $((_item, _send, _done) => {}), 'ERR_BAD_ARITY', '3 parameters'],
    [() => pull((_item) => {}), 'ERR_BAD_ARITY', '(item, send)'],
    [() => $(function* (_item, _send) {}), 'ERR_BAD_ARGUMENT', 'generator'],
    [() => $($map(String)), 'ERR_BAD_ARGUMENT', 'a step already'],
  ])('%s is refused', (call, code, text) => {
    expect(thrownBy(call)).toEqual(coded(code, text));
  });

  test.each([$, pull])('an async function given to %p is an error that names it and the fix', (take) => {
    const error = thrownBy(() => take(async function look_up(_item, _send) {}));
    expect(error).toEqual(coded('ERR_ASYNC_FUNCTION', 'look_up'));
    expect(error.message).toContain('Use $async');
  });

  test('a send after the call fails a circuit that still runs', async () => {
    const source = new_push_source();
    const circuit = collect(source, function tardy(item, send) {
      turn().then(() => send(item));
    });
    source.send(1);
    await expect(circuit).rejects.toEqual(coded('ERR_LATE_SEND', 'tardy'));
  });

  test('a send after the whole run throws at the sender, and names a nameless step by its text', () => {
    let kept;
    pull([1], (_item, send) => (kept = send), $drain());
    const error = thrownBy(() => kept(1));
    expect(error).toEqual(coded('ERR_LATE_SEND', 'kept = send'));
    expect(error.message).toContain('$async');
  });

  test("a step that uses another's send fails the run, even if it catches the error", () => {
    let kept;
    const keep = (item, send) => ((kept = send), send(item));
    expect(thrownBy(() => gather([1], keep, (item, _send) => kept(item)))).toEqual(
      coded('ERR_LATE_SEND', 'keep'),
    );
    const hide = (item, _send) => thrownBy(() => kept(item));
    expect(thrownBy(() => gather([1], keep, hide))).toEqual(coded('ERR_LATE_SEND', 'keep'));
  });
});
