import { badArgument } from '../../../core/check';
import { fault } from '../../../core/errors';
import { isa_writable_stream } from './isa';
import type { AnyStream, ForeignWritable, Stream } from './types';

/** Writes an item to a stream, or with `null` ends it. Like `write`, it gives false when the stream is full. */
export function send<T>(stream: Stream<T, unknown> | ForeignWritable, item: NoInfer<T> | null): boolean {
  checkWritable('send', stream);
  if (item === undefined) {
    throw fault(
      'ERR_BAD_ITEM',
      'send',
      'the item is undefined. Send NULL for a null item, or null to end the stream.',
    );
  }
  if (item !== null) return stream.write(item as never);
  end(stream);
  return false;
}

/** Ends a stream's input. */
export function end(stream: AnyStream | ForeignWritable): void {
  checkWritable('end', stream);
  stream.end();
}

function checkWritable(where: string, stream: unknown): void {
  if (!isa_writable_stream(stream))
    throw badArgument(where, 'the first argument', 'a writable stream', stream);
}
