const miss = require('mississippi');
const { pipeline } = require('node:stream/promises');
const { promisify } = require('node:util');
const streamx = require('streamx');
const D = require('steamduct');
const { range, rejection, steady, until } = require('../support/streams');
const libraries = require('./libraries');
const { rig } = require('./rig');
const { WAYS, endless, isClosed } = require('./tools');

const OWN_WAYS = {
  mississippi: { 'mississippi.pipe': promisify(miss.pipe) },
  'readable-stream': { 'its own pipeline': promisify(require('readable-stream').pipeline) },
  streamx: { 'its own pipeline': streamx.pipelinePromise },
};

describe.each(Object.entries(libraries))('%s', (name, library) => {
  describe.each(Object.entries({ ...WAYS, ...OWN_WAYS[name] }))('joined by %s', (way, join) => {
    test.each([0, 3000])('passes %i items', async (count) => {
      const { members, taken } = rig(library, { count });
      await join(...members);
      expect(taken).toEqual(range(count));
    });

    test('a stuck sink holds the source back', async () => {
      const state = rig(library, { count: 8000, isStuck: true });
      const running = join(...state.members);
      await until(() => state.taken.length > 0);
      expect(await steady(() => state.given)).toBeLessThan(6000);
      state.release();
      await running;
      expect(state.taken).toEqual(range(8000));
    });

    test.each([0, 1, 2, 3, 4])('gives the error of member %i', async (failsAt) => {
      const { members, taken, error } = rig(library, { count: 20_000, failsAt });
      expect(await rejection(join(...members))).toBe(error);
      expect(taken).toEqual(range(Math.min(50, taken.length)));
      if (way !== '.pipe()') await until(() => members.every(isClosed));
    });

    if (way === 'run') return;
    test('an early end is success', async () => {
      const state = rig(library, { count: 3000, take: 3 });
      await join(...state.members);
      // mississippi closes all as soon as the last member has finished.
      await until(() => state.given === 3000 || (way === 'mississippi.pipe' && isClosed(state.members[0])));
      expect(state.taken).toEqual(range(3));
    });
  });

  test('run closes an endless source after an early end', async () => {
    const { members, taken } = rig(library, { count: Infinity, take: 3 });
    await D.run(...members);
    expect(taken).toEqual(range(3));
    expect(members.slice(0, 4).map(isClosed)).toEqual([true, true, true, true]);
  });

  test('run closes all when it is aborted', async () => {
    const { members, taken } = rig(library, { count: Infinity });
    const controller = new AbortController();
    const running = rejection(D.run(...members, { signal: controller.signal }));
    await until(() => taken.length > 0);
    controller.abort();
    expect((await running).name).toBe('AbortError');
    expect(members.map(isClosed)).not.toContain(false);
  });

  test('its streams work inside the pipeline kind', async () => {
    const { members, taken } = rig(library);
    await pipeline(members[0], D.new_stream({ pipeline: members.slice(1, 4) }), members[4]);
    expect(taken).toEqual(range(300));
  });

  test('its sink, when destroyed, frees a source of ours', async () => {
    const { members, taken } = rig(library);
    const source = endless((n) => ({ n }));
    const sink = source.stream.pipe(members[3]).pipe(members[4]);
    await until(() => taken.length > 0);
    sink.on('error', () => {}).destroy();
    await until(() => source.isFreed);
    expect(taken).toEqual(range(taken.length));
  });
});
