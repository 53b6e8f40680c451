// Uses what loads a module of Node's or a package on first use.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { PassThrough } from 'node:stream';
import * as D from 'steamduct';
import * as C from 'steamduct/core';
import required from './instance.cjs';

async function main() {
  const server = createServer((_request, response) => response.end('日本\na')).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const file = 'bundled.txt';
  await D.run(
    D.new_stream('lines', { url: `http://127.0.0.1:${server.address().port}/` }),
    D.$through((text, _encoding, callback) => callback(null, text.toUpperCase())),
    new PassThrough({ objectMode: true }),
    D.new_stream('write', 'lines', 'atomic', 'progress', { file }),
  );
  server.close();
  const copy = await D.new_stream('lines', { file }).toArray();
  const japanese = [Buffer.from([0x93, 0xfa])];
  return {
    copy,
    table: await D.new_stream({ values: [copy] })
      .pipe(D.$tabulate())
      .toArray(),
    decoded: await C.pull(japanese, C.$decode('shift_jis'), C.$drain({ sink: [] })),
    isOneInstance: required.run === D.run,
    hasGlobalRequire: 'require' in globalThis,
  };
}

main().then((result) => console.log(JSON.stringify(result)));
