import * as fs from 'node:fs';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import * as D from 'steamduct';
import * as C from 'steamduct/core';
import { from, gives, main, same, serve } from './tools';

declare module 'steamduct' {
  interface Kinds {
    words(text: string): D.Stream<never, string>;
  }
}

// prettier-ignore
main(async () => {
  const common: D.CommonSettings = { highWaterMark: 4, signal: new AbortController().signal };
  await gives(D.new_stream({ text: 'a' }, common).pipe(D.new_stream()), ['a']);
  await gives(D.new_stream({ values: async function* () { yield 1; } }), [1]);
  await gives(D.new_stream({ pipeline: [from(1), D.$map((n) => `${n}`)] }), ['1']);
  await gives(from(1).pipe(D.new_stream({ duct: C.$map((n: number) => n + 1) })), [2]);
  await gives(from(1).pipe(D.new_stream({ transform: (n: number, send: D.Send<number>) => send(-n) })), [-1]);
  await gives(from(1).pipe(D.new_stream('async', { transform: (n: number, send: D.AsyncSend<number>) => send.done(-n) })), [-1]);
  const pass = new PassThrough();
  await gives(from('a').pipe(D.new_stream({ duplex: [pass, pass] })), [Buffer.from('a')]);
  const words: D.Kinds['words'] = (seed) => from(...seed.split(' '));
  D.define_kind('words', words);
  D.define_kind('nothing', (() => from()) satisfies D.KindFactory);
  await gives(D.new_stream({ words: 'a b' }), ['a', 'b']);

  const file = 'folder/a.txt';
  await D.run([1], D.new_stream('write', 'lines', 'atomic', 'progress', { file }, { mkdir: true, mode: 0o600 }));
  await D.run(['2\n'], D.new_stream('append', { path: file }, { flush: true, highWaterMark: 8 }));
  await gives(D.new_stream('read', 'lines', { url: pathToFileURL(file) }), ['1', '2']);
  await gives(D.new_stream('lines', 'buffer', { file }), [Buffer.from('1'), Buffer.from('2')]);
  await gives(D.new_stream('lines', { file }, { matcher: '2', max_length: 9, encoding: 'latin1', invalid: 'replace' }), ['1\n', '\n']);
  const fd = fs.openSync(file, 'r');
  const part: D.FileSettings = { fd, autoClose: false, emitClose: true, start: 2, end: 2, fs };
  same(await text(D.new_stream({ file }, part)), '2');
  fs.closeSync(fd);
  await D.run(['x'], D.new_stream('write', { file }, { flags: 'r+', start: 2 }));
  await gives(D.new_stream({ file }), [Buffer.from('1\nx\n')]);
  const encodings = ['utf8', 'utf-8', 'UTF-8', 'utf16le', 'utf-16le', 'ucs2', 'ucs-2', 'latin1', 'binary', 'ascii', 'hex', 'base64', 'base64url'] as const satisfies D.Hint[];
  for (const encoding of encodings) {
    await D.run(['abcd'], D.new_stream('write', encoding, { file }));
    same(fs.readFileSync(file), Buffer.from('abcd', encoding as BufferEncoding));
    same((await D.new_stream(encoding, { file }).toArray()).join(''), 'abcd');
  }

  const requests: string[] = [];
  const url = await serve(async (request, response) => {
    requests.push(`${request.method} ${request.headers['x-name'] ?? '-'} ${await text(request)}`);
    response.end('a\nb');
  });
  const asking: D.UrlSettings = { headers: { 'x-name': 'n' }, method: 'POST', timeout: 60_000, protocols: ['http:'] };
  same<unknown>(await D.new_stream('lines', { url }, asking).toArray(), ['a', 'b']);
  await D.run(['c'], D.new_stream('write', { url }));
  await D.run(['d'], D.new_stream('append', { url }));
  same(requests, ['POST n ', 'PUT - c', 'POST - d']);
});
