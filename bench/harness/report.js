const os = require('node:os');
const { formatMemory, formatRatio, formatTable, formatTime } = require('./format');
const { OURS } = require('./job');

const levels = { must: 'must reach', aim: 'aim' };

/** What was run, and on what. */
function formatSetting({ runs, scale }) {
  const machine = `Node ${process.versions.node}, ${os.type()} ${os.arch()}, ${os.availableParallelism()} cores`;
  const size = scale === 1 ? '' : `, scale ${scale} (speed goals are set for scale 1)`;
  return `${machine}; ${runs === 1 ? 'one run' : `median of ${runs} runs`}${size}`;
}

/** One job's figures and verdicts. */
function formatResult({ title, about, rows, verdicts }, absent = []) {
  const unit = rows.find(({ name }) => name === OURS) ?? rows[0];
  const figures = rows.map((row) => [
    labelOf(row),
    formatTime(row.ms),
    formatRatio(row.ms / unit.ms),
    formatMemory(row.peak),
    row.range?.map(formatTime).join(' to ') ?? 'one run',
  ]);
  const goals = verdicts.map(({ level, goal, met, found }) => [
    levels[level],
    wordFor([met]),
    found ? `${goal}: ${found}` : goal,
  ]);
  return [
    `${title}: ${about}`,
    formatTable([['', 'time', `÷ ${unit.name}`, 'peak memory', 'range'], ...figures], [1, 2, 3]),
    rows.length > 1 ? '  The outputs are equal.' : '  No other contender ran to compare the output with.',
    ...absent.map(
      ({ name, programs }) => `  ${name} did not run: ${programs.join(' and ')} is not installed.`,
    ),
    ...(goals.length > 0 ? [formatTable(goals)] : []),
  ].join('\n');
}

/** One line per job: whether all of its goals are met. */
function formatSummary(results) {
  const lines = results.map(({ title, verdicts }) => [
    title,
    ...Object.keys(levels).map((level) =>
      wordFor(verdicts.filter((v) => v.level === level).map((v) => v.met)),
    ),
  ]);
  return `Summary\n${formatTable([['', ...Object.values(levels)], ...lines])}`;
}

/** A contender's name as it is shown. */
function labelOf({ name, role }) {
  return role === 'baseline' ? `${name} (baseline)` : name;
}

function wordFor(outcomes) {
  if (outcomes.length === 0) return 'none';
  if (outcomes.includes(false)) return 'MISSED';
  if (!outcomes.includes(undefined)) return 'met';
  return outcomes.includes(true) ? 'met where judged' : 'not judged';
}

module.exports = { formatResult, formatSetting, formatSummary, labelOf };
