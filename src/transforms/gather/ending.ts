import { Backlog } from '../../core/step/backlog';
import type { Hooks, Step } from '../../core/step/protocol';

/** The hooks of a step with much to send at its end. `last` is gone through as there is room below, if at all. */
export function withEnding<In, Out>(
  item: Step<In, Out>,
  last: () => Iterable<Out>,
  burst?: number,
): Hooks<In, Out> {
  const hooks: Hooks<In, Out> = {
    item,
    stop() {
      const backlog = new Backlog<Out>(burst);
      backlog.add(last());
      // Only now, since a step that has `more` from the start keeps its whole row off the engine's fastest path.
      hooks.more = backlog.more;
    },
  };
  return hooks;
}
