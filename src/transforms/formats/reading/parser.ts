import { checkChoice, checkFunction, checkSettings } from '../../../core/check';
import { fault, type SteamductError } from '../../../core/errors';
import { defineStep } from '../../../core/step/define';
import type { Step } from '../../../core/step/protocol';
import { readDecoding, type DecodingSettings } from '../decoding/encodings';
import { decoded, type TextReader } from './decoded';
import { readLimit, type LimitSettings } from './limit';
import { Outbox } from './outbox';
import { piecewise, type Chunk, type ChunkReader } from './piecewise';

/** The settings that all parsers share. */
export interface ParserSettings extends DecodingSettings, LimitSettings {
  /** Whether each item is a line without its end, as after `$split`, and not a chunk. */
  lines?: boolean;
}

/** The error for one bad row. */
export interface RowError extends SteamductError {
  line: number;
  raw: string;
}

/** For the parsers that can go on after a bad row. */
export interface RecoverySettings {
  /** Gets each bad row's error, in place of the run failing. */
  on_error?: (error: RowError) => void;
}

/** Refuses unknown settings of a parser. `own` are those besides the shared ones. */
export function checkParserSettings(where: string, settings: unknown, own: readonly string[]): void {
  checkSettings(where, settings, [...own, 'lines', 'encoding', 'invalid', 'max_length']);
}

/** Makes a parser's step from what reads its text during one run. */
export function defineParser<Row>(
  name: string,
  settings: ParserSettings & RecoverySettings,
  open: (outbox: Outbox<Row>, limit: number) => TextReader,
): Step<Chunk, Row> {
  const { lines = false, on_error } = settings;
  checkChoice(name, 'lines', lines, [true, false]);
  if (on_error !== undefined) checkFunction(name, 'on_error', on_error);
  const decoding = readDecoding(name, settings);
  const limit = readLimit(name, settings);
  return defineStep<Chunk, Row>(name, (send) => {
    const outbox = new Outbox<Row>(send, on_error as (error: SteamductError) => void);
    const reader = decoded(name, decoding, open(outbox, limit));
    return piecewise(name, lines ? takingLines(reader) : refusingLines(name, reader), outbox);
  });
}

function takingLines(reader: ChunkReader): ChunkReader {
  return {
    write(piece, isWhole) {
      reader.write(piece, isWhole);
      if (isWhole) reader.write('\n', true);
    },
    end: () => reader.end(),
  };
}

/** Lines that are taken for chunks would be glued into one row without a word. */
function refusingLines(where: string, reader: ChunkReader): ChunkReader {
  let strings = 0;
  let mayBeLines = true;
  return {
    write(piece, isWhole) {
      mayBeLines &&= typeof piece === 'string' && !/[\r\n]/.test(piece);
      if (isWhole && piece.length > 0) strings++;
      reader.write(piece, isWhole);
    },
    end() {
      if (!mayBeLines || strings < 2) return reader.end();
      const cause = `got ${strings} strings with no line end in any of them, which would all be line 1.`;
      const fix = 'If each is a line, as after $split, set lines: true.';
      throw fault('ERR_NO_LINE_END', where, `${cause} ${fix}`, { line: 1 });
    },
  };
}
