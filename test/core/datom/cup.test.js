const { Cupofdatom, new_datom } = require('steamduct/datom');
const { expectFault, isDeeplyFrozen, isDeeplyThawed } = require('./helpers');

const text = (text) => ({ $key: '^text', text });
const value = ($value) => ({ $key: '^value', $value });
const region = (name, ...content) => [{ $key: `<${name}` }, ...content, { $key: `>${name}` }];

let cup;
beforeEach(() => (cup = new Cupofdatom()));

test('gives a single datom without content, and a region with it', () => {
  expect(cup.expand()).toEqual([]);
  cup.cram('br');
  cup.cram('p', 'a', '');
  expect(cup.expand()).toStrictEqual([{ $key: '^br' }, ...region('p', text('a'), text(''))]);
});

test('a null name gives the content alone', () => {
  cup.cram(null);
  cup.cram(null, 'a', () => cup.cram('br'));
  expect(cup.expand()).toStrictEqual([text('a'), { $key: '^br' }]);
  expectFault(() => cup.cram(null, { id: 1 }), 'ERR_BAD_ARGUMENT', 'null name', '{"id":1}');
});

test('plain objects are the attributes of the single or opening datom', () => {
  const attributes = { id: 1, tags: ['a'] };
  cup.cram('img', attributes, { id: 2, $key: '^other' });
  cup.cram('p', { id: 1 }, 'a', { lang: 'en' });
  expect(cup.expand()).toStrictEqual([
    { $key: '^img', id: 2, tags: ['a'] },
    { $key: '<p', id: 1, lang: 'en' },
    text('a'),
    { $key: '>p' },
  ]);
  expect([cup.expand().every(isDeeplyFrozen), isDeeplyThawed(attributes)]).toEqual([true, true]);
});

test('with absorb: false they are content', () => {
  cup = new Cupofdatom({ absorb: false });
  cup.cram('p', { id: 1 }, new_datom('^br'));
  expect(cup.expand()).toStrictEqual(region('p', value({ id: 1 }), { $key: '^br' }));
});

test('any other part is a value', () => {
  const parts = [0, false, null, undefined, ['a'], new Date(0)];
  cup.cram('p', ...parts);
  expect(cup.expand()).toStrictEqual(region('p', ...parts.map(value)));
});

test('what a function crams is the content, and its result is then ignored', () => {
  cup.cram('p', 'a', () => (cup.cram('em', () => cup.cram('br')), 'ignored'), 'b');
  expect(cup.expand()).toStrictEqual(region('p', text('a'), ...region('em', { $key: '^br' }), text('b')));
});

test('the result of a function that crams nothing is kept as it is', () => {
  const results = ['raw', 0, [1, [2]], { id: 1 }];
  cup.cram('p', ...results.map((result) => () => result));
  expect(cup.expand()).toStrictEqual(region('p', ...results));
  expect(cup.expand()[4]).toBe(results[3]);
});

test('a function that gives nothing is no content', () => {
  cup.cram(
    'p',
    { id: 1 },
    () => null,
    () => {},
  );
  expect(cup.expand()).toStrictEqual([{ $key: '^p', id: 1 }]);
});

test('expand gives a new list each time', () => {
  cup.cram('br');
  cup.expand().pop();
  expect(cup.expand()).toHaveLength(1);
});

test('a subclass can read attributes from a name, and explicit ones win', () => {
  class Tags extends Cupofdatom {
    read_name(written) {
      const [name, id, kind] = written.split(/[#.]/);
      return { name, attributes: { id, class: kind } };
    }
  }
  cup = new Tags();
  cup.cram('div#top.wide', { class: 'narrow' }, 'a');
  expect(cup.expand()).toEqual([{ $key: '<div', id: 'top', class: 'narrow' }, text('a'), { $key: '>div' }]);
});

test('a failed call adds nothing', () => {
  cup.cram('br');
  expectFault(() => cup.cram('p', 'a', () => cup.cram('')), 'ERR_BAD_KEY', 'cram: ""');
  expect(cup.expand()).toEqual([{ $key: '^br' }]);
});

test('refuses bad names, parts and settings', () => {
  for (const name of [undefined, 7, '<p']) expectFault(() => cup.cram(name), 'ERR_BAD_KEY', String(name));
  expectFault(() => cup.cram('p', async () => {}), 'ERR_ASYNC_FUNCTION', 'cram');
  expectFault(() => new Cupofdatom({ absorbs: true }), 'ERR_BAD_ARGUMENT', "'absorb'");
  expectFault(() => new Cupofdatom({ absorb: 0 }), 'ERR_BAD_ARGUMENT', 'absorb');
  cup.read_name = (name) => name;
  expectFault(() => cup.cram('p'), 'ERR_BAD_ARGUMENT', 'read_name');
});
