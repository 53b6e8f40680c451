import { defineStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';

/** Makes a step that sends `map(item)` for each item and does nothing else, which the engine runs faster. */
export function defineMap<In, Out>(name: string, map: (item: In) => Out): Step<In, Out> {
  return defineStep(name, () => ({ item: (item, send) => send(map(item)), map }));
}
