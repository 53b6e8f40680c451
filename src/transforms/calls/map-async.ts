import { fault } from '../../core/errors';
import { defineAsyncStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';
import type { Concurrency } from '../../core/step/remit-async';
import type { CallContext } from './call';
import { Mapper, readTask, WHERE } from './mapper';

/**
 * Sends the awaited `fn(item, { signal })` for each item.
 * @example $map_async((id, { signal }) => look_up(id, signal), { concurrency: 8 })
 */
export function $map_async<In, Out>(
  fn: (item: In, context: CallContext) => Out,
  settings: Concurrency = {},
): Step<In, Awaited<Out>> {
  const [task, given] = readTask(fn, settings);
  const timed = ['timeout', 'retry'].find((key) => Reflect.get(given, key) !== undefined);
  if (timed) {
    const fix = "Take $map_async from 'steamduct'.";
    throw fault('ERR_BAD_ARGUMENT', WHERE, `'${timed}' needs a timer, and the engine has none. ${fix}`);
  }
  return defineAsyncStep(task.name, () => new Mapper(task)) as Step<In, Awaited<Out>>;
}
