/** What `fn` throws. */
function thrownBy(fn) {
  try {
    fn();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}

/** Expects a coded error whose message holds each of the texts. */
function expectFault(fn, code, ...texts) {
  const error = thrownBy(fn);
  expect(error).toMatchObject({ code });
  for (const text of texts) expect(error.message).toContain(text);
}

/** A value and all objects in it. */
function objectsIn(value) {
  if (typeof value !== 'object' || value === null) return [];
  return [value, ...Object.values(value).flatMap(objectsIn)];
}

const isDeeplyFrozen = (value) => objectsIn(value).every(Object.isFrozen);
const isDeeplyThawed = (value) => !objectsIn(value).some(Object.isFrozen);

module.exports = { thrownBy, expectFault, objectsIn, isDeeplyFrozen, isDeeplyThawed };
