// Puts the library on a virtual clock, which jumps whenever nothing else can happen. So a step may take minutes.
const { platform } = require('../../lib/node/platform/node');

/** Longer than any timeout of the library's. */
const AGE = 64_000;
const realNow = platform.now;
const timers = new Set();
let offset = 0;

platform.now = () => realNow() + offset;
platform.after = (milliseconds, task) => {
  const timer = { at: platform.now() + milliseconds, task };
  timers.add(timer);
  return () => void timers.delete(timer);
};

// The caller's own turn of the event loop is one.
const isIdle = () =>
  process.getActiveResourcesInfo().filter((kind) => /Immediate|Req|Timeout|Process/.test(kind)).length <= 1;
let calm = 0;

module.exports = {
  /** Runs a task after an age. */
  slowly: (task) => void timers.add({ at: platform.now() + AGE, task, isSlow: true }),

  /** To be called once in each turn of the event loop. */
  tick() {
    calm = isIdle() ? calm + 1 : 0;
    // Work in the thread pool does not always show, so only a lasting calm counts.
    if (calm > 2) offset += [...timers].some(({ isSlow }) => isSlow) ? AGE / 4 : 1;
    for (const timer of [...timers]) if (timer.at <= platform.now() && timers.delete(timer)) timer.task();
  },

  pendingTimers: () => timers.size,
};
