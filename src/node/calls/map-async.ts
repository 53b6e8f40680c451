import type { Concurrency } from '../../core/step/remit-async';
import type { CallContext } from '../../transforms/calls/call';
import { Mapper, readTask, WHERE } from '../../transforms/calls/mapper';
import { checkMilliseconds, readRetry, type Retry } from '../../transforms/calls/retry';
import { streamOf, type Item, type Stream } from '../shell';
import { openSteps } from '../workers/steps';
import { after } from './timer';

/** The settings of `$map_async`. */
export interface MapAsyncSettings extends Concurrency {
  /** Milliseconds after which a call fails with ERR_TIMEOUT. Each try has its own. By default there is no limit. */
  timeout?: number;
  /** Further tries after a failed call. `when` chooses the errors that are worth one; by default all are. */
  retry?: number | (Retry & { when?(error: Error & { code?: string; status?: number }): unknown });
}

/**
 * Sends the awaited `fn(item, { signal })` for each item.
 * @example $map_async((id, { signal }) => look_up(id, signal), { concurrency: 8, timeout: 5000, retry: 3 })
 */
export function $map_async<In, Out>(
  fn: (item: In, context: CallContext) => Out,
  settings: MapAsyncSettings = {},
): Stream<In, Item<Awaited<Out>>> {
  const [task, { timeout = 0, retry: given }] = readTask(fn, settings);
  checkMilliseconds(WHERE, 'timeout', timeout);
  const retry = readRetry(WHERE, given, ['when']);
  const mapper = new Mapper({
    ...task,
    timing: { timeout: timeout === Infinity ? 0 : timeout, retry, after },
  });
  return streamOf(openSteps([{ name: task.name, mode: 'async', open: () => mapper }]));
}
