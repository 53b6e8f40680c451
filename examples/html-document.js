// Builds a document of datoms, checks its regions and renders it as HTML: node examples/html-document.js [TITLE]
const { $drain, $map, $validate_regions, pull } = require('steamduct/core');
const { Cupofdatom, select } = require('steamduct/datom');

/** Reads names such as `div#id.class`. */
class Html extends Cupofdatom {
  read_name(written) {
    const [name, ...marks] = written.split(/(?=[#.])/);
    const marked = (sign) => marks.filter((mark) => mark[0] === sign).map((mark) => mark.slice(1));
    return { name, attributes: { id: marked('#')[0], class: marked('.').join(' ') || undefined } };
  }
}

const ENTITIES = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const escape = (text) => String(text).replace(/[&<>"]/g, (char) => ENTITIES[char]);

function render(d) {
  if (select(d, '^text')) return escape(d.text);
  if (select(d, '^value')) return escape(d.$value);
  const name = d.$key.slice(1);
  if (select(d, '>*')) return `</${name}>`;
  const attributes = Object.entries(d).filter(([key, value]) => key[0] !== '$' && value !== undefined);
  return `<${name}${attributes.map(([key, value]) => ` ${key}="${escape(value)}"`).join('')}>`;
}

const title = process.argv[2] ?? 'Fish & <Chips>';
const html = new Html();
html.cram('article#menu.card.wide', { title }, () => {
  html.cram('h1', title);
  html.cram('hr');
  html.cram('p', 'Only ', () => html.cram('em.price', 4.5), ' a portion.');
});

pull(
  html.expand(),
  $validate_regions(),
  $map(render),
  $drain({ sink: [] }, (pieces) => console.log(pieces.join(''))),
);
