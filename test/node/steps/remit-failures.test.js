const D = require('steamduct');
const { collect, from, range, rejection, runScript, steady } = require('../../support/streams');
const { $into, event, gate, thrown } = require('../guarantees/tools');

const { $ } = D;
const through = (items, step) => collect(from(items).pipe(step));
const error = new Error('bad item');

describe('failures', () => {
  test('send.error fails the stream after what was sent, and nothing follows', async () => {
    const [items, seen] = [[], []];
    const step = $((n, send) => (seen.push(n), send(n), n === 1 && send.error(error), send('after')));
    expect(await rejection(D.run(from(range(9)), step, $into(items)))).toBe(error);
    expect([seen, items]).toEqual([
      [0, 1],
      [0, 'after', 1],
    ]);
  });

  test('send.error() without an error still fails', async () => {
    expect(
      await rejection(
        through(
          [1],
          $((_n, send) => send.error()),
        ),
      ),
    ).toBeInstanceOf(Error);
  });

  test('send(undefined) names the step and the fix', async () => {
    const step = $(function careless(_item, send) {
      send(undefined);
    });
    expect(await rejection(through([1], step))).toMatchObject({
      code: 'ERR_BAD_ITEM',
      message: expect.stringMatching(/careless.*undefined.*NULL/),
    });
  });

  test.each([
    ['while the stream is open', (source) => source.write(1)],
    ['after its end', (source) => source.end(1)],
  ])('a send after the call, %s, fails the stream and points to $async', async (_when, feed) => {
    const [source, later] = [D.new_stream(), gate()];
    const step = source.pipe($((_item, send) => later.open(send))).resume();
    const failure = event(step, 'error');
    feed(source);
    const send = await later.opened;
    await steady(() => step.closed);
    send('late');
    expect(await failure).toMatchObject({
      code: 'ERR_LATE_SEND',
      message: expect.stringContaining('$async'),
    });
  });

  test.each(['$', '$async'])(
    'a send of %s after run has resolved is one uncaught exception',
    async (maker) => {
      const { stdout } = await runScript(async (D, maker) => {
        let late;
        process.on('uncaughtException', (error) => console.log(error.code));
        const keep = (_item, send) => ((late = send), send.done?.());
        await D.run([1], D[maker](keep), D.new_stream('devnull'));
        console.log('resolved');
        late(1);
        late(2);
      }, maker);
      expect(stdout).toBe('resolved\nERR_LATE_SEND\n');
    },
  );

  test("a rejection of an async 'finish' handler or an error that it throws is not lost", async () => {
    for (const handler of [() => JSON.parse('{'), async () => JSON.parse('{')]) {
      expect(await rejection(D.run(from([1]), $('finish', handler)))).toMatchObject({ name: 'SyntaxError' });
    }
  });

  test.each([[[]], [['null']], [['first']], [['last']]])(
    'an async function with the tags %j points to $async',
    (tags) => {
      expect(thrown(() => $(...tags, async (_item, _send) => {}))).toMatchObject({
        code: 'ERR_ASYNC_FUNCTION',
        message: expect.stringContaining('$async'),
      });
    },
  );
});

describe('wrong calls', () => {
  const two = (_item, _send) => {};

  test('an unknown tag lists the known ones', () => {
    expect(thrown(() => $('frist', two))).toMatchObject({
      code: 'ERR_BAD_ARGUMENT',
      message: expect.stringMatching(/^(?=.*frist)(?=.*first)(?=.*finish)/),
    });
  });

  test.each([
    [[]],
    [['first']],
    [[42]],
    [[two, 'first']],
    [[two, two]],
    [['first', 'last', two]],
    [['null', 'start', () => {}]],
    [['stop', 'null', () => {}]],
    [['null', 'finish', () => {}]],
    [[{ last: 1 }, two]],
    [[D.$pass()]],
    [[function* (_item) {}]],
  ])('$(...%p) is refused', (args) => {
    expect(thrown(() => $(...args))).toMatchObject({
      code: 'ERR_BAD_ARGUMENT',
      message: expect.stringMatching(/^\$/),
    });
  });

  test.each([
    [[], 0],
    [[], 4],
    [['null'], 0],
    [['null'], 3],
    [['first'], 0],
    [['first'], 3],
    [['last'], 3],
    [['start'], 2],
    [['stop'], 2],
  ])('the tags %j refuse %i parameters, and show what is allowed', (tags, length) => {
    const fn = Object.defineProperty(() => {}, 'length', { value: length });
    expect(thrown(() => $(...tags, fn))).toMatchObject({
      code: 'ERR_BAD_ARITY',
      message: expect.stringContaining('send'),
    });
  });

  test.each(['$on_first', '$on_last', '$on_start', '$on_stop'])('%s names itself', (name) => {
    expect(thrown(() => D[name]('text')).message).toContain(name);
  });
});
