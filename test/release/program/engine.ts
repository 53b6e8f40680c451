import * as C from 'steamduct/core';
import { main, same } from './tools';

// prettier-ignore
main(async () => {
  const twice: C.Step<number> = (n, send: C.Send<number>) => send(n * 2);
  const modifiers: C.Modifiers<number> = { first: 1, before: 2, between: 3, after: 4, last: 5, leapfrog: (n) => n < 0 };
  same(await C.pull([10, -1, 20], C.$(modifiers, twice), C.$drain({ sink: [] as number[] })), [2, 4, 20, 8, -1, 6, 4, 40, 8, 10]);

  const limits: C.Concurrency = { concurrency: 2, ordered: true };
  const values: C.Values<number> = C.new_value_source([1, 2]);
  const source: C.Source<number> = values;
  const through: C.Through<number> = C.$async(limits, async (n, send) => send(n + 1));
  const collector: C.Collector<number> = [];
  const top: C.SourceDuct<number> = C.pull(source, C.remit(twice));
  const middle: C.ThroughDuct<number> = C.pull(through, C.remit_async((n: number, send: C.Send<number>, done: C.Done) => (send(n), done())));
  const sink: C.Sink<number, number[]> = C.$drain({ sink: [] as number[] }, (results) => collector.push(results.length));
  const bottom: C.SinkDuct<number, number[]> = C.pull(sink);
  const circuit: C.Circuit<number[]> = C.pull(top, middle, bottom);
  same(await circuit, [3, 5]);
  same(collector, [2]);
  const ducts: C.Duct[] = [top, middle, bottom, circuit, C.pull()];
  same(ducts.map((duct) => duct.type), ['source', 'through', 'sink', 'circuit', undefined]);
  same([top.mode, middle.mode, bottom.is_single, ducts[4].is_empty, top.transforms.length, middle.buckets], ['sync', 'async', true, true, 2, [[], []]]);

  const pushed: C.PushSource<number> = C.new_push_source();
  const seen: unknown[] = [];
  C.pull(pushed, (n, send) => (n > 1 ? send(C.symbols.end) : send(n)), { sink: seen, on_end: () => seen.push(C.NULL) });
  pushed.send(1);
  pushed.send(2);
  pushed.end();
  same(seen, [1, Symbol.for('null')]);
});
