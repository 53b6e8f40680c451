const fc = require('fast-check');
const D = require('steamduct');

async function namesOf(keys) {
  const names = [];
  await D.run(
    keys.keys(),
    D.$partition(
      (at) => keys[at],
      (_key, name) => (names.push(name), []),
    ),
  );
  return names;
}

test.each([
  ['New York', 'New York'],
  ['Zürich', 'Zürich'],
  ['v1.2-rc_3', 'v1.2-rc_3'],
  [-1.5, '-1.5'],
  [null, 'null'],
  ['', '%'],
  ['..', '%2E%2E'],
  ['../a\\b', '%2E%2E%2Fa%5Cb'],
  ['a..b', 'a.%2Eb'],
  ['50% ', '50%25%20'],
  ['a:\0\n', 'a%3A%00%0A'],
  ['nul', '%6Eul'],
  ['COM1.x', '%43OM1.x'],
  [new Date('2020-01-02T03:04:05Z'), '2020-01-02T03-04-05.000Z'],
])('%j is named %s', async (key, name) => expect(await namesOf([key])).toEqual([name]));

test('a key that a disk would take for an earlier one gets a suffix', async () => {
  const names = await namesOf(['Oslo', 'oslo', 1, '1']);
  expect(names.join(' ')).toMatch(/^Oslo oslo~\w{8} 1 1~\w{8}$/);
});

test('names are safe, short and distinct on any disk', async () => {
  const unit = fc.constantFrom(
    ...'aAßẞsSſKkK./\\ %~éÉ',
    'e\u0301',
    '\ud800',
    '\ud801',
    '😀',
    'ss',
    '€'.repeat(90),
    '字'.repeat(90),
  );
  const property = fc.asyncProperty(
    fc.uniqueArray(fc.string({ unit, maxLength: 3 }), { maxLength: 60, size: 'max' }),
    async (keys) => {
      const names = await namesOf(keys);
      for (const fold of ['toLowerCase', 'toUpperCase'])
        expect(new Set(names.map((name) => name.normalize('NFD')[fold]())).size).toBe(keys.length);
      const isSafe = (name) => /^[^. ]/.test(name) && !/[/\\]|\.\.|[. ]$/.test(name) && name.isWellFormed();
      expect(names.filter((name) => !isSafe(name) || Buffer.byteLength(name) > 130)).toEqual([]);
    },
  );
  await fc.assert(property, { seed: 13, numRuns: 50 });
});
