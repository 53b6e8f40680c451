const path = require('node:path');
const { read, root } = require('../docs/pages');

const words = (text) => text.trim().split(/\s+/);
const sections = read(path.join(root, 'docs', 'reference.md')).prose.split(/^## /m);

/** The `$` names that head a row in these sections of the reference. A row under a wrong title fails the comparison. */
function listedUnder(...titles) {
  const text = sections.filter((section) => titles.includes(section.split('\n', 1)[0])).join('');
  const firstCells = text.match(/^\|[^|]*/gm).join('');
  return firstCells.match(/(?<=`)\$\w*/g);
}

const transforms = listedUnder('Transforms', 'Text formats');

const shell = [
  ...listedUnder('Streams'),
  ...words(`
    remit remit_async NULL send end new_stream define_kind run PASS DROP on_finish tap describe isa_stream
    isa_readable_stream isa_writable_stream isa_duplex_stream isa_readonly_stream isa_writeonly_stream`),
];

const engine = words(`$ remit $async remit_async pull $drain new_value_source new_push_source symbols NULL`);

const datom = words(`
  DATOM Datom Dataclass Cupofdatom VNR XE new_xemitter
  new_datom new_single_datom new_open_datom new_close_datom new_system_datom new_fresh_datom new_text_datom
  new_end_datom new_warning fresh_datom wrap_datom freeze thaw lets set unset stamp unstamp
  is_datom is_system is_stamped is_fresh is_dirty select`);

/** The public names of each entry point. */
module.exports = {
  steamduct: [...new Set([...shell, ...transforms])].sort(),
  'steamduct/core': [...new Set([...engine, ...transforms])].sort(),
  'steamduct/datom': datom.sort(),
};
