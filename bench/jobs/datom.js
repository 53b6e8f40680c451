const { counted, scaled } = require('../shared/size');

const parts = {
  lets: { count: 300_000, about: 'copies of a datom with three changes', work: change },
  select: { count: 500_000, about: 'tests of a datom against a selector', work: match },
};

module.exports = {
  about: ({ part, scale }) => `${counted(parts[part].count, scale)} ${parts[part].about}`,
  goals: { must: [{ times: 2, of: 'datom' }], aim: [{ times: 5, of: 'datom' }] },
  parts: Object.keys(parts),
  contenders: {
    steamduct: (context) => using(require('steamduct/datom').DATOM, context),
    datom: (context) => using(require('datom').DATOM, context),
  },
};

function using(DATOM, { part, scale }) {
  const { count, work } = parts[part];
  return () => work(DATOM, scaled(count, scale));
}

function change(DATOM, count) {
  const first = DATOM.new_datom('^word', {
    text: 'steam',
    count: 0,
    at: { line: 1, column: 1 },
    tags: ['noun'],
  });
  let d = first;
  for (let index = 0; index < count; index++) {
    d = DATOM.lets(d, (draft) => {
      draft.text = index % 2 === 0 ? 'duct' : 'steam';
      draft.count += 1;
      draft.at.line += 2;
    });
  }
  return { first, last: d, frozen: [d, d.at, d.tags].map(Object.isFrozen) };
}

// Literal selectors only: datom 12 has no others. Five keys against four selectors give every pair.
function match(DATOM, count) {
  const datoms = ['<word', '>word', '<line', '>line', '^space'].map((key) => DATOM.new_datom(key, { at: 1 }));
  const selectors = ['<word', '<line', '>line', '>other'];
  const hits = selectors.map(() => 0);
  for (let index = 0; index < count; index++) {
    if (DATOM.select(datoms[index % 5], selectors[index % 4])) hits[index % 4]++;
  }
  return hits;
}
