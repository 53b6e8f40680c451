// Writes one download to two files: node examples/download.js [URL]
// Without a URL it serves the bundled sample to itself, on loopback.
const { once } = require('node:events');
const { mkdtempSync, readFileSync, rmSync, statSync } = require('node:fs');
const { createServer } = require('node:http');
const { tmpdir } = require('node:os');
const path = require('node:path');
const { new_stream, run } = require('steamduct');

async function download(url) {
  const folder = mkdtempSync(path.join(tmpdir(), 'steamduct-'));
  const files = ['download', 'backup'].map((name) => path.join(folder, name));
  try {
    await run(
      new_stream('read', 'progress', { url }, { timeout: 30_000, protocols: ['http:', 'https:'] })
        .pipe(new_stream('write', { file: files[0] }))
        .pipe(new_stream('write', { file: files[1] })),
    );
  } catch (error) {
    rmSync(folder, { recursive: true });
    throw error;
  }
  console.log([`Wrote ${statSync(files[0]).size} bytes to each of:`, ...files].join('\n  '));
}

async function downloadSample() {
  const sample = readFileSync(path.join(__dirname, 'data', 'sample.txt'));
  const server = createServer((_request, response) => response.end(sample));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  await download(`http://127.0.0.1:${server.address().port}/sample.txt`).finally(() => server.close());
}

const [url] = process.argv.slice(2);
(url === undefined ? downloadSample() : download(url)).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
