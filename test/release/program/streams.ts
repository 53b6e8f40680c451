import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { PassThrough, Readable, Writable } from 'node:stream';
import * as D from 'steamduct';
import { from, gives, main, same } from './tools';

// prettier-ignore
main(async () => {
  const twice: D.Transform<number, number> = (n, send: D.Send<number>) => send(n * 2);
  const closing: D.EndingTransform<number, number> = (n, send, end) => (end ? (send(0), end()) : send(n));
  const later: D.AsyncTransform<number, number> = (n, send: D.AsyncSend<number>) => send.done(n + 1);
  const closingLater: D.EndingAsyncTransform<number, number> = (n, send, end) => (end ? end() : send.done(n));
  const limits: D.Concurrency = { concurrency: 2, ordered: true };
  await gives(from(1, 2).pipe(D.$(twice)).pipe(D.remit(closing)), [2, 4, 0]);
  await gives(from(1, 2).pipe(D.$async(limits, later)).pipe(D.remit_async(closingLater)), [2, 3]);
  await gives(from(1).pipe(D.$async(async (n, send) => send(n + 1))), [2]);
  await gives(from(1, 2).pipe(D.$((n, send) => (n > 1 ? send.end() : send(n)))), [1]);

  const seen: unknown[] = [];
  await gives(from(1).pipe(D.$((n) => seen.push(n))).pipe(D.$('null', (n) => seen.push(n))), [1]);
  same(seen, [1, 1, null]);
  await gives(from(1, 2, 3).pipe(D.$('first', twice)).pipe(D.$('last', twice)), [2, 2, 6]);
  await gives(from(1, 2, 3).pipe(D.$on_first(twice)).pipe(D.$on_last(twice)), [2, 2, 6]);
  await gives(from(1).pipe(D.$('start', (send) => send(0))).pipe(D.$('stop', (send) => send(2))), [0, 1, 2]);
  await gives(from(1).pipe(D.$on_start((send) => send(0))).pipe(D.$on_stop((send) => send(2))), [0, 1, 2]);
  await new Promise<void>((resolve) => from(1).pipe(D.$('finish', () => resolve())));
  await new Promise<void>((resolve) => D.on_finish(from(1).pipe(D.new_stream('devnull')), () => resolve()));
  const nothing: D.Item<null> = D.NULL;
  await gives(from(null), [nothing]);
  same<symbol[]>([D.NULL, D.PASS, D.DROP], ['null', 'pass', 'drop'].map(Symbol.for));

  function push(this: D.ThroughContext<number>, n: number, _encoding: string, callback: D.ThroughCallback<number>) {
    this.push(n);
    callback(null, -n);
  }
  await gives(from(1).pipe(D.$through(push, (callback) => callback(null, 9))), [1, -1, 9]);

  const settings: D.RunSettings = { signal: new AbortController().signal };
  const written: unknown[] = [];
  const writable = new Writable({ objectMode: true, write: (item, _encoding, done) => (written.push(item), done()) });
  const stage: D.Stage<number, number> = D.$(twice);
  const members: D.Member[] = [[1], new PassThrough({ objectMode: true })];
  await D.run(...members);
  await D.run([1, 2], stage, async function* (source) { for await (const n of source) yield `${n}`; }, D.$bridge(writable), settings);
  same(written, ['2', '4']);

  const copying: D.TapSettings<{ n: number }> = { copy: true };
  await gives(from({ n: 1 }).pipe(D.$tap(D.$((row) => row.n++), copying)), [{ n: 1 }]);
  const keyOf = (n: number): D.TrackKey => (n < 0 ? 'minus' : n ? D.PASS : D.DROP);
  const dispatch = (n: number): D.Dispatch<number> => ({ key: keyOf(n) });
  await gives(from(-1, 0, 2).pipe(D.$select(dispatch, { minus: D.$(twice) })).pipe(D.$sort()), [-2, 2]);
  const padding: D.LockstepSettings<null> = { fallback: null };
  await gives(from(1, 2).pipe(D.$lockstep(['a'], padding)), [[1, 'a'], [2, null]]);

  const fed = D.new_stream<number>();
  const tapped = new Promise((resolve) => D.tap(fed, 1, { seed: 1 }, ((_error, items) => resolve(items)) satisfies D.TapCallback<number>));
  same(D.send(fed, 1), true);
  D.end(fed);
  same(await tapped, [1]);
  const chain = from(1, 2).pipe(D.$pass());
  await once(chain.resume(), 'end');
  const { name, ...counts }: D.Description = D.describe(chain)[1];
  same([name, counts], ['$pass', { received: 2, sent: 2, waiting: 0 }]);
  const tests = [D.isa_stream, D.isa_readable_stream, D.isa_writable_stream, D.isa_duplex_stream];
  same(tests.map((test) => test(Readable.from([]))), [true, true, false, false]);

  writeFileSync('read.txt', 'é');
  const reading: D.ReadFileSettings = { encoding: 'utf-8', invalid: 'replace', bare: true };
  same<unknown>(await from('read.txt').pipe(D.$read_file(reading)).toArray(), ['é']);
  await gives(from('read.txt').pipe(D.$read_file()), [['read.txt', Buffer.from('é')]]);
  await gives(from('é').pipe(D.$encode('latin1')), [Buffer.from([0xe9])]);
  await gives(from('a').pipe(D.$throttle_items(1000)).pipe(D.$throttle_bytes(1000)).pipe(D.$show('title')), ['a']);
  await D.run([1], D.$stop_time((milliseconds) => same(milliseconds >= 0, true)), D.$benchmark('title'), D.$benchmark.summarize());
});
