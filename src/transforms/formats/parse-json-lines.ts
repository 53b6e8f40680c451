import { fault } from '../../core/errors';
import { show } from '../../core/show';
import type { Step } from '../../core/step/protocol';
import {
  checkParserSettings,
  defineParser,
  type ParserSettings,
  type RecoverySettings,
} from './reading/parser';
import type { Chunk } from './reading/piecewise';
import { LineSplitter } from './reading/splitters';

/** The settings of `$parse_json_lines`. */
export interface ParseJsonLinesSettings extends ParserSettings, RecoverySettings {}

const NAME = '$parse_json_lines';

/**
 * Turns chunks of text with one JSON value per line into those values. Blank lines are skipped.
 * @example $parse_json_lines({ on_error: (error) => rejects.push(error.raw) })
 */
export function $parse_json_lines<Value = unknown>(
  settings: ParseJsonLinesSettings = {},
): Step<Chunk, Value> {
  checkParserSettings(NAME, settings, ['on_error']);
  return defineParser<Value>(NAME, settings, (outbox, limit) => {
    const splitter: LineSplitter = new LineSplitter(NAME, limit, (raw) => {
      // This also removes the byte-order marks of files that were joined.
      const text = raw.trim();
      if (text === '') return;
      let value: Value;
      try {
        value = JSON.parse(text);
      } catch (cause) {
        return outbox.reject(badJson(splitter.line, raw, cause as Error));
      }
      outbox.send(value);
    });
    return splitter;
  });
}

function badJson(line: number, raw: string, cause: Error) {
  const fix = 'Each line must hold one whole value. on_error takes bad lines and lets the run go on.';
  const message = `line ${line}, ${show(raw)}, is not JSON (${cause.message}). ${fix}`;
  return fault('ERR_BAD_JSON', NAME, message, { line, raw, cause });
}
