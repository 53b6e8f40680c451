import { platform } from '#platform';
import { badArgument, checkFunction } from '../../core/check';
import { whenEnded } from '../foreign/watch';
import {
  allUpstream,
  isa_stream,
  isSettled,
  stationOf,
  Waiting,
  type AnyStream,
  type ForeignReadable,
  type ForeignWritable,
  type Station,
} from '../shell';

/**
 * Calls `handler` when a stream, and all of ours above it, has ended and closed. Never after a failure.
 * A stream that nobody reads is drained.
 * @example on_finish(output, () => console.log('done'))
 */
export function on_finish(
  stream: AnyStream | ForeignReadable | ForeignWritable,
  handler: () => unknown,
): void {
  if (!isa_stream(stream)) throw badArgument('on_finish', 'the first argument', 'a stream', stream);
  checkFunction('on_finish', 'the handler', handler);
  const station = stationOf(stream);
  if (!station) return whenEnded(stream, () => platform.nextLoop(() => handler()));
  const hasEnded = (one: Station) => isSettled(one) && (one !== station || one.stream.readableEnded);
  const check = () => void (chain.isOver() && platform.nextLoop(() => chain.isOver() && handler()));
  const chain = new Waiting(() => [station, ...allUpstream(station)], hasEnded, check);
  station.drain();
  check();
}
