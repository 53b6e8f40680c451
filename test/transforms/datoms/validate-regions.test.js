const { new_datom, stamp } = require('steamduct/datom');
const ways = require('./ways');

const datoms = (keys) => keys.split(' ').map((key) => new_datom(key));

describe.each(ways)('$validate_regions as a $way', (way) => {
  const validate = (items, ...below) => way.run(items, way.library().$validate_regions(), ...below);

  test.each([
    ['nothing', []],
    ['nested regions', datoms('<a <a ^b >a [c ~d ]c >a <e >e')],
    ['other items', [0, '', '>a', { $key: '>' }]],
    ['a stamped opener', [stamp(new_datom('<a')), new_datom('>a')]],
  ])('passes %s', async (_name, items) => {
    expect(await validate(items)).toEqual(items);
  });

  test.each([
    ['^a >a', '">a" at item 2 comes while no region is open'],
    ['<a <b >a >b', '">a" at item 3 comes while "<b" from item 2 is open. Send ">b" first.'],
    ['[a >a', '">a" at item 2 comes while "[a" from item 1 is open. Send "]a" first.'],
    ['<a ]a', '"]a" at item 2'],
    ['<a <b >b', 'the end comes while "<a" from item 1 is open'],
  ])('fails on %s', async (keys, text) => {
    const error = { code: 'ERR_UNBALANCED_REGION', message: expect.stringContaining(text) };
    await expect(validate(datoms(keys))).rejects.toMatchObject(error);
  });

  test('raises no error when it is cut off', async () => {
    const items = datoms(`<a <b ${'^c '.repeat(5000)}>b >a`);
    expect(await validate(items, way.library().$take(2))).toEqual(datoms('<a <b'));
  });

  test('a failure above is not hidden by an open region', async () => {
    const error = new Error('mine');
    function* broken() {
      yield new_datom('<a');
      throw error;
    }
    await expect(validate(broken())).rejects.toBe(error);
  });
});
