const D = require('steamduct');
const { sleep } = require('../../support/streams');

/** Gives each test of a file a list that fills with the library's warnings. */
function useWarnings() {
  const warnings = [];
  beforeEach(() => {
    warnings.length = 0;
    jest.spyOn(process, 'emitWarning').mockImplementation((message) => void warnings.push(message));
  });
  afterEach(() => jest.restoreAllMocks());
  return warnings;
}

/** A stage that takes this long over each item, and then adds it to a list. */
const $saving = (list, milliseconds, settings = {}) =>
  D.$async(settings, async (item, send) => {
    await sleep(milliseconds);
    list.push(item);
    send(item);
  });

module.exports = { $saving, useWarnings };
