const fs = require('node:fs');
const path = require('node:path');
const { $take, new_stream } = require('steamduct');
const { collect, rejection, useFolder } = require('../../support/streams');

const at = useFolder();
const NAMES = [
  'b.log',
  'a.log',
  'Z.log',
  '.hidden.log',
  'a.txt',
  'sub/c.log',
  'sub/deep/d.log',
  'dir.log/e',
  'x (1)/[f].log',
];
const found = async (glob, settings) =>
  (await collect(new_stream({ glob }, settings))).map((file) => file.replace(`${at()}/`, '/'));

beforeEach(() => {
  for (const name of NAMES) {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), '');
  }
});
afterEach(() => jest.restoreAllMocks());

test('it sends files only, sorted, and absolute for an absolute pattern', async () => {
  expect(await found(at('*.log'))).toEqual(['/Z.log', '/a.log', '/b.log']);
  expect(await found(at('sub/**'))).toEqual(['/sub/c.log', '/sub/deep/d.log']);
  expect(await found(at('*h*.log'), { dot: true })).toEqual(['/.hidden.log']);
  expect(await collect(new_stream({ glob: at('*.log') }).pipe($take(1)))).toEqual([at('Z.log')]);
});

test('a list gives each file once, less its exclusions', async () => {
  expect(await found([at('{b,a}.*'), at('*.log'), `!${at('Z*')}`])).toEqual(['/a.log', '/a.txt', '/b.log']);
  expect(await found([at('sub/**/*.log'), '!**/deep/**'])).toEqual(['/sub/c.log']);
});

test('a relative pattern gives relative paths', async () => {
  const folder = path.relative('.', at());
  const paths = await collect(new_stream({ glob: `${folder}/a.*` }));
  expect(paths).toEqual([`${folder}/a.log`, `${folder}/a.txt`]);
});

test('a plain path with special characters, and a link to a file, are found', async () => {
  fs.symlinkSync(at('a.log'), at('link.lnk'));
  expect(await found([at('x (1)/[f].log'), at('*.lnk')])).toEqual(['/link.lnk', '/x (1)/[f].log']);
});

test('round brackets in a name are no group', async () => {
  expect(await found(at('x (1)/*.log'))).toEqual(['/x (1)/[f].log']);
  expect(await found(at('@(a|b).log'))).toEqual(['/a.log', '/b.log']);
});

test('an exclusion holds however its folder is spelt', async () => {
  expect(await found([at('sub/**'), `!${path.relative('.', at('sub/deep'))}`])).toEqual(['/sub/c.log']);
});

test.each(['*.csv', 'missing/*', 'sub'])('no match for %s is an error, unless allowed', async (pattern) => {
  expect(await rejection(found(at(pattern)))).toMatchObject({
    code: 'ERR_NO_MATCH',
    message: expect.stringContaining(pattern),
  });
  expect(await found(at(pattern), { allow_empty: true })).toEqual([]);
});

test('a folder that cannot be listed is an error, not a gap', async () => {
  const { readdir } = fs;
  const error = Object.assign(new Error('EACCES'), { code: 'EACCES', syscall: 'scandir' });
  jest
    .spyOn(fs, 'readdir')
    .mockImplementation((folder, how, done) =>
      folder.includes('deep') ? done(error) : readdir(folder, how, done),
    );
  expect(await rejection(found(at('**/*.log')))).toBe(error);
  expect(await found([at('*.txt'), at('sub/*.log')])).toEqual(['/a.txt', '/sub/c.log']);
});

test.each([
  [1],
  [''],
  [[]],
  [['a', 2]],
  ['!a'],
  ['{/a,b}/*'],
  ['a', { allow_empty: 1 }],
  ['a', { cwd: '.' }],
])('%j is refused at the call (%#)', (...[glob, settings]) => {
  expect(() => new_stream({ glob }, settings)).toThrow(expect.objectContaining({ code: 'ERR_BAD_ARGUMENT' }));
});

test.each(['glob', 'stream', 'patience'])(
  "a program's own kind named %s takes the place of ours, once",
  async (name) => {
    await jest.isolateModulesAsync(async () => {
      const D = require('steamduct');
      const factory = (seed, hints) => D.new_stream({ values: [seed, ...hints] });
      D.define_kind(name, factory);
      expect(await collect(D.new_stream('own', { [name]: 1 }))).toEqual([1, 'own']);
      expect(() => D.define_kind(name, factory)).toThrow(/is taken/);
    });
  },
);
