const fs = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..', '..');
const FENCE = /^( *)```(.*)\n([^]*?)^\1```$/gm;

/** Splits Markdown into its fenced blocks and the prose around them. */
function parse(text) {
  const blocks = [...text.matchAll(FENCE)].map(({ 0: whole, 1: indent, 2: info, 3: body, index }) => ({
    info,
    body: body.replace(new RegExp(`^${indent}`, 'gm'), ''),
    line: text.slice(0, index).split('\n').length,
    isFollowedByBlock: /^\s*```/.test(text.slice(index + whole.length)),
  }));
  blocks.forEach((block, index) => {
    const next = blocks[index + 1];
    if (block.isFollowedByBlock && next.info === 'text') block.output = next.body;
  });
  return { blocks, prose: text.replace(FENCE, '') };
}

const read = (file) => ({ file, ...parse(fs.readFileSync(file, 'utf8')) });

/** The README and the pages of docs/. */
const pages = [root, path.join(root, 'docs')].flatMap((folder) =>
  fs
    .readdirSync(folder)
    .filter((name) => (folder === root ? name === 'README.md' : name.endsWith('.md')))
    .map((name) => read(path.join(folder, name))),
);

/** The blocks of all pages whose info string matches, each with its place. */
const blocksOf = (pattern) =>
  pages.flatMap(({ file, blocks }) =>
    blocks
      .filter(({ info }) => pattern.test(info))
      .map((block) => ({ ...block, place: `${path.basename(file)}:${block.line}` })),
  );

module.exports = { blocksOf, pages, parse, read, root };
