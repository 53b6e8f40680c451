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
  await D.run(copy, D.new_stream('write', 'lines', 'gzip', { file: `${file}.gz` }));
  const japanese = [Buffer.from([0x93, 0xfa])];
  return {
    copy,
    unpacked: await D.new_stream({ glob: '*.txt.gz' })
      .pipe(D.$flat_map((file) => D.new_stream('lines', 'decompress', { file })))
      .toArray(),
    echoed: await D.new_stream({
      pipeline: [D.$exec(process.execPath, ['-p', '1 + 1']), D.$split()],
    }).toArray(),
    sorted: await D.$merge([3, 1], [2])
      .pipe(D.$sort({ memory: 1 }))
      .toArray(),
    table: await D.new_stream({ values: [copy] })
      .pipe(D.$tabulate())
      .toArray(),
    decoded: await C.pull(japanese, C.$decode('shift_jis'), C.$drain({ sink: [] })),
    chinese: await D.new_stream({ text: Buffer.from([0xa4, 0xa4]) })
      .pipe(D.$decode('big5'))
      .toArray(),
    isOneInstance: required.run === D.run,
    hasGlobalRequire: 'require' in globalThis,
  };
}

main().then((result) => console.log(JSON.stringify(result)));
