import { rejects } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import * as D from 'steamduct';
import * as C from 'steamduct/core';
import * as M from 'steamduct/datom';
import { from, main, serve } from './tools';

const fails = (code: D.ErrorCode, job: () => unknown) => rejects(async () => job(), { code }, code);

// prettier-ignore
main(async () => {
  await fails('ERR_BAD_ARGUMENT', () => D.$take(-1));
  await fails('ERR_BAD_ARITY', () => C.$(() => {}));
  await fails('ERR_BAD_ORDER', () => C.pull([1], [2] as never));
  await fails('ERR_BAD_PIPE', () => from(1).pipe(1 as never));
  await fails('ERR_ASYNC_FUNCTION', () => C.$((async (_n: number, _send: unknown) => {}) as never));
  await fails('ERR_NEEDS_NODE', () => {
    const job = `try { require('steamduct').new_stream({ file: 'a' }) } catch (error) { process.stdout.write(error.code) }`;
    throw { code: String(execFileSync(process.execPath, ['--conditions=browser', '-e', job])) };
  });
  await fails('ERR_BAD_ITEM', () => D.run([1, 'a'], D.$sort()));
  await fails('ERR_LATE_SEND', () => C.pull([1], C.$async((n, send, done) => (done(), send(n))), C.$drain()));
  await fails('ERR_DONE_TWICE', () => C.pull([1], C.$async((_n, _send, done) => (done(), done())), C.$drain()));
  await fails('ERR_NEVER_DONE', () => C.pull([1], C.$async((n, send) => send(n)), C.$drain()));

  await fails('ERR_STREAM_PREMATURE_CLOSE', () => {
    const top = D.new_stream();
    return Promise.all([D.run(top, D.$pass()), top.destroy()]);
  });
  await fails('ERR_STREAM_WRITE_AFTER_END', () => D.run(D.new_stream().end().end(1)));
  await fails('ABORT_ERR', () => D.run([1], { signal: AbortSignal.abort() }));
  await fails('ERR_LATE_READER', async () => {
    const sink = D.new_stream('devnull');
    sink.write(1);
    await new Promise((resolve) => sink.write(2, () => setImmediate(resolve)));
    await once(sink.pipe(D.$pass()).resume(), 'end');
  });
  await fails('ERR_UNKNOWN_TRACK', () => D.run([1], D.$select(() => ({ key: 'none' }))));
  await fails('ERR_UNEQUAL_LENGTH', () => D.run([1], D.$lockstep([1, 2])));

  const file = 'errors.txt';
  fs.writeFileSync(file, 'a');
  await fails('ERR_SAME_FILE', () => D.run(D.new_stream({ file }), D.new_stream('write', { file })));
  const write = (...args: unknown[]) => (args.at(-1) as (error: null, count: number) => void)(null, 0);
  await fails('ERR_SHORT_WRITE', () => D.run(['a'], D.new_stream('write', { file }, { fs: { ...fs, write, writev: write } })));
  const url = await serve((request, response) => {
    if (request.url === '/missing') response.writeHead(404).end();
    if (request.url === '/round') response.writeHead(302, { location: '/round' }).end();
    if (request.url === '/cut') response.writeHead(200, { 'content-length': 9 }).write('a', () => response.destroy());
  });
  await fails('ERR_BAD_PROTOCOL', () => D.run(D.new_stream({ url }, { protocols: ['https:'] })));
  await fails('ERR_HTTP_STATUS', () => D.run(D.new_stream({ url: `${url}missing` })));
  await fails('ERR_BAD_REDIRECT', () => D.run(D.new_stream({ url: `${url}round` })));
  await fails('ERR_BODY_CUT', () => D.run(D.new_stream({ url: `${url}cut` })));
  await fails('ERR_TIMEOUT', () => D.run(D.new_stream({ url: `${url}silent` }, { timeout: 10 })));

  await fails('ERR_BAD_BYTES', () => D.run([Buffer.from([0x61, 0xff, 0x61])], D.$decode()));
  await fails('ERR_TOO_LONG', () => D.run(['abc'], D.$split({ max_length: 2 })));
  await fails('ERR_NO_LINE_END', () => D.run(['a,b', '1,2'], D.$parse_csv()));
  await fails('ERR_UNCLOSED_QUOTE', () => D.run(['a,b\n1,"2\n'], D.$parse_csv({ delimiter: ',', quote: '"' })));
  await fails('ERR_AMBIGUOUS_DELIMITER', () => D.run(['a,b;c\nd,e;f\n'], D.$parse_csv()));
  await fails('ERR_BAD_ROW', () => D.run(['a,b\n1\n'], D.$parse_csv({ strict: true })));
  await fails('ERR_BAD_JSON', () => D.run(['x\n'], D.$parse_json_lines()));

  await fails('ERR_BAD_KEY', () => M.new_datom('a' as never));
  await fails('ERR_BAD_SELECTOR', () => M.select(M.new_datom('^a'), 'a' as never));
  await fails('ERR_BAD_FIELD', () => new (class extends M.Dataclass { static declaration = { fields: { a: 'text' } }; })());
  await fails('ERR_CYCLE', () => {
    const list: unknown[] = [];
    list.push(list);
    M.new_datom('^a', list);
  });
  await fails('ERR_UNBALANCED_REGION', () => D.run([M.new_open_datom('a')], D.$validate_regions()));
  await fails('ERR_NO_CONTRACTOR', () => M.new_xemitter().delegate('^a'));
  await fails('ERR_SECOND_CONTRACTOR', () => [M.XE.new_scope()].map((events) => [1, 2].map((n) => events.contract('^a', () => n))));
});
