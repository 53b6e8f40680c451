import { platform } from '#platform';
import { badArgument } from '../../core/check';
import { planOf } from '../../core/step/define';
import { defineMap } from '../../transforms/basic/define-map';
import { streamOf, type Stream } from '../shell';
import { openSteps } from '../workers/steps';

/**
 * Prints each item on stdout, inspected, and passes it on.
 * @example rows.pipe($show('row'))
 */
export function $show<T>(title?: string): Stream<T, T> {
  checkTitle('$show', title);
  const step = defineMap('$show', (item: T) => {
    platform.print('stdout', title ? `${title} ${platform.inspect(item)}` : platform.inspect(item));
    return item;
  });
  return streamOf(openSteps([planOf('$show', step)]));
}

/** Refuses a title that is given and is not a string. */
export function checkTitle(where: string, title: unknown): void {
  if (title !== undefined && typeof title !== 'string') throw badArgument(where, 'title', 'a string', title);
}
