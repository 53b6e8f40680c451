import { fault } from '../../../core/errors';
import { Decoder } from '../decoding/decoder';
import type { Decoding } from '../decoding/encodings';
import type { ChunkReader } from './piecewise';

/** Reads text that is cut anywhere. */
export interface TextReader {
  /** The line that the next character will stand in. */
  readonly line: number;
  write(text: string): void;
  /** Bad bytes follow: deal with the complete rows that were held back. */
  halt?(): void;
  end(): void;
}

/** Puts the decoder before a reader of text. The text before bad bytes is read before they are refused. */
export function decoded(where: string, decoding: Decoding, reader: TextReader): ChunkReader {
  const decoder = new Decoder(decoding);
  function read(text: string): void {
    if (text !== '') reader.write(text);
    if (!decoder.problem) return;
    reader.halt?.();
    const { line } = reader;
    throw fault('ERR_BAD_BYTES', where, decoder.problem(line), { line });
  }
  return {
    write: (piece) => read(decoder.write(piece)),
    end() {
      read(decoder.flush());
      reader.end();
    },
  };
}
