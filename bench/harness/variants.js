const { compare } = require('./compare');
const { judgeGrowth } = require('./goals');

/** A job's results, in the variant that the options ask for. */
async function* resultsOf(job, contenders, options) {
  const { slowSink, tenTimes, scale } = options;
  if (!slowSink && !tenTimes) return yield* compare(job, contenders, options);
  // No peer runs in a variant, so only memory can be judged.
  const alone = { ...job, goals: { must: job.goals.must.filter((goal) => goal.megabytes) } };
  const results = [];
  for await (const result of compare(alone, contenders, options)) {
    results.push(result);
    yield result;
  }
  if (!tenTimes) return;
  for await (const { title, about, rows, verdicts } of compare(alone, contenders, {
    ...options,
    scale: 10 * scale,
  })) {
    yield {
      title: `${title} ×10`,
      about,
      rows,
      verdicts: [...verdicts, judgeGrowth(results.shift().rows, rows)],
    };
  }
}

module.exports = { resultsOf };
