const { pull, $drain } = require('steamduct/core');

/** What a synchronous circuit of these elements has collected when `pull` returns. */
function gather(...elements) {
  const results = [];
  pull(...elements, $drain({ sink: results }));
  return results;
}

/** A circuit of these elements, which resolves to what it collected. */
const collect = (...elements) => pull(...elements, $drain({ sink: [] }));

/** The value that `fn` throws. */
function thrownBy(fn) {
  try {
    fn();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}

/** Matches an error of the library by its code and a part of its message. */
const coded = (code, text = '') => expect.objectContaining({ code, message: expect.stringContaining(text) });

/** The numbers from 0 to `length - 1`. */
const range = (length) => Array.from({ length }, (_, index) => index);

/** Resolves on a later turn of the event loop, when all promises that could settle have. */
const turn = () => new Promise((resolve) => setImmediate(resolve));

/** A source that counts what is asked of it. Without `items` it gives 0, 1, 2… without end. */
function spySource(items, { isAsync = false } = {}) {
  const source = { asked: 0, closed: 0 };
  const answer = (result) => (isAsync ? Promise.resolve(result) : result);
  source[isAsync ? Symbol.asyncIterator : Symbol.iterator] = () => ({
    next() {
      const index = source.asked++;
      return answer(items ? { done: index >= items.length, value: items[index] } : { value: index });
    },
    return() {
      source.closed++;
      return answer({ done: true });
    },
  });
  return source;
}

const pass = (item, send) => send(item);

/** Values that careless code takes for "nothing". */
const FALSY = [0, '', false, NaN, null, undefined];

module.exports = { gather, collect, thrownBy, coded, range, turn, spySource, pass, FALSY };
