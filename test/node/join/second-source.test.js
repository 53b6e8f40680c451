const D = require('steamduct');
const { from, rejection } = require('../../support/streams');
const { $into, event, gate } = require('../guarantees/tools');

const JOINS = {
  directly: (target) => target,
  'as a tap': (target) => D.$tap(target),
  'as a track': (target) => D.$select(() => ({ key: 0 }), [target]),
};

/** Two runs into one stream. The second has its items only when the first has ended and closed that stream. */
function shareTarget(join, lateItems) {
  const seen = [];
  const target = $into(seen);
  const { open, opened } = gate();
  async function* late() {
    await opened;
    yield* lateItems;
  }
  const first = D.run(from([1, 2]), join(target)).catch(() => {});
  const second = D.run(D.new_stream({ values: late() }), join(target));
  event(target, 'close').then(open);
  return { seen, first, second };
}

describe.each(Object.entries(JOINS))('a stream that two sources reach %s', (_, join) => {
  test('fails the source whose items come after the other has ended it', async () => {
    const { seen, first, second } = shareTarget(join, [3]);
    expect(await rejection(second)).toMatchObject({ code: 'ERR_STREAM_WRITE_AFTER_END' });
    await first;
    expect(seen).toEqual([1, 2]);
  });

  test('lets the later source end well if it has nothing to give', async () => {
    const { seen, first, second } = shareTarget(join, []);
    await Promise.all([first, second]);
    expect(seen).toEqual([1, 2]);
  });
});
