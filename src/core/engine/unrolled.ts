// In a loop that serves every duct, each call may go anywhere, and V8 can inline none. A copy of the loop that is
// made for one duct knows its steps, and runs several times as fast.
import { generate } from '../generate';
import { END } from '../symbols';
import type { Supervisor } from './stage';
import type { SyncStage } from './sync-stage';

/** Takes items down a row of stages in which nothing waits. */
export interface Carrier {
  /** Gives the position before which several items now wait, or else -1. */
  carry(item: unknown): number;
  /** Carries the items from `stretch.from` on, and moves that on, until one needs more than carrying. */
  carryAll(items: readonly unknown[], stretch: { from: number; to: number }): number;
}

/** V8 inlines only so much into one function, so each takes the item through this many steps. */
const STEPS_PER_FUNCTION = 3;

/** What `Straight` does, written out for these stages. */
export function unroll(stages: readonly SyncStage[], supervisor: Supervisor): Carrier | undefined {
  const last = stages.length - 1;
  const constants = stages.map(
    (
      _,
      n,
    ) => `const stage${n} = stages[${n}], { item: call${n}, send: send${n}, input: input${n} } = stage${n},
      { map: map${n} } = stage${n}.hooks;`,
  );
  const steps = stages.map(({ hooks }, n) => {
    if (hooks.map) {
      return `item = map${n}(item);
        if (typeof item === 'symbol' && item === END) return supervisor.endAt(${n}), -1;
        ${n === last ? 'outlet.put(item);' : ''}`;
    }
    const call = `stage${n}.isCalling = true; call${n}(item, send${n}); stage${n}.isCalling = false;`;
    if (n === last) return call;
    return `${call}
      if (input${n + 1}.size !== 1) return input${n + 1}.size === 0 ? -1 : ${n + 1};
      item = input${n + 1}.takeOnly();`;
  });
  const functions: string[] = [];
  for (let from = 0, to; from <= last; from = to) {
    to = from + STEPS_PER_FUNCTION;
    functions.push(`const carry${from} = (item) => {
      ${steps.slice(from, to).join('\n')}
      return ${to > last ? -1 : `carry${to}(item)`};
    };`);
  }
  return generate<Carrier>(
    { stages, supervisor, outlet: stages[last].output, END },
    `${[...constants, ...functions].join('\n')}
    const carryAll = (items, stretch) => {
      let { from, to } = stretch, position;
      do position = carry0(items[from++]);
      while (from < to && position < 0 && !supervisor.isClosed && outlet.hasRoom());
      stretch.from = from;
      return position;
    };
    return { carry: carry0, carryAll };`,
  );
}
