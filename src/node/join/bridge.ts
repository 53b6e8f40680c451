import { badArgument } from '../../core/check';
import { hasMethod } from '../../core/shapes';
import { openForeign } from '../foreign/foreign';
import { openWeb, type WebWritable } from '../foreign/web';
import { isa_writable_stream, stationOf, streamOf, type ForeignWritable, type Stream } from '../shell';
import { openTap } from './tap';

/**
 * Writes each item to a writable and passes it on. Ends the writable, unless it is stdout or stderr.
 * @example $bridge(process.stdout)
 */
export function $bridge<T>(
  writable: Stream<NoInfer<T>, unknown> | ForeignWritable | WebWritable,
): Stream<T, T> {
  if (hasMethod(writable, 'getWriter')) return streamOf(openWeb(writable as WebWritable));
  if (!isa_writable_stream(writable))
    throw badArgument('$bridge', 'its argument', 'a writable stream', writable);
  const ours = stationOf(writable);
  return streamOf(ours ? openTap(ours, { name: '$bridge', isSink: true }) : openForeign({ writable }));
}
