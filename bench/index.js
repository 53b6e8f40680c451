// The entry of `npm run bench`.
const fs = require('node:fs');
const { drawChart } = require('./harness/chart');
const { main, report } = require('./harness/failure');
const { readOptions, usage } = require('./harness/options');
const { formatResult, formatSetting, formatSummary } = require('./harness/report');
const { resultsOf } = require('./harness/variants');

main(async () => {
  const options = readOptions(process.argv.slice(2));
  if (options.help) return console.log(usage);

  const setting = formatSetting(options);
  console.log(setting);
  const results = [];
  const failed = [];
  for (const { job, contenders, absent } of options.plan) {
    try {
      for await (const result of resultsOf(job, contenders, options)) {
        console.log(`\n${formatResult(result, absent)}`);
        results.push(result);
      }
    } catch (error) {
      report(error);
      failed.push(job.name);
    }
  }
  if (results.length > 1) console.log(`\n${formatSummary(results)}`);
  if (failed.length > 0) console.log(`\nFailed: ${failed.join(', ')}`);
  if (options.chart) fs.writeFileSync(options.chart, drawChart(results, setting));
});
