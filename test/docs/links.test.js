const fs = require('node:fs');
const path = require('node:path');
const { pages, read, root } = require('./pages');

test.each(pages.map((page) => [path.relative(root, page.file), page]))(
  'the links of %s resolve',
  (_name, page) => {
    expect(brokenLinks(page)).toEqual([]);
  },
);

test('the README links to every page', () => {
  const [readme, ...others] = pages;
  const names = others.map(({ file }) => `docs/${path.basename(file)}`);
  expect(names.filter((name) => !readme.prose.includes(`](${name})`))).toEqual([]);
});

test('a missing file or anchor is found, and code or a web address is not looked at', () => {
  const prose = `[a](files.md#filter-a-file) [b](files.md#nowhere) ![c](nothing.svg) [d](#new_stream) [e](#nowhere)
    \`list[0](x)\` [f](https://example.com/page)`;
  const file = path.join(root, 'docs', 'reference.md');
  expect(brokenLinks({ file, prose })).toEqual(['files.md#nowhere', 'nothing.svg', '#nowhere']);
});

function brokenLinks({ file, prose }) {
  const links = [...prose.replace(/`[^`]*`/g, '').matchAll(/\]\(([^)\s]+)\)/g)].map(([, link]) => link);
  return links.filter((link) => {
    if (/^[a-z]+:/.test(link)) return false;
    const [name, anchor] = link.split('#');
    const target = name ? path.resolve(path.dirname(file), name) : file;
    return !fs.existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  });
}

/** The anchors that GitHub makes of a page's headings. */
function anchorsOf(file) {
  return [...read(file).prose.matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}
