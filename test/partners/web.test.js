const { Duplex, Readable } = require('node:stream');
const { pipeline } = require('node:stream/promises');
const D = require('steamduct');
const { collect, from, range, rejection, steady, until } = require('../support/streams');
const { rig } = require('./rig');
const { endless, error, failAt } = require('./tools');

/** Web streams for the rig. `closed` gets the name of each end that is cancelled or aborted. */
const web = (closed = []) => ({
  source: (next) =>
    new ReadableStream({
      pull(controller) {
        const item = next();
        if (item === null) controller.close();
        else controller.enqueue(item);
      },
      cancel: () => void closed.push('source'),
    }),
  through: (map) => new TransformStream({ transform: (item, controller) => controller.enqueue(map(item)) }),
  sink: (take) => new WritableStream({ write: take, abort: () => void closed.push('sink') }),
});

const pipedThrough = (source, first, through, second, sink) =>
  source.pipeThrough(Duplex.toWeb(first)).pipeThrough(through).pipeThrough(Duplex.toWeb(second)).pipeTo(sink);

describe.each([
  ['run', D.run],
  ['stream.pipeline', pipeline],
  ['pipeThrough, with Duplex.toWeb', pipedThrough],
])('web streams joined by %s', (_way, join) => {
  test.each([0, 600])('pass %i items', async (count) => {
    const { members, taken } = rig(web(), { count });
    await join(...members);
    expect(taken).toEqual(range(count));
  });

  test('are held back by a stuck sink', async () => {
    const state = rig(web(), { count: 6000, isStuck: true });
    const running = join(...state.members);
    await until(() => state.taken.length > 0);
    expect(await steady(() => state.given)).toBeLessThan(5000);
    state.release();
    await running;
    expect(state.taken).toEqual(range(6000));
  });

  test.each([0, 1, 2, 3, 4])('give the error of member %i', async (failsAt) => {
    const state = rig(web(), { count: 20_000, failsAt });
    expect(await rejection(join(...state.members))).toBe(state.error);
    expect(state.taken).toEqual(range(Math.min(50, state.taken.length)));
  });

  test('end early with success', async () => {
    const { members, taken } = rig(web(), { take: 3 });
    await join(...members);
    expect(taken).toEqual(range(3));
  });
});

describe('run', () => {
  test('cancels an endless web source after an early end', async () => {
    const closed = [];
    await D.run(...rig(web(closed), { count: Infinity, take: 3 }).members);
    await until(() => closed.length > 0);
    expect(closed).toEqual(['source']);
  });

  test('cancels the source and aborts the sink after a failure', async () => {
    const closed = [];
    await rejection(D.run(...rig(web(closed), { count: Infinity, failsAt: 3 }).members));
    await until(() => closed.length === 2);
    expect(closed.sort()).toEqual(['sink', 'source']);
  });

  test("takes the platform's own transforms", async () => {
    const members = [from(range(3)), D.$as_line(), new TextEncoderStream(), new CompressionStream('gzip')];
    members.push(new DecompressionStream('gzip'), D.$split());
    expect(await collect(D.new_stream({ pipeline: members }))).toEqual(['0', '1', '2']);
  });
});

describe.each([
  ['Readable.toWeb', Readable.toWeb],
  ['ReadableStream.from', (stream) => ReadableStream.from(stream)],
])('%s', (_name, toWeb) => {
  test('gives single items', async () => {
    expect(await collect(toWeb(from(range(600)).pipe(D.$pass())))).toEqual(range(600));
  });

  test('is the body of a Response', async () => {
    const body = toWeb(from(range(3)).pipe(D.$as_json_list()).pipe(D.$encode()));
    expect(await new Response(body).json()).toEqual(range(3));
  });

  test('gives an error from above', async () => {
    expect(await rejection(collect(toWeb(endless().stream.pipe(failAt(50)).pipe(D.$pass()))))).toBe(error);
  });

  test('can be cancelled after any item', async () => {
    for (const count of range(40)) {
      const stream = D.$pass();
      for (const n of range(100)) stream.write(n);
      const reader = toWeb(stream).getReader();
      for (const n of range(count + 1)) expect((await reader.read()).value).toBe(n);
      await reader.cancel();
      await until(() => stream.closed);
    }
  });

  test('holds the source back, and frees it on cancel', async () => {
    const source = endless();
    const reader = toWeb(source.stream.pipe(D.$pass())).getReader();
    expect((await reader.read()).value).toBe(0);
    expect(await steady(() => source.given)).toBeLessThan(5000);
    await reader.cancel();
    await until(() => source.isFreed);
  });
});
