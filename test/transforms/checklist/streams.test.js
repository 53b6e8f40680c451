const D = require('steamduct');
const checklist = require('./checklist');

const CASES = { ...require('./cases')('steps'), ...require('./cases')('streams') };

// The transforms that report would fill the screen.
beforeEach(() => {
  for (const method of ['log', 'error']) jest.spyOn(console, method).mockImplementation(() => {});
});
afterEach(() => jest.restoreAllMocks());

/** An item with `null` where the stream carried `NULL`, so that one entry serves steps and streams. */
function plain(item) {
  if (item === D.NULL) return null;
  return Array.isArray(item) ? item.map(plain) : item;
}

const chainOf = (values, stages, seen) => [
  D.new_stream({ values }),
  ...stages,
  D.$((item) => void seen.push(plain(item))),
];

describe('joined with .pipe()', () => {
  checklist(D, CASES, (...args) => D.run(chainOf(...args).reduce((above, below) => above.pipe(below))));
});

describe('as members of run', () => {
  checklist(D, CASES, (...args) => D.run(...chainOf(...args)));
});
