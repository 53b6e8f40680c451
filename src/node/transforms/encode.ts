import { asBuffer } from '../bytes/as-buffer';
import { Encoder } from '../bytes/encoder';
import { openStation, streamOf, type Station, type Stream } from '../shell';

/**
 * Turns text into a byte-mode stream of large Buffers: the stage before a socket, a compressor or a framework.
 * @example lines.pipe($as_line()).pipe($encode()).pipe(createGzip())
 */
export function $encode(encoding: BufferEncoding = 'utf-8'): Stream<string | Uint8Array, Buffer> {
  return streamOf(openEncoder(new Encoder('$encode', encoding ?? 'utf-8', 'Put $as_line() before it.')));
}

/** A stream that sends what the encoder makes of each batch. */
function openEncoder(encoder: Encoder): Station {
  return openStation({ name: '$encode', mode: 'bytes', isSync: true }, (station) => ({
    takesBytes: true,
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
