// Prints the lines of stdin that match a pattern: yes | node examples/filter.js PATTERN | head
// When `head` has had enough, the chain ends early and closes stdin. That is no error.
const { $as_line, $encode, $filter, $split, run } = require('steamduct');

async function main([source]) {
  if (source === undefined) throw new Error('Give a pattern: node examples/filter.js PATTERN < FILE');
  const pattern = new RegExp(source, 'u');
  await run(
    process.stdin,
    $split(),
    $filter((line) => pattern.test(line)),
    $as_line(),
    $encode(),
    process.stdout,
  );
}

main(process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
