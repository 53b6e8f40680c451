import { checkChoice, checkFunction, readSettings } from '../../../core/check';
import { fault, type SteamductError } from '../../../core/errors';
import { tagOf } from '../../../core/shapes';
import { defineStep } from '../../../core/step/define';
import type { Step } from '../../../core/step/protocol';
import { Decoder } from '../decoding/decoder';
import { readDecoding, type DecodingSettings } from '../decoding/encodings';
import { decoded, type TextReader } from './decoded';
import { readDetach, type DetachSettings } from './detach';
import { readLimit, type LimitSettings } from './limit';
import { cannotWait, Outbox, type Handling, type SteamductWarning } from './outbox';
import { piecewise, type Chunk, type ChunkReader } from './piecewise';
import { checkSchema, type StandardSchema } from './schema';

/** The settings that all parsers share. */
export interface ParserSettings extends DecodingSettings, LimitSettings, DetachSettings {
  /** Whether each item is a line without its end, as after `$split`, and not a chunk. */
  lines?: boolean;
  /** Gets each doubt about how the input was read, in place of the process's warnings. */
  on_warning?: (warning: SteamductWarning) => void;
}

/** The error for one bad row. */
export interface RowError extends SteamductError {
  line: number;
  raw: string;
}

/** For the parsers that can go on after a bad row. */
export interface RecoverySettings {
  /** Gets each bad row's error, in place of the run failing. A stream waits for its promise. */
  on_error?: (error: RowError) => void;
  /** Checks and converts each row. One that does not fit is a bad row. */
  schema?: StandardSchema;
}

/** What a parser may know of its input. */
export interface Input {
  /** The encoding in use. It is settled when the first text arrives. */
  readonly encoding: string;
}

const SHARED = ['lines', 'encoding', 'invalid', 'max_length', 'detach', 'on_warning'];
const CALLBACKS = ['on_error', 'on_warning'] as const;

/** Refuses unknown settings of a parser, and gives them without those that are null. `own` are those besides `ParserSettings`. */
export function checkParserSettings<Settings extends object>(
  where: string,
  settings: Settings,
  own: readonly string[],
): Settings {
  return readSettings(where, settings, [...own, ...SHARED]);
}

/** Makes a parser's step from what reads its text during one run. */
export function defineParser<Row>(
  name: string,
  settings: ParserSettings & RecoverySettings,
  open: (outbox: Outbox<Row>, limit: number, input: Input) => TextReader,
): Step<Chunk, Row> {
  const { lines = false, on_error, on_warning, schema } = settings;
  checkChoice(name, 'lines', lines, [true, false]);
  for (const key of CALLBACKS) if (settings[key] !== undefined) checkFunction(name, key, settings[key]);
  if (schema !== undefined) checkSchema(name, 'schema', schema);
  const handling = { on_error, on_warning, schema, detach: readDetach(name, settings) } as Handling;
  const asynchronous = CALLBACKS.find((key) => tagOf(settings[key]) === 'AsyncFunction');
  const decoding = readDecoding(name, settings);
  const limit = readLimit(name, settings);
  return defineStep<Chunk, Row>(name, (send, host) => {
    const outbox = new Outbox<Row>(name, send, host, handling);
    // Also where no row is bad, so that the mistake shows on the first day.
    if (asynchronous && !host.canWait) outbox.fail(cannotWait(name, asynchronous));
    const decoder = new Decoder(decoding, host);
    const input = {
      get encoding() {
        return decoder.name;
      },
    };
    const text = open(outbox, limit, input);
    const reader = decoded(name, decoder, text, { addsLineEnds: lines });
    return piecewise(name, lines || text.needsNoLines ? reader : refusingLines(name, reader), outbox);
  });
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
    more: reader.more,
    cursor: reader.cursor,
    end() {
      if (!mayBeLines || strings < 2) return reader.end();
      const cause = `got ${strings} strings with no line end in any of them, which would all be line 1.`;
      const fix = 'If each is a line, as after $split, set lines: true.';
      throw fault('ERR_NO_LINE_END', where, `${cause} ${fix}`, { line: 1 });
    },
  };
}
