const { pull, $, $async, $drain, $map, $take, new_push_source } = require('steamduct/core');
const { gather, thrownBy, coded, turn, pass } = require('../helpers');

const add = (suffix) => $map((text) => text + suffix);
const shapeOf = ({ type, is_empty, is_single }) => ({ type, is_empty, is_single });

describe('shapes', () => {
  test.each([
    ['nothing', [], { is_empty: true }],
    ['empty ducts', [pull(), pull(pull())], { is_empty: true }],
    ['a source', [[1]], { type: 'source', is_single: true }],
    ['a through', [pass], { type: 'through', is_single: true }],
    ['a sink', [$drain()], { type: 'sink', is_single: true }],
    ['a through among empty ducts', [pull(), pull(pass), pull()], { type: 'through', is_single: true }],
    ['a source and throughs', [[1], pass, pass], { type: 'source' }],
    ['throughs', [pass, pass], { type: 'through' }],
    ['throughs and a sink', [pass, pass, $drain()], { type: 'sink' }],
    ['a source and a sink', [[1], $drain()], { type: 'circuit' }],
    ['all three', [[1], pass, $drain()], { type: 'circuit' }],
  ])('%s', (_, elements, shape) => {
    const duct = pull(...elements);
    expect(shapeOf(duct)).toEqual(shape);
    expect('type' in duct).toBe(!shape.is_empty);
    expect('then' in duct).toBe(shape.type === 'circuit');
  });

  test('open ducts stand for elements of their type, and an empty one stands anywhere', async () => {
    const source = pull(pull(), pull(['']), add('a'));
    const middle = pull(pull(add('b'), pull()), pull(pull(add('c'))));
    const sink = pull(add('d'), pull($drain({ sink: [] })), pull());
    expect(await pull(pull(), source, pull(), middle, sink, pull())).toEqual(['abcd']);
  });

  test('ducts nest to any depth', () => {
    let duct = pull(add('!'));
    for (let depth = 0; depth < 20_000; depth++) duct = pull(duct);
    expect(gather(['a'], duct)).toEqual(['a!']);
  });

  test('an open duct serves several runs', () => {
    const duct = pull($({ first: 0 }, pass), $take(2));
    expect([gather([1, 2], duct), gather([3, 4], duct)]).toEqual([
      [0, 1],
      [0, 3],
    ]);
  });
});

describe('refusals', () => {
  test.each([
    [[pass, [1, 2]], 'element 2, [1,2], is a source'],
    [[[1], 'ab'], 'element 2, "ab", is a source'],
    [[pass, pull([1], pass)], 'element 2, a duct, is a source'],
    [[$drain(), pass], 'element 2, the function pass, stands after a sink'],
    [[[1], $drain(), $drain()], 'element 3, a sink, stands after a sink'],
    [[pull(pass, $drain()), pass], 'element 2, the function pass, stands after a sink'],
    [[pull([], $drain())], 'element 1, a duct, is a circuit'],
  ])('a wrong order names the position and what stands there (%#)', (elements, text) => {
    expect(thrownBy(() => pull(...elements))).toEqual(coded('ERR_BAD_ORDER', text));
  });

  test.each([[42], [null], [undefined], [{}], [Promise.resolve([])]])('%p is no element', (element) => {
    expect(thrownBy(() => pull([1], element))).toEqual(coded('ERR_BAD_ARGUMENT', 'element 2'));
  });

  test('a factory that was not called is pointed out', () => {
    expect(thrownBy(() => pull([1], $take))).toEqual(coded('ERR_BAD_ARGUMENT', 'Write $take(…)'));
    expect(thrownBy(() => pull([1], $drain))).toEqual(coded('ERR_BAD_ARGUMENT', 'Write $drain(…)'));
  });

  test('a bare step may have a name that starts with $', () => {
    const $double = (n, send) => send(2 * n);
    expect(gather([1], $double)).toEqual([2]);
  });

  test('nothing runs when a later element is wrong', () => {
    const step = jest.fn(pass);
    expect(() => pull([1], step, $drain(), step)).toThrow('element 4');
    expect(step).not.toHaveBeenCalled();
  });
});

describe('inspection', () => {
  test('transforms is the flat list of elements', () => {
    const [source, a, b, sink] = [[1], add('a'), add('b'), $drain()];
    const { transforms } = pull(pull(source, a), pull(), pull(pull(b), sink));
    expect(transforms).toHaveLength(4);
    [source, a, b, sink].forEach((element, index) => expect(transforms[index]).toBe(element));
  });

  test('mode is async if any part is', () => {
    const later = $async(async (_item, _send) => {});
    expect([pull(), pull([1], pass), pull(new_push_source())].map((duct) => duct.mode)).toEqual([
      'sync',
      'sync',
      'sync',
    ]);
    expect([pull(pass, pull(later)), pull(async function* () {})].map((duct) => duct.mode)).toEqual([
      'async',
      'async',
    ]);
  });

  test('an open duct has an empty bucket for each element after the source', () => {
    expect(pull().buckets).toEqual([]);
    expect(pull([1], pass, pass).buckets).toEqual([[], []]);
    expect(pull(pass, $drain()).buckets).toEqual([[], []]);
  });

  test('buckets show what waits before each element', async () => {
    const source = new_push_source();
    const views = [];
    const triple = (n, send) => [1, 2, 3].forEach((k) => send(n * k));
    const look = (n, send) => (send(n), views.push(circuit.buckets));
    const circuit = pull(source, triple, look, $drain());
    source.send(1);
    expect(views).toEqual([
      [[], [2, 3], [1]],
      [[], [3], [2]],
      [[], [], [3]],
    ]);
    expect(circuit.buckets).toEqual([[], [], []]);
  });

  test('buckets show what waits for an asynchronous step', async () => {
    const spread = (text, send) => [...text].forEach((letter) => send(letter));
    const circuit = pull(
      ['abc'],
      spread,
      $async((_item, _send) => turn()),
      $drain(),
    );
    expect(circuit.buckets).toEqual([[], ['b', 'c'], []]);
    await circuit;
    expect(circuit.buckets).toEqual([[], [], []]);
  });
});
