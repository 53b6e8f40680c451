import { fault } from '../../core/errors';
import { show } from '../../core/show';
import type { Step } from '../../core/step/protocol';
import { asReader } from '../../core/step/sharing';
import { Grammar } from './json/grammar';
import { readJsonSettings, Values, type JsonSettings } from './json/values';
import type { Origin } from './reading/outbox';
import { defineParser } from './reading/parser';
import type { Chunk } from './reading/piecewise';
import type { StandardSchema } from './reading/schema';
import { LineSplitter } from './reading/splitters';

/** The settings of `$parse_json_lines`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface ParseJsonLinesSettings extends JsonSettings {}

const NAME = '$parse_json_lines';

/**
 * Turns chunks of text with one JSON value per line into those values. Blank lines are skipped.
 * @example $parse_json_lines({ big_integers: 'bigint' })
 */
export function $parse_json_lines<Value>(
  settings: ParseJsonLinesSettings & { schema: StandardSchema<Value> },
): Step<Chunk, Value>;
export function $parse_json_lines<Value = unknown>(settings?: ParseJsonLinesSettings): Step<Chunk, Value>;
export function $parse_json_lines(settings: ParseJsonLinesSettings = {}): Step<Chunk, unknown> {
  settings = readJsonSettings(NAME, settings, []);
  const { big_integers } = settings;
  const step = defineParser<unknown>(NAME, settings, (outbox, limit) => {
    const values = new Values(NAME, outbox, big_integers, badLine);
    const origin = { firstLine: 1, raw: '' };
    const splitter: LineSplitter = new LineSplitter(NAME, limit, (raw) => {
      // This also removes the byte-order marks of files that were joined.
      const text = raw.trim();
      if (text === '') return;
      origin.firstLine = splitter.line;
      origin.raw = raw;
      values.take(text, origin);
    });
    return splitter;
  });
  return asReader(step, $parse_json_lines, settings);
}

function badLine({ firstLine: line, raw }: Origin, cause: Error) {
  const other = isOpening(raw.trim()) ? ' For a list that spans lines, use $parse_json_list.' : '';
  const fix = `Each line must hold one whole value.${other} on_error takes bad lines and lets the run go on.`;
  const message = `line ${line}, ${show(raw)}, is not JSON (${cause.message}). ${fix}`;
  return fault('ERR_BAD_JSON', NAME, message, { line, raw, cause });
}

/** Whether the line could be the first of a document that goes on. */
function isOpening(text: string): boolean {
  const grammar = new Grammar();
  grammar.read(`${text}\n`, 0);
  return grammar.problem === undefined;
}
