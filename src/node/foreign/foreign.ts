import { platform } from '#platform';
import {
  isa_readable_stream,
  isa_stream,
  isa_writable_stream,
  openStation,
  stationOf,
  type Station,
  type Traits,
} from '../shell';
import { ForeignWorker, type Ends } from './foreign-worker';
import { labelOf } from './watch';

const wrappers = new WeakMap<object, NodeJS.WritableStream>();

/** A stream of ours around a foreign one, or around a writable and a readable. A writable alone is bridged. */
export function openForeign(
  stream: Ends | NodeJS.ReadableStream | NodeJS.WritableStream,
  traits?: Partial<Traits>,
): Station {
  const ends = isa_stream(stream) ? endsOf(stream) : stream;
  const writerBeside = () => (ends.writable ? undefined : stationOf(wrapperOf(ends.readable as object)));
  const wrapper = openStation(
    { ...traitsOf(ends), ...traits },
    (station) => new ForeignWorker(station, { ...ends, writerBeside }),
  );
  if (ends.writable) wrappers.set(ends.writable, wrapper.stream);
  return wrapper;
}

/** The stream of ours that writes to a foreign one, if there is one. */
export function wrapperOf(writable: object): NodeJS.WritableStream | undefined {
  return wrappers.get(writable);
}

function endsOf(stream: NodeJS.ReadableStream | NodeJS.WritableStream): Ends {
  // On a terminal the process's own streams have both sides, of which only one is meant.
  const stdio = platform.stdioOf(stream);
  return {
    readable: stdio !== 'out' && isa_readable_stream(stream) ? stream : undefined,
    writable: stdio !== 'in' && isa_writable_stream(stream) ? stream : undefined,
    isTransform: '_transform' in stream,
  };
}

function traitsOf({ readable, writable }: Ends): Traits {
  if (!readable) return { name: '$bridge', isSink: true, isKeeper: true };
  const { objectMode, encoding } = readable._readableState ?? {};
  return {
    name: labelOf(readable),
    mode: objectMode !== false ? 'items' : encoding ? 'text' : 'bytes',
    isSource: !writable,
    reads: fileReadBy(readable),
  };
}

/** The path of the file that an `fs.ReadStream` reads. */
export function fileReadBy(stream: object): string | undefined {
  return 'bytesRead' in stream && 'path' in stream && stream.path ? String(stream.path) : undefined;
}
