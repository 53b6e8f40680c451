import { badArgument } from '../../core/check';
import { isDuct } from '../../core/duct/layout';
import { isValues, type Values } from '../../core/duct/source';
import type { Duct, SourceDuct } from '../../core/duct/types';
import { fault } from '../../core/errors';
import { hasMethod } from '../../core/shapes';
import { openForeign } from '../foreign/foreign';
import type { WebReadable } from '../foreign/web';
import { adoptAll } from '../join/members';
import { isa_readable_stream, isa_stream, isWebStream, openStation, stationOf, streamOf } from '../shell';
import type { ForeignReadable, Giving, Item, Station, Stream } from '../shell';
import { openValues } from '../workers/values';
import { MergeWorker } from './worker';

type MergeSource =
  Giving<unknown> | ForeignReadable | WebReadable | SourceDuct<unknown> | (Values<unknown> & object);

type ItemOf<Source> =
  Source extends Giving<infer Out>
    ? Out
    : Source extends Duct
      ? Source extends SourceDuct<infer Out>
        ? Item<Out>
        : never
      : Source extends AsyncIterable<infer Out> | Iterable<infer Out>
        ? Item<Out>
        : Source extends (...args: never[]) => AsyncIterable<infer Out> | Iterable<infer Out>
          ? Item<Out>
          : unknown;

/**
 * A source of the items of all the sources, as they come. Those that have items take turns. It ends when all have.
 * @example await run($merge(child.stdout.pipe($split()), child.stderr.pipe($split())), $show())
 */
export function $merge<Sources extends MergeSource[]>(
  ...sources: Sources
): Stream<never, ItemOf<Sources[number]>> {
  const seen = new Set<unknown>();
  sources.forEach((source, index) => checkSource(`source ${index + 1}`, source, seen));
  const rows = sources.map(adopt);
  return streamOf(
    openStation({ name: '$merge', isSource: true }, (station) => new MergeWorker(station, rows)),
  );
}

function checkSource(what: string, source: unknown, seen: Set<unknown>): void {
  if (!isSource(source)) {
    throw badArgument('$merge', what, 'a readable stream, an iterable or a generator function', source);
  }
  if (Array.isArray(source) && source.length > 0 && source.every(isStream)) {
    throw fault('ERR_BAD_ARGUMENT', '$merge', `${what} is a list of streams. Spread it: $merge(...list).`);
  }
  if (isStream(source) && seen.has(source)) {
    throw fault('ERR_BAD_ORDER', '$merge', `${what} is there twice. Make a new stream for each place.`);
  }
  seen.add(source);
}

function isStream(value: unknown): boolean {
  return isa_stream(value) || isWebStream(value);
}

function isSource(value: unknown): boolean {
  if (isa_stream(value)) return isa_readable_stream(value);
  if (isDuct(value)) return (value as unknown as Duct).type === 'source';
  return hasMethod(value, 'getReader') || (typeof value !== 'string' && isValues(value));
}

function adopt(source: unknown): Station[] {
  // The parameter of a generator function is for `{ signal }`: nothing stands above it.
  if (typeof source === 'function') return [openValues(source as Values<unknown>, { name: 'values' })];
  // Of a foreign duplex, such as a socket, only the readable side is ours to wait for.
  const isForeign = isa_readable_stream(source) && !stationOf(source);
  return isForeign ? [openForeign({ readable: source })] : adoptAll('$merge', [source]);
}
