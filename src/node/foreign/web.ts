import { platform } from '#platform';
import type { Station } from '../shell';
import { openValues } from '../workers/values';
import { openForeign } from './foreign';

/** A web ReadableStream, by the part of it that is used. */
export interface WebReadable {
  getReader(): {
    read(): Promise<{ done: boolean; value?: unknown }>;
    cancel(): Promise<void>;
    readonly closed?: Promise<unknown>;
  };
}

/** A web WritableStream, by the part of it that is used. */
export interface WebWritable {
  getWriter(): {
    write(item: never): Promise<void>;
    close(): Promise<void>;
    abort(reason?: unknown): Promise<void>;
    readonly closed: Promise<unknown>;
  };
}

/** A web stream of any of the three kinds. */
export type WebStream = WebReadable | WebWritable | { readable: WebReadable; writable: WebWritable };

/** A stream of ours around a web stream. Node's own adapters are missing in a browser. */
export function openWeb(stream: WebStream): Station {
  if ('getReader' in stream) return openReader(stream);
  if ('getWriter' in stream) return openForeign({ writable: writerOf(stream, true) });
  const ends = { writable: writerOf(stream.writable, false), readable: openReader(stream.readable).stream };
  return openForeign({ ...ends, isTransform: true }, { name: 'TransformStream' });
}

function openReader(stream: WebReadable): Station {
  const reader = stream.getReader();
  // A stream that has failed rejects the cancel with that error, which is about items that nobody wants.
  let hasFailed = false;
  reader.closed?.catch(() => (hasFailed = true));
  const cancel = () =>
    reader.cancel().catch((error: unknown) => (hasFailed ? undefined : Promise.reject(error)));
  const iterator = { next: () => reader.read(), return: cancel };
  const values = { [Symbol.asyncIterator]: () => iterator };
  return openValues(values as unknown as AsyncIterable<unknown>, { name: 'ReadableStream' }, true);
}

/** With `reports` off, an error is left to the readable side, which fails with it or has ended the stream. */
function writerOf(stream: WebWritable, reports: boolean): NodeJS.WritableStream {
  const writer = stream.getWriter();
  const onError = (error: Error) => void writable.destroy(reports ? error : undefined);
  const writable: NodeJS.WritableStream & { destroy(error?: Error): unknown } = new platform.Duplex({
    ...{ readable: false },
    objectMode: true,
    write: (item, _encoding, callback) => void writer.write(item as never).then(() => callback(), onError),
    final: (callback) => void writer.close().then(() => callback(), onError),
    destroy(error, callback) {
      // The abort waits for a write in flight, which may never return.
      writer.abort(error ?? undefined).catch(() => {});
      callback(error);
    },
  });
  writer.closed.catch(onError);
  return writable;
}
