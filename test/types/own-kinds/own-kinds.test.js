const { runNode } = require('../../support/streams');

// By itself, since the kinds that it declares hold for all that is compiled with it.
test("a program's own kinds 'glob' and 'stream' keep their types", async () => {
  const result = await runNode([require.resolve('typescript/bin/tsc'), '-p', __dirname]);
  expect(result).toEqual({ stdout: '', stderr: '', status: 0 });
});
