const { runNode } = require('../support/streams');

// In a process of its own, where a stray exception, timer or descriptor can be seen.
test('random graphs with one injected event agree with a list model, settle and leave nothing', async () => {
  const { stdout, stderr } = await runNode(['test/model/run.js', '500']);
  expect(stderr).toBe('');
  const tally = JSON.parse(stdout);
  expect(tally).toMatchObject({ graphs: 500, violations: 0 });
  expect(tally.cut_in_line).toBeGreaterThan(50);
  expect(tally.ended_well).toBeGreaterThan(100);
  expect(tally.failed_as_expected).toBeGreaterThan(100);
});
