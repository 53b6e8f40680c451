import { platform } from '#platform';
import {
  awaitCleanUp,
  isa_readable_stream,
  isa_writable_stream,
  isEchoOfClosing,
  onAbort,
  prematureClose,
  unlessAbrupt,
  type Station,
} from '../shell';

/** What streams of other libraries may offer. */
export interface Foreign extends NodeJS.EventEmitter {
  destroy?(error?: undefined, callback?: (error?: unknown) => void): unknown;
  destroying?: boolean;
  destroyed?: boolean;
  closed?: boolean;
  errored?: unknown;
  readableEnded?: boolean;
  readableFlowing?: boolean | null;
  writableFinished?: boolean;
  _readableState?: {
    emitClose?: boolean;
    endEmitted?: boolean;
    reading?: boolean;
    objectMode?: boolean;
    encoding?: string | null;
  };
  _writableState?: { emitClose?: boolean; finished?: boolean; objectMode?: boolean };
}

/** What to call a foreign stream in messages. */
export function labelOf(stream: object): string {
  return stream.constructor?.name ?? 'stream';
}

/** Calls back when one side of a foreign stream is through, or cannot get there. Gives what stops watching. */
export function watchSide(
  stream: Foreign,
  side: 'readable' | 'writable',
  callback: (error?: unknown) => void,
): () => void {
  const cut = () => stream.errored || prematureClose(labelOf(stream));
  const isThrough =
    side === 'readable'
      ? (stream.readableEnded ?? stream._readableState?.endEmitted)
      : (stream.writableFinished ?? stream._writableState?.finished);
  // mississippi only listens, and so would wait for ever on a stream that is through or closed already.
  if (isThrough || stream.destroyed) {
    platform.nextTick(() => callback(isThrough ? undefined : cut()));
    return () => {};
  }
  const sides = { readable: side === 'readable', writable: side === 'writable', error: false };
  return platform.finished(stream, sides, (error) => callback(error ? cut() : undefined));
}

/** Resolves when a foreign stream that is closing has let go of its file or socket. mississippi does not wait for that. */
export function whenClosed(stream: Foreign): Promise<void> {
  const isSilent = (stream._writableState ?? stream._readableState)?.emitClose === false;
  if (!stream.destroyed || stream.closed !== false || isSilent) return Promise.resolve();
  return new Promise((resolve) => stream.once('close', () => resolve()));
}

/** Milliseconds for a stream to close that is in the middle of a read, which may never return. */
const GRACE = 10_000;

/**
 * Closes a foreign stream whose work is no longer wanted, and rejects with the error of that. The process's own
 * output stays open.
 */
export async function close(stream: Foreign, owner?: Station): Promise<void> {
  if (platform.stdioOf(stream) === 'out') return;
  const errors: unknown[] = [];
  const wasOpen = !stream.destroyed;
  const isReading = stream._readableState?.reading === true;
  stream.on('error', (error) => errors.push(error));
  // As `stream.pipeline` does: a server's request lets go of its socket, so that an answer can still be sent.
  const request = stream as { method?: unknown; httpVersion?: unknown; socket?: unknown };
  if (typeof request.method === 'string' && request.httpVersion && '_dump' in stream) request.socket = null;
  const closing = Promise.all([destroy(stream, errors), whenClosed(stream)]).then(() => {
    const error = wasOpen && errors.find((one) => !isEchoOfClosing(one));
    if (error) throw error;
  });
  const limit = (isAbrupt: boolean) =>
    Math.min(unlessAbrupt(isAbrupt || !owner), isReading ? GRACE : Infinity);
  const station = owner ?? { traits: { name: labelOf(stream) }, failure: undefined, cause: undefined };
  await awaitCleanUp(station, closing, { name: labelOf(stream), doing: 'was told to close', limit });
}

/** Streams that do not tell whether they have closed may still say when: by a callback of `destroy`, or by 'close'. */
function destroy(stream: Foreign, errors: unknown[]): Promise<void> | undefined {
  const isSilent =
    stream.closed === undefined || (stream._writableState ?? stream._readableState)?.emitClose === false;
  if (isSilent && !stream.destroyed && '_destroy' in stream && stream.destroy?.length === 2) {
    return new Promise((resolve) =>
      stream.destroy?.(undefined, (error) => resolve(void (error && errors.push(error)))),
    );
  }
  stream.destroy?.();
  return stream.destroying && !stream.destroyed
    ? new Promise((resolve) => stream.once('close', resolve))
    : undefined;
}

/** Calls back when a foreign stream has ended well and closed, and drains it if nobody reads it. */
export function whenEnded(stream: Foreign, callback: () => void, onFailure?: (error: unknown) => void): void {
  const isReadable = isa_readable_stream(stream);
  const sides = [
    ...(isReadable ? ['readable' as const] : []),
    ...(isa_writable_stream(stream) ? ['writable' as const] : []),
  ];
  const watch = (side: 'readable' | 'writable') =>
    new Promise<void>((resolve, reject) =>
      watchSide(stream, side, (error) => (error ? reject(error) : resolve())),
    );
  if (isReadable) platform.nextTick(() => (stream as Foreign).readableFlowing === null && stream.resume());
  void Promise.all(sides.map(watch))
    .then(() => whenClosed(stream))
    .then(
      () => ((stream as Foreign).errored ? onFailure?.((stream as Foreign).errored) : callback()),
      (error) => onFailure?.(error),
    );
}

/** `run` for a chain whose last stream is a foreign writable, of which nothing else can be seen. */
export async function whenFinished(stream: Foreign, signal: AbortSignal | undefined): Promise<void> {
  let stopListening = () => {};
  try {
    await new Promise<void>((resolve, reject) => {
      stream.on('error', reject);
      stopListening = onAbort('run', signal, reject);
      whenEnded(stream, resolve, reject);
    });
  } catch (error) {
    await close(stream).catch(() => {});
    throw error;
  } finally {
    stopListening();
  }
}
