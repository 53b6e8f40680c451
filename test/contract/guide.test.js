const fs = require('node:fs');
const path = require('node:path');
const { root } = require('../support/streams');
const differences = { ...require('./differences'), ...require('./node-differences') };

test('the guide lists the differences that are tested, and no other', () => {
  const guide = fs.readFileSync(path.join(root, 'docs', 'existing-code.md'), 'utf8');
  const [, ...rows] = guide.slice(guide.indexOf('## Differences')).matchAll(/^\| ([^|-][^|]*?) +\|/gm);
  expect(rows.map(([, title]) => title).sort()).toEqual(Object.keys(differences).sort());
});
