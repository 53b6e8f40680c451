import { platform } from '#platform';
import type { Station } from '../shell/station';
import { openStation, streamOf } from '../shell/stream';
import type { Stream } from '../shell/types';
import { Encoder } from './encoder';

/**
 * Turns text into a byte-mode stream of large Buffers: the stage before a socket, a compressor or a framework.
 * @example lines.pipe($as_line()).pipe($encode()).pipe(createGzip())
 */
export function $encode(encoding: BufferEncoding = 'utf-8'): Stream<string | Uint8Array, Buffer> {
  return streamOf(openEncoder(new Encoder('$encode', encoding, 'Put $as_line() before it.')));
}

/** A stream that sends what the encoder makes of each batch. */
export function openEncoder(encoder: Encoder): Station {
  return openStation({ name: '$encode', mode: 'bytes', isSync: true }, (station) => ({
    work() {
      const { inbox, outbox } = station;
      const { error } = inbox.size > 0 && outbox.hasRoom() ? encoder.add(inbox.takeAll().items) : {};
      const isOver = station.isInputOver && inbox.size === 0;
      if (isOver && !error && !station.isStopped) encoder.end();
      for (const chunk of encoder.take()) outbox.put(asBuffer(chunk));
      if (error) throw error;
      return isOver || station.isStopped;
    },
  }));
}

/** The same bytes as a Buffer, without a copy. */
export function asBuffer(bytes: Uint8Array): Buffer {
  const { Buffer } = platform;
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
