import { fault } from '../../../core/errors';
import type { Rest } from '../../../core/step/sharing';
import type { Decoder } from '../decoding/decoder';
import type { ChunkReader } from './piecewise';

/** Reads text that is cut anywhere. */
export interface TextReader {
  /** The line that the next character will stand in. */
  readonly line: number;
  /** Line ends mean nothing to it, so lines that are taken for chunks do no harm. */
  readonly needsNoLines?: boolean;
  write(text: string): void;
  /**
   * Does a bounded piece of the work that the last call has put off, and tells whether there was any. Until it
   * says no, it is the only thing called, each time when the rows so far have moved on.
   */
  more?(): boolean;
  /** Bad bytes follow: deal with the complete rows that were held back. */
  halt?(): void;
  end(): void;
  /** These two are its part of a `Cursor`. */
  rest?(): Omit<Rest, 'encoding'> | undefined;
  seek?(line: number): void;
}

/**
 * Puts the decoder before a reader of text. The text before bad bytes is read before they are refused.
 * With `addsLineEnds`, each chunk is a line without its end.
 */
export function decoded(
  where: string,
  decoder: Decoder,
  reader: TextReader,
  { addsLineEnds = false } = {},
): ChunkReader {
  let due: (() => void)[] = [];
  function read(text: string): void {
    if (text !== '') reader.write(text);
    const { problem } = decoder;
    if (!problem) return;
    const refuse = () => {
      throw fault('ERR_BAD_BYTES', where, problem(reader.line), { line: reader.line });
    };
    due = [() => reader.halt?.(), refuse];
  }
  return {
    cursor: reader.rest && {
      rest() {
        const rest = decoder.isAtRest && due.length === 0 ? reader.rest?.() : undefined;
        return rest && { ...rest, encoding: decoder.name };
      },
      seek(line, offset) {
        decoder.offset = offset;
        reader.seek?.(line);
      },
    },
    write(piece, isWhole) {
      const text = decoder.write(piece);
      read(addsLineEnds && isWhole && !decoder.problem ? text + decoder.write('\n') : text);
    },
    more() {
      if (reader.more?.()) return true;
      if (due.length === 0) return false;
      due.shift()?.();
      return true;
    },
    end() {
      due = [() => reader.end()];
      read(decoder.flush());
    },
  };
}
