const { inspect } = require('node:util');
const { thrownBy } = require('../../core/helpers');

/**
 * Declares the tests that every transform of `cases` must pass at one entry point.
 * `drive(values, stages, seen)` runs the values through the stages into the list `seen`, and gives a promise.
 */
module.exports = function checklist(entryPoint, cases, drive) {
  describe.each(Object.entries(cases))('%s', (key, entry) => {
    const { name = key, args = [], empty = [], many, atEnd = 0 } = entry;
    const make = () => entryPoint[key](...args);

    test.each([
      ['empty input', [[], empty]],
      ['one item', entry.one],
      ['several items', many],
      ['falsy items', entry.falsy],
    ])('%s', async (_, [input, output]) => {
      const seen = [];
      const outcome = await drive(input, [make()], seen).then(
        () => seen,
        (error) => error.code ?? error,
      );
      expect(outcome).toEqual(output);
    });

    test('a failure above comes out as it is, and nothing is sent as if at the end', async () => {
      const failure = new Error('above');
      function* failing() {
        yield* many[0];
        throw failure;
      }
      const seen = [];
      await expect(drive(failing(), [make()], seen)).rejects.toBe(failure);
      expect(seen).toEqual(many[1].slice(0, Math.min(seen.length, many[1].length - atEnd)));
    });

    test('an early end below is a success, and closes the source', async () => {
      function* items() {
        do yield* many[0];
        while (!entry.isSilent);
      }
      const source = items();
      const seen = [];
      await drive(source, [make(), entryPoint.$take(1)], seen);
      expect([seen, source.next().done]).toEqual([many[1].slice(0, 1), true]);
    });

    for (const wrong of entry.wrong) {
      test(`the arguments ${inspect(wrong, { breakLength: Infinity })} are refused at the call`, () => {
        const { code, message } = thrownBy(() => entryPoint[key](...wrong));
        expect(code).toMatch(/^ERR_(BAD_|ASYNC_FUNCTION)/);
        expect(message).toContain(name);
      });
    }
  });
};
