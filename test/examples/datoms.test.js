const { spawnSync } = require('node:child_process');
const { join } = require('node:path');

function run(example, ...args) {
  const file = join(__dirname, '../../examples', example);
  const { status, stdout, stderr } = spawnSync(process.execPath, [file, ...args], { encoding: 'utf8' });
  return { status, stdout, stderr };
}

const success = (stdout) => ({ status: 0, stdout, stderr: '' });
const bothWays = (sequence) => `pull: ${sequence}\npipe: ${sequence}\n`;

describe('collatz.js', () => {
  test('prints each sequence through pull and through pipe', () => {
    const sequences = ['6 3 10 5 16 8 4 2 1', '7 22 11 34 17 52 26 13 40 20 10 5 16 8 4 2 1'];
    expect(run('collatz.js')).toEqual(success(sequences.map(bothWays).join('')));
  });

  test('takes the numbers given', () => {
    const long = [837_799];
    for (let n = long[0]; n !== 1;) long.push((n = n % 2 === 0 ? n / 2 : 3 * n + 1));
    expect(run('collatz.js', '1', '837799')).toEqual(success(bothWays('1') + bothWays(long.join(' '))));
  });

  test('refuses a number whose sequence would never end', () => {
    expect(run('collatz.js', '0')).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining("'0'") });
  });
});

describe('html-document.js', () => {
  const page = (title) =>
    `<article id="menu" class="card wide" title="${title}"><h1>${title}</h1><hr>` +
    '<p>Only <em class="price">4.5</em> a portion.</p></article>\n';

  test('renders the document with its text and attributes escaped', () => {
    expect(run('html-document.js')).toEqual(success(page('Fish &amp; &lt;Chips&gt;')));
    expect(run('html-document.js', '"><b>')).toEqual(success(page('&quot;&gt;&lt;b&gt;')));
  });
});
