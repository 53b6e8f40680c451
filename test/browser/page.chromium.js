// Run by `npm run test:browser`, and not by `npm test`: it needs Chromium.
const { once } = require('node:events');
const { useServers } = require('../partners/server');
const { until } = require('../support/streams');
const { bundle } = require('./bundle');
const { launch } = require('./chromium');
const { ENTRY, jobs } = require('./jobs');

const serve = useServers();
let browser, code, page, uncaught;

beforeAll(async () => {
  ({ code } = bundle(ENTRY, { globalName: 'library', minify: true }));
  browser = await launch();
}, 120_000);
afterAll(() => browser?.close());

beforeEach(async () => {
  uncaught = [];
  page = await browser.newPage();
  page.on('pageerror', (error) => uncaught.push(error.message));
});
afterEach(() => page?.close());

/** Runs a job on the bundle, in the page. */
async function inPage(job) {
  await page.addScriptTag({ content: code });
  return page.evaluate(`(${job})(library)`);
}

test.each(Object.entries(jobs))('%s', async (_title, { job, gives }) => {
  await page.setContent('<!doctype html><title>steamduct</title>');
  expect([await inPage(job), uncaught]).toEqual([gives, []]);
});

test('reads the first lines of an endless download, and hangs up', async () => {
  let closing;
  const url = await serve((request, response) => {
    if (request.url !== '/lines')
      return response.setHeader('content-type', 'text/html').end('<title>a</title>');
    closing = once(response, 'close');
    response.setHeader('content-type', 'application/octet-stream').write('a\nb\nc\n');
  });
  await page.goto(url);
  const lines = await inPage(async ({ D }) => {
    const { body } = await fetch('/lines');
    return D.new_stream({ pipeline: [body, D.$split(), D.$take(2)] }).toArray();
  });
  expect([lines, uncaught]).toEqual([['a', 'b'], []]);
  await closing;
});

test('an error that nobody hears is reported once', async () => {
  await inPage(({ D }) => {
    const last = D.new_stream({ values: ['{'] })
      .pipe(D.$map(JSON.parse))
      .pipe(D.new_stream('devnull'));
    return new Promise((resolve) => last.on('close', () => setTimeout(resolve)));
  });
  await until(() => uncaught.length > 0);
  expect(uncaught).toEqual([expect.stringContaining('JSON')]);
});

test('$show writes to the console', async () => {
  const lines = [];
  page.on('console', (message) => lines.push(message.text()));
  await inPage(({ D }) => D.run([{ steam: 1 }], D.$show()));
  await until(() => lines.length > 0);
  expect(lines).toEqual([expect.stringMatching(/steam.*1/)]);
});
