const { once } = require('node:events');
const fs = require('node:fs');
const { createServer } = require('node:http');
const path = require('node:path');
const { gzipSync } = require('node:zlib');
const { parse, root } = require('./pages');
const { useProject } = require('./project');

jest.setTimeout(90_000);

const { folderWith, runNode } = useProject();
const recipes = new Map(
  fs
    .readFileSync(path.join(root, 'docs', 'recipes.md'), 'utf8')
    .split(/^## /m)
    .slice(1)
    .map((section) => [section.slice(0, section.indexOf('\n')), parse(section).blocks]),
);
const programOf = (title) => recipes.get(title).find(({ info }) => info === 'js');

/** Runs a recipe, and holds what it prints and the files that it writes against the page. */
async function cook(title, folder, options) {
  const { body, output = '' } = programOf(title);
  fs.writeFileSync(path.join(folder, 'job.mjs'), body);
  expect(await runNode(folder, ['job.mjs'], options)).toEqual({ status: 0, stdout: output, stderr: '' });
  const written = recipes.get(title).filter(({ info }) => info.startsWith('text wrote='));
  for (const { info, body } of written) {
    expect(fs.readFileSync(path.join(folder, info.split('=')[1]), 'utf8')).toBe(body);
  }
  expect(output !== '' || written.length > 0).toBe(true);
}

async function withService(answer, use) {
  const server = createServer(answer).listen(0, '127.0.0.1');
  await once(server, 'listening');
  try {
    await use({ SERVICE: `http://127.0.0.1:${server.address().port}` });
  } finally {
    server.close();
  }
}

const LOGS = [
  ['logs/access.log', '10.0.0.1 GET / 200\n10.0.0.2 POST /cart 500\n10.0.0.2 GET / 200\n'],
  ['logs/access.log.1.gz', gzipSync('10.0.0.2 GET / 200\n10.0.0.1 GET /x 404\n10.0.0.3 GET /cart 503\n')],
];

/** What each recipe finds, and what it must leave beyond what the page shows. */
const SCENES = {
  'The ten commonest addresses': (title) => cook(title, folderWith(LOGS)),

  'Grep with file and line number': (title) => cook(title, folderWith(LOGS)),

  'Follow a log'(title) {
    const folder = folderWith([]);
    const log = path.join(folder, 'app.log');
    const rotate = () => {
      fs.renameSync(log, `${log}.1`);
      fs.writeFileSync(log, 'INFO rotated\nERROR in the new file\nERROR one too many\n');
    };
    return cook(title, folder, { onOutput: rotate });
  },

  async 'Split a CSV by a column'(title) {
    const folder = folderWith([]);
    await cook(title, folder);
    expect(fs.readdirSync(path.join(folder, 'cities')).sort()).toEqual(['Lima.csv', 'Oslo.csv']);
  },

  async 'Enrich rows from a flaky service'(title) {
    const seen = [];
    const answer = (request, response) => {
      const isFirst = !seen.includes(request.url);
      seen.push(request.url);
      if (isFirst && request.url === '/sales/1') return response.writeHead(503).end();
      if (isFirst && request.url === '/sales/2') return request.socket.destroy();
      response.end(JSON.stringify({ state: request.url === '/sales/2' ? 'open' : 'sent' }));
    };
    await withService(answer, (env) => cook(title, folderWith([]), { env }));
    expect(seen.sort()).toEqual([1, 1, 2, 2, 3].map((id) => `/sales/${id}`));
  },

  async 'Copy to three places'(title) {
    const folder = folderWith([['deploy.sh', '#!/bin/sh\necho done\n']]);
    const look = (place) => {
      const file = path.join(folder, place, 'deploy.sh');
      const { mode, mtimeMs } = fs.statSync(file);
      return { mode, mtimeMs, text: fs.readFileSync(file, 'utf8') };
    };
    fs.chmodSync(path.join(folder, 'deploy.sh'), 0o775);
    fs.utimesSync(path.join(folder, 'deploy.sh'), 1e9, 1e9);
    await cook(title, folder);
    expect(['a', 'b', 'c'].map(look)).toEqual(Array(3).fill(look('.')));
  },

  'Sort and dedupe more than fits in memory': (title) =>
    cook(title, folderWith([['words.txt', 'tea\njam\ntea\ncake\n']])),

  async 'Resume a download'(title) {
    const body = Buffer.from(Array.from({ length: 10_000 }, (_, at) => at % 251));
    const answer = (request, response) => {
      const start = Number(/\d+/.exec(request.headers.range ?? '0')[0]);
      if (start > 0) {
        const headers = { etag: '"v1"', 'content-range': `bytes ${start}-9999/10000` };
        return response.writeHead(206, headers).end(body.subarray(start));
      }
      response.writeHead(200, { etag: '"v1"', 'content-length': body.length });
      response.write(body.subarray(0, 4000), () => request.socket.end());
    };
    const folder = folderWith([]);
    await withService(answer, (env) => cook(title, folder, { env }));
    expect(fs.readFileSync(path.join(folder, 'big.bin')).equals(body)).toBe(true);
  },

  'Pass through a command': (title) => cook(title, folderWith([])),

  async 'Filter stdin to stdout'(title) {
    const folder = folderWith([]);
    const input = fs.readFileSync(path.join(folder, 'app.log'));
    await cook(title, folder, { input });
    await cook(title, folder, { input: gzipSync(input) });
  },
};

test.each([...recipes.keys()])(
  '%s: at most eight lines, and the result that the page shows',
  async (title) => {
    expect(programOf(title).body.trimEnd().split('\n').length).toBeLessThanOrEqual(8);
    await SCENES[title](title);
  },
);

test('the page has every recipe', () => {
  expect([...recipes.keys()]).toEqual(Object.keys(SCENES));
});
