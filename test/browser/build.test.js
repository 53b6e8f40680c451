const path = require('node:path');
const { runNode, useFolder } = require('../support/streams');
const { bundle, load } = require('./bundle');
const { findChromium } = require('./chromium');
const { ENTRY, jobs } = require('./jobs');

describe('the bundle for a browser', () => {
  test('needs no polyfill, and takes the platform of the import condition', () => {
    const { inputs, warnings } = bundle(ENTRY);
    expect(warnings).toEqual([]);
    expect(inputs).toContain('lib/node/platform/browser.js');
    expect(inputs.filter((file) => /platform\/node|mississippi|through2|cli-progress/.test(file))).toEqual(
      [],
    );
  });

  test('of the engine and of datoms holds no stream', () => {
    const { inputs } = bundle("require('steamduct/core'); require('steamduct/datom');");
    expect(inputs).toContain('lib/transforms/with-core.js');
    expect(inputs.filter((file) => /readable-stream|^lib\/node/.test(file))).toEqual([]);
  });

  test('offers the same names as on Node', () => {
    expect(Object.keys(load(ENTRY).D).sort()).toEqual(Object.keys(require('steamduct')).sort());
  });

  describe("out of sight of Node's globals", () => {
    let library;
    beforeAll(() => void (library = load(ENTRY)));

    test.each(Object.entries(jobs))('%s', async (_title, { job, gives }) => {
      expect(await job(library)).toEqual(gives);
    });
  });

  test('leaves the error of a foreign reader uncaught, as .pipe() does', async () => {
    const { code } = bundle(`
      const { Writable } = require('readable-stream');
      const write = (item, _encoding, callback) => callback(new Error('no room'));
      require('steamduct').new_stream({ values: ['a'] }).pipe(new Writable({ write }));`);
    const { status, stderr } = await runNode(['-'], { input: code });
    expect([status, /^Error: no room$/m.test(stderr)]).toEqual([1, true]);
  });
});

describe('findChromium', () => {
  const inFolder = useFolder();
  const PATH = path.dirname(process.execPath);

  test('takes a path or a name from CHROMIUM', () => {
    expect(findChromium({ CHROMIUM: process.execPath })).toBe(process.execPath);
    expect(findChromium({ CHROMIUM: path.basename(process.execPath), PATH })).toBe(process.execPath);
  });

  test('says how to get a missing one', () => {
    expect(() => findChromium({ PATH: inFolder() })).toThrow(/not on the PATH.*apt-get install chromium/);
    expect(() => findChromium({ CHROMIUM: inFolder('none') })).toThrow(/which is no file.*set CHROMIUM/);
  });
});
