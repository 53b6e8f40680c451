import { fault } from '../../../core/errors';
import { isBytes } from '../../../core/shapes';
import { show } from '../../../core/show';
import type { Cursor, ReaderHooks } from '../../../core/step/sharing';
import type { Turns } from './turns';

/** A stretch of the input, cut anywhere. */
export type Chunk = string | Uint8Array;

/** Reads an input. It sends rows to an outbox and throws what it cannot get past. */
export interface ChunkReader {
  /** Takes a chunk or a piece of one. `isWhole`: the piece is the chunk's last. */
  write(piece: Chunk, isWhole: boolean): void;
  /** Does a piece of the work that the last call has put off, and tells whether there was any. */
  more?(): boolean;
  /** The input has truly ended. */
  end(): void;
  readonly cursor?: Cursor;
}

/** With twice as much, a piece's text would be a large object to V8, for which it asks the system for fresh memory. */
const PIECE = 32 * 1024;

/** Hooks that give a reader its input in pieces, each when the rows of the last have moved on. */
export function piecewise<Row>(
  where: string,
  reader: ChunkReader,
  outbox: Turns<Row>,
): ReaderHooks<Chunk, Row> {
  let chunk: Chunk = '';
  let offset = 0;

  function readPiece(): void {
    const start = offset;
    offset += PIECE;
    const isWhole = offset >= chunk.length;
    let piece = chunk;
    if (chunk.length > PIECE) {
      piece = typeof chunk === 'string' ? chunk.slice(start, offset) : chunk.subarray(start, offset);
    }
    if (isWhole) chunk = '';
    reader.write(piece, isWhole);
  }

  function attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      outbox.fail(error);
    }
  }

  function more(): boolean | PromiseLike<unknown> {
    if (!outbox.isEmpty) return outbox.release() ?? true;
    try {
      if (reader.more?.()) return true;
      if (chunk.length === 0) return false;
      readPiece();
    } catch (error) {
      outbox.fail(error);
    }
    return true;
  }

  const { cursor } = reader;
  return {
    takesBytes: true,
    cursor: cursor && {
      rest: () => (outbox.isEmpty && chunk.length === 0 ? cursor.rest() : undefined),
      seek: cursor.seek,
    },
    item(item, send) {
      if (send.is_cut_off) return;
      // Where the step is called directly, nobody has called `more`.
      while (more());
      if (typeof item !== 'string' && !isBytes(item)) {
        throw fault('ERR_BAD_ITEM', where, `takes strings or bytes, but got ${show(item)}.`);
      }
      chunk = item;
      offset = 0;
      attempt(readPiece);
    },
    more: (send) => !send.is_cut_off && more(),
    stop(send) {
      if (!send.is_cut_off) attempt(() => reader.end());
    },
  };
}
