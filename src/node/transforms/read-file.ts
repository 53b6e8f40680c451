import { platform } from '#platform';
import { checkChoice, readSettings } from '../../core/check';
import { fault } from '../../core/errors';
import { badItem } from '../../transforms/basic/checks';
import { Decoder } from '../../transforms/formats/decoding/decoder';
import {
  readDecoding,
  type Decoding,
  type DecodingSettings,
} from '../../transforms/formats/decoding/encodings';
import { pathOf } from '../files/paths';
import { explained } from '../files/system';
import { fail, openStation, streamOf, type Station, type Stream, type Worker } from '../shell';

/** The settings of `$read_file`. Without an encoding, the content is a Buffer. */
export interface ReadFileSettings extends DecodingSettings {
  /** Sends the content alone. */
  bare?: boolean;
}

type Path = string | URL;
type Content<Settings> = Settings extends { encoding: 'buffer' }
  ? Buffer
  : Settings extends { encoding: string } | { invalid: string }
    ? string
    : Buffer;

const WHERE = '$read_file';

/**
 * Turns each path into `[path, content]`, or with `bare` into the content.
 * @example paths.pipe($read_file({ encoding: 'utf-8' }))
 */
export function $read_file<const Settings extends ReadFileSettings = object, In extends Path = string>(
  settings?: Settings,
): Stream<In, Settings extends { bare: true } ? Content<Settings> : [In, Content<Settings>]>;
export function $read_file(settings: ReadFileSettings = {}): Stream<never, unknown> {
  platform.load(WHERE, 'fs');
  settings = readSettings(WHERE, settings, ['encoding', 'invalid', 'bare']);
  const { encoding, invalid, bare = false } = settings;
  checkChoice(WHERE, 'bare', bare, [true, false]);
  const isText = encoding !== 'buffer' && (encoding ?? invalid) !== undefined;
  const decoding = isText ? readDecoding(WHERE, settings) : undefined;
  const make = async (path: unknown, signal: AbortSignal) => {
    const content = await read(path, decoding, signal);
    return bare ? content : [path, content];
  };
  return streamOf(openStation({ name: WHERE }, (station) => oneAtATime(station, make)));
}

/** Not an asynchronous step, which an early end would leave running with its file open. */
function oneAtATime(
  station: Station,
  make: (item: unknown, signal: AbortSignal) => Promise<unknown>,
): Worker {
  const { inbox, outbox } = station;
  const controller = new AbortController();
  const { signal } = controller;
  let job: Promise<unknown> | undefined;
  return {
    get isBusy() {
      return job !== undefined;
    },
    work() {
      if (station.isRefusing) controller.abort();
      if (!job && inbox.size > 0 && outbox.hasRoom()) {
        job = make(inbox.take(), signal)
          .then(
            (result) => signal.aborted || outbox.put(result),
            (error) => signal.aborted || fail(station, error),
          )
          .then(() => ((job = undefined), station.wake()));
      }
      return !job && (station.isRefusing || (station.isInputOver && inbox.size === 0));
    },
    abort: () => (controller.abort(), job),
  };
}

async function read(
  item: unknown,
  decoding: Decoding | undefined,
  signal: AbortSignal,
): Promise<string | Buffer> {
  const path = pathOf(WHERE, item);
  if (path === undefined)
    throw badItem(WHERE, 'a path or a file: URL', item, 'Put a $map or $filter before it that gives paths.');
  const bytes = await platform
    .load(WHERE, 'fs')
    .promises.readFile(path, { signal })
    .catch((error) => Promise.reject(explained(error, 'read', path, WHERE)));
  if (!decoding) return bytes;
  const decoder = new Decoder(decoding);
  const start = decoder.write(bytes);
  const text = decoder.problem ? start : start + decoder.flush();
  if (!decoder.problem) return text;
  const line = text.split(/\r\n?|\n/).length;
  throw fault('ERR_BAD_BYTES', WHERE, `in '${path}', ${decoder.problem(line)}`, { line });
}
