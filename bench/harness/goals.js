// A job's goals are lists of these:
//   { times: 2, of: 'node' }   at least twice as fast as that contender
//   { times: 2 }               the same of the fastest peer
//   { within: 1.1, of: … }     at most 1.1 times its time
//   { ms: 15 }                 at most that time
//   { megabytes: 150 }         peak memory under that, with a slow sink too
const { formatMemory, formatRatio, formatTime } = require('./format');
const { OURS, roleOf } = require('./job');

const GROWTH = 12;

/** One `{ level, goal, met, found }` per goal. `met` is undefined if a contender that it needs did not run. */
function judge(job, rows) {
  return Object.entries(job.goals).flatMap(([level, goals]) =>
    goals.map((goal) => {
      const judgeGoal = goal.megabytes ? judgeMemory : goal.ms ? judgeTime : judgeRatio;
      return { level, ...judgeGoal(goal, rows, job) };
    }),
  );
}

function judgeRatio({ times, within, of }, rows, job) {
  const rival = of ?? 'the fastest peer';
  const speed = times === 1 ? `at least as fast as ${rival}` : `${times}× as fast as ${rival}`;
  const goal = within ? `at most ${within}× the time of ${rival}` : speed;
  const rivals = of ? [of] : Object.keys(job.contenders).filter((name) => roleOf(job, name) === 'peer');
  const [ours, ...others] = [OURS, ...rivals].map((name) => rows.find((row) => row.name === name));
  if (!ours || others.includes(undefined)) return { goal };

  const best = others.reduce((a, b) => (b.ms < a.ms ? b : a));
  const ratio = within ? ours.ms / best.ms : best.ms / ours.ms;
  const found = of ? formatRatio(ratio) : `${formatRatio(ratio)} ${best.name}`;
  return { goal, met: within ? ratio <= within : ratio >= times, found };
}

function judgeTime({ ms }, rows) {
  const goal = `at most ${ms} ms`;
  const ours = rows.find(({ name }) => name === OURS);
  return ours ? { goal, met: ours.ms <= ms, found: formatTime(ours.ms) } : { goal };
}

function judgeMemory({ megabytes }, rows) {
  const goal = `peak memory under ${megabytes} MB`;
  const peaks = rows.filter(({ role }) => role === 'ours').map(({ peak }) => peak);
  if (peaks.length === 0) return { goal };
  const peak = Math.max(...peaks);
  return { goal, met: peak < megabytes * 1e6, found: formatMemory(peak) };
}

/** The verdict on our time at ten times the input. */
function judgeGrowth(before, after) {
  const [small, large] = [before, after].map((rows) => rows.find(({ name }) => name === OURS)?.ms);
  const goal = `at most ${GROWTH}× the time, unless the disk is the limit`;
  return {
    level: 'must',
    goal,
    ...(small && { met: large <= GROWTH * small, found: formatRatio(large / small) }),
  };
}

module.exports = { judge, judgeGrowth };
